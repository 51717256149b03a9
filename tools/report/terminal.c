/* The report that a person reads after a run. */
#include "report/report.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    FILE *out;
    cli_session *session;
    const char *red, *yellow, *green, *bold, *plain;
} printer;

static void print_lines(FILE *out, const char *prefix, const char *text)
{
    while (*text) {
        int length = (int)strcspn(text, "\n");
        fprintf(out, "%s%.*s\n", prefix, length, text);
        text += length + (text[length] != '\0');
    }
}

static void print_heading(const printer *self)
{
    const cli_session *session = self->session;
    const vlcd_trace_facts *facts = &session->facts;
    const vlcd_info *info = vlcd_info_of(session->lcd);
    uint64_t strobes = vlcd_totals_of(session->lcd).strobes;
    fprintf(self->out, "%s%s%s (%s) on %s (%s): %" PRIu64 " strobe%s up to %s\n", self->bold, session->input,
            self->plain, facts->format, info->name, info->controller, strobes, strobes == 1 ? "" : "s",
            vlcd_time_label(vlcd_now(session->lcd)).text);
    if (session->ending[0])
        fprintf(self->out, "Ended because %s\n", session->ending);
    if (session->waiting[0])
        cli_print_wrapped(self->out, 0, session->waiting);
    if (facts->wiring[0])
        fprintf(self->out, "Wiring: %s\n", facts->wiring);
    if (facts->resolution_basis)
        fprintf(self->out, "Sample period: %s (%s), %s\n", vlcd_time_label(facts->resolution).text,
                vlcd_rate_label((VLCD_S + facts->resolution / 2) / facts->resolution).text,
                facts->resolution_basis);
    print_lines(self->out, "", facts->notes);
    putc('\n', self->out);
}

static void print_source(const printer *self, const vlcd_place *place, bool counted)
{
    const char *callers = strstr(place->source, ", from ");
    int length = callers ? (int)(callers - place->source) : (int)strlen(place->source);
    fprintf(self->out, "  %s%.*s%s:", self->bold, length, place->source, self->plain);
    if (counted)
        fprintf(self->out, " %" PRIu64 " time%s, first", place->count, place->count == 1 ? "" : "s");
    fprintf(self->out, " at %s\n", vlcd_time_label(place->time).text);
    if (callers)
        cli_print_wrapped(self->out, fprintf(self->out, "    "), callers + 2);
}

static void print_sentence(const printer *self, const char *what)
{
    char sentence[sizeof(vlcd_words) + 1];
    vlcd_format(sentence, sizeof sentence, "%s.", what);
    cli_print_wrapped(self->out, fprintf(self->out, "  "), sentence);
}

static void print_places(const printer *self, const vlcd_entry *entry)
{
    char times[600] = "";
    uint64_t unlisted = entry->summary.count;
    for (const vlcd_place *place = entry->places; place < entry->places + entry->place_count; place++) {
        unlisted -= place->count;
        if (place->source[0])
            print_source(self, place, entry->id != VLCD_FLICKER);
        else if (place > entry->places && !place->in_transfer && !place->measured)
            print_sentence(self, place->what);
        else if (place > entry->places)
            vlcd_append(times, sizeof times, "%s%s", times[0] ? ", " : " Again at ",
                        vlcd_time_label(place->time).text);
    }
    if (unlisted)
        vlcd_append(times, sizeof times, " and %" PRIu64 " more", unlisted);
    if (times[0])
        fprintf(self->out, " %s\n", times);
}

static void print_entry(const printer *self, const vlcd_entry *entry)
{
    const vlcd_finding *finding = &entry->summary;
    const vlcd_place *first = &entry->places[0];
    vlcd *lcd = self->session->lcd;
    const char *const colours[] = {self->bold, self->yellow, self->red};
    fprintf(self->out, "\n%s%s: %s%s", colours[finding->severity], vlcd_severity_name(finding->severity),
            finding->rule, self->plain);
    if (finding->count > 1)
        fprintf(self->out, " (%" PRIu64 " times)", finding->count);
    fputs(self->session->options->allowed[entry->id] ? " (allowed)\n" : "\n", self->out);
    print_sentence(self, first->what);
    if (first->in_transfer)
        fprintf(self->out, "  Transfer: %s\n", vlcd_transfer_words(lcd, &first->transfer).text);
    cli_wave wave;
    if ((first->measured || finding->severity == VLCD_ERROR) && cli_wave_of(&wave, lcd, entry))
        cli_print_wave(self->out, &wave, vlcd_info_of(lcd));
    print_places(self, entry);
    fputs("  Fix: ", self->out);
    cli_print_wrapped(self->out, 7, vlcd_rule_fix(entry->id, vlcd_info_of(lcd)->hdl));
}

