/* Finds a character module's pins among unnamed channels. The enable is the channel whose pulses are short
 * and alike; the other pins are those under which its strobes read most like an initialisation and text. */
#include "wiring/wiring.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 16, STROBES = 96, STEPS = 1 << 16, NONE = CHANNELS, CONVINCING = 24 };

typedef struct {
    const vlcd_signal *signal;
    vlcd_time rose, fell;
    size_t edges, count, short_pulses;
    uint32_t latched[STROBES]; /* all channels, just before each of this one's falling edges */
} channel;

typedef struct {
    unsigned e, rs, rw, width, data[8]; /* data[0] is DB7 */
    int score;
} guess;

typedef struct {
    channel channels[CHANNELS];
    unsigned count;
    size_t steps;
    uint32_t last, moving;
    guess best;
} inference;

static bool watch(void *context, const vlcd_step *steps, size_t count, double fraction)
{
    (void)fraction;
    inference *self = context;
    for (const vlcd_step *step = steps; step < steps + count; step++, self->steps++) {
        uint32_t high = step->levels.high & ~step->levels.unknown;
        for (unsigned i = 0; i < self->count && self->steps; i++) {
            channel *each = &self->channels[i];
            if (!((high ^ self->last) >> i & 1))
                continue;
            self->moving |= VLCD_BIT(i);
            each->edges++;
            if (high >> i & 1) {
                each->rose = step->time;
            } else if (each->rose != VLCD_NEVER && each->count < STROBES) {
                each->short_pulses +=
                    each->fell == VLCD_NEVER || step->time - each->rose <= each->rose - each->fell;
                each->latched[each->count++] = self->last;
                each->fell = step->time;
            }
        }
        self->last = high;
    }
    return self->steps < STEPS;
}

static int score_byte(unsigned byte, bool data, bool in_cgram)
{
    if (data && in_cgram)
        return byte < 0x20 ? 1 : -1;
    if (data)
        return byte == ' ' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || (byte >= '0' && byte <= '9')
                   ? 2
               : byte > ' ' && byte < 0x7F ? 1
                                           : -2;
    if (byte == 0x01 || byte == 0x06 || byte == 0x0C || byte == 0x28 || byte == 0x38)
        return 6;
    return byte == 0x02 || byte == 0x08 || byte == 0x0E || byte == 0x0F || byte == 0x20 || byte == 0x30 ||
                   byte == 0x80 || byte == 0xC0
               ? 4
               : 0;
}

static void try_guess(inference *self, guess *candidate)
{
    const channel *enable = &self->channels[candidate->e];
    bool eight_bit = true, half = false, in_cgram = false;
    unsigned held = 0;
    candidate->score = 0;
    for (size_t i = 0; i < enable->count; i++) {
        uint32_t levels = enable->latched[i];
        bool data = levels >> candidate->rs & 1;
        unsigned byte = 0;
        if (levels >> candidate->rw & 1)
            continue;
        for (unsigned line = 0; line < candidate->width; line++)
            byte |= (levels >> candidate->data[line] & 1) << (7 - line);
        half = !eight_bit && !half;
        if (half) {
            held = byte;
            continue;
        }
        byte = eight_bit ? byte : held | byte >> 4;
        /* On four lines, nothing but a Function Set makes sense until the mode is switched. */
        bool function_set = !data && byte >> 5 == 1;
        candidate->score +=
            eight_bit && candidate->width == 4 && !function_set ? -4 : score_byte(byte, data, in_cgram);
        eight_bit = function_set ? byte & 0x10 : eight_bit;
        in_cgram = data || (byte < 0x40 && byte > 3) ? in_cgram : byte >> 6 == 1;
    }
    if (candidate->score > self->best.score)
        self->best = *candidate;
}

/* Every order of four lines. */
static void try_nibbles(inference *self, guess *candidate, uint32_t spare, unsigned line)
{
    if (line == 4) {
        try_guess(self, candidate);
        return;
    }
    /* The first strobes are 3, 3, 3 or 2, so DB7 and DB6 are low and DB5 is high. The very first may be a
     * glitch. */
    uint32_t second = self->channels[candidate->e].latched[1];
    for (uint32_t rest = spare & (line < 2 ? ~second : line == 2 ? second : spare); rest; rest &= rest - 1) {
        candidate->data[line] = (unsigned)__builtin_ctz(rest);
        try_nibbles(self, candidate, spare & ~VLCD_BIT(candidate->data[line]), line + 1);
    }
}

