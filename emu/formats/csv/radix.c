#include "formats/csv/radix.h"

#include <stdlib.h>

void vlcd_csv_note_digits(csv_digits *digits, const char *cell)
{
    size_t count = vlcd_csv_digits(cell);
    if (!count)
        return;
    digits->least = digits->most && digits->least < count ? digits->least : count;
    digits->most = digits->most > count ? digits->most : count;
    digits->letters |= strspn(cell, "0123456789") < count;
    digits->beyond_one |= strspn(cell, "01") < count;
    digits->padded |= count > 1 && *cell == '0';
    for (int hex = 0; hex < 2; hex++) {
        uint64_t value = count == 1 && *cell <= '9' ? (uint64_t)(*cell - '0')
                                                    : (uint64_t)strtoull(cell, NULL, hex ? 16 : 10);
        digits->highest[hex] = value > digits->highest[hex] ? value : digits->highest[hex];
    }
}

int vlcd_csv_named_radix(const char *words)
{
    static const struct {
        const char *word;
        int radix;
    } names[] = {{"hex", 16},  {"hexadecimal", 16}, {"bin", 2},      {"binary", 2},    {"oct", 8},
                 {"octal", 8}, {"dec", 10},         {"decimal", 10}, {"unsigned", 10}, {"signed", 10}};
    for (const char *at = words; at; at = strpbrk(at, "[(")) {
        at += *at == '[' || *at == '(';
        for (size_t i = 0; i < VLCD_COUNT(names); i++)
            if (vlcd_starts_with(at, names[i].word) &&
                strchr(at == words ? "" : "])", at[strlen(names[i].word)]))
                return names[i].radix;
    }
    return 0;
}

/* A tool that writes hexadecimal or binary pads it to the bus's width. Nobody pads decimal to that of
 * hexadecimal. */
int vlcd_csv_shown_radix(const csv_digits *digits, int width, bool never_decimal)
{
    size_t count = digits->most;
    bool even = digits->least == count;
    if (digits->letters)
        return 16;
    if (count <= 1)
        return 10;
    if (!digits->beyond_one && (width ? count == (size_t)width && even : even && count >= 4))
        return 2;
    if (!even)
        return !digits->beyond_one && count >= 4 ? 0 : 10;
    if (count != (size_t)(width ? width + 3 : 8) / 4)
        return 10;
    return digits->padded || never_decimal ? 16 : 0;
}
