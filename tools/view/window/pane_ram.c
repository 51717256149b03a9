/* The chips' RAM, with the last write marked. What the glass does not show is dim. */
#include "view/window/panes.h"

#include <vlcd/tooling/ram.h>

/* How far back the last write is looked for, in transfers. */
enum { LOOK_BACK = 1 << 14, OFF = 0x24272C, UNWRITTEN = 0x6A4A4A };

typedef struct {
    const vlcd_area *area;
    const vlcd_transfer *last_write;
    int dot, pitch_x, pitch_y; /* pixels */
    vlcd_box box;
} grid;

static const vlcd_transfer *last_write(const player *now)
{
    const timed_list *transfers = &now->tape.transfers;
    size_t count = list_count(transfers, player_position(now));
    for (size_t i = count; i-- > 0 && count - i < LOOK_BACK;)
        if (((const tape_transfer *)list_at(transfers, i))->transfer.stored)
            return &((const tape_transfer *)list_at(transfers, i))->transfer;
    return NULL;
}

static void draw_dots(canvas *sheet, const grid *own, const vlcd_cell *cell, vlcd_box box)
{
    uint32_t on = !cell->written ? UNWRITTEN : cell->on_glass ? INK : DIM;
    canvas_fill(sheet, box, cell->on_glass ? RAISED : OFF);
    for (int y = 0; y < own->area->cell_height; y++)
        for (int x = 0; x < own->area->cell_width && cell->rows[y]; x++)
            if (cell->rows[y] >> (own->area->cell_width - 1 - x) & 1)
                canvas_fill(sheet, (vlcd_box){box.x + x * own->dot, box.y + y * own->dot, own->dot, own->dot},
                            on);
}

static void aim_at(scene *self, const grid *own, int column, int row)
{
    vlcd_label words;
    vlcd_cell cell = vlcd_cell_of(self->player.head.lcd, own->area, column, row, &words);
    self->target = (scene_target){AT_RAM, own->area->chip, .address_count = cell.length};
    for (uint32_t i = 0; i < cell.length; i++)
        self->target.addresses[i] = cell.address + i;
    vlcd_format(self->target.words, sizeof self->target.words, "%s%s", words.text,
                cell.written ? "" : ", never written");
}

static void draw_grid(scene *self, const grid *own)
{
    canvas *sheet = &self->canvas;
    const vlcd_area *area = own->area;
    const vlcd_transfer *write =
        own->last_write && own->last_write->chips >> area->chip & 1 ? own->last_write : NULL;
    vlcd_box marks[UINT8_MAX];
    size_t mark_count = 0;
    for (int row = (int)vlcd_max(0, (sheet->clip.y - own->box.y) / own->pitch_y);
         row < area->rows && own->box.y + row * own->pitch_y < sheet->clip.y + sheet->clip.height; row++) {
        for (int column = 0; column < area->columns; column++) {
            vlcd_cell cell = vlcd_cell_of(self->player.head.lcd, area, column, row, NULL);
            vlcd_box box = {own->box.x + column * own->pitch_x, own->box.y + row * own->pitch_y,
                            area->cell_width * own->dot, area->cell_height * own->dot};
            draw_dots(sheet, own, &cell, box);
            if (scene_points_at(self, (vlcd_box){box.x, box.y, own->pitch_x, own->pitch_y}))
                aim_at(self, own, column, row);
            if (write && cell.address < write->wrote + write->stored &&
                write->wrote < cell.address + cell.length && mark_count < VLCD_COUNT(marks))
                marks[mark_count++] = box;
        }
    }
    for (size_t i = 0; i < mark_count; i++)
        canvas_outline(sheet, marks[i], GREEN);
}

/* As large as fits, up to two units a dot. */
static grid measure(const vlcd_area *area, int unit, int width)
{
    grid own = {.area = area};
    for (own.dot = 2 * unit;; own.dot--) {
        int gap = area->glyphs ? own.dot : 0;
        own.pitch_x = area->cell_width * own.dot + gap;
        own.pitch_y = area->cell_height * own.dot + gap;
        own.box = (vlcd_box){0, 0, area->columns * own.pitch_x, area->rows * own.pitch_y};
        if (own.box.width <= width || own.dot == 1)
            return own;
    }
}

void draw_ram(scene *self)
{
    canvas *sheet = &self->canvas;
    vlcd_area areas[VLCD_MAX_AREAS];
    size_t count = vlcd_areas_of(self->player.head.lcd, areas);
    vlcd_box pane = scene_begin_pane(self, PANE_RAM, "RAM, with the last write in green");
    int line = sheet->cell.line, gap = SCENE_GAP * sheet->unit, top = pane.y - self->scroll[PANE_RAM] * line;
    int x = pane.x, y = top, bottom = top;
    const vlcd_transfer *write = last_write(&self->player);
    for (const vlcd_area *area = areas; area < areas + count; area++) {
        grid own = measure(area, sheet->unit, pane.width);
        if (!area->columns)
            continue;
        if (x > pane.x && x + own.box.width > pane.x + pane.width) {
            x = pane.x;
            y = bottom;
        }
        if (vlcd_info_of(self->player.head.lcd)->chips > 1)
            canvas_label(sheet, (vlcd_box){x, y, pane.width, line}, DIM, "Chip %u %s", area->chip + 1,
                         area->name);
        else
            canvas_label(sheet, (vlcd_box){x, y, pane.width, line}, DIM, "%s", area->name);
        own.box.x = x;
        own.box.y = y + line + sheet->unit;
        own.last_write = write;
        draw_grid(self, &own);
        x += own.box.width + 2 * gap;
        bottom = (int)vlcd_max(bottom, own.box.y + own.box.height + gap);
    }
    int hidden = (int)vlcd_max(0, bottom - top - pane.height);
    self->scroll[PANE_RAM] = (int)vlcd_min(self->scroll[PANE_RAM], (hidden + line - 1) / line);
    if (hidden && bottom > top)
        canvas_fill(sheet,
                    (vlcd_box){pane.x + pane.width + sheet->unit,
                               pane.y + (pane.y - top) * pane.height / (bottom - top), 2 * sheet->unit,
                               pane.height * pane.height / (bottom - top)},
                    FAINT);
}
