#include "run/parts.h"

#include "run/bounds.h"

#include <stdlib.h>

void cli_parts_list(cli_session *session)
{
    vlcd_grade grades[VLCD_MAX_GRADES];
    session->part_count = session->options->all_parts ? vlcd_grades_of(session->lcd, grades) : 0;
    for (size_t i = 0; i < session->part_count; i++)
        session->parts[i] = (cli_part){.grade = grades[i]};
}

bool cli_parts_options(const cli_session *session, const cli_part *part, cli_options *options)
{
    const vlcd_grade *grade = &part->grade;
    cli_options_copy_silently(options, session->options);
    return cli_options_set(options, "controller", grade->controller, session->error) &&
           cli_options_set(options, "vdd", grade->vdd.text, session->error) &&
           (!grade->osc || cli_options_set(options, "osc", grade->osc, session->error));
}

/* 2 for a breach that fails the part, 1 for one of an unconfirmed or allowed limit, and 0 for anything else.
 */
static int weight_of(const cli_options *options, const cli_part *part, const vlcd_entry *entry)
{
    bool error = entry->summary.severity == VLCD_ERROR;
    bool confirmed = error && (entry->id != VLCD_BUSY || part->grade.known_clock);
    return confirmed && cli_entry_fails(options, entry) ? 2 : error || entry->id <= VLCD_POWER_ON_WAIT;
}

void cli_parts_judge(const cli_session *session, cli_part *part, vlcd *lcd, vlcd *fast)
{
    const vlcd_entry *entry;
    int most = 0;
    for (size_t i = 0; (entry = vlcd_entry_at(lcd, i)); i++) {
        int weight = cli_entry_stands(fast, entry) ? weight_of(session->options, part, entry) : 0;
        if (weight < most || !weight || (weight == most && entry->summary.time >= part->time))
            continue;
        most = weight;
        part->fails = weight == 2;
        part->rule = entry->summary.rule;
        part->time = entry->summary.time;
        vlcd_format(part->what, sizeof part->what, "%s.", entry->places[0].what);
        if (entry->summary.source[0])
            vlcd_append(part->what, sizeof part->what, " At %s.", entry->summary.source);
    }
}

bool cli_parts_open(cli_session *session, vlcd *modules[VLCD_MAX_GRADES])
{
    cli_options *options = session->part_count ? malloc(sizeof *options) : NULL;
    bool opened = options || !session->part_count || vlcd_fail(session->error, "out of memory");
    for (size_t i = 0; i < session->part_count; i++) {
        opened = opened && cli_parts_options(session, &session->parts[i], options);
        modules[i] = opened ? vlcd_open(options->module, options->settings, session->error) : NULL;
        opened = modules[i];
        if (opened)
            vlcd_forget_writers(modules[i]);
    }
    free(options);
    return opened;
}

void cli_parts_close(cli_session *session, vlcd *modules[VLCD_MAX_GRADES])
{
    for (size_t i = 0; i < session->part_count; i++) {
        if (modules[i])
            cli_parts_judge(session, &session->parts[i], modules[i], NULL);
        vlcd_close(modules[i]);
    }
}
