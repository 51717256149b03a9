/* The instructions that polling loops are made of, carried out without the cost of a call into simavr. */
#ifndef VLCD_AVR_DIRECT_H
#define VLCD_AVR_DIRECT_H

#include "avr/chip.h"

/* BRBS, BRBC or RJMP. */
static inline void direct_branch(avr_t *avr, const op *each)
{
    bool taken = !each->bit || (avr->sreg[each->bit & 7] != 0) == each->quick;
    avr->pc = taken ? each->target : avr->pc + 2;
    avr->cycle += 1u + taken;
}

static inline void direct_set_stack(avr_t *avr, unsigned sp)
{
    avr->data[R_SPL] = (uint8_t)sp;
    avr->data[R_SPH] = (uint8_t)(sp >> 8);
}

/* CALL or RCALL, with a 16-bit PC. */
static inline void direct_call(avr_t *avr, const op *each, unsigned sp)
{
    uint32_t next = avr->pc / 2 + each->run;
    avr->data[sp] = (uint8_t)next;
    avr->data[sp - 1] = (uint8_t)(next >> 8);
    direct_set_stack(avr, sp - 2);
    avr->pc = each->target;
    avr->cycle += 2u + each->run;
}

/* RET likewise; `sp` is the stack pointer after it. */
static inline void direct_return(avr_t *avr, unsigned sp)
{
    avr->pc = 2 * (avr->data[sp] | (uint32_t)avr->data[sp - 1] << 8);
    direct_set_stack(avr, sp);
    avr->cycle += 4;
}

/* IN, OUT, SBI or CBI on a port's register. Its handlers keep the account of what is stirred. */
static inline void direct_port(chip *self, const op *each)
{
    avr_t *avr = self->avr;
    unsigned code = opcode_at(avr, avr->pc);
    uint8_t *own = &avr->data[code >> 4 & 31];
    chip_port *port = avr->io[AVR_DATA_TO_IO(each->offset)].w.param;
    if (each->kind == OP_PORT_IN)
        *own = ports_on_read(avr, each->offset, port);
    else
        ports_on_write(avr, each->offset,
                       !each->bit     ? *own
                       : code & 0x200 ? avr->data[each->offset] | each->bit
                                      : avr->data[each->offset] & (uint8_t)~each->bit,
                       port);
    avr->pc += 2;
    avr->cycle += 2u - each->quick;
}

#endif
