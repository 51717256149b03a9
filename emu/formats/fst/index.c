#include "formats/fst/index.h"

enum { TAIL = 24 };
#define ALIAS                                                                                                \
    UINT64_MAX /* as a size: the offset is the number of an earlier source with the same changes             \
                */

static int64_t signed_varint(fst_bytes *bytes)
{
    const uint8_t *first = bytes->next;
    uint64_t value = fst_varint(bytes), bits = 7 * (uint64_t)(bytes->next - first);
    return (int64_t)(bits && bits < 64 && value >> (bits - 1) ? value | UINT64_MAX << bits : value);
}

/* An entry is a step on to the next chain, an alias, or a number of sources with no changes. */
static void take_entry(fst_bytes *bytes, int type, uint64_t *step, uint64_t *alias, uint64_t *idle)
{
    *step = *idle = 0;
    if (type == FST_CHANGES_ALIASED_2 && *bytes->next & 1) {
        int64_t value = (signed_varint(bytes) - 1) / 2;
        *step = value > 0 ? (uint64_t)value : 0;
        *alias = value < 0 ? (uint64_t)-value : *alias; /* 0 repeats the last */
        return;
    }
    uint64_t value = fst_varint(bytes);
    *(value & 1 ? step : idle) = value >> 1;
    *alias = value ? *alias : fst_varint(bytes);
}

static bool take_chains(fst_reader *reader, int type, fst_bytes *bytes, fst_extent whole, fst_extent *chains)
{
    size_t count = reader->source_count, source = 0;
    fst_extent *last = NULL;
    uint64_t at = 0, step, alias = 0, idle;
    memset(chains, 0, count * sizeof *chains);
    for (; bytes->next < bytes->end && source < count; source += idle ? (idle < count ? idle : count) : 1) {
        take_entry(bytes, type, &step, &alias, &idle);
        if (step > whole.size - at || (!step && !idle && alias - 1 >= source))
            return vlcd_fst_fail(reader, "a block's index is damaged");
        if (step && last)
            last->size = step;
        at += step;
        if (!idle)
            chains[source] =
                step ? (fst_extent){whole.offset + at, whole.size - at} : (fst_extent){alias - 1, ALIAS};
        last = step ? &chains[source] : last;
    }
    for (source = 0; source < count; source++)
        chains[source] = chains[source].size == ALIAS ? chains[chains[source].offset] : chains[source];
    return true;
}

static bool take_head(fst_reader *reader, const fst_block *block, fst_index *index, uint64_t *chains_begin)
{
    uint8_t room[64];
    fst_bytes bytes;
    if (!vlcd_fst_peek(reader, block->begin, block->end, room, &bytes))
        return false;
    index->first_tick = fst_fixed(&bytes);
    index->last_tick = fst_fixed(&bytes);
    fst_fixed(&bytes);
    index->frame_size = fst_varint(&bytes);
    index->frame.size = fst_varint(&bytes);
    fst_varint(&bytes);
    index->frame.offset = block->begin + (uint64_t)(bytes.next - room);
    uint64_t after = index->frame.size < reader->size ? index->frame.offset + index->frame.size : UINT64_MAX;
    if (!vlcd_fst_peek(reader, after, block->end, room, &bytes))
        return false;
    fst_varint(&bytes);
    *chains_begin = after + (uint64_t)(bytes.next - room);
    int mark = fst_byte(&bytes);
    index->packing = mark == '4' ? FST_LZ4 : mark == 'F' ? FST_FASTLZ : FST_DEFLATED;
    return true;
}

/* From its end, a block has the sizes of the times, the times, the size of the index, and the index. */
bool vlcd_fst_take_index(fst_reader *reader, const fst_block *block, fst_index *index)
{
    uint8_t room[64];
    fst_bytes bytes;
    uint64_t begin;
    if (!take_head(reader, block, index, &begin) ||
        !vlcd_fst_peek(reader, block->end - TAIL, block->end, room, &bytes))
        return false;
    uint64_t size = fst_fixed(&bytes), packed = fst_fixed(&bytes), left = block->end - begin;
    index->time_count = fst_fixed(&bytes);
    if (left < TAIL + 8 || packed > left - TAIL - 8)
        return vlcd_fst_fail(reader, "a block's times are longer than the block");
    left -= TAIL + 8 + packed;
    if (!vlcd_fst_read(reader, begin + left + 8, packed, &index->times) ||
        !vlcd_fst_unpack(reader, size == packed ? FST_STORED : FST_DEFLATED, size, &index->times) ||
        !vlcd_fst_peek(reader, begin + left, block->end, room, &bytes))
        return false;
    size = fst_fixed(&bytes);
    if (size > left)
        return vlcd_fst_fail(reader, "a block's index is longer than the block");
    bool valid = vlcd_fst_read(reader, begin + left - size, size, &bytes) &&
                 take_chains(reader, block->type, &bytes, (fst_extent){begin, left - size}, index->chains);
    vlcd_fst_free(&bytes);
    return valid;
}
