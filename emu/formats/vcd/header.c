/* A VCD's declarations. */
#include "formats/vcd/vcd.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    vcd_reader *reader;
    char scope[VLCD_MAX_NAME];
    size_t depth, marks[VLCD_MAX_NAME / 2];
    char text[2 * VLCD_MAX_NAME]; /* of the present section, its words parted by single spaces */
    bool has_timescale, has_version;
} header;

static char *take_word(char **text)
{
    char *word = *text, *end = word + strcspn(word, " ");
    *text = end + (*end != '\0');
    *end = '\0';
    return word;
}

static bool take_variable(header *self, vlcd_error *error)
{
    vcd_reader *reader = self->reader;
    char *rest = self->text;
    const char *type = take_word(&rest), *size = take_word(&rest), *id = take_word(&rest);
    int64_t width;
    if (!*rest || !vlcd_parse_integer(size, 0, INT32_MAX, &width) || strlen(id) > VCD_MAX_ID)
        return vlcd_vcd_fail(reader, error, "expected \"$var TYPE WIDTH IDENTIFIER NAME $end\"");
    if (strstr(type, "real") || !strcmp(type, "string"))
        width = 0;
    uint32_t known = vlcd_vcd_find(reader, id, strlen(id));
    if (!vlcd_trace_declare(reader->trace, self->scope, rest + (*rest == '\\'), (int)width, known - 1, error))
        return vlcd_vcd_fail(reader, error, "%s", error->message);
    return known || vlcd_vcd_add_identifier(reader, id, (uint32_t)reader->trace->source_count - 1) ||
           vlcd_vcd_fail(reader, error, "out of memory");
}

static bool take_scope(header *self, vlcd_error *error)
{
    char *name = self->text;
    take_word(&name);
    size_t used = strlen(self->scope);
    if (used + strlen(name) + 2 > sizeof self->scope || self->depth == VLCD_COUNT(self->marks))
        return vlcd_vcd_fail(self->reader, error, "the scopes make a name longer than the limit of %d bytes",
                             VLCD_MAX_NAME);
    self->marks[self->depth++] = used;
    vlcd_append(self->scope, sizeof self->scope, "%s%s", used && *name ? "." : "", name);
    return true;
}

static bool take_upscope(header *self, vlcd_error *error)
{
    (void)error;
    if (self->depth)
        self->scope[self->marks[--self->depth]] = '\0';
    return true;
}

static bool take_timescale(header *self, vlcd_error *error)
{
    vcd_reader *reader = self->reader;
    const char *unit = vlcd_take_decimal(self->text, 0, &reader->multiplier);
    self->has_timescale = true;
    return (unit && strspn(self->text, "0123456789") == (size_t)(unit - self->text) &&
            reader->multiplier > 0 && reader->multiplier <= 1000000 &&
            vlcd_parse_time_unit(unit + (*unit == ' '), &reader->scale)) ||
           vlcd_vcd_fail(reader, error, "\"%.40s\" is not a timescale such as 1 ns", self->text);
}

static bool take_timezero(header *self, vlcd_error *error)
{
    return vlcd_take_decimal(self->text, 0, &self->reader->zero) ||
           vlcd_vcd_fail(self->reader, error, "$timezero needs a number");
}

static bool take_version(header *self, vlcd_error *error)
{
    (void)error;
    self->has_version = true;
    return true;
}

static bool take_comment(header *self, vlcd_error *error)
{
    (void)error;
    static const char ours[] = "Sample period ", sigroks[] = "channels at ";
    const char *rate = strstr(self->text, sigroks);
    int64_t value;
    if (vlcd_starts_with(self->text, ours) && vlcd_parse_time(self->text + strlen(ours), &value) &&
        value > 0 && value <= VLCD_S)
        vlcd_trace_period(self->reader->trace, value);
    else if (rate && vlcd_starts_with(self->text, "Acquisition") &&
             vlcd_parse_rate(rate + strlen(sigroks), &value))
        vlcd_trace_rate(self->reader->trace, value);
    return true;
}

