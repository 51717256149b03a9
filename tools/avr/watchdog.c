/* The watchdog. It has an oscillator of its own, so it counts time and not cycles. */
#include "avr/chip.h"

#define SHORTEST (16 * VLCD_MS)
enum {
    WDE = 0x08,
    WDCE = 0x10,
    WDP3 = 0x20,
    WDIE = 0x40,
    WDIF = 0x80,
    PRESCALER = WDP3 | 7,
    OPEN_CYCLES = 4
};

static uint8_t *control_of(const chip *self)
{
    return &self->avr->data[self->watchdog.registers->wde.reg];
}

void watchdog_restart(chip *self)
{
    unsigned control = self->watchdog.registers ? *control_of(self) : 0;
    vlcd_time before = self->watchdog.at;
    self->watchdog.at = control & (WDE | WDIE)
                            ? chip_now(self) + (SHORTEST << ((control & 7) + (control & WDP3 ? 8 : 0)))
                            : VLCD_FOREVER;
    if (self->watchdog.at < before)
        self->until = 0;
}

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    unsigned old = avr->data[address], open = chip_write_cycle(self) <= self->watchdog.open_until;
    bool classic = self->family->classic;
    unsigned free = classic ? 7 : WDIE | (open ? PRESCALER : 0),
             forced = !classic && avr_regbit_get(avr, self->watchdog.registers->wdrf) ? WDE : 0;
    if ((value & (WDCE | WDE)) == (WDCE | WDE))
        self->watchdog.open_until = chip_write_cycle(self) + OPEN_CYCLES;
    avr->data[address] = (uint8_t)((value & (free | WDE)) |
                                   (old & ~free & ~(open ? WDE : 0u) & ~(unsigned)(value & WDIF)) | forced);
    if ((avr->data[address] ^ old) & PRESCALER || !(old & (WDE | WDIE)) ||
        !(avr->data[address] & (WDE | WDIE)))
        watchdog_restart(self);
}

bool watchdog_expire(chip *self)
{
    if (!(*control_of(self) & WDIE) || (*control_of(self) & (WDIF | WDE)) == (WDIF | WDE))
        return true;
    interrupts_raise(self, &self->watchdog.registers->watchdog);
    watchdog_restart(self);
    return false;
}

void watchdog_attach(chip *self)
{
    avr_watchdog_t *registers = self->watchdog.registers =
        (avr_watchdog_t *)part_peripheral(self->avr, "watchdog", NULL);
    if (registers)
        chip_handle(self, registers->wde.reg, on_control, NULL, self);
}
