#include "base/inflate.h"

#include <stdlib.h>

#ifdef VLCD_HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

struct vlcd_inflater {
    struct inflate_state stream;
};

vlcd_inflater *vlcd_inflater_new(bool gzip)
{
    vlcd_inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater) {
        isal_inflate_init(&inflater->stream);
        inflater->stream.crc_flag = gzip ? ISAL_GZIP : ISAL_DEFLATE;
    }
    return inflater;
}

void vlcd_inflater_free(vlcd_inflater *inflater)
{
    free(inflater);
}

static vlcd_inflate_state run(vlcd_inflater *inflater)
{
    if (isal_inflate(&inflater->stream) != ISAL_DECOMP_OK)
        return VLCD_INFLATE_BROKEN;
    return inflater->stream.block_state == ISAL_BLOCK_FINISH ? VLCD_INFLATE_END : VLCD_INFLATE_MORE;
}

uint32_t vlcd_crc32(uint32_t crc, const void *bytes, size_t size)
{
    return crc32_gzip_refl(crc, bytes, size);
}

#else
#include <zlib.h>

struct vlcd_inflater {
    z_stream stream;
};

vlcd_inflater *vlcd_inflater_new(bool gzip)
{
    vlcd_inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater && inflateInit2(&inflater->stream, gzip ? 16 + MAX_WBITS : -MAX_WBITS) != Z_OK) {
        free(inflater);
        return NULL;
    }
    return inflater;
}

void vlcd_inflater_free(vlcd_inflater *inflater)
{
    if (inflater)
        inflateEnd(&inflater->stream);
    free(inflater);
}

static vlcd_inflate_state run(vlcd_inflater *inflater)
{
    int status = inflate(&inflater->stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END)
        return VLCD_INFLATE_END;
    return status == Z_OK || status == Z_BUF_ERROR ? VLCD_INFLATE_MORE : VLCD_INFLATE_BROKEN;
}

uint32_t vlcd_crc32(uint32_t crc, const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(crc, bytes, size);
}
#endif

vlcd_inflate_state vlcd_inflate(vlcd_inflater *inflater, vlcd_span *in, vlcd_span *out)
{
    inflater->stream.next_in = in->next;
    inflater->stream.avail_in = (uint32_t)in->left;
    inflater->stream.next_out = out->next;
    inflater->stream.avail_out = (uint32_t)out->left;
    vlcd_inflate_state state = run(inflater);
    *in = (vlcd_span){inflater->stream.next_in, inflater->stream.avail_in};
    *out = (vlcd_span){inflater->stream.next_out, inflater->stream.avail_out};
    return state;
}
