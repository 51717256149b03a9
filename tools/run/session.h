/* One judged run: a module, what drives it, the checks on its screen, and the outputs. */
#ifndef VLCD_RUN_SESSION_H
#define VLCD_RUN_SESSION_H

#include "run/film.h"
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
    cli_buffer diff;
} cli_check;

/* A line of a firmware script, and the screen after it. */
typedef struct {
    char *words;
    vlcd_time time;
    bool failed;
    cli_buffer png; /* empty if the screen is that of the step before */
} cli_step;

/* A golden or a screenshot. It shows one moment, but is written when the run has proved usable. */
typedef struct cli_save {
    struct cli_save *next;
    cli_buffer content;
    char path[];
} cli_save;

/* The run on one of the controller's parts. */
typedef struct {
    vlcd_grade grade;
    bool fails;
    const char *rule; /* the first that it broke, or NULL */
    vlcd_time time;
    char what[900];
} cli_part;

/* Follows the picture while the run goes on. */
typedef struct {
    vlcd_time period; /* between looks while there is traffic; negative if nothing needs them */
    vlcd_time look_at, alarm, seen_change;
    uint64_t picture, framed; /* hashes: the latest, and the last that --frames got */
    vlcd_time picture_since;
    cli_film *film;
    vlcd_exposure *exposure;
    size_t frames;
} cli_watch;

enum { CLI_MAX_CHECKS = 4096, CLI_MAX_STEPS = 512 };

typedef struct {
    const cli_options *options;
    const char *name;
    vlcd *lcd;
    vlcd *fast; /* the other bound, which the driver owns; or NULL */
    vlcd_trace_facts facts;
    char input[VLCD_PATH_MAX]; /* its name, fit to print */
    char ending[200];          /* why live firmware stopped */
    char waiting[800];         /* and what it was waiting for */
    void *driver;              /* the firmware, which names its source lines until the session is closed */
    void (*release)(void *driver);
    cli_step steps[CLI_MAX_STEPS];
    size_t step_count;
    cli_save *saves;
    cli_check checks[CLI_MAX_CHECKS];
    size_t check_count;
    uint64_t met, unmet; /* with those beyond the list */
    cli_part parts[VLCD_MAX_GRADES];
    size_t part_count;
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
/* Frees the checks, the steps and the files that are waiting to be written. */
void cli_session_forget_script(cli_session *session);
/* Notes that the module was assumed, if it was. */
void cli_session_note_module(cli_session *session);
bool cli_session_replay(cli_session *session);
/* Opens a session and plays the input to it. A failure may leave a session too. */
typedef bool cli_player(cli_options *options, cli_session **session, vlcd_error *error);
cli_player cli_play_trace;
/* Shows progress on a terminal, once the run has taken a while. */
void cli_session_progress(void *context, double fraction, vlcd_time time);
void cli_session_clear_progress(cli_session *session);

/* Refuses a run in which the module was never strobed. */
bool cli_session_strobed(cli_session *session);

bool cli_checks_open(cli_session *session);
/* Looks at the goldens that are due, and returns when the next is. */
vlcd_time cli_checks_look(cli_session *session, bool changed, bool at_end);
bool cli_checks_waiting(const cli_session *session);
void cli_checks_add(void *context, const char *place, const char *failure);
/* Adds a script's check, and returns it if the list has room. `failure` is for an unmet one. */
cli_check *cli_checks_record(cli_session *session, const char *place, cli_outcome outcome,
                             const char *failure);
/* With the ignored regions applied. Leaves `golden` NULL if the file is missing, or unusable under --update.
 */
bool cli_checks_load(cli_session *session, const char *path, vlcd_golden **golden);
void cli_checks_draw_diff(cli_session *session, cli_check *check, vlcd_golden *golden);

/* The present screen, in the format that the path's ending names. */
bool cli_capture(cli_session *session, const char *path, cli_buffer *content);
/* Keeps that to be written to the path. */
void cli_saves_add(cli_session *session, const char *path);
const cli_save *cli_saves_find(const cli_session *session, const char *path);
bool cli_saves_commit(cli_session *session);

bool cli_watch_open(cli_session *session);
void cli_watch_end(cli_session *session);
/* The last screen as a PNG, exposed if that was asked for. */
bool cli_watch_write_picture(cli_session *session, FILE *out);
uint64_t cli_picture_hash(vlcd *lcd);

#endif
