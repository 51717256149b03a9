/* Interrupts and events from the pins. */
#include "stm32/chip.h"

enum { IMR, EMR, RTSR, FTSR, SWIER, PR };

static void request(device *self)
{
    static const struct {
        uint16_t lines;
        uint8_t irq;
    } groups[] = {{1, 6}, {2, 7}, {4, 8}, {8, 9}, {0x10, 10}, {0x3E0, 23}, {0xFC00, 40}};
    for (size_t i = 0; i < VLCD_COUNT(groups); i++)
        device_request(self, groups[i].irq, self->r[PR] & self->r[IMR] & groups[i].lines);
}

void exti_edges(chip *self, unsigned port, unsigned rising, unsigned falling)
{
    uint32_t *r = self->exti->r, lines = 0;
    const uint32_t *selectors = chip_register(self, self->family->pin_selectors);
    for (unsigned rest = (rising & r[RTSR]) | (falling & r[FTSR]); rest; rest &= rest - 1) {
        unsigned line = (unsigned)__builtin_ctz(rest);
        lines |= (uint32_t)((selectors[line / 4] >> line % 4 * 4 & 15) == port) << line;
    }
    if (!lines)
        return;
    self->event |= (lines & r[EMR]) != 0;
    r[PR] |= lines & r[IMR];
    request(self->exti);
}

static void write_exti(device *self, unsigned offset, uint32_t value)
{
    if (offset / 4 == PR)
        self->r[PR] &= ~value;
    else if (offset / 4 == SWIER)
        self->r[PR] |= value & self->r[IMR];
    else
        self->r[offset / 4] = value;
    request(self);
}

const device_kind exti_kind = {.write = write_exti, .input = true};
