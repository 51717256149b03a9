/* A VCD's value changes.
 *
 * take_record() reads any legal record and words every error. scan_common() is a fast path for the usual
 * ones: it stops, without side effects, at anything else. */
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

#define BYTES(value) (UINT64_C(0x0101010101010101) * (value))

static inline uint64_t load_word(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Reads up to eight digits at once, and returns how many there were. */
static inline unsigned take_digits(const char *text, uint64_t *value)
{
    uint64_t digits = load_word(text) ^ BYTES('0');
    uint64_t others = (digits | (digits + BYTES(0x80 - 10))) & BYTES(0x80);
    unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    digits = digits << (32 - 4 * count) << (32 - 4 * count);
    /* Each product joins neighbours: digits into pairs, pairs into fours, fours into the whole. */
    digits = digits * (10 << 8 | 1) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    digits = digits * (100 << 16 | 1) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    *value = digits * (UINT64_C(10000) << 32 | 1) >> 32;
    return count;
}

/* Returns the end of a tick count of up to 18 digits. */
static inline const char *take_ticks(const char *text, uint64_t *ticks)
{
    static const uint64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    unsigned count = take_digits(text, ticks);
    if (count < 8)
        return text + count;
    uint64_t more;
    count = take_digits(text + 8, &more);
    *ticks = *ticks * powers[count] + more;
    text += 8 + count;
    for (int i = 0; count == 8 && i < 2 && *text >= '0' && *text <= '9'; i++)
        *ticks = *ticks * 10 + (uint64_t)(*text++ - '0');
    return text;
}

/* Returns the end of a run of levels. */
static inline const char *skip_bits(const vcd_reader *reader, const char *text)
{
    uint64_t others;
    while (!(others = (load_word(text) & ~BYTES(1)) ^ BYTES('0')))
        text += 8;
    text += __builtin_ctzll(others) / 8;
    while (reader->codes[(unsigned char)*text] &&
           reader->codes[(unsigned char)*text] == vlcd_level_codes[(unsigned char)*text])
        text++;
    return text;
}

/* Returns the end of an identifier, with 1 + its source or 0 in `found`. */
static inline const char *take_identifier(const vcd_reader *reader, const char *id, uint32_t *found)
{
    if (vcd_is_blank(id[1])) {
        *found = reader->direct[(unsigned char)id[0]];
        return id + 1;
    }
    if (vcd_is_blank(id[2])) {
        *found = reader->direct[(unsigned char)id[0] | (unsigned char)id[1] << 8];
        return id + 2;
    }
    const char *end = id + 3;
    while (!vcd_is_blank(*end))
        end++;
    *found = vlcd_vcd_find(reader, id, (size_t)(end - id));
    return end;
}

/* Takes a run of lines like "1!", the commonest of all, and returns its end. */
static inline const char *take_short_lines(const vcd_reader *reader, vlcd_trace *trace, const char *next,
                                           uint64_t *line)
{
    uint64_t high = 0, driven = 0;
    uint32_t found;
    for (; (next[0] | 1) == '1' && next[2] == '\n' && (found = reader->direct[(unsigned char)next[1]]);
         next += 3, ++*line) {
        uint64_t pins = trace->sources[found - 1].pins;
        high = (high & ~pins) | (pins & -(uint64_t)(next[0] & 1));
        driven |= pins;
    }
    vlcd_trace_drive(trace, driven, VLCD_LOW);
    vlcd_trace_drive(trace, high, VLCD_HIGH);
    return next;
}

typedef struct {
    uint64_t most; /* ticks */
    int64_t multiplier, divisor;
} tick_scale;

static tick_scale tick_scale_of(const vcd_reader *reader)
{
    tick_scale scale = {0, reader->multiplier, reader->scale < 0 ? 1000 : 1};
    for (int i = 0; i < reader->scale; i++)
        scale.multiplier *= 10;
    scale.most = reader->zero || (scale.divisor > 1 && 1000 % scale.multiplier)
                     ? 0
                     : (uint64_t)(VLCD_TIME_MAX / scale.multiplier);
    return scale;
}

/* A record counts only if a blank other than the window's closing NUL ends it. False to stop reading. */
static bool scan_common(vcd_reader *reader, tick_scale scale)
{
    vlcd_trace *trace = reader->trace;
    const vlcd_source *sources = trace->sources;
    const char *next = trace->input->next, *end;
    uint64_t line = reader->line;
    bool go_on = true;
    for (; go_on; line += *end == '\n', next = end + 1) {
        unsigned code = reader->codes[(unsigned char)*next];
        uint32_t found;
        if (code) {
            end = next + 2; /* most often, one character and a newline follow */
            found = reader->direct[(unsigned char)next[1]];
            if (*end != '\n')
                end = take_identifier(reader, next + 1, &found);
            if (!found || !*end)
                break;
            vlcd_trace_drive(trace, sources[found - 1].pins, code - 1);
        } else if (*next == '#') {
            uint64_t ticks;
            end = take_ticks(next + 1, &ticks);
            if (ticks - 1 >= scale.most || !*end || !vcd_is_blank(*end))
                break;
            vlcd_time time = (vlcd_time)ticks * scale.multiplier;
            if (scale.divisor > 1)
                time = (time + 500) / 1000;
            if (time < trace->time)
                break;
            go_on = vlcd_trace_instant(trace, time);
            if (go_on && *end == '\n')
                end = take_short_lines(reader, trace, end + 1, &line) - 1;
        } else if (*next == 'b') {
            const char *gap = skip_bits(reader, next + 1);
            if (*gap != ' ' || gap == next + 1)
                break;
            end = take_identifier(reader, gap + 1, &found);
            if (!found || !*end)
                break;
            if (sources[found - 1].tapped)
                vlcd_trace_set_bits(trace, found - 1, next + 1, (size_t)(gap - next - 1));
        } else if (*next && vcd_is_blank(*next)) {
            end = next;
        } else {
            break;
        }
    }
    trace->input->next += next - trace->input->next;
    reader->line = line;
    return go_on;
}

bool vlcd_vcd_run(vlcd_trace *trace, vlcd_error *error)
{
    vcd_reader *reader = trace->reader;
    vlcd_input *input = trace->input;
    tick_scale scale = tick_scale_of(reader);
    outcome result = TAKEN;
    while (result == TAKEN) {
        vcd_put_back(reader);
        bool fast = !trace->counting && trace->time != VLCD_NEVER && !reader->lone_returns;
        result = fast && !scan_common(reader, scale) ? FINISHED : take_record(reader, error);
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
