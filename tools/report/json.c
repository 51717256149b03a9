/* The JSON report. Its keys are a promise: they may be added to, never changed. */
#include "report/report.h"

#include <cjson/cJSON.h>
#include <string.h>

enum { FORMAT = 1 };

/* Written out exactly, not through a double. */
static void add_ns(cJSON *object, const char *key, vlcd_time time, bool known)
{
    cJSON_AddItemToObject(object, key,
                          known ? cJSON_CreateRaw(vlcd_decimal_label(time, 3).text) : cJSON_CreateNull());
}

static void add_text(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text && *text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void add_lines(cJSON *object, const char *key, const char *text)
{
    cJSON *lines = cJSON_AddArrayToObject(object, key);
    while (*text) {
        char line[1024];
        int length = (int)strcspn(text, "\n");
        snprintf(line, sizeof line, "%.*s", length, text);
        cJSON_AddItemToArray(lines, cJSON_CreateString(line));
        text += length + (text[length] != '\0');
    }
}

static cJSON *append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_places(cJSON *finding, const vlcd *lcd, const vlcd_entry *entry)
{
    cJSON *places = cJSON_AddArrayToObject(finding, "places");
    for (const vlcd_place *place = entry->places; place < entry->places + entry->place_count; place++) {
        cJSON *item = append_object(places);
        add_ns(item, "at_ns", place->time, true);
        cJSON_AddNumberToObject(item, "count", (double)place->count);
        add_ns(item, "measured_ns", place->interval.to - place->interval.from, place->measured);
        add_ns(item, "required_ns", place->interval.required, place->measured);
        add_text(item, "transfer",
                 place->in_transfer ? vlcd_transfer_words(lcd, &place->transfer).text : NULL);
        add_text(item, "source", place->source);
    }
}

static void add_findings(cJSON *root, cli_session *session)
{
    cJSON *findings = cJSON_AddArrayToObject(root, "findings"),
          *notes = cJSON_AddArrayToObject(root, "notes");
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = cli_entry_at(session, i)); i++) {
        const vlcd_finding *summary = &entry->summary;
        cJSON *item = append_object(summary->severity == VLCD_NOTE ? notes : findings);
        add_text(item, "rule", summary->rule);
        if (summary->severity != VLCD_NOTE) {
            add_text(item, "severity", vlcd_severity_name(summary->severity));
            cJSON_AddNumberToObject(item, "count", (double)summary->count);
            add_ns(item, "first_ns", summary->time, true);
            cJSON_AddBoolToObject(item, "fails", cli_entry_fails(session->options, entry));
            add_text(item, "source", summary->source);
            add_places(item, session->lcd, entry);
        }
        add_text(item, "message", summary->message);
    }
}

static void add_timing(cJSON *root, const cli_session *session)
{
    cJSON *timing = cJSON_AddObjectToObject(root, "timing");
    for (vlcd_rule_id id = 0; id < VLCD_LIMIT_COUNT; id++) {
        cli_margin both = cli_margin_of(session, id);
        vlcd_margin margin = both.is;
        if (!margin.symbol)
            continue;
        cJSON *item = cJSON_AddObjectToObject(timing, vlcd_rules[id].name);
        add_text(item, "symbol", margin.symbol);
        add_ns(item, "limit_ns", margin.limit, true);
        add_ns(item, "worst_ns", margin.worst, margin.verdict != VLCD_UNSEEN);
        add_ns(item, "at_ns", margin.at, margin.verdict != VLCD_UNSEEN);
        add_text(item, "verdict", cli_verdict_name(margin.verdict));
        cJSON_AddBoolToObject(item, "inferred", margin.inferred);
        if (both.ranged) {
            add_ns(item, "least_ns", both.least, true);
            add_ns(item, "most_ns", both.most, true);
        }
        if (margin.verdict == VLCD_UNRESOLVED && !session->fast)
            cJSON_AddNumberToObject(
                item, "settling_rate_hz",
                (double)cli_settling_rate(&margin, vlcd_totals_of(session->lcd).resolution));
    }
}

static void add_bounds(cJSON *root, cli_session *session)
{
    cJSON *bounds = cJSON_AddObjectToObject(root, "bounds"),
          *list = cJSON_AddArrayToObject(bounds, "unresolved");
    const vlcd_entry *entry;
    bool fast;
    for (size_t i = 0; (entry = cli_unresolved_at(session, i, &fast)); i++) {
        cJSON *item = append_object(list);
        add_text(item, "rule", entry->summary.rule);
        add_text(item, "bound", fast ? "fast" : "slow");
        add_text(item, "source", entry->summary.source);
        add_text(item, "message", entry->summary.message);
    }
    cJSON_AddBoolToObject(bounds, "screens_differ", cli_bounds_differ_on_screen(session));
}

