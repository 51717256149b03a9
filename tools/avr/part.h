/* A simavr part with its firmware loaded, made safe to run: it does not print, sleep or abort. */
#ifndef VLCD_AVR_PART_H
#define VLCD_AVR_PART_H

#include "avr/program.h"

#include <sim_avr.h>
#include <sim_io.h>

avr_t *part_open(const char *mcu, const avr_program *image, vlcd_error *error);
/* "atmega328" for "ATmega328P-PU". */
vlcd_label part_stem(const char *mcu);
void part_close(avr_t *avr);
/* The next peripheral of a kind, such as "port"; the first if `after` is NULL. */
avr_io_t *part_peripheral(const avr_t *avr, const char *kind, const avr_io_t *after);

#endif
