/* A run in memory, with snapshots, so that a copy of the module can be put at any time at once. Of a live
 * run, only the latest part is kept. */
#ifndef VLCD_VIEW_MODEL_TAPE_H
#define VLCD_VIEW_MODEL_TAPE_H

#include "run/options.h"
#include "view/model/list.h"

#include <vlcd/tooling/replay.h>

enum { TAPE_SNAPSHOTS = 256, TAPE_LIVE_STEPS = 1 << 21 };

typedef struct {
    vlcd_time time;
    vlcd_transfer transfer;
    uint32_t site;
    uint32_t row; /* the halves of a byte share one, and so does a run of polls; it may wrap round */
} tape_transfer;

/* One breach. */
typedef struct {
    vlcd_time time;
    uint32_t site;
    vlcd_rule_id rule;
} tape_mark;

typedef struct {
    vlcd *lcd; /* at the end of the run, with its findings */
    vlcd_trace_facts facts;
    const char *script; /* whose lines the sites are, */
    timed_list names;   /* or what they are called; not timed */
    bool live, overflowed;
    vlcd_time begin, end;
    timed_list steps, transfers, marks[VLCD_ERROR + 1];
    uint64_t lost_steps, lost_transfers; /* before `begin` */

    char *snapshots;
    size_t snapshot_count, spacing; /* snapshot n is the state before step n x spacing */
} tape;

/* Each may be followed by tape_free(), even if it fails. */
bool tape_load(tape *self, const cli_options *options, vlcd_error *error);
/* For a live run, which is then fed to `lcd`. */
bool tape_open_live(tape *self, const char *module, const char *const *settings, vlcd_error *error);
void tape_free(tape *self);

/* Adds the name of the next site. */
void tape_name_site(tape *self, const char *name);
/* With its callers; empty for site 0. */
vlcd_words tape_site_words(const tape *self, uint32_t site);

/* The last transfer up to `time`, or NULL. */
const tape_transfer *tape_transfer_at(const tape *self, vlcd_time time);
/* The last one up to `time` that wrote to any of these addresses, or NULL. */
const tape_transfer *tape_writer(const tape *self, vlcd_time time, unsigned chip, const uint32_t *addresses,
                                 size_t count);
/* The nearest warning or error of at least that severity, after or before `time`; VLCD_NEVER if there is
 * none. */
vlcd_time tape_next_mark(const tape *self, vlcd_time time, int64_t direction, int severity);

#endif
