/* The options of a display in a simulator, from its parameters and the plusargs. */
#ifndef VLCD_HDL_OPTIONS_H
#define VLCD_HDL_OPTIONS_H

#include "run/options.h"

/* `words` is the OPTIONS parameter, which is cut up in place and must outlive `options`. */
bool hdl_options_read(cli_options *options, char *words, vlcd_error *error);

#endif
