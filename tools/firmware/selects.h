/* The pins that an initialisation says nothing about: selects, a second enable, /RD and /CE. */
#ifndef VLCD_FIRMWARE_SELECTS_H
#define VLCD_FIRMWARE_SELECTS_H

#include "firmware/pin_log.h"

/* Whether a map wires this pin to that of the module, or with an empty name to any. */
bool fw_map_has(const char *map, const char *name, int pin);
/* Adds them to a map that has the others. False if too few pins behave like them. */
bool fw_find_selects(const fw_pin_log *log, const vlcd_info *info, char *map, size_t size);

#endif
