/* The commands that vlcd runs by itself. Each returns the exit status. */
#ifndef VLCD_VLCD_COMMANDS_H
#define VLCD_VLCD_COMMANDS_H

#include "command/command.h"

int cli_run(cli_options *options);
int cli_decode(cli_options *options);
int cli_test(cli_options *options);
int cli_signals(cli_options *options);
int cli_modules(cli_options *options);
int cli_boards(cli_options *options);
int cli_explain(cli_options *options);

#endif
