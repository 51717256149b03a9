/* Draws the glass. Pitches are whole pixels, so every dot looks alike; a dot's edge is a partly covered
 * pixel. All arithmetic is in integers. */
#include "lcd/scanner.h"
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

enum { MARGIN = -1, FRAME = -2, FRAME_EDGE = -3 };

typedef struct {
    int dot;   /* or one of the marks above */
    int cover; /* of 256 */
} pixel_role;

struct vlcd_painter {
    const vlcd *lcd;
    pixel_role *columns, *rows;
    uint8_t *shades;
    vlcd_picture picture;
};

int vlcd_default_scale(const vlcd *lcd)
{
    return lcd->info.character && lcd->info.columns <= 24 ? 8 : 5;
}

static int to_pixels(int micrometres, int scale, int pitch)
{
    return (int)(((int64_t)micrometres * scale + pitch / 2) / pitch);
}

static void finish_axis(vlcd_axis *axis, int scale, int view)
{
    int active = axis->dots * axis->pitch + (axis->dots / axis->cell - 1) * axis->gap;
    axis->margin = (int)vlcd_max((int64_t)2 * scale, vlcd_min((view - active) / 2, (int64_t)24 * scale));
    axis->bezel = 2 * scale;
    axis->size = active + 2 * (axis->margin + axis->bezel);
}

void vlcd_axes(const vlcd *lcd, int scale, vlcd_axis *x, vlcd_axis *y)
{
    const vlcd_info *info = &lcd->info;
    const vlcd_look *look = &lcd->module.look;
    int unit = look->pitch.x;
    *x = (vlcd_axis){.dots = info->width, .cell = info->width, .pitch = scale};
    *y = (vlcd_axis){.dots = info->height,
                     .cell = info->height,
                     .pitch = (int)vlcd_max(1, to_pixels(look->pitch.y, scale, unit))};
    x->lit = to_pixels(look->dot.x, 256 * x->pitch, look->pitch.x);
    y->lit = to_pixels(look->dot.y, 256 * y->pitch, look->pitch.y);
    if (info->character) {
        x->cell = info->cell_width;
        y->cell = info->cell_height;
        x->gap = (int)vlcd_max(1, to_pixels(look->char_pitch.x - x->cell * look->pitch.x, scale, unit));
        y->gap = (int)vlcd_max(1, to_pixels(look->char_pitch.y - y->cell * look->pitch.y, scale, unit));
    }
    finish_axis(x, scale, to_pixels(look->view.x, scale, unit));
    finish_axis(y, scale, to_pixels(look->view.y, scale, unit));
}

void vlcd_picture_size(const vlcd *lcd, int scale, int *width, int *height)
{
    vlcd_axis x, y;
    vlcd_axes(lcd, scale, &x, &y);
    *width = x.size;
    *height = y.size;
}

static pixel_role *roles_along(const vlcd_axis *axis)
{
    pixel_role *roles = calloc((size_t)axis->size, sizeof *roles);
    if (!roles)
        return NULL;
    for (int i = 0; i < axis->size; i++) {
        int depth = (int)vlcd_min(i, axis->size - 1 - i);
        roles[i].dot = depth >= axis->bezel ? MARGIN : depth * 4 >= axis->bezel * 3 ? FRAME_EDGE : FRAME;
    }
    for (int dot = 0; dot < axis->dots; dot++)
        for (int i = 0; i < axis->pitch; i++)
            roles[vlcd_axis_start(axis, dot) + i] =
                (pixel_role){dot, (int)vlcd_max(0, vlcd_min(256, axis->lit - 256 * i))};
    return roles;
}

vlcd_painter *vlcd_painter_new(const vlcd *lcd, int scale, vlcd_error *error)
{
    vlcd_axis x, y;
    vlcd_axes(lcd, scale ? scale : vlcd_default_scale(lcd), &x, &y);
    if ((int64_t)x.size * y.size > VLCD_MAX_PIXELS) {
        vlcd_set_error(error,
                       "a picture of %d x %d is beyond the limit of 64 million pixels; use a smaller scale",
                       x.size, y.size);
        return NULL;
    }
    vlcd_painter *painter = calloc(1, sizeof *painter);
    if (painter) {
        *painter = (vlcd_painter){lcd,
                                  roles_along(&x),
                                  roles_along(&y),
                                  malloc((size_t)x.dots * (size_t)y.dots),
                                  {x.size, y.size, malloc((size_t)x.size * (size_t)y.size), {0}}};
        if (painter->columns && painter->rows && painter->shades && painter->picture.pixels)
            return painter;
    }
    vlcd_painter_free(painter);
    vlcd_set_error(error, "out of memory");
    return NULL;
}

