#include "view/window/scene.h"

#include <inttypes.h>

vlcd_box scene_begin_pane(scene *self, pane_id pane, const char *title)
{
    canvas *sheet = &self->canvas;
    vlcd_box box = self->panes[pane];
    int pad = SCENE_PAD * sheet->unit;
    canvas_clip(sheet, box);
    canvas_fill(sheet, box, SUNKEN);
    box = (vlcd_box){box.x + pad, box.y + pad / 2, box.width - 2 * pad, box.height - pad};
    if (title)
        canvas_label(sheet, box_cut_top(&box, sheet->cell.line + pad / 2), BLUE, "%s", title);
    canvas_clip(sheet, (vlcd_box){box.x - pad, box.y, box.width + 2 * pad, box.height});
    return box;
}

uint32_t scene_colour_of(vlcd_severity severity)
{
    return severity == VLCD_ERROR ? RED : severity == VLCD_WARNING ? AMBER : INK;
}

void scene_status(const scene *self, char *out, size_t size)
{
    const player *now = &self->player;
    vlcd_time time = player_position(now);
    vlcd_format(out, size, "%s x%s, %s, transfer %" PRIu64 " of %" PRIu64,
                now->playing ? "Playing" : "Paused", vlcd_decimal_label(now->speed, 6).text,
                vlcd_time_label(now->playing && now->speed >= 10000 ? time / VLCD_MS * VLCD_MS : time).text,
                now->tape.lost_transfers + list_count(&now->tape.transfers, time),
                now->tape.lost_transfers + now->tape.transfers.count);
}
