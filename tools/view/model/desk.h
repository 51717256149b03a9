/* What the user does to live firmware. Every action is a line of a firmware script, so what was done can be
 * saved as one. */
#ifndef VLCD_VIEW_MODEL_DESK_H
#define VLCD_VIEW_MODEL_DESK_H

#include "view/model/engine.h"

enum { DESK_QUEUE = 256, DESK_TEXT = 200 };

typedef enum { DESK_WAIT, DESK_KEY, DESK_TURN, DESK_LEVEL, DESK_SEND, DESK_SAVE } desk_verb;

typedef struct {
    desk_verb verb;
    size_t input;
    int value; /* closed or not, detents, millivolts, or the number of a file */
    char text[DESK_TEXT + 3];
} desk_action;

typedef struct {
    engine engine;
    const cli_options *options;
    struct {
        bool closed;       /* as the user has it */
        vlcd_time changed; /* as the firmware had it */
    } keys[ENGINE_INPUTS];
    desk_action queue[DESK_QUEUE], present;
    size_t queued;
    vlcd_time wanted, begun, scripted; /* how far to run; when `present` began; how far the script has come */
    FILE *script;
    char *notice; /* of VLCD_PATH_MAX bytes; what came of an action */
} desk;

bool desk_open(desk *self, tape *run, const cli_options *options, char *notice, vlcd_error *error);
void desk_close(desk *self);

void desk_set_key(desk *self, size_t input, bool closed);
void desk_turn(desk *self, size_t input, int detents);
void desk_set_level(desk *self, size_t input, int millivolts);
void desk_send(desk *self, const char *text);
/* Writes vlcd-NNNN.vlcd, and the present screen as its golden. */
void desk_save(desk *self);

/* Carries out what is queued, and runs up to `wanted`, for at most this long; if negative, until all is done.
 */
void desk_work(desk *self, int milliseconds);
/* Carries out what is queued, and runs no further. */
void desk_finish(desk *self);
bool desk_is_busy(const desk *self);

/* The first number for which no vlcd-NNNN.png or .vlcd exists here. */
int desk_free_number(void);
vlcd_label desk_file_name(int number, const char *ending);

#endif
