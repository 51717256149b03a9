/* A CSV's time axis: its kind, its unit and the sample period. */
#include "formats/csv/survey.h"

#include <inttypes.h>
#include <stdlib.h>

/* The step in which a time is written, in picoseconds. */
static vlcd_time quantum_of(const char *cell, int scale)
{
    const char *point = strpbrk(cell, ".,"), *exponent = strpbrk(cell, "eE"), *unit = strrchr(cell, ' ');
    if (unit && vlcd_parse_time_unit(unit + 1, &scale) && point) /* with the digits in groups */
        for (const char *space = strchr(point, ' '); space < unit; space = strchr(space + 1, ' '))
            scale -= (int)strspn(space + 1, "0123456789");
    scale += exponent ? (int)vlcd_max(-40, vlcd_min(40, strtol(exponent + 1, NULL, 10))) : 0;
    scale -= point ? (int)strspn(point + 1, "0123456789") : 0;
    vlcd_time quantum = 1;
    for (; scale > 0 && quantum < VLCD_S; scale--)
        quantum *= 10;
    return quantum;
}

static void estimate_period(vlcd_trace *trace, csv_survey *self)
{
    csv_reader *reader = self->reader;
    vlcd_time quantum = VLCD_S, last = VLCD_NEVER, time;
    size_t count = 0;
    /* The first row is the state at the beginning and the last may mark the end; neither need be on a sample.
     */
    for (size_t i = 0; i + 1 < self->time_count; i++) {
        const char *cell = self->times[i];
        if (!vlcd_csv_time(reader, cell, &time))
            break;
        quantum = vlcd_min(quantum, quantum_of(cell, reader->scale));
        if (i > 1 && time > last)
            self->gaps[count++] = time - last;
        last = time;
    }
    vlcd_trace_estimate(trace, self->gaps, count, quantum, count ? last : 0);
}

static bool take_unit(const char *name, int *scale)
{
    vlcd_label unit;
    const char *after = name + strcspn(name, " [(_");
    after += strspn(after, " [(_");
    vlcd_format(unit.text, sizeof unit.text, "%.*s", (int)strcspn(after, "])"), after);
    /* A micro sign from a legacy code page has become a question mark. */
    return vlcd_parse_time_unit(name, scale) ||
           vlcd_parse_time_unit(strcmp(unit.text, "?s") ? unit.text : "us", scale);
}

/* SignalTap and GAO count samples, under a unit that means something only if the user set the period. Then
 * the numbers step by that. */
static void count_in_steps(vlcd_trace *trace, csv_survey *self, const char *unit)
{
    csv_reader *reader = self->reader;
    int64_t first, second;
    int scale;
    vlcd_time period;
    reader->clock = CSV_SAMPLE_NUMBERS;
    reader->step = self->time_count > 2 &&
                           vlcd_parse_integer(self->times[1], -INT32_MAX, INT32_MAX, &first) &&
                           vlcd_parse_integer(self->times[2], first + 1, INT32_MAX, &second)
                       ? second - first
                       : 1;
    vlcd_trace_rate(trace, 0);
    if (trace->unit && trace->unit <= VLCD_S / reader->step) {
        trace->facts->resolution = trace->unit * reader->step;
    } else if (trace->lacks_rate && reader->step > 1 && vlcd_parse_time_unit(unit, &scale) &&
               vlcd_take_decimal(vlcd_decimal_label(reader->step, 0).text, scale, &period) && period > 0 &&
               period <= VLCD_S) {
        vlcd_trace_period(trace, period);
        trace->lacks_rate = false;
    }
}

bool vlcd_csv_choose_clock(vlcd_trace *trace, csv_survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    const char *name = reader->time_column < self->name_count ? self->names[reader->time_column] : "";
    if (vlcd_starts_with(name, "time unit:")) {
        count_in_steps(trace, self, name + strcspn(name, ":") + 1 + (name[strcspn(name, ":") + 1] == ' '));
        return true;
    }
    reader->window_column = self->name_count > 2 && vlcd_same(self->names[1], "Sample in Window");
    bool fractional = false;
    for (size_t i = 0; i < self->time_count; i++)
        fractional |= strpbrk(self->times[i], ".,eE") != NULL;
    reader->scale = self->has_units ? self->unit_scale : 12;
    vlcd_time first;
    bool has_unit = take_unit(name, &reader->scale) || self->has_units ||
                    (vlcd_parse_time(self->times[0], &first) && strchr(self->times[0], 's'));
    /* sigrok truncates its time column, so while it writes every sample, counting rows is more exact. */
    if (reader->time_column == SIZE_MAX || (self->from_sigrok && self->hz && self->has_repeats))
        reader->clock = CSV_ROW_PER_SAMPLE;
    else if (vlcd_csv_is_iso_time(self->times[0]))
        reader->clock = CSV_ISO_TIME;
    else if (vlcd_starts_with(name, "sample") || (!*name && !fractional && !self->from_sigrok))
        reader->clock = CSV_SAMPLE_NUMBERS;
    else
        reader->clock = CSV_DECIMAL_TIME;

    if (reader->clock == CSV_DECIMAL_TIME && trace->unit) {
        reader->unit = trace->unit;
        reader->scale = 0;
        for (vlcd_time rest = trace->unit; rest > 1; rest = (rest + 9) / 10)
            reader->scale++;
        estimate_period(trace, self);
        return true;
    }
    if (reader->clock == CSV_DECIMAL_TIME && !has_unit) {
        if (self->from_sigrok && self->hz) /* the coarsest unit that is no longer than a sample */
            for (int64_t per_second = 1; per_second < self->hz; per_second *= 1000)
                reader->scale -= 3;
        else if (!fractional || name[strcspn(name, "[(")])
            return vlcd_fail(error,
                             "%s:%" PRIu64 ": the unit of the column \"%.40s\" is not clear; head it \"Time "
                             "[s]\", \"Time [ns]\" or the like, or give --time-unit",
                             trace->name, reader->head_lines, name);
        else if (*name)
            vlcd_trace_note(trace, "The column \"%.40s\" names no unit; seconds are assumed", name);
    }
    if (self->hz || reader->clock < CSV_DECIMAL_TIME)
        vlcd_trace_rate(trace, self->hz);
    else
        estimate_period(trace, self);
    return true;
}
