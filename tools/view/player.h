/* Playback: the position, the speed, and the slow liquid crystal. */
#ifndef VLCD_VIEW_PLAYER_H
#define VLCD_VIEW_PLAYER_H

#include "tape.h"

typedef struct {
    tape tape;
    bool playing, lit;
    int64_t speed; /* in millionths of real time */
    size_t dot_count;
    uint8_t *shades, *targets;
    float *levels; /* `shades`, before rounding */
} player;

bool player_open(player *self, const cli_options *options, vlcd_error *error);
void player_close(player *self);
/* Shows the glass as it would settle there, which is what a still of that moment shows. */
void player_jump(player *self, vlcd_time time);
/* Each pauses. */
void player_step(player *self, int64_t transfers);
void player_find(player *self, int64_t direction);
void player_toggle(player *self);
void player_play(player *self, vlcd_time real_duration);

#endif
