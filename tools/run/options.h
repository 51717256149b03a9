/* The command line, shared by all programs. A suite file's keys are the same options. */
#ifndef VLCD_RUN_OPTIONS_H
#define VLCD_RUN_OPTIONS_H

#include "board/board.h"

#include <vlcd/tooling/picture.h>
#include <vlcd/tooling/replay.h>

enum { CLI_PASSED, CLI_FAILED, CLI_UNUSABLE }; /* exit statuses */

typedef enum {
    CLI_RUN = 1,
    CLI_DECODE = 2,
    CLI_VIEW = 4,
    CLI_AVR = 8,
    CLI_TEST = 16,
    CLI_SIGNALS = 32,
    CLI_MODULES = 64,
    CLI_EXPLAIN = 128,
    CLI_BOARDS = 256,
    CLI_HDL = 512, /* a display in a simulator */
    CLI_WITH_INPUT = CLI_RUN | CLI_DECODE | CLI_VIEW | CLI_AVR,
    CLI_WITH_MODULE = CLI_WITH_INPUT | CLI_HDL,
} cli_command;

typedef enum {
    CLI_TEXT, /* these three in the order of vlcd_still */
    CLI_DOTS,
    CLI_PNG,
    CLI_JSON,
    CLI_JUNIT,
    CLI_HTML,
    CLI_SERIAL,
    CLI_DIFF,
    CLI_GIF,
    CLI_VCD,
    CLI_FRAMES,
    CLI_OUTPUT_COUNT,
} cli_output;

typedef enum { CLI_AT_END, CLI_AT_TIME, CLI_BY_TIME } cli_when;

typedef struct {
    cli_when when;
    vlcd_time time;
    const char *path;
} cli_expectation;

typedef struct {
    vlcd_box box;
    bool in_cells;
} cli_region;

enum { CLI_MAX_LIST = 64 };

typedef struct {
    cli_command command;
    const char *operand; /* the trace, firmware, suite, module or rule */
    const char *module, *map;
    vlcd_label assumed; /* the module, if none was named */
    const char *settings[CLI_MAX_LIST + 1];
    size_t setting_count;
    vlcd_time at, settle, exposure;
    bool allowed[VLCD_RULE_COUNT];
    int fail_on; /* the least severity that fails the run, or pauses the viewer */
    const char *outputs[CLI_OUTPUT_COUNT];
    cli_expectation expectations[CLI_MAX_LIST];
    cli_region ignored[CLI_MAX_LIST];
    size_t expectation_count, ignored_count;
    int scale, jobs;
    bool update, all_parts, quiet, help, unfolded, markdown, paused, view;
    bool files_checked;  /* no output is an input or another output */
    const char *program; /* that runs the input if it is firmware, such as "avr"; else NULL */
    const char *for_traces, *for_firmware; /* an option that was given and suits only those */
    const char *mcu, *board_name, *script, *eeprom;
    board_description *board; /* firmware always has one, if only an empty one */
    bool named_firmware, board_wired, no_skip;
    int64_t clock, speed; /* in hertz, and in millionths of real time */
    vlcd_time idle, time_limit;

    char **arguments;   /* the command line, from the command's name on */
    const char *beside; /* the file that paths are relative to, or NULL */
    size_t pool_used;
    char pool[8 * VLCD_PATH_MAX];
} cli_options;

void cli_options_init(cli_options *options, cli_command command);
/* For a further run of the same input, which writes and prints nothing. `from` must outlive it. */
void cli_options_copy_silently(cli_options *options, const cli_options *from);
/* `name` has no dashes in front. A switch takes NULL, "true" or "false". */
bool cli_options_apply(cli_options *options, const char *name, const char *value, vlcd_error *error);
/* Tells firmware from a trace, and fills in what its board gives. */
bool cli_options_identify(cli_options *options, vlcd_error *error);
void cli_options_release(cli_options *options);
/* Checks the options against each other. */
bool cli_options_check(const cli_options *options, vlcd_error *error);
/* Works the module out from the trace, unless one is named. */
bool cli_options_assume_module(cli_options *options, vlcd_trace_facts *facts, vlcd_error *error);
/* Adds "key=value" to the module's settings. */
bool cli_options_set(cli_options *options, const char *key, const char *value, vlcd_error *error);
/* Keeps a copy of a path, resolved against `beside`. */
const char *cli_options_path(cli_options *options, const char *path, vlcd_error *error);
void cli_options_list(cli_command command, FILE *out);
/* Whether an option is one of the command's, and if so whether it takes a value. */
bool cli_options_find(cli_command command, const char *name, bool *takes_value, vlcd_error *error);
bool cli_options_use_stdout(const cli_options *options);

#endif
