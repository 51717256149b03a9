/* The window's pixels, and boxes, pictures and text on them. */
#ifndef VLCD_VIEW_CANVAS_H
#define VLCD_VIEW_CANVAS_H

#include <vlcd/tooling/picture.h>

/* Of a character, in units. */
enum { CANVAS_ADVANCE = 12, CANVAS_LINE = 22 };

typedef struct {
    uint32_t *pixels;
    int width, height;
    int unit; /* pixels; more than 1 on a high-density display */
    vlcd_lettering lettering;
} canvas;

void canvas_fill(canvas *self, vlcd_box box, uint32_t colour);
void canvas_picture(canvas *self, int left, int top, const vlcd_picture *picture);
/* Wraps the text into the box, and moves the box's top below it. */
void canvas_text(canvas *self, vlcd_box *box, uint32_t colour, const char *format, ...) VLCD_PRINTF(4, 5);

/* The same for text that has its line breaks. */
void canvas_lines(canvas *self, vlcd_box *box, uint32_t colour, const char *text);

#endif
