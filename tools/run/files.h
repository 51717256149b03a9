/* Keeps every output of a run or a suite off every input and off each other, by what file a path leads to. */
#ifndef VLCD_RUN_FILES_H
#define VLCD_RUN_FILES_H

#include "run/options.h"

typedef struct cli_file cli_file;

/* Starts as all zeros. */
typedef struct {
    cli_file *list;
    size_t count, room;
    bool failed; /* memory ran out */
} cli_files;

void cli_files_add_input(void *files, const char *path);
void cli_files_add_output(cli_files *files, const char *path);
/* Everything that a command reads and writes. */
void cli_files_add_run(cli_files *files, const cli_options *options);
/* Frees the list. */
bool cli_files_check(cli_files *files, vlcd_error *error);

#endif
