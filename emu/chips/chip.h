/* What every controller model provides, and what it is given.
 *
 * A chip's state is plain data that begins with a vlcd_busy. A chip does not tick: it works out what has
 * happened when it is touched. */
#ifndef VLCD_CHIPS_CHIP_H
#define VLCD_CHIPS_CHIP_H

#include "bus/bus.h"
#include "chips/flicker.h"

#include <vlcd/tooling/ram.h>

enum { VLCD_MAX_WIDTH = 640, VLCD_MAX_HEIGHT = 256 };
enum { VLCD_GLYPH_ROWS = 11, VLCD_MAX_RUNS = 8, VLCD_MAX_ALIASES = 64 };

typedef struct {
    uint8_t rows[256][VLCD_GLYPH_ROWS]; /* bit 4 is the left dot */
    uint32_t unicode[256];              /* 0 for none */
    size_t alias_count;
    struct {
        uint32_t unicode;
        uint8_t code;
    } aliases[VLCD_MAX_ALIASES]; /* further characters that a glyph can stand for */
} vlcd_font;

typedef enum { VLCD_TYPICAL, VLCD_SLOW, VLCD_FAST } vlcd_corner;
typedef enum { VLCD_INSTRUCTION, VLCD_RAM_ACCESS, VLCD_CLEAR, VLCD_HOME, VLCD_WORK_COUNT } vlcd_work;

/* Everything about a module and a run that its chips share. */
typedef struct {
    unsigned variant;
    int millivolts;
    int width, height, columns, rows, cell_width, cell_height;
    int run_length, duty; /* character glass */
    int scan_columns, ram_bytes, blink_frames;
    bool dual_scan;
    int commons;     /* the NT7107's duty straps; 0 if not given */
    bool fs_low;     /* and its frequency strap */
    int64_t fosc_hz; /* its oscillator; 0 if not given */
    vlcd_font font;

    vlcd_corner corner;
    int64_t hz, typical_hz; /* 0 asks the controller to choose */
    bool clock_stated;
    vlcd_time power_on; /* VLCD_NEVER: long ago */
    vlcd_time resolution;
    bool ideal, zero_ram;
    bool recorded;       /* the levels come from a trace, not from a live host */
    bool hdl, two_state; /* from a simulated design; in which a bus that nothing drives reads 00 */
    bool mid_run, four_bit, second_nibble; /* the state in which a capture finds the chips */

    /* The controller's configure() fills in what the module file left at 0. */
    vlcd_timing timing;
    vlcd_time typical_work[VLCD_WORK_COUNT];
    vlcd_time work[VLCD_WORK_COUNT], slowest_work[VLCD_WORK_COUNT];
    vlcd_time least_work[VLCD_WORK_COUNT]; /* what comes sooner is dropped */
    vlcd_limit power_wait;
    vlcd_time power_deaf, power_busy; /* for how long transfers are lost, and the status says busy */
} vlcd_config;

/* How one chip is wired to the connector and to the glass. */
typedef struct {
    unsigned line; /* its enable */
    uint32_t select_pins, select_high;
    int x, y;
    bool mirror;
    int first_cell, run_count; /* character glass: runs of cells fill it in reading order */
    uint8_t runs[VLCD_MAX_RUNS];
} vlcd_part;

typedef struct {
    vlcd_time since, until; /* the status says busy until then */
    vlcd_time deaf_until, slowest_until;
    const char *cause;
    bool guessed, polled, powering;
} vlcd_busy;

/* How a 4-bit host's wake-up has gone. */
typedef enum { VLCD_WAKING, VLCD_WOKE_IN_PHASE, VLCD_NO_EXCUSE } vlcd_wake;

/* One strobe as one chip gets it. */
typedef struct {
    const vlcd_config *config;
    vlcd_findings *findings;
    const vlcd_strobe *strobe;
    vlcd_transfer *transfer;     /* the chip completes it */
    vlcd_answer answer;          /* what it was putting out, for a read */
    uint32_t wrote, wrote_count; /* RAM addresses, set by the chip */
    vlcd_flicker *flicker;
    uint16_t *marks; /* its, for each RAM address of this chip */
} vlcd_access;

/* The RAM behind a dot. */
typedef struct {
    size_t count;
    uint32_t addresses[3];
    char text[60];
} vlcd_location;

