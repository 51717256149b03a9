/* The whole tape, with traffic in blue, warnings in amber and errors in red; and the status line. */
#include "view/window/panes.h"

vlcd_time timeline_time_at(const scene *self, int x)
{
    const tape *run = &self->player.tape;
    vlcd_box track = self->panes[PANE_TIMELINE];
    int64_t last = vlcd_max(1, track.width - 1), column = vlcd_max(0, vlcd_min(last, x - track.x)),
            length = run->end - run->begin;
    return run->begin + length / last * column + length % last * column / last;
}

static void draw_status(scene *self, vlcd_box line)
{
    canvas *sheet = &self->canvas;
    char status[200];
    scene_status(self, status, sizeof status);
    if (self->lag && self->player.playing)
        vlcd_append(status, sizeof status, "; the firmware reaches %d%% of that speed", self->lag);
    canvas_label(sheet, box_cut_right(&line, 7 * sheet->cell.advance), DIM, "H: help");
    canvas_label(sheet, box_cut_left(&line, canvas_width_of(sheet, status) + 4 * sheet->cell.advance), INK,
                 "%s", status);
    canvas_label(sheet, line, GREEN, "%s", self->target.words);
}

void draw_timeline(scene *self)
{
    const tape *run = &self->player.tape;
    const struct {
        const timed_list *list;
        uint32_t colour;
        int top, height; /* in quarters */
    } lanes[] = {{&run->transfers, BLUE, 2, 2},
                 {&run->marks[VLCD_WARNING], AMBER, 1, 1},
                 {&run->marks[VLCD_ERROR], RED, 0, 1}};
    canvas *sheet = &self->canvas;
    vlcd_box track = self->panes[PANE_TIMELINE];
    int unit = sheet->unit, head = track.x;
    canvas_clip(sheet, (vlcd_box){0, track.y, sheet->width, sheet->height});
    draw_status(self, box_cut_top(&track, sheet->cell.line + SCENE_PAD * unit));
    canvas_fill(sheet, track, SUNKEN);
    int quarter = track.height / 4;
    for (int x = track.x; x < track.x + track.width; x++) {
        vlcd_time from = x > track.x ? timeline_time_at(self, x - 1) : VLCD_NEVER,
                  to = timeline_time_at(self, x);
        head = from < player_position(&self->player) ? x : head;
        for (size_t i = 0; i < VLCD_COUNT(lanes); i++)
            if (list_count(lanes[i].list, to) > list_count(lanes[i].list, from))
                canvas_fill(sheet,
                            (vlcd_box){x - (i ? unit : 0), track.y + lanes[i].top * quarter, i ? 3 * unit : 1,
                                       lanes[i].height * quarter},
                            lanes[i].colour);
    }
    /* The playhead leaves the findings' lanes in view. */
    canvas_fill(sheet, (vlcd_box){head - 3 * unit, track.y - 3 * unit, 7 * unit, 3 * unit}, INK);
    canvas_fill(sheet, (vlcd_box){head - unit, track.y + 2 * quarter, 3 * unit, 2 * quarter + 3 * unit}, INK);
    if (scene_points_at(self, (vlcd_box){0, track.y - 3 * unit, sheet->width, sheet->height}))
        self->target = (scene_target){.kind = AT_TIMELINE};
}
