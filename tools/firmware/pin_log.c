#include "firmware/pin_log.h"

#include "firmware/pins.h"
#include "firmware/polls.h"

#include <inttypes.h>
#include <string.h>

#define LONGEST_TRIAL (10 * VLCD_S)
#define LONGEST_SILENCE (2 * VLCD_S)
enum {
    MOST_EDGES = 12000,
    SOME_CHANGES = 100
}; /* the first is per pin, so that a blinking light leaves room */

typedef struct {
    fw_pin_log *log;
    const fw_circuit *circuit;
    fw_pretence pretence;
    fw_drive last[FW_PORTS];
    unsigned were_outputs[FW_PORTS];
} recorder;

static void on_drive(void *context, unsigned port, fw_drive drive, vlcd_time time)
{
    recorder *self = context;
    fw_pin_log *log = self->log;
    drive.output |= drive.released;
    drive.high |= drive.released;
    time = log->count ? vlcd_max(time, log->changes[log->count - 1].time) : time;
    unsigned moved =
        (unsigned)((drive.output ^ self->last[port].output) | (drive.high ^ self->last[port].high));
    for (; moved && log->count < FW_MOST_CHANGES; moved &= moved - 1) {
        unsigned bit = (unsigned)__builtin_ctz(moved), pin = 16 * port + bit;
        if (!log->edges[pin])
            log->pins[log->pin_count++] = (uint8_t)pin;
        if (log->edges[pin]++ < MOST_EDGES)
            log->changes[log->count++] =
                (fw_change){time, (uint8_t)pin,
                            (uint8_t)(drive.output >> bit & 1 ? drive.high >> bit & 1 : VLCD_UNDRIVEN)};
    }
    self->last[port] = drive;
    self->were_outputs[port] |= drive.output;
}

static unsigned on_sense(void *context, unsigned port, unsigned levels)
{
    const recorder *self = context;
    const fw_port *own = &self->circuit->ports[port];
    unsigned open = ~(unsigned)(own->drive.output | own->strong | own->weak);
    if (self->pretence == FW_INPUTS_HIGH)
        return levels | open;
    return levels & ~(open & (self->pretence == FW_INPUTS_LOW ? ~0u : self->were_outputs[port]));
}

static bool has_enough(const fw_pin_log *log, vlcd_time now)
{
    size_t full = 0;
    for (size_t i = 0; i < log->pin_count; i++)
        full += log->edges[log->pins[i]] >= MOST_EDGES / 2;
    return log->count == FW_MOST_CHANGES || full > 1 ||
           (log->count >= SOME_CHANGES && now - log->changes[log->count - 1].time > LONGEST_SILENCE);
}

static void describe_end(fw_machine *machine, char *out, size_t size)
{
    const fw_state *state = &machine->state;
    fw_circuit *circuit = &machine->circuit;
    if (state->crash)
        vlcd_format(out, size, "The firmware crashed: %s, in %s.", state->crash,
                    calls_name(&circuit->calls, state->crash_site));
    else if (state->stopped)
        fw_polls_describe_halt(circuit, state->address, out, size);
    else
        fw_polls_describe(circuit, state->address, state->asleep, out, size);
    vlcd_append(out, size, "\n");
    vlcd_append_lines(out, size, circuit->notes);
    vlcd_trim(out);
}

bool fw_pin_log_record(fw_pin_log *log, const fw_setup *setup, fw_pretence pretence, vlcd_error *error)
{
    fw_machine *machine = fw_machine_open(setup, NULL, NULL, error);
    if (!machine)
        return false;
    memset(log, 0, sizeof *log);
    recorder self = {log, &machine->circuit, pretence, {{0}}, {0}};
    machine->circuit.tap = (fw_tap){&self, on_drive, on_sense};
    vlcd_time end = LONGEST_TRIAL;
    while (machine->state.now < end && !has_enough(log, machine->state.now) && fw_machine_step(machine, end))
        if (machine->circuit.i2c.decoder.address)
            end = vlcd_min(end, machine->state.now + LONGEST_SILENCE);
    log->end = machine->state.now;
    describe_end(machine, log->ending, sizeof log->ending);
    memcpy(log->i2c_calls, machine->circuit.i2c.calls, sizeof log->i2c_calls);
    fw_machine_close(machine);
    return true;
}

static size_t put_in_order(const fw_pin_log *log, fw_order order, uint8_t pins[FW_PINS])
{
    bool released[FW_PINS] = {false};
    size_t count = 0;
    if (order == FW_AS_DRIVEN) {
        memcpy(pins, log->pins, log->pin_count);
        return log->pin_count;
    }
    for (size_t i = 0; i < log->count && order == FW_BUS_BY_BIT; i++)
        released[log->changes[i].pin] |= log->changes[i].level == VLCD_UNDRIVEN;
    for (int bit = 0; bit < 8; bit++)
        for (int pin = bit; pin < FW_PINS; pin += 8)
            if (released[pin])
                pins[count++] = (uint8_t)pin;
    for (int pin = 0; pin < FW_PINS; pin++)
        if (log->edges[pin] && !released[pin])
            pins[count++] = (uint8_t)pin;
    return count;
}

FILE *fw_pin_log_dump(const fw_pin_log *log, fw_order order)
{
    FILE *out = tmpfile();
    if (!out)
        return NULL;
    fputs("$timescale 1ps $end\n", out);
    uint8_t pins[FW_PINS];
    for (size_t i = 0, count = put_in_order(log, order, pins); i < count; i++)
        fprintf(out, "$var wire 1 p%d %s $end\n", pins[i], fw_pin_name(pins[i]).text);
    fputs("$enddefinitions $end\n#0\n", out);
    for (size_t i = 0; i < log->pin_count; i++)
        fprintf(out, "zp%d\n", log->pins[i]);
    for (const fw_change *change = log->changes; change < log->changes + log->count; change++)
        fprintf(out, "#%" PRId64 "\n%cp%d\n", change->time, "01z"[change->level], change -> pin);
    if (!fflush(out))
        return out;
    fclose(out);
    return NULL;
}
