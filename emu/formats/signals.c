/* Declaring a trace's signals. */
#include "formats/trace.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(void **items, size_t *room, size_t count, size_t size)
{
    if (count < *room)
        return true;
    void *larger = realloc(*items, (count + 16) * 2 * size);
    if (larger) {
        *items = larger;
        *room = (count + 16) * 2;
    }
    return larger;
}

/* Takes "[7:0]" or "[3]" off the end, if that fits the width. Otherwise it is an array index and stays. */
static void split_range(vlcd_signal *signal)
{
    char *open = strrchr(signal->name + signal->leaf, '['), *end;
    signal->left = signal->width - 1;
    if (!open || open == signal->name + signal->leaf)
        return;
    long left = strtol(open + 1, &end, 10), right = *end == ':' ? strtol(end + 1, &end, 10) : left;
    if (end == open + 1 || strcmp(end, "]") != 0 || vlcd_min(left, right) < -VLCD_MAX_VECTOR ||
        vlcd_max(left, right) > VLCD_MAX_VECTOR || labs(left - right) + 1 != signal->width)
        return;
    signal->left = (int)left;
    signal->right = (int)right;
    signal->ranged = true;
    open[open[-1] == ' ' ? -1 : 0] = '\0';
}

bool vlcd_trace_declare(vlcd_trace *trace, const char *scope, const char *name, int width, uint32_t source,
                        vlcd_error *error)
{
    size_t leaf = *scope ? strlen(scope) + 1 : 0, size = leaf + strlen(name) + 1;
    trace->name_bytes += size;
    if (trace->signal_count == VLCD_MAX_SIGNALS || trace->name_bytes > VLCD_MAX_NAME_BYTES)
        return vlcd_fail(error, "more than the limit of %d signals or 256 MiB of names", VLCD_MAX_SIGNALS);
    if (size > VLCD_MAX_NAME)
        return vlcd_fail(error, "a signal's name is longer than the limit of %d bytes", VLCD_MAX_NAME);
    char *full = malloc(size);
    if (!full ||
        !make_room((void **)&trace->signals, &trace->signal_room, trace->signal_count,
                   sizeof *trace->signals) ||
        !make_room((void **)&trace->sources, &trace->source_room, trace->source_count,
                   sizeof *trace->sources)) {
        free(full);
        return vlcd_fail(error, "out of memory");
    }
    if (source == UINT32_MAX) {
        source = (uint32_t)trace->source_count++;
        trace->sources[source] = (vlcd_source){.last = UINT64_MAX};
    }
    vlcd_format(full, size, "%s%s%s", scope, *scope ? "." : "", name);
    vlcd_signal *signal = &trace->signals[trace->signal_count++];
    *signal = (vlcd_signal){.name = full, .leaf = leaf, .width = width, .source = source};
    split_range(signal);
    return true;
}

bool vlcd_trace_declare_channel(vlcd_trace *trace, const char *name, int width, vlcd_error *error)
{
    vlcd_label numbered; /* in a --map, a bare 0 or 1 is a level */
    vlcd_format(numbered.text, sizeof numbered.text, "Channel %s", name);
    return vlcd_trace_declare(trace, "", name[strspn(name, "0123456789")] ? name : numbered.text, width,
                              UINT32_MAX, error) ||
           vlcd_fail(error, "%s: %s", trace->name, error->message);
}

void vlcd_signal_label(const vlcd_signal *signal, char *out, size_t size)
{
    vlcd_format(out, size, "%s", signal->name);
    if (signal->width > 1)
        vlcd_append(out, size, "[%d:%d]", signal->left, signal->right);
    else if (signal->ranged)
        vlcd_append(out, size, "[%d]", signal->left);
}

void vlcd_trace_note(vlcd_trace *trace, const char *format, ...)
{
    char note[400];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(note, sizeof note, format, arguments);
    va_end(arguments);
    vlcd_append(trace->facts->notes, sizeof trace->facts->notes, "%s\n", note);
}

void vlcd_trace_written_by(vlcd_trace *trace, const char *writer)
{
    static const char *const simulators[] = {
        "Icarus", "Verilat", "GHDL",    "nvc",      "ModelSim", "Questa", "Vivado", "ISim",  "VCS",   "xmsim",
        "ncsim",  "Aldec",   "Riviera", "Amaranth", "nMigen",   "MyHDL",  "PyMTL",  "Yosys", "CXXRTL"};
    for (size_t i = 0; i < VLCD_COUNT(simulators); i++)
        trace->hdl |= vlcd_contains(writer, simulators[i]) != NULL;
}
