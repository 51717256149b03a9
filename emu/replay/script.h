/* Runs the script format that docs/scripts.md describes. */
#ifndef VLCD_REPLAY_SCRIPT_H
#define VLCD_REPLAY_SCRIPT_H

#include "base/input.h"

#include <vlcd/tooling/replay.h>

bool vlcd_script_run(vlcd *lcd, vlcd_input *input, const vlcd_replay_hooks *hooks, vlcd_trace_facts *facts,
                     vlcd_error *error);

#endif
