/* Tells a trace's format from its content. A new format is one row of `formats`. */
#include "formats/archive.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const vlcd_trace_format *const formats[] = {&vlcd_format_vcd,    &vlcd_format_fst, &vlcd_format_sigrok,
                                                   &vlcd_format_dsview, &vlcd_format_sal, &vlcd_format_saleae,
                                                   &vlcd_format_script, &vlcd_format_i2c, &vlcd_format_csv};

/* Vivado's .ila holds its own CSV. */
static bool open_archive(vlcd_trace *trace, vlcd_error *error)
{
    static const char inner[] = "waveform.csv";
    if (!vlcd_trace_begins_with(trace, "PK\3\4", 4) && !vlcd_trace_begins_with(trace, "PK\5\6", 4))
        return true;
    trace->archive = vlcd_archive_open(trace->path, trace->input, error);
    if (!trace->archive || !vlcd_archive_has(trace->archive, inner))
        return trace->archive;
    vlcd_input *input = vlcd_archive_extract(trace->archive, inner, error);
    vlcd_archive_close(trace->archive);
    vlcd_input_close(trace->input);
    trace->archive = NULL;
    trace->input = input;
    trace->name = input ? input->name : trace->path;
    return input;
}

static bool open_content(vlcd_trace *trace, vlcd_error *error)
{
    struct stat status;
    if (!stat(trace->path, &status) && S_ISDIR(status.st_mode) && strcmp(trace->path, "-") != 0)
        return true;
    trace->input = vlcd_input_open_rewindable(trace->path, error);
    if (!trace->input)
        return false;
    trace->name = trace->input->name;
    if (trace->input->exhausted &&
        trace->input->next + strspn(trace->input->next, " \t\r\n") == trace->input->end)
        return vlcd_fail(error, "%s:1: the file is empty", trace->name);
    return open_archive(trace, error);
}

static bool choose_format(vlcd_trace *trace, vlcd_error *error)
{
    int best = 0;
    for (size_t i = 0; i < VLCD_COUNT(formats) && best < 9; i++) {
        int rank = formats[i]->rank(trace);
        if (rank > best) {
            best = rank;
            trace->format = formats[i];
        }
    }
    if (best < 9 && vlcd_trace_refuse(trace, error))
        return false;
    if (!trace->format)
        return vlcd_fail(error,
                         "%s:1: not a format that vlcd reads: VCD, FST, CSV with rows of levels, sigrok .sr, "
                         "DSView .dsl, Saleae .sal or binary export, Vivado .ila, decoded I2C, or a script "
                         "that begins with \"vlcd-script 1\"",
                         trace->name);
    trace->facts->format = trace->format->name;
    return !trace->format->open || trace->format->open(trace, error);
}

static void start_afresh(vlcd_trace *trace)
{
    vlcd_trace_facts *facts = trace->facts;
    facts->resolution = trace->given_resolution;
    facts->resolution_basis = facts->resolution ? "given" : NULL;
    facts->begin = facts->end = trace->time = VLCD_NEVER;
    facts->format = facts->offer = NULL;
    facts->wiring[0] = facts->notes[0] = '\0';
    trace->until = VLCD_TIME_MAX;
}

vlcd_trace *vlcd_trace_open(const char *path, vlcd_time resolution, vlcd_time unit, vlcd_trace_facts *facts,
                            vlcd_error *error)
{
    vlcd_trace *trace = malloc(sizeof *trace);
    if (!trace) {
        vlcd_set_error(error, "%s: out of memory", path);
        return NULL;
    }
    *trace = (vlcd_trace){
        .path = path, .name = path, .facts = facts, .given_resolution = resolution, .unit = unit};
    start_afresh(trace);
    if (open_content(trace, error) && choose_format(trace, error))
        return trace;
    vlcd_trace_close(trace);
    return NULL;
}

static void close_reader(vlcd_trace *trace)
{
    if (trace->reader)
        (trace->format->close ? trace->format->close : free)(trace->reader);
    free(trace->sources);
}

static void free_signals(vlcd_signal *signals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(signals[i].name);
    free(signals);
}

bool vlcd_trace_rewind(vlcd_trace *trace, vlcd_error *error)
{
    vlcd_signal *signals = trace->signals;
    size_t count = trace->signal_count, sources = trace->source_count;
    close_reader(trace);
    *trace = (vlcd_trace){.path = trace->path,
                          .name = trace->name,
                          .format = trace->format,
                          .input = trace->input,
                          .archive = trace->archive,
                          .facts = trace->facts,
                          .given_resolution = trace->given_resolution,
                          .unit = trace->unit};
    start_afresh(trace);
    trace->facts->format = trace->format->name;
    bool opened = (trace->archive || !trace->input || vlcd_input_rewind(trace->input, error)) &&
                  trace->format->open(trace, error) &&
                  ((trace->signal_count == count && trace->source_count == sources) ||
                   vlcd_fail(error, "%s: the file changed while it was read", trace->name));
    free_signals(trace->signals, trace->signal_count);
    trace->signals = signals;
    trace->signal_count = count;
    return opened;
}

void vlcd_trace_close(vlcd_trace *trace)
{
    if (!trace)
        return;
    close_reader(trace);
    vlcd_archive_close(trace->archive);
    vlcd_input_close(trace->input);
    free_signals(trace->signals, trace->signal_count);
    free(trace);
}
