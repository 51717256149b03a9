#include "firmware/script.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const vlcd_statement statements[] = {
    {"vlcd-script", "", vlcd_script_version},
    {"wait", "", fw_script_wait},
    {"at", "", fw_script_at},
    {"pin", "", fw_script_pin},
    {"analog", "", fw_script_analog},
    {"press", "", fw_script_press},
    {"hold", "", fw_script_hold},
    {"release", "", fw_script_release},
    {"turn", "", fw_script_turn},
    {"send", "", fw_script_send},
    {"await", "", fw_script_await},
    {"await-serial", "", fw_script_await_serial},
    {"await-screen", "", fw_script_await_screen},
    {"expect", "", vlcd_script_expect},
    {"expect-screen", "", fw_script_expect_screen},
    {"screenshot", "", fw_script_screenshot},
};

static void on_expectation(void *context, const char *place, const char *failure)
{
    (void)place;
    fw_operator_judge(context, failure ? CLI_UNMET : CLI_MET, failure);
}

static void keep_step(fw_operator *self, const char *words, bool failed)
{
    cli_session *session = self->session;
    char *copy = session->step_count < CLI_MAX_STEPS ? strdup(words) : NULL;
    if (!copy)
        return;
    cli_step *step = &session->steps[session->step_count++];
    uint64_t picture = cli_picture_hash(session->lcd);
    *step = (cli_step){copy, self->now, failed, {0}};
    if (picture != self->pictured)
        cli_capture(session, "step.png", &step->png);
    self->pictured = picture;
}

static bool run_lines(fw_operator *self, char *text)
{
    cli_session *session = self->session;
    const cli_options *options = session->options;
    vlcd_script script = {
        .lcd = session->lcd, .context = self, .name = options->script, .error = session->error};
    const vlcd_replay_hooks hooks = {.context = &script, .expectation = on_expectation};
    script.hooks = &hooks;
    for (char *line; !session->broken && (line = vlcd_take_line(&text));) {
        char words[200];
        uint64_t unmet = session->unmet;
        line = vlcd_trim(line);
        vlcd_format(words, sizeof words, "%" PRIu64 ": %s", ++script.line, line);
        bool shown = *line && *line != '#' && !vlcd_starts_with(line, statements[0].name) &&
                     (options->outputs[CLI_HTML] || options->beside);
        if (!vlcd_script_line(&script, line, statements, VLCD_COUNT(statements)))
            return false;
        if (shown && fw_operator_judges(self))
            keep_step(self, words, session->unmet > unmet);
    }
    return true;
}

bool fw_script_line(fw_operator *self, char *line)
{
    vlcd_script script = {
        .lcd = self->session->lcd, .context = self, .name = "live", .error = self->session->error};
    const vlcd_replay_hooks hooks = {.context = &script, .expectation = on_expectation};
    script.hooks = &hooks;
    return vlcd_script_line(&script, line, statements, VLCD_COUNT(statements));
}

static bool run_text(fw_operator *self, const char *text)
{
    char *copy = strdup(text);
    bool valid = copy ? run_lines(self, copy) : vlcd_fail(self->session->error, "out of memory");
    free(copy);
    return valid;
}

bool fw_script_run(cli_session *session, fw_machine *machine, const char *text)
{
    fw_operator self = {session, machine, .checking = true};
    if (!run_text(&self, text))
        return false;
    self.checking = false;
    vlcd_end_at(session->lcd, session->options->at);
    if (!run_text(&self, text))
        return false;
    if (!session->ending[0])
        vlcd_format(session->ending, sizeof session->ending, "%s",
                    fw_operator_judges(&self) ? "the script was over" : "--at was reached");
    return true;
}
