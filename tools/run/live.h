/* How the viewer talks to a program that runs firmware, which it may not link.
 *
 * That program is started as PROGRAM --live VERSION DESCRIPTOR, followed by the viewer's own arguments. It
 * describes the run, up to a first LIVE_DONE. The viewer then sends lines of a firmware script, one at a
 * time, and gets what each brought about, again up to a LIVE_DONE. Both are of one release, so structures go
 * as they are. */
#ifndef VLCD_RUN_LIVE_H
#define VLCD_RUN_LIVE_H

#include "board/board.h"

#include <vlcd/tooling/events.h>

#define LIVE_OPTION "--live"

typedef enum {
    LIVE_MODULE,  /* its name */
    LIVE_SETTING, /* KEY=VALUE */
    LIVE_REMARK,  /* lines for the terminal */
    LIVE_INPUT,
    LIVE_UART,   /* nothing; there is one */
    LIVE_SITE,   /* the name of the next site, which count from 1 */
    LIVE_STEPS,  /* any number of them */
    LIVE_SERIAL, /* bytes */
    LIVE_STOP,
    LIVE_DONE,
} live_kind;

enum { LIVE_MOST_BYTES = 1 << 16, LIVE_MOST_SITES = 1 << 14, LIVE_LINE = 1024 };

/* Before each message. Texts have their NUL. */
typedef struct {
    uint32_t kind, size;
} live_head;

typedef struct {
    board_kind kind; /* a key, an encoder or an analog level */
    vlcd_label name;
    bool begins_row; /* of a keypad */
    int millivolts, supply;
} live_input;

typedef struct {
    vlcd_step step;
    uint32_t sites[2];
} live_step;

typedef struct {
    vlcd_time time;
    uint32_t site;
    bool crashed;
    char words[400];
} live_stop;

typedef struct {
    vlcd_time script_time, module_time; /* the second may be an instruction later */
    char failure[400];                  /* empty if the line was carried out */
} live_done;

#endif
