/* The plain data that flows through the emulator: pin levels, transfers and findings. */
#ifndef VLCD_TOOLING_EVENTS_H
#define VLCD_TOOLING_EVENTS_H

#include <vlcd/tooling/base.h>

#define VLCD_BIT(pin) (UINT32_C(1) << (pin))
#define VLCD_DB_PINS UINT32_C(0xFF)
#define VLCD_I2C_PINS (VLCD_BIT(VLCD_SCL) | VLCD_BIT(VLCD_SDA))
#define VLCD_SHIFTER_PINS (VLCD_BIT(VLCD_SCK) | VLCD_BIT(VLCD_SER) | VLCD_BIT(VLCD_RCK))
#define VLCD_MAX_CHIPS 8

enum {
    VLCD_PIN_COUNT = VLCD_SDA + 1,
    /* Not wires. SAMPLE toggles when live firmware reads the bus, so that a recording can show it. HOLE is
     * high where a trace has no data. */
    VLCD_SAMPLE = VLCD_PIN_COUNT,
    VLCD_HOLE,
    VLCD_ANY_BUSY, /* only from vlcd_wires_at() */
    /* In `unknown`, the eight bits from here mark DB lines that are high through a pull-up alone. */
    VLCD_WEAK_SHIFT = 24,
};
#define VLCD_WIRES (VLCD_BIT(VLCD_PIN_COUNT) - 1)

/* One bit per pin in each word. With `unknown` set, `high` tells unknown (1) from undriven (0). */
typedef struct {
    uint32_t high, unknown;
} vlcd_levels;

/* All pins as they stand from one instant on. */
typedef struct {
    vlcd_time time;
    vlcd_levels levels;
} vlcd_step;

static inline vlcd_level vlcd_level_of(vlcd_levels levels, unsigned pin)
{
    return (vlcd_level)((levels.high >> pin & 1) | (levels.unknown >> pin & 1) << 1);
}

static inline vlcd_levels vlcd_with_level(vlcd_levels levels, uint32_t pins, vlcd_level level)
{
    uint32_t weak = (pins & VLCD_DB_PINS) << VLCD_WEAK_SHIFT;
    levels.high &= ~pins;
    levels.unknown &= ~(pins | weak);
    if (level != VLCD_LOW && level != VLCD_UNDRIVEN)
        levels.high |= pins;
    if (level == VLCD_UNDRIVEN || level == VLCD_UNKNOWN)
        levels.unknown |= pins;
    if (level == VLCD_PULLED_UP)
        levels.unknown |= weak;
    return levels;
}

typedef enum {
    VLCD_EXECUTED,
    VLCD_FIRST_NIBBLE,
    VLCD_DROPPED,    /* the chip was busy or in reset, or the strobe made no sense */
    VLCD_UNSELECTED, /* it reached no chip */
} vlcd_outcome;

/* One strobe, and what the chip made of it. */
typedef struct {
    vlcd_time start, time;    /* its two edges; `start` is VLCD_NEVER if it was not seen */
    uint64_t serial;          /* strobes that begin together share one */
    uint16_t operand;         /* a RAM address, or a command's operands */
    uint16_t wrote;           /* the first address in RAM that it wrote to, */
    uint8_t stored;           /* and how many */
    uint8_t chips;            /* bit n: chip n was selected */
    uint8_t byte;             /* written or answered, with nibbles joined */
    uint8_t detail, argument; /* the controller's own notes on the meaning */
    uint8_t outcome;          /* vlcd_outcome */
    bool read, data;
    bool nibble; /* only the upper half of `byte` counts */
} vlcd_transfer;

