/* Merges the wired signals' chains of changes, block by block. */
#include "formats/fst/index.h"

#include <stdlib.h>

typedef struct {
    uint32_t source;
    fst_bytes bytes;
    uint64_t code,
        at; /* of its next change: the leading number, and the index of its time; UINT64_MAX if none */
} cursor;

static bool is_wanted(const fst_reader *reader, size_t source)
{
    return source < reader->trace->source_count &&
           (reader->trace->counting || reader->trace->sources[source].tapped);
}

/* False if the reader should stop, or on an error, which `failed` tells. */
static bool go_to_tick(fst_reader *reader, uint64_t tick, bool *failed)
{
    vlcd_time time;
    int64_t ticks = (int64_t)(tick / (uint64_t)reader->divisor +
                              (2 * (tick % (uint64_t)reader->divisor) >= (uint64_t)reader->divisor));
    *failed = ticks < 0 || ticks > VLCD_TIME_MAX ||
              __builtin_mul_overflow(ticks + reader->zero / reader->divisor, reader->multiplier, &time) ||
              time > VLCD_TIME_MAX || time <= -VLCD_TIME_MAX || time < reader->trace->time;
    if (*failed)
        return vlcd_fst_fail(reader, reader->trace->odd_unit[0]
                                         ? "a time lies beyond the limit of 26 days; the file counts in "
                                           "seconds, so give its real timescale with --time-unit"
                                         : "time runs backwards, or beyond the limit of 26 days");
    return vlcd_trace_instant(reader->trace, time);
}

static void next_blackout(fst_reader *reader)
{
    reader->blackout_ends = fst_byte(&reader->blackouts);
    uint64_t step = fst_varint(&reader->blackouts);
    reader->blackout_at = reader->blackouts.overrun ? UINT64_MAX : reader->blackout_at + step;
}

static bool go_to(fst_reader *reader, uint64_t tick, bool *failed)
{
    for (; reader->blackout_at <= tick && reader->blackout_at != UINT64_MAX; next_blackout(reader)) {
        if (!go_to_tick(reader, reader->blackout_at, failed))
            return false;
        vlcd_trace_hole(reader->trace, !reader->blackout_ends);
    }
    return go_to_tick(reader, tick, failed);
}

static bool set_text(fst_reader *reader, uint32_t source, const uint8_t *value, size_t length)
{
    uint64_t hash = 0;
    bool levels = reader->logic[source];
    for (size_t i = 0; i < length; i++) {
        levels &= vlcd_level_codes[value[i]] != 0;
        hash = (hash + value[i]) * UINT64_C(0x100000001B3);
    }
    if (levels || reader->logic[source])
        vlcd_trace_set_bits(reader->trace, source, levels ? (const char *)value : "x", levels ? length : 1);
    else if (reader->trace->counting)
        vlcd_trace_count(&reader->trace->sources[source], hash >> 1);
    return true;
}

/* Vectors of only 0 and 1 are packed, the leftmost bit first. */
static bool set_packed(fst_reader *reader, uint32_t source, const uint8_t *bits, size_t length)
{
    uint8_t few[256], *text = length <= sizeof few ? few : malloc(length);
    if (!text)
        return vlcd_fst_fail(reader, "out of memory");
    for (size_t i = 0; i < length; i++)
        text[i] = (uint8_t)('0' + (bits[i / 8] >> (7 - i % 8) & 1));
    set_text(reader, source, text, length);
    if (text != few)
        free(text);
    return true;
}

static void find_next(const fst_reader *reader, cursor *each)
{
    bool more = each->bytes.next < each->bytes.end;
    each->code = fst_varint(&each->bytes);
    uint64_t step = each->code >> (reader->lengths[each->source] != 1 ? 1 : each->code & 1 ? 4 : 2);
    each->at = more ? each->at + (step & UINT32_MAX) : UINT64_MAX;
}

static bool apply(fst_reader *reader, cursor *each)
{
    static const char others[] = "xzhuwl-x";
    uint64_t length = reader->lengths[each->source];
    bool packed = length && !(each->code & 1), applied = true;
    if (length == 1) {
        vlcd_trace_set(reader->trace, each->source,
                       packed ? each->code >> 1 & 1
                              : vlcd_level_codes[(int)others[each->code >> 1 & 7]] - 1u);
    } else {
        length = length ? length : fst_varint(&each->bytes);
        uint64_t size = packed ? (length + 7) / 8 : length;
        if (size > (uint64_t)(each->bytes.end - each->bytes.next))
            return vlcd_fst_fail(reader, "a signal's changes are cut off");
        applied = (packed ? set_packed : set_text)(reader, each->source, each->bytes.next, length);
        each->bytes.next += size;
    }
    find_next(reader, each);
    return applied;
}

