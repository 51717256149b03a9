/* The system clock: its prescaler, and its halt in power-down. */
#include "avr/chip.h"

enum { CLKPCE = 0x80, LARGEST_PRESCALER = 8, OPEN_CYCLES = 4 };

void clock_set_prescaler(chip *self, unsigned prescaler)
{
    self->base_ticks += (2 * self->avr->cycle - self->base_half_cycle) << self->prescaler;
    self->base_half_cycle = 2 * self->avr->cycle;
    self->prescaler = prescaler;
    self->avr->frequency = (uint32_t)vlcd_max(1, self->hz >> prescaler);
    self->until = 0;
}

static void on_prescaler(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    if (value == CLKPCE) {
        self->prescaler_open_until = chip_write_cycle(self) + OPEN_CYCLES;
    } else if (value <= LARGEST_PRESCALER && chip_write_cycle(self) <= self->prescaler_open_until) {
        if (value)
            fw_circuit_remark(self->circuit, avr->pc, "CLKPR divides the clock of %s by %d",
                              vlcd_rate_label(self->hz).text, 1 << value);
        clock_set_prescaler(self, avr->data[address] = value);
    }
}

void clock_attach(chip *self)
{
    self->tick = VLCD_S % (2 * self->hz) ? 0 : VLCD_S / (2 * self->hz);
    chip_handle(self, self->family->clkpr, on_prescaler, NULL, self);
}

avr_cycle_count_t clock_cycle_near(const chip *self, vlcd_time time)
{
    double cycles = (double)(time - chip_now(self)) / 1e12 * (double)self->hz / (1 << self->prescaler);
    return self->avr->cycle + (cycles < 1 ? 1 : (avr_cycle_count_t)cycles);
}

void clock_stand_still(chip *self, avr_cycle_count_t until)
{
    self->base_ticks += 2 * (until - self->avr->cycle) << self->prescaler;
    self->until = 0;
}
