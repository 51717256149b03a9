/* Playback: the position, the speed, and the glass as it looks there. */
#ifndef VLCD_VIEW_MODEL_PLAYER_H
#define VLCD_VIEW_MODEL_PLAYER_H

#include "view/model/desk.h"
#include "view/model/head.h"

typedef struct {
    tape tape;
    tape_head head;
    desk *desk; /* NULL unless the run is live */
    vlcd_eye *eye;
    const uint8_t *shades;
    bool playing;
    int64_t speed;     /* in millionths of real time */
    int pause_on;      /* the least severity; beyond VLCD_ERROR for never */
    uint64_t arrivals; /* at findings */
    char notice[VLCD_PATH_MAX];
} player;

/* May be followed by player_close(), even if it fails. */
bool player_open(player *self, const cli_options *options, vlcd_error *error);
void player_close(player *self);
/* Never beyond the end. */
vlcd_time player_position(const player *self);
/* Whether the head's finding belongs to the present transfer. */
bool player_at_finding(const player *self);

/* Each pauses, and shows the glass as it would settle there, which is what a still of that moment shows. */
void player_jump(player *self, vlcd_time time);
void player_step(player *self, int64_t transfers);
void player_find(player *self, int64_t direction);

void player_toggle(player *self);
/* Goes to the end of a live run, and lets it go on. */
void player_go_live(player *self);
void player_play(player *self, vlcd_time real_duration);

#endif
