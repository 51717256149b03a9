/* A processor in its circuit. */
#ifndef VLCD_FIRMWARE_MACHINE_H
#define VLCD_FIRMWARE_MACHINE_H

#include "firmware/processor.h"

#define FW_SLICE (10 * VLCD_MS)

typedef struct {
    const fw_processor *processor;
    void *core;
    fw_state state;
    fw_circuit circuit;
} fw_machine;

/* Wires `lcd` as the options say, and describes that in `facts`. For a trial run both may be NULL. */
fw_machine *fw_machine_open(const fw_setup *setup, vlcd *lcd, vlcd_trace_facts *facts, vlcd_error *error);
void fw_machine_close(fw_machine *machine);
/* Runs towards `time`, for a slice at most. False once the processor has stopped. */
bool fw_machine_step(fw_machine *machine, vlcd_time time);

#endif
