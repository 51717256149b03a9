/* The HTML report: one file with no scripts and nothing to fetch. */
#include "report/report.h"

#include <inttypes.h>
#include <stdlib.h>

static const char style[] =
    ":root{color-scheme:light dark;--bad:#c62828;--warn:#a86400;--good:#2e7d32;--line:#8885}"
    "@media(prefers-color-scheme:dark){:root{--bad:#ff7b72;--warn:#e3b341;--good:#6bd57a}}"
    "body{font:15px/1.5 system-ui,sans-serif;max-width:70em;margin:2em auto;padding:0 1em}"
    "h1{font-size:1.5em}h2{font-size:1.1em;margin:1.6em 0 .5em}h3{font-size:1em;margin:0}p{margin:.4em 0}"
    "summary{font-size:1.15em;font-weight:600;cursor:pointer;padding:.4em 0;overflow-wrap:anywhere}"
    "details{border-top:1px solid var(--line);padding-bottom:.5em}img,svg{max-width:100%;height:auto}"
    "pre{white-space:pre-wrap;overflow-wrap:anywhere}code{white-space:pre-wrap;overflow-wrap:anywhere}.dim{"
    "opacity:.7;font-weight:"
    "400}"
    ".fail,.error{color:var(--bad)}.unresolved,.warning{color:var(--warn)}.pass{color:var(--good)}"
    "article{border:1px solid var(--line);border-radius:6px;padding:.8em 1em;margin:.8em 0}"
    "table{border-collapse:collapse;display:block;overflow-x:auto}"
    "td,th{padding:.2em .9em;border-bottom:1px solid var(--line);text-align:right;white-space:nowrap}"
    "td:first-child,th:first-child,td:last-child,th:last-child{text-align:left}"
    "p.dim{white-space:pre-line}"
    ".parts td,.parts th{text-align:left}.steps img{max-width:24em;display:block}"
    "svg{font:12px ui-monospace,monospace;fill:currentColor;margin:.5em 0}svg "
    "path{fill:none;stroke:currentColor;stroke-width:1.5}"
    "svg .open{stroke-dasharray:3 3}svg .tick{font-size:9px;text-anchor:middle;opacity:.7}"
    "svg .guide{stroke-width:1;stroke-dasharray:2 3}.measured{color:var(--bad)}.required{color:var(--good)}";

/* `before` and `after` are markup; `text` is not. */
static void put(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    cli_print_escaped(out, text);
    fputs(after, out);
}

static void put_png(FILE *out, const cli_buffer *png, const char *alternative)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    put(out, "<p><img alt=\"", alternative, "\" src=\"data:image/png;base64,");
    for (size_t at = 0; at < png->size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < png->size ? (unsigned char)png->bytes[at + i] : 0u);
        for (size_t i = 0; i < 4; i++)
            putc(at + i <= png->size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
    fputs("\"></p>\n", out);
}

static bool put_screen(FILE *out, cli_session *session)
{
    cli_buffer png = {0};
    FILE *memory = open_memstream(&png.bytes, &png.size);
    if (!memory)
        return vlcd_fail(session->error, "out of memory");
    bool drawn = cli_watch_write_picture(session, memory);
    fclose(memory);
    put_png(out, &png, vlcd_info_of(session->lcd)->rows ? vlcd_text(session->lcd) : "The screen");
    free(png.bytes);
    const char *reason = vlcd_blank_reason(session->lcd);
    if (reason)
        put(out, "<p>The screen is blank: ", reason, ".</p>\n");
    return drawn;
}

static void put_input(FILE *out, const cli_session *session)
{
    const vlcd_info *info = vlcd_info_of(session->lcd);
    const vlcd_trace_facts *facts = &session->facts;
    put(out, "<p class=dim>", session->input, " on ");
    put(out, "", info->name, "");
    fprintf(out, " (%s): %" PRIu64 " strobes up to %s", info->controller,
            vlcd_totals_of(session->lcd).strobes, vlcd_time_label(vlcd_now(session->lcd)).text);
    if (facts->resolution_basis)
        fprintf(out, ", sample period %s (%s)", vlcd_time_label(facts->resolution).text,
                facts->resolution_basis);
    if (facts->wiring[0])
        put(out, "<br>Wiring: <code>", facts->wiring, "</code>");
    if (session->ending[0])
        put(out, "<br>Ended because ", session->ending, "");
    put(out, session->waiting[0] ? "<br>" : "", session->waiting, "");
    put(out, facts->notes[0] ? "<br>" : "", facts->notes, "</p>\n");
}

