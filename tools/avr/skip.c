/* Jumps over whole turns of loops, but never past a timer's event, so that nothing comes at another cycle. */
#include "avr/chip.h"

#include <string.h>

enum { LONGEST_PERIOD = 1 << 12 }; /* in backward jumps */

static avr_cycle_count_t room(const chip *self)
{
    avr_cycle_count_t next = chip_next_event(self);
    return next > self->avr->cycle && !(self->due && self->avr->sreg[S_I]) ? next - self->avr->cycle : 0;
}

/* A loop that does not end before the event is left one real turn, to set the flags. */
void skip_counted(chip *self, const op *loop, uint32_t end)
{
    uint8_t *registers = self->avr->data;
    uint32_t count = 0;
    for (unsigned i = loop->width; i-- > 0;)
        count = count << 8 | registers[loop->counter[i]];
    if (count && (avr_cycle_count_t)count * loop->run <= room(self)) {
        for (unsigned i = 0; i < loop->width; i++)
            registers[loop->counter[i]] = 0;
        for (unsigned flags = loop->offset; flags; flags &= flags - 1)
            self->avr->sreg[__builtin_ctz(flags)] = 0;
        self->avr->sreg[S_Z] = 1;
        self->avr->cycle += (avr_cycle_count_t)count * loop->run - 1;
        self->avr->pc = end;
        return;
    }
    int64_t turns = count > 1 ? vlcd_min(count, (int64_t)(room(self) / loop->run)) - 1 : 0;
    if (turns <= 0)
        return;
    self->avr->cycle += (avr_cycle_count_t)turns * loop->run;
    count -= (uint32_t)turns;
    for (unsigned i = 0; i < loop->width; i++, count >>= 8)
        registers[loop->counter[i]] = (uint8_t)count;
}

static chip_mark mark_of(const chip *self)
{
    chip_mark mark;
    memcpy(mark.registers, self->avr->data, sizeof mark.registers);
    memcpy(mark.flags, self->avr->sreg, sizeof mark.flags);
    memcpy(mark.stack, self->avr->data + R_SPL, sizeof mark.stack);
    mark.memory = self->skip.memory;
    return mark;
}

static bool is_at_mark(const chip *self)
{
    const chip_mark *mark = &self->skip.mark;
    const avr_t *avr = self->avr;
    return avr->pc == self->skip.head && mark->memory == self->skip.memory &&
           !memcmp(mark->registers, avr->data, sizeof mark->registers) &&
           !memcmp(mark->flags, avr->sreg, sizeof mark->flags) &&
           !memcmp(mark->stack, avr->data + R_SPL, sizeof mark->stack);
}

/* A machine that comes back to the same state, with nothing stirred meanwhile, repeats itself until something
 * happens. The mark moves on after 1, 2, 4, ... jumps, so that inner loops do not hide an outer one (Brent).
 */
void skip_idle(chip *self)
{
    avr_t *avr = self->avr;
    if (self->skip.limit && is_at_mark(self)) {
        avr_cycle_count_t period = avr->cycle - self->skip.cycle;
        avr->cycle += room(self) / period * period;
    } else if (self->skip.limit && ++self->skip.jumps < self->skip.limit) {
        return;
    }
    self->skip.limit = (uint32_t)vlcd_min(2 * self->skip.limit + 1, LONGEST_PERIOD);
    self->skip.jumps = 0;
    self->skip.head = avr->pc;
    self->skip.cycle = avr->cycle;
    self->skip.mark = mark_of(self);
}
