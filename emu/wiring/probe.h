/* Listens to the beginning of a trace on many lines at once, before anything is wired. */
#ifndef VLCD_WIRING_PROBE_H
#define VLCD_WIRING_PROBE_H

#include "wiring/wiring.h"
#include <vlcd/tooling/i2c.h>

enum { VLCD_CHANNELS = 64, VLCD_PROBED_STROBES = 96, VLCD_I2C_CHANNELS = 16, VLCD_NO_CHANNEL = -1 };

/* One bit of one signal, and what it would have latched had it been the strobe. */
typedef struct {
    const vlcd_signal *signal; /* NULL if the channel is not in use */
    size_t bit;
    uint64_t edges, history; /* the second is a hash */
    vlcd_time began, width;  /* of the present pulse; and the sum of all, each counted up to the limit */
    uint64_t unsteady;       /* the channels that moved within a pulse, after the first */
    size_t count;
    uint64_t high[VLCD_PROBED_STROBES], floating[VLCD_PROBED_STROBES]; /* a bit per channel */
} vlcd_channel;

/* Two channels taken for SCL and SDA. */
typedef struct {
    vlcd_i2c i2c;
    unsigned bytes, frames, broken; /* frames are whole, and to an address that a backpack can have */
} vlcd_pair;

typedef struct vlcd_probe vlcd_probe;
struct vlcd_probe {
    vlcd_channel channels[VLCD_CHANNELS];
    int count;
    uint64_t high, unknown;
    uint64_t idle_high; /* channels whose pulses go low */
    vlcd_time least_width;
    bool started;
    bool folds; /* a run of equal writes, polled or not, is cut short, since clearing graphic RAM tells
                   nothing */
    int i2c_count, i2c_channels[VLCD_I2C_CHANNELS];
    vlcd_pair pairs[VLCD_I2C_CHANNELS][VLCD_I2C_CHANNELS];
    /* Asked now and then whether a channel, as the strobe or as SCL, has shown enough. */
    bool (*enough)(void *context, int channel);
    void *context;
};

/* Both return VLCD_NO_CHANNEL if there is no room, or no such channel. */
int vlcd_probe_add(vlcd_probe *probe, const vlcd_signal *signal, size_t bit);
int vlcd_probe_find(const vlcd_probe *probe, const vlcd_wire *wire);
void vlcd_probe_add_i2c(vlcd_probe *probe, int channel);
/* Reads as far as it needs to, and rewinds the trace. */
bool vlcd_probe_run(vlcd_probe *probe, vlcd_trace *trace, vlcd_error *error);

#endif
