/* One judged run: a module, what drives it, the checks on its screen, and the outputs. */
#ifndef VLCD_RUN_SESSION_H
#define VLCD_RUN_SESSION_H

#include "run/options.h"

#include <vlcd/tooling/replay.h>

/* Bytes gathered in memory. */
typedef struct {
    char *bytes;
    size_t size;
} cli_buffer;

typedef enum { CLI_OPEN, CLI_MET, CLI_UNMET, CLI_UPDATED } cli_outcome;

typedef struct {
    char *name;
    char *message; /* if it is unmet */
    cli_outcome outcome;
    const cli_expectation *expectation; /* NULL for a script's */
    vlcd_golden *golden;
    cli_buffer update, diff;
} cli_check;

/* Follows the picture while the run goes on. */
typedef struct {
    vlcd_time period; /* between looks while there is traffic; negative if nothing needs them */
    vlcd_time look_at, alarm, seen_change;
    uint64_t picture, framed, animated; /* hashes: the latest, and the last that each output got */
    vlcd_time picture_since, animated_at;
    vlcd_painter *painter;
    vlcd_gif *gif;
    size_t frames;
} cli_watch;

enum { CLI_MAX_CHECKS = 256 };

typedef struct {
    const cli_options *options;
    const char *name;
    vlcd *lcd;
    vlcd_trace_facts facts;
    char input[VLCD_PATH_MAX]; /* its name, fit to print */
    char ending[200];          /* why live firmware stopped */
    cli_check checks[CLI_MAX_CHECKS];
    size_t check_count;
    uint64_t met, unmet; /* with those beyond the list */
    cli_watch watch;
    vlcd_output *outputs[CLI_OUTPUT_COUNT];
    bool broken; /* `error` says what went wrong in a hook */
    vlcd_error *error;
    double progress_at; /* seconds; 0 if none is shown */
    bool progress_shown;
} cli_session;

/* `error` takes the messages of all later calls too. */
cli_session *cli_session_open(const cli_options *options, vlcd_error *error);
void cli_session_close(cli_session *session);
bool cli_session_replay(cli_session *session);
/* Shows progress on a terminal, once the run has taken a while. */
void cli_session_progress(void *context, double fraction, vlcd_time time);
void cli_session_clear_progress(cli_session *session);

bool cli_session_passed(cli_session *session);
bool cli_entry_fails(const cli_options *options, const vlcd_entry *entry);
/* Refuses a run in which the module was never strobed. */
bool cli_session_strobed(cli_session *session);

bool cli_checks_open(cli_session *session);
/* Looks at the goldens that are due, and returns when the next is. */
vlcd_time cli_checks_look(cli_session *session, bool changed, bool at_end);
bool cli_checks_waiting(const cli_session *session);
void cli_checks_add(void *context, const char *place, const char *failure);
bool cli_checks_commit(cli_session *session);

bool cli_watch_open(cli_session *session);
void cli_watch_end(cli_session *session);
uint64_t cli_picture_hash(vlcd *lcd);

#endif
