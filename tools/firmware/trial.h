/* Works out the wiring, and the module if none is named, from trial runs. */
#ifndef VLCD_FIRMWARE_TRIAL_H
#define VLCD_FIRMWARE_TRIAL_H

#include "firmware/processor.h"

/* Completes the options, which are the setup's, and adds to `notes` what was assumed. */
bool fw_trial(const fw_setup *setup, cli_options *options, char *notes, size_t size, vlcd_error *error);

#endif
