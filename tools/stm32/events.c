/* What all peripherals need: their clock, their next event and their interrupt lines. */
#include "stm32/chip.h"

#include <string.h>

cycles chip_cycle_at(const chip *self, vlcd_time time)
{
    cycles cycle =
        self->base_cycle + (cycles)((double)(time - self->base_time) * (double)self->hz / (double)VLCD_S) - 1;
    cycle = vlcd_max(cycle, self->base_cycle);
    while (chip_time(self, cycle) < time)
        cycle++;
    return cycle;
}

static device *earliest(chip *self)
{
    device *first = self->devices;
    for (device *each = first; each < self->devices + self->device_count; each++)
        first = each->due < first->due ? each : first;
    return first;
}

void device_schedule(device *self, cycles due)
{
    chip *own = self->chip;
    bool was_first = self->due == own->next_event;
    self->due = due;
    own->next_event = was_first ? earliest(own)->due : vlcd_min(own->next_event, due);
    own->attention = vlcd_min(own->attention, due);
}

void chip_run_events(chip *self, cycles to)
{
    while (self->next_event <= to) {
        device *first = earliest(self);
        self->now = vlcd_max(self->now, first->due);
        device_schedule(first, NEVER);
        first->row->kind->event(first);
        chip_stir(self);
    }
    self->now = vlcd_max(self->now, to);
}

void device_request(device *self, unsigned irq, bool level)
{
    chip *own = self->chip;
    uint64_t bit = UINT64_C(1) << (self - own->devices) % 64, *lines = &own->nvic.lines[FIRST_IRQ + irq];
    *lines = level ? *lines | bit : *lines & ~bit;
    if (level && !(own->nvic.state[FIRST_IRQ + irq] & (PENDING | ACTIVE)))
        nvic_pend(own, FIRST_IRQ + irq);
}

void device_reset(device *self)
{
    const device_row *row = self->row;
    device_schedule(self, NEVER);
    device_request(self, row->irq, false);
    device_request(self, row->second_irq, false);
    *self = (device){.chip = self->chip, .row = row, .r = self->r, .due = NEVER, .remarked = self->remarked};
    if (!row->kind)
        return;
    memset(self->r, 0, row->size ? row->size : 0x400);
    if (row->kind->reset)
        row->kind->reset(self);
}

bool device_is_clocked(const device *self)
{
    const chip *own = self->chip;
    return self->row->bus == UNGATED ||
           own->rcc->r[own->family->clock.enables[self->row->bus] / 4] >> self->row->gate & 1;
}