/* Eight lines have too many orders for an initialisation to tell apart, so only runs of neighbours count. */
static void try_bytes(inference *self, guess *candidate, uint32_t spare)
{
    for (; __builtin_popcount(spare) >= 8; spare &= spare - 1) {
        for (unsigned down = 0; down < 2; down++) {
            uint32_t rest = spare;
            for (unsigned i = 0; i < 8; i++, rest &= rest - 1)
                candidate->data[down ? i : 7 - i] = (unsigned)__builtin_ctz(rest);
            try_guess(self, candidate);
        }
    }
}

static void try_enable(inference *self, unsigned e)
{
    uint32_t all = (VLCD_BIT(self->count) - 1) & ~VLCD_BIT(e);
    uint32_t low_at_first = all & ~self->channels[e].latched[1];
    for (unsigned rs = 0; rs < self->count; rs++) {
        for (unsigned rw = NONE + 1; rw-- > 0 && low_at_first >> rs & 1;) {
            if (rw != NONE && (rw == rs || !((low_at_first & self->moving) >> rw & 1)))
                continue;
            guess candidate = {.e = e, .rs = rs, .rw = rw, .width = 4};
            uint32_t spare = all & ~VLCD_BIT(rs) & ~VLCD_BIT(rw);
            try_nibbles(self, &candidate, spare & self->moving, 0);
            candidate.width = 8;
            try_bytes(self, &candidate, spare);
        }
    }
}

static void wire_up(const inference *self, vlcd_wiring *wiring)
{
    const guess *best = &self->best;
    memset(wiring, 0, sizeof *wiring);
    wiring->wires[VLCD_E].signal = self->channels[best->e].signal;
    wiring->wires[VLCD_RS].signal = self->channels[best->rs].signal;
    wiring->wires[VLCD_RW].signal = best->rw == NONE ? NULL : self->channels[best->rw].signal;
    for (unsigned line = 0; line < best->width; line++)
        wiring->wires[VLCD_DB7 - line].signal = self->channels[best->data[line]].signal;
}

/* Two busy channels are an I2C bus, and the busier is its clock. */
static bool infer_i2c(const inference *self, vlcd_wiring *wiring)
{
    const channel *one = &self->channels[__builtin_ctz(self->moving)],
                  *other = &self->channels[31 - __builtin_clz(self->moving)];
    if (one->count < 16 || other->count < 16)
        return false;
    memset(wiring, 0, sizeof *wiring);
    wiring->wires[VLCD_SCL].signal = (one->edges > other->edges ? one : other)->signal;
    wiring->wires[VLCD_SDA].signal = (one->edges > other->edges ? other : one)->signal;
    return true;
}

bool vlcd_wiring_infer(vlcd_wiring *wiring, vlcd_trace *trace)
{
    inference self = {0};
    for (size_t i = 0; i < trace->signal_count && self.count < CHANNELS; i++) {
        const vlcd_signal *signal = &trace->signals[i];
        if (signal->width != 1 || trace->sources[signal->source].tapped)
            continue;
        vlcd_trace_tap(trace, signal->source, 0, VLCD_BIT(self.count));
        self.channels[self.count++] = (channel){.signal = signal, .rose = VLCD_NEVER, .fell = VLCD_NEVER};
    }
    vlcd_error ignored;
    trace->until = VLCD_TIME_MAX;
    vlcd_trace_pump(trace, watch, &self, &ignored);
    if (__builtin_popcount(self.moving) == 2)
        return infer_i2c(&self, wiring);
    /* Nothing that a strobe latches can pulse more often than the strobe. */
    size_t busiest = 0;
    for (unsigned e = 0; e < self.count; e++)
        if (self.channels[e].short_pulses * 2 > self.channels[e].count && self.channels[e].count > busiest)
            busiest = self.channels[e].count;
    for (unsigned e = 0; e < self.count; e++)
        if (busiest >= 6 && self.channels[e].count * 4 >= busiest * 3)
            try_enable(&self, e);
    if (self.best.score >= CONVINCING)
        wire_up(&self, wiring);
    return self.best.score >= CONVINCING;
}
