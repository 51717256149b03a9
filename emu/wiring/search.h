/* Finds the wiring under which the probed strobes read most like an initialisation and a picture. */
#ifndef VLCD_WIRING_SEARCH_H
#define VLCD_WIRING_SEARCH_H

#include "wiring/candidates.h"
#include "wiring/probe.h"

typedef struct {
    vlcd_wire strobe, rs, rw, data[8];
    vlcd_sense sense;
    int score;
    bool found, legal; /* its pulses are long enough for the chip */
} vlcd_fit;

/* The pins that take only their candidates, if they have any. The map is always obeyed. */
typedef enum { VLCD_TRUST_ALL, VLCD_TRUST_CONTROLS, VLCD_TRUST_NONE } vlcd_trust;

typedef struct {
    const vlcd_probe *probe;
    const vlcd_candidates *candidates;
    const vlcd_socket *socket;
    vlcd_trust trust;
    vlcd_fit first, best,
        second; /* the first tried is the likeliest by name; the second best has another meaning */
} vlcd_search;

/* E or /WR */
vlcd_pin vlcd_strobe_pin(const vlcd_socket *socket);
/* Tries one signal as the strobe, with everything else as it can be. */
void vlcd_search_strobe(vlcd_search *search, vlcd_wire strobe);
/* At least three usual commands; in a capture that begins mid-run, text instead. */
bool vlcd_fit_convinces(const vlcd_fit *fit, const vlcd_socket *socket);

#endif