static void put_steps(FILE *out, const cli_session *session)
{
    if (!session->step_count)
        return;
    fputs("<h2>Steps</h2>\n<table class=steps><tr><th>Line<th>Ends at<th>Screen\n", out);
    for (const cli_step *step = session->steps; step < session->steps + session->step_count; step++) {
        put(out, step->failed ? "<tr><td><code class=fail>" : "<tr><td><code>", step->words, "</code>");
        fprintf(out, "<td>%s<td>%s", vlcd_time_label(step->time / VLCD_US * VLCD_US).text,
                step->png.size ? "" : "<span class=dim>unchanged</span>\n");
        if (step->png.size)
            put_png(out, &step->png, "The screen after this step");
    }
    fputs("</table>\n", out);
}

static void put_checks(FILE *out, const cli_session *session)
{
    if (session->check_count)
        fputs("<h2>Expectations</h2>\n", out);
    for (const cli_check *check = session->checks; check < session->checks + session->check_count; check++) {
        if (check->outcome != CLI_UNMET) {
            put(out,
                check->outcome == CLI_MET ? "<p><span class=pass>match</span> "
                                          : "<p><span class=pass>updated</span> ",
                check->name, "</p>\n");
            continue;
        }
        put(out, "<article><h3><span class=fail>mismatch</span> ", check->name, "</h3>");
        put(out, "<pre>", check->message ? check->message : "", "</pre>");
        if (check->diff.size)
            put_png(out, &check->diff, "Expected, actual and difference");
        fputs("</article>\n", out);
    }
}

static void put_entry(FILE *out, const cli_session *session, const vlcd_entry *entry)
{
    const char *severity = vlcd_severity_name(entry->summary.severity);
    const vlcd_place *first = &entry->places[0];
    fprintf(out, "<article><h3><span class=%s>%s</span> %s <span class=dim>&times;%" PRIu64 "%s</span></h3>",
            severity, severity, entry->summary.rule, entry->summary.count,
            session->options->allowed[entry->id] ? ", allowed" : "");
    put(out, "<p>", first->what, ".</p>");
    if (first->in_transfer)
        put(out, "<p><b>Transfer:</b> ", vlcd_transfer_words(session->lcd, &first->transfer).text, "</p>");
    cli_wave wave;
    if (cli_wave_of(&wave, session->lcd, entry))
        cli_print_wave_svg(out, &wave, vlcd_info_of(session->lcd));
    for (const vlcd_place *place = first; place < first + entry->place_count; place++) {
        if (place->source[0]) {
            put(out, "<p><code>", place->source, "</code>");
            fprintf(out, " <span class=dim>&times;%" PRIu64 ", first at %s</span></p>", place->count,
                    vlcd_time_label(place->time).text);
        } else if (place > first) {
            put(out, "<p class=dim>", place->what, ".</p>");
        }
    }
    put(out, "<p><b>On real glass:</b> ", vlcd_rules[entry->id].glass, "</p>");
    put(out, "<p><b>Fix:</b> ", vlcd_rule_fix(entry->id, vlcd_info_of(session->lcd)->hdl),
        "</p></article>\n");
}

static void put_unresolved(FILE *out, cli_session *session)
{
    const vlcd_entry *entry;
    bool fast;
    for (size_t i = 0; (entry = cli_unresolved_at(session, i, &fast)); i++) {
        fprintf(out, "<article><h3><span class=unresolved>unresolved</span> %s</h3><p>In the %s bound only: ",
                entry->summary.rule, fast ? "fast" : "slow");
        put(out, "", entry->message, "</p></article>\n");
    }
}

