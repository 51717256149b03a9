/* Reads the beginning once to learn how good the times are, and then all of it. */
#include "formats/i2c/i2c.h"

#include <inttypes.h>
#include <stdlib.h>

static i2c_reader *new_reader(vlcd_trace *trace)
{
    i2c_reader *reader = trace->input && !trace->archive ? calloc(1, sizeof *reader) : NULL;
    if (!reader)
        return NULL;
    reader->trace = trace;
    reader->take_line = vlcd_i2c_table(reader, trace->input->next);
    reader->take_line = reader->take_line ? reader->take_line : vlcd_i2c_log(trace->input->next);
    reader->sample = trace->unit ? trace->unit : trace->given_resolution;
    reader->shortest = VLCD_S;
    reader->last = VLCD_NEVER;
    return reader;
}

static int rank(vlcd_trace *trace)
{
    i2c_reader *reader = new_reader(trace);
    bool fits = reader && reader->take_line;
    free(reader);
    return fits ? 9 : 0;
}

static bool open_export(vlcd_trace *trace, vlcd_error *error)
{
    while (trace->input->end - trace->input->next < 1 << 19 && vlcd_input_fill(trace->input))
        continue;
    i2c_reader *reader = trace->reader = new_reader(trace);
    char *copy = reader && reader->take_line ? strdup(trace->input->next) : NULL, *rest = copy;
    if (!copy)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    reader->surveying = true;
    for (char *line; (line = vlcd_take_line(&rest));)
        reader->take_line(reader, vlcd_trim(line));
    vlcd_i2c_release(reader);
    free(copy);
    reader->surveying = false;
    reader->frame = 0;
    reader->last = VLCD_NEVER;
    /* A byte's time may be that of any of its last bits. */
    trace->facts->resolution =
        reader->untimed
            ? VLCD_S
            : vlcd_min(VLCD_S, vlcd_max(reader->doubt,
                                        vlcd_max(vlcd_min(reader->shortest / 4, 25 * VLCD_US), VLCD_US)));
    trace->facts->resolution_basis = "how far the export's times can be out";
    if (reader->untimed)
        vlcd_trace_note(trace, "The export has no times, so only the protocol is judged; give sigrok-cli "
                               "--protocol-decoder-samplenum, and vlcd --resolution");
    return vlcd_trace_declare_channel(trace, "SCL", 1, error) &&
           vlcd_trace_declare_channel(trace, "SDA", 1, error);
}

static bool run(vlcd_trace *trace, vlcd_error *error)
{
    i2c_reader *reader = trace->reader;
    vlcd_input *input = trace->input;
    bool cut = false;
    for (char *line; !trace->stopped && (line = vlcd_input_line(input));) {
        const char *fault = reader->take_line(reader, vlcd_trim(line));
        if (fault && !input->line_open)
            return vlcd_fail(error, "%s:%" PRIu64 ": %s", trace->name, input->line, fault);
        cut = fault;
    }
    vlcd_i2c_release(reader);
    if (!trace->stopped && (cut || input->cut))
        vlcd_format(trace->cut, sizeof trace->cut,
                    "The export is cut off at line %" PRIu64 " and is used up to there", input->line);
    return !input->failed || vlcd_fail(error, "%s", input->error.message);
}

const vlcd_trace_format vlcd_format_i2c = {
    .name = "decoded I2C", .rank = rank, .open = open_export, .run = run};
