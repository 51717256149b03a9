/* Lists a trace's signals with their edge counts. */
#include "formats/trace.h"

#include <inttypes.h>

static bool discard_steps(void *context, const vlcd_step *steps, size_t count, double fraction)
{
    (void)context, (void)steps, (void)count, (void)fraction;
    return true;
}

bool vlcd_list_signals(const char *path, vlcd_signal_visitor *visit, void *context, vlcd_trace_facts *facts,
                       vlcd_error *error)
{
    vlcd_trace *trace = vlcd_trace_open(path, 0, 0, facts, error);
    if (!trace)
        return false;
    trace->counting = true;
    bool read =
        trace->format->run
            ? vlcd_trace_pump(trace, discard_steps, NULL, error)
            : vlcd_fail(error,
                        "%s: a script has no signals of its own; `vlcd run --vcd FILE` turns it into a trace",
                        trace->name);
    if (trace->cut[0])
        vlcd_trace_note(trace, "%s", trace->cut);
    if (trace->gaps.count)
        vlcd_trace_note(trace, "Data is missing in %" PRIu64 " place%s", trace->gaps.count,
                        trace->gaps.count == 1 ? "" : "s");
    if (trace->lacks_rate)
        facts->begin = facts->end = VLCD_NEVER;
    for (size_t i = 0; read && i < trace->signal_count; i++) {
        char label[VLCD_MAX_NAME + 32];
        vlcd_signal_label(&trace->signals[i], label, sizeof label);
        visit(context, label, trace->signals[i].width, trace->sources[trace->signals[i].source].edges);
    }
    vlcd_trace_close(trace);
    return read;
}
