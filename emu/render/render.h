/* What the files in render/ share. */
#ifndef VLCD_RENDER_RENDER_H
#define VLCD_RENDER_RENDER_H

#include "lcd/lcd.h"

#include <vlcd/tooling/picture.h>

/* The palette is a ramp from the bare glass to a full dot, then a few fixed colours. */
enum {
    VLCD_RAMP = 240,
    VLCD_BEZEL = VLCD_RAMP,
    VLCD_BEZEL_EDGE,
    VLCD_CAPTION,
    VLCD_MISSING,
    VLCD_EXTRA,
    VLCD_IGNORED
};
#define VLCD_MAX_PIXELS (INT64_C(1) << 26)

/* One direction of the picture, in pixels. */
typedef struct {
    int dots, cell; /* in all, and between gaps */
    int pitch, gap, margin, bezel, size;
    int lit; /* of a pitch, in 256ths of a pixel */
} vlcd_axis;

void vlcd_axes(const vlcd *lcd, int scale, vlcd_axis *x, vlcd_axis *y);

static inline int vlcd_axis_start(const vlcd_axis *axis, int dot)
{
    return axis->bezel + axis->margin + dot * axis->pitch + dot / axis->cell * axis->gap;
}

struct vlcd_golden {
    char path[VLCD_PATH_MAX];
    char misfit[200]; /* how its size differs from the module's, if it does */
    int width, height;
    bool is_text;
    uint32_t *cells;
    uint8_t *dots, *ignored;
};

/* Each fills the golden's dots or cells, or its `misfit`. */
bool vlcd_png_read(vlcd_golden *golden, const vlcd *lcd, const void *bytes, size_t size, vlcd_error *error);
bool vlcd_pbm_read(vlcd_golden *golden, const char *bytes, size_t size, vlcd_error *error);
void vlcd_pbm_write(vlcd *lcd, FILE *out);

/* A decoded image, as 8-bit RGBA. */
typedef struct {
    int width, height;
    uint8_t *pixels;
} vlcd_image;
/* Works the dots out from the pixels alone. */
void vlcd_image_dots(vlcd_golden *golden, const vlcd *lcd, const vlcd_image *image);

bool vlcd_cell_matches(const vlcd_golden *golden, vlcd *lcd, int cell);

#endif
