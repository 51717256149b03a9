#include "run/bounds.h"

#include <string.h>

/* Whatever else differs between the bounds follows from these, or from how far each run got. */
static bool is_about_time(const vlcd_entry *entry)
{
    return entry->id <= VLCD_POWER_ON_WAIT || entry->id == VLCD_BUSY_MARGINAL;
}

/* A transfer that is too soon for the modelled chip is too soon for the slowest as well. */
static bool shares(vlcd *other, const vlcd_entry *entry)
{
    const vlcd_entry *each;
    for (size_t i = 0; (each = vlcd_entry_at(other, i)); i++)
        if (each->id == entry->id ? each->summary.severity >= entry->summary.severity
                                  : entry->id == VLCD_BUSY_MARGINAL && each->id == VLCD_BUSY)
            return true;
    return false;
}

bool cli_entry_fails(const cli_options *options, const vlcd_entry *entry)
{
    return (int)entry->summary.severity >= options->fail_on && !options->allowed[entry->id];
}

bool cli_entry_stands(vlcd *fast, const vlcd_entry *entry)
{
    return !fast || !is_about_time(entry) || shares(fast, entry);
}

const vlcd_entry *cli_entry_at(cli_session *session, size_t index)
{
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = vlcd_entry_at(session->lcd, i)); i++)
        if (cli_entry_stands(session->fast, entry) && !index--)
            break;
    return entry;
}

const vlcd_entry *cli_unresolved_at(cli_session *session, size_t index, bool *fast)
{
    const vlcd_entry *entry;
    *fast = true;
    for (size_t i = 0; session->fast && (entry = vlcd_entry_at(session->fast, i)); i++)
        if ((is_about_time(entry) || entry->id == VLCD_FIRMWARE_CRASH) && !shares(session->lcd, entry) &&
            !index--)
            return entry;
    *fast = false;
    for (size_t i = 0; (entry = vlcd_entry_at(session->lcd, i)); i++)
        if (!cli_entry_stands(session->fast, entry) && !index--)
            break;
    return entry;
}

cli_margin cli_margin_of(const cli_session *session, vlcd_rule_id limit)
{
    vlcd_margin slow = vlcd_margin_of(session->lcd, limit),
                fast = session->fast ? vlcd_margin_of(session->fast, limit) : slow;
    cli_margin both = {slow.verdict == VLCD_UNSEEN ? fast : slow,
                       session->fast && slow.verdict != VLCD_UNSEEN && fast.verdict != VLCD_UNSEEN,
                       vlcd_min(slow.worst, fast.worst), vlcd_max(slow.worst, fast.worst)};
    if (both.ranged && fast.verdict != VLCD_FAIL && slow.verdict != VLCD_FAIL ? fast.worst < slow.worst
                                                                              : fast.verdict > slow.verdict)
        both.is = fast;
    if ((slow.verdict == VLCD_FAIL) != (fast.verdict == VLCD_FAIL))
        both.is.verdict = VLCD_UNRESOLVED;
    return both;
}

bool cli_bounds_differ_on_screen(cli_session *session)
{
    const vlcd_info *info = vlcd_info_of(session->lcd);
    return session->fast && memcmp(vlcd_dots(session->lcd, NULL, NULL), vlcd_dots(session->fast, NULL, NULL),
                                   (size_t)info->width * (size_t)info->height) != 0;
}

size_t cli_failing_parts(const cli_session *session)
{
    size_t count = 0;
    for (size_t i = 0; i < session->part_count; i++)
        count += session->parts[i].fails;
    return count;
}

bool cli_session_passed(cli_session *session)
{
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++)
        if (cli_entry_fails(session->options, entry))
            return false;
    return !session->unmet && !cli_failing_parts(session);
}
