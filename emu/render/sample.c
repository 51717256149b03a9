/* Reads the dots out of a picture's pixels: a plain image with a square of pixels per dot, or one of our
 * own screenshots that was recoloured, resized or stripped of its text chunk. */
#include "render/render.h"

#include <stdlib.h>

static const uint8_t *pixel_at(const vlcd_image *image, int64_t x, int64_t y)
{
    return image->pixels + 4 * (y * image->width + x);
}

/* On white, where it is transparent. */
static int brightness(const uint8_t *rgba)
{
    int grey = (rgba[0] * 77 + rgba[1] * 150 + rgba[2] * 29) >> 8;
    return (grey * rgba[3] + 255 * (255 - rgba[3])) / 255;
}

static void read_plain(vlcd_golden *golden, const vlcd_image *image, int factor)
{
    int darkest = 255, lightest = 0, count = golden->width * golden->height;
    for (int i = 0; i < count; i++) {
        int value = brightness(pixel_at(image, i % golden->width * factor + factor / 2,
                                        i / golden->width * factor + factor / 2));
        golden->dots[i] = (uint8_t)value;
        darkest = (int)vlcd_min(darkest, value);
        lightest = (int)vlcd_max(lightest, value);
    }
    int threshold = lightest - darkest >= 32 ? (darkest + lightest) / 2 : 96;
    for (int i = 0; i < count; i++)
        golden->dots[i] = golden->dots[i] <= threshold;
}

static int64_t centre(const vlcd_axis *axis, int dot, int pixels)
{
    return ((int64_t)vlcd_axis_start(axis, dot) * 256 + axis->lit / 2) * pixels / ((int64_t)axis->size * 256);
}

/* A dot is on if it stands out from the margin nearly as much as any dot does. That passes over the faint
 * dots and the boxes of one-line mode, on positive and negative glass alike. */
static void read_glass(vlcd_golden *golden, const vlcd_image *image, const vlcd_axis *x, const vlcd_axis *y)
{
    const uint8_t *margin =
        pixel_at(image, image->width / 2, (int64_t)(y->bezel + y->margin / 2) * image->height / y->size);
    int strongest = 0, count = golden->width * golden->height;
    for (int i = 0; i < count; i++) {
        const uint8_t *dot = pixel_at(image, centre(x, i % golden->width, image->width),
                                      centre(y, i / golden->width, image->height));
        golden->dots[i] =
            (uint8_t)((abs(dot[0] - margin[0]) + abs(dot[1] - margin[1]) + abs(dot[2] - margin[2])) / 3);
        strongest = (int)vlcd_max(strongest, golden->dots[i]);
    }
    for (int i = 0; i < count; i++)
        golden->dots[i] = strongest >= 20 && golden->dots[i] * 4 > strongest * 3;
}

void vlcd_image_dots(vlcd_golden *golden, const vlcd *lcd, const vlcd_image *image)
{
    int factor = image->width / golden->width;
    if (image->width == factor * golden->width && image->height == factor * golden->height) {
        read_plain(golden, image, factor);
        return;
    }
    /* The scale that gives this very size or, failing that, this shape. The default wins a tie. */
    vlcd_axis x, y;
    int best = 0;
    int64_t least = 20; /* per mille */
    for (int i = 0; i <= VLCD_MAX_SCALE && least >= 0; i++) {
        int scale = i ? i : vlcd_default_scale(lcd);
        vlcd_axes(lcd, scale, &x, &y);
        int64_t wanted = (int64_t)image->width * y.size;
        int64_t off = llabs(wanted - (int64_t)image->height * x.size) * 1000 / wanted;
        off = x.size == image->width && y.size == image->height ? -1 : off;
        if (off < 0 ||
            (off < least && best != vlcd_default_scale(lcd) && image->width >= 2 * golden->width)) {
            least = off;
            best = scale;
        }
    }
    if (!best) {
        vlcd_format(golden->misfit, sizeof golden->misfit,
                    "its %d x %d pixels are neither a whole number per dot nor a screenshot of this module",
                    image->width, image->height);
        return;
    }
    vlcd_axes(lcd, best, &x, &y);
    read_glass(golden, image, &x, &y);
}
