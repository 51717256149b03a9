/* What the reports share. */
#include "report/report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool cli_wants_colour(FILE *out)
{
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(out)) && !(refusal && *refusal) && !(terminal && !strcmp(terminal, "dumb"));
}

void cli_print_wrapped(FILE *out, int indent, const char *text)
{
    enum { WIDTH = 100 };
    for (int column = indent; *text;) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH) {
            fprintf(out, "\n%*s", indent, "");
            column = indent;
        }
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
        column = text[length] == '\n' ? WIDTH : column;
        text += length + (text[length] != '\0');
    }
    putc('\n', out);
}

void cli_print_escaped(FILE *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            fprintf(out, "&#%d;", *text);
        else
            putc(*text, out);
    }
}

const char *cli_verdict_name(vlcd_verdict verdict)
{
    static const char *const names[] = {[VLCD_UNSEEN] = "unseen",
                                        [VLCD_PASS] = "pass",
                                        [VLCD_UNRESOLVED] = "unresolved",
                                        [VLCD_FAIL] = "fail"};
    return names[verdict];
}

int64_t cli_settling_rate(const vlcd_margin *margin, vlcd_time resolution)
{
    /* The period must be below the distance to the limit, and below the limit itself, since the true value
     * may be anywhere within the old period. */
    vlcd_time period = resolution / 2, distance = llabs(margin->worst - margin->limit);
    period = vlcd_min(distance ? period : resolution / 10, distance ? distance : period);
    period = vlcd_max(1, margin->limit ? vlcd_min(period, margin->limit) : period);
    for (int64_t decade = 1;; decade *= 10)
        for (int64_t step = 1; step <= 5; step += step * step / 2 + 1)
            if (step * decade >= (VLCD_S + period - 1) / period)
                return step * decade;
}

vlcd_words cli_worst_words(const cli_margin *margin)
{
    vlcd_words words = {"-"};
    if (margin->is.verdict != VLCD_UNSEEN)
        vlcd_format(
            words.text, sizeof words.text, "%s",
            vlcd_time_label(margin->ranged ? margin->least / VLCD_NS * VLCD_NS : margin->is.worst).text);
    if (margin->ranged && margin->most != margin->least)
        vlcd_append(words.text, sizeof words.text, " to %s",
                    vlcd_time_label(margin->most / VLCD_NS * VLCD_NS).text);
    return words;
}

vlcd_words cli_verdict_remark(const cli_session *session, const vlcd_margin *margin)
{
    vlcd_words words = {""};
    if (margin->verdict == VLCD_UNRESOLVED && !session->fast)
        vlcd_format(words.text, sizeof words.text, ": sample at %s to settle it",
                    vlcd_rate_label(cli_settling_rate(margin, vlcd_totals_of(session->lcd).resolution)).text);
    vlcd_append(words.text, sizeof words.text, "%s", margin->inferred ? " (unconfirmed limit)" : "");
    return words;
}

vlcd_pace cli_pace_of(const cli_session *session)
{
    return vlcd_pace_of(session->fast ? session->fast : session->lcd);
}

vlcd_words cli_pace_words(const cli_session *session)
{
    vlcd_pace pace = cli_pace_of(session);
    vlcd_words words = {""};
    if (pace.gap)
        vlcd_format(
            words.text, sizeof words.text,
            "Data bytes come at least %s apart, and %s %s. If fixed delays set that pace, updates could "
            "be %" PRId64 " times as fast.",
            vlcd_time_label(pace.gap / VLCD_US * VLCD_US).text,
            vlcd_info_of(session->lcd)->i2c ? "I2C at 100 kHz needs at most" : "the slowest part needs",
            vlcd_time_label((pace.needed + VLCD_US - 1) / VLCD_US * VLCD_US).text, pace.gap / pace.needed);
    return words;
}

vlcd_label cli_part_name(const cli_part *part, bool with_corner)
{
    vlcd_label name;
    vlcd_format(name.text, sizeof name.text, "%s at %s V", part->grade.controller, part->grade.vdd.text);
    if (with_corner && part->grade.osc)
        vlcd_append(name.text, sizeof name.text, ", %s clock", part->grade.osc);
    return name;
}

vlcd_label cli_part_verdict(const cli_part *part)
{
    vlcd_label verdict = {"pass"};
    if (part->rule)
        vlcd_format(verdict.text, sizeof verdict.text, "%s: %s", part->fails ? "FAIL" : "warning",
                    part->rule);
    return verdict;
}

bool cli_part_is_telling(const cli_session *session, const cli_part *part)
{
    for (const cli_part *other = session->parts; other < part; other++)
        if (other->fails && other->rule == part->rule)
            return false;
    return part->fails;
}

vlcd_words cli_summary(cli_session *session)
{
    size_t counts[VLCD_ERROR + 1] = {0};
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++)
        counts[entry->summary.severity]++;
    vlcd_words words;
    vlcd_format(words.text, sizeof words.text, "%zu error%s, %zu warning%s", counts[VLCD_ERROR],
                counts[VLCD_ERROR] == 1 ? "" : "s", counts[VLCD_WARNING],
                counts[VLCD_WARNING] == 1 ? "" : "s");
    size_t unresolved = 0;
    while (cli_unresolved_at(session, unresolved, &(bool){false}))
        unresolved++;
    if (unresolved)
        vlcd_append(words.text, sizeof words.text, ", %zu unresolved", unresolved);
    if (session->met || session->unmet)
        vlcd_append(words.text, sizeof words.text, ", %" PRIu64 " of %" PRIu64 " expectations met",
                    session->met, session->met + session->unmet);
    if (session->part_count)
        vlcd_append(words.text, sizeof words.text, ", %zu of %zu parts pass",
                    session->part_count - cli_failing_parts(session), session->part_count);
    const char *reason = vlcd_blank_reason(session->lcd);
    if (reason)
        vlcd_append(words.text, sizeof words.text, "; the screen is blank: %s", reason);
    return words;
}
