/* What each program does first and last. */
#ifndef VLCD_COMMAND_COMMAND_H
#define VLCD_COMMAND_COMMAND_H

#include "report/report.h"

typedef struct {
    const char *name;
    cli_command command;
    const char *operand; /* in brackets if it is optional */
    const char *usage, *summary, *examples;
} cli_verb;

/* NULL past the last. */
const cli_verb *cli_verb_at(size_t index);

/* Takes one option, and with it the next argument if that is its value. */
bool cli_take_option(cli_options *options, char ***next, char **end, vlcd_error *error);
/* Reads the arguments that follow the command's name and calls `run`, or shows the help. Returns the exit
 * status. */
int cli_main(cli_command command, int count, char **arguments, int (*run)(cli_options *options));
/* Replaces this process with another executable: "avr" is vlcd-avr. Returns only on failure. */
int cli_hand_over(const char *program, char **arguments);

#endif
