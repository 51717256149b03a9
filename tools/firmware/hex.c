#include "firmware/hex.h"

#include <stdlib.h>
#include <string.h>

enum { DATA, END, SEGMENT, START_SEGMENT, LINEAR, START_LINEAR };

typedef struct {
    fw_hex_sink *store;
    void *context;
    uint64_t base;
    bool ended;
} hex_reader;

/* Returns what is wrong, or NULL. */
static const char *take_record(hex_reader *reader, const char *line)
{
    uint8_t record[5 + 255] = {0}, sum = 0;
    size_t digits = strspn(line + 1, "0123456789abcdefABCDEF"), size = digits / 2;
    if (*line != ':' || line[1 + digits] || digits % 2 || size < 5 || size > sizeof record)
        return "not an Intel HEX record, and the file is not ELF";
    for (size_t i = 0; i < size; i++) {
        const char pair[] = {line[1 + 2 * i], line[2 + 2 * i], '\0'};
        record[i] = (uint8_t)strtoul(pair, NULL, 16);
        sum = (uint8_t)(sum + record[i]);
    }
    if (size != 5u + record[0] || sum)
        return sum && size == 5u + record[0] ? "the record's checksum is wrong"
                                             : "the record's length is wrong";
    uint64_t value = (uint64_t)record[4] << 8 | record[5];
    reader->ended = record[3] == END;
    if (record[3] == SEGMENT || record[3] == LINEAR)
        reader->base = value << (record[3] == SEGMENT ? 4 : 16);
    if (record[3] == DATA)
        return reader->store(reader->context, reader->base + ((uint64_t)record[1] << 8) + record[2],
                             record + 4, record[0]);
    return record[3] > START_LINEAR ? "unknown record type" : NULL;
}

bool fw_hex_read(char *text, const char *path, fw_hex_sink *store, void *context, vlcd_error *error)
{
    hex_reader reader = {.store = store, .context = context};
    size_t number = 0;
    for (char *line; !reader.ended && (line = vlcd_take_line(&text));) {
        number++;
        line = vlcd_trim(line);
        const char *fault = *line ? take_record(&reader, line) : NULL;
        if (fault)
            return vlcd_fail(error, "%s:%zu: %s", path, number, fault);
    }
    return reader.ended ||
           vlcd_fail(error, "%s:%zu: %s", path, number,
                     number ? "the file is cut off: it has no end record" : "the file is empty");
}
