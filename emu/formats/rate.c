/* A capture's sample period: from the file, or else from the user. */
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

bool vlcd_trace_counts_samples(vlcd_trace *trace)
{
    static const char *const marks[] = {"_TRIGGER", "_WINDOW", "_GAP"};
    unsigned found = 0;
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count; signal++)
        for (size_t i = 0; i < VLCD_COUNT(marks) && signal->name[signal->leaf] == '_'; i++)
            found |= (unsigned)!strcmp(signal->name + signal->leaf, marks[i]) << i;
    if (found != (1u << VLCD_COUNT(marks)) - 1)
        return false;
    trace->hdl = false;
    vlcd_trace_rate(trace, 0);
    return true;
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
