/* A whole run in memory, with snapshots, so that the module can be put at any time at once. */
#ifndef VLCD_VIEW_TAPE_H
#define VLCD_VIEW_TAPE_H

#include "run/options.h"

#include <vlcd/tooling/replay.h>

enum { TAPE_SNAPSHOTS = 256 };

/* Items in time order, each of which begins with its time. */
typedef struct {
    char *items;
    size_t count, room, size;
} tape_list;

typedef struct {
    vlcd_time time;
    vlcd_transfer transfer;
} tape_transfer;

typedef struct {
    vlcd *lcd;
    vlcd_trace_facts facts;
    vlcd_time begin, end;
    tape_list steps, transfers, marks[VLCD_ERROR + 1]; /* the marks are bare times, by severity */
    char closing[600];                                 /* what is wrong with the last screen */
    bool overflowed;

    char *snapshots;
    size_t snapshot_count, spacing; /* snapshot n is the state before step n x spacing */

    size_t applied; /* steps */
    struct {
        uint64_t serial;
        vlcd_time time;
        vlcd_severity severity;
        char text[500];
    } finding; /* the latest before now */
} tape;

bool tape_load(tape *self, const cli_options *options, vlcd_error *error);
void tape_free(tape *self);
/* `time` may lie beyond the end. */
void tape_seek(tape *self, vlcd_time time);

/* How many items are at or before `time`. */
size_t tape_count(const tape_list *list, vlcd_time time);
vlcd_time tape_time(const tape_list *list, size_t index);
/* The time `distance` items on from `time`, or back; VLCD_NEVER if there is no item that way. */
vlcd_time tape_neighbour(const tape_list *list, vlcd_time time, int64_t distance);
/* The last transfer up to now, or NULL. */
const vlcd_transfer *tape_current(const tape *self);

#endif
