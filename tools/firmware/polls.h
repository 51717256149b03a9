/* What the firmware is waiting for. */
#ifndef VLCD_FIRMWARE_POLLS_H
#define VLCD_FIRMWARE_POLLS_H

#include "firmware/circuit.h"

/* The firmware reads a register. The name is copied. */
void fw_polls_keep(fw_circuit *circuit, fw_poll_kind kind, const char *name, uint32_t address);
void fw_polls_note_pins(fw_circuit *circuit, unsigned port, unsigned pins, uint32_t address);
void fw_polls_begin_slice(fw_polls *polls, vlcd_time now);
bool fw_polls_lately(const fw_polls *polls, fw_poll_kind kind);
/* A sentence. The processor is at `address`. */
void fw_polls_describe(fw_circuit *circuit, uint32_t address, bool asleep, char *out, size_t size);

void fw_polls_describe_halt(fw_circuit *circuit, uint32_t address, char *out, size_t size);

static inline bool fw_polls_hungry(const fw_circuit *circuit)
{
    return circuit->polls.hunger > 0 && !circuit->calls.interrupts;
}

static inline void fw_polls_note(fw_circuit *circuit, fw_poll_kind kind, const char *name, uint32_t address)
{
    circuit->polls.inputs += kind == FW_POLL_INPUT && !circuit->calls.interrupts;
    if (fw_polls_hungry(circuit))
        fw_polls_keep(circuit, kind, name, address);
}

#endif