typedef enum {
    /* The bus limits come first: their ids index the timing tables. */
    VLCD_CYCLE_TIME,
    VLCD_PULSE_WIDTH,
    VLCD_PULSE_GAP,
    VLCD_ADDRESS_SETUP,
    VLCD_ADDRESS_HOLD,
    VLCD_DATA_SETUP,
    VLCD_DATA_HOLD,
    VLCD_DATA_LEAD,
    VLCD_READ_ACCESS,
    VLCD_RESET_WIDTH,
    VLCD_BUSY,
    VLCD_POWER_ON_WAIT,
    VLCD_BUS_CONTENTION,
    VLCD_FLOATING_INPUT,
    VLCD_AUTO_MODE_COMMAND,
    VLCD_FIRMWARE_CRASH,
    VLCD_FIRMWARE_HANG,
    VLCD_BUSY_MARGINAL,
    VLCD_STARTUP_GLITCH,
    VLCD_WAKE_UP,
    VLCD_ILLEGAL_ADDRESS,
    VLCD_UNKNOWN_ADDRESS,
    VLCD_UNDEFINED_COMMAND,
    VLCD_NIBBLE_DESYNC,
    VLCD_INIT_SEQUENCE,
    VLCD_EARLY_POLL,
    VLCD_HELD_POLL,
    VLCD_STUCK_POLL,
    VLCD_ADDRESS_IN_CGRAM,
    VLCD_MISSING_DUMMY_READ,
    VLCD_READ_MISMATCH,
    VLCD_LATE_SAMPLE,
    VLCD_UNWRITTEN_RAM,
    VLCD_DISPLAY_OFF,
    VLCD_NO_CHIP_SELECTED,
    VLCD_MISSING_OPERAND,
    VLCD_NO_STATUS_CHECK,
    VLCD_WAIT_STATE,
    VLCD_AREA_MISMATCH,
    VLCD_NO_ANSWER,
    VLCD_NEVER_WRITTEN,
    VLCD_BUS_WIDTH,
    VLCD_CROSSED_LINES,
    VLCD_PLAIN_ASCII,
    VLCD_TIME_UNIT,
    VLCD_I2C_NACK,
    VLCD_TRACE_CUT,
    VLCD_TRACE_GAP,
    VLCD_ROW_ADDRESS,
    VLCD_OFFSCREEN_TEXT,
    VLCD_FLICKER,
    VLCD_UNEVEN_CHIPS,
    VLCD_SCALED_DELAYS,
    VLCD_OTHER_VARIANTS,
    VLCD_RULE_COUNT,
    VLCD_LIMIT_COUNT = VLCD_BUSY,
} vlcd_rule_id;

/* A note explains a screen that legal traffic produced. It is no finding and never fails a run. */
#define VLCD_NOTE ((vlcd_severity)0)

typedef struct {
    const char *name;
    vlcd_severity severity; /* the most it can be */
    const char *cause, *glass, *fix;
} vlcd_rule;

extern const vlcd_rule vlcd_rules[VLCD_RULE_COUNT];
bool vlcd_rule_find(const char *name, vlcd_rule_id *id, vlcd_error *error);
/* The fix, in the terms of an HDL design if `hdl` is set. */
const char *vlcd_rule_fix(vlcd_rule_id id, bool hdl);
const char *vlcd_severity_name(vlcd_severity severity);

/* What a finding measured: the time from `from` to `to`, against `required`. */
typedef struct {
    vlcd_time from, to, required;
} vlcd_interval;

/* One occurrence of a rule or, where sources are known, all occurrences at one call site. */
typedef struct {
    vlcd_time time;
    uint64_t count;
    bool measured, in_transfer;
    vlcd_interval interval;
    vlcd_transfer transfer;
    char what[400], source[400];
} vlcd_place;

enum { VLCD_MAX_PLACES = 16, VLCD_WAVE_BEFORE = 64, VLCD_WAVE_AFTER = 4 };

/* A finding in full, in constant space however often it recurs. */
typedef struct {
    vlcd_finding summary;
    vlcd_rule_id id;
    unsigned waking; /* 1 + the chip whose wake-up may yet excuse it; 0 in the results */
    uint64_t last_serial;
    size_t place_count, wave_count, wave_wanted;
    vlcd_place places[VLCD_MAX_PLACES];
    vlcd_step wave[VLCD_WAVE_BEFORE + VLCD_WAVE_AFTER]; /* the pins around the first place */
    char message[1300];
} vlcd_entry;

/* What a wake-up may yet excuse counts as a warning. */
static inline vlcd_severity vlcd_present_severity(const vlcd_entry *entry)
{
    return entry->waking ? VLCD_WARNING : entry->summary.severity;
}

typedef enum { VLCD_UNSEEN, VLCD_PASS, VLCD_UNRESOLVED, VLCD_FAIL } vlcd_verdict;

/* With sample period `resolution`, a measurement may be off by almost that much either way. */
static inline vlcd_verdict vlcd_judge(vlcd_time measured, vlcd_time limit, vlcd_time resolution)
{
    if (measured - resolution >= limit)
        return VLCD_PASS;
    return measured + resolution <= limit ? VLCD_FAIL : VLCD_UNRESOLVED;
}

/* The worst value of one bus limit. */
typedef struct {
    const char *symbol; /* NULL if the controller has no such limit */
    vlcd_time limit, worst, at;
    vlcd_verdict verdict;
    bool inferred;
} vlcd_margin;

#endif
