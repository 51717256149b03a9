/* What a signal's name says. */
#ifndef VLCD_WIRING_NAMES_H
#define VLCD_WIRING_NAMES_H

#include "formats/trace.h"

/* The pin of any module that it stands for, as VLCD_BIT(pin); several for a bus; 0 for none. `loosely` asks
 * instead whether it might be R/W. */
uint32_t vlcd_pins_named(const vlcd_signal *signal, bool loosely);
/* 2 with "lcd" in its own name, 1 in its scope's, otherwise 0. */
int vlcd_name_rank(const vlcd_signal *signal);
bool vlcd_names_clock(const vlcd_signal *signal);
int vlcd_scope_depth(const vlcd_signal *signal);
bool vlcd_same_scope(const vlcd_signal *a, const vlcd_signal *b);
/* A testbench's signal, and the port of the same name inside it. */
bool vlcd_is_inner_twin(const vlcd_signal *outer, const vlcd_signal *inner);
/* The input of a 74HC595 that a signal is named after, or VLCD_DB0 for none. */
vlcd_pin vlcd_shifter_pin_named(const vlcd_signal *signal);

#endif
