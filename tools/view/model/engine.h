/* The program that runs live firmware, and the tape that it fills. */
#ifndef VLCD_VIEW_MODEL_ENGINE_H
#define VLCD_VIEW_MODEL_ENGINE_H

#include "run/live.h"
#include "view/model/tape.h"

#include <sys/types.h>

enum { ENGINE_INPUTS = BOARD_MAX_INPUTS + 16 };

typedef struct {
    tape *tape;
    pid_t process;
    int socket;
    bool working; /* on a line */
    bool lost;    /* it has hung up */
    bool refused; /* before the run began, and has said why */
    live_done done;
    char stop[400]; /* why the firmware no longer runs, if so */

    live_input inputs[ENGINE_INPUTS];
    size_t input_count;
    bool has_uart;
    char serial[1 << 14]; /* the last that the UART sent */
    size_t serial_length;

    cli_options module; /* only its settings */
    size_t held;
    _Alignas(vlcd_time) char message[sizeof(live_head) + LIVE_MOST_BYTES + 1];
} engine;

/* Opens `run` too. May be followed by engine_close(), even if it fails. */
bool engine_open(engine *self, tape *run, const cli_options *options, vlcd_error *error);
void engine_close(engine *self);
/* A line of a firmware script. It must not be `working`. */
void engine_send(engine *self, const char *line);
/* Takes what comes within the time, or with a negative one until the line is done. True once it is. */
bool engine_listen(engine *self, int milliseconds);

#endif
