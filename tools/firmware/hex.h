/* Intel HEX, with segment and linear address records. */
#ifndef VLCD_FIRMWARE_HEX_H
#define VLCD_FIRMWARE_HEX_H

#include <vlcd/tooling/base.h>

/* Returns what is wrong with the bytes, or NULL. */
typedef const char *fw_hex_sink(void *context, uint64_t address, const uint8_t *bytes, size_t size);
/* Cuts `text` up as it goes. */
bool fw_hex_read(char *text, const char *path, fw_hex_sink *store, void *context, vlcd_error *error);

#endif
