/* JUnit XML: a run is a test suite whose cases are its expectations, its limits, its other findings and its
 * parts. */
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *out;
    const char *suite;
    size_t tests, failures, skipped;
    cli_names names;
} case_list;

/* `element` is failure, error, skipped or system-out; with no `text` the case simply passes. */
static void add_case(case_list *list, const char *name, const char *element, const char *text)
{
    list->tests++;
    /* Jenkins takes what precedes a class name's last dot for a package. */
    char class_name[VLCD_PATH_MAX], unique[VLCD_PATH_MAX + 128];
    vlcd_format(class_name, sizeof class_name, "%s", list->suite);
    for (char *dot = class_name; (dot = strchr(dot, '.'));)
        *dot = '_';
    vlcd_format(unique, sizeof unique, "%s", name);
    cli_names_claim(&list->names, unique, sizeof unique);
    fputs("    <testcase classname=\"vlcd.", list->out);
    cli_print_escaped(list->out, class_name);
    fputs("\" name=\"", list->out);
    cli_print_escaped(list->out, unique);
    fputs(text ? "\" time=\"0\">" : "\" time=\"0\"/>\n", list->out);
    if (!text)
        return;
    list->failures += !strcmp(element, "failure");
    list->skipped += !strcmp(element, "skipped");
    fprintf(list->out, "<%s", element);
    if (strcmp(element, "system-out") != 0) {
        char headline[1400];
        vlcd_format(headline, sizeof headline, "%.*s", (int)strcspn(text, "\n"), text);
        fputs(" message=\"", list->out);
        cli_print_escaped(list->out, headline);
        putc('"', list->out);
    }
    putc('>', list->out);
    cli_print_escaped(list->out, text);
    fprintf(list->out, "</%s></testcase>\n", element);
}

static void add_rule(case_list *list, cli_session *session, vlcd_rule_id id)
{
    char text[4096] = "";
    bool fails = false;
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++) {
        if (entry->id != id || entry->summary.severity == VLCD_NOTE)
            continue;
        fails |= cli_entry_fails(session->options, entry);
        vlcd_append(text, sizeof text, "%s: %s\n", vlcd_severity_name(entry->summary.severity),
                    entry->summary.message);
        for (size_t n = 1; n < entry->place_count && entry->places[n].source[0]; n++)
            vlcd_append(text, sizeof text, "Also at %s\n", entry->places[n].source);
    }
    vlcd_verdict verdict = id < VLCD_LIMIT_COUNT ? cli_margin_of(session, id).is.verdict : VLCD_UNSEEN;
    bool found = text[0], fast;
    for (size_t i = 0; !found && (entry = cli_unresolved_at(session, i, &fast)); i++)
        if (entry->id == id)
            vlcd_append(text, sizeof text, "In the %s bound only: %s\n", fast ? "fast" : "slow",
                        entry->summary.message);
    if (text[0])
        add_case(list, vlcd_rules[id].name, fails ? "failure" : found ? "system-out" : "skipped", text);
    else if (verdict != VLCD_UNSEEN)
        add_case(list, vlcd_rules[id].name, "skipped",
                 verdict == VLCD_UNRESOLVED ? "the sample rate is too low to tell" : NULL);
}

static void open_suite(FILE *out, const case_list *list, int errors)
{
    fputs("  <testsuite name=\"", out);
    cli_print_escaped(out, list->suite);
    fprintf(out, "\" tests=\"%zu\" failures=\"%zu\" errors=\"%d\" skipped=\"%zu\" time=\"0\">\n", list->tests,
            list->failures, errors, list->skipped);
}

static bool run(FILE *out, cli_session *session)
{
    cli_buffer cases = {0};
    case_list list = {open_memstream(&cases.bytes, &cases.size), session->name, 0, 0, 0, {0}};
    if (!list.out)
        return vlcd_fail(session->error, "out of memory");
    add_case(&list, "replay", NULL, NULL);
    for (const cli_check *check = session->checks; check < session->checks + session->check_count; check++)
        add_case(&list, check->name, "failure", check->message);
    for (vlcd_rule_id id = 0; id < VLCD_RULE_COUNT; id++)
        add_rule(&list, session, id);
    for (const cli_part *part = session->parts; part < session->parts + session->part_count; part++) {
        char text[sizeof part->what + 40];
        vlcd_format(text, sizeof text, "%s: %s", part->rule ? part->rule : "", part->what);
        add_case(&list, cli_part_name(part, true).text, part->fails ? "failure" : "system-out",
                 part->rule ? text : NULL);
    }
    fclose(list.out);
    cli_names_free(&list.names);
    open_suite(out, &list, 0);
    fprintf(out, "%s  </testsuite>\n", cases.bytes);
    free(cases.bytes);
    return true;
}

static void unusable(FILE *out, const char *name, const char *message)
{
    case_list list = {out, name, 1, 0, 0, {0}};
    open_suite(out, &list, 1);
    add_case(&list, "replay", "error", message);
    cli_names_free(&list.names);
    fputs("  </testsuite>\n", out);
}

static void begin(FILE *out, const cli_tally *suite)
{
    (void)suite;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vlcd\">\n", out);
}

static void end(FILE *out, const cli_tally *suite)
{
    (void)suite;
    fputs("</testsuites>\n", out);
}

const cli_report cli_junit_report = {begin, run, unusable, end, ""};
