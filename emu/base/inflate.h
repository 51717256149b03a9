/* Streaming inflate: ISA-L where the build has it, which is several times faster, and zlib otherwise. */
#ifndef VLCD_BASE_INFLATE_H
#define VLCD_BASE_INFLATE_H

#include <vlcd/tooling/base.h>

typedef struct vlcd_inflater vlcd_inflater;
typedef enum { VLCD_INFLATE_MORE, VLCD_INFLATE_END, VLCD_INFLATE_BROKEN } vlcd_inflate_state;

/* Bytes to take, or room to fill. */
typedef struct {
    unsigned char *next;
    size_t left;
} vlcd_span;

/* With `gzip` the stream has a gzip header and checksum; without, it is bare, as inside a ZIP. */
vlcd_inflater *vlcd_inflater_new(bool gzip);
void vlcd_inflater_free(vlcd_inflater *inflater);
/* Advances both spans. */
vlcd_inflate_state vlcd_inflate(vlcd_inflater *inflater, vlcd_span *in, vlcd_span *out);
uint32_t vlcd_crc32(uint32_t crc, const void *bytes, size_t size);

#endif
