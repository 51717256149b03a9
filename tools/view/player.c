#include "player.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SLICES = 8 };
#define SLICE (2 * VLCD_MS)

bool player_open(player *self, const cli_options *options, vlcd_error *error)
{
    *self = (player){.playing = !options->paused && options->at == VLCD_FOREVER, .speed = options->speed};
    if (!tape_load(&self->tape, options, error))
        return false;
    const vlcd_info *info = vlcd_info_of(self->tape.lcd);
    self->dot_count = (size_t)info->width * (size_t)info->height;
    self->shades = malloc(self->dot_count);
    self->targets = malloc(self->dot_count);
    self->levels = calloc(self->dot_count, sizeof *self->levels);
    if (!self->shades || !self->targets || !self->levels)
        return vlcd_fail(error, "out of memory");
    player_jump(self, options->at == VLCD_FOREVER ? self->tape.begin : options->at);
    return true;
}

void player_close(player *self)
{
    tape_free(&self->tape);
    free(self->shades);
    free(self->targets);
    free(self->levels);
}

static void aim(player *self, vlcd_phase phase)
{
    const vlcd_frame *frame = vlcd_scan(self->tape.lcd, phase);
    vlcd_shade(self->tape.lcd, frame, self->targets);
    self->lit = frame->lit;
}

void player_jump(player *self, vlcd_time time)
{
    tape_seek(&self->tape, time);
    if (time >= self->tape.end)
        vlcd_finish(self->tape.lcd);
    aim(self, VLCD_PHASE_PLAIN);
    for (size_t i = 0; i < self->dot_count; i++)
        self->levels[i] = self->shades[i] = self->targets[i];
}

static vlcd_time position(const player *self)
{
    return vlcd_min(vlcd_now(self->tape.lcd), self->tape.end);
}

void player_step(player *self, int64_t transfers)
{
    /* Between two transfers, the first step back leaves the one on show. */
    const vlcd_transfer *current = tape_current(&self->tape);
    vlcd_time time = tape_neighbour(&self->tape.transfers,
                                    current && transfers < 0 ? current->time : position(self), transfers);
    self->playing = false;
    player_jump(self, time != VLCD_NEVER ? time : transfers > 0 ? self->tape.end : self->tape.begin);
}

void player_find(player *self, int64_t direction)
{
    vlcd_time best = VLCD_NEVER;
    for (int severity = VLCD_WARNING; severity <= VLCD_ERROR; severity++) {
        vlcd_time time = tape_neighbour(&self->tape.marks[severity], position(self), direction);
        if (time != VLCD_NEVER && (best == VLCD_NEVER || (time < best) == (direction > 0)))
            best = time;
    }
    self->playing = false;
    if (best != VLCD_NEVER || (direction > 0 && self->tape.closing[0]))
        player_jump(self, best != VLCD_NEVER ? best : self->tape.end);
}

void player_toggle(player *self)
{
    self->playing = !self->playing;
    if (self->playing && position(self) == self->tape.end)
        player_jump(self, self->tape.begin);
}

/* A sheet's response time runs from 10% to 90%, which is ln 9 time constants of an exponential. */
static float share_after(vlcd_time duration, vlcd_time response)
{
    return response ? 1 - expf(-logf(9) * (float)duration / (float)response) : 1;
}

/* True once every dot has arrived. */
static bool respond(player *self, vlcd_time duration)
{
    const vlcd_info *info = vlcd_info_of(self->tape.lcd);
    float rise = share_after(duration, info->rise), fall = share_after(duration, info->fall);
    for (size_t i = 0; i < self->dot_count; i++) {
        float way = (float)self->targets[i] - self->levels[i];
        self->levels[i] += way * (way > 0 ? rise : fall);
        self->shades[i] = (uint8_t)lrintf(self->levels[i]);
    }
    return !memcmp(self->shades, self->targets, self->dot_count);
}

static bool blinks(player *self)
{
    aim(self, VLCD_PHASE_PLAIN);
    bool differs = memcmp(self->targets, self->shades, self->dot_count) != 0;
    aim(self, VLCD_PHASE_OTHER);
    return differs || memcmp(self->targets, self->shades, self->dot_count) != 0;
}

void player_play(player *self, vlcd_time real_duration)
{
    vlcd *lcd = self->tape.lcd;
    /* Several looks per frame, so that a picture which is cleared and redrawn in between flickers. */
    vlcd_time duration = real_duration / 1000000 * self->speed;
    int64_t slices = vlcd_max(1, vlcd_min(MOST_SLICES, duration / SLICE));
    bool arrived = false;
    for (int64_t i = 0; i < slices; i++) {
        tape_seek(&self->tape, vlcd_now(lcd) + duration / slices);
        aim(self, VLCD_PHASE_LIVE);
        arrived = respond(self, duration / slices);
    }
    /* After the end the glass still settles, and whatever blinks goes on blinking. */
    if (vlcd_now(lcd) > self->tape.end && arrived && !blinks(self)) {
        self->playing = false;
        player_jump(self, self->tape.end);
    }
}
