/* An animation, through giflib. A frame is held back until the next one tells how long it lasts. */
#include "render/render.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#define CENTISECOND (10 * VLCD_MS)

struct vlcd_gif {
    vlcd_output *output;
    GifFileType *file;
    vlcd_picture held;
    vlcd_box changed; /* the part of it that differs from the frame before */
    vlcd_time since;
    bool failed;
};

static int write_bytes(GifFileType *file, const GifByteType *bytes, int size)
{
    /* A failed write stays marked on the stream, where the commit finds it with its cause. */
    fwrite(bytes, 1, (size_t)size, vlcd_output_stream(((vlcd_gif *)file->UserData)->output));
    return size;
}

vlcd_gif *vlcd_gif_open(const char *path, vlcd_error *error)
{
    int code;
    vlcd_gif *gif = calloc(1, sizeof *gif);
    vlcd_set_error(error, "%s: out of memory", path);
    if (!gif)
        return NULL;
    gif->output = vlcd_output_open(path, error);
    gif->file = gif->output ? EGifOpen(gif, write_bytes, &code) : NULL;
    if (gif->file)
        return gif;
    vlcd_gif_discard(gif);
    return NULL;
}

static bool begin(vlcd_gif *gif, const vlcd_picture *picture)
{
    static const unsigned char forever[] = {1, 0, 0};
    gif->held.pixels = malloc((size_t)picture->width * (size_t)picture->height);
    EGifSetGifVersion(gif->file, true);
    return gif->held.pixels && picture->width <= 0xFFFF && picture->height <= 0xFFFF &&
           EGifPutScreenDesc(gif->file, picture->width, picture->height, 8, 0, NULL) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof forever, forever) && EGifPutExtensionTrailer(gif->file);
}

static bool put_held(vlcd_gif *gif, vlcd_time until)
{
    const vlcd_picture *picture = &gif->held;
    /* Browsers slow down anything shorter than two centiseconds. */
    int delay = (int)vlcd_max(2, vlcd_min(0xFFFF, until / CENTISECOND - gif->since / CENTISECOND));
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, NO_TRANSPARENT_COLOR};
    GifByteType extension[4];
    GifColorType colours[256];
    for (size_t i = 0; i < 256; i++)
        colours[i] =
            (GifColorType){(GifByteType)(picture->palette[i] >> 16), (GifByteType)(picture->palette[i] >> 8),
                           (GifByteType)picture->palette[i]};
    ColorMapObject map = {256, 8, false, colours};
    vlcd_box box = gif->changed;
    bool put = EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE,
                                (int)EGifGCBToExtension(&control, extension), extension) &&
               EGifPutImageDesc(gif->file, box.x, box.y, box.width, box.height, false, &map);
    for (int y = box.y; put && y < box.y + box.height; y++)
        put = EGifPutLine(gif->file, &picture->pixels[y * picture->width + box.x], box.width);
    return put;
}

static vlcd_box difference(const vlcd_picture *old, const vlcd_picture *picture)
{
    int width = picture->width, left = width, right = 0, top = picture->height, bottom = 0;
    if (!old->pixels || memcmp(old->palette, picture->palette, sizeof old->palette) != 0)
        return (vlcd_box){0, 0, width, picture->height};
    for (int y = 0; y < picture->height; y++) {
        const uint8_t *a = old->pixels + (ptrdiff_t)y * width, *b = picture->pixels + (ptrdiff_t)y * width;
        if (!memcmp(a, b, (size_t)width))
            continue;
        top = (int)vlcd_min(top, y);
        bottom = y + 1;
        for (int x = 0; x < left; x++)
            left = a[x] != b[x] ? x : left;
        for (int x = width; x > right; x--)
            right = a[x - 1] != b[x - 1] ? x : right;
    }
    return (vlcd_box){left, top, right - left, bottom - top};
}

void vlcd_gif_add(vlcd_gif *gif, const vlcd_picture *picture, vlcd_time time)
{
    vlcd_box changed = difference(&gif->held, picture);
    if (changed.height <= 0)
        return;
    gif->failed = gif->failed || !(gif->held.pixels ? put_held(gif, time) : begin(gif, picture));
    if (gif->failed)
        return;
    uint8_t *pixels = gif->held.pixels;
    gif->held = *picture;
    gif->held.pixels = memcpy(pixels, picture->pixels, (size_t)picture->width * (size_t)picture->height);
    gif->changed = changed;
    gif->since = time;
}

bool vlcd_gif_commit(vlcd_gif *gif, vlcd_time end, vlcd_error *error)
{
    int code;
    bool written = !gif->failed && gif->held.pixels && put_held(gif, end);
    written = EGifCloseFile(gif->file, &code) && written;
    gif->file = NULL;
    if (written) {
        written = vlcd_output_commit(gif->output, error);
        gif->output = NULL;
    } else {
        vlcd_set_error(error, "the GIF could not be encoded; try a smaller --scale");
    }
    vlcd_gif_discard(gif);
    return written;
}

void vlcd_gif_discard(vlcd_gif *gif)
{
    int code;
    if (!gif)
        return;
    if (gif->file)
        EGifCloseFile(gif->file, &code);
    vlcd_output_discard(gif->output);
    free(gif->held.pixels);
    free(gif);
}
