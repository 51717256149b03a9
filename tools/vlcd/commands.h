/* The commands that vlcd runs by itself. Each returns the exit status. */
#ifndef VLCD_VLCD_COMMANDS_H
#define VLCD_VLCD_COMMANDS_H

#include "command/command.h"

int cli_run(const cli_options *options);
int cli_decode(const cli_options *options);
int cli_test(const cli_options *options);
int cli_signals(const cli_options *options);
int cli_modules(const cli_options *options);
int cli_explain(const cli_options *options);

#endif
