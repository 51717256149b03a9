#include "lcd/scanner.h"

#include <stdlib.h>
#include <string.h>

enum { SHADE_FAINT = 16, SHADE_UNSCANNED = 6, SHADE_BOX = 160, SHADE_UNSEEN = 64 };

uint8_t vlcd_shade_of(const vlcd *lcd, int dot, unsigned flags)
{
    const vlcd_info *info = &lcd->info;
    if (flags & VLCD_DOT_ON)
        return 255;
    if (flags & VLCD_DOT_OVERDRIVEN)
        return SHADE_BOX;
    if (flags & VLCD_DOT_UNWRITTEN && info->mid_run && (dot % info->width + dot / info->width) & 1)
        return SHADE_UNSEEN;
    return flags & VLCD_DOT_UNSCANNED ? SHADE_UNSCANNED : SHADE_FAINT;
}

/* The change may alter the raster too, so how long the rows are stale is left open. */
static void warn_scanners(vlcd *lcd, vlcd_time time)
{
    for (vlcd_scanner *self = lcd->scanners; self; self = self->next) {
        vlcd_scanner_catch_up(self, time);
        for (unsigned chip = 0; chip < lcd->info.chips; chip++)
            self->stale_until[chip] = VLCD_FOREVER;
    }
}

bool vlcd_scanner_attach(vlcd_scanner *self)
{
    self->began = self->at = VLCD_NEVER;
    self->next = self->lcd->scanners;
    self->lcd->scanners = self;
    self->lcd->before_change = warn_scanners;
    return (self->shades = calloc((size_t)self->lcd->info.width, (size_t)self->lcd->info.height));
}

void vlcd_scanner_detach(vlcd_scanner *self)
{
    vlcd_scanner **link = &self->lcd->scanners;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    free(self->shades);
}

void vlcd_scanner_begin(vlcd_scanner *self, vlcd_phase phase, vlcd_time time)
{
    vlcd *lcd = self->lcd;
    const uint8_t *dots = vlcd_scan(lcd, phase)->dots;
    for (int dot = 0; dot < lcd->info.width * lcd->info.height; dot++)
        self->shades[dot] = vlcd_shade_of(lcd, dot, dots[dot]);
    self->began = self->at = time;
    for (unsigned chip = 0; chip < lcd->info.chips; chip++) {
        vlcd_view view = vlcd_view_of(lcd, chip);
        self->stale_until[chip] = time + 2 * lcd->module.controller->raster(&view).frame;
    }
}

typedef struct {
    vlcd_scanner *scanner;
    vlcd_view view;
} sweep;

static void latch(void *context, int first, const uint8_t *dots, int count)
{
    const sweep *own = context;
    vlcd_scanner *self = own->scanner;
    uint8_t fresh[VLCD_MAX_WIDTH];
    for (int i = 0; i < count; i++)
        fresh[i] = vlcd_shade_of(self->lcd, first + i, dots[i]);
    if (!memcmp(self->shades + first, fresh, (size_t)count))
        return;
    self->change(self, first, fresh, count, own->view.now);
    memcpy(self->shades + first, fresh, (size_t)count);
}

static void catch_chip_up(vlcd_scanner *self, unsigned chip, vlcd_time until)
{
    const vlcd_controller *controller = self->lcd->module.controller;
    const vlcd_config *config = &self->lcd->module.config;
    sweep own = {self, vlcd_view_of(self->lcd, chip)};
    own.view.finished = false;
    vlcd_raster raster = controller->raster(&own.view);
    vlcd_time *stale = &self->stale_until[chip];
    /* A start line waits for the next frame, and that frame's rows for their turn. */
    *stale = *stale == VLCD_FOREVER ? self->at + 2 * raster.frame : *stale;
    for (vlcd_time at = self->at; at < until; at = own.view.now) {
        vlcd_time blink = raster.blink ? vlcd_next_period(config, raster.blink, at) : VLCD_FOREVER;
        if (at >= *stale) {
            if (blink > until)
                return;
            blink = vlcd_max(blink, until - VLCD_SCAN_HORIZON);
            at = blink - 1;
        }
        int64_t row = vlcd_row_at(config, raster, at) + 1;
        own.view.now = vlcd_row_start(config, raster, row);
        if (blink <= vlcd_min(own.view.now, until))
            *stale = vlcd_max(*stale, blink + raster.frame);
        if (own.view.now <= until)
            controller->scan_row(&own.view, (int)vlcd_modulo(row, raster.rows), latch, &own);
    }
}

void vlcd_scanner_catch_up(vlcd_scanner *self, vlcd_time time)
{
    if (self->at == VLCD_NEVER)
        vlcd_scanner_begin(self, VLCD_PHASE_PLAIN, time);
    for (unsigned chip = 0; chip < self->lcd->info.chips && time > self->at; chip++)
        catch_chip_up(self, chip, time);
    self->at = vlcd_max(self->at, time);
}

bool vlcd_scanner_lags(const vlcd_scanner *self)
{
    for (unsigned chip = 0; chip < self->lcd->info.chips; chip++)
        if (self->stale_until[chip] > self->at)
            return true;
    return false;
}