/* A chip, for the calls that only look at it. */
typedef struct {
    const void *state;
    const vlcd_config *config;
    const vlcd_part *part;
    const char *name; /* "the chip", "chip 2" */
    vlcd_time now;
    bool finished; /* the host has stopped for good */
} vlcd_view;

/* How a chip scans its glass at present. Frames, and blinking, count from power-on. */
typedef struct {
    vlcd_time frame;
    int rows;        /* in a frame, each as long as the others */
    vlcd_time blink; /* one phase; 0 if nothing can blink */
} vlcd_raster;

/* Takes the VLCD_DOT_ flags of neighbouring dots, from the panel's dot `first` on. */
typedef void vlcd_dot_sink(void *context, int first, const uint8_t *dots, int count);

/* A write as it was on the pins. */
typedef struct {
    uint8_t byte;
    bool data, floating;
} vlcd_heard;

typedef enum { VLCD_AS_SET, VLCD_AS_BYTES, VLCD_AS_NIBBLES } vlcd_reading; /* AS_SET follows Function Set */

/* How much some writes look like an initialisation and a picture. A usual command scores 6, once. */
typedef struct {
    int commands, text, characters;
    uint64_t meaning; /* a hash of what they were taken for */
} vlcd_sense;

static inline int vlcd_sense_total(vlcd_sense sense)
{
    return sense.commands + sense.text;
}

static inline void vlcd_sense_note(vlcd_sense *sense, unsigned byte, bool data)
{
    sense->meaning = (sense->meaning + 1 + byte + UINT64_C(256) * data) * UINT64_C(0x100000001B3);
}

/* The groups of keys in a module file. */
enum {
    VLCD_KEYS_CELLS = 1,
    VLCD_KEYS_DOTS = 2,
    VLCD_KEYS_TILES = 4,
    VLCD_KEYS_STRAPS = 8,
    VLCD_KEYS_ROM = 16
};

typedef struct {
    const char *const *variants; /* NULL-terminated */
    const vlcd_protocol *protocol;
    const char *rs_name, *default_rom;
    unsigned keys;
    uint32_t pins, optional_pins, pull_ups;
    int tile;         /* dots that one chip drives each way; 0 for the whole panel */
    bool needs_polls; /* correct traffic has a status read before each transfer */
    bool low_voltage; /* it has other limits at 3.3 V */
    bool rc_clock;    /* which has a slow and a fast corner */
    bool known_clock; /* the datasheets give the one that modules have */
    size_t size, ram_size;

    void (*configure)(vlcd_config *config);
    void (*power_on)(void *state, const vlcd_config *config, unsigned index);
    void (*reset)(void *state, vlcd_time time); /* NULL without a reset pin */
    /* The lines a write is latched from, and in `needed` those that must be valid. NULL means all. */
    uint8_t (*data_lines)(const void *state, const vlcd_transfer *transfer, uint8_t *needed);
    vlcd_answer (*answer)(const void *state, const vlcd_config *config, bool data, bool in_reset,
                          vlcd_time time);
    void (*access)(void *state, vlcd_access *access);
    vlcd_wake (*wake)(const void *state, bool finished); /* NULL without a 4-bit mode */

    void (*scan)(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame);
    vlcd_raster (*raster)(const vlcd_view *view);
    /* What the glass is given if that row of the raster is scanned now. */
    void (*scan_row)(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context);
    bool (*locate)(const vlcd_view *view, int x, int y, vlcd_location *location);
    /* A chip has up to three areas. `words` may be NULL. */
    size_t (*areas)(const vlcd_view *view, vlcd_area *areas);
    vlcd_cell (*cell)(const vlcd_view *view, int kind, int column, int row, vlcd_label *words);
    /* Raises what is wrong with the present picture. */
    void (*review)(const vlcd_view *view, vlcd_findings *findings);
    /* NULL if the chip knows of none. `never_on` is set if it may just have missed its initialisation. */
    const char *(*blank_reason)(const vlcd_view *view, bool *never_on);
    void (*registers)(const vlcd_view *view, char *out, size_t size);
    vlcd_words (*words)(const vlcd_config *config, const vlcd_transfer *transfer);
    /* Only `lines` carry anything. */
    vlcd_sense (*sense)(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading);
    uint32_t (*character)(const vlcd_config *config, const vlcd_transfer *transfer); /* may be NULL */
} vlcd_controller;

