/* Turns pin levels into strobes and judges their timing.
 *
 * A bus has up to two strobe lines: E1 and E2, or /WR and /RD overlapped with /CE. Edges are ideal: rise
 * times and voltages between the logic levels are not modelled. */
#ifndef VLCD_BUS_BUS_H
#define VLCD_BUS_BUS_H

#include "findings/findings.h"

enum { VLCD_LINES = 2 };

typedef struct {
    const char *symbol; /* the datasheet's; NULL if there is no such limit */
    vlcd_time value;
    bool inferred;
} vlcd_limit;

typedef struct {
    vlcd_limit limits[VLCD_LIMIT_COUNT];
    vlcd_time read_width;  /* where reads need a longer pulse than writes */
    vlcd_time output_hold; /* how long read data outlasts the strobe */
} vlcd_timing;

typedef struct {
    struct {
        uint32_t pins, high; /* active while `pins` are driven and equal `high` */
        const char *name;
    } lines[VLCD_LINES];
    uint32_t address, reset; /* pins */
    uint32_t enable;         /* the pin that both lines share, if any */
    bool line_is_direction;  /* the second line reads; otherwise R/W decides */
    bool setup_to_end;       /* the address set-up counts to the end of the strobe */
    bool rs_high_is_data;
} vlcd_protocol;

extern const vlcd_protocol vlcd_protocol_6800, vlcd_protocol_8080;

/* What a chip puts on the bus. As bit-fields, the three are returned without a trip through memory. */
typedef struct {
    unsigned value : 8;
    unsigned driven : 8; /* lines */
    unsigned known : 8;  /* lines on which a real chip would give the same */
} vlcd_answer;

/* A finished strobe, as the bus hands it on. */
typedef struct {
    vlcd_transfer transfer;
    uint8_t seen, seen_lines; /* what the recording shows the chip answering */
    uint8_t clashed;          /* lines that something else drove during a read */
    bool unanswered;          /* the recording should show an answer, and has none */
    unsigned samples;
} vlcd_strobe;

/* What stands behind the bus. */
typedef struct {
    void *context;
    uint8_t (*select)(void *context, unsigned line, vlcd_levels levels); /* the chips addressed */
    uint8_t (*data_lines)(void *context, const vlcd_transfer *transfer, uint8_t *needed);
    void (*transfer)(void *context, vlcd_strobe *strobe);
    void (*reset)(void *context, vlcd_time time);
} vlcd_device;

/* The fixed part of a bus. */
typedef struct {
    const vlcd_protocol *protocol;
    const vlcd_timing *timing;
    const char *const *pin_names;
    vlcd_findings *findings;
    vlcd_device device;
    uint32_t pins, pull_ups;
    vlcd_time resolution, power_on;
    bool recorded;        /* the levels include the chip's answers */
    bool two_state;       /* 00 is what the bus shows when nothing answers */
    bool starts_anywhere; /* a strobe under way at the start is normal */
} vlcd_bus_config;

typedef struct {
    vlcd_time start, last_start, last_end;
    vlcd_time address_settled; /* as it stood at `start` */
    vlcd_site start_site;
    uint64_t serial;
    uint8_t chips_at_start, was_known, clashed;
    unsigned samples;
    bool used, touched_reset, last_excused;
    /* The strobe before, until its hold times are measured. */
    uint32_t held_pins;
    vlcd_leniency held_leniency;
    unsigned held_waking;
    bool awaits_sample;
    vlcd_transfer last;
} vlcd_line;

typedef struct {
    vlcd_time slack, limit, at;
} vlcd_worst;

/* Plain data. */
typedef struct {
    vlcd_levels raw, levels; /* before and after the pull-ups */
    vlcd_time address_changed, data_changed[2], reset_began;
    vlcd_site site, lines_site; /* who moves the strobe in this step, and who the other lines */
    vlcd_site address_site;
    uint64_t serial, deselected_pulses;
    uint32_t held_pins;
    uint32_t was_high, was_low;     /* pins, up to the first strobe at least */
    uint8_t active, reading;        /* lines */
    uint8_t relayed, relayed_lines; /* an answer that was seen through an expander */
    bool answered;                  /* with something other than 00 */
    bool started, in_reset, reset_from_float;
    vlcd_line lines[VLCD_LINES];
    uint8_t waking; /* chips */
    vlcd_worst worst[VLCD_LIMIT_COUNT];
    vlcd_time notable[VLCD_LIMIT_COUNT];                       /* only less slack than this needs judging */
    vlcd_worst worst_waking[VLCD_MAX_CHIPS][VLCD_LIMIT_COUNT]; /* breaches alone; all 0 for none */
} vlcd_bus;

void vlcd_bus_init(vlcd_bus *bus);
void vlcd_bus_feed(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_step *steps, size_t count);
/* Breaches in the wake-up of the `excused` chips are left out. */
vlcd_margin vlcd_bus_margin(const vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                            unsigned excused);
/* Whether the host reading the data lines now is anything to judge. */
bool vlcd_bus_wants_sample(const vlcd_bus *bus);
void vlcd_report_under_reset(vlcd_findings *findings, vlcd_time time);
/* "RS, DB7" */
vlcd_words vlcd_pin_list(const char *const *names, uint32_t pins);

/* 1 + the chip whose wake-up a transfer is part of, or 0. Written data is never part of one; a read is, since
 * drivers probe a backpack that way. */
static inline unsigned vlcd_bus_waking(const vlcd_bus *bus, const vlcd_transfer *transfer)
{
    return transfer->data && !transfer->read ? 0 : (unsigned)__builtin_ffs(transfer->chips & bus->waking);
}

static inline bool vlcd_bus_is_data(const vlcd_bus_config *config, vlcd_levels levels)
{
    return (vlcd_level_of(levels, VLCD_RS) == VLCD_HIGH) == config->protocol->rs_high_is_data;
}

#endif
