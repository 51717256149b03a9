/* Which signal drives which pin: by the user's map, then by name, and where those leave a choice, by the
 * traffic. */
#ifndef VLCD_WIRING_WIRING_H
#define VLCD_WIRING_WIRING_H

#include "chips/chip.h"
#include "formats/trace.h"

typedef struct {
    const vlcd_signal *signal; /* NULL if the pin is tied or has nothing */
    size_t bit;                /* counted from the right */
    bool inverted, tied, mapped;
    vlcd_level level;
    const vlcd_signal *rival; /* another that fits as well */
} vlcd_wire;

enum { VLCD_MAX_BYSTANDERS = 16 };

typedef struct {
    vlcd_wire wires[VLCD_SAMPLE + 1];
    bool i2c;      /* the module is reached through SCL and SDA */
    bool inferred; /* the traffic gave pins that have no name */
    bool doubtful; /* and another wiring would do nearly as well */
    /* Signals that look like pins and are not used. */
    size_t bystander_count;
    const vlcd_signal *bystanders[VLCD_MAX_BYSTANDERS];
    uint64_t seen_high, seen_low;
} vlcd_wiring;

/* What a wiring is for. */
typedef struct {
    const vlcd_info *info;
    const vlcd_controller *controller;
    const vlcd_config *config;
} vlcd_socket;

/* Starts a wiring with what the map gives. */
bool vlcd_wiring_apply_map(vlcd_wiring *wiring, const vlcd_trace *trace, const vlcd_info *info,
                           const vlcd_map *map, vlcd_error *error);
/* Fills in the rest as far as it can. May read the trace's beginning, and then rewinds it. */
bool vlcd_wiring_complete(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_socket *socket,
                          vlcd_error *error);
/* The inputs that have no signal or more than one. */
uint32_t vlcd_wiring_unsettled(const vlcd_wiring *wiring, const vlcd_info *info);
/* Taps the trace's signals, straps the other inputs, and describes the result in the trace's facts. */
void vlcd_wiring_bind(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info);
/* After the run: notes the bystanders that moved. */
void vlcd_wiring_name_bystanders(const vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info);
/* In the syntax of --map, with ? for the inputs in `wanted` that have nothing. */
void vlcd_wiring_describe(const vlcd_wiring *wiring, const vlcd_info *info, uint32_t wanted, char *out,
                          size_t size);
/* Says why the wiring is unsettled and lists the signals. The trace's facts get a map to offer. */
void vlcd_wiring_explain(const vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info,
                         vlcd_error *error);

#endif
