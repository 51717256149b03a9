#include "firmware/machine.h"

#include "firmware/connect.h"
#include "firmware/i2c.h"
#include "firmware/inputs.h"
#include "firmware/polls.h"

#include <stdlib.h>

/* With anything on the bus, its lines have pull-ups, and firmware may also bit-bang the master's pins. */
static void lay_i2c(fw_circuit *circuit)
{
    fw_i2c *bus = &circuit->i2c;
    if (bus->pins[0] == FW_NO_PIN && bus->pins[1] == FW_NO_PIN && (bus->backpack || bus->device_count)) {
        bus->pins[0] = circuit->part.scl;
        bus->pins[1] = circuit->part.sda;
    }
    for (size_t i = 0; i < VLCD_COUNT(bus->pins); i++)
        if (bus->pins[i] != FW_NO_PIN)
            circuit->ports[bus->pins[i] / 16].i2c |= (uint16_t)(1u << bus->pins[i] % 16);
}

static bool build(fw_machine *self, const fw_setup *setup, vlcd_trace_facts *facts, vlcd_error *error)
{
    fw_circuit *circuit = &self->circuit;
    const cli_options *options = setup->options;
    const board_description *board = circuit->board = options->board;
    for (int pin = 0; pin < FW_PINS; pin++) {
        circuit->forced[pin] = VLCD_UNDRIVEN;
        circuit->analog[pin] = -1;
    }
    circuit->i2c.pins[0] = circuit->i2c.pins[1] = FW_NO_PIN;
    symbols_open(&circuit->calls.symbols, setup->image->elf);
    self->core = self->processor->open(setup, circuit, error);
    if (!self->core)
        return false;
    circuit->part.supply = board->supply ? board->supply : circuit->part.supply;
    if (circuit->lcd) {
        vlcd_hooks_of(circuit->lcd)->site_context = &circuit->calls;
        vlcd_hooks_of(circuit->lcd)->name_site = calls_name;
        facts->format = self->processor->format;
        facts->wiring[0] = '\0';
        if (!fw_connect(circuit, options->map, options->board_wired ? board->map : NULL, facts->wiring,
                        sizeof facts->wiring, error))
            return false;
    }
    if (!fw_i2c_connect(circuit, error))
        return false;
    lay_i2c(circuit);
    return fw_inputs_connect(circuit, error);
}

fw_machine *fw_machine_open(const fw_setup *setup, vlcd *lcd, vlcd_trace_facts *facts, vlcd_error *error)
{
    fw_machine *self = calloc(1, sizeof *self);
    if (!self) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    self->processor = setup->processor;
    self->circuit.lcd = lcd;
    if (build(self, setup, facts, error))
        return self;
    fw_machine_close(self);
    return NULL;
}

void fw_machine_close(fw_machine *machine)
{
    if (!machine)
        return;
    if (machine->core)
        machine->processor->close(machine->core);
    fw_i2c_close(&machine->circuit);
    symbols_close(&machine->circuit.calls.symbols);
    free(machine);
}

bool fw_machine_step(fw_machine *machine, vlcd_time time)
{
    fw_state *state = &machine->state;
    if (!state->stopped) {
        fw_polls_begin_slice(&machine->circuit.polls, state->now);
        machine->processor->run(machine->core, vlcd_min(time, (state->now / FW_SLICE + 1) * FW_SLICE), state);
    }
    return !state->stopped;
}
