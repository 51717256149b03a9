/* A well-behaved host for any module: it makes transfers out of pin changes, within the module's limits. */
#ifndef VLCD_REPLAY_DRIVER_H
#define VLCD_REPLAY_DRIVER_H

#include "lcd/lcd.h"

typedef struct {
    vlcd *lcd;
    vlcd_time setup, width, hold, gap; /* the four parts of a strobe */
    bool paced;                        /* waits for the slowest part, and polls where the chip needs that */
    bool waited;                       /* the user has timed the next transfer */
    int bus_width;                     /* 4, 8, or 0 to follow the chip's mode */
    unsigned chips, lines;
    uint32_t select_high;
    vlcd_time earliest;
} vlcd_driver;

void vlcd_driver_start(vlcd_driver *driver, vlcd *lcd);
/* False if the module's select lines cannot address just these chips. */
bool vlcd_driver_select(vlcd_driver *driver, unsigned chips);
/* Returns what was read. With `nibble` it is one strobe on DB7 to DB4. */
uint8_t vlcd_driver_transfer(vlcd_driver *driver, bool data, bool read, uint8_t byte, bool nibble);
void vlcd_driver_reset(vlcd_driver *driver);

#endif