void vlcd_painter_free(vlcd_painter *painter)
{
    if (!painter)
        return;
    free(painter->columns);
    free(painter->rows);
    free(painter->shades);
    free(painter->picture.pixels);
    free(painter);
}

static uint32_t blend(uint32_t from, uint32_t to, uint32_t part, uint32_t whole)
{
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= ((from >> shift & 0xFF) * (whole - part) + (to >> shift & 0xFF) * part) / whole << shift;
    return colour;
}

static uint32_t filtered(uint32_t light, uint32_t filter)
{
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (light >> shift & 0xFF) * (filter >> shift & 0xFF) / 0xFF << shift;
    return colour;
}

static void mix_palette(uint32_t palette[256], const vlcd_look *look, bool lit)
{
    const vlcd_glass *glass = look->glass;
    /* Unlit, positive glass reflects the room; negative glass shows next to nothing. */
    uint32_t room = glass->negative ? 0x484848 : look->backlight ? 0x9C9C9C : 0xD0D0D0;
    uint32_t light = lit ? look->backlight : room;
    uint32_t clear = filtered(light, glass->filter),
             dark = glass->negative ? filtered(light, glass->ink) : glass->ink;
    for (uint32_t i = 0; i < VLCD_RAMP; i++)
        palette[i] =
            glass->negative ? blend(dark, clear, i, VLCD_RAMP - 1) : blend(clear, dark, i, VLCD_RAMP - 1);
    palette[VLCD_BEZEL] = 0x1C1C1E;
    palette[VLCD_BEZEL_EDGE] = 0x38383C;
    palette[VLCD_CAPTION] = 0xF0F0F0;
    palette[VLCD_MISSING] = 0xF01818;
    palette[VLCD_EXTRA] = 0xE020E8;
    palette[VLCD_IGNORED] = 0x909090;
}

void vlcd_shade(const vlcd *lcd, const vlcd_frame *frame, uint8_t *shades)
{
    for (int dot = 0; dot < lcd->info.width * lcd->info.height; dot++)
        shades[dot] = vlcd_shade_of(lcd, dot, frame->dots[dot]);
}

static void paint_row(const vlcd_painter *painter, pixel_role row, const uint8_t *shades, uint8_t *out)
{
    for (int x = 0; x < painter->picture.width; x++) {
        pixel_role column = painter->columns[x];
        if (row.dot >= 0 && column.dot >= 0)
            out[x] = (uint8_t)((shades[row.dot * painter->lcd->info.width + column.dot] *
                                (row.cover * column.cover >> 8) * VLCD_RAMP) >>
                               16);
        else if (row.dot == FRAME || column.dot == FRAME)
            out[x] = VLCD_BEZEL;
        else
            out[x] = row.dot == FRAME_EDGE || column.dot == FRAME_EDGE ? VLCD_BEZEL_EDGE : 0;
    }
}

const vlcd_picture *vlcd_paint_shades(vlcd_painter *painter, const uint8_t *shades, bool lit)
{
    vlcd_picture *picture = &painter->picture;
    size_t width = (size_t)picture->width;
    mix_palette(picture->palette, &painter->lcd->module.look, lit);
    for (int y = 0; y < picture->height; y++) {
        uint8_t *out = picture->pixels + (size_t)y * width;
        const pixel_role *row = &painter->rows[y];
        if (y && row->dot == row[-1].dot && row->cover == row[-1].cover)
            memcpy(out, out - width, width);
        else
            paint_row(painter, *row, shades, out);
    }
    return picture;
}

const vlcd_picture *vlcd_paint(vlcd_painter *painter, const vlcd_frame *frame)
{
    vlcd_shade(painter->lcd, frame, painter->shades);
    return vlcd_paint_shades(painter, painter->shades, frame->lit);
}

bool vlcd_dot_under(const vlcd_painter *painter, int pixel_x, int pixel_y, int *x, int *y)
{
    if (pixel_x < 0 || pixel_y < 0 || pixel_x >= painter->picture.width || pixel_y >= painter->picture.height)
        return false;
    *x = painter->columns[pixel_x].dot;
    *y = painter->rows[pixel_y].dot;
    return *x >= 0 && *y >= 0;
}

bool vlcd_lettering_load(vlcd_lettering *lettering, vlcd_error *error)
{
    vlcd_font font;
    if (!vlcd_font_load(&font, "japanese", error))
        return false;
    for (uint32_t c = 0; c < 128; c++) {
        int code = 0xFF; /* the highest, since the letters with descenders are there */
        while (code >= 0 && (!c || font.unicode[code] != c))
            code--;
        memcpy(lettering->rows[c], font.rows[code < 0 ? '?' : code], sizeof lettering->rows[c]);
    }
    return true;
}
