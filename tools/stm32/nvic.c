/* Which exception comes next. */
#include "stm32/chip.h"

#include <string.h>

enum { IPR = 0x400, SHPR = 0xD18, AIRCR = 0xD0C, FIRST_CONFIGURABLE = 4, LOWEST = 256 };

static int priority_of(const chip *self, unsigned number)
{
    const uint8_t *bytes = (const uint8_t *)self->system->r;
    return number < FIRST_CONFIGURABLE ? -1
           : number < FIRST_IRQ        ? bytes[SHPR + number - FIRST_CONFIGURABLE]
                                       : bytes[IPR + number - FIRST_IRQ];
}

/* Only the upper bits decide on preemption. */
static int group_of(const chip *self, int priority)
{
    return priority < 0 ? priority : priority & -(2 << (self->system->r[AIRCR / 4] >> 8 & 7));
}

void nvic_review(chip *self)
{
    int best = LOWEST, running = LOWEST;
    self->nvic.first_pending = 0;
    for (unsigned number = 0; number < EXCEPTIONS; number++) {
        uint64_t eight = UINT64_MAX;
        if (number % 8 == 0)
            memcpy(&eight, self->nvic.state + number, sizeof eight);
        number += eight & UINT64_C(0x0101010101010101) * (PENDING | ACTIVE) ? 0 : 7;
        unsigned state = self->nvic.state[number];
        if (state <= ENABLED)
            continue;
        int priority = priority_of(self, number);
        if (state & ACTIVE)
            running = (int)vlcd_min(running, group_of(self, priority));
        if (state & PENDING && (state & ENABLED || number < FIRST_IRQ) && priority < best) {
            best = priority;
            self->nvic.first_pending = number;
        }
    }
    self->nvic.due = group_of(self, best) < running ? self->nvic.first_pending : 0;
    if (self->nvic.due)
        self->attention = 0;
}

void nvic_pend(chip *self, unsigned number)
{
    enum { SCR = 0xD10, EVENT_ON_PENDING = 0x10 };
    self->nvic.state[number] |= PENDING;
    self->event |= (self->system->r[SCR / 4] & EVENT_ON_PENDING) != 0;
    nvic_review(self);
    chip_stir(self);
}

bool nvic_is_masked(const chip *self, bool by_primask_too)
{
    int priority = group_of(self, priority_of(self, self->nvic.due)),
        base = (int)chip_get(self, UC_ARM_REG_BASEPRI) & 0xF0;
    return priority >= 0 &&
           ((by_primask_too && chip_get(self, UC_ARM_REG_PRIMASK)) || chip_get(self, UC_ARM_REG_FAULTMASK) ||
            (base && priority >= group_of(self, base)));
}
