/* Reading and unpacking parts of the file. */
#include "formats/fst/fst.h"

#include <inttypes.h>
#include <lz4.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

enum { BEST_RATIO = 1100 }; /* of any of the packings */

bool vlcd_fst_fail(const fst_reader *reader, const char *cause)
{
    return vlcd_fail(reader->error, "%s: byte %" PRIu64 ": %s", reader->trace->name, reader->place, cause);
}

void vlcd_fst_free(fst_bytes *bytes)
{
    free(bytes->block);
    *bytes = (fst_bytes){0};
}

static bool read_into(fst_reader *reader, uint64_t offset, uint8_t *room, uint64_t size)
{
    return pread(fileno(reader->file), room, size, (off_t)offset) == (ssize_t)size ||
           vlcd_fst_fail(reader, "the file cannot be read");
}

bool vlcd_fst_read(fst_reader *reader, uint64_t offset, uint64_t size, fst_bytes *bytes)
{
    *bytes = (fst_bytes){0};
    if (offset > reader->size || size > reader->size - offset || size > FST_LARGEST)
        return vlcd_fst_fail(reader, "a length points outside the file, or is over the limit of 1 GiB");
    reader->place = offset;
    uint8_t *block = malloc(size + 1);
    *bytes = (fst_bytes){block, block, block ? block + size : NULL, false};
    return block ? read_into(reader, offset, block, size) : vlcd_fst_fail(reader, "out of memory");
}

bool vlcd_fst_peek(fst_reader *reader, uint64_t offset, uint64_t end, uint8_t room[64], fst_bytes *bytes)
{
    if (offset > end || end > reader->size)
        return vlcd_fst_fail(reader, "a length points outside its block");
    uint64_t size = end - offset < 64 ? end - offset : 64;
    reader->place = offset;
    *bytes = (fst_bytes){NULL, room, room + size, false};
    return read_into(reader, offset, room, size);
}

static bool inflate_whole(const uint8_t *in, size_t in_size, uint8_t *out, size_t size)
{
    z_stream stream = {
        .next_in = (Bytef *)in, .avail_in = (uInt)in_size, .next_out = out, .avail_out = (uInt)size};
    if (inflateInit2(&stream, 32 + MAX_WBITS) != Z_OK) /* zlib's header or gzip's */
        return false;
    bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && !stream.avail_out;
    inflateEnd(&stream);
    return whole;
}

bool vlcd_fst_unpack(const fst_reader *reader, fst_packing packing, uint64_t size, fst_bytes *bytes)
{
    size_t in_size = (size_t)(bytes->end - bytes->next);
    if (packing == FST_STORED)
        return true;
    uint8_t *out =
        size <= FST_LARGEST && size / BEST_RATIO <= in_size && !bytes->overrun ? malloc(size + 1) : NULL;
    bool whole = out && (packing == FST_LZ4
                             ? LZ4_decompress_safe_partial((const char *)bytes->next, (char *)out,
                                                           (int)in_size, (int)size, (int)size) == (int)size
                         : packing == FST_FASTLZ ? vlcd_fastlz_unpack(bytes->next, in_size, out, size)
                                                 : inflate_whole(bytes->next, in_size, out, size));
    free(bytes->block);
    *bytes = (fst_bytes){out, out, whole ? out + size : out, false};
    return whole ||
           vlcd_fst_fail(reader, "the packed data is damaged, or unpacks to more than the limit of 1 GiB");
}

bool vlcd_fst_block(fst_reader *reader, uint64_t offset, fst_block *block)
{
    uint8_t room[64];
    fst_bytes head;
    if (!vlcd_fst_peek(reader, offset, reader->size, room, &head))
        return false;
    int type = fst_byte(&head);
    uint64_t size = fst_fixed(&head);
    bool whole = !head.overrun && size >= 8 && size < reader->size - offset;
    *block = (fst_block){whole ? type : FST_UNFINISHED, offset + FST_BLOCK_HEAD, offset + 1 + size};
    return true;
}
