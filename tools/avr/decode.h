/* What the run loop must know of an instruction before simavr carries it out. */
#ifndef VLCD_AVR_DECODE_H
#define VLCD_AVR_DECODE_H

#include <sim_avr.h>
#include <stdbool.h>

typedef enum {
    OP_UNDECODED,
    OP_PLAIN, /* touches only the registers */
    OP_LOAD,
    OP_STORE,
    OP_PORT_IN, /* these two are for the run loop to make of IN, and of OUT, SBI and CBI */
    OP_PORT_OUT,
    OP_AHEAD, /* a branch or relative jump forward */
    OP_CALL,
    OP_RETURN,
    OP_JUMP,    /* indirect */
    OP_BACK,    /* a jump or branch that may close a loop */
    OP_COUNTED, /* one that closes a loop which only counts down */
    OP_SELF,
    OP_SLEEP,
    OP_WDR,
    OP_SPM,
    OP_RESET, /* whatever stands at the reset vector */
    OP_INVALID,
    OP_ASTRAY, /* outside the program */
} op_kind;

typedef struct {
    uint8_t kind;
    uint8_t run; /* plain: how many instructions may run in one go. Counted: the cycles of one turn. A call:
                    its words */
    uint8_t pointer; /* the data address of the pointer that a load or store goes through, or 0 */
    uint8_t bit; /* the mask of SBI, CBI, SBIC or SBIS; for a branch, 8 and the number of its flag; else 0 */
    bool quick;  /* the access is in the instruction's first cycle; a branch is taken if its flag is set */
    uint8_t width, counter[4]; /* a counted loop's registers, lowest first */
    uint32_t target; /* of a direct call, or of a branch or relative jump; 0 if simavr must find it */
    uint16_t offset; /* added to the pointer. Counted: the flags that its last turn clears */
} op;

op decode(const avr_t *avr, uint32_t address);

static inline unsigned opcode_at(const avr_t *avr, uint32_t address)
{
    return avr->flash[address] | (unsigned)avr->flash[address + 1] << 8;
}

#endif
