/* The glass averaged over the end of a run. Nobody knows beforehand when that is, so the changes of the last
 * stretch of time are kept. */
#include "lcd/scanner.h"
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

/* In the log, each is followed by how far its dots' shades fell. */
typedef struct {
    vlcd_time time;
    int first, count;
} change_head;

struct vlcd_exposure {
    vlcd_scanner scanner;
    vlcd_time length;
    char *log;
    size_t used, room;
    bool failed;
};

static size_t size_of(const change_head *head)
{
    return sizeof *head + (size_t)(head->count + 3) / 4 * 4 * sizeof(int16_t);
}

/* Chips are scanned one after another, so the log is only nearly in order. */
static void forget_before(vlcd_exposure *self, vlcd_time time)
{
    size_t kept = 0;
    for (size_t at = 0, size; at < self->used; at += size) {
        const change_head *head = (const change_head *)(self->log + at);
        size = size_of(head);
        if (head->time > time) {
            memmove(self->log + kept, head, size);
            kept += size;
        }
    }
    self->used = kept;
}

static bool make_room(vlcd_exposure *self, size_t size, vlcd_time time)
{
    if (self->used + size <= self->room)
        return true;
    forget_before(self, time - self->length);
    size_t room = 2 * self->used + (1 << 16);
    char *log = realloc(self->log, room);
    self->failed |= !log;
    if (log) {
        self->log = log;
        self->room = room;
    }
    return log;
}

static void change(vlcd_scanner *scanner, int first, const uint8_t *fresh, int count, vlcd_time time)
{
    vlcd_exposure *self = (vlcd_exposure *)scanner;
    const change_head head = {time, first, count};
    if (!make_room(self, size_of(&head), time))
        return;
    memcpy(self->log + self->used, &head, sizeof head);
    int16_t *falls = (int16_t *)(self->log + self->used + sizeof head);
    for (int i = 0; i < count; i++)
        falls[i] = (int16_t)(scanner->shades[first + i] - fresh[i]);
    self->used += size_of(&head);
}

vlcd_exposure *vlcd_exposure_new(vlcd *lcd, vlcd_time length)
{
    vlcd_exposure *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (vlcd_exposure){{.lcd = lcd, .change = change}, .length = length};
    if (vlcd_scanner_attach(&self->scanner))
        return self;
    vlcd_exposure_free(self);
    return NULL;
}

void vlcd_exposure_free(vlcd_exposure *exposure)
{
    if (!exposure)
        return;
    vlcd_scanner_detach(&exposure->scanner);
    free(exposure->log);
    free(exposure);
}

static bool develop(vlcd_exposure *self, uint8_t *shades, size_t count)
{
    vlcd_time end = vlcd_now(self->scanner.lcd);
    vlcd_scanner_catch_up(&self->scanner, end);
    vlcd_time length = vlcd_max(1, vlcd_min(self->length, end - self->scanner.began));
    int64_t *sums = calloc(count, sizeof *sums);
    if (!sums)
        return false;
    forget_before(self, end - length);
    for (size_t at = 0; at < self->used;) {
        const change_head *head = (const change_head *)(self->log + at);
        for (int i = 0; i < head->count; i++)
            sums[head->first + i] += ((const int16_t *)(head + 1))[i] * (head->time - (end - length));
        at += size_of(head);
    }
    for (size_t dot = 0; dot < count; dot++)
        shades[dot] = (uint8_t)((self->scanner.shades[dot] * length + sums[dot] + length / 2) / length);
    free(sums);
    return !self->failed;
}

bool vlcd_exposure_write(vlcd_exposure *exposure, int scale, FILE *out, vlcd_error *error)
{
    vlcd *lcd = exposure->scanner.lcd;
    size_t count = (size_t)lcd->info.width * (size_t)lcd->info.height;
    uint8_t *shades = malloc(count);
    vlcd_preview(lcd);
    bool developed = (shades && develop(exposure, shades, count)) || vlcd_fail(error, "out of memory");
    vlcd_painter *painter = developed ? vlcd_painter_new(lcd, scale, error) : NULL;
    const vlcd_frame *frame = vlcd_scan(lcd, vlcd_still_phase(lcd));
    bool written =
        painter && vlcd_png_write(lcd, vlcd_paint_shades(painter, shades, frame->lit), frame, out, error);
    vlcd_painter_free(painter);
    free(shades);
    return written;
}
