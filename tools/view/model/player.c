#include "view/model/player.h"

#include <stdlib.h>

static bool open_live(player *self, const cli_options *options, vlcd_error *error)
{
    self->desk = malloc(sizeof *self->desk);
    if (!self->desk)
        return vlcd_fail(error, "out of memory");
    if (!desk_open(self->desk, &self->tape, options, self->notice, error))
        return false;
    self->desk->wanted = options->at == VLCD_FOREVER ? 0 : options->at;
    desk_work(self->desk, -1);
    return true;
}

bool player_open(player *self, const cli_options *options, vlcd_error *error)
{
    *self = (player){.speed = options->speed, .pause_on = options->fail_on};
    if (!(options->program ? open_live(self, options, error) : tape_load(&self->tape, options, error)))
        return false;
    if (!head_open(&self->head, &self->tape) || !(self->eye = vlcd_eye_new(self->head.lcd)))
        return vlcd_fail(error, "out of memory");
    player_jump(self, options->at == VLCD_FOREVER ? self->tape.begin : options->at);
    self->playing = !options->paused && options->at == VLCD_FOREVER;
    return true;
}

void player_close(player *self)
{
    if (self->desk)
        desk_close(self->desk);
    free(self->desk);
    vlcd_eye_free(self->eye);
    head_close(&self->head);
    tape_free(&self->tape);
}

vlcd_time player_position(const player *self)
{
    return vlcd_min(vlcd_now(self->head.lcd), self->tape.end);
}

bool player_at_finding(const player *self)
{
    const tape_transfer *present = tape_transfer_at(&self->tape, player_position(self));
    return self->head.finding.time != VLCD_NEVER &&
           (self->head.finding.time == player_position(self) ||
            (present && present->transfer.serial == self->head.finding.serial));
}

void player_jump(player *self, vlcd_time time)
{
    self->playing = false;
    head_seek(&self->head, vlcd_min(time, self->tape.end));
    if (time >= self->tape.end && !self->desk)
        vlcd_finish(self->head.lcd);
    self->shades = vlcd_eye_settle(self->eye);
    self->arrivals += self->head.finding.time == time;
}

void player_step(player *self, int64_t transfers)
{
    /* Between two transfers, the first step back leaves the one on show. */
    const tape_transfer *present = tape_transfer_at(&self->tape, player_position(self));
    vlcd_time time = list_neighbour(
        &self->tape.transfers, present && transfers < 0 ? present->time : player_position(self), transfers);
    player_jump(self, time != VLCD_NEVER ? time : transfers > 0 ? self->tape.end : self->tape.begin);
}

void player_find(player *self, int64_t direction)
{
    vlcd_time time = tape_next_mark(&self->tape, player_position(self), direction, VLCD_WARNING);
    if (time == VLCD_NEVER)
        vlcd_format(self->notice, sizeof self->notice, "No strobe %s this one has a finding",
                    direction > 0 ? "after" : "before");
    player_jump(self, time != VLCD_NEVER ? time : player_position(self));
}

void player_toggle(player *self)
{
    bool playing = !self->playing;
    if (playing && !self->desk && player_position(self) == self->tape.end)
        player_jump(self, self->tape.begin);
    self->playing = playing;
}

void player_go_live(player *self)
{
    if (!self->playing || self->tape.end - player_position(self) > 250 * VLCD_MS)
        player_jump(self, self->tape.end);
    self->playing = true;
}

void player_play(player *self, vlcd_time real_duration)
{
    vlcd_time duration = real_duration / 1000000 * self->speed, now = vlcd_now(self->head.lcd),
              time = now + duration;
    if (self->desk) { /* the firmware keeps a frame ahead */
        time = vlcd_min(time, self->tape.end);
        self->desk->wanted = time + 2 * duration;
    }
    vlcd_time mark = tape_next_mark(&self->tape, now, 1, self->pause_on);
    if (mark != VLCD_NEVER && mark <= time) {
        player_jump(self, mark);
        return;
    }
    self->shades = head_seek(&self->head, time) ? vlcd_eye_look(self->eye, time) : vlcd_eye_settle(self->eye);
    /* After a trace's end the glass still settles, and whatever blinks goes on blinking. */
    if (self->desk ? self->desk->engine.lost && time == self->tape.end
                   : time > self->tape.end && !vlcd_eye_moves(self->eye) && !vlcd_eye_blinks(self->eye))
        player_jump(self, self->tape.end);
}
