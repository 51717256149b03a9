/* The clock tree, and the peripherals' resets. An oscillator is ready as soon as it is switched on. */
#include "stm32/chip.h"

enum { INTERNAL, CRYSTAL, PLL };
enum {
    INTERNAL_ON = 1,
    CRYSTAL_ON = 1 << 16,
    PLL_ON = 1 << 24,
    SWITCHES = 0x15010001,
    RESET_CAUSES = 0x0E000000
};

static int64_t source_rate(device *self, unsigned source)
{
    chip *own = self->chip;
    const family *part = own->family;
    int64_t input = 0;
    if (source < PLL)
        return source == CRYSTAL ? own->crystal : part->clock.internal;
    int64_t rate = part->clock.pll(self->r, part->clock.internal, own->crystal, &input);
    if (input < part->clock.least_input || input > part->clock.most_input || rate > part->clock.fastest)
        fw_circuit_remark(
            own->circuit, own->address,
            "the PLL makes %s from %s, which is outside its range; if the crystal is not %s, give --clock",
            vlcd_rate_label(rate).text, vlcd_rate_label(input).text, vlcd_rate_label(own->crystal).text);
    return vlcd_min(rate, 4 * part->clock.fastest);
}

/* A source takes over once it runs. */
static void follow_switch(device *self)
{
    static const uint32_t needed[] = {INTERNAL_ON, CRYSTAL_ON, PLL_ON, PLL_ON};
    static const uint8_t core_shifts[16] = {[8] = 1, 2, 3, 4, 6, 7, 8, 9};
    chip *own = self->chip;
    const family *part = own->family;
    uint32_t *config = &self->r[part->clock.config / 4];
    if (self->r[0] & needed[*config & 3])
        *config = (*config & ~12u) | (*config & 3) << 2;
    int64_t hz = vlcd_max(1000, source_rate(self, *config >> 2 & 3) >> core_shifts[*config >> 4 & 15]);
    own->dividers[UNGATED] = own->dividers[AHB] = 1;
    for (int i = 0; i < 2; i++) {
        unsigned code = *config >> part->clock.apb_shift[i] & 7;
        own->dividers[APB1 + i] = code < 4 ? 1 : 2u << (code - 4);
    }
    if (hz == own->hz)
        return;
    own->base_time = own->hz ? chip_time(own, own->now) : 0;
    own->base_cycle = own->now;
    own->hz = hz;
    own->until = own->attention = 0;
}

static void write_rcc(device *self, unsigned offset, uint32_t value)
{
    chip *own = self->chip;
    const family *part = own->family;
    uint32_t *word = &self->r[offset / 4];
    if (!offset)
        value = (value & ~(2u * SWITCHES)) | (value & SWITCHES) << 1;
    else if (offset == part->clock.config)
        value = (value & ~12u) | (*word & 12);
    else if (offset == part->clock.low_speed || offset == part->clock.low_speed + 4u)
        value = (value & ~2u) | (value & 1) << 1;
    if (offset == part->clock.low_speed + 4u && value >> 24 & 1) /* RMVF */
        value &= 0xFFFFFF;
    for (device *each = own->devices; each < own->devices + own->device_count; each++)
        if (each->row->bus != UNGATED &&
            offset + part->clock.resets_before == part->clock.enables[each->row->bus] &&
            value >> each->row->gate & 1)
            device_reset(each);
    *word = value;
    if (offset <= part->clock.config)
        follow_switch(self);
}

static void reset_rcc(device *self)
{
    const family *part = self->chip->family;
    self->r[0] = 0x83;
    self->r[1] = part->clock.pll_reset;
    self->r[part->clock.low_speed / 4 + 1] = self->chip->resets ? 0x14000000 : RESET_CAUSES;
    follow_switch(self);
}

const device_kind rcc_kind = {.reset = reset_rcc, .write = write_rcc};
