#include "wiring/probe.h"

#include "bus/backpack/boards.h"

enum { FIRST_LOOK = 24, ENOUGH_FRAMES = 24, NOT_I2C = 64 /* broken frames */ };
#define MOST_FROM_A_PIPE (UINT64_C(1) << 31) /* bytes, all of which are kept on disk */

int vlcd_probe_find(const vlcd_probe *probe, const vlcd_wire *wire)
{
    for (int i = 0; wire->signal && i < probe->count; i++) {
        const vlcd_channel *channel = &probe->channels[i];
        if (channel->signal && channel->signal->source == wire->signal->source && channel->bit == wire->bit)
            return i;
    }
    return VLCD_NO_CHANNEL;
}

int vlcd_probe_add(vlcd_probe *probe, const vlcd_signal *signal, size_t bit)
{
    int known = vlcd_probe_find(probe, &(vlcd_wire){.signal = signal, .bit = bit});
    while (probe->count == VLCD_SAMPLE || probe->count == VLCD_HOLE) /* readers give these bits a meaning */
        probe->count++;
    if (!signal || known != VLCD_NO_CHANNEL || probe->count == VLCD_CHANNELS)
        return known;
    probe->channels[probe->count] = (vlcd_channel){.signal = signal, .bit = bit, .began = VLCD_NEVER};
    return probe->count++;
}

void vlcd_probe_add_i2c(vlcd_probe *probe, int channel)
{
    for (int i = 0; i < probe->i2c_count; i++)
        if (probe->i2c_channels[i] == channel)
            return;
    if (channel != VLCD_NO_CHANNEL && probe->i2c_count < VLCD_I2C_CHANNELS)
        probe->i2c_channels[probe->i2c_count++] = channel;
}

/* True when the pair has just shown enough frames. */
static bool follow_pair(vlcd_pair *pair, bool scl, bool sda)
{
    bool framed = pair->i2c.framed, whole = pair->i2c.bits == 1 && !pair->i2c.addressing;
    vlcd_i2c_event event =
        vlcd_i2c_step(&pair->i2c, (vlcd_levels){(uint32_t)scl << VLCD_SCL | (uint32_t)sda << VLCD_SDA, 0});
    pair->bytes += event == VLCD_I2C_BYTE;
    if (event != VLCD_I2C_FRAME || !framed)
        return false;
    bool counts = whole && pair->bytes && vlcd_backpack_may_answer(vlcd_backpack_at(0), pair->i2c.address);
    pair->frames += counts;
    pair->broken += !whole;
    pair->bytes = 0;
    return counts && pair->frames == ENOUGH_FRAMES;
}

static bool follow_i2c(vlcd_probe *probe, uint64_t changed, uint64_t released)
{
    bool enough = false;
    for (int a = 0; a < probe->i2c_count; a++) {
        int scl = probe->i2c_channels[a];
        for (int b = 0; b < probe->i2c_count; b++) {
            int sda = probe->i2c_channels[b];
            vlcd_pair *pair = &probe->pairs[a][b];
            if (a != b && (changed >> scl | changed >> sda) & 1 && pair->broken < NOT_I2C &&
                follow_pair(pair, released >> scl & 1, released >> sda & 1))
                enough |= probe->enough(probe->context, scl);
        }
    }
    return enough;
}

static bool repeats(const vlcd_channel *channel, uint64_t high)
{
    const uint64_t *end = channel->high + channel->count;
    return channel->count >= 4 && end[-1] == end[-3] && end[-2] == end[-4] &&
           (high == end[-1] || high == end[-2]);
}

static bool follow_channel(vlcd_probe *probe, int index, bool active, vlcd_time time)
{
    vlcd_channel *channel = &probe->channels[index];
    channel->edges++;
    channel->history = (channel->history + (uint64_t)time + active) * UINT64_C(0x100000001B3);
    vlcd_time began = channel->began;
    channel->began = active ? time : VLCD_NEVER;
    if (active || began == VLCD_NEVER || channel->count == VLCD_PROBED_STROBES)
        return false;
    if (probe->folds && repeats(channel, probe->high & ~probe->unknown))
        return false;
    channel->width += vlcd_min(time - began, probe->least_width);
    channel->high[channel->count] = probe->high & ~probe->unknown;
    channel->floating[channel->count++] = probe->unknown;
    return (channel->count == FIRST_LOOK || channel->count == VLCD_PROBED_STROBES) &&
           probe->enough(probe->context, index);
}

static bool watch(vlcd_trace *trace)
{
    vlcd_probe *probe = trace->watch_context;
    if (trace->input && trace->input->copying && trace->input->bytes_read > MOST_FROM_A_PIPE)
        return false;
    if (trace->high == probe->high && trace->unknown == probe->unknown)
        return true;
    uint64_t active = (trace->high ^ probe->idle_high) & ~trace->unknown,
             released = trace->high | trace->unknown;
    uint64_t moved = probe->started ? active ^ ((probe->high ^ probe->idle_high) & ~probe->unknown) : 0;
    bool enough =
        follow_i2c(probe, probe->started ? released ^ (probe->high | probe->unknown) : UINT64_MAX, released);
    for (uint64_t within = moved ? active & ~moved : 0; within; within &= within - 1) {
        vlcd_channel *each = &probe->channels[__builtin_ctzll(within)];
        each->unsteady |= each->count && each->count < VLCD_PROBED_STROBES ? moved : 0;
    }
    for (; moved; moved &= moved - 1)
        enough |=
            follow_channel(probe, __builtin_ctzll(moved), active >> __builtin_ctzll(moved) & 1, trace->time);
    probe->high = trace->high;
    probe->unknown = trace->unknown;
    probe->started = true;
    return !enough;
}

bool vlcd_probe_run(vlcd_probe *probe, vlcd_trace *trace, vlcd_error *error)
{
    for (int i = 0; i < probe->count; i++)
        if (probe->channels[i].signal)
            vlcd_trace_tap(trace, probe->channels[i].signal->source, probe->channels[i].bit,
                           UINT64_C(1) << i);
    trace->watch = watch;
    trace->watch_context = probe;
    trace->watch_only = true;
    probe->high = trace->high;
    probe->unknown = trace->unknown;
    /* A fault in the file is for the real run to report. */
    if (trace->format->run(trace, error) && !trace->stopped && trace->time != VLCD_NEVER)
        watch(trace);
    return vlcd_trace_rewind(trace, error);
}
