/* The USARTs, at their programmed bit rates. Unless the board names one, the first to be switched on has the
 * terminal. */
#include "firmware/serial.h"
#include "stm32/chip.h"

enum { SR, DR, BRR, CR1, CR2 };
enum {
    OVERRUN = 8,
    IDLE = 0x10,
    RXNE = 0x20,
    TC = 0x40,
    TXE = 0x80
}; /* CR1 enables the last four in the same places */
enum { RECEIVER = 4, SENDER = 8, NINE_BITS = 0x1000, ON = 0x2000, OVER8 = 0x8000, TWO_STOPS = 0x2000 };

static cycles frame_cycles(const device *self)
{
    uint32_t rate = self->r[BRR], bit = self->r[CR1] & OVER8 ? (rate >> 4 << 3) + (rate & 7) : rate;
    int bits = 10 + ((self->r[CR1] & NINE_BITS) != 0) + ((self->r[CR2] & TWO_STOPS) != 0);
    return vlcd_max(8, bit) * bits * self->chip->dividers[self->row->bus];
}

static bool hears(const device *self)
{
    return self == self->chip->terminal && self->r[CR1] & ON && self->r[CR1] & RECEIVER;
}

static void go_on(device *self)
{
    chip *own = self->chip;
    if (self->usart.received_at == NEVER && hears(self) &&
        (fw_serial_pending(&own->circuit->serial) || self->usart.heard))
        self->usart.received_at = own->now + frame_cycles(self);
    device_schedule(self, vlcd_min(self->usart.sent_at, self->usart.received_at));
    device_request(self, self->row->irq, self->r[SR] & self->r[CR1] & (IDLE | RXNE | TC | TXE));
}

static void receive(device *self)
{
    int byte = hears(self) ? fw_serial_take(&self->chip->circuit->serial) : -1;
    if (byte >= 0 && !(self->r[SR] & RXNE))
        self->r[DR] = (uint32_t)byte;
    self->r[SR] |= byte < 0 ? (self->usart.heard ? IDLE : 0) : self->r[SR] & RXNE ? OVERRUN : RXNE;
    self->usart.heard = byte >= 0;
    self->usart.received_at = NEVER;
}

static void on_time(device *self)
{
    if (self->usart.sent_at <= self->chip->now) {
        self->usart.sent_at = self->r[SR] & TXE ? NEVER : self->usart.sent_at + frame_cycles(self);
        self->r[SR] |= self->r[SR] & TXE ? TC : TXE;
    }
    if (self->usart.received_at <= self->chip->now)
        receive(self);
    go_on(self);
}

static uint32_t read_usart(device *self, unsigned offset)
{
    if (offset / 4 == DR && self->r[SR] & (OVERRUN | IDLE | RXNE)) {
        self->r[SR] &= ~(uint32_t)(OVERRUN | IDLE | RXNE);
        chip_stir(self->chip);
        go_on(self);
    }
    return self->r[offset / 4];
}

static void write_usart(device *self, unsigned offset, uint32_t value)
{
    chip *own = self->chip;
    uint32_t *r = self->r;
    if (offset / 4 == SR) {
        r[SR] &= value | ~(uint32_t)(TC | RXNE);
    } else if (offset / 4 != DR) {
        r[offset / 4] = value & 0xFFFF;
        own->terminal = !own->terminal && r[CR1] & ON ? self : own->terminal;
    } else if (r[CR1] & ON && r[CR1] & SENDER && r[SR] & TXE) {
        if (self == own->terminal)
            fw_serial_put(&own->circuit->serial, (uint8_t)value);
        r[SR] &= ~(uint32_t)(self->usart.sent_at == NEVER ? TC : TC | TXE);
        self->usart.sent_at = vlcd_min(self->usart.sent_at, own->now + frame_cycles(self));
    }
    go_on(self);
}

static void reset_usart(device *self)
{
    self->r[SR] = TC | TXE;
    self->usart.sent_at = self->usart.received_at = NEVER;
}

const device_kind usart_kind = {reset_usart, read_usart, write_usart, on_time, go_on, true};
