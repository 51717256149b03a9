/* The ports, in the F1's layout and in that of the later families. */
#include "stm32/chip.h"

#include <stdlib.h>
#include <string.h>

enum { CRL, CRH, F1_IDR, F1_ODR, F1_BSRR, F1_BRR };
enum { MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, AFRL = 8 };

typedef struct {
    unsigned output, open_drain, up, down, alternate, analog, latch;
} pin_modes;

static bool is_f1(const device *self)
{
    return self->row->kind == &gpio_f1_kind;
}

/* Gathers every second or every fourth bit. */
static unsigned seconds(uint32_t bits)
{
    bits &= 0x55555555;
    bits = (bits | bits >> 1) & 0x33333333;
    bits = (bits | bits >> 2) & 0x0F0F0F0F;
    bits = (bits | bits >> 4) & 0x00FF00FF;
    return (bits | bits >> 8) & 0xFFFF;
}

static unsigned fourths(const uint32_t *r, int place)
{
    return seconds(seconds(r[CRL] >> place) | seconds(r[CRH] >> place) << 16);
}

static pin_modes modes_of(const device *self)
{
    const uint32_t *r = self->r;
    if (is_f1(self)) {
        unsigned output = fourths(r, 0) | fourths(r, 1), low = fourths(r, 2), high = fourths(r, 3),
                 pulled = ~output & high & ~low;
        return (pin_modes){output,        output & low,           pulled & r[F1_ODR], pulled & ~r[F1_ODR],
                           output & high, ~output & ~high & ~low, r[F1_ODR]};
    }
    unsigned low = seconds(r[MODER]), high = seconds(r[MODER] >> 1), digital = ~(low & high);
    return (pin_modes){low ^ high,
                       (low ^ high) & r[OTYPER],
                       seconds(r[PUPDR]) & digital,
                       seconds(r[PUPDR] >> 1) & digital,
                       high & ~low,
                       low & high,
                       r[ODR]};
}

static void notice_port(device *self)
{
    unsigned levels = fw_port_levels(&self->chip->circuit->ports[self->row->number]),
             before = self->port.levels;
    self->port.levels = (uint16_t)levels;
    if (levels != before)
        exti_edges(self->chip, self->row->number, levels & ~before, before & ~levels);
}

/* Until it is remapped, an F1's debug port keeps PA13 to PA15, PB3 and PB4. */
static void mind_debug_port(device *self, unsigned output)
{
    enum { AFIO_MAPR = 0x40010004 };
    static const uint16_t kept[][8] = {{0xE000, 0xE000, 0x6000}, {0x18, 0x08}};
    chip *own = self->chip;
    unsigned port = self->row->number;
    unsigned pins = port < 2 ? output & own->circuit->ports[port].wired &
                                   kept[port][*chip_register(own, AFIO_MAPR) >> 24 & 7]
                             : 0;
    if (pins && vlcd_totals_of(own->circuit->lcd).strobes > 1)
        fw_circuit_remark(own->circuit, own->address,
                          "P%c%d still belongs to the debug port, and on a real part would not move; set "
                          "SWJ_CFG in AFIO_MAPR",
                          'A' + port, __builtin_ctz(pins));
}

/* An open drain is there for a pull-up on the board, so one is assumed. Of the alternate functions only the
 * SPI's move a pin; the others idle high. */
static void update(device *self)
{
    chip *own = self->chip;
    pin_modes modes = modes_of(self);
    unsigned high = (modes.latch & ~modes.alternate) | (modes.alternate & ~(unsigned)self->port.taken_low),
             released = modes.open_drain & high;
    self->port.alternate = (uint16_t)modes.alternate;
    self->port.analog = (uint16_t)modes.analog;
    if (is_f1(self))
        mind_debug_port(self, modes.output);
    fw_circuit_drive(own->circuit, self->row->number,
                     (fw_drive){(uint16_t)(modes.output & ~released), (uint16_t)high,
                                (uint16_t)(modes.up | released), (uint16_t)(modes.down & ~released),
                                (uint16_t)released},
                     chip_time(own, own->now), own->address);
    notice_port(self);
    for (size_t i = 0; own->circuit->bridged && i < VLCD_COUNT(own->ports); i++)
        if (own->ports[i])
            notice_port(own->ports[i]);
}

