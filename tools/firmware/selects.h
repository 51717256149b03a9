/* The pins that an initialisation says nothing about: selects, a second enable, /RD, /CE, and R/W if the
 * reads come late. */
#ifndef VLCD_FIRMWARE_SELECTS_H
#define VLCD_FIRMWARE_SELECTS_H

#include "firmware/pin_log.h"

/* Adds them to a map that has the others. False if too few pins behave like them. */
bool fw_find_selects(const fw_pin_log *log, const vlcd_info *info, char *map, size_t size);

#endif
