/* Writes single-bit signals as a VCD in picoseconds. */
#ifndef VLCD_FORMATS_VCD_WRITER_H
#define VLCD_FORMATS_VCD_WRITER_H

#include <vlcd/tooling/events.h>

enum { VLCD_VCD_SIGNALS = 40 };

/* The name under which a recording shows VLCD_SAMPLE. */
#define VLCD_SAMPLE_NAME "host_sample"

typedef struct {
    FILE *out;
    size_t count;
    const char *names[VLCD_VCD_SIGNALS];
    char values[VLCD_VCD_SIGNALS]; /* as last written */
    vlcd_time zero, last;
    bool in_hole;
} vlcd_vcd_writer;

/* Writes the header for the signals in `names`. `first` is the time of the first instant. */
void vlcd_vcd_begin(vlcd_vcd_writer *writer, vlcd_time first, vlcd_time resolution);
/* `values` has one of 0, 1, z and x per signal; NULL is a hole. */
void vlcd_vcd_put(vlcd_vcd_writer *writer, vlcd_time time, const char *values);
void vlcd_vcd_end(vlcd_vcd_writer *writer, vlcd_time time);

#endif
