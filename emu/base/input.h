/* The one place that reads users' files. It streams a file or standard input, unpacks gzip, turns UTF-16
 * and UTF-32 into UTF-8 and drops a byte-order mark, so that parsers see one clean form. */
#ifndef VLCD_BASE_INPUT_H
#define VLCD_BASE_INPUT_H

#include "base/inflate.h"

#define VLCD_MAX_LINE (1 << 20)
#define VLCD_MAX_SMALL_FILE (32 << 20)
#define VLCD_MAX_UNPACKED (UINT64_C(1) << 38)
/* Zero bytes after `end`, so that a parser may load whole vectors without a bounds check. */
#define VLCD_INPUT_PADDING 64

typedef struct {
    unsigned char *storage;
    vlcd_span held;
} vlcd_queue;

typedef struct {
    char *next, *end; /* the unread part of the window */
    uint64_t line;    /* of the last line taken */
    bool exhausted;   /* nothing follows `end` */
    bool failed;      /* `error` says why it is exhausted early */
    bool cut;         /* a gzip stream stopped before its end, or a later member is damaged */
    bool line_open;   /* the last line taken had no line break */
    uint64_t bytes_read, file_size, unpacked;
    char name[VLCD_PATH_MAX];
    vlcd_error error;

    int fd;
    int64_t origin; /* where a regular file began; negative for a pipe */
    FILE *copy;     /* of what a pipe has given, while that may be wanted again */
    bool copying, rereading;
    char *window;
    bool gzip, big_endian, file_ended;
    size_t unit; /* bytes per code unit */
    vlcd_inflater *inflater;
    vlcd_queue packed, encoded;
} vlcd_input;

/* Opens `path` ("-" is standard input) and fills the window. */
vlcd_input *vlcd_input_open(const char *path, vlcd_error *error);
/* The same, for an input that can be rewound until vlcd_input_commit(), even if it is a pipe. */
vlcd_input *vlcd_input_open_rewindable(const char *path, vlcd_error *error);
bool vlcd_input_rewind(vlcd_input *input, vlcd_error *error);
void vlcd_input_commit(vlcd_input *input);
void vlcd_input_close(vlcd_input *input);
/* The content of an input that was just opened, as a file: itself, or a temporary copy. NULL on failure. */
FILE *vlcd_input_seekable(vlcd_input *input, const char *path);
/* Keeps the unread part and adds to it. False if nothing could be added. */
bool vlcd_input_fill(vlcd_input *input);
/* The next line without its LF, CRLF or CR, writable until the next call; NULL at the end or on failure. */
char *vlcd_input_line(vlcd_input *input);

#endif
