/* A run's verdicts. Where a processor's timing is only bounded, there are two runs, and a limit fails only if
 * both break it. */
#ifndef VLCD_RUN_BOUNDS_H
#define VLCD_RUN_BOUNDS_H

#include "run/session.h"

bool cli_entry_fails(const cli_options *options, const vlcd_entry *entry);
/* Whether an entry of the slow bound is resolved. `fast` may be NULL. */
bool cli_entry_stands(vlcd *fast, const vlcd_entry *entry);
/* Like vlcd_entry_at(), without what is unresolved. */
const vlcd_entry *cli_entry_at(cli_session *session, size_t index);
/* The breaches of one bound alone; NULL past the last. */
const vlcd_entry *cli_unresolved_at(cli_session *session, size_t index, bool *fast);

typedef struct {
    vlcd_margin is;
    bool ranged;
    vlcd_time least, most; /* the worst value in either bound */
} cli_margin;
cli_margin cli_margin_of(const cli_session *session, vlcd_rule_id limit);
size_t cli_failing_parts(const cli_session *session);
bool cli_session_passed(cli_session *session);
bool cli_bounds_differ_on_screen(cli_session *session);

#endif
