/* The cells of a CSV row, and what they hold. */
#include "formats/csv/csv.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Undoes the quoting in place, and returns what follows the closing quote. */
static char *unquote(char *cell)
{
    char *out = cell, *in = cell + 1;
    for (; *in && (*in != '"' || in[1] == '"'); in++) {
        in += *in == '"';
        *out++ = *in;
    }
    char *after = in + (*in != '\0');
    *out = '\0';
    return after;
}

size_t vlcd_csv_split(char *line, char separator, char **cells)
{
    size_t count = 0, filled = 0;
    for (bool more = true; more && count <= CSV_MAX_COLUMNS;) {
        /* Nearly every cell is a lone 0 or 1. */
        for (; (*line | 1) == '1' && line[1] == separator && count < CSV_MAX_COLUMNS; line += 2) {
            line[1] = '\0';
            cells[count++] = line;
            filled = count;
        }
        while (*line == ' ')
            line++;
        char *cell = line;
        if (*line == '"')
            line = unquote(line);
        while (*line && *line != separator)
            line++;
        more = *line;
        *line++ = '\0';
        cells[count++] = vlcd_trim(cell);
        filled = *cells[count - 1] ? count : filled;
    }
    return filled;
}

size_t vlcd_csv_digits(const char *cell)
{
    size_t length = strspn(cell, HEX_DIGITS);
    bool binary = length > 4 && cell[0] == '0' && cell[1] == 'b' &&
                  strspn(cell + 2, "01") == length - 2; /* with its prefix */
    return cell[length] || binary ? 0 : length;
}

static csv_kind in_radix(const char *digits, int radix, uint64_t *number)
{
    char *end;
    errno = 0;
    *number = strtoull(digits, &end, radix);
    return strspn(digits, HEX_DIGITS) && !*end && !errno ? CSV_NUMBER : CSV_TEXT;
}

csv_kind vlcd_csv_value(const char *cell, int radix, uint64_t *number)
{
    static const csv_kind kinds[] = {CSV_TEXT, CSV_NUMBER, CSV_NUMBER, CSV_UNDRIVEN, CSV_UNKNOWN};
    unsigned code = vlcd_level_codes[(unsigned char)*cell];
    *number = code == 1 + VLCD_HIGH;
    if (!*cell)
        return CSV_EMPTY;
    if (code && !cell[1])
        return kinds[code];
    if (!cell[strspn(cell, "xX")] || !cell[strspn(cell, "zZ")])
        return kinds[code];
    if (*cell == 'h')
        return in_radix(cell + 1, 16, number);
    if (radix != 16 && cell[0] == '0' && cell[1] == 'b' && cell[2])
        return in_radix(cell + 2, 2, number);
    if (radix != 10 && !cell[strspn(cell, HEX_DIGITS)])
        return in_radix(cell, radix, number);
    if (vlcd_same(cell, "true") || vlcd_same(cell, "false")) {
        *number = (*cell | 0x20) == 't';
        return CSV_NUMBER;
    }
    int64_t value;
    if (vlcd_parse_integer(cell, 0, INT64_MAX, &value)) {
        *number = (uint64_t)value;
        return CSV_NUMBER;
    }
    const char *end = vlcd_take_decimal(cell, 6, &value);
    if (!end || *end)
        return CSV_TEXT;
    *number = (uint64_t)(value / 1000000);
    return value >= 0 && value % 1000000 == 0 ? CSV_NUMBER : CSV_ANALOG;
}

bool vlcd_csv_is_remark(const char *line, char separator)
{
    line += *line == '"';
    bool semicolon =
        *line == ';' && (separator != ';' || (line[1] == ' ' && line[2] > '9' && line[2] != ';'));
    return semicolon || *line == '#' || !strncmp(line, "FRAME-", 6) || !strncmp(line, "META ", 5);
}

/* Times count from the whole second in which the first row falls. */
static bool iso_time(csv_reader *reader, const char *cell, vlcd_time *time)
{
    struct tm date = {0};
    const char *rest = strlen(cell) > 18
                           ? strptime(cell, cell[10] == ' ' ? "%Y-%m-%d %H:%M:" : "%Y-%m-%dT%H:%M:", &date)
                           : NULL;
    rest = rest ? vlcd_take_decimal(rest, 12, time) : NULL;
    if (!rest || *time < 0 || *time > 61 * VLCD_S)
        return false;
    int64_t second = timegm(&date) + *time / VLCD_S;
    if (*rest) {
        struct tm zone = {0};
        rest = strptime(rest, "%z", &zone);
        second -= zone.tm_gmtoff;
    }
    if (!reader->has_first_second)
        reader->first_second = second;
    reader->has_first_second = true;
    second -= reader->first_second;
    if (!rest || *rest || llabs(second) >= VLCD_TIME_MAX / VLCD_S - 1)
        return false;
    *time = second * VLCD_S + *time % VLCD_S;
    return true;
}

static bool in_given_unit(const char *cell, vlcd_time unit, vlcd_time *time)
{
    /* With as many decimals as fit. */
    int64_t per_unit = VLCD_S, value;
    for (int decimals = 12; decimals >= 0; decimals -= 3, per_unit /= 1000) {
        const char *end = vlcd_take_decimal(cell, decimals, &value);
        if (!end)
            continue;
        if (*end || llabs(value) / per_unit >= VLCD_TIME_MAX / unit - 1)
            return false;
        *time = value / per_unit * unit +
                (vlcd_time)((double)(value % per_unit) / (double)per_unit * (double)unit +
                            (value < 0 ? -0.5 : 0.5));
        return true;
    }
    return false;
}

/* ScanaStudio groups the digits: "4.860 530 ms". */
static vlcd_label without_spaces(const char *cell)
{
    vlcd_label bare = {""};
    for (size_t length = 0; *cell && length + 1 < sizeof bare.text; cell++)
        if (*cell != ' ')
            bare.text[length++] = *cell;
    return bare;
}

bool vlcd_csv_time(csv_reader *reader, const char *cell, vlcd_time *time)
{
    if (reader->clock == CSV_ISO_TIME)
        return iso_time(reader, cell, time);
    if (reader->unit)
        return in_given_unit(cell, reader->unit, time);
    const char *end = vlcd_take_decimal(cell, reader->scale, time);
    bool valid = (end && !*end) || vlcd_parse_time(cell, time); /* a cell may give its own unit */
    valid = valid || (strchr(cell, ' ') && vlcd_parse_time(without_spaces(cell).text, time));
    return valid && *time > -VLCD_TIME_MAX;
}
