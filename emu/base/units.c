/* Times, rates and integers, read and written in integer arithmetic so that every machine agrees. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <vlcd/tooling/base.h>

vlcd_label vlcd_decimal_label(int64_t value, int decimals)
{
    vlcd_label label;
    int64_t unit = 1;
    for (int i = 0; i < decimals; i++)
        unit *= 10;
    int64_t size = value < 0 ? -value : value;
    vlcd_format(label.text, sizeof label.text, "%s%" PRId64 ".%0*" PRId64, value < 0 ? "-" : "", size / unit,
                decimals, size % unit);
    size_t length = strlen(label.text);
    while (label.text[length - 1] == '0')
        length--;
    label.text[length - (label.text[length - 1] == '.')] = '\0';
    return label;
}

static vlcd_label with_unit(int64_t value, int decimals, const char *unit)
{
    vlcd_label label = vlcd_decimal_label(value, decimals);
    vlcd_append(label.text, sizeof label.text, " %s", unit);
    return label;
}

vlcd_label vlcd_time_label(vlcd_time time)
{
    vlcd_time size = time < 0 ? -time : time;
    if (size < 10 * VLCD_US)
        return with_unit(time, 3, "ns");
    if (size < VLCD_MS)
        return with_unit(time / VLCD_NS, 3, "us");
    return size < VLCD_S ? with_unit(time / VLCD_NS, 6, "ms") : with_unit(time / VLCD_NS, 9, "s");
}

vlcd_label vlcd_rate_label(int64_t hz)
{
    if (hz < 1000)
        return with_unit(hz, 0, "Hz");
    if (hz < 1000000)
        return with_unit(hz, 3, "kHz");
    return hz < 1000000000 ? with_unit(hz / 1000, 3, "MHz") : with_unit(hz / 1000000, 3, "GHz");
}

static const char *take_exponent(const char *text, int *scale)
{
    if ((*text | 0x20) != 'e' || !vlcd_is_digit(text[1 + (text[1] == '+' || text[1] == '-')]))
        return text;
    char *end;
    *scale += (int)vlcd_max(-1000, vlcd_min(1000, strtol(text + 1, &end, 10)));
    return end;
}

const char *vlcd_take_decimal(const char *text, int scale, int64_t *value)
{
    static const char minus[] = "\xE2\x88\x92"; /* U+2212, as word processors write it */
    bool negative = *text == '-', fraction = false, any = false;
    if (negative || *text == '+') {
        text++;
    } else if (*text == minus[0] && !strncmp(text, minus, 3)) {
        negative = true;
        text += 3;
    }
    uint64_t digits = 0;
    for (;; text++) {
        if (vlcd_is_digit(*text)) {
            any = true;
            if (digits < UINT64_C(1000000000000000000)) {
                digits = digits * 10 + (uint64_t)(*text - '0');
                scale -= fraction;
            } else {
                scale += !fraction;
            }
        } else if (!fraction && (*text == '.' || (*text == ',' && vlcd_is_digit(text[1])))) {
            fraction = true;
        } else {
            break;
        }
    }
    if (!any)
        return NULL;
    text = take_exponent(text, &scale);
    for (; scale < 0 && digits; scale++)
        digits = (digits + (scale == -1 ? 5 : 0)) / 10;
    for (; scale > 0 && digits; scale--) {
        if (digits > VLCD_TIME_MAX / 10)
            return NULL;
        digits *= 10;
    }
    if (digits > VLCD_TIME_MAX)
        return NULL;
    *value = negative ? -(int64_t)digits : (int64_t)digits;
    return text;
}

bool vlcd_parse_time_unit(const char *unit, int *scale)
{
    static const struct {
        const char *name;
        int scale;
    } units[] = {{"s", 12},           {"sec", 12}, {"seconds", 12},    {"ms", 9},
                 {"milliseconds", 9}, {"us", 6},   {"µs", 6},          {"μs", 6},
                 {"microseconds", 6}, {"ns", 3},   {"nanoseconds", 3}, {"ps", 0},
                 {"picoseconds", 0},  {"fs", -3}};
    for (size_t i = 0; i < VLCD_COUNT(units); i++) {
        if (vlcd_same(unit, units[i].name)) {
            *scale = units[i].scale;
            return true;
        }
    }
    return false;
}

/* What follows the number, or NULL. */
static const char *unit_of(const char *text)
{
    int64_t ignored;
    const char *unit = vlcd_take_decimal(text, -2000, &ignored);
    return unit ? unit + strspn(unit, " \t") : NULL;
}

bool vlcd_parse_time(const char *text, vlcd_time *time)
{
    const char *unit = unit_of(text);
    int scale;
    if (unit && !*unit) /* only zero needs no unit */
        return vlcd_take_decimal(text, 12, time) && *time == 0;
    return unit && vlcd_parse_time_unit(unit, &scale) && vlcd_take_decimal(text, scale, time);
}

bool vlcd_parse_rate(const char *text, int64_t *hz)
{
    static const char prefixes[] = "kmg"; /* in either case: sigrok has written mHz for megahertz */
    const char *unit = unit_of(text);
    if (!unit)
        return false;
    const char *prefix = (*unit | 0x20) != ' ' ? strchr(prefixes, *unit | 0x20) : NULL;
    unit += prefix != NULL;
    return (!*unit || vlcd_same(unit, "Hz")) &&
           vlcd_take_decimal(text, prefix ? 3 * (int)(prefix - prefixes + 1) : 0, hz) && *hz > 0 &&
           *hz <= VLCD_S;
}

vlcd_time vlcd_ticks_to_time(int64_t ticks, int64_t hz)
{
    int64_t micro = ticks % hz * 1000000;
    return ticks / hz * VLCD_S + micro / hz * VLCD_US + micro % hz * VLCD_US / hz;
}

bool vlcd_parse_integer(const char *text, int64_t low, int64_t high, int64_t *value)
{
    if (!vlcd_is_digit(text[*text == '-']))
        return false;
    char *end;
    *value = strtoll(text, &end, vlcd_starts_with(text, "0x") ? 16 : 10);
    return !*end && *value >= low && *value <= high;
}

bool vlcd_parse_flag(const char *text, bool *value)
{
    *value = vlcd_same(text, "true") || !strcmp(text, "1");
    return *value || vlcd_same(text, "false") || !strcmp(text, "0");
}

bool vlcd_parse_volts(const char *text, int *millivolts)
{
    int64_t value = -1;
    const char *unit = vlcd_take_decimal(text, vlcd_ends_with(text, "mV") ? 0 : 3, &value);
    unit = unit ? unit + strspn(unit, " ") : "?";
    *millivolts = (int)vlcd_min(vlcd_max(value, 0), 50000);
    return value == *millivolts && (!*unit || vlcd_same(unit, "V") || vlcd_same(unit, "mV"));
}
