/* What is left to say when the firmware has run. */
#ifndef VLCD_FIRMWARE_AFTERMATH_H
#define VLCD_FIRMWARE_AFTERMATH_H

#include "firmware/machine.h"
#include "run/session.h"

/* Says what it is waiting for, and reports a hang. The machine is of no further use. */
void fw_look_back(cli_session *session, fw_machine *machine);

#endif