static void add_pace(cJSON *root, vlcd_pace pace)
{
    cJSON *item = cJSON_AddObjectToObject(root, "pace");
    int64_t factor = pace.gap / pace.needed;
    add_ns(item, "gap_ns", pace.gap, true);
    add_ns(item, "needed_ns", pace.needed, true);
    cJSON_AddNumberToObject(item, "factor", (double)factor);
}

static void add_parts(cJSON *root, const cli_session *session)
{
    cJSON *parts = cJSON_AddArrayToObject(root, "parts");
    for (const cli_part *part = session->parts; part < session->parts + session->part_count; part++) {
        cJSON *item = append_object(parts);
        add_text(item, "controller", part->grade.controller);
        cJSON_AddRawToObject(item, "vdd", part->grade.vdd.text);
        add_text(item, "osc", part->grade.osc ? part->grade.osc : "typ");
        add_text(item, "result", part->fails ? "fail" : "pass");
        add_text(item, "rule", part->rule);
        add_ns(item, "first_ns", part->time, part->rule);
        add_text(item, "message", part->what);
    }
}

static void add_input(cJSON *root, const cli_session *session)
{
    const vlcd_trace_facts *facts = &session->facts;
    cJSON *input = cJSON_AddObjectToObject(root, "input");
    add_text(input, "format", facts->format);
    add_text(input, "wiring", facts->wiring);
    add_ns(input, "resolution_ns", facts->resolution, true);
    add_ns(input, "end_ns", vlcd_now(session->lcd), true);
    cJSON_AddNumberToObject(input, "strobes", (double)vlcd_totals_of(session->lcd).strobes);
    add_text(input, "ending", session->ending);
    add_text(input, "waiting", session->waiting);
    add_lines(input, "remarks", facts->notes);
}

static void add_checks(cJSON *root, const cli_session *session)
{
    cJSON *checks = cJSON_AddArrayToObject(root, "expectations");
    for (const cli_check *check = session->checks; check < session->checks + session->check_count; check++) {
        cJSON *item = append_object(checks);
        add_text(item, "name", check->name);
        add_text(item, "result",
                 check->outcome == CLI_UNMET     ? "fail"
                 : check->outcome == CLI_UPDATED ? "updated"
                                                 : "pass");
        add_text(item, "message", check->message);
    }
}

static cJSON *begin_run(const char *name, const char *result)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", FORMAT);
    add_text(root, "name", name);
    add_text(root, "result", result);
    return root;
}

static bool print(FILE *out, cJSON *root)
{
    char *text = cJSON_Print(root);
    if (text)
        fputs(text, out);
    cJSON_free(text);
    cJSON_Delete(root);
    return text != NULL;
}

static bool run(FILE *out, cli_session *session)
{
    const vlcd_info *info = vlcd_info_of(session->lcd);
    /* A single run leaves its path out, so that the report is the same wherever the trace lies. */
    cJSON *root = begin_run(session->name == session->input ? NULL : session->name,
                            cli_session_passed(session) ? "pass" : "fail");
    add_text(root, "module", info->name);
    add_text(root, "controller", info->controller);
    add_input(root, session);
    cJSON *screen = cJSON_AddObjectToObject(root, "screen");
    cJSON_AddNumberToObject(screen, "width", info->width);
    cJSON_AddNumberToObject(screen, "height", info->height);
    add_lines(screen, "text", vlcd_text(session->lcd));
    add_text(screen, "blank_reason", vlcd_blank_reason(session->lcd));
    add_findings(root, session);
    add_timing(root, session);
    if (session->fast)
        add_bounds(root, session);
    if (cli_pace_of(session).gap)
        add_pace(root, cli_pace_of(session));
    if (session->part_count)
        add_parts(root, session);
    add_checks(root, session);
    return print(out, root) || vlcd_fail(session->error, "out of memory");
}

static void unusable(FILE *out, const char *name, const char *message)
{
    cJSON *root = begin_run(name, "unusable");
    add_text(root, "message", message);
    print(out, root);
}

static void begin(FILE *out, const cli_tally *suite)
{
    if (suite)
        fprintf(out, "{\"format\": %d, \"passed\": %zu, \"failed\": %zu, \"unusable\": %zu, \"tests\": [\n",
                FORMAT, suite->passed, suite->failed, suite->unusable);
}

static void end(FILE *out, const cli_tally *suite)
{
    fputs(suite ? "\n]}\n" : "\n", out);
}

const cli_report cli_json_report = {begin, run, unusable, end, ",\n"};
