/* The exports that are tables. Their columns are found by name. */
#include "formats/i2c/i2c.h"

#include <stdlib.h>

#define USUAL_BYTE (90 * VLCD_US) /* at 100 kHz */
#define RADIX "is no byte; set the analyzer's display radix to hexadecimal, and export again"

static const char *cell_of(const i2c_reader *reader, size_t count, int column)
{
    return reader->columns[column] >= 0 && (size_t)reader->columns[column] < count
               ? reader->cells[reader->columns[column]]
               : "";
}

/* 0x2A, 42, 0b 0010 1010, or a character and then (0x2A). */
static bool take_byte(const char *cell, uint8_t *byte)
{
    const char *hex = strstr(cell, "0x");
    char *end = NULL;
    long value = hex ? strtol(hex, &end, 16) : vlcd_is_digit(*cell) ? strtol(cell, &end, 10) : -1;
    if (end && !hex && !value && *end == 'b')
        for (end++; (*end == ' ' || *end == '0' || *end == '1') && value < 256; end++)
            value = *end == ' ' ? value : 2 * value + (*end - '0');
    *byte = (uint8_t)value;
    return end && (!*end || *end == ')') && value >= 0 && value < 256;
}

static bool take_seconds(const char *cell, vlcd_time *time)
{
    const char *end = vlcd_take_decimal(cell, 12, time);
    return end && !*end && llabs(*time) < VLCD_TIME_MAX / 2;
}

/* Some exports have the direction in the address. No backpack has a 7-bit address from 0x40 on. */
static uint8_t first_byte(i2c_reader *reader, uint8_t address, bool read)
{
    reader->seven_bits |= address < 0x40 || (address < 0x80 && address & 1 && !read);
    return (uint8_t)((reader->seven_bits && address < 0x80 ? address << 1 : address & 0xFE) | read);
}

/* Logic 2's data table has a row for each start, address, byte and stop. */
static const char *take_event(i2c_reader *reader, size_t count, vlcd_time time)
{
    const char *type = cell_of(reader, count, I2C_TYPE);
    i2c_byte each = {vlcd_same(type, "address"), vlcd_same(cell_of(reader, count, I2C_ACK), "false"), 0,
                     time};
    vlcd_time duration;
    if (!each.begins &&
        !(vlcd_same(type, "data") && *cell_of(reader, count, I2C_ACK))) /* perhaps another analyzer's */
        return NULL;
    if (!take_seconds(cell_of(reader, count, I2C_DURATION), &duration))
        return "the duration is no time in seconds";
    if (!take_byte(cell_of(reader, count, each.begins ? I2C_ADDRESS : I2C_DATA), &each.byte))
        return "the address or the data " RADIX;
    each.byte = each.begins
                    ? first_byte(reader, each.byte, vlcd_same(cell_of(reader, count, I2C_READ), "true"))
                    : each.byte;
    each.time += duration;
    vlcd_i2c_hold(reader, each);
    return NULL;
}

/* With no column for the acknowledge, a row is a whole transfer and its bytes have no times of their own. */
static const char *take_transfer(i2c_reader *reader, size_t count, vlcd_time time)
{
    vlcd_time length = 0;
    for (size_t i = (size_t)reader->columns[I2C_DATA]; i < count; i++) {
        char *rest;
        for (char *word = strtok_r(reader->cells[i], " ,", &rest); word; word = strtok_r(NULL, " ,", &rest)) {
            i2c_byte each = {.time =
                                 time + (length += USUAL_BYTE) / 4}; /* as if at 400 kHz, to keep the order */
            if (!take_byte(word, &each.byte) || !vlcd_i2c_hold(reader, each))
                return "the data " RADIX;
        }
    }
    reader->doubt = vlcd_max(reader->doubt, length);
    return NULL;
}

/* An analyzer's export has no starts; a frame lasts while the packet, the address and the direction do. */
static const char *take_packet(i2c_reader *reader, size_t count, vlcd_time time)
{
    const char *answer = cell_of(reader, count, I2C_ACK), *data = cell_of(reader, count, I2C_DATA);
    bool whole = reader->columns[I2C_ACK] < 0, refused = vlcd_starts_with(answer, "N");
    i2c_byte first = {true, refused && !*data, 0, time - VLCD_US}, each = {false, refused, 0, time};
    if (!take_byte(cell_of(reader, count, I2C_ADDRESS), &first.byte))
        return "the address " RADIX;
    first.byte = first_byte(reader, first.byte, vlcd_starts_with(cell_of(reader, count, I2C_READ), "R"));
    uint64_t frame = 1 + first.byte + (strtoull(cell_of(reader, count, I2C_PACKET), NULL, 10) << 9);
    if (frame != reader->frame || whole)
        vlcd_i2c_hold(reader, first);
    reader->frame = refused ? 0 : frame;
    if (whole)
        return take_transfer(reader, count, time);
    return !*data || (take_byte(data, &each.byte) && vlcd_i2c_hold(reader, each)) ? NULL : "the data " RADIX;
}

static const char *take_row(i2c_reader *reader, char *line)
{
    size_t count = vlcd_csv_split(line, reader->separator, reader->cells);
    const char *seconds = cell_of(reader, count, I2C_TIME);
    vlcd_time time;
    if (!count || vlcd_contains(seconds, "time"))
        return NULL;
    if (!take_seconds(seconds, &time))
        return "the time is no number of seconds; export without ISO 8601 timestamps";
    const char *fault =
        reader->columns[I2C_TYPE] >= 0 ? take_event(reader, count, time) : take_packet(reader, count, time);
    vlcd_i2c_release(reader);
    return fault;
}

i2c_dialect *vlcd_i2c_table(i2c_reader *reader, const char *text)
{
    static const char *const names[I2C_COLUMNS][2] = {{"time", "start_time"},
                                                      {"duration"},
                                                      {"type"},
                                                      {"packet id"},
                                                      {"address"},
                                                      {"read"},
                                                      {"data"},
                                                      {"ack"}};
    char heading[400];
    text += strspn(text, "\r\n");
    snprintf(heading, sizeof heading, "%.*s", (int)strcspn(text, "\r\n"), text);
    reader->separator = heading[strcspn(heading, ",;\t")];
    size_t count = reader->separator ? vlcd_csv_split(heading, reader->separator, reader->cells) : 0;
    int *columns = reader->columns;
    for (int column = 0; column < I2C_COLUMNS; column++) {
        columns[column] = -1;
        for (size_t i = count; i-- > 0;)
            if (vlcd_starts_with(reader->cells[i], names[column][0]) ||
                (names[column][1] && vlcd_same(reader->cells[i], names[column][1])))
                columns[column] = (int)i;
    }
    bool fits = columns[I2C_TIME] >= 0 && columns[I2C_ADDRESS] >= 0 && columns[I2C_READ] >= 0 &&
                columns[I2C_DATA] >= 0;
    return fits && (columns[I2C_PACKET] >= 0 || (columns[I2C_TYPE] >= 0 && columns[I2C_DURATION] >= 0))
               ? take_row
               : NULL;
}
