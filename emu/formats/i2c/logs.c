/* The exports that are lines of text. */
#include "formats/i2c/i2c.h"

#include <stdlib.h>

#define TOO_LONG "the transfer is longer than the limit of 4096 bytes"

/* "[FIRST-LAST ]i2c-1: Data write: 00". The acknowledge follows on a line of its own. */
static const char *take_annotation(i2c_reader *reader, char *line)
{
    const char *words = strstr(line, ": "), *value = words ? strstr(words + 2, ": ") : NULL,
               *dash = strchr(line, '-');
    if (words && !strcmp(words + 2, "NACK") && reader->held_count)
        reader->held[0].refused = true;
    i2c_byte each = {words && vlcd_starts_with(words + 2, "Address "), false, 0, VLCD_NEVER};
    if (!value || !(each.begins || vlcd_starts_with(words + 2, "Data ")))
        return NULL;
    char *end;
    unsigned long byte = strtoul(value + 2, &end, 16),
                  last = dash && vlcd_is_digit(*line) ? strtoul(dash + 1, NULL, 10) : 0;
    if (end == value + 2 || *end || byte > 0xFF)
        return "expected a byte in hexadecimal";
    each.byte = (uint8_t)(each.begins ? byte << 1 | (strstr(words, "read") != NULL) : byte);
    if (last && reader->sample && last < (uint64_t)(VLCD_TIME_MAX / 2 / reader->sample))
        each.time = (vlcd_time)last * reader->sample;
    vlcd_i2c_release(reader);
    vlcd_i2c_hold(reader, each);
    return NULL;
}

/* A transfer's bytes lie somewhere between its first line and its result. */
static void end_transfer(i2c_reader *reader, vlcd_time time, bool failed)
{
    vlcd_time length = vlcd_max(0, time - reader->began);
    size_t count = reader->held_count;
    for (size_t i = 0; i < count; i++)
        reader->held[i].time = reader->began + length / (vlcd_time)count * (vlcd_time)(i + 1);
    if (failed && count) {
        reader->held[0].refused = true;
        reader->held_count = 1;
    } else if (count && (reader->held[0].byte >> 4 == 0x20 >> 3 ||
                         reader->held[0].byte >> 4 == 0x38 >> 3)) { /* a backpack's address */
        reader->doubt = vlcd_max(reader->doubt, length + VLCD_US);
    }
    vlcd_i2c_release(reader);
}

/* "... 100.050000: i2c_write: i2c-1 #0 a=027 f=0000 l=2 [7f-02]" */
static const char *take_event(i2c_reader *reader, char *line)
{
    const char *name = strstr(line, ": i2c_"), *seconds = name;
    vlcd_time time;
    if (!name || *line == '#')
        return NULL;
    while (seconds > line && seconds[-1] != ' ')
        seconds--;
    if (vlcd_take_decimal(seconds, 12, &time) != name || time < 0 || time > VLCD_TIME_MAX / 2)
        return "expected a time in seconds, within the limit of 13 days since the system started";
    name += strlen(": i2c_");
    bool reply = vlcd_starts_with(name, "reply"), writes = vlcd_starts_with(name, "write");
    if (vlcd_starts_with(name, "result"))
        end_transfer(reader, time, strstr(name, "ret=-") != NULL);
    if (!reply && strstr(name, " #0 ")) {
        end_transfer(reader, reader->began, false);
        reader->began = time;
    }
    const char *address = strstr(name, " a="), *bytes = strchr(name, '[');
    if (!reply && !writes)
        return NULL;
    if (!address || !bytes)
        return "expected an address and bytes, as in a=027 f=0000 l=1 [38]";
    if (!vlcd_i2c_hold(reader, (i2c_byte){true, false, (uint8_t)(strtoul(address + 3, NULL, 16) << 1 | reply),
                                          reader->began}))
        return TOO_LONG;
    for (char *end; *bytes == '[' || *bytes == '-'; bytes = end) {
        unsigned long byte = strtoul(bytes + 1, &end, 16);
        if (end == bytes + 1)
            break;
        if (!vlcd_i2c_hold(reader, (i2c_byte){false, reply && *end != '-', (uint8_t)byte, reader->began}))
            return TOO_LONG;
    }
    return NULL;
}

i2c_dialect *vlcd_i2c_log(const char *text)
{
    enum { NEAR_THE_TOP = 4096 };
    size_t length = strnlen(text, NEAR_THE_TOP);
    const char *first = text + strspn(text, "0123456789- \r\n");
    if (memmem(text, length, ": i2c_write: ", 13) || memmem(text, length, ": i2c_result: ", 14))
        return take_event;
    return vlcd_starts_with(first, "i2c-") && vlcd_is_digit(first[4]) && first[5] == ':' ? take_annotation
                                                                                         : NULL;
}
