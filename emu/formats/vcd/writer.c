#include "formats/vcd/writer.h"

#include <inttypes.h>
#include <string.h>

/* Letters only: some readers take '$' or '#' for syntax. */
static char identifier(size_t index)
{
    return (char)(index < 26 ? 'A' + index : 'a' + index - 26);
}

void vlcd_vcd_begin(vlcd_vcd_writer *writer, vlcd_time first, vlcd_time resolution)
{
    writer->zero = vlcd_min(first, 0); /* VCD has no negative times */
    writer->last = VLCD_NEVER;
    fputs("$version vlcd recording, format 1 $end\n$timescale 1ps $end\n", writer->out);
    if (resolution)
        fprintf(writer->out, "$comment Sample period %" PRId64 " ps $end\n", resolution);
    if (writer->zero)
        fprintf(writer->out, "$timezero %" PRId64 " $end\n", writer->zero);
    fputs("$scope module lcd $end\n", writer->out);
    for (size_t i = 0; i < writer->count; i++)
        fprintf(writer->out, "$var wire 1 %c %s $end\n", identifier(i), writer->names[i]);
    fputs("$upscope $end\n$enddefinitions $end\n", writer->out);
}

void vlcd_vcd_end(vlcd_vcd_writer *writer, vlcd_time time)
{
    if (time != writer->last)
        fprintf(writer->out, "#%" PRId64 "\n", time - writer->zero);
    writer->last = time;
}

void vlcd_vcd_put(vlcd_vcd_writer *writer, vlcd_time time, const char *values)
{
    char unknown[VLCD_VCD_SIGNALS];
    bool hole = !values, switched = hole != writer->in_hole;
    if (hole)
        values = memset(unknown, 'x', sizeof unknown);
    if (!switched && !memcmp(values, writer->values, writer->count))
        return;
    vlcd_vcd_end(writer, time);
    if (switched)
        fputs(hole ? "$dumpoff\n" : "$dumpon\n", writer->out);
    char lines[3 * VLCD_VCD_SIGNALS], *next = lines;
    for (size_t i = 0; i < writer->count; i++) {
        if (!switched && values[i] == writer->values[i])
            continue;
        *next++ = writer->values[i] = values[i];
        *next++ = identifier(i);
        *next++ = '\n';
    }
    fwrite(lines, 1, (size_t)(next - lines), writer->out);
    if (switched)
        fputs("$end\n", writer->out);
    writer->in_hole = hole;
}
