#include "run/parts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void cli_session_progress(void *context, double fraction, vlcd_time time)
{
    cli_session *session = context;
    if (session->progress_at == 0 || seconds_now() < session->progress_at)
        return;
    session->progress_at = seconds_now() + 0.2;
    session->progress_shown = true;
    fprintf(stderr, "\r\033[KAt %s", vlcd_time_label(time / VLCD_MS * VLCD_MS).text);
    if (fraction >= 0)
        fprintf(stderr, ", %d%%", (int)(fraction * 100));
}

void cli_session_clear_progress(cli_session *session)
{
    if (session->progress_shown)
        fputs("\r\033[K", stderr);
    session->progress_shown = false;
}

/* Outputs are opened first, so that a bad path does not cost a long run. */
static bool open_outputs(cli_session *session)
{
    const char *const *paths = session->options->outputs;
    for (int i = 0; i <= CLI_DIFF; i++)
        if (paths[i] && !(session->outputs[i] = vlcd_output_open(paths[i], session->error)))
            return false;
    return !paths[CLI_VCD] || vlcd_record(session->lcd, paths[CLI_VCD], session->error);
}

cli_session *cli_session_open(const cli_options *options, vlcd_error *error)
{
    cli_session *session = calloc(1, sizeof *session);
    if (!session) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    session->options = options;
    session->error = error;
    session->name = session->input;
    vlcd_format(session->input, sizeof session->input, "%s",
                strcmp(options->operand, "-") ? options->operand : "standard input");
    if (!options->beside && !options->quiet && options->command != CLI_DECODE && isatty(STDERR_FILENO))
        session->progress_at = seconds_now() + 0.5;
    session->lcd = vlcd_open(options->module, options->settings, error);
    if (session->lcd && cli_checks_open(session) && open_outputs(session) && cli_watch_open(session))
        return session;
    cli_session_close(session);
    return NULL;
}

void cli_session_forget_script(cli_session *session)
{
    for (cli_check *check = session->checks; check < session->checks + session->check_count; check++) {
        vlcd_golden_free(check->golden);
        free(check->name);
        free(check->message);
        free(check->diff.bytes);
        *check = (cli_check){0};
    }
    for (cli_step *step = session->steps; step < session->steps + session->step_count; step++) {
        free(step->words);
        free(step->png.bytes);
    }
    for (cli_save *save = session->saves, *next; save; save = next) {
        next = save->next;
        free(save->content.bytes);
        free(save);
    }
    session->check_count = session->step_count = 0;
    session->saves = NULL;
}

void cli_session_close(cli_session *session)
{
    if (!session)
        return;
    cli_session_clear_progress(session);
    cli_session_forget_script(session);
    if (session->release)
        session->release(session->driver);
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        vlcd_output_discard(session->outputs[i]);
    cli_film_close(session->watch.film);
    vlcd_exposure_free(session->watch.exposure);
    vlcd_close(session->lcd);
    free(session);
}

void cli_session_note_module(cli_session *session)
{
    if (session->options->assumed.text[0])
        vlcd_append(session->facts.notes, sizeof session->facts.notes,
                    "No module was named; %s is assumed from the pins and the addresses. -m names another\n",
                    session->options->assumed.text);
}

bool cli_session_replay(cli_session *session)
{
    const cli_options *options = session->options;
    vlcd *others[VLCD_MAX_GRADES];
    cli_parts_list(session);
    if (!cli_parts_open(session, others)) {
        cli_parts_close(session, others);
        return false;
    }
    const vlcd_replay_hooks hooks = {session, cli_session_progress, cli_checks_add, others,
                                     session->part_count};
    vlcd_error error; /* the reader's thread may write this while a hook writes the session's */
    bool replayed = vlcd_replay(session->lcd, options->operand, options->map, options->at, &hooks,
                                &session->facts, &error);
    cli_parts_close(session, others);
    cli_session_clear_progress(session);
    cli_session_note_module(session);
    if (!replayed)
        *session->error = error;
    return replayed;
}

bool cli_play_trace(cli_options *options, cli_session **session, vlcd_error *error)
{
    *session = cli_session_open(options, error);
    return *session && cli_session_replay(*session);
}

static void end_here(void *context, const vlcd_transfer *transfer)
{
    if (vlcd_totals_of(context).strobes)
        vlcd_end_at(context, transfer->time);
}

/* --at may stop a good trace before its first strobe, to see the module uninitialised. */
static bool strobed_later(const cli_options *options)
{
    struct stat status;
    bool can_reread = strcmp(options->operand, "-") != 0 && !stat(options->operand, &status) &&
                      (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode));
    vlcd *lcd = can_reread && options->at != VLCD_FOREVER && !options->program
                    ? vlcd_open(options->module, options->settings, NULL)
                    : NULL;
    if (!lcd)
        return false;
    vlcd_trace_facts facts;
    vlcd_error error;
    *vlcd_hooks_of(lcd) = (vlcd_hooks){.context = lcd, .transfer = end_here};
    vlcd_replay(lcd, options->operand, options->map, VLCD_FOREVER, NULL, &facts, &error);
    bool strobed = vlcd_totals_of(lcd).strobes;
    vlcd_close(lcd);
    return strobed;
}

bool cli_session_strobed(cli_session *session)
{
    if (vlcd_totals_of(session->lcd).strobes || strobed_later(session->options))
        return true;
    char *out = session->error->message;
    size_t size = sizeof session->error->message;
    vlcd_format(out, size, "%s: the module is never strobed", session->input);
    if (session->options->at != VLCD_FOREVER)
        vlcd_append(out, size, " up to %s", vlcd_time_label(session->options->at).text);
    char lines[300];
    vlcd_describe_idle_lines(session->lcd, lines, sizeof lines);
    if (lines[0] && !vlcd_info_of(session->lcd)->backpack)
        vlcd_append(out, size, ": %s", lines);
    if (session->ending[0])
        vlcd_append(out, size, "\nThe run ended because %s", session->ending);
    if (session->waiting[0])
        vlcd_append(out, size, "\n%s", session->waiting);
    if (session->facts.wiring[0])
        vlcd_append(out, size, "\nWiring: %s", session->facts.wiring);
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = vlcd_entry_at(session->lcd, i)); i++)
        if (entry->id != VLCD_INIT_SEQUENCE)
            vlcd_append(out, size, "\n%s: %s", entry->summary.rule, entry->places[0].what);
    vlcd_append(out, size, "\n");
    vlcd_append_lines(out, size, session->facts.notes);
    vlcd_trim(out);
    return false;
}
