/* Runs firmware for the viewer. */
#ifndef VLCD_FIRMWARE_LIVE_H
#define VLCD_FIRMWARE_LIVE_H

#include "firmware/processor.h"

/* Serves until the viewer hangs up, and returns the exit status. */
int fw_live_serve(const fw_processor *processor, cli_options *options, int socket);

#endif
