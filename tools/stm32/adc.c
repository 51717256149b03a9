/* The ADCs' regular conversions: single, in a sequence or continuous, started by software. */
#include "stm32/chip.h"

enum { SR, CR1, CR2, SMPR2 = 4, SQR1 = 11, SQR3 = 13, DR = 19 };
enum { EOC = 2, STARTED = 0x10, EOC_IRQ = 0x20, SCAN = 0x100, DISCONTINUOUS = 0x800 };
enum { ON = 1, CONTINUOUS = 2, CALIBRATE = 0x0C, EACH_CONVERSION = 0x400, LEFT = 0x800, BITS = 12 };

static unsigned channel_of(const device *self)
{
    return self->r[SQR3 - self->adc.rank / 6] >> self->adc.rank % 6 * 5 & 31;
}

static int millivolts_of(device *self, unsigned channel)
{
    enum { REFERENCE = 17 };
    const family *part = self->chip->family;
    int pin = gpio_listed_pin("A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5", channel);
    return pin != FW_NO_PIN       ? fw_circuit_millivolts(self->chip->circuit, pin)
           : channel == REFERENCE ? part->adc.reference
                                  : part->adc.temperature;
}

static void convert(device *self)
{
    const chip *own = self->chip;
    const family *part = own->family;
    unsigned channel = channel_of(self) % 20,
             divider = 2 + 2 * (*chip_register(own, part->adc.prescaler_at) >> part->adc.prescaler_shift & 3);
    cycles clocks = part->adc.clocks[self->r[SMPR2 - channel / 10] >> channel % 10 * 3 & 7];
    self->r[SR] |= STARTED;
    self->adc.resting = false;
    device_schedule(self, own->now + clocks * divider * own->dividers[APB2]);
}

static void request(device *self)
{
    device_request(self, self->row->irq, self->r[SR] & EOC && self->r[CR1] & EOC_IRQ);
}

static void take_result(device *self)
{
    const fw_circuit *circuit = self->chip->circuit;
    int reference = circuit->board->reference ? circuit->board->reference : circuit->part.supply;
    unsigned bits = BITS - (self->chip->family->adc.f1 ? 0 : 2 * (self->r[CR1] >> 24 & 3));
    uint32_t result = (uint32_t)vlcd_min(
        (1 << bits) - 1, ((int64_t)millivolts_of(self, channel_of(self)) << bits) / reference);
    self->r[DR] = self->r[CR2] & LEFT ? result << (16 - bits) : result;
}

/* A continuous run rests while nobody fetches its result, so that loops can be skipped. */
static void on_done(device *self)
{
    uint32_t *r = self->r;
    take_result(self);
    bool last = !(r[CR1] & SCAN) || self->adc.rank >= (r[SQR1] >> 20 & 15);
    self->adc.rank = last ? 0 : self->adc.rank + 1;
    r[SR] |= last || r[CR2] & EACH_CONVERSION || r[CR1] & DISCONTINUOUS ? EOC : 0;
    self->adc.resting = last && r[CR2] & CONTINUOUS;
    if (!last && !(r[CR1] & DISCONTINUOUS))
        convert(self);
    request(self);
}

static uint32_t read_adc(device *self, unsigned offset)
{
    if (offset / 4 == DR && self->r[SR] & EOC) {
        self->r[SR] &= ~(uint32_t)EOC;
        chip_stir(self->chip);
        request(self);
    }
    if (offset / 4 == DR && self->adc.resting) {
        if (!(self->r[CR1] & SCAN))
            take_result(self);
        convert(self);
    }
    return self->r[offset / 4];
}

static void write_adc(device *self, unsigned offset, uint32_t value)
{
    const family *part = self->chip->family;
    uint32_t *r = self->r;
    bool starts =
        offset / 4 == CR2 && value & ON && (value & part->adc.start || (part->adc.f1 && value == r[CR2]));
    r[offset / 4] = offset / 4 == SR    ? r[SR] & value
                    : offset / 4 == CR2 ? value & ~(part->adc.start | CALIBRATE)
                                        : value;
    if (!(r[CR2] & ON)) {
        device_schedule(self, NEVER);
        self->adc.rank = 0;
        self->adc.resting = false;
    } else if ((starts && self->due == NEVER) || (self->adc.resting && !(r[SR] & EOC))) {
        convert(self);
    }
    request(self);
}

const device_kind adc_kind = {NULL, read_adc, write_adc, on_done, NULL, true};