static void write_port(device *self, unsigned offset, uint32_t value)
{
    unsigned index = offset / 4, latch = is_f1(self) ? F1_ODR : ODR;
    if (index == latch + 1 || (index == F1_BRR && is_f1(self))) {
        value = index == latch + 1 ? (self->r[latch] & ~(value >> 16)) | value : self->r[latch] & ~value;
        index = latch;
    }
    value &= index == latch ? 0xFFFF : UINT32_MAX;
    if (index == latch - 1 || self->r[index] == value)
        return;
    self->r[index] = value;
    chip_stir(self->chip);
    update(self);
}

/* The whole port is read, so which pins are meant is a guess: those that have something on them. */
static unsigned wanted_pins(const device *self, const fw_port *port)
{
    unsigned held = (unsigned)(port->strong | port->weak | port->drive.pull_up | port->drive.pull_down) &
                    ~(unsigned)port->drive.output;
    if (self->chip->wanted_bits)
        return self->chip->wanted_bits;
    uint32_t argument = chip_get(self->chip, UC_ARM_REG_R1); /* the libraries take a port and a pin's mask */
    return port->data |
           (argument <= 0xFFFF && __builtin_popcount(argument) == 1 && (!held || held & argument) ? argument
            : held                                                                                ? held
                                                                                                  : 0xFFFF);
}

static uint32_t read_port(device *self, unsigned offset)
{
    chip *own = self->chip;
    const fw_port *port = &own->circuit->ports[self->row->number];
    if (offset / 4 != (is_f1(self) ? F1_IDR : IDR))
        return self->r[offset / 4];
    unsigned wanted = wanted_pins(self, port);
    if (wanted & (port->data | port->i2c) & ~(unsigned)port->drive.output)
        chip_stir(own);
    return fw_circuit_sense(own->circuit, self->row->number, wanted, chip_time(own, own->now), own->address) &
           ~(unsigned)self->port.analog & 0xFFFF;
}

static void reset_port(device *self)
{
    if (is_f1(self))
        self->r[CRL] = self->r[CRH] = 0x44444444;
    update(self);
}

int gpio_listed_pin(const char *pins, size_t index)
{
    for (; pins && index; index--)
        pins = strchr(pins, ' ') ? strchr(pins, ' ') + 1 : NULL;
    return pins ? FW_PIN(*pins, (int)strtol(pins + 1, NULL, 10)) : FW_NO_PIN;
}

void gpio_take(chip *self, const char *pins, unsigned function, bool high)
{
    int pin;
    for (size_t i = 0; (pin = gpio_listed_pin(pins, i)) != FW_NO_PIN; i++) {
        device *port = self->ports[pin / 16];
        unsigned bit = 1u << pin % 16;
        if (!port || (!is_f1(port) && port->port.alternate & bit &&
                      (port->r[AFRL + pin % 16 / 8] >> pin % 8 * 4 & 15) != function))
            continue;
        port->port.taken_low = (uint16_t)(high ? port->port.taken_low & ~bit : port->port.taken_low | bit);
        if (port->port.alternate & bit)
            update(port);
    }
}

bool gpio_level(chip *self, const char *pins)
{
    int pin;
    bool high = false;
    for (size_t i = 0; (pin = gpio_listed_pin(pins, i)) != FW_NO_PIN; i++) {
        const fw_port *port = &self->circuit->ports[pin / 16];
        high |= (unsigned)((port->strong & port->strong_high) | port->drive.pull_up) >> pin % 16 & 1;
    }
    return high;
}

const device_kind gpio_f1_kind = {reset_port, read_port, write_port, NULL, notice_port, false};
const device_kind gpio_f4_kind = {reset_port, read_port, write_port, NULL, notice_port, false};
