/* Netpbm bitmaps. Plain ones are written, a row to a line, so that they diff well; both kinds are read. */
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

void vlcd_pbm_write(vlcd *lcd, FILE *out)
{
    int width, height;
    const uint8_t *dot = vlcd_dots(lcd, &width, &height);
    fprintf(out, "P1\n%d %d\n", width, height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++)
            putc('0' + *dot++, out);
        putc('\n', out);
    }
}

static const char *skip_blanks(const char *text)
{
    for (text += strspn(text, " \t\r\n"); *text == '#'; text += strspn(text, " \t\r\n"))
        text += strcspn(text, "\r\n");
    return text;
}

bool vlcd_pbm_read(vlcd_golden *golden, const char *bytes, size_t size, vlcd_error *error)
{
    const char *magic = skip_blanks(bytes);
    if (magic[0] != 'P' || (magic[1] != '1' && magic[1] != '4'))
        return vlcd_fail(error, "%s: neither a PNG nor a PBM (P1 or P4) picture", golden->path);
    char *end;
    long width = strtol(skip_blanks(magic + 2), &end, 10), height = strtol(skip_blanks(end), &end, 10);
    if (width <= 0 || height <= 0 || !*end)
        return vlcd_fail(error, "%s: the PBM header lacks its width, height or dots", golden->path);
    if (width != golden->width || height != golden->height) {
        vlcd_format(golden->misfit, sizeof golden->misfit, "it has %ld x %ld dots", width, height);
        return true;
    }
    const char *next = end + 1;
    long stride = (width + 7) / 8;
    if (magic[1] == '4' && bytes + size - next < stride * height)
        return vlcd_fail(error, "%s: the PBM is cut short in row %ld", golden->path,
                         (bytes + size - next) / stride + 1);
    for (long i = 0; i < width * height; i++) {
        if (magic[1] == '4') {
            golden->dots[i] =
                (unsigned char)next[i / width * stride + i % width / 8] >> (7 - i % width % 8) & 1;
            continue;
        }
        next = skip_blanks(next);
        if (*next != '0' && *next != '1')
            return vlcd_fail(error, "%s: row %ld: %s", golden->path, i / width + 1,
                             *next ? "expected 0 or 1" : "the PBM is cut short");
        golden->dots[i] = *next++ == '1';
    }
    return true;
}
