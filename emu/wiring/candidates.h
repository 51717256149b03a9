/* The signals that could be each pin by their names, the likeliest first. */
#ifndef VLCD_WIRING_CANDIDATES_H
#define VLCD_WIRING_CANDIDATES_H

#include "wiring/wiring.h"

enum { VLCD_MAX_CANDIDATES = 6, VLCD_MAX_BUSES = 4 };

typedef struct {
    size_t count;
    vlcd_wire wires[VLCD_MAX_CANDIDATES];
    int merits[VLCD_MAX_CANDIDATES];
} vlcd_candidate_list;

typedef struct {
    vlcd_candidate_list pins[VLCD_SAMPLE + 1]; /* not the data lines */
    vlcd_candidate_list loose_rw;
    size_t bus_count;
    vlcd_wire buses[VLCD_MAX_BUSES][8]; /* DB0 to DB7 */
    int bus_merits[VLCD_MAX_BUSES];
} vlcd_candidates;

/* A pin that `mapped` has is its own only candidate. False if memory runs out. */
bool vlcd_candidates_find(vlcd_candidates *found, const vlcd_trace *trace, const vlcd_info *info,
                          const vlcd_wiring *mapped);

#endif
