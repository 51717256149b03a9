/* A display in a simulator: what the three kinds of plug-in share. */
#ifndef VLCD_HDL_DISPLAY_H
#define VLCD_HDL_DISPLAY_H

#include <vlcd/tooling/events.h>

/* Beside the pins in `high`: the testbench says that the host drives the data lines. */
#define HDL_HOST_DRIVES VLCD_BIT(VLCD_PIN_COUNT)

enum { HDL_MAX_DISPLAYS = 32 };

typedef struct {
    const char *simulator; /* is kept; the other strings are copied */
    const char *instance, *module, *options;
    uint32_t ports; /* the pins that the HDL module has */
    bool two_state;
} hdl_request;

typedef struct hdl_display hdl_display;

/* Ends the process with status 2 if the request is unusable. The display ends with the process at the latest,
 * and gives it its exit status. */
hdl_display *hdl_open(const hdl_request *request);
/* Ends the process likewise. */
_Noreturn void hdl_refuse(hdl_display *display, const char *why);
/* Takes the resolved wires as they stand at `time`, and gives what the display drives on them. A line that is
 * `settling` is to be driven with x; in a two-state simulator it has the wrong level instead. */
vlcd_drive hdl_step(hdl_display *display, vlcd_time time, vlcd_levels wires);
/* Writes the outputs and prints the report. */
void hdl_end(hdl_display *display, vlcd_time time);
/* Displays are numbered from 0 as they are opened. */
int hdl_number_of(const hdl_display *display);
hdl_display *hdl_numbered(int number);

#endif
