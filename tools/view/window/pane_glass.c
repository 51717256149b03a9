/* The glass, and the words that go with it. */
#include "view/window/panes.h"

#include <string.h>

void draw_glass(scene *self)
{
    vlcd *lcd = self->player.head.lcd;
    int x, y;
    canvas_clip(&self->canvas, self->panes[PANE_GLASS]);
    canvas_picture(
        &self->canvas, self->picture.x, self->picture.y,
        vlcd_paint_shades(self->painter, self->player.shades, vlcd_scan(lcd, VLCD_PHASE_PLAIN)->lit));
    if (self->glass_alone || !vlcd_dot_under(self->painter, self->pointer_x - self->picture.x,
                                             self->pointer_y - self->picture.y, &x, &y))
        return;
    vlcd_origin origin = vlcd_origin_of(lcd, x, y);
    self->target = (scene_target){AT_RAM, origin.chip, .address_count = origin.count};
    memcpy(self->target.addresses, origin.addresses, sizeof origin.addresses);
    vlcd_format(self->target.words, sizeof self->target.words, "Dot x=%d y=%d: %s", x, y, origin.address);
}

void draw_registers(scene *self)
{
    char text[1200];
    vlcd_box box = scene_begin_pane(self, PANE_REGISTERS, "Registers");
    vlcd_describe_registers(self->player.head.lcd, text, sizeof text);
    box.y -= self->scroll[PANE_REGISTERS] * self->canvas.cell.line;
    box.height += self->scroll[PANE_REGISTERS] * self->canvas.cell.line;
    canvas_lines(&self->canvas, &box, INK, text);
    self->scroll[PANE_REGISTERS] -= self->scroll[PANE_REGISTERS] > 0 && box.height >= self->canvas.cell.line;
}

/* A finding's own code, where it has one, may be other than the strobe's. */
static uint32_t site_of_finding(const player *now)
{
    const timed_list *marks = &now->tape.marks[now->head.finding.severity];
    for (size_t i = list_count(marks, now->head.finding.time);
         i-- > 0 && list_time(marks, i) == now->head.finding.time;)
        if (((const tape_mark *)list_at(marks, i))->rule == now->head.finding.rule)
            return ((const tape_mark *)list_at(marks, i))->site;
    return 0;
}

void draw_caption(scene *self)
{
    const player *now = &self->player;
    const tape_transfer *present = tape_transfer_at(&now->tape, player_position(now));
    bool found = player_at_finding(now),
         at_end = player_position(now) == now->tape.end || (now->desk && now->playing);
    vlcd_box box = scene_begin_pane(self, PANE_CAPTION, NULL);
    char text[1400];
    canvas_lines(&self->canvas, &box, GREEN, now->notice);
    if (at_end && now->desk)
        canvas_lines(&self->canvas, &box, AMBER, now->desk->engine.stop);
    if (found) {
        vlcd_format(text, sizeof text, "%s. Fix: %s", now->head.finding.text,
                    vlcd_rule_fix(now->head.finding.rule, vlcd_info_of(now->head.lcd)->hdl));
        canvas_lines(&self->canvas, &box, scene_colour_of(now->head.finding.severity), text);
    }
    if (at_end)
        canvas_lines(&self->canvas, &box, AMBER, self->summary.blank);
    if (!present)
        return;
    vlcd_words source = tape_site_words(&now->tape, found ? site_of_finding(now) : present->site);
    vlcd_format(text, sizeof text, "%s%s%s", vlcd_transfer_words(now->head.lcd, &present->transfer).text,
                source.text[0] ? ", at " : "", source.text);
    canvas_lines(&self->canvas, &box, INK, text);
}

void draw_help(scene *self)
{
    static const char text[] = "Space         play or pause\n"
                               "Left, Right   one transfer; with Shift, 100\n"
                               "N, P          next or previous finding\n"
                               "F             pause on errors, on warnings too, or on nothing\n"
                               "Up, Down      ten times faster or slower\n"
                               "Home, End     the beginning or the end\n"
                               "+, -          zoom the waveform\n"
                               "G             the glass alone\n"
                               "S             save the glass as vlcd-NNNN.png\n"
                               "H             this help\n"
                               "Q, Esc        quit\n \n"
                               "Click         a dot or RAM: go to the transfer that wrote it\n"
                               "              a list, the waveform or the timeline: go there\n"
                               "Wheel         scrolls a pane, and zooms the waveform\n \n"
                               "With firmware, while it runs, the keys shown on its inputs work those.\n"
                               "Tab           type to the UART; Enter sends the line with LF,\n"
                               "              Shift+Enter with CR LF, Ctrl+Enter with neither\n"
                               "W             write what you did as a script, with this screen";
    canvas *sheet = &self->canvas;
    int pad = 4 * SCENE_PAD * sheet->unit, width = 70 * sheet->cell.advance, height = 21 * sheet->cell.line;
    vlcd_box box = {(sheet->width - width) / 2, (sheet->height - height) / 2, width, height},
             ground = {box.x - pad, box.y - pad, width + 2 * pad, height + 2 * pad};
    canvas_clip(sheet, (vlcd_box){0, 0, sheet->width, sheet->height});
    canvas_fill(sheet, ground, RAISED);
    canvas_outline(sheet, ground, DIM);
    canvas_lines(sheet, &box, INK, text);
}
