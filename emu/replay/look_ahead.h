/* What has to be known before a capture can be replayed, read from its first steps. */
#ifndef VLCD_REPLAY_LOOK_AHEAD_H
#define VLCD_REPLAY_LOOK_AHEAD_H

#include "formats/trace.h"
#include "lcd/lcd.h"

/* Each sets what it finds in `module`, and may add to `notes`. */
bool vlcd_find_backpack_address(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes,
                                size_t size, vlcd_error *error);
bool vlcd_find_nibble_phase(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes,
                            size_t size, vlcd_error *error);

/* Whether a simulation shows nothing but 00 in its reads, and no undriven data line at all. */
bool vlcd_looks_two_state(const vlcd_module *module, const vlcd_step *steps, size_t count);

#endif
