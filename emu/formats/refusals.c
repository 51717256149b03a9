/* Files that vlcd knows but does not read, and what to do instead. */
#include "formats/trace.h"

#include <string.h>

#define EXPORT_RAW "export the raw channels instead; in Logic 2 that is File > Export Raw Data"

static const struct {
    const char *mark;
    size_t size; /* 0 for a heading, in which spaces and quotes do not count */
    const char *what, *advice;
} known[] = {
    {"GHDLwave", 8, "a GHW dump", "run GHDL with --fst=FILE or --vcd=FILE instead of --wave"},
    {"<SALEAE>", 8, "one channel of a Saleae binary export",
     "give the folder that holds the digital_N.bin files"},
    {"\177ELF", 4, "a program", "`vlcd run` takes firmware, as a file"},
    {"\x7F\x01\x0A\x01\x0A"
     "Data save2",
     15, "a Saleae Logic 1 session (.logicdata)", "in Logic 1 choose Options > Export Data, as CSV or VCD"},
    {"time[s],value", 0,
     "an analyzer's decoded export, such as Simple Parallel, with no E and no pulse timing", EXPORT_RAW},
    {"time[s],analyzername", 0, "Logic 1's export of all analyzers' decoded text",
     "export the I2C analyzer alone, or the raw channels"},
    {"time[s],packetid", 0, "an analyzer's decoded export of another bus than I2C", EXPORT_RAW},
    {"name,type,start_time", 0, "Logic 2's table of decoded data, for another bus than I2C", EXPORT_RAW},
    {"id,time[", 0, "DSView's export of decoded text",
     "save the capture as .dsl, or export it as CSV or VCD"},
};

static bool heading_begins(const vlcd_input *input, const char *mark)
{
    const char *text = input->next;
    for (; *mark; mark++, text++) {
        text += strspn(text, " \"\r\n");
        if (vlcd_lower(*text) != *mark && !(*mark == ',' && (*text == ';' || *text == '\t')))
            return false;
    }
    return mark[-1] != 'e' || !vlcd_is_letter(*text);
}

static bool refuse(const vlcd_trace *trace, const char *what, const char *advice, vlcd_error *error)
{
    vlcd_set_error(error, "%s: this is %s, which vlcd does not read; %s", trace->name, what, advice);
    return true;
}

bool vlcd_trace_refuse(const vlcd_trace *trace, vlcd_error *error)
{
    if (!trace->input)
        return refuse(trace, "a folder with no digital_N.bin files",
                      "give a file, or the folder of a Saleae binary export", error);
    if (trace->archive)
        return refuse(trace, "a ZIP archive that is no sigrok, DSView, Saleae or Vivado capture",
                      "unpack it, or save a spreadsheet as CSV", error);
    for (size_t i = 0; i < VLCD_COUNT(known); i++)
        if (known[i].size ? vlcd_trace_begins_with(trace, known[i].mark, known[i].size)
                          : heading_begins(trace->input, known[i].mark))
            return refuse(trace, known[i].what, known[i].advice, error);
    return false;
}
