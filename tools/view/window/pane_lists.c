/* The transfers and the findings, as lists that seek on a click. */
#include "view/window/panes.h"

#include <inttypes.h>
#include <string.h>

enum { TIME_COLUMNS = 14, SOURCE_COLUMNS = 22 };

static const tape_transfer *transfer_at(const tape *run, size_t index)
{
    return list_at(&run->transfers, index);
}

/* How many transfers lie in the first `rows` rows. */
static size_t transfers_in(const tape *run, int64_t rows)
{
    size_t low = 0, high = run->transfers.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if ((uint32_t)(transfer_at(run, middle)->row - transfer_at(run, 0)->row) < rows)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A hold time is judged after its strobe, and before the next one ends. */
static uint32_t colour_of(const tape *run, size_t first, size_t end)
{
    vlcd_time from = list_time(&run->transfers, first) - 1,
              to = end < run->transfers.count ? list_time(&run->transfers, end) - 1 : VLCD_FOREVER;
    const vlcd_transfer *last = &transfer_at(run, end - 1)->transfer;
    for (vlcd_severity severity = VLCD_ERROR; severity >= VLCD_WARNING; severity--)
        if (list_count(&run->marks[severity], to) > list_count(&run->marks[severity], from))
            return scene_colour_of(severity);
    return last->read && !last->data ? DIM : INK;
}

/* In one unit and with fixed decimals, so that the digits line up. */
static void draw_time(scene *self, vlcd_box *line, vlcd_time time)
{
    bool seconds = self->player.tape.end >= 10 * VLCD_S;
    canvas_label(&self->canvas, box_cut_left(line, TIME_COLUMNS * self->canvas.cell.advance), DIM, "%*.*f %s",
                 TIME_COLUMNS - (seconds ? 3 : 4), seconds ? 6 : 4,
                 (double)time / (double)(seconds ? VLCD_S : VLCD_MS), seconds ? "s" : "ms");
}

/* The file and line of the innermost frame, at the right. */
static void draw_source(canvas *sheet, vlcd_box *line, const char *source)
{
    int length = (int)strcspn(source, " ,"), skipped = (int)vlcd_max(0, length - SOURCE_COLUMNS);
    if (length)
        canvas_label(sheet, box_cut_right(line, (length - skipped + 1) * sheet->cell.advance), DIM, " %.*s",
                     length - skipped, source + skipped);
}

static void draw_transfer(scene *self, vlcd_box line, size_t first, size_t end, const tape_transfer *present)
{
    const tape *run = &self->player.tape;
    const tape_transfer *last = transfer_at(run, end - 1);
    canvas *sheet = &self->canvas;
    bool pointed = scene_points_at(self, line), current = present && present->row == last->row;
    bool polls = last->transfer.read && !last->transfer.data && end - first > 2;
    char chips[2 * VLCD_MAX_CHIPS + 3] = "", count[32] = "";
    if (current || pointed)
        canvas_fill(sheet, line, current ? CHOSEN : BACKGROUND);
    if (pointed)
        self->target = (scene_target){.kind = AT_TIME, .value = last->time};
    for (unsigned chip = 0; chip < VLCD_MAX_CHIPS && vlcd_info_of(run->lcd)->chips > 1; chip++)
        if (last->transfer.chips >> chip & 1)
            vlcd_append(chips, sizeof chips, "%u%s", chip + 1, last->transfer.chips >> chip > 1 ? "+" : ": ");
    if (polls)
        vlcd_format(count, sizeof count, " (%zu strobes)", end - first);
    draw_time(self, &line, last->time);
    draw_source(sheet, &line, tape_site_words(run, last->site).text);
    canvas_label(sheet, line, colour_of(run, first, end), "%s%s%s", chips,
                 vlcd_transfer_words(run->lcd, &last->transfer).text, count);
}

/* The list follows the present transfer, and the wheel moves it only until that changes. */
void draw_transfers(scene *self)
{
    const tape *run = &self->player.tape;
    const tape_transfer *present = tape_transfer_at(run, player_position(&self->player));
    vlcd_box box = scene_begin_pane(self, PANE_TRANSFERS, "Transfers");
    int line = self->canvas.cell.line, *scroll = &self->scroll[PANE_TRANSFERS];
    if (!run->transfers.count)
        return;
    uint32_t base = transfer_at(run, 0)->row;
    int64_t rows = 1 + (int64_t)(transfer_at(run, run->transfers.count - 1)->row - base),
            shown = box.height / line;
    int64_t last_top = vlcd_max(0, rows - shown),
            usual = vlcd_max(0, vlcd_min(last_top, (present ? present->row - base : 0) - shown / 2));
    int64_t top = vlcd_max(0, vlcd_min(last_top, usual + (present == self->listed ? *scroll : 0)));
    self->listed = present;
    *scroll = (int)(top - usual);
    for (int64_t row = top; row < rows && box.height >= line; row++)
        draw_transfer(self, box_cut_top(&box, line), transfers_in(run, row), transfers_in(run, row + 1),
                      present);
}

static void draw_finding(scene *self, vlcd_box line, size_t index)
{
    const summary_row *row = &self->summary.rows[index];
    canvas *sheet = &self->canvas;
    char count[32] = "";
    if (scene_points_at(self, line)) {
        canvas_fill(sheet, line, BACKGROUND);
        self->target = (scene_target){.kind = AT_FINDING, .index = index};
    }
    if (row->count > 1)
        vlcd_format(count, sizeof count, " (%" PRIu64 " times)", row->count);
    if (row->heading) {
        canvas_label(sheet, line, scene_colour_of(row->severity), "%s: %s%s",
                     vlcd_severity_name(row->severity), vlcd_rules[row->rule].name, count);
        return;
    }
    draw_time(self, &line, row->time);
    draw_source(sheet, &line, row->source);
    canvas_label(sheet, line, INK, "%s", row->what);
}

void draw_findings(scene *self)
{
    static const char *const titles[] = {"Findings (F: pauses on warnings and errors)",
                                         "Findings (F: pauses on errors)", "Findings"};
    vlcd_box box = scene_begin_pane(self, PANE_FINDINGS, titles[self->player.pause_on - VLCD_WARNING]);
    int line = self->canvas.cell.line, *scroll = &self->scroll[PANE_FINDINGS];
    *scroll = (int)vlcd_max(0, vlcd_min(*scroll, (int64_t)self->summary.count - box.height / line));
    if (!self->summary.count)
        canvas_label(&self->canvas, box, GREEN, "None");
    for (size_t i = (size_t)*scroll; i < self->summary.count && box.height >= line; i++)
        draw_finding(self, box_cut_top(&box, line), i);
}
