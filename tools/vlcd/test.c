/* vlcd test: runs a suite on a pool of threads, and reports in the suite's order. */
#include "report/report.h"
#include "run/files.h"
#include "vlcd/commands.h"
#include "vlcd/suite.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { REPORTS = CLI_HTML - CLI_JSON + 1, MAX_JOBS = 256 };

typedef struct {
    int status;
    char name[240];
    vlcd_words summary;
    cli_buffer details, parts[REPORTS];
} result;

typedef struct {
    const cli_options *options;
    cli_suite suite;
    vlcd_output *outputs[REPORTS];
    FILE *terminal;
    bool colour;
    result *results;
    atomic_size_t next;
} runner;

/* With no session, the test was unusable. */
static void keep_reports(const runner *self, result *outcome, cli_session *session, const char *refusal)
{
    for (int i = 0; i < REPORTS; i++) {
        FILE *out =
            self->outputs[i] ? open_memstream(&outcome->parts[i].bytes, &outcome->parts[i].size) : NULL;
        const cli_report *report = cli_report_for((cli_output)(CLI_JSON + i));
        if (!out)
            continue;
        if (session)
            report->run(out, session);
        else
            report->unusable(out, outcome->name, refusal);
        fclose(out);
    }
    FILE *out = outcome->status == CLI_PASSED
                    ? NULL
                    : open_memstream(&outcome->details.bytes, &outcome->details.size);
    if (!out)
        return;
    if (session)
        cli_print_report(out, session, self->colour);
    else
        fprintf(out, "%s\n", refusal);
    fclose(out);
}

static void run_one(const runner *self, size_t index)
{
    result *outcome = &self->results[index];
    cli_options options;
    vlcd_error error;
    cli_suite_options(&self->suite, index, &options, &error);
    options.update |= self->options->update;
    options.files_checked = true;
    cli_session *session = cli_session_open(&options, &error);
    if (session)
        session->name = outcome->name;
    bool usable = session && cli_session_replay(session) && cli_session_conclude(session);
    outcome->status = usable ? !cli_session_passed(session) : CLI_UNUSABLE;
    if (usable)
        outcome->summary = cli_summary(session);
    char *refusal = usable ? NULL : cli_refusal_text(&error, session ? &session->facts : NULL);
    keep_reports(self, outcome, usable ? session : NULL, refusal ? refusal : error.message);
    if (!usable)
        cli_spoil_junit(&options, outcome->name, refusal ? refusal : error.message);
    free(refusal);
    cli_session_close(session);
}

static void *work(void *context)
{
    runner *self = context;
    for (size_t index; (index = atomic_fetch_add(&self->next, 1)) < self->suite.count;)
        run_one(self, index);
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
    const result *end = self->results + self->suite.count;
    if (self->options->quiet && tally->passed == self->suite.count)
        return;
    for (const result *outcome = self->results; outcome < end; outcome++)
        if (outcome->details.bytes)
            fprintf(self->terminal, "==== %s ====\n%s\n", outcome->name, outcome->details.bytes);
    for (const result *outcome = self->results; outcome < end; outcome++)
        fprintf(self->terminal, "%s%s%s  %s%s%s\n",
                !self->colour     ? ""
                : outcome->status ? "\033[1;31m"
                                  : "\033[32m",
                words[outcome->status], self->colour ? "\033[0m" : "", outcome->name,
                outcome->summary.text[0] ? ": " : "", outcome->summary.text);
    fprintf(self->terminal, "\n%zu passed, %zu failed", tally->passed, tally->failed);
    if (tally->unusable)
        fprintf(self->terminal, ", %zu unusable", tally->unusable);
    putc('\n', self->terminal);
}

static bool write_reports(runner *self, const cli_tally *tally, vlcd_error *error)
{
    for (int i = 0; i < REPORTS; i++) {
        const cli_report *report = cli_report_for((cli_output)(CLI_JSON + i));
        vlcd_output *output = self->outputs[i];
        if (!output)
            continue;
        FILE *out = vlcd_output_stream(output);
        report->begin(out, tally);
        for (size_t n = 0; n < self->suite.count; n++)
            fprintf(out, "%s%s", n ? report->separator : "",
                    self->results[n].parts[i].bytes ? self->results[n].parts[i].bytes : "");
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
    }
    return cli_files_check(&files, error) || vlcd_fail(error, "%s: %s", self->suite.path, error->message);
}

static bool name_tests(runner *self)
{
    cli_names names = {0};
    bool named = true;
    for (size_t i = 0; i < self->suite.count && named; i++) {
        cli_suite_name(&self->suite, i, self->results[i].name, sizeof self->results[i].name - 40);
        named = cli_names_claim(&names, self->results[i].name, sizeof self->results[i].name);
    }
    cli_names_free(&names);
    return named;
}

static int run_suite(runner *self, vlcd_error *error)
{
    if (!cli_suite_load(&self->suite, self->options->operand, error) || !check_files(self, error))
        return cli_refuse(self->options, error, NULL);
    for (int i = 0; i < REPORTS; i++)
        if (self->options->outputs[CLI_JSON + i] &&
            !(self->outputs[i] = vlcd_output_open(self->options->outputs[CLI_JSON + i], error)))
            return cli_refuse(self->options, error, NULL);
    vlcd_set_error(error, "out of memory");
    self->results = calloc(self->suite.count, sizeof *self->results);
    if (!self->results || !name_tests(self))
        return cli_refuse(self->options, error, NULL);
    run_all(self);
    size_t counts[3] = {0};
    for (size_t i = 0; i < self->suite.count; i++)
        counts[self->results[i].status]++;
    const cli_tally tally = {counts[CLI_PASSED], counts[CLI_FAILED], counts[CLI_UNUSABLE]};
    print_results(self, &tally);
    if (!write_reports(self, &tally, error))
        return cli_refuse(self->options, error, NULL);
    if (!tally.unusable)
        return tally.failed ? CLI_FAILED : CLI_PASSED;
    const result *first = self->results;
    while (first->status != CLI_UNUSABLE)
        first++;
    const char *details = first->details.bytes ? first->details.bytes : "";
    vlcd_set_error(error, "%s: %s could not be run: %.*s", self->options->operand, first->name,
                   (int)strcspn(details, "\n"), details);
    return cli_refuse(NULL, error, NULL);
}

int cli_test(const cli_options *options)
{
    vlcd_error error;
    runner self = {.options = options, .terminal = cli_options_use_stdout(options) ? stderr : stdout};
    self.colour = cli_wants_colour(self.terminal);
    int status = run_suite(&self, &error);
    for (size_t n = 0; self.results && n < self.suite.count; n++) {
        free(self.results[n].details.bytes);
        for (int i = 0; i < REPORTS; i++)
            free(self.results[n].parts[i].bytes);
    }
    for (int i = 0; i < REPORTS; i++)
        vlcd_output_discard(self.outputs[i]);
    free(self.results);
    cli_suite_free(&self.suite);
    return status;
}
