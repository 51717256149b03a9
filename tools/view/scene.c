#include "scene.h"

#include <stdlib.h>

/* In units. */
enum {
    GAP = 16,
    PANEL = 33 * CANVAS_ADVANCE,
    WORDS = 7 * CANVAS_LINE,
    TRACK = 32,
    FOOT = TRACK + CANVAS_LINE + 8
};
enum { LEAST_WORDS = 44 * CANVAS_ADVANCE, LEAST_PANEL = 15 * CANVAS_LINE };

enum {
    BACKGROUND = 0x26282C,
    SUNKEN = 0x16171A,
    INK = 0xE6E6E6,
    DIM = 0x9096A0,
    TRAFFIC = 0x4C7DB0,
    AMBER = 0xF0B030,
    RED = 0xFF6058
};

void scene_natural_size(const scene *self, int scale, int unit, int *width, int *height)
{
    vlcd_picture_size(self->player.tape.lcd, scale, width, height);
    int least_width = LEAST_WORDS * unit, least_height = LEAST_PANEL * unit;
    *width = (int)vlcd_max(*width, least_width) + (PANEL + 3 * GAP) * unit;
    *height = (int)vlcd_max(*height + (GAP + WORDS) * unit, least_height) + (FOOT + 3 * GAP) * unit;
}

bool scene_resize(scene *self, int width, int height, int unit, vlcd_error *error)
{
    const vlcd *lcd = self->player.tape.lcd;
    uint32_t *pixels = realloc(self->canvas.pixels, (size_t)width * (size_t)height * sizeof *pixels);
    if (!pixels)
        return vlcd_fail(error, "out of memory");
    self->canvas.pixels = pixels;
    self->canvas.width = width;
    self->canvas.height = height;
    self->canvas.unit = unit;

    int gap = GAP * unit, left = width - (PANEL + 3 * GAP) * unit, upper = height - (FOOT + 3 * GAP) * unit;
    vlcd_box *glass = &self->glass;
    for (self->scale = VLCD_MAX_SCALE;; self->scale--) {
        vlcd_picture_size(lcd, self->scale, &glass->width, &glass->height);
        if (self->scale == 1 || (glass->width <= left && glass->height + (GAP + WORDS) * unit <= upper))
            break;
    }
    glass->x = gap + (int)vlcd_max(0, left - glass->width) / 2;
    glass->y = gap;
    self->words = (vlcd_box){gap, 2 * gap + glass->height, left, upper - gap - glass->height};
    self->panel = (vlcd_box){left + 2 * gap, gap, PANEL * unit, upper};
    self->timeline =
        (vlcd_box){gap, height - gap - TRACK * unit, (int)vlcd_max(2, width - 2 * gap), TRACK * unit};
    vlcd_painter_free(self->painter);
    self->painter = vlcd_painter_new(lcd, self->scale, error);
    return self->painter;
}

bool scene_on_timeline(const scene *self, int x, int y)
{
    return x >= 0 && y >= self->timeline.y - GAP * self->canvas.unit / 2;
}

vlcd_time scene_time_at(const scene *self, int x)
{
    const tape *run = &self->player.tape;
    int64_t last = self->timeline.width - 1, column = vlcd_max(0, vlcd_min(last, x - self->timeline.x)),
            length = run->end - run->begin;
    return run->begin + length / last * column + length % last * column / last;
}

void scene_status(const scene *self, char *out, size_t size)
{
    const tape *run = &self->player.tape;
    vlcd_time now = vlcd_min(vlcd_now(run->lcd), run->end);
    vlcd_format(out, size, "%s x%s, %s, transfer %zu of %zu", self->player.playing ? "Playing" : "Paused",
                vlcd_decimal_label(self->player.speed, 6).text, vlcd_time_label(now).text,
                tape_count(&run->transfers, now), run->transfers.count);
}

