/* Expectations: goldens at the end, at a time or before a deadline, and a script's own. */
#include "run/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool ignore_regions(const cli_session *session, vlcd_golden *golden)
{
    const vlcd_info *info = vlcd_info_of(session->lcd);
    for (size_t i = 0; i < session->options->ignored_count; i++) {
        const cli_region *region = &session->options->ignored[i];
        vlcd_box box = region->box;
        if (region->in_cells)
            box = (vlcd_box){(box.x - 1) * info->cell_width, (box.y - 1) * info->cell_height,
                             box.width * info->cell_width, box.height * info->cell_height};
        if (box.x >= info->width || box.y >= info->height)
            return vlcd_fail(session->error, "the ignored region at %d,%d lies outside the screen",
                             region->box.x, region->box.y);
        vlcd_golden_ignore(golden, box);
    }
    return true;
}

bool cli_checks_load(cli_session *session, const char *path, vlcd_golden **golden)
{
    vlcd_still kind;
    *golden = NULL;
    if (!vlcd_still_of_path(path, &kind, session->error) ||
        !vlcd_still_suits(session->lcd, kind, path, session->error))
        return false;
    if (access(path, F_OK) && errno == ENOENT)
        return true;
    *golden = vlcd_golden_load(session->lcd, path, session->error);
    return *golden ? ignore_regions(session, *golden) : session->options->update;
}

bool cli_checks_open(cli_session *session)
{
    const cli_options *options = session->options;
    if (!options->expectation_count && !options->script)
        vlcd_forget_writers(session->lcd);
    for (size_t i = 0; i < options->expectation_count; i++) {
        const cli_expectation *expectation = &options->expectations[i];
        cli_check *check = &session->checks[session->check_count++];
        char name[VLCD_PATH_MAX + 64];
        vlcd_format(name, sizeof name, "%s", expectation->path);
        if (expectation->when != CLI_AT_END)
            vlcd_append(name, sizeof name, " %s %s", expectation->when == CLI_AT_TIME ? "at" : "by",
                        vlcd_time_label(expectation->time).text);
        *check = (cli_check){.name = strdup(name), .expectation = expectation};
        if (!check->name)
            return vlcd_fail(session->error, "out of memory");
        if (!cli_checks_load(session, expectation->path, &check->golden))
            return false;
    }
    return true;
}

static void settle(cli_session *session, cli_check *check, cli_outcome outcome, const char *message)
{
    session->met += outcome != CLI_UNMET;
    session->unmet += outcome == CLI_UNMET;
    if (check) {
        check->outcome = outcome;
        check->message = outcome == CLI_UNMET ? strdup(message) : NULL;
    }
}

cli_check *cli_checks_record(cli_session *session, const char *place, cli_outcome outcome,
                             const char *failure)
{
    /* Half of the list is kept for failures, however many checks pass before them. */
    char *name = session->check_count < (outcome == CLI_UNMET ? CLI_MAX_CHECKS : CLI_MAX_CHECKS / 2)
                     ? strdup(place)
                     : NULL;
    cli_check *check = name ? &session->checks[session->check_count++] : NULL;
    if (check)
        check->name = name;
    settle(session, check, outcome, failure);
    return check;
}

void cli_checks_add(void *context, const char *place, const char *failure)
{
    cli_checks_record(context, place, failure ? CLI_UNMET : CLI_MET, failure);
}

void cli_checks_draw_diff(cli_session *session, cli_check *check, vlcd_golden *golden)
{
    const cli_options *options = session->options;
    if (!options->outputs[CLI_DIFF] &&
        !(check->outcome == CLI_UNMET && (options->outputs[CLI_HTML] || options->beside)))
        return;
    FILE *out = open_memstream(&check->diff.bytes, &check->diff.size);
    session->broken |=
        out ? !vlcd_golden_write_diff(golden, session->lcd, options->scale, out, session->error)
            : !vlcd_fail(session->error, "out of memory");
    if (out)
        fclose(out);
}

static void decide(cli_session *session, cli_check *check)
{
    const cli_options *options = session->options;
    const cli_expectation *expectation = check->expectation;
    vlcd_error difference;
    if (options->update) {
        cli_saves_add(session, expectation->path);
        settle(session, check, CLI_UPDATED, NULL);
        return;
    }
    if (!check->golden) {
        vlcd_set_error(&difference, "%s does not exist; run with --update to create it", expectation->path);
        settle(session, check, CLI_UNMET, difference.message);
        return;
    }
    bool matches = vlcd_golden_matches(check->golden, session->lcd, &difference);
    char message[sizeof difference.message + 40];
    vlcd_format(message, sizeof message, "%s",
                expectation->when == CLI_BY_TIME ? "It never appeared. At the deadline, " : "");
    vlcd_append_lines(message, sizeof message, matches ? "" : difference.message);
    settle(session, check, matches ? CLI_MET : CLI_UNMET, message);
    cli_checks_draw_diff(session, check, check->golden);
}

vlcd_time cli_checks_look(cli_session *session, bool changed, bool at_end)
{
    vlcd_time next = VLCD_FOREVER;
    for (cli_check *check = session->checks; check < session->checks + session->options->expectation_count;
         check++) {
        const cli_expectation *expectation = check->expectation;
        if (check->outcome != CLI_OPEN)
            continue;
        if (at_end || expectation->time <= vlcd_now(session->lcd))
            decide(session, check);
        else if (changed && expectation->when == CLI_BY_TIME && check->golden &&
                 vlcd_golden_matches(check->golden, session->lcd, NULL))
            settle(session, check, CLI_MET, NULL);
        else
            next = vlcd_min(next, expectation->time);
    }
    return next;
}

bool cli_checks_waiting(const cli_session *session)
{
    for (size_t i = 0; i < session->options->expectation_count; i++)
        if (session->checks[i].outcome == CLI_OPEN && session->checks[i].expectation->when != CLI_AT_END)
            return true;
    return false;
}
