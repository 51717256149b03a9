/* Keys, encoders and levels, and what they do to the pins. */
#ifndef VLCD_FIRMWARE_INPUTS_H
#define VLCD_FIRMWARE_INPUTS_H

#include "firmware/circuit.h"

/* Wires the board's inputs and the backpack's keys. */
bool fw_inputs_connect(fw_circuit *circuit, vlcd_error *error);
fw_input *fw_input_find(fw_circuit *circuit, const char *name, board_kind kind);
/* A key by its name. A bare pin gets a key to ground, with a pull-up. */
fw_input *fw_key_find(fw_circuit *circuit, const char *name, vlcd_error *error);
/* Works out the pins again, after anything about the inputs has changed. */
void fw_inputs_settle(fw_circuit *circuit);

#endif
