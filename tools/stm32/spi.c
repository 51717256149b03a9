/* The SPI as a master, edge by edge. */
#include "stm32/chip.h"

enum { CR1, CR2, SR, DR };
enum { CPHA = 1, CPOL = 2, MASTER = 4, ON = 0x40, LSB_FIRST = 0x80, SIXTEEN_BITS = 0x800 };
enum { RXNE = 1, TXE = 2, OVERRUN = 0x40, BUSY = 0x80, RXNE_IRQ = 0x40, TXE_IRQ = 0x80 };
enum { SCK, MOSI, MISO };

static void set(device *self, int line, bool high)
{
    gpio_take(self->chip, self->row->pins[line], self->row->number, high);
}

static unsigned bits_of(const device *self)
{
    return self->r[CR1] & SIXTEEN_BITS ? 16 : 8;
}

static unsigned place_of(const device *self, unsigned nth)
{
    return self->r[CR1] & LSB_FIRST ? nth : bits_of(self) - 1 - nth;
}

static void wait_half_a_bit(device *self)
{
    device_schedule(self, self->chip->now +
                              ((cycles)self->chip->dividers[self->row->bus] << (self->r[CR1] >> 3 & 7)));
}

static void go_on(device *self)
{
    uint32_t *r = self->r;
    if (!self->spi.edge && !(r[SR] & TXE) && r[CR1] & ON && r[CR1] & MASTER) {
        self->spi.out = self->spi.waiting;
        self->spi.in = 0;
        self->spi.edge = 1;
        r[SR] |= TXE | BUSY;
        if (!(r[CR1] & CPHA))
            set(self, MOSI, self->spi.out >> place_of(self, 0) & 1);
        wait_half_a_bit(self);
    }
    device_request(self, self->row->irq,
                   (r[CR2] & RXNE_IRQ && r[SR] & RXNE) || (r[CR2] & TXE_IRQ && r[SR] & TXE));
}

static void on_edge(device *self)
{
    uint32_t *r = self->r;
    unsigned edge = self->spi.edge++;
    bool leading = edge % 2;
    set(self, SCK, leading != ((r[CR1] & CPOL) != 0));
    if (leading != (r[CR1] & CPHA))
        self->spi.in |=
            (uint16_t)(gpio_level(self->chip, self->row->pins[MISO]) << place_of(self, (edge - 1) / 2));
    else if (edge / 2 < bits_of(self))
        set(self, MOSI, self->spi.out >> place_of(self, edge / 2) & 1);
    if (edge < 2 * bits_of(self)) {
        wait_half_a_bit(self);
        return;
    }
    self->spi.edge = 0;
    r[DR] = r[SR] & RXNE ? r[DR] : self->spi.in;
    r[SR] = (r[SR] & ~(uint32_t)BUSY) | (r[SR] & RXNE ? OVERRUN : RXNE);
    go_on(self);
}

static uint32_t read_spi(device *self, unsigned offset)
{
    if (offset / 4 == DR && self->r[SR] & RXNE) {
        self->r[SR] &= ~(uint32_t)(RXNE | OVERRUN);
        chip_stir(self->chip);
        go_on(self);
    }
    return self->r[offset / 4];
}

static void write_spi(device *self, unsigned offset, uint32_t value)
{
    if (offset / 4 == DR) {
        self->spi.waiting = (uint16_t)value;
        self->r[SR] &= ~(uint32_t)TXE;
    } else if (offset / 4 != SR &&
               (offset / 4 != CR1 || !self->spi.edge || !((value ^ self->r[CR1]) & SIXTEEN_BITS))) {
        self->r[offset / 4] = value;
    }
    if (offset / 4 == CR1 && !self->spi.edge)
        set(self, SCK, value & CPOL);
    go_on(self);
}

static void reset_spi(device *self)
{
    self->r[SR] = TXE;
}

const device_kind spi_kind = {reset_spi, read_spi, write_spi, on_edge, NULL, false};
