/* Scripts that operate firmware. */
#ifndef VLCD_FIRMWARE_SCRIPT_H
#define VLCD_FIRMWARE_SCRIPT_H

#include "firmware/statements.h"

/* Checks every line, and then runs them. False if the script is unusable. */
bool fw_script_run(cli_session *session, fw_machine *machine, const char *text);
/* Runs one line, which it cuts up, for a script that is made as it goes. */
bool fw_script_line(fw_operator *self, char *line);

#endif
