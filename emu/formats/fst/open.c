/* The header, and the blocks that describe the signals. */
#include "formats/fst/fst.h"

#include <stdlib.h>
#include <sys/stat.h>

enum {
    HEADER_SIZE = 330,
    TIMESCALE = 73,
    WRITER = 74,
    WRITER_SIZE = 128,
    TIME_ZERO = 322,
    WRAPPER_HEAD = 17
};

static int rank(vlcd_trace *trace)
{
    return vlcd_trace_begins_with(trace, "\0\0\0\0\0\0\0\x01\x49", FST_BLOCK_HEAD) ||
                   vlcd_trace_begins_with(trace, "\xFE\0\0\0", 4)
               ? 9
               : 0;
}

/* GHDL packs the whole file with gzip. Random access needs it unpacked, in a temporary file. */
static FILE *unwrap(fst_reader *reader)
{
    vlcd_input *input = reader->trace->input;
    vlcd_inflater *inflater = vlcd_inflater_new(true);
    FILE *copy = inflater ? tmpfile() : NULL;
    unsigned char room[1 << 16];
    vlcd_inflate_state state = copy ? VLCD_INFLATE_MORE : VLCD_INFLATE_BROKEN;
    input->next += vlcd_min(WRAPPER_HEAD, input->end - input->next);
    for (uint64_t total = 0; state == VLCD_INFLATE_MORE;) {
        if (input->next == input->end)
            vlcd_input_fill(input);
        vlcd_span in = {(unsigned char *)input->next, (size_t)(input->end - input->next)},
                  out = {room, sizeof room};
        state = vlcd_inflate(inflater, &in, &out);
        size_t got = sizeof room - out.left;
        total += got;
        if ((!got && (char *)in.next == input->next && state == VLCD_INFLATE_MORE) ||
            fwrite(room, 1, got, copy) != got || total > VLCD_MAX_UNPACKED)
            state = VLCD_INFLATE_BROKEN;
        input->next = (char *)in.next;
    }
    vlcd_inflater_free(inflater);
    if (copy && state == VLCD_INFLATE_END && !fflush(copy))
        return copy;
    if (copy)
        fclose(copy);
    return NULL;
}

static bool take_header(fst_reader *reader)
{
    vlcd_trace *trace = reader->trace;
    fst_bytes bytes;
    bool read = vlcd_fst_read(reader, 0, HEADER_SIZE, &bytes);
    int exponent = read ? (bytes.block[TIMESCALE] ^ 0x80) - 0x80 : 0;
    if (read) {
        bytes.block[WRITER + WRITER_SIZE - 1] = '\0';
        vlcd_trace_written_by(trace, (char *)bytes.block + WRITER);
        bytes.next += TIME_ZERO;
        reader->zero = (int64_t)fst_fixed(&bytes);
    }
    vlcd_fst_free(&bytes);
    if (!read || exponent < -21 || exponent > 2 || reader->zero > VLCD_TIME_MAX ||
        reader->zero < -VLCD_TIME_MAX)
        return vlcd_fst_fail(reader, "the header is broken or cut off");
    reader->multiplier = reader->divisor = 1;
    for (int scale = exponent + 12; scale; scale += scale < 0 ? 1 : -1)
        *(scale < 0 ? &reader->divisor : &reader->multiplier) *= 10;
    if (exponent >= 0 && !trace->unit)
        vlcd_format(trace->odd_unit, sizeof trace->odd_unit,
                    "The file counts in whole seconds, as a simulation with no timescale does");
    return true;
}

/* A size of 0 is a real number, and one of all ones is a string. */
static bool take_sizes(fst_reader *reader, const fst_block *block)
{
    fst_bytes bytes;
    bool valid = vlcd_fst_read(reader, block->begin, block->end - block->begin, &bytes);
    uint64_t size = fst_fixed(&bytes), count = fst_fixed(&bytes);
    valid = valid &&
            (count <= VLCD_MAX_SIGNALS || vlcd_fst_fail(reader, "more than the limit of 1000000 signals")) &&
            vlcd_fst_unpack(reader, size == (uint64_t)(bytes.end - bytes.next) ? FST_STORED : FST_DEFLATED,
                            size, &bytes);
    reader->lengths = valid ? calloc(count + 1, sizeof *reader->lengths) : NULL;
    reader->logic = valid ? calloc(count + 1, sizeof *reader->logic) : NULL;
    if (valid && !(reader->lengths && reader->logic))
        vlcd_fst_fail(reader, "out of memory");
    valid = reader->lengths && reader->logic;
    for (; valid && reader->source_count < count; reader->source_count++) {
        uint64_t length = fst_varint(&bytes);
        reader->logic[reader->source_count] = length && length != UINT32_MAX;
        reader->lengths[reader->source_count] = (uint32_t)(!length                ? sizeof(double)
                                                           : length == UINT32_MAX ? 0
                                                                                  : length);
        valid = (!bytes.overrun && (length <= INT32_MAX || length == UINT32_MAX)) ||
                vlcd_fst_fail(reader, "the list of sizes is damaged");
    }
    vlcd_fst_free(&bytes);
    return valid;
}

static bool take_blocks(fst_reader *reader)
{
    fst_block block = {0}, sizes = {0}, names = {0};
    while (block.type != FST_UNFINISHED) {
        if (!vlcd_fst_block(reader, block.end, &block))
            return false;
        sizes = block.type == FST_SIZES ? block : sizes;
        names = block.type == FST_NAMES || block.type == FST_NAMES_LZ4 || block.type == FST_NAMES_LZ4_TWICE
                    ? block
                    : names;
        if (block.type == FST_BLACKOUTS && !reader->blackouts.block &&
            !vlcd_fst_read(reader, block.begin, block.end - block.begin, &reader->blackouts))
            return false;
    }
    if (!sizes.type || !names.type)
        return vlcd_fst_fail(reader, "the dump is cut off before the names of its signals, which come last; "
                                     "let the simulation finish and close it");
    return take_sizes(reader, &sizes) && vlcd_fst_take_names(reader, &names);
}

static bool open_dump(vlcd_trace *trace, vlcd_error *error)
{
    fst_reader *reader = trace->reader = calloc(1, sizeof *reader);
    struct stat status;
    if (!reader)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    *reader = (fst_reader){.trace = trace, .error = error};
    reader->file = (unsigned char)*trace->input->next == FST_WRAPPER
                       ? unwrap(reader)
                       : vlcd_input_seekable(trace->input, trace->path);
    if (!reader->file || fstat(fileno(reader->file), &status))
        return vlcd_fst_fail(reader,
                             "the dump is damaged or cut off, or there is no room for a temporary copy");
    reader->size = (uint64_t)status.st_size;
    if (!take_header(reader) || !take_blocks(reader))
        return false;
    if (vlcd_trace_counts_samples(trace) || trace->unit) {
        reader->multiplier = trace->unit ? trace->unit : vlcd_max(1, trace->facts->resolution);
        reader->divisor = 1;
    }
    return true;
}

static void close_dump(void *context)
{
    fst_reader *reader = context;
    if (reader->file)
        fclose(reader->file);
    vlcd_fst_free(&reader->blackouts);
    free(reader->lengths);
    free(reader->logic);
    free(reader);
}

const vlcd_trace_format vlcd_format_fst = {
    .name = "FST", .rank = rank, .open = open_dump, .run = vlcd_fst_run, .close = close_dump};
