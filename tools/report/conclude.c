/* The end of a run: its outputs, its report and its exit status. */
#include "report/report.h"

const cli_report *cli_report_for(cli_output kind)
{
    static const cli_report *const reports[] = {
        [CLI_JSON] = &cli_json_report, [CLI_JUNIT] = &cli_junit_report, [CLI_HTML] = &cli_html_report};
    return reports[kind];
}

/* The first mismatch, or the last match. */
static const cli_buffer *chosen_diff(const cli_session *session)
{
    const cli_buffer *chosen = NULL;
    for (const cli_check *check = session->checks; check < session->checks + session->check_count; check++) {
        chosen = check->diff.size ? &check->diff : chosen;
        if (check->diff.size && check->outcome == CLI_UNMET)
            break;
    }
    return chosen;
}

static bool write_output(cli_session *session, cli_output kind, FILE *out)
{
    if (kind == CLI_PNG)
        return cli_watch_write_picture(session, out);
    if (kind < CLI_PNG)
        return vlcd_still_write(session->lcd, (vlcd_still)kind, session->options->scale, out, session->error);
    if (kind == CLI_SERIAL) /* written as it came */
        return true;
    if (kind == CLI_DIFF) {
        const cli_buffer *diff = chosen_diff(session);
        fwrite(diff->bytes, 1, diff->size, out);
        return true;
    }
    const cli_report *report = cli_report_for(kind);
    report->begin(out, NULL);
    bool written = report->run(out, session);
    report->end(out, NULL);
    return written;
}

/* Nothing is put in place until everything has been written, so a full disk spares all the old files. */
static bool write_outputs(cli_session *session)
{
    vlcd_output **outputs = session->outputs;
    if (!chosen_diff(session)) {
        vlcd_output_discard(outputs[CLI_DIFF]);
        outputs[CLI_DIFF] = NULL;
    }
    for (int i = 0; i <= CLI_DIFF; i++)
        if (outputs[i] && (!write_output(session, (cli_output)i, vlcd_output_stream(outputs[i])) ||
                           !vlcd_output_flush(outputs[i], session->error)))
            return false;
    for (int i = 0; i <= CLI_DIFF; i++) {
        vlcd_output *output = outputs[i];
        outputs[i] = NULL;
        if (output && !vlcd_output_commit(output, session->error))
            return false;
    }
    return true;
}

bool cli_session_conclude(cli_session *session)
{
    cli_session_clear_progress(session);
    if (session->broken || !cli_session_strobed(session))
        return false;
    if (session->options->outputs[CLI_VCD] && !vlcd_record_end(session->lcd, session->error))
        return false;
    cli_watch_end(session);
    return !session->broken && write_outputs(session) && cli_saves_commit(session);
}

int cli_session_end(cli_session *session, bool ran)
{
    int status = CLI_UNUSABLE;
    if (ran && cli_session_conclude(session)) {
        status = cli_session_passed(session) ? CLI_PASSED : CLI_FAILED;
        FILE *out = cli_options_use_stdout(session->options) ? stderr : stdout;
        if (status != CLI_PASSED || !session->options->quiet)
            cli_print_report(out, session, cli_wants_colour(out));
    } else {
        cli_session_clear_progress(session);
        cli_refuse(session->options, session->error, &session->facts);
    }
    cli_session_close(session);
    return status;
}

int cli_judge(cli_options *options, cli_player *play)
{
    vlcd_error error;
    cli_session *session = NULL;
    bool ran = play(options, &session, &error);
    return session ? cli_session_end(session, ran) : cli_refuse(options, &error, NULL);
}
