/* A capture's sample period: from the file, from the user, or estimated, in that order. */
#include "formats/trace.h"

#include <inttypes.h>

static vlcd_time period_of(int64_t hz)
{
    return (VLCD_S + hz - 1) / hz;
}

void vlcd_trace_period(vlcd_trace *trace, vlcd_time period)
{
    vlcd_trace_facts *facts = trace->facts;
    if (facts->resolution && facts->resolution != period && !trace->hz)
        vlcd_trace_note(trace, "--resolution is not used: the file gives a sample period of %s",
                        vlcd_time_label(period).text);
    facts->resolution = period;
    facts->resolution_basis = "from the file";
}

void vlcd_trace_rate(vlcd_trace *trace, int64_t hz)
{
    if (trace->unit) {
        trace->facts->resolution = trace->unit;
        trace->facts->resolution_basis = "given";
        return;
    }
    if (hz)
        vlcd_trace_period(trace, period_of(hz));
    trace->hz = hz;
    trace->lacks_rate = !trace->facts->resolution;
}

bool vlcd_trace_sample_time(const vlcd_trace *trace, uint64_t sample, vlcd_time *time, vlcd_error *error)
{
    vlcd_time period = vlcd_max(1, trace->facts->resolution);
    if (sample > VLCD_TIME_MAX || __builtin_mul_overflow((int64_t)sample, period, time) ||
        *time > VLCD_TIME_MAX)
        return vlcd_fail(error, "%s: sample %" PRIu64 " lies beyond the limit of 26 days", trace->name,
                         sample);
    if (trace->hz && period * trace->hz != VLCD_S) /* the period is rounded, so work from the rate */
        *time = vlcd_ticks_to_time((int64_t)sample, trace->hz);
    return true;
}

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

void vlcd_trace_estimate(vlcd_trace *trace, const vlcd_time *gaps, size_t count, vlcd_time quantum)
{
    /* Analyzers divide a crystal, so only rates like these occur. */
    static const int64_t rates[] = {1000, 1200, 1250, 1500, 1600, 2000, 2400, 2500, 3000, 3125,
                                    3200, 4000, 4800, 5000, 6000, 6250, 6400, 7500, 8000};
    if (trace->facts->resolution || !count)
        return;
    vlcd_time period = 0, shortest = VLCD_FOREVER;
    for (size_t i = 0; i < count; i++) {
        period = common_divisor(gaps[i], period);
        shortest = vlcd_min(shortest, gaps[i]);
    }
    /* A period that the timestamps round shows only as a near fit, and only if it is well above their step.
     */
    bool rounded = period <= 2 * quantum;
    for (int64_t decade = 1; rounded && decade <= 1000000; decade *= 10) {
        for (size_t i = 0; rounded && i < VLCD_COUNT(rates); i++) {
            vlcd_time candidate = period_of(rates[i] * decade);
            if (candidate >= 4 * quantum && candidate <= shortest + quantum &&
                fits(rates[i] * decade, gaps, count, quantum)) {
                period = candidate;
                rounded = false;
            }
        }
    }
    trace->facts->resolution = vlcd_min(period, VLCD_S);
    trace->facts->resolution_basis = "estimated from the timestamps";
}
