/* Live firmware's keys, encoders and sliders, and its UART. */
#include "view/window/panes.h"

#include <string.h>

enum { TRACK_COLUMNS = 22, VOLTS_COLUMNS = 9, MOST_COLUMNS = 200 };

static int control_height(const canvas *sheet)
{
    return sheet->cell.line + 2 * SCENE_PAD * sheet->unit;
}

static int button_width(const canvas *sheet, const char *name, const char *hint)
{
    return canvas_width_of(sheet, name) + canvas_width_of(sheet, hint) +
           (*hint ? 3 : 2) * sheet->cell.advance;
}

static int width_of(const scene *self, size_t index)
{
    const canvas *sheet = &self->canvas;
    const live_input *input = &self->player.desk->engine.inputs[index];
    int width = button_width(sheet, input->name.text, self->bindings[index].label.text);
    if (input->kind == BOARD_ENCODER)
        return width + 2 * button_width(sheet, "<", "");
    return width + (input->kind == BOARD_ANALOG ? (TRACK_COLUMNS + VOLTS_COLUMNS) * sheet->cell.advance : 0);
}

/* The inputs flow like words. */
static vlcd_box place_after(const scene *self, size_t index, vlcd_box last, vlcd_box pane)
{
    int gap = SCENE_PAD * self->canvas.unit;
    vlcd_box box = {last.x + last.width + gap, last.y, width_of(self, index), control_height(&self->canvas)};
    if (!index || self->player.desk->engine.inputs[index].begins_row ||
        box.x + box.width > pane.x + pane.width) {
        box.x = pane.x;
        box.y = index ? last.y + last.height + gap : pane.y;
    }
    return box;
}

int board_height(scene *self, int width)
{
    vlcd_box box = {0};
    for (size_t i = 0; self->player.desk && i < self->player.desk->engine.input_count; i++)
        box = place_after(self, i, box, (vlcd_box){0, 0, width, 0});
    return box.y + box.height;
}

static void draw_button(scene *self, vlcd_box box, uint32_t ground, const char *name, const char *hint)
{
    canvas *sheet = &self->canvas;
    canvas_fill(sheet, box, ground);
    box.y += SCENE_PAD * sheet->unit;
    box_cut_left(&box, sheet->cell.advance);
    canvas_label(sheet, box_cut_left(&box, canvas_width_of(sheet, name) + sheet->cell.advance), INK, "%s",
                 name);
    canvas_label(sheet, box, DIM, "%s", hint);
}

static void draw_encoder(scene *self, size_t index, vlcd_box box)
{
    int side = button_width(&self->canvas, "<", "");
    const vlcd_box ways[] = {box_cut_left(&box, side), box_cut_right(&box, side)};
    draw_button(self, box, SUNKEN, self->player.desk->engine.inputs[index].name.text,
                self->bindings[index].label.text);
    if (scene_points_at(self, box))
        self->target = (scene_target){.kind = AT_ENCODER, index, 0};
    for (int way = 0; way < 2; way++) {
        draw_button(self, ways[way], scene_points_at(self, ways[way]) ? FAINT : RAISED, way ? ">" : "<", "");
        if (scene_points_at(self, ways[way]))
            self->target = (scene_target){.kind = AT_ENCODER, index, 2 * way - 1};
    }
}

static void draw_slider(scene *self, size_t index, vlcd_box box)
{
    canvas *sheet = &self->canvas;
    const live_input *input = &self->player.desk->engine.inputs[index];
    int unit = sheet->unit;
    draw_button(self, box, SUNKEN, input->name.text, "");
    vlcd_box volts = box_cut_right(&box, VOLTS_COLUMNS * sheet->cell.advance),
             track = box_cut_right(&box, TRACK_COLUMNS * sheet->cell.advance);
    int knob =
        track.x + (int)((track.width - 1) * vlcd_min(input->millivolts, input->supply) / input->supply);
    volts.y += SCENE_PAD * unit;
    canvas_label(sheet, volts, INK, "  %d.%02d V", input->millivolts / 1000, input->millivolts % 1000 / 10);
    canvas_fill(sheet, (vlcd_box){track.x, track.y + track.height / 2 - unit, track.width, 2 * unit}, FAINT);
    canvas_fill(sheet, (vlcd_box){knob - 3 * unit, track.y + 3 * unit, 7 * unit, track.height - 6 * unit},
                BLUE);
    if (scene_points_at(self, (vlcd_box){track.x - 6 * unit, track.y, track.width + 12 * unit, track.height}))
        self->target = (scene_target){.kind = AT_SLIDER, index, 0, track};
}

