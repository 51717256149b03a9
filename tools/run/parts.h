/* --all-parts: the run on every variant, supply and clock corner of the controller. */
#ifndef VLCD_RUN_PARTS_H
#define VLCD_RUN_PARTS_H

#include "run/session.h"

/* Lists the parts in the session, if they were asked for. */
void cli_parts_list(cli_session *session);
/* The options for a run on one part, which writes nothing. */
bool cli_parts_options(const cli_session *session, const cli_part *part, cli_options *options);
/* `fast` is the other bound, or NULL. */
void cli_parts_judge(const cli_session *session, cli_part *part, vlcd *lcd, vlcd *fast);
/* Modules to play a trace to, one for each part. The second call judges and closes them. */
bool cli_parts_open(cli_session *session, vlcd *modules[VLCD_MAX_GRADES]);
void cli_parts_close(cli_session *session, vlcd *modules[VLCD_MAX_GRADES]);

#endif
