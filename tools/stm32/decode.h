/* What an instruction costs, and what the run loop must know of it. */
#ifndef VLCD_STM32_DECODE_H
#define VLCD_STM32_DECODE_H

#include "stm32/family.h"

typedef enum {
    OP_UNDECODED,
    OP_PLAIN,
    OP_BRANCH,
    OP_CALL,
    OP_RETURN, /* or any other jump through a register or memory */
    OP_IT,     /* this and those after it need attention before they run */
    OP_MASK,   /* may let an interrupt in */
    OP_SELF,   /* closes a loop that does nothing */
    OP_WFI,
    OP_WFE,
    OP_SEV,
    OP_YIELD,
    OP_BREAK,
} op_kind;

typedef struct {
    uint8_t kind, size, cost;
    uint8_t stalls; /* times that it waits for the flash */
    uint8_t pipes;  /* 1 if it is a load, which saves a cycle after another */
    uint8_t block;  /* the bytes that an IT governs */
    uint8_t failures;
    uint16_t wait; /* turns before the loop that it closes is looked at again */
} op;

/* `code` has 16 bytes after the instruction, and 8 before it. */
op decode(const family *part, bool fast, const uint8_t *code, uint32_t address);

static inline unsigned halfword_at(const uint8_t *code)
{
    return code[0] | (unsigned)code[1] << 8;
}

static inline unsigned size_of(unsigned first)
{
    return first >> 11 >= 0x1D ? 4 : 2;
}

#endif
