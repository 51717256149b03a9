/* vlcd test: runs a suite on a pool of threads, and reports in the suite's order. */
#include "report/report.h"
#include "run/files.h"
#include "suite/job.h"
#include "vlcd/commands.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_JOBS = 256 };

typedef struct {
    cli_job job;
    cli_result result;
} test;

typedef struct {
    const cli_options *options;
    cli_suite suite;
    vlcd_output *outputs[CLI_REPORTS];
    FILE *terminal;
    bool colour;
    test *tests;
    atomic_size_t next;
} runner;

static void *work(void *context)
{
    runner *self = context;
    for (size_t index; (index = atomic_fetch_add(&self->next, 1)) < self->suite.count;)
        cli_job_run(&self->suite, index, &self->tests[index].job, &self->tests[index].result);
    return NULL;
}

static void run_all(runner *self)
{
    pthread_t helpers[MAX_JOBS];
    int64_t jobs =
                self->options->jobs ? self->options->jobs : vlcd_min(sysconf(_SC_NPROCESSORS_ONLN), MAX_JOBS),
            started = 0;
    while (started + 1 < vlcd_min(jobs, (int64_t)self->suite.count) &&
           !pthread_create(&helpers[started], NULL, work, self))
        started++;
    work(self);
    while (started--)
        pthread_join(helpers[started], NULL);
}

static void print_results(const runner *self, const cli_tally *tally)
{
    static const char *const words[] = {"PASS", "FAIL", "UNUSABLE"};
    const test *end = self->tests + self->suite.count;
    if (self->options->quiet && tally->passed == self->suite.count)
        return;
    for (const test *each = self->tests; each < end; each++)
        if (each->result.details.bytes)
            fprintf(self->terminal, "==== %s ====\n%s\n", each->job.name, each->result.details.bytes);
    for (const test *each = self->tests; each < end; each++)
        fprintf(self->terminal, "%s%s%s  %s%s%s\n",
                !self->colour         ? ""
                : each->result.status ? "\033[1;31m"
                                      : "\033[32m",
                words[each->result.status], self->colour ? "\033[0m" : "", each->job.name,
                each->result.summary.text[0] ? ": " : "", each->result.summary.text);
    fprintf(self->terminal, "\n%zu passed, %zu failed", tally->passed, tally->failed);
    if (tally->unusable)
        fprintf(self->terminal, ", %zu unusable", tally->unusable);
    putc('\n', self->terminal);
}

static bool write_reports(runner *self, const cli_tally *tally, vlcd_error *error)
{
    for (int i = 0; i < CLI_REPORTS; i++) {
        const cli_report *report = cli_report_for((cli_output)(CLI_JSON + i));
        vlcd_output *output = self->outputs[i];
        if (!output)
            continue;
        FILE *out = vlcd_output_stream(output);
        report->begin(out, tally);
        for (size_t n = 0; n < self->suite.count; n++)
            fprintf(out, "%s%s", n ? report->separator : "",
                    self->tests[n].result.parts[i].bytes ? self->tests[n].result.parts[i].bytes : "");
        report->end(out, tally);
        self->outputs[i] = NULL;
        if (!vlcd_output_commit(output, error))
            return false;
    }
    return true;
}

static bool check_files(const runner *self, vlcd_error *error)
{
    cli_files files = {0};
    cli_options options;
    cli_files_add_run(&files, self->options);
    for (size_t i = 0; i < self->suite.count; i++) {
        cli_suite_options(&self->suite, i, &options, error);
        options.update |= self->options->update;
        cli_files_add_run(&files, &options);
        cli_options_release(&options);
    }
    return cli_files_check(&files, error) || vlcd_fail(error, "%s: %s", self->suite.path, error->message);
}

static bool make_jobs(runner *self)
{
    cli_names names = {0};
    bool named = true;
    for (size_t i = 0; i < self->suite.count && named; i++) {
        cli_job *job = &self->tests[i].job;
        *job = (cli_job){.update = self->options->update, .colour = self->colour};
        for (int n = 0; n < CLI_REPORTS; n++)
            job->wanted[n] = self->outputs[n];
        cli_suite_name(&self->suite, i, job->name, sizeof job->name - 40);
        named = cli_names_claim(&names, job->name, sizeof job->name);
    }
    cli_names_free(&names);
    return named;
}

static int run_suite(runner *self, vlcd_error *error)
{
    if (!cli_suite_load(&self->suite, self->options->operand, error) || !check_files(self, error))
        return cli_refuse(self->options, error, NULL);
    for (int i = 0; i < CLI_REPORTS; i++)
        if (self->options->outputs[CLI_JSON + i] &&
            !(self->outputs[i] = vlcd_output_open(self->options->outputs[CLI_JSON + i], error)))
            return cli_refuse(self->options, error, NULL);
    vlcd_set_error(error, "out of memory");
    self->tests = calloc(self->suite.count, sizeof *self->tests);
    if (!self->tests || !make_jobs(self))
        return cli_refuse(self->options, error, NULL);
    run_all(self);
    size_t counts[3] = {0};
    for (size_t i = 0; i < self->suite.count; i++)
        counts[self->tests[i].result.status]++;
    const cli_tally tally = {counts[CLI_PASSED], counts[CLI_FAILED], counts[CLI_UNUSABLE]};
    print_results(self, &tally);
    if (!write_reports(self, &tally, error))
        return cli_refuse(self->options, error, NULL);
    if (!tally.unusable)
        return tally.failed ? CLI_FAILED : CLI_PASSED;
    const test *first = self->tests;
    while (first->result.status != CLI_UNUSABLE)
        first++;
    const char *details = first->result.details.bytes ? first->result.details.bytes : "";
    vlcd_set_error(error, "%s: %s could not be run: %.*s", self->options->operand, first->job.name,
                   (int)strcspn(details, "\n"), details);
    return cli_refuse(NULL, error, NULL);
}

int cli_test(cli_options *options)
{
    vlcd_error error;
    runner self = {.options = options, .terminal = cli_options_use_stdout(options) ? stderr : stdout};
    self.colour = cli_wants_colour(self.terminal);
    int status = run_suite(&self, &error);
    for (size_t n = 0; self.tests && n < self.suite.count; n++)
        cli_result_free(&self.tests[n].result);
    for (int i = 0; i < CLI_REPORTS; i++)
        vlcd_output_discard(self.outputs[i]);
    free(self.tests);
    cli_suite_free(&self.suite);
    return status;
}
