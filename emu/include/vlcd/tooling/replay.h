/* Trace files and scripts: looking into them, and playing them to a module. */
#ifndef VLCD_TOOLING_REPLAY_H
#define VLCD_TOOLING_REPLAY_H

#include <vlcd/tooling/inspect.h>

enum { VLCD_MAX_NAME = 4096 };

typedef struct {
    const char *format;
    const char *resolution_basis; /* how the sample period is known; NULL for a simulation */
    vlcd_time resolution;
    vlcd_time begin, end;                                   /* VLCD_NEVER while unknown */
    char wiring[VLCD_PIN_COUNT * (2 * VLCD_MAX_NAME + 32)]; /* in the syntax of --map */
    const char *offer; /* after a failure: the words with which to suggest `wiring`, or NULL */
    char notes[4096];  /* lines about anything that was assumed or passed over */
} vlcd_trace_facts;

typedef struct {
    void *context;
    /* Each may be NULL. `fraction` is negative if the size is unknown. */
    void (*progress)(void *context, double fraction, vlcd_time time);
    void (*expectation)(void *context, const char *place, const char *failure); /* a script's; NULL if met */
    /* The same module with other parts, which get the input too. A script is run for each anew. */
    vlcd *const *others;
    size_t other_count;
} vlcd_replay_hooks;

/* Plays a trace or script up to `until`, which may be VLCD_FOREVER, to a module that has just been opened.
 * `map` may be NULL. */
bool vlcd_replay(vlcd *lcd, const char *path, const char *map, vlcd_time until,
                 const vlcd_replay_hooks *hooks, vlcd_trace_facts *facts, vlcd_error *error);

/* Reads a trace twice to find a module that fits it. */
bool vlcd_guess_module(const char *path, const char *map, const char *const *settings, vlcd_label *name,
                       vlcd_trace_facts *facts, vlcd_error *error);

typedef void vlcd_signal_visitor(void *context, const char *name, int width, uint64_t edges);
/* Reads a trace to its end, then visits each signal. The width of an analog or string signal is 0. */
bool vlcd_list_signals(const char *path, vlcd_signal_visitor *visit, void *context, vlcd_trace_facts *facts,
                       vlcd_error *error);

/* One PIN=TARGET of a --map. */
typedef struct {
    bool is_bus; /* DB=... */
    vlcd_pin pin;
    bool inverted, tied;
    vlcd_level level; /* if tied */
    char target[VLCD_MAX_NAME + 32];
    char place[300]; /* for messages */
} vlcd_link;

typedef struct {
    size_t count;
    vlcd_link links[VLCD_PIN_COUNT + 1];
} vlcd_map;

/* `text` may be NULL, or "@FILE". */
bool vlcd_map_parse(vlcd_map *map, const vlcd *lcd, const char *text, vlcd_error *error);
/* Puts a character module that has just been opened behind the usual backpack, unless it has one. */
bool vlcd_imply_backpack(vlcd *lcd, vlcd_error *error);
/* Makes time stop at `until`; later pin changes are ignored. */
void vlcd_end_at(vlcd *lcd, vlcd_time until);

#endif
