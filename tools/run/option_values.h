/* The kinds of value that options take. Each stores its value, or says what was expected. */
#ifndef VLCD_RUN_OPTION_VALUES_H
#define VLCD_RUN_OPTION_VALUES_H

#include "run/options.h"

typedef struct cli_option cli_option;
typedef struct {
    cli_options *options;
    const cli_option *row;
    const char *value;
    vlcd_error *error;
} cli_request;

struct cli_option {
    const char *name, *placeholder; /* no placeholder: a switch */
    unsigned commands;
    bool (*apply)(const cli_request *given);
    size_t argument; /* an offset in cli_options, or an enumerator */
    const char *help;
};

bool cli_take_switch(const cli_request *given);
bool cli_take_word(const cli_request *given);
bool cli_take_time(const cli_request *given);
bool cli_take_duration(const cli_request *given);
bool cli_take_exposure(const cli_request *given);
bool cli_take_count(const cli_request *given);
bool cli_take_path(const cli_request *given);
bool cli_take_name_or_path(const cli_request *given);
bool cli_take_map(const cli_request *given);
bool cli_take_field(const cli_request *given);
bool cli_take_setting(const cli_request *given);
bool cli_take_output(const cli_request *given);
bool cli_take_expectation(const cli_request *given);
bool cli_take_region(const cli_request *given);
bool cli_take_allow(const cli_request *given);
bool cli_take_fail_on(const cli_request *given);
bool cli_take_clock(const cli_request *given);
bool cli_take_speed(const cli_request *given);

#endif
