/* The glass as it is driven: a dot takes its value when its row is scanned.
 *
 * Nothing ticks. Before the chips change, the rows that were scanned since the last change are worked out,
 * and only until all of them are up to date. */
#ifndef VLCD_LCD_SCANNER_H
#define VLCD_LCD_SCANNER_H

#include "lcd/lcd.h"

/* Of a longer silence, only this much before its end is scanned. */
#define VLCD_SCAN_HORIZON (VLCD_LONGEST_EXPOSURE + VLCD_S)

struct vlcd_scanner {
    vlcd *lcd;
    vlcd_scanner *next;
    /* Is told before neighbouring `shades` become `fresh`. */
    void (*change)(vlcd_scanner *self, int first, const uint8_t *fresh, int count, vlcd_time time);
    uint8_t *shades;
    vlcd_time began, at; /* VLCD_NEVER until it first catches up */
    vlcd_time stale_until[VLCD_MAX_CHIPS];
};

/* `lcd` and `change` must be set. False if memory runs out. */
bool vlcd_scanner_attach(vlcd_scanner *self);
void vlcd_scanner_detach(vlcd_scanner *self);
/* Puts the whole of the present picture on the glass. */
void vlcd_scanner_begin(vlcd_scanner *self, vlcd_phase phase, vlcd_time time);
/* Scans up to `time`, which may lie ahead of the module's. */
void vlcd_scanner_catch_up(vlcd_scanner *self, vlcd_time time);
/* Whether some row has yet to show the last change. */
bool vlcd_scanner_lags(const vlcd_scanner *self);

/* How dark a dot with these flags gets. */
uint8_t vlcd_shade_of(const vlcd *lcd, int dot, unsigned flags);

#endif