void draw_board(scene *self)
{
    const desk *board = self->player.desk;
    vlcd_box pane = self->panes[PANE_BOARD], box = {0};
    int hidden = (int)vlcd_max(0, board_height(self, pane.width) - pane.height),
        line = self->canvas.cell.line;
    self->scroll[PANE_BOARD] = (int)vlcd_min(self->scroll[PANE_BOARD], (hidden + line - 1) / line);
    canvas_clip(&self->canvas, pane);
    pane.y -= self->scroll[PANE_BOARD] * line;
    for (size_t i = 0; i < board->engine.input_count; i++) {
        const live_input *input = &board->engine.inputs[i];
        box = place_after(self, i, box, pane);
        if (input->kind == BOARD_ENCODER) {
            draw_encoder(self, i, box);
        } else if (input->kind == BOARD_ANALOG) {
            draw_slider(self, i, box);
        } else {
            bool pointed = scene_points_at(self, box);
            draw_button(self, box,
                        board->keys[i].closed ? CHOSEN
                        : pointed             ? FAINT
                                              : RAISED,
                        input->name.text, self->bindings[i].label.text);
            if (pointed)
                self->target = (scene_target){.kind = AT_KEY, .index = i};
        }
    }
}

/* Goes back one line of the pane from `end`, and returns its length. */
static size_t line_before(const char *text, size_t *end, size_t columns)
{
    size_t stop = *end - (text[*end - 1] == '\n'), begin = stop;
    while (begin && text[begin - 1] != '\n')
        begin--;
    while (stop > begin && text[stop - 1] == '\r')
        stop--;
    *end = stop > begin ? begin + (stop - begin - 1) / columns * columns : begin;
    return stop - *end;
}

void draw_uart(scene *self)
{
    const engine *run = &self->player.desk->engine;
    canvas *sheet = &self->canvas;
    vlcd_box box = scene_begin_pane(self, PANE_UART, "UART"), entry = box_cut_bottom(&box, sheet->cell.line);
    size_t columns = (size_t)vlcd_max(3, vlcd_min(MOST_COLUMNS, box.width / sheet->cell.advance)),
           end = run->serial_length, typed = strlen(self->typed);
    canvas_fill(sheet, entry, self->typing ? CHOSEN : BACKGROUND);
    if (self->typing || typed)
        canvas_label(sheet, entry, INK, "%s_", self->typed + (typed + 1 > columns ? typed + 1 - columns : 0));
    else
        canvas_label(sheet, entry, DIM, "Tab: type here");
    if (scene_points_at(self, self->panes[PANE_UART]))
        self->target = (scene_target){.kind = AT_UART};
    /* This pane scrolls up from its end. */
    int passed = 0;
    for (; passed < self->scroll[PANE_UART] && end; passed++)
        line_before(run->serial, &end, columns);
    self->scroll[PANE_UART] = passed;
    while (end && box.height >= sheet->cell.line) {
        char line[MOST_COLUMNS + 1] = "";
        size_t length = line_before(run->serial, &end, columns);
        for (size_t i = 0; i < length; i++)
            line[i] = (char)((uint8_t)run->serial[end + i] < ' ' ? ' ' : run->serial[end + i]);
        canvas_label(sheet, box_cut_bottom(&box, sheet->cell.line), INK, "%s", line);
    }
}