static void put_margins(FILE *out, const cli_session *session)
{
    fputs("<h2>Timing "
          "margins</h2>\n<table><tr><th>Rule<th>Symbol<th>Limit<th>Worst<th>Margin<th>At<th>Verdict\n",
          out);
    for (vlcd_rule_id id = 0; id < VLCD_LIMIT_COUNT; id++) {
        cli_margin both = cli_margin_of(session, id);
        const vlcd_margin *margin = &both.is;
        bool seen = margin->verdict != VLCD_UNSEEN;
        if (margin->symbol)
            fprintf(out, "<tr><td>%s<td>%s<td>%s<td>%s<td>%s<td>%s<td class=%s>%s%s\n", vlcd_rules[id].name,
                    margin->symbol, vlcd_time_label(margin->limit).text,
                    seen ? cli_worst_words(&both).text : "",
                    seen ? vlcd_time_label(margin->worst - margin->limit).text : "",
                    seen ? vlcd_time_label(margin->at).text : "", cli_verdict_name(margin->verdict),
                    cli_verdict_name(margin->verdict), cli_verdict_remark(session, margin).text);
    }
    fputs("</table>\n", out);
    if (cli_pace_of(session).gap)
        put(out, "<p>", cli_pace_words(session).text, "</p>\n");
}

static void put_parts(FILE *out, const cli_session *session)
{
    size_t corners = cli_corner_count(session);
    fputs("<h2>Parts</h2>\n<table class=parts><tr><th>Part", out);
    for (size_t i = 0; i < corners; i++)
        put(out, "<th>", corners > 1 ? session->parts[i].grade.osc : "Verdict", corners > 1 ? " clock" : "");
    for (size_t i = 0; i < session->part_count; i++) {
        const cli_part *part = &session->parts[i];
        if (i % corners == 0)
            put(out, "\n<tr><td>", cli_part_name(part, false).text, "");
        fprintf(out, "<td class=%s", part->fails ? "fail" : part->rule ? "warning" : "pass");
        put(out, " title=\"", part->what, "\">");
        put(out, "", cli_part_verdict(part).text, "");
    }
    fputs("\n</table>\n", out);
    for (const cli_part *part = session->parts; part < session->parts + session->part_count; part++) {
        if (!cli_part_is_telling(session, part))
            continue;
        put(out, "<p><b>", cli_part_name(part, true).text, ":</b> ");
        put(out, "", part->what, "</p>\n");
    }
}

static bool run(FILE *out, cli_session *session)
{
    bool passed = cli_session_passed(session), alone = session->name == session->input;
    fprintf(out, "<details%s><summary><span class=%s</span> ", alone || !passed ? " open" : "",
            passed ? "pass>PASS" : "fail>FAIL");
    put(out, "", session->name, "");
    put(out, " <span class=dim>", cli_summary(session).text, "</span></summary>\n");
    put_input(out, session);
    bool drawn = put_screen(out, session);
    put_steps(out, session);
    put_checks(out, session);
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++) {
        if (!i)
            fputs("<h2>Findings <span class=dim>(diagrams have one column per edge and are not to "
                  "scale)</span></h2>\n",
                  out);
        put_entry(out, session, entry);
    }
    put_unresolved(out, session);
    put_margins(out, session);
    if (session->part_count)
        put_parts(out, session);
    fputs("</details>\n", out);
    return drawn;
}

static void unusable(FILE *out, const char *name, const char *message)
{
    put(out, "<details open><summary><span class=fail>UNUSABLE</span> ", name, "</summary>");
    put(out, "<pre>", message, "</pre></details>\n");
}

static void begin(FILE *out, const cli_tally *suite)
{
    fprintf(out,
            "<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8><meta name=viewport "
            "content=\"width=device-width,initial-scale=1\">"
            "<title>vlcd report</title><style>%s</style></head><body>\n<h1>vlcd report</h1>\n",
            style);
    if (suite)
        fprintf(out, "<p>%zu passed, %zu failed, %zu unusable</p>\n", suite->passed, suite->failed,
                suite->unusable);
}

static void end(FILE *out, const cli_tally *suite)
{
    (void)suite;
    fputs("</body></html>\n", out);
}

const cli_report cli_html_report = {begin, run, unusable, end, ""};
