/* Which signal drives which pin: by the user's map, then by name. */
#ifndef VLCD_WIRING_WIRING_H
#define VLCD_WIRING_WIRING_H

#include "formats/trace.h"

typedef struct {
    const vlcd_signal *signal; /* NULL if the pin is tied or has nothing */
    size_t bit;                /* counted from the right */
    bool inverted, tied, mapped;
    bool pinned; /* the map gave its whole name */
    vlcd_level level;
    int rank;                 /* of a match by name: how surely the signal belongs to an LCD */
    const vlcd_signal *rival; /* another that matches as well */
} vlcd_wire;

typedef struct {
    vlcd_wire wires[VLCD_SAMPLE + 1];
} vlcd_wiring;

/* The pin that a signal's name stands for, as VLCD_BIT(pin); several for a bus; 0 for none. */
uint32_t vlcd_pins_named(const vlcd_signal *signal, const vlcd_info *info, int *rank);
bool vlcd_names_clock(const vlcd_signal *signal);

/* Fills in what the map and the names give, for the module's pins and for SCL and SDA. */
bool vlcd_wiring_find(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info, const vlcd_map *map,
                      vlcd_error *error);
/* The inputs that have no signal or more than one. */
uint32_t vlcd_wiring_unsettled(const vlcd_wiring *wiring, const vlcd_info *info);
/* Taps the trace's signals, straps the other inputs, and describes the result in the trace's facts. */
void vlcd_wiring_bind(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info);
/* In the syntax of --map, with ? for the inputs in `wanted` that have nothing. */
void vlcd_wiring_describe(const vlcd_wiring *wiring, const vlcd_info *info, uint32_t wanted, char *out,
                          size_t size);
/* Says why the wiring is unsettled, lists the signals and suggests a map. May use up the trace. */
void vlcd_wiring_explain(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info, vlcd_error *error);

/* Works a character module's wiring out from the traffic on unnamed channels. Uses up the trace. */
bool vlcd_wiring_infer(vlcd_wiring *wiring, vlcd_trace *trace);

#endif
