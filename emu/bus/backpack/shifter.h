/* A 74HC595: SCK shifts SER in, and RCK latches. Its own timing limits are not checked. */
#ifndef VLCD_BUS_BACKPACK_SHIFTER_H
#define VLCD_BUS_BACKPACK_SHIFTER_H

#include "bus/backpack/port.h"

/* Plain data; starts as all zeros. */
typedef struct {
    uint32_t low; /* the inputs that were low at the last step */
    uint8_t bits;
} vlcd_shifter;

/* True if it has latched new outputs. */
bool vlcd_shifter_step(vlcd_shifter *shifter, vlcd_port *port, vlcd_levels levels);

#endif
