/* The run loop and its endings. */
#ifndef VLCD_FIRMWARE_LOOP_H
#define VLCD_FIRMWARE_LOOP_H

#include "firmware/machine.h"
#include "run/session.h"

/* Runs the firmware and the module up to a time. A halt or a crash is reported, and time passes on. */
void fw_run_to(cli_session *session, fw_machine *machine, vlcd_time time);
/* For a run with no script: runs until one of the endings, and names that in the session. */
void fw_run_freely(cli_session *session, fw_machine *machine);

#endif
