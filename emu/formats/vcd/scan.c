/* The fast path through a VCD's value changes. */
#include "formats/vcd/vcd.h"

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

/* A bit in each byte that is not below 10. */
static inline uint64_t not_digits(uint64_t digits)
{
    return (digits | (digits + BYTES(0x80 - 10))) & BYTES(0x80);
}

/* Each product joins neighbours: digits into pairs, pairs into fours, fours into the whole. */
static inline uint64_t join_digits(uint64_t digits)
{
    digits = digits * (10 << 8 | 1) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    digits = digits * (100 << 16 | 1) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return digits * (UINT64_C(10000) << 32 | 1) >> 32;
}

/* Reads up to eight digits at once, and returns how many there were. */
static inline unsigned take_digits(const char *text, uint64_t *value)
{
    uint64_t digits = load_word(text) ^ BYTES('0'), others = not_digits(digits);
    unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    *value = join_digits(digits << (32 - 4 * count) << (32 - 4 * count));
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
static inline const char *take_short_lines(const vcd_reader *reader, const char *next, uint64_t *high,
                                           uint64_t *unknown, uint64_t *line)
{
    for (;; next += 3, ++*line) {
        uint64_t text = load_word(next), pins = reader->short_pins[text >> 8 & 0xFF];
        if ((text & 0xFF00FE) != ('\n' << 16 | '0') || !pins)
            return next;
        pins &= ~VCD_DECLARED;
        *high ^= (*high ^ -(text & 1)) & pins;
        *unknown &= ~pins;
    }
}

/* Goes on from the line `stamp`, which gave the present time, through short lines and through timestamps that
 * differ from it only in their last eight digits. Where a line begins then hangs on no arithmetic, so the
 * processor works on several at once. */
static __attribute__((noinline)) const char *take_like_instants(vcd_reader *reader, const char *stamp,
                                                                size_t digits, uint64_t ticks)
{
    vlcd_trace *trace = reader->trace;
    uint64_t high = trace->high, unknown = trace->unknown, line = reader->line;
    const char *next = take_short_lines(reader, stamp + digits + 2, &high, &unknown, &line);
    if (digits >= 8 && digits < 16 && reader->ticks.divisor == 1 && !trace->watch && !trace->inverted &&
        ticks + 100000000 < reader->ticks.most) {
        const uint64_t head_mask = UINT64_MAX >> 8 * (15 - digits), head = load_word(stamp) & head_mask;
        const uint64_t base = ticks - ticks % 100000000;
        const vlcd_time multiplier = reader->ticks.multiplier, until = trace->until;
        vlcd_time time = trace->time;
        vlcd_step *step = trace->next, *last_step = trace->end - 1;
        vlcd_levels last = trace->last;
        while ((load_word(next) & head_mask) == head && step < last_step) {
            uint64_t tail = load_word(next + digits - 7) ^ BYTES('0');
            vlcd_time later = (vlcd_time)(base + join_digits(tail)) * multiplier;
            if (next[digits + 1] != '\n' || not_digits(tail) || later <= time || later > until)
                break;
            vlcd_levels levels = {(uint32_t)high, (uint32_t)unknown};
            *step = (vlcd_step){time, levels};
            step += ((levels.high ^ last.high) | (levels.unknown ^ last.unknown)) != 0;
            last = levels;
            time = later;
            line++;
            next = take_short_lines(reader, next + digits + 2, &high, &unknown, &line);
        }
        trace->time = time;
        trace->next = step;
        trace->last = last;
    }
    trace->high = high;
    trace->unknown = unknown;
    reader->line = line;
    return next;
}

void vlcd_vcd_prepare_scan(vcd_reader *reader)
{
    vcd_tick_scale *scale = &reader->ticks;
    *scale = (vcd_tick_scale){0, reader->multiplier, reader->scale < 0 ? 1000 : 1};
    for (int i = 0; i < reader->scale; i++)
        scale->multiplier *= 10;
    if (!reader->zero && (scale->divisor == 1 || 1000 % scale->multiplier == 0))
        scale->most = (uint64_t)(VLCD_TIME_MAX / scale->multiplier);
    for (size_t id = 0; id < VLCD_COUNT(reader->short_pins); id++) {
        uint64_t pins =
            reader->direct[id] ? reader->trace->sources[reader->direct[id] - 1].pins : VCD_DECLARED;
        reader->short_pins[id] = pins & VCD_DECLARED ? 0 : pins | VCD_DECLARED;
    }
}

/* A record counts only if a blank other than the window's closing NUL ends it. */
bool vlcd_vcd_scan(vcd_reader *reader)
{
    const vcd_tick_scale scale = reader->ticks;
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
            if (go_on && *end == '\n') {
                reader->line = line;
                end = take_like_instants(reader, next, (size_t)(end - next - 1), ticks) - 1;
                line = reader->line;
            }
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