static bool open_cursor(fst_reader *reader, const fst_index *index, uint32_t source, cursor *each)
{
    *each = (cursor){.source = source};
    if (!vlcd_fst_read(reader, index->chains[source].offset, index->chains[source].size, &each->bytes))
        return false;
    uint64_t size = fst_varint(&each->bytes);
    bool opened = vlcd_fst_unpack(reader, size ? index->packing : FST_STORED, size, &each->bytes);
    find_next(reader, each);
    return opened;
}

static bool merge(fst_reader *reader, fst_index *index, cursor *cursors, size_t count)
{
    bool failed = false;
    for (uint64_t at = 0, passed = 0, tick = 0; at != UINT64_MAX;) {
        if (at >= index->time_count)
            return !count || vlcd_fst_fail(reader, "a change has no time");
        for (; passed <= at && !index->times.overrun; passed++)
            tick += fst_varint(&index->times);
        if (index->times.overrun)
            return vlcd_fst_fail(reader, "a block's times are cut off");
        if (!go_to(reader, tick, &failed))
            break;
        uint64_t next = UINT64_MAX;
        for (cursor *each = cursors; each < cursors + count; each++) {
            while (each->at == at)
                if (!apply(reader, each))
                    return false;
            next = each->at < next ? each->at : next;
        }
        at = next;
    }
    return !failed;
}

/* Edges are counted one signal at a time, since their order does not matter. */
static bool take_changes(fst_reader *reader, fst_index *index)
{
    cursor cursors[VLCD_MAX_TAPS + 1];
    size_t count = 0;
    bool valid = true, counting = reader->trace->counting;
    for (uint32_t source = 0; valid && source < reader->source_count && count < VLCD_MAX_TAPS; source++) {
        if (!is_wanted(reader, source) || !index->chains[source].size)
            continue;
        cursor *each = &cursors[count++];
        valid = open_cursor(reader, index, source, each);
        while (counting && valid && each->at != UINT64_MAX)
            valid = apply(reader, each);
        if (counting)
            vlcd_fst_free(&cursors[--count].bytes);
    }
    valid = valid && (counting || merge(reader, index, cursors, count));
    while (count)
        vlcd_fst_free(&cursors[--count].bytes);
    return valid;
}

/* Where the first changes come at the very beginning, the values before them are no part of the dump's edges.
 */
static bool take_frame(fst_reader *reader, const fst_index *index)
{
    fst_bytes bytes, times = index->times;
    if (reader->trace->counting && fst_varint(&times) == index->first_tick && index->time_count)
        return true;
    bool valid = vlcd_fst_read(reader, index->frame.offset, index->frame.size, &bytes) &&
                 vlcd_fst_unpack(reader, index->frame_size == index->frame.size ? FST_STORED : FST_DEFLATED,
                                 index->frame_size, &bytes);
    for (uint32_t source = 0;
         valid && source < reader->source_count && reader->lengths[source] <= bytes.end - bytes.next;
         source++) {
        if (is_wanted(reader, source) && reader->lengths[source])
            set_text(reader, source, bytes.next, reader->lengths[source]);
        bytes.next += reader->lengths[source];
    }
    vlcd_fst_free(&bytes);
    return valid;
}

static bool take_block(fst_reader *reader, const fst_block *block, fst_index *index)
{
    bool failed = false, first = reader->trace->time == VLCD_NEVER;
    if (!vlcd_fst_take_index(reader, block, index))
        return false;
    if (first && (!go_to(reader, index->first_tick, &failed) || !take_frame(reader, index)))
        return !failed && reader->trace->stopped;
    if (!take_changes(reader, index))
        return false;
    if (!reader->trace->stopped)
        go_to(reader, index->last_tick, &failed);
    return !failed;
}

bool vlcd_fst_run(vlcd_trace *trace, vlcd_error *error)
{
    fst_reader *reader = trace->reader;
    fst_index index = {.chains = calloc(reader->source_count + 1, sizeof *index.chains)};
    reader->error = error;
    trace->total = reader->size;
    fst_varint(&reader->blackouts); /* their count */
    next_blackout(reader);
    bool valid = index.chains || vlcd_fst_fail(reader, "out of memory");
    for (fst_block block = {0}; valid && block.type != FST_UNFINISHED && !trace->stopped;) {
        trace->done = block.end;
        valid = vlcd_fst_block(reader, block.end, &block);
        if (valid && (block.type == FST_CHANGES || block.type == FST_CHANGES_ALIASED ||
                      block.type == FST_CHANGES_ALIASED_2))
            valid = take_block(reader, &block, &index);
        vlcd_fst_free(&index.times);
    }
    free(index.chains);
    return valid;
}
