/* The terminal on the firmware's UART. */
#ifndef VLCD_FIRMWARE_SERIAL_H
#define VLCD_FIRMWARE_SERIAL_H

#include "firmware/circuit.h"

/* For processors: a byte has been sent; the next byte to receive, or -1. */
void fw_serial_put(fw_serial *serial, uint8_t byte);
int fw_serial_take(fw_serial *serial);

static inline bool fw_serial_pending(const fw_serial *serial)
{
    return serial->taken < serial->queued;
}

/* Looks in what was sent since the last find, and on success moves past it. */
bool fw_serial_find(fw_serial *serial, const uint8_t *bytes, size_t size);
void fw_serial_print_last_lines(const fw_serial *serial, FILE *out);

#endif
