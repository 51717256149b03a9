#include "firmware/runs.h"

#include "firmware/aftermath.h"
#include "firmware/loop.h"
#include "firmware/script.h"
#include "firmware/trial.h"
#include "run/bounds.h"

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

/* The wiring is worked out if `open_options`, which are the setup's, are given. */
static firmware *begin(fw_setup setup, cli_options *open_options, vlcd_error *error)
{
    const cli_options *options = setup.options;
    firmware *self = calloc(1, sizeof *self);
    if (!self) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    self->setup = setup;
    bool loaded =
        (self->setup.image = fw_image_load(options->operand, setup.processor->content, error)) &&
        (!options->eeprom || (self->setup.eeprom = fw_image_load(options->eeprom, FW_DATA, error))) &&
        (!options->script || setup.fast || (self->script = vlcd_read_file(options->script, NULL, error))) &&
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
    *options = *self->setup.options;
    memset(options->outputs, 0, sizeof options->outputs);
    options->exposure = 0;
    options->quiet = true;
    self->fast = begin((fw_setup){self->setup.processor, options, NULL, NULL, true}, NULL, &self->fast_error);
    if (!self->fast || !wire(self->fast)) {
        *error = self->fast_error;
        return false;
    }
    self->fast->script = self->script ? strdup(self->script) : NULL;
    return !self->script || self->fast->script || vlcd_fail(error, "out of memory");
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

bool fw_play(const fw_processor *processor, cli_options *options, cli_session **session, vlcd_error *error)
{
    if (!options->program || strcmp(options->program, processor->program) != 0)
        return vlcd_fail(error, "%s is not %s; `vlcd run` takes it", options->operand, processor->format);
    firmware *self = begin((fw_setup){.processor = processor, .options = options}, options, error);
    *session = self ? self->session : NULL;
    if (!self || !wire(self) || (processor->bounded && !add_fast_bound(self, error)))
        return false;
    if (self->fast)
        run_both(self);
    else
        operate(self);
    return self->ran;
}