static void print_margins(const printer *self)
{
    const char *const colours[] = {[VLCD_UNSEEN] = "",
                                   [VLCD_PASS] = self->green,
                                   [VLCD_UNRESOLVED] = self->yellow,
                                   [VLCD_FAIL] = self->red};
    int width = self->session->fast ? 24 : 13;
    fprintf(self->out, "\n%s%-14s %-8s %11s %*s %13s %15s%s\n", self->bold, "Timing", "", "limit", width,
            "worst", "margin", "at", self->plain);
    for (vlcd_rule_id id = 0; id < VLCD_LIMIT_COUNT; id++) {
        cli_margin both = cli_margin_of(self->session, id);
        const vlcd_margin *margin = &both.is;
        bool seen = margin->verdict != VLCD_UNSEEN;
        if (margin->symbol)
            fprintf(self->out, "%-14s %-8s %11s %*s %13s %15s  %s%s%s%s\n", vlcd_rules[id].name,
                    margin->symbol, vlcd_time_label(margin->limit).text, width, cli_worst_words(&both).text,
                    seen ? vlcd_time_label(margin->worst - margin->limit).text : "-",
                    seen ? vlcd_time_label(margin->at).text : "-", colours[margin->verdict],
                    cli_verdict_name(margin->verdict), self->plain,
                    cli_verdict_remark(self->session, margin).text);
    }
}

static void print_parts(const printer *self)
{
    const cli_session *session = self->session;
    size_t corners = cli_corner_count(session);
    fprintf(self->out, "\n%s%-18s", self->bold, "Parts");
    for (size_t i = 0; i < corners && session->parts[i].grade.osc; i++)
        fprintf(self->out, " %s %-*s", session->parts[i].grade.osc,
                i + 1 < corners ? 25 - (int)strlen(session->parts[i].grade.osc) : 0, "clock");
    fputs(self->plain, self->out);
    for (size_t i = 0; i < session->part_count; i++) {
        const cli_part *part = &session->parts[i];
        const char *colour = part->fails ? self->red : part->rule ? self->yellow : self->green;
        if (i % corners == 0)
            fprintf(self->out, "\n%-18s", cli_part_name(part, false).text);
        fprintf(self->out, " %s%-*s%s", colour, (i + 1) % corners ? 26 : 0, cli_part_verdict(part).text,
                self->plain);
    }
    putc('\n', self->out);
    for (const cli_part *part = session->parts; part < session->parts + session->part_count; part++) {
        char sentence[sizeof part->what + 60];
        vlcd_format(sentence, sizeof sentence, "%s: %s", cli_part_name(part, true).text, part->what);
        if (cli_part_is_telling(session, part))
            cli_print_wrapped(self->out, fprintf(self->out, "  "), sentence);
    }
}

static void print_unresolved(const printer *self)
{
    const vlcd_entry *entry;
    bool fast;
    for (size_t i = 0; (entry = cli_unresolved_at(self->session, i, &fast)); i++) {
        char sentence[sizeof entry->places[0].what + 40];
        fprintf(self->out, "\n%sunresolved: %s%s\n  ", self->yellow, entry->summary.rule, self->plain);
        vlcd_format(sentence, sizeof sentence, "In the %s bound only: %s.", fast ? "fast" : "slow",
                    entry->places[0].what);
        cli_print_wrapped(self->out, 2, sentence);
        print_places(self, entry);
    }
}

static void print_checks(const printer *self)
{
    const cli_session *session = self->session;
    const char *gap = "\n";
    for (const cli_check *check = session->checks; check < session->checks + session->check_count; check++) {
        if (check->outcome == CLI_UNMET) {
            fprintf(self->out, "%s%smismatch: %s%s\n", gap, self->red, check->name, self->plain);
            print_lines(self->out, "  ", check->message ? check->message : "");
        } else if (check->expectation || check->outcome == CLI_UPDATED) {
            fprintf(self->out, "%s%s%s:%s %s\n", gap, self->green,
                    check->outcome == CLI_UPDATED ? "updated" : "match", self->plain, check->name);
        }
        gap = check->outcome != CLI_MET || check->expectation ? "" : gap;
    }
}

void cli_print_report(FILE *out, cli_session *session, bool colour)
{
    printer self = {out, session, "", "", "", "", ""};
    if (colour)
        self = (printer){out, session, "\033[1;31m", "\033[1;33m", "\033[32m", "\033[1m", "\033[0m"};
    print_heading(&self);
    cli_print_screen(out, session->lcd);
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++)
        print_entry(&self, entry);
    print_unresolved(&self);
    print_margins(&self);
    if (cli_pace_of(session).gap)
        cli_print_wrapped(out, 0, cli_pace_words(session).text);
    if (session->part_count)
        print_parts(&self);
    print_checks(&self);
    if (session->options->outputs[CLI_FRAMES])
        fprintf(out, "\n%zu settled screens written\n", session->watch.frames);
    bool passed = cli_session_passed(session);
    fprintf(out, "\n%s%s%s: %s\n", passed ? self.green : self.red, passed ? "PASS" : "FAIL", self.plain,
            cli_summary(session).text);
}
