/* One test of a suite. Firmware is run by its own program, which sends the result back. */
#ifndef VLCD_SUITE_JOB_H
#define VLCD_SUITE_JOB_H

#include "report/report.h"
#include "suite/suite.h"

enum { CLI_REPORTS = CLI_HTML - CLI_JSON + 1 };

typedef struct {
    bool update, colour, wanted[CLI_REPORTS];
    char name[240];
} cli_job;

typedef struct {
    int status;
    vlcd_words summary;
    cli_buffer details, parts[CLI_REPORTS]; /* for the terminal, and for each report */
} cli_result;

void cli_job_run(const cli_suite *suite, size_t index, const cli_job *job, cli_result *result);
/* The other program's side. False if the arguments do not ask for a job. */
bool cli_job_serve(int count, char **arguments, cli_player *play, int *status);
void cli_result_free(cli_result *result);

#endif
