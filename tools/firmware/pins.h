/* The names of a processor's pins. */
#ifndef VLCD_FIRMWARE_PINS_H
#define VLCD_FIRMWARE_PINS_H

#include "firmware/circuit.h"

/* Takes "PB2", or a name that the board gives. */
bool fw_pin_find(const fw_circuit *circuit, const char *name, int *pin, vlcd_error *error);
/* Takes "PD" or "PORTD" for the lowest eight pins, or a range of four or eight such as "PB8-15". Gives the
 * first. */
bool fw_bus_find(const fw_circuit *circuit, const char *name, int *pin, int *width, vlcd_error *error);
vlcd_label fw_pin_name(int pin);

#endif
