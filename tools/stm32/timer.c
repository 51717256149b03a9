/* The timers: counting, update and compare events, and an encoder. The count is worked out when it is needed.
 */
#include "stm32/chip.h"

enum { CR1, SMCR = 2, DIER, SR, EGR, CCMR1, CNT = 9, PSC, ARR, RCR, CCR1 };
enum { COUNTING = 1, NO_UPDATE = 2, OVERFLOW_ONLY = 4, ONE_PULSE = 8, DOWN = 0x10, CENTRED = 0x60 };
enum { UPDATE = 1, COMPARES = 0x1E, CHANNELS = 4, BOTH_INPUTS = 3, EXTERNAL = 7 };

/* A timer's clock is twice its bus's, unless that is undivided. */
static cycles count_cycles(const device *self)
{
    return (self->timer.prescaler + 1) * vlcd_max(1, self->chip->dividers[self->row->bus] / 2);
}

static unsigned slave_mode(const device *self)
{
    return self->r[SMCR] & 7;
}

static bool runs(const device *self)
{
    return self->r[CR1] & COUNTING && self->r[ARR] &&
           (!slave_mode(self) || (slave_mode(self) > BOTH_INPUTS && slave_mode(self) != EXTERNAL));
}

static bool counts_down(const device *self)
{
    return (self->r[CR1] & (DOWN | CENTRED)) == DOWN;
}

static int64_t counts_to_update(const device *self)
{
    int64_t count = self->r[CNT],
            top = count > self->r[ARR] ? (INT64_C(1) << self->row->number) - 1 : self->r[ARR];
    return counts_down(self) ? count + 1 : top - count + 1;
}

static int64_t counts_to_compare(const device *self, unsigned channel)
{
    int64_t target = self->r[CCR1 + channel],
            ahead = counts_down(self) ? self->r[CNT] - target : target - self->r[CNT];
    if (target > self->r[ARR] || self->r[CCMR1 + channel / 2] >> channel % 2 * 8 & 3) /* an input */
        return NEVER;
    return ahead > 0 ? ahead : counts_to_update(self) + (counts_down(self) ? self->r[ARR] - target : target);
}

static void update(device *self, bool flagged)
{
    if (self->r[CR1] & NO_UPDATE)
        return;
    self->timer.prescaler = self->r[PSC];
    self->timer.repeats = self->r[RCR] & 0xFF;
    self->r[SR] |= flagged;
}

/* Whole periods are jumped over once they can change no flag. */
static void catch_up(device *self)
{
    cycles now = self->chip->now;
    for (int64_t counts; runs(self) && (counts = (now - self->timer.counted_at) / count_cycles(self)) > 0;) {
        int64_t to_update = counts_to_update(self), period = (int64_t)self->r[ARR] + 1;
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            self->r[SR] |=
                counts_to_compare(self, channel) <= vlcd_min(counts, to_update) ? 2u << channel : 0;
        int64_t step = vlcd_min(counts, to_update);
        self->timer.counted_at += step * count_cycles(self);
        self->r[CNT] = step < to_update    ? self->r[CNT] + (uint32_t)(counts_down(self) ? -step : step)
                       : counts_down(self) ? self->r[ARR]
                                           : 0;
        if (step < to_update)
            break;
        if (self->timer.repeats) {
            self->timer.repeats--;
            continue;
        }
        update(self, true);
        self->r[CR1] &= self->r[CR1] & ONE_PULSE ? ~(uint32_t)COUNTING : UINT32_MAX;
        cycles whole = period * count_cycles(self) * (self->timer.repeats + 1);
        self->timer.counted_at += vlcd_max(0, (now - self->timer.counted_at) / whole - 1) * whole;
    }
    if (!runs(self))
        self->timer.counted_at = now;
}

