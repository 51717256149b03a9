/* The window's pixels, and boxes, pictures and text on them. */
#ifndef VLCD_VIEW_WINDOW_CANVAS_H
#define VLCD_VIEW_WINDOW_CANVAS_H

#include "view/window/font.h"

#include <vlcd/tooling/picture.h>

enum {
    BACKGROUND = 0x26282C,
    SUNKEN = 0x16171A,
    RAISED = 0x3A3E46,
    CHOSEN = 0x24415F,
    INK = 0xE6E6E6,
    DIM = 0x9096A0,
    FAINT = 0x585E68,
    BLUE = 0x5C9AD8,
    GREEN = 0x6BD57A,
    AMBER = 0xF0B030,
    RED = 0xFF6058
};

typedef struct {
    uint32_t *pixels;
    int width, height;
    int unit;      /* pixels; more than 1 on a high-density display */
    vlcd_box clip; /* nothing is drawn outside */
    font *font;
    font_cell cell;
} canvas;

static inline bool box_holds(vlcd_box box, int x, int y)
{
    return x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
}

/* Each takes a strip off one side of `box`, and returns it. */
vlcd_box box_cut_top(vlcd_box *box, int height);
vlcd_box box_cut_bottom(vlcd_box *box, int height);
vlcd_box box_cut_left(vlcd_box *box, int width);
vlcd_box box_cut_right(vlcd_box *box, int width);

void canvas_clip(canvas *self, vlcd_box box);
void canvas_fill(canvas *self, vlcd_box box, uint32_t colour);
/* Just outside the box. */
void canvas_outline(canvas *self, vlcd_box box, uint32_t colour);
void canvas_picture(canvas *self, int left, int top, const vlcd_picture *picture);
int canvas_width_of(const canvas *self, const char *text);
/* One line, cut short to the box's width. */
void canvas_label(canvas *self, vlcd_box box, uint32_t colour, const char *format, ...) VLCD_PRINTF(4, 5);
/* Wraps the text into the box, and moves the box's top below it. */
void canvas_lines(canvas *self, vlcd_box *box, uint32_t colour, const char *text);

#endif
