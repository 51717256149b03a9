/* The tree of scopes and signals. */
#include "formats/fst/fst.h"

enum { ATTRIBUTE = 252, ATTRIBUTE_END, SCOPE, SCOPE_END };

typedef struct {
    char text[VLCD_MAX_NAME];
    size_t depth, marks[VLCD_MAX_NAME / 2];
} scopes;

static const char *take_text(fst_bytes *bytes)
{
    const char *text = (const char *)bytes->next;
    while (fst_byte(bytes))
        continue;
    return bytes->overrun ? "" : text;
}

static bool enter(const fst_reader *reader, scopes *path, fst_bytes *bytes)
{
    fst_byte(bytes);
    const char *name = take_text(bytes);
    take_text(bytes);
    size_t used = strlen(path->text);
    if (used + strlen(name) + 2 > sizeof path->text || path->depth == VLCD_COUNT(path->marks))
        return vlcd_fst_fail(reader, "the scopes make a name longer than the limit of 4096 bytes");
    path->marks[path->depth++] = used;
    vlcd_append(path->text, sizeof path->text, "%s%s", used && *name ? "." : "", name);
    return true;
}

/* A signal either has the next source, or names an earlier one, counted from 1. */
static bool declare(fst_reader *reader, const scopes *path, fst_bytes *bytes)
{
    vlcd_trace *trace = reader->trace;
    fst_byte(bytes);
    const char *name = take_text(bytes);
    fst_varint(bytes);
    uint64_t alias = fst_varint(bytes), source = alias ? alias - 1 : trace->source_count;
    if (bytes->overrun || source >= (alias ? trace->source_count : reader->source_count))
        return vlcd_fst_fail(reader, "the list of signals is damaged");
    return vlcd_trace_declare(trace, path->text, name + (*name == '\\'),
                              reader->logic[source] ? (int)reader->lengths[source] : 0, (uint32_t)(alias - 1),
                              reader->error) ||
           vlcd_fst_fail(reader, reader->error->message);
}

static bool unpack_names(fst_reader *reader, const fst_block *block, fst_bytes *bytes)
{
    if (!vlcd_fst_read(reader, block->begin, block->end - block->begin, bytes))
        return false;
    uint64_t size = fst_fixed(bytes);
    return (block->type != FST_NAMES_LZ4_TWICE ||
            vlcd_fst_unpack(reader, FST_LZ4, fst_varint(bytes), bytes)) &&
           vlcd_fst_unpack(reader, block->type == FST_NAMES ? FST_DEFLATED : FST_LZ4, size, bytes);
}

bool vlcd_fst_take_names(fst_reader *reader, const fst_block *block)
{
    scopes path = {0};
    fst_bytes bytes;
    bool valid = unpack_names(reader, block, &bytes);
    while (valid && bytes.next < bytes.end) {
        unsigned tag = fst_byte(&bytes);
        if (tag == SCOPE) {
            valid = enter(reader, &path, &bytes);
        } else if (tag == SCOPE_END && path.depth) {
            path.text[path.marks[--path.depth]] = '\0';
        } else if (tag == ATTRIBUTE) {
            fst_byte(&bytes);
            fst_byte(&bytes);
            take_text(&bytes);
            fst_varint(&bytes);
        } else if (tag < ATTRIBUTE) {
            valid = declare(reader, &path, &bytes);
        }
    }
    vlcd_fst_free(&bytes);
    return valid && (reader->trace->signal_count || vlcd_fst_fail(reader, "the dump declares no signals"));
}
