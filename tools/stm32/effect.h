/* What an instruction does to values that change by the same amount in every turn of a loop. */
#ifndef VLCD_STM32_EFFECT_H
#define VLCD_STM32_EFFECT_H

#include <stdbool.h>
#include <stdint.h>

enum { NO_REGISTER = 15, SP = 13, LR = 14 };

/* Moves, sums and differences keep such values regular, and have all fields 0 or NO_REGISTER. */
typedef struct {
    bool opaque;     /* it has state beyond the core's registers and RAM */
    uint16_t steady; /* registers that must not change from turn to turn */
    /* A comparison of `left` with `right` or `constant`, or an access at `left` plus either. */
    uint8_t left, right, shift;
    uint32_t constant;
    bool compares, adds, stores;
    uint8_t width, count; /* of the access's items, in bytes; and how many */
    uint8_t cut, cut_to;  /* a register of which only so many bytes count */
} effect;

effect effect_of(const uint8_t *code);

#endif
