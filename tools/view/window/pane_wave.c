/* The bus to scale, with the cursor in the middle. */
#include "report/report.h"
#include "view/window/panes.h"

#include <string.h>

#define LEAST_SPAN (50 * VLCD_NS)
#define STROBE_SPAN (1500 * VLCD_NS)
enum { NAME_COLUMNS = 6, MOST_WIDTH = 8192, LOOKS_PER_COLUMN = 32, TICK_COLUMNS = 14 };

/* What one column of pixels holds. */
typedef struct {
    vlcd_levels levels; /* at its end */
    uint32_t moved;
    bool known;
} column;

typedef struct {
    canvas *sheet;
    vlcd_box box;
    vlcd_time from, span;
    column columns[MOST_WIDTH];
} plot;

/* VLCD_DB0 stands for the bus. */
static size_t rows_of(const vlcd_info *info, unsigned *rows)
{
    size_t count = 0;
    for (unsigned pin = VLCD_DB7 + 1; pin < VLCD_PIN_COUNT; pin++)
        if (info->backpack && info->inputs >> pin & 1)
            rows[count++] = pin;
    for (unsigned pin = VLCD_DB7 + 1; pin < VLCD_PIN_COUNT; pin++)
        if (info->pins >> pin & 1)
            rows[count++] = pin;
    rows[count++] = VLCD_DB0;
    rows[count++] = VLCD_ANY_BUSY;
    return count;
}

static int row_height(const canvas *sheet, size_t rows)
{
    return (int)vlcd_max(sheet->cell.line,
                         vlcd_min(2 * sheet->cell.line - 4 * sheet->unit, sheet->height / 5 / (int)rows));
}

int wave_height(const scene *self)
{
    unsigned rows[VLCD_PIN_COUNT];
    size_t count = rows_of(vlcd_info_of(self->player.head.lcd), rows);
    return (int)count * row_height(&self->canvas, count) + 3 * self->canvas.cell.line +
           SCENE_PAD * self->canvas.unit;
}

void wave_zoom(scene *self, int steps)
{
    const tape *run = &self->player.tape;
    for (; steps > 0; steps--)
        self->span = vlcd_max(LEAST_SPAN, self->span / 2);
    for (; steps < 0 && self->span < vlcd_min(VLCD_TIME_MAX / 4, 2 * (run->end - run->begin)); steps++)
        self->span *= 2;
}

static vlcd_time time_at(const plot *own, int x)
{
    return own->from + own->span / own->box.width * x + own->span % own->box.width * x / own->box.width;
}

static int x_of(const plot *own, vlcd_time time)
{
    vlcd_time offset = vlcd_max(-own->span, vlcd_min(2 * own->span, time - own->from));
    return own->box.x + (int)((double)offset / (double)own->span * own->box.width);
}

static void gather(plot *own, const timed_list *steps, vlcd_time end)
{
    size_t before = list_count(steps, own->from);
    for (int x = 0; x < own->box.width; x++) {
        size_t count = list_count(steps, time_at(own, x + 1));
        column *each = &own->columns[x];
        *each = (column){.known = count && time_at(own, x) <= end};
        if (!each->known)
            continue;
        each->levels = ((const vlcd_step *)list_at(steps, count - 1))->levels;
        each->known = !(each->levels.high & VLCD_BIT(VLCD_HOLE));
        /* An odd stride does not keep step with a strobe. */
        for (size_t i = before ? before - 1 : 0; i < count; i += (count - before) / LOOKS_PER_COLUMN | 1) {
            vlcd_levels other = ((const vlcd_step *)list_at(steps, i))->levels;
            each->moved |=
                (other.high ^ each->levels.high) | ((other.unknown ^ each->levels.unknown) & VLCD_WIRES);
        }
        before = count;
    }
}

