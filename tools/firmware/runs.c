#include "firmware/runs.h"

#include "firmware/aftermath.h"
#include "firmware/loop.h"
#include "firmware/script.h"
#include "firmware/trial.h"
#include "run/bounds.h"
#include "run/parts.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* It lives as long as its session, for which it names the source lines. */
typedef struct firmware {
    fw_setup setup;
    fw_machine *machine;
    char *script;
    char notes[400];
    cli_session *session;
    bool ran;
    struct firmware *fast;
    cli_options fast_options;
    vlcd_error fast_error;
} firmware;

static void release(void *context)
{
    firmware *self = context;
    if (self->fast)
        cli_session_close(self->fast->session);
    fw_machine_close(self->machine);
    fw_image_free(self->setup.image);
    fw_image_free(self->setup.eeprom);
    free(self->script);
    free(self);
}

/* The wiring is worked out if `open_options`, which are the setup's, are given. `script` is the script's
 * text, if it has been read. */
static firmware *begin(fw_setup setup, cli_options *open_options, const char *script, vlcd_error *error)
{
    const cli_options *options = setup.options;
    firmware *self = calloc(1, sizeof *self);
    if (!self) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    self->setup = setup;
    self->script = script ? strdup(script) : NULL;
    bool loaded =
        (!script || self->script || vlcd_fail(error, "out of memory")) &&
        (self->setup.image = fw_image_load(options->operand, setup.processor->content, error)) &&
        (!options->eeprom || (self->setup.eeprom = fw_image_load(options->eeprom, FW_DATA, error))) &&
        (!options->script || script || (self->script = vlcd_read_file(options->script, NULL, error))) &&
        (!open_options || fw_trial(&self->setup, open_options, self->notes, sizeof self->notes, error));
    self->session = loaded ? cli_session_open(options, error) : NULL;
    if (!self->session) {
        release(self);
        return NULL;
    }
    self->session->driver = self;
    self->session->release = release;
    return self;
}

static bool wire(firmware *self)
{
    cli_session *session = self->session;
    vlcd_trace_facts *facts = &session->facts;
    fw_machine *machine = self->machine = fw_machine_open(&self->setup, session->lcd, facts, session->error);
    if (!machine)
        return false;
    vlcd_append_lines(facts->notes, sizeof facts->notes, self->notes);
    cli_session_note_module(session);
    if (self->setup.image->elf && !machine->circuit.calls.symbols.has_lines)
        vlcd_append(facts->notes, sizeof facts->notes,
                    "The firmware has no DWARF; build it with -gdwarf-4 to get source lines\n");
    if (session->outputs[CLI_SERIAL])
        machine->circuit.serial.out = vlcd_output_stream(session->outputs[CLI_SERIAL]);
    return true;
}

static void *operate(void *context)
{
    firmware *self = context;
    if (!self->script)
        fw_run_freely(self->session, self->machine);
    self->ran = !self->script || fw_script_run(self->session, self->machine, self->script);
    if (self->ran)
        fw_look_back(self->session, self->machine);
    return NULL;
}

/* The fast bound gets the same inputs, and writes nothing. */
static bool add_fast_bound(firmware *self, vlcd_error *error)
{
    cli_options *options = &self->fast_options;
    cli_options_copy_silently(options, self->setup.options);
    self->fast = begin((fw_setup){self->setup.processor, options, NULL, NULL, true}, NULL, self->script,
                       &self->fast_error);
    if (!self->fast || !wire(self->fast)) {
        *error = self->fast_error;
        return false;
    }
    return true;
}

static void run_both(firmware *self)
{
    cli_session *session = self->session;
    pthread_t thread;
    bool beside = !pthread_create(&thread, NULL, operate, self->fast);
    operate(self);
    if (beside)
        pthread_join(thread, NULL);
    else
        operate(self->fast);
    session->fast = self->fast->session->lcd;
    vlcd_append(
        session->facts.notes, sizeof session->facts.notes,
        "The %s ran at %s, with its fastest and its slowest cycle counts; the screen is the slow bound's%s\n",
        self->machine->circuit.part.name.text, vlcd_rate_label(self->machine->circuit.part.hz).text,
        cli_bounds_differ_on_screen(session) ? ", and the fast bound's differs" : "");
}

static bool run(firmware *self, vlcd_error *error)
{
    if (!wire(self) || (self->setup.processor->bounded && !add_fast_bound(self, error)))
        return false;
    if (self->fast)
        run_both(self);
    else
        operate(self);
    return true;
}

/* On a slower part, a script's `at` may have passed. What the run showed up to there stands. */
static bool run_on_parts(firmware *self, vlcd_error *error)
{
    cli_session *session = self->session;
    cli_options *options = malloc(sizeof *options);
    bool ran = options || vlcd_fail(error, "out of memory");
    cli_parts_list(session);
    for (cli_part *part = session->parts; ran && part < session->parts + session->part_count; part++) {
        cli_session_progress(session, (double)(part - session->parts) / (double)session->part_count,
                             vlcd_now(session->lcd));
        firmware *other = cli_parts_options(session, part, options)
                              ? begin((fw_setup){.processor = self->setup.processor, .options = options},
                                      NULL, self->script, error)
                              : NULL;
        ran = other && run(other, error);
        if (ran)
            cli_parts_judge(session, part, other->session->lcd, other->session->fast);
        cli_session_close(other ? other->session : NULL);
    }
    free(options);
    return ran;
}

static firmware *begin_first(const fw_processor *processor, cli_options *options, cli_session **session,
                             vlcd_error *error)
{
    *session = NULL;
    if (!options->program || strcmp(options->program, processor->program) != 0) {
        vlcd_set_error(error, "%s is not %s; `vlcd run` takes it", options->operand, processor->format);
        return NULL;
    }
    firmware *self = begin((fw_setup){.processor = processor, .options = options}, options, NULL, error);
    *session = self ? self->session : NULL;
    return self;
}

bool fw_play(const fw_processor *processor, cli_options *options, cli_session **session, vlcd_error *error)
{
    firmware *self = begin_first(processor, options, session, error);
    return self && run(self, error) && self->ran && run_on_parts(self, error);
}

fw_machine *fw_set_up(const fw_processor *processor, cli_options *options, cli_session **session,
                      vlcd_error *error)
{
    firmware *self = begin_first(processor, options, session, error);
    return self && wire(self) ? self->machine : NULL;
}
