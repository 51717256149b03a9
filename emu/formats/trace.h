/* What all trace readers share.
 *
 * A reader declares its signals when it is opened. When it runs, it calls vlcd_trace_instant() for each
 * time and a vlcd_trace_set function for each value. The signals that were bound to pins come out as steps.
 */
#ifndef VLCD_FORMATS_TRACE_H
#define VLCD_FORMATS_TRACE_H

#include "base/input.h"

#include <string.h>
#include <vlcd/tooling/replay.h>

enum { VLCD_MAX_SIGNALS = 1000000, VLCD_MAX_VECTOR = 1 << 19, VLCD_MAX_TAPS = 128 };
#define VLCD_MAX_NAME_BYTES (256 << 20)

/* A value that changes; several signals may be names for one. */
typedef struct {
    uint64_t pins; /* that its lowest bit drives; the upper half is for bystanders */
    uint64_t edges, last;
    bool tapped;
} vlcd_source;

typedef struct {
    char *name;  /* with its scopes, without its range */
    size_t leaf; /* where the last part begins */
    int width;   /* 0 if it is not logic */
    int left, right;
    bool ranged;
    uint32_t source;
} vlcd_signal;

typedef struct {
    uint32_t source;
    size_t bit; /* counted from the right */
    uint64_t pins;
} vlcd_tap;

typedef struct vlcd_trace vlcd_trace;
typedef struct vlcd_archive vlcd_archive;

typedef struct {
    const char *name;
    /* How well the trace's first bytes, archive or folder fit; 0 if not at all. */
    int (*rank)(vlcd_trace *trace);
    bool (*open)(vlcd_trace *trace, vlcd_error *error);
    bool (*run)(vlcd_trace *trace, vlcd_error *error); /* NULL for a script, which drives the module itself */
    void (*close)(void *reader);                       /* NULL if free() will do */
} vlcd_trace_format;

extern const vlcd_trace_format vlcd_format_vcd, vlcd_format_csv, vlcd_format_sigrok, vlcd_format_dsview,
    vlcd_format_saleae, vlcd_format_sal, vlcd_format_fst, vlcd_format_i2c, vlcd_format_script;

struct vlcd_trace {
    const char *path, *name;
    const vlcd_trace_format *format;
    vlcd_input *input;     /* NULL for a folder */
    vlcd_archive *archive; /* if it is a ZIP */
    void *reader;
    vlcd_trace_facts *facts;
    int64_t hz; /* the sample rate, where times are sample numbers */
    vlcd_time given_resolution;
    bool lacks_rate;
    vlcd_time unit;     /* what 1 on the time axis is, if the user says; else 0 */
    char odd_unit[120]; /* why the file's own is not believable, if so */
    bool hdl;           /* a simulator of designs wrote it */
    char cut[200];      /* where the file breaks off, if it does */

    struct {
        uint64_t count;
        vlcd_time began, first, first_length; /* the first is of the present one */
    } gaps;

    vlcd_signal *signals;
    vlcd_source *sources;
    size_t signal_count, source_count, signal_room, source_room, name_bytes;

    vlcd_tap taps[VLCD_MAX_TAPS];
    size_t tap_count;
    uint32_t inverted;
    /* Called as each instant closes; false stops the reader. Unless `watch_only`, steps are made too. */
    bool (*watch)(vlcd_trace *trace);
    void *watch_context;
    bool watch_only;
    bool counting; /* edges are counted and no steps made */

    uint64_t high, unknown; /* the pins, and what only `watch` looks at */
    vlcd_levels last;
    vlcd_time time, until;
    bool stopped;
    uint64_t done, total; /* progress, for readers that do not use `input` */
    vlcd_step *next, *end;
    bool (*flush)(vlcd_trace *trace); /* hands the batch on and sets `next` and `end`; false to stop */
    void *flush_context;
};

/* `resolution` and `unit` are the user's, or 0. */
vlcd_trace *vlcd_trace_open(const char *path, vlcd_time resolution, vlcd_time unit, vlcd_trace_facts *facts,
                            vlcd_error *error);
/* Back to just after the opening, with no taps. Pointers to signals stay valid. */
bool vlcd_trace_rewind(vlcd_trace *trace, vlcd_error *error);
void vlcd_trace_close(vlcd_trace *trace);

static inline bool vlcd_trace_begins_with(const vlcd_trace *trace, const char *bytes, size_t size)
{
    const vlcd_input *input = trace->input;
    return input && (size_t)(input->end - input->next) >= size && !memcmp(input->next, bytes, size);
}

/* True, with a message, for a file of a kind that is known and not read. */
bool vlcd_trace_refuse(const vlcd_trace *trace, vlcd_error *error);

