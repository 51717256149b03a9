/* Plays firmware to a module: once, or for a bounded processor twice, side by side. */
#ifndef VLCD_FIRMWARE_RUNS_H
#define VLCD_FIRMWARE_RUNS_H

#include "firmware/machine.h"
#include "run/session.h"

/* A cli_player, but for the first argument. */
bool fw_play(const fw_processor *processor, cli_options *options, cli_session **session, vlcd_error *error);
/* Only loads and wires it, in the slow bound. The session owns the machine. */
fw_machine *fw_set_up(const fw_processor *processor, cli_options *options, cli_session **session,
                      vlcd_error *error);

#endif
