/* The core's own registers: SysTick, the NVIC, the system control block and the cycle counter. */
#include "stm32/chip.h"

enum {
    CSR = 0x10 / 4,
    RVR,
    CVR,
    CALIB,
    CPUID = 0xD00 / 4,
    ICSR,
    VTOR,
    AIRCR,
    SHPR1 = 0xD18 / 4,
    SHPR3 = 0xD20 / 4
};
enum {
    ISER = 0x100,
    ICER = 0x180,
    ISPR = 0x200,
    ICPR = 0x280,
    IABR = 0x300,
    IPR = 0x400,
    IPR_END = 0x500,
    STIR = 0xF00
};
enum { COUNTING = 1, INTERRUPTS = 2, UNDIVIDED = 4, COUNTFLAG = 1 << 16, TWENTY_FOUR_BITS = 0xFFFFFF };
enum { NMI = 2, RESET_REQUEST = 4, AIRCR_KEY = 0x05FA };

static cycles tick_of(const device *self)
{
    return self->r[CSR] & UNDIVIDED ? 1 : 8;
}

/* From 0 the counter takes one tick to reload. */
static void start_ticking(device *self)
{
    uint32_t ticks = self->r[CVR] ? self->r[CVR] : self->r[RVR] ? self->r[RVR] + 1 : 0;
    self->zero_at = self->r[CSR] & COUNTING && ticks ? self->chip->now + ticks * tick_of(self) : NEVER;
    device_schedule(self, self->zero_at);
}

/* The reload value that counts is the one at the time of the reload. */
static uint32_t present_count(device *self)
{
    if (self->zero_at == NEVER)
        return self->r[CVR];
    cycles left = (self->zero_at - self->chip->now + tick_of(self) - 1) / tick_of(self);
    self->chip->horizon = vlcd_min(self->chip->horizon, self->zero_at - (left - 1) * tick_of(self));
    return !self->r[CVR] && left == self->r[RVR] + 1 ? 0 : (uint32_t)left;
}

static void on_zero(device *self)
{
    self->r[CSR] |= COUNTFLAG;
    self->r[CVR] = 0;
    if (self->r[CSR] & INTERRUPTS)
        nvic_pend(self->chip, SYSTICK);
    start_ticking(self);
}

static uint32_t gather(const chip *self, unsigned offset, unsigned flag)
{
    uint32_t bits = 0;
    for (unsigned bit = 0, number = FIRST_IRQ + offset % 0x80 * 8; bit < 32 && number < EXCEPTIONS;
         bit++, number++)
        bits |= (uint32_t)((self->nvic.state[number] & flag) != 0) << bit;
    return bits;
}

static uint32_t read_system(device *self, unsigned offset)
{
    const chip *own = self->chip;
    uint32_t value = self->r[offset / 4];
    if (offset >= ISER && offset < IPR)
        return gather(own, offset, offset < ISPR ? ENABLED : offset < IABR ? PENDING : ACTIVE);
    switch (offset / 4) {
    case CSR:
        self->r[CSR] &= ~(uint32_t)COUNTFLAG;
        if (value & COUNTFLAG)
            chip_stir(self->chip);
        return value;
    case CVR:
        return present_count(self);
    case ICSR:
        return own->nvic.current | own->nvic.first_pending << 12 |
               (own->nvic.state[SYSTICK] & PENDING ? 1u << 26 : 0) |
               (own->nvic.state[PENDSV] & PENDING ? 1u << 28 : 0);
    default:
        return value;
    }
}

static void mark(chip *self, unsigned number, unsigned flag, bool set)
{
    bool held = flag == PENDING && self->nvic.lines[number] && !(self->nvic.state[number] & ACTIVE);
    self->nvic.state[number] =
        (uint8_t)(set || held ? self->nvic.state[number] | flag : self->nvic.state[number] & ~flag);
}

static void write_tick(device *self, unsigned index, uint32_t value)
{
    self->r[CVR] = index == CVR ? 0 : present_count(self);
    if (index == CSR)
        self->r[CSR] = (self->r[CSR] & COUNTFLAG) | (value & 7);
    else if (index == RVR)
        self->r[RVR] = value & TWENTY_FOUR_BITS;
    else
        self->r[CSR] &= ~(uint32_t)COUNTFLAG;
    start_ticking(self);
}

static void write_system(device *self, unsigned offset, uint32_t value)
{
    chip *own = self->chip;
    unsigned index = offset / 4;
    if (index >= CSR && index <= CVR) {
        write_tick(self, index, value);
    } else if (offset >= ISER && offset < IABR) {
        for (unsigned number = FIRST_IRQ + offset % 0x80 * 8; value && number < EXCEPTIONS;
             value >>= 1, number++)
            if (value & 1)
                mark(own, number, offset < ISPR ? ENABLED : PENDING, !(offset & 0x80));
    } else if (index == ICSR) {
        static const uint8_t bits[][3] = {
            {31, NMI, 1}, {28, PENDSV, 1}, {27, PENDSV, 0}, {26, SYSTICK, 1}, {25, SYSTICK, 0}};
        for (size_t i = 0; i < VLCD_COUNT(bits); i++)
            if (value >> bits[i][0] & 1)
                mark(own, bits[i][1], PENDING, bits[i][2]);
    } else if (index == AIRCR && value >> 16 == AIRCR_KEY) {
        self->r[AIRCR] = 0xFA050000 | (value & 0x700);
        own->resets = value & RESET_REQUEST;
        own->attention = 0;
    } else if (offset == STIR && value < EXCEPTIONS - FIRST_IRQ) {
        mark(own, FIRST_IRQ + value, PENDING, true);
    } else if (index != AIRCR && index != CPUID) { /* a priority has four bits */
        bool priority = (offset >= IPR && offset < IPR_END) || (index >= SHPR1 && index <= SHPR3);
        self->r[index] = priority ? value & 0xF0F0F0F0 : value;
    }
    nvic_review(own);
}

static void reset_system(device *self)
{
    self->zero_at = NEVER;
    self->r[CALIB] = 0x40000000 | (uint32_t)(self->chip->family->clock.fastest / 8000);
    self->r[CPUID] = self->chip->family->cpuid;
    self->r[VTOR] = self->chip->vectors;
    self->r[AIRCR] = 0xFA050000;
}

const device_kind system_kind = {reset_system, read_system, write_system, on_zero, NULL, false};

enum { DWT_CTRL, CYCCNT };

static uint32_t read_counter(device *self, unsigned offset)
{
    return offset / 4 == CYCCNT && self->r[DWT_CTRL] & COUNTING ? (uint32_t)(self->chip->now - self->zero_at)
                                                                : self->r[offset / 4];
}

static void write_counter(device *self, unsigned offset, uint32_t value)
{
    self->r[CYCCNT] = read_counter(self, 4 * CYCCNT);
    self->r[offset / 4] = value;
    self->zero_at = self->chip->now - self->r[CYCCNT];
}

const device_kind dwt_kind = {.read = read_counter, .write = write_counter};