static const struct {
    const char *keyword;
    bool (*take)(header *self, vlcd_error *error);
    bool free_text; /* may hold words that begin with $ */
} sections[] = {{"$var", take_variable, false},      {"$scope", take_scope, false},
                {"$upscope", take_upscope, false},   {"$timescale", take_timescale, false},
                {"$timezero", take_timezero, false}, {"$version", take_version, true},
                {"$date", take_version, true},       {"$comment", take_comment, true}};

static bool read_section(header *self, const char *keyword, bool free_text, vlcd_error *error)
{
    uint64_t began = self->reader->line;
    size_t used = 0, length;
    for (const char *word; (word = vlcd_vcd_token(self->reader, &length));) {
        self->text[used - (used > 0)] = '\0';
        if (!strcmp(word, "$end"))
            return true;
        if (!free_text && (!strcmp(word, "$var") || !strcmp(word, "$enddefinitions")))
            break;
        if (used + length + 1 < sizeof self->text) {
            self->text[used - (used > 0)] = ' ';
            memcpy(self->text + used, word, length);
            used += length + 1;
        } else if (!free_text) {
            return vlcd_vcd_fail(self->reader, error, "%s is longer than the limit of %d bytes", keyword,
                                 VLCD_MAX_NAME);
        }
    }
    self->reader->line = began;
    return vlcd_vcd_fail(self->reader, error, "the header is broken or cut off: %s has no $end", keyword);
}

static bool read_sections(header *self, vlcd_error *error)
{
    size_t length;
    bool begun = false;
    for (const char *word; (word = vlcd_vcd_token(self->reader, &length));) {
        if (*word != '$' && !begun) /* a title, or sigrok's "META samplerate" */
            continue;
        if (*word != '$' || !strcmp(word, "$dumpvars"))
            return vlcd_vcd_fail(self->reader, error,
                                 "the header is broken: \"%.40s\" comes before $enddefinitions", word);
        if (!strcmp(word, "$end"))
            continue;
        begun = true;
        vlcd_label keyword;
        vlcd_format(keyword.text, sizeof keyword.text, "%s", word);
        size_t i = 0;
        while (i < VLCD_COUNT(sections) && strcmp(keyword.text, sections[i].keyword) != 0)
            i++;
        bool known = i < VLCD_COUNT(sections);
        if (!read_section(self, keyword.text, !known || sections[i].free_text, error) ||
            (known && !sections[i].take(self, error)))
            return false;
        if (!strcmp(keyword.text, "$enddefinitions"))
            return self->reader->trace->signal_count ||
                   vlcd_vcd_fail(self->reader, error, "the header declares no signals");
    }
    return vlcd_vcd_fail(self->reader, error, "the header is cut off before $enddefinitions");
}

static bool open_vcd(vlcd_trace *trace, vlcd_error *error)
{
    vcd_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    reader->trace = trace;
    reader->line = 1;
    reader->multiplier = 1;
    reader->lone_returns = !strchr(trace->input->next, '\n');
    reader->scale = 3;
    memcpy(reader->codes, vlcd_level_codes, sizeof reader->codes);
    header self = {.reader = reader};
    if (!read_sections(&self, error))
        return false;
    if (!self.has_timescale)
        vlcd_trace_note(trace, "The file has no $timescale; 1 ns is assumed");
    /* simavr, known by its bare header and its one scope, writes x for a pin that merely floats. */
    if (!self.has_version && !strncmp(trace->signals[0].name, "logic.", 6))
        reader->codes['x'] = vlcd_level_codes['z'];
    return true;
}

static void close_vcd(void *context)
{
    vcd_reader *reader = context;
    for (size_t i = 0; i < reader->slot_room; i++)
        free(reader->slots[i].id);
    free(reader->slots);
    free(reader);
}

static int rank_vcd(vlcd_trace *trace)
{
    if (!trace->input)
        return 0;
    const char *text = trace->input->next, *first = text + strspn(text, " \t\r\n");
    for (size_t i = 0; i < VLCD_COUNT(sections); i++)
        if (vlcd_starts_with(first, sections[i].keyword))
            return 9;
    return strstr(text, "$enddefinitions") || strstr(text, "$timescale") ? 5 : 0;
}

const vlcd_trace_format vlcd_format_vcd = {
    .name = "VCD", .rank = rank_vcd, .open = open_vcd, .run = vlcd_vcd_run, .close = close_vcd};
