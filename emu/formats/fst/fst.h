/* GTKWave's FST. A file is a row of blocks: a header, value changes, and at the end the signals' sizes and
 * names. Each block of changes has a packed chain per signal, so only the wired signals' are unpacked. Every
 * length is checked. */
#ifndef VLCD_FORMATS_FST_FST_H
#define VLCD_FORMATS_FST_FST_H

#include "formats/trace.h"

enum {
    FST_HEADER,
    FST_CHANGES,
    FST_BLACKOUTS,
    FST_SIZES,
    FST_NAMES,
    FST_CHANGES_ALIASED,
    FST_NAMES_LZ4,
    FST_NAMES_LZ4_TWICE,
    FST_CHANGES_ALIASED_2,
    FST_WRAPPER = 254,
    FST_UNFINISHED
};
enum { FST_BLOCK_HEAD = 9, FST_LARGEST = 1 << 30 }; /* the second, of any one thing that is unpacked */
typedef enum { FST_STORED, FST_DEFLATED, FST_LZ4, FST_FASTLZ } fst_packing;

/* Bytes in memory. Reading past the end gives zeros and sets `overrun`. */
typedef struct {
    uint8_t *block; /* to free, or NULL */
    const uint8_t *next, *end;
    bool overrun;
} fst_bytes;

typedef struct {
    int type;
    uint64_t begin, end; /* of its content in the file */
} fst_block;

typedef struct {
    vlcd_trace *trace;
    vlcd_error *error;
    FILE *file;
    uint64_t size, place;              /* the second is what was last read, for messages */
    int64_t multiplier, divisor, zero; /* from ticks to picoseconds */
    uint32_t *lengths;                 /* of each source's value, in bytes; 0 if it varies */
    bool *logic;
    size_t source_count;
    fst_bytes blackouts;
    uint64_t blackout_at; /* the tick of the next $dumpoff or $dumpon */
    bool blackout_ends;
} fst_reader;

/* bytes.c. All that return false have set the reader's error. */
bool vlcd_fst_fail(const fst_reader *reader, const char *cause);
bool vlcd_fst_read(fst_reader *reader, uint64_t offset, uint64_t size, fst_bytes *bytes);
/* Up to 64 bytes, into `room`. */
bool vlcd_fst_peek(fst_reader *reader, uint64_t offset, uint64_t end, uint8_t room[64], fst_bytes *bytes);
/* Replaces the unread bytes by the `size` that they unpack to. */
bool vlcd_fst_unpack(const fst_reader *reader, fst_packing packing, uint64_t size, fst_bytes *bytes);
void vlcd_fst_free(fst_bytes *bytes);
/* The block at an offset. Its type is FST_UNFINISHED at the file's end. */
bool vlcd_fst_block(fst_reader *reader, uint64_t offset, fst_block *block);
bool vlcd_fastlz_unpack(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size);

bool vlcd_fst_take_names(fst_reader *reader, const fst_block *block);
bool vlcd_fst_run(vlcd_trace *trace, vlcd_error *error);

static inline uint8_t fst_byte(fst_bytes *bytes)
{
    bytes->overrun |= bytes->next == bytes->end;
    return bytes->next < bytes->end ? *bytes->next++ : 0;
}

static inline uint64_t fst_fixed(fst_bytes *bytes)
{
    uint64_t value = 0;
    for (int i = 0; i < 8; i++)
        value = value << 8 | fst_byte(bytes);
    return value;
}

static inline uint64_t fst_varint(fst_bytes *bytes)
{
    uint64_t value = 0;
    for (unsigned shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
        byte = fst_byte(bytes);
        value |= shift < 64 ? (uint64_t)(byte & 0x7F) << shift : 0;
    }
    return value;
}

#endif