static void draw_timeline(scene *self)
{
    const tape *run = &self->player.tape;
    const struct {
        const tape_list *list;
        uint32_t colour;
        int top, height; /* in eighths */
    } lanes[] = {{&run->transfers, TRAFFIC, 4, 4},
                 {&run->marks[VLCD_WARNING], AMBER, 2, 2},
                 {&run->marks[VLCD_ERROR], RED, 0, 2}};
    vlcd_box track = self->timeline;
    int unit = self->canvas.unit, eighth = track.height / 8, head = track.x;
    canvas_fill(&self->canvas, track, SUNKEN);
    for (int x = track.x; x < track.x + track.width; x++) {
        vlcd_time from = x > track.x ? scene_time_at(self, x - 1) : VLCD_NEVER, to = scene_time_at(self, x);
        head = from < vlcd_now(run->lcd) ? x : head;
        for (size_t i = 0; i < VLCD_COUNT(lanes); i++)
            if (tape_count(lanes[i].list, to) > tape_count(lanes[i].list, from))
                canvas_fill(&self->canvas,
                            (vlcd_box){x - (i ? unit : 0), track.y + lanes[i].top * eighth, i ? 3 * unit : 1,
                                       lanes[i].height * eighth},
                            lanes[i].colour);
    }
    /* The playhead leaves the findings' lanes in view. */
    canvas_fill(&self->canvas, (vlcd_box){head - 3 * unit, track.y - 6 * unit, 7 * unit, 6 * unit}, INK);
    canvas_fill(&self->canvas, (vlcd_box){head - unit, track.y + 4 * eighth, 3 * unit, 4 * eighth + 4 * unit},
                INK);

    char status[200];
    scene_status(self, status, sizeof status);
    vlcd_box line = {track.x, track.y - (CANVAS_LINE + 8) * unit, track.width, CANVAS_LINE * unit},
             hint = line;
    canvas_text(&self->canvas, &line, INK, "%s", status);
    hint.x += track.width - 7 * CANVAS_ADVANCE * unit;
    canvas_text(&self->canvas, &hint, DIM, "H: help");
}

static void draw_words(scene *self)
{
    const tape *run = &self->player.tape;
    const vlcd_transfer *transfer = tape_current(run);
    vlcd_time now = vlcd_now(run->lcd);
    vlcd_box box = self->words;
    canvas_text(&self->canvas, &box, INK, "%s", self->notice);
    if (transfer) {
        canvas_text(&self->canvas, &box, DIM, "Transfer at %s", vlcd_time_label(transfer->time).text);
        canvas_text(&self->canvas, &box, INK, "%s", vlcd_transfer_words(run->lcd, transfer).text);
    }
    if (run->finding.time != VLCD_NEVER &&
        (run->finding.time == now || (transfer && transfer->serial == run->finding.serial)))
        canvas_text(&self->canvas, &box, run->finding.severity == VLCD_ERROR ? RED : AMBER, "%s",
                    run->finding.text);
    if (now >= run->end)
        canvas_lines(&self->canvas, &box, AMBER, run->closing);
}

static void draw_panel(scene *self)
{
    const vlcd *lcd = self->player.tape.lcd;
    vlcd_box box = self->panel;
    int x, y, line = CANVAS_LINE * self->canvas.unit;
    vlcd_box pointer = {box.x, box.y + box.height - 3 * line, box.width, 3 * line};
    char registers[1200];
    vlcd_describe_registers(lcd, registers, sizeof registers);
    box.height -= pointer.height;
    canvas_text(&self->canvas, &box, DIM, "Registers");
    canvas_lines(&self->canvas, &box, INK, registers);
    if (!vlcd_dot_under(self->painter, self->pointer_x - self->glass.x, self->pointer_y - self->glass.y, &x,
                        &y)) {
        canvas_text(&self->canvas, &pointer, DIM, "Point at a dot for its address");
        return;
    }
    canvas_text(&self->canvas, &pointer, DIM, "Dot x=%d y=%d", x, y);
    canvas_text(&self->canvas, &pointer, INK, "%s", vlcd_origin_of(lcd, x, y).address);
}

static void draw_help(scene *self)
{
    int unit = self->canvas.unit;
    vlcd_box sheet = {GAP * unit, GAP * unit, 52 * CANVAS_ADVANCE * unit,
                      (11 * CANVAS_LINE + 2 * GAP) * unit};
    vlcd_box box = {sheet.x + GAP * unit, sheet.y + GAP * unit, sheet.width - GAP * unit, sheet.height};
    canvas_fill(&self->canvas, sheet, SUNKEN);
    canvas_text(&self->canvas, &box, INK,
                "Space        play or pause\n"
                "Left, Right  one transfer; with Shift, 100\n"
                "N, P         next or previous finding\n"
                "Up, Down     ten times faster or slower\n"
                "Home, End    the beginning or the end\n"
                "Drag         along the timeline, where traffic is\n"
                "             blue, warnings amber and errors red\n"
                "Wheel        one transfer\n"
                "S            save the glass as vlcd-NNNN.png\n"
                "H            this help\n"
                "Q, Esc       quit");
}

void scene_draw(scene *self)
{
    canvas_fill(&self->canvas, (vlcd_box){0, 0, self->canvas.width, self->canvas.height}, BACKGROUND);
    canvas_picture(&self->canvas, self->glass.x, self->glass.y,
                   vlcd_paint_shades(self->painter, self->player.shades, self->player.lit));
    draw_words(self);
    draw_panel(self);
    draw_timeline(self);
    if (self->help)
        draw_help(self);
}