static void draw_line(const plot *own, unsigned pin, vlcd_box row)
{
    int unit = own->sheet->unit;
    uint32_t colour = pin == VLCD_ANY_BUSY ? DIM : BLUE;
    for (int x = 0; x < row.width; x++) {
        const column *each = &own->columns[x];
        vlcd_level level =
            vlcd_level_of((vlcd_levels){each->levels.high, each->levels.unknown & VLCD_WIRES}, pin);
        int y = level == VLCD_HIGH ? 0 : level == VLCD_LOW ? row.height - unit : row.height / 2;
        if (each->known && (each->moved >> pin & 1 || level == VLCD_UNKNOWN))
            canvas_fill(own->sheet, (vlcd_box){row.x + x, row.y, 1, row.height},
                        each->moved >> pin & 1 ? colour : FAINT);
        else if (each->known)
            canvas_fill(own->sheet, (vlcd_box){row.x + x, row.y + y, 1, unit},
                        level == VLCD_UNDRIVEN ? FAINT : colour);
    }
}

static void draw_value(const plot *own, vlcd_box box, vlcd_levels levels)
{
    canvas *sheet = own->sheet;
    int unit = sheet->unit, width = 2 * sheet->cell.advance;
    if ((levels.unknown & ~levels.high & VLCD_DB_PINS) == VLCD_DB_PINS) {
        canvas_fill(sheet, (vlcd_box){box.x, box.y + box.height / 2, box.width, unit}, FAINT);
        return;
    }
    canvas_fill(sheet, (vlcd_box){box.x, box.y - unit, box.width, box.height + 2 * unit}, CHOSEN);
    if (box.width > width + unit)
        canvas_label(sheet,
                     (vlcd_box){box.x + (box.width - width) / 2, box.y + (box.height - sheet->cell.line) / 2,
                                width, 0},
                     INK, "%s", cli_bus_label(levels).text);
}

static void draw_bus(const plot *own, vlcd_box row)
{
    for (int x = 0, first = 0; x <= row.width; x++) {
        const column *each = &own->columns[x < row.width ? x : 0];
        if (x < row.width && each->known && !(each->moved & VLCD_DB_PINS))
            continue;
        if (x > first)
            draw_value(own, (vlcd_box){row.x + first, row.y, x - first, row.height},
                       own->columns[first].levels);
        if (x < row.width && each->known)
            canvas_fill(own->sheet,
                        (vlcd_box){row.x + x, row.y - own->sheet->unit, 1, row.height + 2 * own->sheet->unit},
                        BLUE);
        first = x + 1;
    }
}

/* Ticks count from the cursor. */
static void draw_axis(const plot *own, vlcd_box axis, vlcd_time now)
{
    canvas *sheet = own->sheet;
    vlcd_time least = own->span / own->box.width * TICK_COLUMNS * sheet->cell.advance, step = 1;
    for (int i = 0; step < least; i++)
        step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    for (vlcd_time offset = -(own->span / 2 / step) * step; offset <= own->span / 2; offset += step) {
        int x = x_of(own, now + offset);
        vlcd_label label = vlcd_time_label(offset ? offset : now);
        canvas_fill(sheet, (vlcd_box){x, own->box.y, 1, own->box.height}, offset ? BACKGROUND : DIM);
        int half = canvas_width_of(sheet, label.text) / 2;
        if (x - half >= axis.x && x + half + sheet->cell.advance <= axis.x + axis.width)
            canvas_label(sheet, (vlcd_box){x - half, axis.y, axis.width, 0}, offset ? DIM : INK, "%s%s",
                         offset > 0 ? "+" : "", label.text);
    }
}

static void draw_interval(const plot *own, vlcd_box line, vlcd_time from, vlcd_time length, uint32_t colour,
                          const char *name)
{
    canvas *sheet = own->sheet;
    int unit = sheet->unit, left = x_of(own, vlcd_min(from, from + length)),
        right = x_of(own, vlcd_max(from, from + length));
    vlcd_label words;
    vlcd_format(words.text, sizeof words.text, "%s %s", vlcd_time_label(length).text, name);
    canvas_fill(sheet, (vlcd_box){left, line.y + line.height / 2 - unit, right - left, 2 * unit}, colour);
    for (int side = 0; side < 2; side++) {
        int x = side ? right : left;
        canvas_fill(sheet, (vlcd_box){x, line.y + 2 * unit, unit, line.height - 4 * unit}, colour);
        for (int y = own->box.y; y < line.y; y += 4 * unit)
            canvas_fill(sheet, (vlcd_box){x, y, unit, unit}, colour);
    }
    int width = canvas_width_of(sheet, words.text);
    vlcd_box label = {
        (int)vlcd_max(line.x, vlcd_min(right + sheet->cell.advance, line.x + line.width - width)), line.y,
        width, line.height};
    canvas_fill(sheet, label, SUNKEN);
    canvas_label(sheet, label, colour, "%s", words.text);
}

