/* What the glass shows, and where each dot comes from. */
#include "lcd/lcd.h"

#include <stdlib.h>
#include <string.h>

vlcd_view vlcd_view_of(const vlcd *lcd, unsigned index)
{
    static const char *const names[VLCD_MAX_CHIPS] = {"chip 1", "chip 2", "chip 3", "chip 4",
                                                      "chip 5", "chip 6", "chip 7", "chip 8"};
    const vlcd_module *module = &lcd->module;
    return (vlcd_view){vlcd_chip(lcd, index), &module->config,
                       &module->parts[index], module->part_count > 1 ? names[index] : "the chip",
                       lcd->state.now,        lcd->state.finished};
}

vlcd_phase vlcd_still_phase(const vlcd *lcd)
{
    return lcd->module.other_phase ? VLCD_PHASE_OTHER : VLCD_PHASE_PLAIN;
}

const vlcd_frame *vlcd_scan(vlcd *lcd, vlcd_phase phase)
{
    if (lcd->frame_epoch == lcd->epoch && lcd->frame_phase == phase)
        return &lcd->frame;
    const vlcd_module *module = &lcd->module;
    for (unsigned i = 0; i < module->part_count; i++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        module->controller->scan(&view, phase, &lcd->frame);
    }
    lcd->frame.lit = module->look.backlight &&
                     (!module->backpack || vlcd_port_light(&lcd->state.expander.port, module->backpack));
    lcd->frame_epoch = lcd->epoch;
    lcd->frame_phase = phase;
    return &lcd->frame;
}

const char *vlcd_text(vlcd *lcd)
{
    vlcd_preview(lcd);
    const uint32_t *cell = vlcd_scan(lcd, vlcd_still_phase(lcd))->cells;
    char *out = lcd->text;
    for (int row = 0; row < lcd->info.rows; row++) {
        for (int column = 0; column < lcd->info.columns; column++)
            out += vlcd_utf8_put(out, *cell++);
        *out++ = '\n';
    }
    *out = '\0';
    return lcd->text;
}

const uint8_t *vlcd_dots(vlcd *lcd, int *width, int *height)
{
    vlcd_preview(lcd);
    const uint8_t *dots = vlcd_scan(lcd, vlcd_still_phase(lcd))->dots;
    for (int i = 0; i < lcd->info.width * lcd->info.height; i++)
        lcd->dots[i] = dots[i] & VLCD_DOT_ON;
    if (width)
        *width = lcd->info.width;
    if (height)
        *height = lcd->info.height;
    return lcd->dots;
}

void vlcd_forget_writers(vlcd *lcd)
{
    free(lcd->writers);
    lcd->writers = NULL;
}

vlcd_origin vlcd_origin_of(const vlcd *lcd, int x, int y)
{
    const vlcd_module *module = &lcd->module;
    vlcd_origin origin = {.address = "not scanned"};
    for (unsigned i = 0; i < module->part_count; i++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        vlcd_location location = {0};
        if (!module->controller->locate(&view, x, y, &location))
            continue;
        origin.chip = i;
        origin.count = location.count;
        memcpy(origin.addresses, location.addresses, sizeof origin.addresses);
        bool several = module->part_count > 1;
        vlcd_format(origin.address, sizeof origin.address, "%s%s%s", several ? view.name : "",
                    several ? ", " : "", location.text);
        for (size_t n = 0; lcd->writers && n < location.count; n++) {
            const vlcd_culprit *writer =
                &lcd->writers[i * module->controller->ram_size + location.addresses[n]];
            if (writer->transfer.chips && (!origin.written || writer->transfer.time > origin.transfer.time)) {
                origin.written = true;
                origin.transfer = writer->transfer;
                vlcd_site_name(&lcd->hooks, writer->site, origin.source, sizeof origin.source);
            }
        }
    }
    return origin;
}

size_t vlcd_areas_of(const vlcd *lcd, vlcd_area areas[VLCD_MAX_AREAS])
{
    size_t count = 0;
    for (unsigned chip = 0; chip < lcd->info.chips; chip++) {
        vlcd_view view = vlcd_view_of(lcd, chip);
        for (size_t added = lcd->module.controller->areas(&view, areas + count); added; added--)
            areas[count++].chip = chip;
    }
    return count;
}

vlcd_cell vlcd_cell_of(const vlcd *lcd, const vlcd_area *area, int column, int row, vlcd_label *words)
{
    vlcd_view view = vlcd_view_of(lcd, area->chip);
    return lcd->module.controller->cell(&view, area->kind, column, row, words);
}
