/* The system's monospaced font, as a grid of glyphs. */
#ifndef VLCD_VIEW_WINDOW_FONT_H
#define VLCD_VIEW_WINDOW_FONT_H

#include <vlcd/tooling/base.h>

typedef struct font font;

typedef struct {
    int advance, line; /* pixels */
} font_cell;

font *font_open(int pixels, font_cell *cell, vlcd_error *error);
void font_close(font *self);
/* The coverage of each pixel of a cell, row by row; valid until the next call. */
const uint8_t *font_glyph(font *self, uint32_t character);

#endif
