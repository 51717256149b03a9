/* The reports on a run or on a suite of runs. */
#ifndef VLCD_REPORT_REPORT_H
#define VLCD_REPORT_REPORT_H

#include "run/bounds.h"

typedef struct {
    size_t passed, failed, unusable;
} cli_tally;

/* A report is a beginning, one part per run with `separator` between them, and an end. */
typedef struct {
    void (*begin)(FILE *out, const cli_tally *suite); /* `suite` is NULL for a single run */
    bool (*run)(FILE *out, cli_session *session);
    void (*unusable)(FILE *out, const char *name, const char *message);
    void (*end)(FILE *out, const cli_tally *suite);
    const char *separator;
} cli_report;

extern const cli_report cli_json_report, cli_junit_report, cli_html_report;
const cli_report *cli_report_for(cli_output kind);

/* Settles the checks and writes the outputs. False if the run is unusable. */
bool cli_session_conclude(cli_session *session);
/* Concludes a session if it `ran`, prints the report or the error, closes it, and returns the exit status. */
int cli_session_end(cli_session *session, bool ran);
/* Plays the input and ends its session. */
int cli_judge(cli_options *options, cli_player *play);

/* Prints why a run cannot be judged, with any map that `facts` offers, and returns CLI_UNUSABLE. Both
 * pointers may be NULL. */
int cli_refuse(const cli_options *options, const vlcd_error *error, const vlcd_trace_facts *facts);
/* The same words, for the caller to free. */
char *cli_refusal_text(const vlcd_error *error, const vlcd_trace_facts *facts);
/* Puts the error into the JUnit file, so that a CI server does not find an earlier run's. */
void cli_spoil_junit(const cli_options *options, const char *name, const char *message);

bool cli_wants_colour(FILE *out);
void cli_print_report(FILE *out, cli_session *session, bool colour);
void cli_print_screen(FILE *out, vlcd *lcd);
/* Breaks text into lines of about 100 columns; the first line's indent is the caller's. */
void cli_print_wrapped(FILE *out, int indent, const char *text);
/* For XML and HTML, in content and in quoted attributes. */
void cli_print_escaped(FILE *out, const char *text);

/* The names that a report has used. Starts as all zeros. */
typedef struct {
    void *tree;
} cli_names;
/* Adds " (2)" or the like to a name that is taken. A dot counts as an underscore, as in JUnit's class names.
 */
bool cli_names_claim(cli_names *names, char *name, size_t size);
void cli_names_free(cli_names *names);

const char *cli_verdict_name(vlcd_verdict verdict);
/* The sample rate at which an unresolved limit is likely to pass or fail. */
int64_t cli_settling_rate(const vlcd_margin *margin, vlcd_time resolution);
/* "125 ns", or for two bounds "125 ns to 250 ns". */
vlcd_words cli_worst_words(const cli_margin *margin);
/* What follows a verdict; often empty. */
vlcd_words cli_verdict_remark(const cli_session *session, const vlcd_margin *margin);
/* The advice on fixed delays; often empty. */
vlcd_words cli_pace_words(const cli_session *session);
/* With a bounded processor, that of the fast bound. */
vlcd_pace cli_pace_of(const cli_session *session);
/* "HD44780U at 3.3 V", with ", slow clock" if `with_corner`. */
vlcd_label cli_part_name(const cli_part *part, bool with_corner);
/* "pass", "warning: RULE" or "FAIL: RULE" */
vlcd_label cli_part_verdict(const cli_part *part);
/* How many parts in a row differ only in their corner. */
static inline size_t cli_corner_count(const cli_session *session)
{
    return session->parts[0].grade.osc ? 3 : 1;
}

/* Whether a part is the first to fail on its rule. */
bool cli_part_is_telling(const cli_session *session, const cli_part *part);
/* "1 error, 2 warnings, 1 of 3 expectations unmet" */
vlcd_words cli_summary(cli_session *session);

/* The pins around a finding, with one column per edge rather than to scale. */
enum { CLI_WAVE_COLUMNS = 20, CLI_WAVE_ROWS = 10 };

typedef struct {
    size_t count;
    struct {
        vlcd_time time;
        vlcd_levels levels;
        bool known; /* the levels are on record */
        bool skips; /* edges before this one are left out */
    } columns[CLI_WAVE_COLUMNS];
    size_t row_count;
    vlcd_pin rows[CLI_WAVE_ROWS]; /* VLCD_DB0 stands for the whole bus */
    size_t measured[2],
        required[2]; /* columns; without an interval, `measured` is the finding's time twice */
    bool has_interval;
    vlcd_label measured_text, required_text;
} cli_wave;

/* False if the finding has no edges to show. */
bool cli_wave_of(cli_wave *wave, const vlcd *lcd, const vlcd_entry *entry);
/* Two hexadecimal digits, with z or x for a nibble that has no value. */
vlcd_label cli_bus_label(vlcd_levels levels);
void cli_print_wave(FILE *out, const cli_wave *wave, const vlcd_info *info);
void cli_print_wave_svg(FILE *out, const cli_wave *wave, const vlcd_info *info);

#endif
