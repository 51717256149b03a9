/* The picture of a mismatch: expected, actual and difference, side by side. */
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

enum { CAPTION_HEIGHT = 28, SHADE_AGREED = 70 };

/* A text golden has no dots, so wrong cells are drawn from the ROM. */
static void draw_expected_text(vlcd_golden *golden, vlcd *lcd, const uint8_t *actual)
{
    const vlcd_info *info = &lcd->info;
    const vlcd_font *font = &lcd->module.config.font;
    for (int i = 0; i < info->width * info->height; i++) {
        int x = i % info->width, y = i / info->width,
            cell = y / info->cell_height * info->columns + x / info->cell_width;
        golden->dots[i] = actual[i] & VLCD_DOT_ON;
        if (x / info->cell_width >= info->columns || vlcd_cell_matches(golden, lcd, cell))
            continue;
        int code = vlcd_font_code(font, golden->cells[cell]);
        int shift = info->cell_width - 1 - x % info->cell_width;
        golden->dots[i] =
            (uint8_t)((code < 0 ? x + y : font->rows[code][y % info->cell_height] >> shift) & 1);
    }
}

static uint8_t *pixel(const vlcd_picture *picture, int x, int y)
{
    return picture->pixels + (size_t)y * (size_t)picture->width + (size_t)x;
}

static void place(vlcd_picture *sheet, int panel, const vlcd_picture *picture)
{
    memcpy(sheet->palette, picture->palette, sizeof sheet->palette);
    for (int y = 0; y < picture->height; y++)
        memcpy(pixel(sheet, panel * picture->width, CAPTION_HEIGHT + y), pixel(picture, 0, y),
               (size_t)picture->width);
}

/* Writes at twice the font's size, and returns where the text ends. */
static int caption(vlcd_picture *sheet, const vlcd_lettering *lettering, int left, const char *text,
                   uint8_t colour)
{
    for (; *text && left + 12 <= sheet->width; text++, left += 12)
        for (int y = 0; y < 20; y++)
            for (int x = 0; x < 10; x++)
                if (lettering->rows[*text & 0x7F][y / 2] >> (4 - x / 2) & 1)
                    *pixel(sheet, left + x, 8 + y) = colour;
    return left;
}

static void mark_differences(vlcd_picture *sheet, const vlcd_painter *painter, const vlcd_golden *golden,
                             const uint8_t *actual)
{
    int width = sheet->width / 3;
    for (int py = 0; py < sheet->height - CAPTION_HEIGHT; py++) {
        for (int px = 0; px < width; px++) {
            int x, y;
            if (!vlcd_dot_under(painter, px, py, &x, &y))
                continue;
            int i = y * golden->width + x;
            uint8_t *out = pixel(sheet, 2 * width + px, CAPTION_HEIGHT + py);
            if (golden->ignored[i])
                *out = (px + py) % 4 ? *out : VLCD_IGNORED;
            else if (golden->dots[i] != (actual[i] & VLCD_DOT_ON))
                *out = golden->dots[i] ? VLCD_MISSING : VLCD_EXTRA;
        }
    }
}

static void draw(vlcd_picture *sheet, vlcd_painter *painter, const vlcd_golden *golden,
                 const vlcd_frame *frame, const vlcd_lettering *lettering, uint8_t *scratch)
{
    int width = sheet->width / 3, count = golden->width * golden->height;
    memset(sheet->pixels, VLCD_BEZEL, (size_t)sheet->width * CAPTION_HEIGHT);
    place(sheet, 0, vlcd_paint(painter, &(vlcd_frame){golden->dots, NULL, frame->lit}));
    place(sheet, 1, vlcd_paint(painter, frame));
    for (int i = 0; i < count; i++)
        scratch[i] = frame->dots[i] & VLCD_DOT_ON ? SHADE_AGREED : 0;
    place(sheet, 2, vlcd_paint_shades(painter, scratch, frame->lit));
    mark_differences(sheet, painter, golden, frame->dots);
    caption(sheet, lettering, 16, "Expected", VLCD_CAPTION);
    caption(sheet, lettering, width + 16, "Actual", VLCD_CAPTION);
    int left = caption(sheet, lettering, 2 * width + 16, "Difference: ", VLCD_CAPTION);
    left = caption(sheet, lettering, left, "missing ", VLCD_MISSING);
    caption(sheet, lettering, left, "extra", VLCD_EXTRA);
}

bool vlcd_golden_write_diff(vlcd_golden *golden, vlcd *lcd, int scale, FILE *out, vlcd_error *error)
{
    vlcd_lettering lettering;
    vlcd_painter *painter =
        vlcd_lettering_load(&lettering, error) ? vlcd_painter_new(lcd, scale, error) : NULL;
    if (!painter)
        return false;
    const vlcd_frame *frame = vlcd_scan(lcd, vlcd_still_phase(lcd));
    if (golden->is_text)
        draw_expected_text(golden, lcd, frame->dots);
    vlcd_picture sheet;
    vlcd_picture_size(lcd, scale ? scale : vlcd_default_scale(lcd), &sheet.width, &sheet.height);
    sheet.width *= 3;
    sheet.height += CAPTION_HEIGHT;
    sheet.pixels = malloc((size_t)sheet.width * (size_t)sheet.height);
    uint8_t *scratch = malloc((size_t)golden->width * (size_t)golden->height);
    bool written = (sheet.pixels && scratch) || vlcd_fail(error, "out of memory");
    if (written) {
        draw(&sheet, painter, golden, frame, &lettering, scratch);
        written = vlcd_png_write(lcd, &sheet, NULL, out, error);
    }
    free(scratch);
    free(sheet.pixels);
    vlcd_painter_free(painter);
    return written;
}