/* When one of these flags, or the end of a single pulse, may next come. */
static cycles next_change(const device *self, uint32_t flags)
{
    int64_t counts = NEVER;
    flags &= ~self->r[SR];
    if (flags & (UPDATE | COMPARES) || self->r[CR1] & ONE_PULSE)
        counts = counts_to_update(self);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        counts = flags >> channel & 2 ? vlcd_min(counts, counts_to_compare(self, channel)) : counts;
    return runs(self) && counts != NEVER ? self->timer.counted_at + counts * count_cycles(self) : NEVER;
}

static void plan(device *self)
{
    uint32_t raised = self->r[SR] & self->r[DIER];
    bool shared = self->row->irq == self->row->second_irq;
    device_request(self, self->row->irq, raised & (shared ? UPDATE | COMPARES : UPDATE));
    if (!shared)
        device_request(self, self->row->second_irq, raised & COMPARES);
    device_schedule(self, next_change(self, self->r[DIER]));
}

static void on_time(device *self)
{
    catch_up(self);
    plan(self);
}

static uint32_t read_timer(device *self, unsigned offset)
{
    chip *own = self->chip;
    catch_up(self);
    own->horizon =
        vlcd_min(own->horizon, offset / 4 == CNT && runs(self) ? self->timer.counted_at + count_cycles(self)
                                                               : next_change(self, UPDATE | COMPARES));
    return self->r[offset / 4];
}

static void write_timer(device *self, unsigned offset, uint32_t value)
{
    unsigned index = offset / 4;
    catch_up(self);
    value &= self->row->number == 32 && index != PSC ? UINT32_MAX : 0xFFFF;
    if (index == EGR && value & UPDATE) {
        self->r[CNT] = counts_down(self) ? self->r[ARR] : 0;
        self->timer.counted_at = self->chip->now;
        update(self, !(self->r[CR1] & OVERFLOW_ONLY));
    }
    if (index == EGR)
        self->r[SR] |= value & COMPARES;
    else
        self->r[index] = index == SR ? self->r[SR] & value : value;
    plan(self);
}

static bool is_on(const char *pins, int pin)
{
    size_t i = 0;
    while (gpio_listed_pin(pins, i) != FW_NO_PIN && gpio_listed_pin(pins, i) != pin)
        i++;
    return gpio_listed_pin(pins, i) != FW_NO_PIN;
}

/* It counts up while the first input leads, on the edges of both inputs or of one. */
static void follow_encoder(device *self)
{
    const fw_circuit *circuit = self->chip->circuit;
    const char *const *pins = self->row->pins;
    for (const fw_input *knob = circuit->inputs; knob < circuit->inputs + circuit->input_count; knob++) {
        bool straight = is_on(pins[0], knob->pin) && is_on(pins[1], knob->other);
        if (knob->is.kind != BOARD_ENCODER ||
            !(straight || (is_on(pins[1], knob->pin) && is_on(pins[0], knob->other))))
            continue;
        unsigned moved = (knob->phase - self->timer.phase) % 4, mode = slave_mode(self);
        bool a_moved = (moved == 1 ? knob->phase : self->timer.phase) % 2, down = (moved == 3) == straight;
        self->timer.phase = knob->phase;
        if (moved % 2 && self->r[CR1] & COUNTING && mode && mode <= BOTH_INPUTS &&
            mode & (a_moved == straight ? 1 : 2)) {
            self->r[CR1] = down ? self->r[CR1] | DOWN : self->r[CR1] & ~(uint32_t)DOWN;
            bool wraps = self->r[CNT] == (down ? 0 : self->r[ARR]);
            self->r[CNT] = wraps ? self->r[ARR] - self->r[CNT] : down ? self->r[CNT] - 1 : self->r[CNT] + 1;
            self->r[SR] |= wraps | (a_moved == straight ? 2u : 4u);
            plan(self);
        }
    }
}

static void reset_timer(device *self)
{
    self->r[ARR] = self->row->number == 32 ? UINT32_MAX : 0xFFFF;
}

const device_kind timer_kind = {reset_timer, read_timer, write_timer, on_time, follow_encoder, false};
