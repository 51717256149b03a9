/* PNG files, through libpng.
 *
 * A screenshot carries a text chunk "vlcd": "1 WIDTH HEIGHT CRC DOTS", with the dots in hexadecimal and a
 * CRC-32 of the picture's RGB bytes. While the CRC fits, the chunk is the picture's meaning, whatever drew
 * it. Once the picture is edited or stripped, the dots are read from the pixels. */
#include "base/inflate.h"
#include "render/render.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

static const char hex[] = "0123456789abcdef";

static void on_error(png_structp png, png_const_charp message)
{
    vlcd_set_error(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png, (void)message;
}

/* Takes pixels one at a time. */
typedef struct {
    uint32_t crc;
    size_t used;
    uint8_t bytes[3 * 1024];
} checksum;

static uint32_t checksum_flush(checksum *sum)
{
    sum->crc = vlcd_crc32(sum->crc, sum->bytes, sum->used);
    sum->used = 0;
    return sum->crc;
}

static void checksum_add(checksum *sum, const void *rgb)
{
    memcpy(sum->bytes + sum->used, rgb, 3);
    sum->used += 3;
    if (sum->used == sizeof sum->bytes)
        checksum_flush(sum);
}

static char *describe_dots(const vlcd *lcd, const vlcd_picture *picture, const png_color *palette,
                           const vlcd_frame *frame)
{
    int count = lcd->info.width * lcd->info.height;
    size_t size = (size_t)count / 4 + 64;
    char *text = calloc(size, 1);
    if (!text)
        return NULL;
    checksum sum = {0};
    for (size_t i = 0; i < (size_t)picture->width * (size_t)picture->height; i++)
        checksum_add(&sum, &palette[picture->pixels[i]]);
    vlcd_format(text, size, "1 %d %d %08x ", lcd->info.width, lcd->info.height, checksum_flush(&sum));
    char *next = text + strlen(text);
    for (int i = 0; i < count; i += 4) {
        unsigned digit = 0;
        for (int bit = i; bit < i + 4; bit++)
            digit = digit << 1 | (bit < count && frame->dots[bit] & VLCD_DOT_ON);
        *next++ = hex[digit];
    }
    return text;
}

static bool encode(png_structp png, png_infop info, const vlcd_picture *picture, const png_color *palette,
                   char *dots)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, (png_uint_32)picture->width, (png_uint_32)picture->height, 8,
                 PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_PLTE(png, info, palette, 256);
    png_text text = {.compression = PNG_TEXT_COMPRESSION_zTXt, .key = "vlcd", .text = dots};
    png_set_text(png, info, &text, dots != NULL);
    png_write_info(png, info);
    for (int y = 0; y < picture->height; y++)
        png_write_row(png, picture->pixels + (size_t)y * (size_t)picture->width);
    png_write_end(png, NULL);
    return true;
}

/* A failed write stays marked on the stream, where the commit finds it with its cause. */
static void write_bytes(png_structp png, png_bytep bytes, size_t size)
{
    fwrite(bytes, 1, size, png_get_io_ptr(png));
}

bool vlcd_png_write(const vlcd *lcd, const vlcd_picture *picture, const vlcd_frame *frame, FILE *out,
                    vlcd_error *error)
{
    png_color palette[256];
    for (size_t i = 0; i < 256; i++)
        palette[i] = (png_color){(png_byte)(picture->palette[i] >> 16), (png_byte)(picture->palette[i] >> 8),
                                 (png_byte)picture->palette[i]};
    char *dots = frame ? describe_dots(lcd, picture, palette, frame) : NULL;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (info)
        png_set_write_fn(png, out, write_bytes, NULL);
    bool written = info && (dots || !frame) ? encode(png, info, picture, palette, dots)
                                            : vlcd_fail(error, "out of memory");
    png_destroy_write_struct(&png, &info);
    free(dots);
    return written;
}

static void read_bytes(png_structp png, png_bytep out, size_t size)
{
    vlcd_span *in = png_get_io_ptr(png);
    if (size > in->left)
        png_error(png, "the file is cut short");
    memcpy(out, in->next, size);
    in->next += size;
    in->left -= size;
}

static bool decode(png_structp png, png_infop info, vlcd_image *image)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_read_info(png, info);
    image->width = (int)png_get_image_width(png, info);
    image->height = (int)png_get_image_height(png, info);
    if ((int64_t)image->width * image->height > VLCD_MAX_PIXELS)
        png_error(png, "it has more than the limit of 64 million pixels");
    png_set_expand(png);
    png_set_strip_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    size_t stride = (size_t)image->width * 4;
    image->pixels = calloc(stride, (size_t)image->height);
    if (!image->pixels)
        png_error(png, "out of memory");
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < image->height; y++)
            png_read_row(png, image->pixels + (size_t)y * stride, NULL);
    png_read_end(png, info);
    return true;
}

static bool take_chunk(vlcd_golden *golden, const vlcd_image *image, const char *text)
{
    char *next;
    if (strtol(text, &next, 10) != 1)
        return false;
    long width = strtol(next, &next, 10), height = strtol(next, &next, 10);
    unsigned long crc = strtoul(next, &next, 16);
    checksum sum = {0};
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        checksum_add(&sum, image->pixels + 4 * i);
    if (crc != checksum_flush(&sum) || *next++ != ' ')
        return false;
    if (width != golden->width || height != golden->height) {
        vlcd_format(golden->misfit, sizeof golden->misfit, "it shows %ld x %ld dots", width, height);
        return true;
    }
    int count = golden->width * golden->height;
    if (strspn(next, hex) != (size_t)(count + 3) / 4)
        return false;
    for (int i = 0; i < count; i++)
        golden->dots[i] = (strchr(hex, next[i / 4]) - hex) >> (3 - i % 4) & 1;
    return true;
}

bool vlcd_png_read(vlcd_golden *golden, const vlcd *lcd, const void *bytes, size_t size, vlcd_error *error)
{
    vlcd_error cause = {"out of memory"};
    vlcd_span in = {(unsigned char *)bytes, size};
    vlcd_image image = {0};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &cause, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (info)
        png_set_read_fn(png, &in, read_bytes);
    bool decoded = info && decode(png, info, &image);
    if (decoded) {
        png_textp texts = NULL;
        bool exact = false;
        for (int i = png_get_text(png, info, &texts, NULL); i-- > 0 && !exact;)
            exact = !strcmp(texts[i].key, "vlcd") && take_chunk(golden, &image, texts[i].text);
        if (!exact)
            vlcd_image_dots(golden, lcd, &image);
    }
    png_destroy_read_struct(&png, &info, NULL);
    free(image.pixels);
    return decoded || vlcd_fail(error, "%s: not a usable PNG: %s", golden->path, cause.message);
}
