/* A sample period from the timestamps alone. One that is too short would fail legal pulses, so every doubt
 * goes to the long side. */
#include "formats/trace.h"

#include <stdlib.h>

/* Below this many steps of the timestamps, any period fits. */
enum { LEAST_STEPS = 4, SOME_GAPS = 3, MOST_TRIES = 1 << 18 };

static bool fits(int64_t hz, const vlcd_time *gaps, size_t count, vlcd_time quantum)
{
    for (size_t i = 0; i < count; i++) {
        /* How far the gap is from a whole number of periods, in picoseconds times hertz. */
        int64_t rest = gaps[i] % VLCD_S,
                off = (rest / VLCD_US * hz % VLCD_US * VLCD_US + rest % VLCD_US * hz) % VLCD_S;
        if (vlcd_min(off, VLCD_S - off) >= quantum * hz + (VLCD_S % (hz * quantum) != 0))
            return false;
    }
    return true;
}

static vlcd_time common_divisor(vlcd_time a, vlcd_time b)
{
    while (b) {
        vlcd_time rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Analyzers mostly divide a crystal. 0 if no such rate fits. */
static vlcd_time usual_period(const vlcd_time *gaps, size_t count, vlcd_time quantum)
{
    static const int64_t rates[] = {1000, 1200, 1250, 1500, 1600, 2000, 2400, 2500, 3000, 3125,
                                    3200, 4000, 4800, 5000, 6000, 6250, 6400, 7500, 8000};
    for (int64_t decade = 1; decade <= 1000000; decade *= 10) {
        for (size_t i = 0; i < VLCD_COUNT(rates); i++) {
            vlcd_time period = (VLCD_S + rates[i] * decade - 1) / (rates[i] * decade);
            if (period >= LEAST_STEPS * quantum && period <= gaps[0] + quantum &&
                fits(rates[i] * decade, gaps, count, quantum))
                return period;
        }
    }
    return 0;
}

typedef struct {
    double least, most;
    bool sure; /* every gap had its say */
} range;

/* The periods of which the shortest gap is `parts`, narrowed by each longer gap. False if none is left. */
static bool narrow(range *periods, const vlcd_time *gaps, size_t count, double slack, int64_t parts)
{
    *periods =
        (range){((double)gaps[0] - slack) / (double)parts, ((double)gaps[0] + slack) / (double)parts, true};
    for (size_t i = 1; i < count; i++) {
        double low = (double)gaps[i] - slack, high = (double)gaps[i] + slack;
        int64_t fewest = (int64_t)(low / periods->most) + 1, most = (int64_t)(high / periods->least);
        if (fewest > most)
            return false;
        periods->sure &= fewest == most;
        if (low / (double)most > periods->least)
            periods->least = low / (double)most;
        if (high / (double)fewest < periods->most)
            periods->most = high / (double)fewest;
    }
    return true;
}

/* The longest period of any rate at all that the gaps allow. */
static range any_period(const vlcd_time *gaps, size_t count, vlcd_time quantum)
{
    range periods;
    for (int64_t parts = 1; gaps[0] / parts >= LEAST_STEPS * quantum; parts++)
        if (narrow(&periods, gaps, count, (double)quantum, parts) || parts == MOST_TRIES)
            return periods;
    return (range){0, 0, false};
}

static int compare(const void *a, const void *b)
{
    return (*(const vlcd_time *)a > *(const vlcd_time *)b) - (*(const vlcd_time *)a < *(const vlcd_time *)b);
}

void vlcd_trace_estimate(vlcd_trace *trace, vlcd_time *gaps, size_t count, vlcd_time quantum, vlcd_time time)
{
    if (trace->facts->resolution || !count)
        return;
    quantum = vlcd_max(quantum, 1 + (llabs(time) >> 50)); /* the times were once doubles */
    qsort(gaps, count, sizeof *gaps, compare);
    vlcd_time period = 0;
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        period = common_divisor(gaps[i], period);
        gaps[distinct] = gaps[i];
        distinct += !distinct || gaps[i] != gaps[distinct - 1];
    }
    bool exact = period >= LEAST_STEPS * quantum && distinct >= SOME_GAPS; /* which is no chance */
    period = vlcd_max(period, usual_period(gaps, distinct, quantum));
    range any = any_period(gaps, distinct, quantum);
    if (any.least > (double)period * (exact ? 1.5 : 1) && (any.sure || period < LEAST_STEPS * quantum))
        period = (vlcd_time)any.most + 1;
    trace->facts->resolution = vlcd_min(period, VLCD_S);
    trace->facts->resolution_basis = "estimated from the timestamps";
}
