/* The statements that wait for something, and that compare or save the screen. */
#include "firmware/polls.h"
#include "firmware/serial.h"
#include "firmware/statements.h"

#include <stdlib.h>
#include <string.h>

#define PATIENCE (5 * VLCD_S)
/* An NT7108's start line acts up to a frame after the last transfer. */
#define AFTERGLOW (25 * VLCD_MS)

typedef struct awaited awaited;
struct awaited {
    vlcd_script *script;
    bool (*has_come)(awaited *self);
    const char *text; /* in quotes, or a golden's path */
    uint8_t bytes[1024];
    size_t size;
    vlcd_golden *golden;
    const cli_save *save; /* the golden as this run has already rewritten it */
    vlcd_time patience;
};

static bool take_patience(awaited *self)
{
    const char *word = vlcd_script_word(self->script);
    self->patience = PATIENCE;
    if (word && !vlcd_same(word, "within"))
        return vlcd_fail(self->script->error, "expected \"within\" and a time, not \"%.40s\"", word);
    return !word || vlcd_script_time(self->script, vlcd_script_word(self->script), &self->patience);
}

/* Looks every millisecond in which anything has happened. */
static bool comes(awaited *self)
{
    fw_operator *own = self->script->context;
    const fw_machine *machine = own->machine;
    vlcd_time deadline = own->now + self->patience;
    for (bool stirred = true; fw_operator_judges(own);) {
        if (stirred && self->has_come(self))
            return true;
        if (own->now >= vlcd_min(deadline, VLCD_TIME_MAX))
            break;
        uint64_t sent = machine->circuit.serial.count;
        vlcd_time before = own->now;
        fw_operator_wait(own, vlcd_min(deadline - before, machine->state.stopped ? VLCD_FOREVER : VLCD_MS));
        stirred = sent != machine->circuit.serial.count ||
                  vlcd_totals_of(self->script->lcd).last_change + AFTERGLOW >= before;
    }
    return false;
}

static cli_check *give_up(const awaited *self, const char *verb, const char *details)
{
    fw_machine *machine = ((fw_operator *)self->script->context)->machine;
    const fw_state *state = &machine->state;
    char failure[sizeof(vlcd_error) + 1400], waiting[800];
    vlcd_format(failure, sizeof failure, "%.300s %s within %s\n", self->text, verb,
                vlcd_time_label(self->patience).text);
    vlcd_append_lines(failure, sizeof failure, details);
    if (state->stopped)
        vlcd_format(waiting, sizeof waiting, "The firmware has %s.", state->crash ? "crashed" : "halted");
    else
        fw_polls_describe(&machine->circuit, state->address, state->asleep, waiting, sizeof waiting);
    vlcd_append(failure, sizeof failure, details[0] ? "\n%s" : "%s", waiting);
    return fw_operator_judge(self->script, CLI_UNMET, failure);
}

static bool await(awaited *self, const char *verb)
{
    if (!take_patience(self))
        return false;
    if (comes(self))
        fw_operator_judge(self->script, CLI_MET, NULL);
    else if (fw_operator_judges(self->script->context))
        give_up(self, verb, "");
    return true;
}

static bool text_shows(awaited *self)
{
    bool shown;
    return vlcd_script_shows(self->script, self->text, &shown) && shown;
}

bool fw_script_await(vlcd_script *script)
{
    awaited self = {script, text_shows, .text = vlcd_script_word(script)};
    return vlcd_script_shows(script, self.text, &(bool){false}) && await(&self, "did not appear");
}

static bool was_sent(awaited *self)
{
    return fw_serial_find(&((fw_operator *)self->script->context)->machine->circuit.serial, self->bytes,
                          self->size);
}

bool fw_script_await_serial(vlcd_script *script)
{
    awaited self = {script, was_sent, .text = vlcd_script_word(script)};
    return fw_script_bytes(script, self.text, self.bytes, sizeof self.bytes, &self.size) &&
           await(&self, "was not sent");
}

static bool golden_shows(awaited *self)
{
    if (!self->save)
        return self->golden && vlcd_golden_matches(self->golden, self->script->lcd, NULL);
    cli_buffer now = {0};
    bool same = cli_capture(((fw_operator *)self->script->context)->session, self->text, &now) &&
                now.size == self->save->content.size &&
                !memcmp(now.bytes, self->save->content.bytes, now.size);
    free(now.bytes);
    return same;
}

/* Under --update, a golden that does not show in time becomes the screen at the deadline. */
static void judge_golden(awaited *self, bool shown)
{
    cli_session *session = ((fw_operator *)self->script->context)->session;
    vlcd_error difference;
    if (session->options->update && !self->save) {
        cli_saves_add(session, self->text);
        fw_operator_judge(self->script, CLI_UPDATED, NULL);
        return;
    }
    if (shown) {
        fw_operator_judge(self->script, CLI_MET, NULL);
        return;
    }
    vlcd_set_error(&difference,
                   self->save ? "%s is used for two different screens"
                              : "%s does not exist; run with --update to create it",
                   self->text);
    if (self->golden && !self->save)
        vlcd_golden_matches(self->golden, session->lcd, &difference);
    cli_check *check = self->patience ? give_up(self, "did not appear", difference.message)
                                      : fw_operator_judge(self->script, CLI_UNMET, difference.message);
    if (check && self->golden)
        cli_checks_draw_diff(session, check, self->golden);
}

static bool compare(vlcd_script *script, bool patient)
{
    fw_operator *own = script->context;
    char path[VLCD_PATH_MAX];
    awaited self = {script, golden_shows, .text = path};
    bool usable = vlcd_script_path(script, path) && (!patient || take_patience(&self)) &&
                  cli_checks_load(own->session, path, &self.golden);
    self.save = usable && own->session->options->update ? cli_saves_find(own->session, path) : NULL;
    bool shown = usable && comes(&self);
    if (usable && fw_operator_judges(own))
        judge_golden(&self, shown);
    vlcd_golden_free(self.golden);
    return usable;
}

bool fw_script_await_screen(vlcd_script *script)
{
    return compare(script, true);
}

bool fw_script_expect_screen(vlcd_script *script)
{
    return compare(script, false);
}

bool fw_script_screenshot(vlcd_script *script)
{
    fw_operator *own = script->context;
    char path[VLCD_PATH_MAX];
    vlcd_still kind;
    if (!vlcd_script_path(script, path) || !vlcd_still_of_path(path, &kind, script->error) ||
        !vlcd_still_suits(script->lcd, kind, path, script->error))
        return false;
    if (own->checking) { /* a bad path should not cost a long run */
        vlcd_output *output = vlcd_output_open(path, script->error);
        vlcd_output_discard(output);
        return output;
    }
    if (fw_operator_judges(own))
        cli_saves_add(own->session, path);
    return true;
}
