#include "suite/job.h"

#include "command/programs.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define JOB_OPTION "--suite-job"

extern char **environ; /* NOLINT(readability-redundant-declaration): unistd.h has it only with _GNU_SOURCE */

/* With no session, the test was unusable. */
static void keep_reports(const cli_job *job, cli_result *result, cli_session *session, const char *refusal)
{
    for (int i = 0; i < CLI_REPORTS; i++) {
        FILE *out = job->wanted[i] ? open_memstream(&result->parts[i].bytes, &result->parts[i].size) : NULL;
        const cli_report *report = cli_report_for((cli_output)(CLI_JSON + i));
        if (!out)
            continue;
        if (session)
            report->run(out, session);
        else
            report->unusable(out, job->name, refusal);
        fclose(out);
    }
    FILE *out =
        result->status == CLI_PASSED ? NULL : open_memstream(&result->details.bytes, &result->details.size);
    if (!out)
        return;
    if (session)
        cli_print_report(out, session, job->colour);
    else
        fprintf(out, "%s\n", refusal);
    fclose(out);
}

static void refuse(const cli_options *options, const cli_job *job, cli_result *result, const char *refusal)
{
    *result = (cli_result){.status = CLI_UNUSABLE};
    keep_reports(job, result, NULL, refusal);
    cli_spoil_junit(options, job->name, refusal);
}

static void run_here(cli_options *options, const cli_job *job, cli_player *play, cli_result *result)
{
    vlcd_error error;
    cli_session *session = NULL;
    options->update |= job->update;
    bool played = play(options, &session, &error);
    if (session)
        session->name = job->name;
    if (played && cli_session_conclude(session)) {
        *result = (cli_result){.status = !cli_session_passed(session), .summary = cli_summary(session)};
        keep_reports(job, result, session, NULL);
    } else {
        char *refusal = cli_refusal_text(&error, session ? &session->facts : NULL);
        refuse(options, job, result, refusal ? refusal : error.message);
        free(refusal);
    }
    cli_session_close(session);
}

static cli_buffer *buffer_at(cli_result *result, int index)
{
    return index < CLI_REPORTS ? &result->parts[index] : &result->details;
}

static bool receive(FILE *in, cli_result *result)
{
    cli_result sent;
    *result = (cli_result){0};
    if (fseek(in, 0, SEEK_SET) || fread(&sent, sizeof sent, 1, in) != 1)
        return false;
    *result = (cli_result){.status = sent.status, .summary = sent.summary};
    for (int i = 0; i <= CLI_REPORTS; i++) {
        size_t size = buffer_at(&sent, i)->size;
        char *bytes = buffer_at(result, i)->bytes = size ? calloc(size + 1, 1) : NULL;
        if (size && (!bytes || fread(bytes, size, 1, in) != 1))
            return false;
    }
    return true;
}

/* The job and the test's JSON go to the program's standard input, since the suite may have come through a
 * pipe. */
static bool send_job(FILE *out, const cli_suite *suite, size_t index, const cli_job *job)
{
    char *defaults = suite->defaults ? cJSON_PrintUnformatted(suite->defaults) : NULL,
         *test = cJSON_PrintUnformatted(suite->tests[index]);
    bool sent = test && fwrite(job, sizeof *job, 1, out) &&
                fprintf(out, "[%s,%s]", test, defaults ? defaults : "{}") > 0 && !fseek(out, 0, SEEK_SET);
    cJSON_free(defaults);
    cJSON_free(test);
    return sent;
}

static bool run_there(const char *program, const cli_suite *suite, size_t index, const cli_job *job,
                      cli_result *result, vlcd_error *error)
{
    char path[VLCD_PATH_MAX],
        *arguments[] = {path, JOB_OPTION, (char *)vlcd_version(), (char *)suite->path, NULL};
    if (!cli_program_find(program, path, error))
        return false;
    FILE *in = tmpfile(), *out = in ? tmpfile() : NULL;
    posix_spawn_file_actions_t actions;
    pid_t child;
    int status = -1;
    vlcd_set_error(error, "cannot make a temporary file: %s", strerror(errno));
    if (out && send_job(in, suite, index, job) && !posix_spawn_file_actions_init(&actions)) {
        posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
        if (!posix_spawn(&child, path, &actions, NULL, arguments, environ))
            waitpid(child, &status, 0);
        posix_spawn_file_actions_destroy(&actions);
        vlcd_set_error(error, "%s ended without a result", path);
    }
    bool ran = out && !status && receive(out, result);
    if (in)
        fclose(in);
    if (out)
        fclose(out);
    return ran;
}

void cli_job_run(const cli_suite *suite, size_t index, const cli_job *job, cli_result *result)
{
    cli_options options;
    vlcd_error error;
    bool valid = cli_suite_options(suite, index, &options, &error);
    options.files_checked = true;
    if (valid && !options.program) {
        run_here(&options, job, cli_play_trace, result);
    } else if (!valid || !run_there(options.program, suite, index, job, result, &error)) {
        cli_result_free(result);
        refuse(&options, job, result, error.message);
    }
    cli_options_release(&options);
}

bool cli_job_serve(int count, char **arguments, cli_player *play, int *status)
{
    if (count != 4 || strcmp(arguments[1], JOB_OPTION) != 0)
        return false;
    cli_job job;
    cli_buffer text = {0};
    vlcd_error error;
    *status = CLI_UNUSABLE;
    bool taken = !strcmp(arguments[2], vlcd_version()) && fread(&job, sizeof job, 1, stdin) &&
                 getdelim(&text.bytes, &text.size, '\0', stdin) > 0;
    cJSON *pair = taken ? vlcd_json_value(text.bytes, arguments[3], &error) : NULL;
    free(text.bytes);
    if (!pair)
        return true;
    const cJSON *test = cJSON_GetArrayItem(pair, 0);
    const cli_suite suite = {
        .path = arguments[3], .defaults = cJSON_GetArrayItem(pair, 1), .tests = &test, .count = 1};
    cli_options options;
    cli_result result;
    bool valid = cli_suite_options(&suite, 0, &options, &error);
    options.files_checked = true;
    if (valid)
        run_here(&options, &job, play, &result);
    else
        refuse(&options, &job, &result, error.message);
    fwrite(&result, sizeof result, 1, stdout);
    for (int i = 0; i <= CLI_REPORTS; i++)
        if (buffer_at(&result, i)->size)
            fwrite(buffer_at(&result, i)->bytes, buffer_at(&result, i)->size, 1, stdout);
    *status = fflush(stdout) ? CLI_UNUSABLE : CLI_PASSED;
    cli_result_free(&result);
    cli_options_release(&options);
    cJSON_Delete(pair);
    return true;
}

void cli_result_free(cli_result *result)
{
    for (int i = 0; i <= CLI_REPORTS; i++)
        free(buffer_at(result, i)->bytes);
}