extern const vlcd_controller vlcd_st7066u, vlcd_nt7108, vlcd_t6963c;

/* Busy time, the same for all controllers. */
void vlcd_busy_init(vlcd_busy *busy, const vlcd_config *config);
void vlcd_busy_begin(vlcd_busy *busy, const vlcd_access *access, const char *cause, vlcd_work work);
/* For a time that no datasheet gives: breaking it is a warning and drops nothing. */
void vlcd_busy_guess(vlcd_busy *busy, const vlcd_access *access, const char *cause, vlcd_time least,
                     vlcd_time duration);
/* The chip is ready from `time` on, at the latest. */
void vlcd_busy_end(vlcd_busy *busy, vlcd_time time);
bool vlcd_busy_now(const vlcd_busy *busy, const vlcd_config *config, vlcd_time time);
/* Judges a transfer at its latching edge. False if it is dropped. */
bool vlcd_busy_admit(vlcd_busy *busy, vlcd_access *access);
/* Notes a status read, in which `lines` equal `ready` when the chip is ready. Returns whether it was,
 * going by the recording where that shows it. */
bool vlcd_busy_poll(vlcd_busy *busy, const vlcd_access *access, uint8_t lines, uint8_t ready);

/* Shared by the models. */
static inline vlcd_culprit vlcd_culprit_of(const vlcd_access *access)
{
    return (vlcd_culprit){*access->transfer, access->findings->site};
}

/* For a write to RAM that the glass shows. */
static inline void vlcd_note_ink(const vlcd_access *access, unsigned address, uint8_t before, uint8_t after)
{
    if (before == after)
        return;
    if (before && after && access->flicker->phase == VLCD_SHOWN) {
        access->flicker->changed = access->transfer->time;
        return;
    }
    vlcd_culprit writer = vlcd_culprit_of(access);
    vlcd_flicker_follow(access->flicker, &access->marks[address], before, after, &writer);
}

void vlcd_config_adopt(vlcd_config *config, const vlcd_timing *timing);
/* Sets `hz` and the busy times from an oscillator's range, in vlcd_corner order. Where the module gives no
 * time, work takes the `typical` one and, unless the clock is stated, drops only within `least`. */
void vlcd_config_clock(vlcd_config *config, const int64_t range[3], const vlcd_time typical[VLCD_WORK_COUNT],
                       const vlcd_time least[VLCD_WORK_COUNT]);
vlcd_time vlcd_clocks(const vlcd_config *config, int64_t clocks);
/* Whether something that blinks with `period` per phase is in its other phase. */
bool vlcd_blinked(const vlcd_config *config, vlcd_phase phase, vlcd_time now, vlcd_time period);

static inline int64_t vlcd_floor_divide(int64_t value, int64_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

static inline int64_t vlcd_modulo(int64_t value, int64_t divisor)
{
    return value - vlcd_floor_divide(value, divisor) * divisor;
}

/* How long the chip's counters have been running. */
vlcd_time vlcd_uptime(const vlcd_config *config, vlcd_time now);
/* Rows of a raster are numbered on from frame to frame, and those before power-on are negative. */
int64_t vlcd_row_at(const vlcd_config *config, vlcd_raster raster, vlcd_time time);
vlcd_time vlcd_row_start(const vlcd_config *config, vlcd_raster raster, int64_t row);
/* When the next frame or blink phase begins, if each lasts `period`. */
vlcd_time vlcd_next_period(const vlcd_config *config, vlcd_time period, vlcd_time after);
void vlcd_fill_unwritten(uint8_t *ram, size_t size, const vlcd_config *config, unsigned chip);
/* Holds the recorded answer against the model's, on `lines`. */
void vlcd_compare_read(const vlcd_access *access, uint8_t lines);
/* Ends a message about a missing initialisation. */
const char *vlcd_late_hint(const vlcd_config *config);
void vlcd_report_undefined(const vlcd_access *access);
void vlcd_report_display_off(const vlcd_view *view, vlcd_findings *findings, const char *command);

#define VLCD_UNSEEN_CELL 0x2591 /* a light shade, for cells that a mid-run capture never wrote */

#endif
