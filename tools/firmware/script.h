/* Scripts that operate firmware. */
#ifndef VLCD_FIRMWARE_SCRIPT_H
#define VLCD_FIRMWARE_SCRIPT_H

#include "firmware/machine.h"
#include "run/session.h"

/* Checks every line, and then runs them. False if the script is unusable. */
bool fw_script_run(cli_session *session, fw_machine *machine, const char *text);

#endif
