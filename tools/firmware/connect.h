/* Wires the module to the processor's pins. */
#ifndef VLCD_FIRMWARE_CONNECT_H
#define VLCD_FIRMWARE_CONNECT_H

#include "firmware/circuit.h"

/* A pin that `map` leaves out is wired as `fallback` says; either may be NULL. The result is described in
 * `wiring`. */
bool fw_connect(fw_circuit *circuit, const char *map, const char *fallback, char *wiring, size_t size,
                vlcd_error *error);

#endif
