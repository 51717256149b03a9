/* A VCD's words, identifiers and declarations. */
#include "formats/vcd/vcd.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool vlcd_vcd_fail(const vcd_reader *reader, vlcd_error *error, const char *format, ...)
{
    const vlcd_input *input = reader->trace->input;
    if (input->failed)
        return vlcd_fail(error, "%s", input->error.message);
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return vlcd_fail(error, "%s:%" PRIu64 ": %s", input->name, reader->line, cause);
}

char *vlcd_vcd_token(vcd_reader *reader, size_t *length)
{
    vlcd_input *input = reader->trace->input;
    vcd_put_back(reader);
    for (;; input->next++) {
        if (input->end - input->next < 2)
            vlcd_input_fill(input);
        if (input->next == input->end || !vcd_is_blank(*input->next))
            break;
        reader->line += *input->next == '\n' || (*input->next == '\r' && input->next[1] != '\n');
    }
    size_t size = 0;
    do {
        while (!vcd_is_blank(input->next[size]))
            size++;
    } while (input->next + size == input->end && size <= VLCD_MAX_LINE && vlcd_input_fill(input));
    if (size > VLCD_MAX_LINE) {
        vlcd_vcd_fail(reader, &input->error, "a word is longer than the limit of 1 MiB");
        input->failed = true;
    }
    if (!size || input->failed)
        return NULL;
    char *token = input->next;
    input->next += size;
    reader->last_token_open = input->next == input->end;
    reader->overwritten = *input->next;
    *input->next = '\0';
    *length = size;
    return token;
}

static vcd_slot *slot_for(vcd_slot *slots, size_t room, const char *id, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash + (unsigned char)id[i]) * UINT64_C(0x9E3779B97F4A7C15);
    size_t at = (size_t)(hash >> 32) & (room - 1);
    while (slots[at].id && (strncmp(slots[at].id, id, length) != 0 || slots[at].id[length]))
        at = (at + 1) & (room - 1);
    return &slots[at];
}

static size_t direct_index(const char *id, size_t length)
{
    return (unsigned char)id[0] | (length == 2 ? (size_t)(unsigned char)id[1] << 8 : 0);
}

uint32_t vlcd_vcd_find(const vcd_reader *reader, const char *id, size_t length)
{
    if (length <= 2)
        return length ? reader->direct[direct_index(id, length)] : 0;
    return reader->slots ? slot_for(reader->slots, reader->slot_room, id, length)->source : 0;
}

static bool add_identifier(vcd_reader *reader, const char *id, uint32_t source)
{
    size_t length = strlen(id);
    if (length <= 2) {
        reader->direct[direct_index(id, length)] = source + 1;
        return true;
    }
    if (reader->slot_count * 2 >= reader->slot_room) {
        size_t room = reader->slot_room ? reader->slot_room * 2 : 256;
        vcd_slot *slots = calloc(room, sizeof *slots);
        if (!slots)
            return false;
        for (const vcd_slot *old = reader->slots; old && old < reader->slots + reader->slot_room; old++)
            if (old->id)
                *slot_for(slots, room, old->id, strlen(old->id)) = *old;
        free(reader->slots);
        reader->slots = slots;
        reader->slot_room = room;
    }
    vcd_slot *slot = slot_for(reader->slots, reader->slot_room, id, length);
    *slot = (vcd_slot){strdup(id), source + 1};
    reader->slot_count++;
    return slot->id;
}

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
    return known || add_identifier(reader, id, (uint32_t)reader->trace->source_count - 1) ||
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
