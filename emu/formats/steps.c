/* Turns the values that a reader finds into steps. */
#include "formats/trace.h"

#define LOW (1 + VLCD_LOW)
#define HIGH (1 + VLCD_HIGH)
#define OPEN (1 + VLCD_UNDRIVEN)
#define UNKNOWN (1 + VLCD_UNKNOWN)

/* Verilog's four values and VHDL's nine. */
const uint8_t vlcd_level_codes[256] = {
    ['0'] = LOW,     ['L'] = LOW,     ['l'] = LOW,     ['1'] = HIGH,    ['H'] = HIGH,
    ['h'] = HIGH,    ['z'] = OPEN,    ['Z'] = OPEN,    ['x'] = UNKNOWN, ['X'] = UNKNOWN,
    ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN, ['-'] = UNKNOWN,
};

void vlcd_trace_tap(vlcd_trace *trace, uint32_t source, size_t bit, uint64_t pins)
{
    if (trace->tap_count == VLCD_MAX_TAPS)
        return;
    trace->taps[trace->tap_count++] = (vlcd_tap){source, bit, pins};
    trace->sources[source].tapped = true;
    trace->sources[source].pins |= bit ? 0 : pins;
    vlcd_trace_drive(trace, pins & ~(uint64_t)VLCD_BIT(VLCD_SAMPLE), VLCD_UNKNOWN);
}

void vlcd_trace_count(vlcd_source *source, uint64_t value)
{
    source->edges += source->last != UINT64_MAX && source->last != value;
    source->last = value;
}

void vlcd_trace_set_bits(vlcd_trace *trace, uint32_t source, const char *bits, size_t length)
{
    /* A short vector is padded with 0, or with its first bit if that is x or z. */
    unsigned first = vlcd_level_codes[(unsigned char)bits[0]] - 1u,
             padding = first == VLCD_HIGH ? VLCD_LOW : first;
    if (trace->counting) {
        /* The padding, spelt out or not, leaves the hash alone, and a single bit hashes to its level. */
        uint64_t hash = padding;
        for (size_t i = 0; i < length; i++) {
            unsigned level = vlcd_level_codes[(unsigned char)bits[i]] - 1u;
            hash = hash == padding && level == padding ? hash : hash * UINT64_C(0x100000001B3) + level;
        }
        vlcd_trace_count(&trace->sources[source], hash & INT64_MAX);
    }
    for (const vlcd_tap *tap = trace->taps; tap < trace->taps + trace->tap_count; tap++)
        if (tap->source == source)
            vlcd_trace_drive(trace, tap->pins,
                             tap->bit < length
                                 ? vlcd_level_codes[(unsigned char)bits[length - 1 - tap->bit]] - 1u
                                 : padding);
}

void vlcd_trace_set_number(vlcd_trace *trace, uint32_t source, uint64_t value)
{
    if (trace->counting)
        vlcd_trace_count(&trace->sources[source], value);
    for (const vlcd_tap *tap = trace->taps; tap < trace->taps + trace->tap_count; tap++)
        if (tap->source == source)
            vlcd_trace_drive(trace, tap->pins, tap->bit < 64 && value >> tap->bit & 1);
}

bool vlcd_trace_first_or_last_instant(vlcd_trace *trace, vlcd_time time)
{
    if (trace->time == VLCD_NEVER)
        trace->facts->begin = time;
    else
        vlcd_trace_emit(trace);
    trace->time = time;
    trace->stopped |= time > trace->until;
    return !trace->stopped;
}

void vlcd_trace_toggle_hole(vlcd_trace *trace)
{
    trace->high ^= VLCD_BIT(VLCD_HOLE);
    if (trace->high & VLCD_BIT(VLCD_HOLE)) {
        trace->gaps.began = trace->time == VLCD_NEVER ? 0 : trace->time;
    } else if (trace->time > trace->gaps.began && !trace->gaps.count++) {
        trace->gaps.first = trace->gaps.began;
        trace->gaps.first_length = trace->time - trace->gaps.began;
    }
}
