#include "canvas.h"

#include <string.h>

static vlcd_box clipped(const canvas *self, vlcd_box box)
{
    int left = (int)vlcd_max(0, box.x), top = (int)vlcd_max(0, box.y);
    return (vlcd_box){left, top, (int)vlcd_min(self->width, box.x + box.width) - left,
                      (int)vlcd_min(self->height, box.y + box.height) - top};
}

void canvas_fill(canvas *self, vlcd_box box, uint32_t colour)
{
    box = clipped(self, box);
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            self->pixels[y * self->width + x] = colour;
}

void canvas_picture(canvas *self, int left, int top, const vlcd_picture *picture)
{
    vlcd_box box = clipped(self, (vlcd_box){left, top, picture->width, picture->height});
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            self->pixels[y * self->width + x] =
                picture->palette[picture->pixels[(y - top) * picture->width + x - left]];
}

static void draw_letter(canvas *self, int left, int top, uint32_t letter, uint32_t colour)
{
    int dot = 2 * self->unit;
    for (int y = 0; y < 10; y++)
        for (int x = 0; x < 5; x++)
            if (self->lettering.rows[letter < 128 ? letter : '?'][y] >> (4 - x) & 1)
                canvas_fill(self, (vlcd_box){left + x * dot, top + y * dot, dot, dot}, colour);
}

void canvas_text(canvas *self, vlcd_box *box, uint32_t colour, const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    canvas_lines(self, box, colour, text);
}

void canvas_lines(canvas *self, vlcd_box *box, uint32_t colour, const char *text)
{
    int advance = CANVAS_ADVANCE * self->unit, line = CANVAS_LINE * self->unit,
        columns = (int)vlcd_max(1, box->width / advance);
    for (const char *next = text; *next && box->height >= line; box->y += line, box->height -= line) {
        int length = (int)strcspn(next, "\n");
        if (length > columns) {
            for (length = columns; length && next[length] != ' ';)
                length--;
            length = length ? length : columns;
        }
        const char *end = next + length;
        for (int x = box->x; next < end; x += advance)
            draw_letter(self, x, box->y, vlcd_utf8_take(&next), colour);
        next += *next == ' ' || *next == '\n';
    }
}