/* For a reader's open(). A source is added with UINT32_MAX. A range at the end of the name is split off. */
bool vlcd_trace_declare(vlcd_trace *trace, const char *scope, const char *name, int width, uint32_t source,
                        vlcd_error *error);
/* An analyzer's channel; a bare number becomes "Channel N". */
bool vlcd_trace_declare_channel(vlcd_trace *trace, const char *name, int width, vlcd_error *error);
/* Notes whether the program that a dump names as its writer simulates designs. */
void vlcd_trace_written_by(vlcd_trace *trace, const char *writer);
/* Whether a dump is Vivado's logic analyzer's, in which a tick is a sample. If so, the rate is settled. */
bool vlcd_trace_counts_samples(vlcd_trace *trace);
void vlcd_trace_period(vlcd_trace *trace, vlcd_time period);
/* For times that are sample numbers. With `hz` 0 the user's --resolution must give the rate. */
void vlcd_trace_rate(vlcd_trace *trace, int64_t hz);
/* From the gaps, which get sorted, between timestamps near `time` that were rounded to `quantum`. */
void vlcd_trace_estimate(vlcd_trace *trace, vlcd_time *gaps, size_t count, vlcd_time quantum, vlcd_time time);
void vlcd_trace_note(vlcd_trace *trace, const char *format, ...) VLCD_PRINTF(2, 3);
/* The name with its range. */
void vlcd_signal_label(const vlcd_signal *signal, char *out, size_t size);

/* Before the run. */
void vlcd_trace_tap(vlcd_trace *trace, uint32_t source, size_t bit, uint64_t pins);

typedef bool vlcd_step_sink(void *context, const vlcd_step *steps, size_t count, double fraction);
/* Runs the reader on a second thread, and `sink` on this one until it returns false. */
bool vlcd_trace_pump(vlcd_trace *trace, vlcd_step_sink *sink, void *context, vlcd_error *error);

/* For a reader's run(). */
void vlcd_trace_count(vlcd_source *source, uint64_t value);
void vlcd_trace_set_bits(vlcd_trace *trace, uint32_t source, const char *bits, size_t length);
void vlcd_trace_set_number(vlcd_trace *trace, uint32_t source, uint64_t value);
/* False, with a message, beyond VLCD_TIME_MAX. */
bool vlcd_trace_sample_time(const vlcd_trace *trace, uint64_t sample, vlcd_time *time, vlcd_error *error);

/* 1 + the vlcd_level of a character of a VCD or a CSV; 0 if it is none. */
extern const uint8_t vlcd_level_codes[256];

static inline void vlcd_trace_drive(vlcd_trace *trace, uint64_t pins, unsigned level)
{
    trace->high = (trace->high & ~pins) | (pins & -(uint64_t)(level & 1));
    trace->unknown = (trace->unknown & ~pins) | (pins & -(uint64_t)(level >> 1));
}

static inline void vlcd_trace_set(vlcd_trace *trace, uint32_t source, unsigned level)
{
    if (trace->counting)
        vlcd_trace_count(&trace->sources[source], level);
    vlcd_trace_drive(trace, trace->sources[source].pins, level);
}

void vlcd_trace_toggle_hole(vlcd_trace *trace);

/* Says whether data is missing from the present instant on. */
static inline void vlcd_trace_hole(vlcd_trace *trace, bool in_hole)
{
    if (in_hole != (trace->high >> VLCD_HOLE & 1))
        vlcd_trace_toggle_hole(trace);
}

/* Makes the present instant a step, if a pin has changed. */
static inline bool vlcd_trace_emit(vlcd_trace *trace)
{
    uint64_t high = trace->high, unknown = trace->unknown;
    if (trace->watch) {
        trace->stopped |= !trace->watch(trace);
        if (trace->stopped || trace->watch_only)
            return !trace->stopped;
    }
    vlcd_levels levels = {(uint32_t)high ^ (trace->inverted & ~(uint32_t)unknown), (uint32_t)unknown};
    *trace->next = (vlcd_step){trace->time, levels};
    trace->next += ((levels.high ^ trace->last.high) | (levels.unknown ^ trace->last.unknown)) != 0;
    trace->last = levels;
    if (trace->next < trace->end)
        return true;
    trace->stopped = !trace->flush(trace);
    return !trace->stopped;
}

bool vlcd_trace_first_or_last_instant(vlcd_trace *trace, vlcd_time time);

/* Closes the present instant, unless `time` is the same, and opens the next. `time` must not be earlier.
 * False once the reader should stop, which is no error. */
static inline bool vlcd_trace_instant(vlcd_trace *trace, vlcd_time time)
{
    if (time == trace->time)
        return true;
    if (time > trace->until || trace->time == VLCD_NEVER)
        return vlcd_trace_first_or_last_instant(trace, time);
    bool go_on = vlcd_trace_emit(trace);
    trace->time = time;
    return go_on;
}

#endif
