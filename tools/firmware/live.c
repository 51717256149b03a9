#include "firmware/live.h"

#include "firmware/runs.h"
#include "firmware/script.h"
#include "report/report.h"
#include "run/live.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SITE_SLOTS = 2 * LIVE_MOST_SITES };

typedef struct {
    fw_operator script;
    FILE *in, *out;
    size_t step_count, remarked;
    live_step steps[LIVE_MOST_BYTES / sizeof(live_step)];
    uint32_t site_count;
    struct {
        uint64_t token;
        uint32_t number;
    } sites[SITE_SLOTS];
    bool told_of_stop;
} server;

static void put(server *self, live_kind kind, const void *bytes, size_t size)
{
    fwrite(&(live_head){kind, (uint32_t)size}, sizeof(live_head), 1, self->out);
    fwrite(bytes, 1, size, self->out);
    self->script.session->broken |= ferror(self->out) != 0;
}

static void put_text(server *self, live_kind kind, const char *text)
{
    put(self, kind, text, strlen(text) + 1);
}

static void put_steps(server *self)
{
    put(self, LIVE_STEPS, self->steps, self->step_count * sizeof *self->steps);
    self->step_count = 0;
}

/* A site is named when it is first seen. Beyond the limit, new ones stay nameless. */
static uint32_t number_of(server *self, uint64_t token)
{
    size_t slot = (size_t)(token * UINT64_C(0x9E3779B97F4A7C15) >> 32) % SITE_SLOTS;
    while (self->sites[slot].token && self->sites[slot].token != token)
        slot = (slot + 1) % SITE_SLOTS;
    if (token && !self->sites[slot].token && self->site_count < LIVE_MOST_SITES) {
        self->sites[slot].token = token;
        self->sites[slot].number = ++self->site_count;
        put_text(self, LIVE_SITE, calls_name(&self->script.machine->circuit.calls, token));
    }
    return self->sites[slot].number;
}

static void on_step(void *context, const vlcd_step *step)
{
    server *self = context;
    uint64_t tokens[2];
    vlcd_get_step_sites(self->script.session->lcd, tokens);
    self->steps[self->step_count++] =
        (live_step){*step, {number_of(self, tokens[0]), number_of(self, tokens[1])}};
    if (self->step_count == VLCD_COUNT(self->steps))
        put_steps(self);
}

static ssize_t on_serial(void *context, const char *bytes, size_t size)
{
    size = (size_t)vlcd_min((int64_t)size, LIVE_MOST_BYTES);
    put(context, LIVE_SERIAL, bytes, size);
    return (ssize_t)size;
}

static void describe_inputs(server *self)
{
    const fw_circuit *circuit = &self->script.machine->circuit;
    const fw_input *end = circuit->inputs + circuit->input_count;
    for (const fw_input *input = circuit->inputs; input < end; input++) {
        const board_input *is = &input->is;
        if (is->kind == BOARD_ANALOG && input + 1 < end && input[1].is.kind == BOARD_TAP)
            continue; /* a ladder's level at rest */
        bool follows_matrix =
            input > circuit->inputs && input[-1].is.kind == BOARD_KEY && input[-1].other != FW_NO_PIN;
        bool in_matrix = is->kind == BOARD_KEY && input->other != FW_NO_PIN;
        live_input told = {is->kind == BOARD_TAP ? BOARD_KEY : is->kind, is->name,
                           (in_matrix || follows_matrix) && input > circuit->inputs &&
                               input->pin != input[-1].pin,
                           is->millivolts, circuit->part.supply};
        put(self, LIVE_INPUT, &told, sizeof told);
    }
    if (circuit->part.has_uart)
        put_text(self, LIVE_UART, "");
}

static void describe(server *self)
{
    const cli_session *session = self->script.session;
    const char *backpack = vlcd_info_of(session->lcd)->backpack;
    char text[sizeof session->facts.notes + 1000];
    for (const char *const *setting = session->options->settings; *setting; setting++)
        put_text(self, LIVE_SETTING, *setting);
    vlcd_format(text, sizeof text, "backpack=%s", backpack ? backpack : "");
    if (backpack) /* a map may have implied it */
        put_text(self, LIVE_SETTING, text);
    put_text(self, LIVE_MODULE, session->options->module);
    vlcd_format(text, sizeof text, "Wiring: %s\n", session->facts.wiring);
    vlcd_append_lines(text, sizeof text, session->facts.notes);
    put_text(self, LIVE_REMARK, text);
    describe_inputs(self);
    on_step(self, &(vlcd_step){0, vlcd_host_levels(session->lcd)});
}

static void put_stop(server *self)
{
    const fw_state *state = &self->script.machine->state;
    live_stop stop = {state->now, number_of(self, state->crash_site), state->crash != NULL,
                      "The firmware has halted"};
    if (state->crash)
        vlcd_format(stop.words, sizeof stop.words, "The firmware crashed: %s", state->crash);
    put(self, LIVE_STOP, &stop, sizeof stop);
    self->told_of_stop = true;
}

static bool finish_line(server *self, const char *failure)
{
    const fw_machine *machine = self->script.machine;
    live_done done = {self->script.now, vlcd_now(self->script.session->lcd), ""};
    put_steps(self);
    fflush(machine->circuit.serial.out);
    if (machine->circuit.notes[self->remarked])
        put_text(self, LIVE_REMARK, machine->circuit.notes + self->remarked);
    self->remarked = strlen(machine->circuit.notes);
    if (machine->state.stopped && !self->told_of_stop)
        put_stop(self);
    vlcd_format(done.failure, sizeof done.failure, "%.*s", (int)strcspn(failure, "\n"), failure);
    put(self, LIVE_DONE, &done, sizeof done);
    return !fflush(self->out) && !self->script.session->broken;
}

/* A screenshot is written at once, and nothing of a line is kept. */
static bool serve_line(server *self, char *line)
{
    cli_session *session = self->script.session;
    bool valid = fw_script_line(&self->script, line) && cli_saves_commit(session);
    const char *unmet = session->check_count ? session->checks[0].message : NULL;
    bool going = finish_line(self, !valid ? session->error->message : unmet ? unmet : "");
    cli_session_forget_script(session);
    return going;
}

static void serve(server *self)
{
    vlcd_hooks *hooks = vlcd_hooks_of(self->script.session->lcd);
    FILE *serial = self->script.machine->circuit.serial.out =
        fopencookie(self, "w", (cookie_io_functions_t){.write = on_serial});
    if (!serial)
        return;
    describe(self);
    hooks->context = self;
    hooks->step = on_step;
    char line[LIVE_LINE];
    for (bool going = finish_line(self, ""); going && fgets(line, sizeof line, self->in);)
        going = serve_line(self, vlcd_trim(line));
    hooks->step = NULL;
    fclose(serial);
}

int fw_live_serve(const fw_processor *processor, cli_options *options, int socket)
{
    vlcd_error error = {"out of memory"};
    options->at = VLCD_FOREVER;
    options->quiet = true;
    server *self = calloc(1, sizeof *self);
    if (!self)
        return cli_refuse(options, &error, NULL);
    self->in = fdopen(socket, "r");
    self->out = fdopen(dup(socket), "w");
    fw_operator *own = &self->script;
    own->machine = self->in && self->out ? fw_set_up(processor, options, &own->session, &error) : NULL;
    if (own->machine)
        serve(self);
    int status =
        own->machine ? CLI_PASSED : cli_refuse(options, &error, own->session ? &own->session->facts : NULL);
    cli_session_close(own->session);
    if (self->in)
        fclose(self->in);
    if (self->out)
        fclose(self->out);
    free(self);
    return status;
}
