#include "view/window/layout.h"

#include "view/window/panes.h"

#include <stdlib.h>

/* In units. */
enum {
    FONT = 12,
    RAM_WIDTH = 300,
    LEAST_LISTS = 330,
    MOST_LISTS = 620,
    LEAST_BELOW = 84,
    LEAST_RAM = 156,
    TRACK = 16,
    CAPTION_LINES = 3
};
enum {
    LEAST_WIDTH = 960,
    LEAST_HEIGHT = 560,
    MOST_WIDTH = 1600,
    MOST_HEIGHT = 860,
    FRAME_WIDTH = 16,
    FRAME_HEIGHT = 64
};
enum { AROUND_HEIGHT = 560 }; /* all but the glass, at the most */

void layout_least_size(int unit, int *width, int *height)
{
    *width = LEAST_WIDTH * unit;
    *height = LEAST_HEIGHT * unit;
}

void layout_natural_size(const scene *self, int unit, int *width, int *height)
{
    int glass_width = 0, glass_height = 0;
    if (self->most_scale)
        vlcd_picture_size(self->player.head.lcd, self->most_scale, &glass_width, &glass_height);
    *width = (int)vlcd_max(vlcd_min(*width - FRAME_WIDTH * unit, (int64_t)MOST_WIDTH * unit),
                           glass_width ? glass_width + (RAM_WIDTH + MOST_LISTS + 4 * SCENE_GAP) * unit : 0);
    *height = (int)vlcd_max(vlcd_min(*height - FRAME_HEIGHT * unit, (int64_t)MOST_HEIGHT * unit),
                            glass_height ? glass_height + AROUND_HEIGHT * unit : 0);
}

/* Returns the largest scale at which it fits. */
static int fit_glass(scene *self, vlcd_box room)
{
    vlcd_box *picture = &self->picture;
    int scale = self->most_scale && !self->glass_alone ? self->most_scale : VLCD_MAX_SCALE;
    for (;; scale--) {
        vlcd_picture_size(self->player.head.lcd, scale, &picture->width, &picture->height);
        if (scale == 1 || (picture->width <= room.width && picture->height <= room.height))
            break;
    }
    picture->x = room.x + (int)vlcd_max(0, room.width - picture->width) / 2;
    picture->y = room.y + (self->glass_alone ? (room.height - picture->height) / 2 : 0);
    return scale;
}

static void cut_ram(scene *self, vlcd_box *rest)
{
    self->panes[PANE_RAM] = box_cut_right(rest, RAM_WIDTH * self->canvas.unit);
    box_cut_right(rest, SCENE_GAP * self->canvas.unit);
}

/* The glass, with the board's inputs, the registers and the UART below it. A character module is wide and has
 * little RAM, so that goes below it too. */
static int arrange_module(scene *self, vlcd_box rest)
{
    int unit = self->canvas.unit, gap = SCENE_GAP * unit;
    bool wide = vlcd_info_of(self->player.head.lcd)->character;
    if (!wide)
        cut_ram(self, &rest);
    int board = (int)vlcd_min(board_height(self, rest.width), rest.height / 3);
    vlcd_box room = rest;
    room.height -= (wide ? LEAST_RAM : LEAST_BELOW) * unit + gap + (board ? board + gap : 0);
    int scale = fit_glass(self, room);
    self->panes[PANE_GLASS] = box_cut_top(&rest, self->picture.height);
    box_cut_top(&rest, gap);
    self->panes[PANE_BOARD] = box_cut_top(&rest, board);
    box_cut_top(&rest, board ? gap : 0);
    if (wide)
        cut_ram(self, &rest);
    if (self->player.desk && self->player.desk->engine.has_uart) {
        self->panes[PANE_UART] = box_cut_right(&rest, (rest.width - gap) / 2);
        box_cut_right(&rest, gap);
    }
    self->panes[PANE_REGISTERS] = rest;
    return scale;
}

static int arrange_panes(scene *self, vlcd_box rest)
{
    int unit = self->canvas.unit, gap = SCENE_GAP * unit, line = self->canvas.cell.line;
    rest = (vlcd_box){gap, gap, rest.width - 2 * gap, rest.height - 2 * gap};
    self->panes[PANE_TIMELINE] = box_cut_bottom(&rest, line + (SCENE_PAD + TRACK) * unit);
    box_cut_bottom(&rest, gap / 2);
    self->panes[PANE_CAPTION] = box_cut_bottom(&rest, CAPTION_LINES * line + SCENE_PAD * unit);
    box_cut_bottom(&rest, unit);
    self->panes[PANE_WAVE] = box_cut_bottom(&rest, wave_height(self));
    box_cut_bottom(&rest, gap);
    vlcd_box lists =
        box_cut_right(&rest, (int)vlcd_max((int64_t)LEAST_LISTS * unit,
                                           vlcd_min((int64_t)MOST_LISTS * unit, rest.width * 7 / 20)));
    self->panes[PANE_FINDINGS] = box_cut_bottom(&lists, lists.height * 3 / 8);
    box_cut_bottom(&lists, gap);
    self->panes[PANE_TRANSFERS] = lists;
    box_cut_right(&rest, gap);
    return arrange_module(self, rest);
}

bool layout_arrange(scene *self, int width, int height, int unit, vlcd_error *error)
{
    canvas *sheet = &self->canvas;
    uint32_t *pixels = realloc(sheet->pixels, (size_t)width * (size_t)height * sizeof *pixels);
    if (!pixels)
        return vlcd_fail(error, "out of memory");
    sheet->pixels = pixels;
    sheet->width = width;
    sheet->height = height;
    if (unit != sheet->unit) {
        font_close(sheet->font);
        if (!(sheet->font = font_open(FONT * unit, &sheet->cell, error)))
            return false;
        sheet->unit = unit;
    }
    vlcd_box all = {0, 0, width, height};
    for (pane_id pane = 0; pane < PANE_COUNT; pane++)
        self->panes[pane] = pane == PANE_GLASS ? all : (vlcd_box){0};
    int scale = self->glass_alone ? fit_glass(self, all) : arrange_panes(self, all);
    vlcd_painter_free(self->painter);
    self->painter = vlcd_painter_new(self->player.head.lcd, scale, error);
    return self->painter;
}

void layout_draw(scene *self)
{
    static void (*const painters[PANE_COUNT])(scene * self) = {
        [PANE_GLASS] = draw_glass,       [PANE_BOARD] = draw_board, [PANE_REGISTERS] = draw_registers,
        [PANE_UART] = draw_uart,         [PANE_RAM] = draw_ram,     [PANE_TRANSFERS] = draw_transfers,
        [PANE_FINDINGS] = draw_findings, [PANE_WAVE] = draw_wave,   [PANE_CAPTION] = draw_caption,
        [PANE_TIMELINE] = draw_timeline};
    vlcd_box all = {0, 0, self->canvas.width, self->canvas.height};
    self->target = (scene_target){.kind = AT_NOTHING};
    canvas_clip(&self->canvas, all);
    canvas_fill(&self->canvas, all, BACKGROUND);
    for (pane_id pane = 0; pane < PANE_COUNT; pane++)
        if (self->panes[pane].width > 0 && self->panes[pane].height > 0)
            painters[pane](self);
    if (self->help)
        draw_help(self);
}
