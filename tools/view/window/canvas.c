#include "view/window/canvas.h"

#include <string.h>

enum { ELLIPSIS = 0x2026 };

vlcd_box box_cut_top(vlcd_box *box, int height)
{
    vlcd_box strip = {box->x, box->y, box->width, height};
    box->y += height;
    box->height -= height;
    return strip;
}

vlcd_box box_cut_bottom(vlcd_box *box, int height)
{
    box->height -= height;
    return (vlcd_box){box->x, box->y + box->height, box->width, height};
}

vlcd_box box_cut_left(vlcd_box *box, int width)
{
    vlcd_box strip = {box->x, box->y, width, box->height};
    box->x += width;
    box->width -= width;
    return strip;
}

vlcd_box box_cut_right(vlcd_box *box, int width)
{
    box->width -= width;
    return (vlcd_box){box->x + box->width, box->y, width, box->height};
}

static vlcd_box within(vlcd_box outer, vlcd_box box)
{
    int left = (int)vlcd_max(outer.x, box.x), top = (int)vlcd_max(outer.y, box.y);
    return (vlcd_box){left, top, (int)vlcd_min(outer.x + outer.width, box.x + box.width) - left,
                      (int)vlcd_min(outer.y + outer.height, box.y + box.height) - top};
}

void canvas_clip(canvas *self, vlcd_box box)
{
    self->clip = within((vlcd_box){0, 0, self->width, self->height}, box);
}

static uint32_t *row_of(const canvas *self, int y)
{
    return self->pixels + (ptrdiff_t)y * self->width;
}

void canvas_fill(canvas *self, vlcd_box box, uint32_t colour)
{
    box = within(self->clip, box);
    for (int y = box.y; y < box.y + box.height; y++) {
        uint32_t *row = row_of(self, y);
        for (int x = box.x; x < box.x + box.width; x++)
            row[x] = colour;
    }
}

void canvas_outline(canvas *self, vlcd_box box, uint32_t colour)
{
    int line = self->unit;
    canvas_fill(self, (vlcd_box){box.x - line, box.y - line, box.width + 2 * line, line}, colour);
    canvas_fill(self, (vlcd_box){box.x - line, box.y + box.height, box.width + 2 * line, line}, colour);
    canvas_fill(self, (vlcd_box){box.x - line, box.y, line, box.height}, colour);
    canvas_fill(self, (vlcd_box){box.x + box.width, box.y, line, box.height}, colour);
}

void canvas_picture(canvas *self, int left, int top, const vlcd_picture *picture)
{
    vlcd_box box = within(self->clip, (vlcd_box){left, top, picture->width, picture->height});
    for (int y = box.y; y < box.y + box.height; y++) {
        uint32_t *row = row_of(self, y);
        for (int x = box.x; x < box.x + box.width; x++)
            row[x] = picture->palette[picture->pixels[(y - top) * picture->width + x - left]];
    }
}

static uint32_t blend(uint32_t under, uint32_t over, uint32_t cover)
{
    uint32_t outer = ((under & 0xFF00FF) * (256 - cover) + (over & 0xFF00FF) * cover) >> 8;
    uint32_t middle = ((under & 0xFF00) * (256 - cover) + (over & 0xFF00) * cover) >> 8;
    return (outer & 0xFF00FF) | (middle & 0xFF00);
}

static void draw_glyph(canvas *self, int left, int top, uint32_t character, uint32_t colour)
{
    vlcd_box box = within(self->clip, (vlcd_box){left, top, self->cell.advance, self->cell.line});
    const uint8_t *glyph = character == ' ' ? NULL : font_glyph(self->font, character);
    for (int y = box.y; glyph && y < box.y + box.height; y++) {
        uint32_t *row = row_of(self, y);
        for (int x = box.x; x < box.x + box.width; x++) {
            uint32_t cover = glyph[(y - top) * self->cell.advance + x - left];
            if (cover)
                row[x] = blend(row[x], colour, cover + (cover >> 7));
        }
    }
}

int canvas_width_of(const canvas *self, const char *text)
{
    int count = 0;
    for (; *text; count++)
        vlcd_utf8_take(&text);
    return count * self->cell.advance;
}

void canvas_label(canvas *self, vlcd_box box, uint32_t colour, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *next = text;
    for (int left = box.width / self->cell.advance; *next && left > 0; left--, box.x += self->cell.advance) {
        uint32_t character = vlcd_utf8_take(&next);
        draw_glyph(self, box.x, box.y, left == 1 && *next ? ELLIPSIS : character, colour);
    }
}

static const char *end_of_line(const char *text, int columns)
{
    const char *next = text, *space = NULL;
    for (; *next && *next != '\n' && columns; columns--) {
        space = *next == ' ' && next > text ? next : space;
        vlcd_utf8_take(&next);
    }
    return *next && *next != '\n' && *next != ' ' && space ? space : next;
}

void canvas_lines(canvas *self, vlcd_box *box, uint32_t colour, const char *text)
{
    int columns = (int)vlcd_max(1, box->width / self->cell.advance);
    while (*text && box->height >= self->cell.line) {
        vlcd_box line = box_cut_top(box, self->cell.line);
        for (const char *end = end_of_line(text, columns); text < end; line.x += self->cell.advance)
            draw_glyph(self, line.x, line.y, vlcd_utf8_take(&text), colour);
        text += *text == ' ' || *text == '\n';
    }
}
