/* A VCD's value changes: any legal record, and the words for every error. */
#include "formats/vcd/vcd.h"

#include <inttypes.h>
#include <string.h>

typedef enum { TAKEN, FINISHED, BROKEN } outcome;

static bool to_time(const vcd_reader *reader, const char *ticks, vlcd_time *time)
{
    /* 10 fs and 100 fs must scale before they round. */
    int64_t multiplier = reader->multiplier, zero = reader->zero, value;
    int scale = reader->scale;
    for (; multiplier % 10 == 0; multiplier /= 10)
        scale++;
    const char *end = *ticks >= '0' && *ticks <= '9' ? vlcd_take_decimal(ticks, scale, &value) : NULL;
    if (!end || *end || (zero && !vlcd_take_decimal(vlcd_decimal_label(zero, 0).text, scale, &zero)) ||
        __builtin_mul_overflow(value + zero, multiplier, time))
        return false;
    return *time <= VLCD_TIME_MAX && *time > -VLCD_TIME_MAX;
}

/* Values that come before the first timestamp belong to tick 0. */
static bool ensure_instant(vcd_reader *reader)
{
    vlcd_time time = 0;
    return reader->trace->time != VLCD_NEVER ||
           vlcd_trace_instant(reader->trace, to_time(reader, "0", &time) ? time : 0);
}

static outcome take_time(vcd_reader *reader, const char *word, vlcd_error *error)
{
    vlcd_trace *trace = reader->trace;
    vlcd_time time;
    if (!to_time(reader, word + 1, &time))
        vlcd_vcd_fail(reader, error, "\"%.40s\" is not a time within the limit of 26 days%s", word,
                      trace->odd_unit[0]
                          ? "; the file counts in seconds, so give its real timescale with --time-unit"
                          : "");
    else if (time < trace->time)
        vlcd_vcd_fail(reader, error, "time runs backwards, from %s to %s", vlcd_time_label(trace->time).text,
                      vlcd_time_label(time).text);
    else
        return vlcd_trace_instant(trace, time) ? TAKEN : FINISHED;
    return BROKEN;
}

static outcome take_keyword(vcd_reader *reader, const char *word, vlcd_error *error)
{
    if (!strcmp(word, "$dumpoff") || !strcmp(word, "$dumpon"))
        vlcd_trace_hole(reader->trace, !strcmp(word, "$dumpoff"));
    if (!strncmp(word, "$dump", 5) || !strcmp(word, "$end"))
        return TAKEN;
    size_t length;
    while ((word = vlcd_vcd_token(reader, &length)))
        if (!strcmp(word, "$end"))
            return TAKEN;
    reader->last_token_open = true;
    vlcd_vcd_fail(reader, error, "a section has no $end");
    return BROKEN;
}

static bool find_source(vcd_reader *reader, const char *id, size_t length, uint32_t *source,
                        vlcd_error *error)
{
    *source = vlcd_vcd_find(reader, id, length) - 1;
    return *source != UINT32_MAX ||
           vlcd_vcd_fail(reader, error, "the identifier \"%.40s\" was not declared", id);
}

static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0;
    for (; *text; text++)
        hash = (hash + (unsigned char)*text) * UINT64_C(0x100000001B3);
    return hash >> 1;
}

/* A vector, real or string, whose identifier is the next word. */
static outcome take_pair(vcd_reader *reader, char *word, size_t length, vlcd_error *error)
{
    vlcd_input *input = reader->trace->input;
    bool vector = (*word | 0x20) == 'b';
    size_t bits = 0;
    if (vector && word[1] == '0' && word[2] == 'b' && length > 3) { /* PyMTL leaves Python's prefix in */
        word += 2;
        length -= 2;
    }
    for (; vector && reader->codes[(unsigned char)word[1 + bits]]; bits++)
        word[1 + bits] = "01zx"[reader->codes[(unsigned char)word[1 + bits]] - 1];
    if (vector && bits != length - 1) {
        vlcd_vcd_fail(reader, error, "\"%.40s\" is not a binary value", word);
        return BROKEN;
    }
    /* The value must stay in view while the identifier is read. */
    uint64_t hash = hash_of(word);
    vcd_put_back(reader);
    input->next = word;
    size_t gap, id_length;
    do {
        for (gap = 0; input->next + length + gap < input->end && vcd_is_blank(input->next[length + gap]);)
            gap++;
    } while (input->end - input->next < (ptrdiff_t)(length + gap + VCD_MAX_ID + 2) && vlcd_input_fill(input));
    word = input->next;
    input->next += length;
    bool in_view = input->exhausted || input->end - input->next >= (ptrdiff_t)(gap + VCD_MAX_ID + 2);
    const char *id = in_view ? vlcd_vcd_token(reader, &id_length) : NULL;
    uint32_t source;
    if (!id) {
        reader->last_token_open = in_view;
        vlcd_vcd_fail(reader, error, "a value has no identifier");
    }
    if (!id || !find_source(reader, id, id_length, &source, error))
        return BROKEN;
    if (bits)
        vlcd_trace_set_bits(reader->trace, source, word + 1, bits);
    else if (reader->trace->counting)
        vlcd_trace_count(&reader->trace->sources[source], hash);
    return TAKEN;
}

static outcome take_record(vcd_reader *reader, vlcd_error *error)
{
    size_t length;
    char *word = vlcd_vcd_token(reader, &length);
    if (!word)
        return FINISHED;
    if (*word == '#')
        return take_time(reader, word, error);
    if (*word == '$')
        return take_keyword(reader, word, error);
    if (!ensure_instant(reader))
        return FINISHED;
    if (strchr("bBrRsS", *word))
        return take_pair(reader, word, length, error);
    unsigned code = reader->codes[(unsigned char)*word];
    uint32_t source;
    if (!code) {
        vlcd_vcd_fail(reader, error, "expected a time or a value, found \"%.40s\"%s", word,
                      *word == 'p' ? "; if this is extended VCD, dump with $dumpvars instead of $dumpports"
                                   : "");
        return BROKEN;
    }
    if (length == 1) { /* a few writers put a space before the identifier */
        const char *id = vlcd_vcd_token(reader, &length);
        reader->last_token_open |= !id;
        if (!find_source(reader, id ? id : "", id ? length : 0, &source, error))
            return BROKEN;
    } else if (!find_source(reader, word + 1, length - 1, &source, error)) {
        return BROKEN;
    }
    vlcd_trace_set(reader->trace, source, code - 1);
    return TAKEN;
}

bool vlcd_vcd_run(vlcd_trace *trace, vlcd_error *error)
{
    vcd_reader *reader = trace->reader;
    vlcd_input *input = trace->input;
    vlcd_vcd_prepare_scan(reader);
    outcome result = TAKEN;
    while (result == TAKEN) {
        vcd_put_back(reader);
        bool fast = !trace->counting && trace->time != VLCD_NEVER && !reader->lone_returns;
        result = fast && !vlcd_vcd_scan(reader) ? FINISHED : take_record(reader, error);
    }
    if (input->failed)
        return vlcd_fail(error, "%s", input->error.message);
    if (trace->stopped)
        return true;
    if (result == BROKEN && !reader->last_token_open)
        return false;
    if (result == BROKEN || input->cut)
        vlcd_format(trace->cut, sizeof trace->cut,
                    "The trace is cut off at line %" PRIu64 " and is used up to there", reader->line);
    else if (reader->last_token_open)
        vlcd_trace_note(trace,
                        "Warning: line %" PRIu64 " has no line break, so the trace may be cut off there",
                        reader->line);
    return true;
}