/* On arriving at a finding, its interval fills a good part of the view. */
static void zoom_to_finding(scene *self)
{
    const tape_head *head = &self->player.head;
    vlcd_interval interval = head->finding.interval;
    if (self->zoomed_for != self->player.arrivals && head->finding.measured)
        self->span =
            vlcd_max(3 * vlcd_min(VLCD_S, vlcd_max(head->finding.time - interval.from, interval.required)),
                     vlcd_max(LEAST_SPAN, vlcd_min(STROBE_SPAN, 60 * interval.required)));
    self->zoomed_for = self->player.arrivals;
}

/* In a silence, the last transfer is of more use than flat lines going by. */
static vlcd_time middle_of(const scene *self)
{
    vlcd_time now = player_position(&self->player);
    const tape_transfer *last = tape_transfer_at(&self->player.tape, now);
    return self->player.playing && last && now - last->time > self->span / 2 ? last->time : now;
}

void draw_wave(scene *self)
{
    static plot own;
    const player *now = &self->player;
    const vlcd_info *info = vlcd_info_of(now->head.lcd);
    canvas *sheet = &self->canvas;
    int line = sheet->cell.line;
    vlcd_box box = scene_begin_pane(self, PANE_WAVE, NULL),
             names = box_cut_left(&box, NAME_COLUMNS * sheet->cell.advance);
    box.width = (int)vlcd_max(1, vlcd_min(MOST_WIDTH, box.width));
    vlcd_box axis = box_cut_top(&box, line);
    zoom_to_finding(self);
    own.sheet = sheet;
    own.box = box;
    own.span = self->span;
    own.from = middle_of(self) - own.span / 2;
    bool probed =
        head_probe(&self->probe, own.from, vlcd_min(own.from + own.span, now->tape.end), &self->wires);
    gather(&own, probed ? &self->wires : &now->tape.steps, now->tape.end);
    unsigned rows[VLCD_PIN_COUNT];
    size_t count = rows_of(info, rows);
    int height = row_height(sheet, count), inset = (height + 8 * sheet->unit) / 7;
    box_cut_top(&names, line + (height - line) / 2);
    for (size_t i = 0; i < count; i++)
        canvas_label(sheet, box_cut_top(&names, height), DIM, "%s",
                     rows[i] == VLCD_DB0        ? "DB"
                     : rows[i] == VLCD_ANY_BUSY ? "busy"
                                                : info->pin_names[rows[i]]);
    canvas_clip(sheet, (vlcd_box){box.x, axis.y, box.width, box.height + line});
    draw_axis(&own, axis, middle_of(self));
    for (size_t i = 0; i < count; i++) {
        vlcd_box row = box_cut_top(&box, height);
        row = (vlcd_box){row.x, row.y + inset, row.width, row.height - 2 * inset};
        if (!probed && !(info->inputs >> rows[i] & 1))
            canvas_label(sheet, (vlcd_box){row.x, row.y - inset, row.width, 0}, FAINT, "zoom in to see");
        else if (rows[i] == VLCD_DB0)
            draw_bus(&own, row);
        else
            draw_line(&own, rows[i], row);
    }
    if (player_at_finding(now) && now->head.finding.measured) {
        vlcd_interval interval = now->head.finding.interval;
        draw_interval(&own, box_cut_top(&box, line), interval.from, interval.to - interval.from,
                      scene_colour_of(now->head.finding.severity), "measured");
        draw_interval(&own, box_cut_top(&box, line), interval.from, interval.required, GREEN, "required");
    }
    if (scene_points_at(self, sheet->clip))
        self->target = (scene_target){.kind = AT_WAVE, .value = time_at(&own, self->pointer_x - own.box.x)};
}
