/* The other executables, which are apart for their libraries' weight or licence. */
#ifndef VLCD_COMMAND_PROGRAMS_H
#define VLCD_COMMAND_PROGRAMS_H

#include <vlcd/tooling/base.h>

/* Looks for vlcd-NAME beside this program, then on the PATH. A failure says what to install. */
bool cli_program_find(const char *name, char path[VLCD_PATH_MAX], vlcd_error *error);

#endif
