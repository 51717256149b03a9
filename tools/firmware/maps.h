/* The maps that a trial makes, as text: PIN=PORT PIN, with commas. */
#ifndef VLCD_FIRMWARE_MAPS_H
#define VLCD_FIRMWARE_MAPS_H

#include "firmware/circuit.h"

/* Whether a map wires this pin to that of the module, or with an empty name to any. */
bool fw_map_has(const char *map, const char *name, int pin);
int fw_map_pin(const char *map, const char *name);
/* Gives the pins of DB4 to DB7 to those lines in their order. False if the bus has eight lines. */
bool fw_map_sort_data(char *map, size_t size, bool descending);

#endif
