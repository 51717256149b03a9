/* The liquid crystal, which follows the scan slowly. The arithmetic is in integers, so that an animation is
 * the same on every machine. */
#include "lcd/scanner.h"
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

enum { FINE = 1 << 16 }; /* steps of a level in one shade */
#define WHOLE (INT64_C(1) << 31)
#define LN_9 INT64_C(4718503851) /* times WHOLE */

struct vlcd_eye {
    vlcd_scanner scanner;
    vlcd_time looked;
    size_t count;
    int64_t *excess; /* shade x nanoseconds since then, over the present shade */
    int32_t *levels;
    uint8_t *shades;
};

static void change(vlcd_scanner *scanner, int first, const uint8_t *fresh, int count, vlcd_time time)
{
    vlcd_eye *self = (vlcd_eye *)scanner;
    for (int i = 0; i < count && self->looked != VLCD_NEVER; i++)
        self->excess[first + i] +=
            (scanner->shades[first + i] - fresh[i]) * ((time - self->looked) / VLCD_NS);
}

vlcd_eye *vlcd_eye_new(vlcd *lcd)
{
    size_t count = (size_t)lcd->info.width * (size_t)lcd->info.height;
    vlcd_eye *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (vlcd_eye){
        {.lcd = lcd, .change = change},      VLCD_NEVER,      count, calloc(count, sizeof *self->excess),
        calloc(count, sizeof *self->levels), calloc(count, 1)};
    if (vlcd_scanner_attach(&self->scanner) && self->excess && self->levels && self->shades)
        return self;
    vlcd_eye_free(self);
    return NULL;
}

void vlcd_eye_free(vlcd_eye *eye)
{
    if (!eye)
        return;
    vlcd_scanner_detach(&eye->scanner);
    free(eye->excess);
    free(eye->levels);
    free(eye->shades);
    free(eye);
}

const uint8_t *vlcd_eye_settle(vlcd_eye *eye)
{
    eye->looked = vlcd_now(eye->scanner.lcd);
    vlcd_scanner_begin(&eye->scanner, vlcd_still_phase(eye->scanner.lcd), eye->looked);
    memset(eye->excess, 0, eye->count * sizeof *eye->excess);
    for (size_t dot = 0; dot < eye->count; dot++)
        eye->levels[dot] = eye->scanner.shades[dot] * FINE;
    return memcpy(eye->shades, eye->scanner.shades, eye->count);
}

/* A sheet's response time runs from 10% to 90%, which is ln 9 time constants of an exponential. The share of
 * a very short time is linear, and that of twice a time is 2s - s x s. */
static int64_t share_after(vlcd_time duration, vlcd_time response)
{
    enum { DOUBLINGS = 12 };
    if (duration >= 8 * response)
        return WHOLE;
    for (; response >= 1 << 26; response /= 2)
        duration /= 2;
    int64_t share = LN_9 * duration / response;
    int doublings = 0;
    for (; share > WHOLE >> DOUBLINGS; doublings++)
        share /= 2;
    while (doublings--)
        share = 2 * share - share * share / WHOLE;
    return share;
}

const uint8_t *vlcd_eye_look(vlcd_eye *eye, vlcd_time time)
{
    const vlcd_info *info = &eye->scanner.lcd->info;
    if (eye->looked == VLCD_NEVER)
        vlcd_eye_settle(eye);
    int64_t nanoseconds = (time - eye->looked) / VLCD_NS;
    if (nanoseconds <= 0)
        return eye->shades;
    vlcd_scanner_catch_up(&eye->scanner, time);
    int64_t rise = share_after(time - eye->looked, info->rise),
            fall = share_after(time - eye->looked, info->fall);
    for (size_t dot = 0; dot < eye->count; dot++) {
        int64_t excess = eye->excess[dot], mean = (int64_t)eye->scanner.shades[dot] * FINE;
        if (excess)
            mean += nanoseconds < WHOLE ? excess * FINE / nanoseconds : excess / nanoseconds * FINE;
        int64_t way = mean - eye->levels[dot];
        eye->levels[dot] += (int32_t)(way * (way > 0 ? rise : fall) / WHOLE);
        eye->shades[dot] = (uint8_t)((eye->levels[dot] + FINE / 2) / FINE);
        eye->excess[dot] = 0;
    }
    eye->looked = time;
    return eye->shades;
}

bool vlcd_eye_moves(const vlcd_eye *eye)
{
    return vlcd_scanner_lags(&eye->scanner) || memcmp(eye->shades, eye->scanner.shades, eye->count) != 0;
}

static uint64_t hash_of(vlcd_eye *eye, vlcd_phase phase)
{
    const uint8_t *dots = vlcd_scan(eye->scanner.lcd, phase)->dots;
    uint64_t hash = 0;
    for (size_t dot = 0; dot < eye->count; dot++)
        hash = (hash ^ dots[dot]) * UINT64_C(0x100000001B3);
    return hash;
}

bool vlcd_eye_blinks(vlcd_eye *eye)
{
    return hash_of(eye, VLCD_PHASE_PLAIN) != hash_of(eye, VLCD_PHASE_OTHER);
}
