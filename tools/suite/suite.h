/* A suite file: a list of runs, each given by the options of `vlcd run`. */
#ifndef VLCD_SUITE_SUITE_H
#define VLCD_SUITE_SUITE_H

#include "run/options.h"

#include <cjson/cJSON.h>

typedef struct {
    const char *path;
    cJSON *root;
    const cJSON *defaults, **tests;
    size_t count;
} cli_suite;

/* Checks every test's options, so that a misspelt key is found before anything runs. */
bool cli_suite_load(cli_suite *suite, const char *path, vlcd_error *error);
void cli_suite_free(cli_suite *suite);
/* The options must be released, also after a failure. */
bool cli_suite_options(const cli_suite *suite, size_t index, cli_options *options, vlcd_error *error);
void cli_suite_name(const cli_suite *suite, size_t index, char *out, size_t size);

#endif
