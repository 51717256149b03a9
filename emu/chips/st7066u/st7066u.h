/* Sitronix ST7066U and the HD44780 family.
 *
 * Pins: RS, R/W, E, DB0 to DB7, all but E with pull-ups.
 * Not emulated: extension drivers, the drive waveforms, a power-on reset that fails on a slow supply, and
 * the clones' extended instructions. */
#ifndef VLCD_CHIPS_ST7066U_ST7066U_H
#define VLCD_CHIPS_ST7066U_ST7066U_H

#include "chips/chip.h"

enum {
    ST_DDRAM = 80,
    ST_LINE = 40,
    ST_CGRAM = 64,
    ST_RAM = ST_DDRAM + ST_CGRAM, /* CGRAM follows DDRAM in `ram` */
    ST_TO_CGRAM = 1,              /* in a transfer's `detail` */
};

typedef enum { ST_DR_FRESH, ST_DR_UNSURE, ST_DR_STALE } st_dr_state;

typedef struct {
    vlcd_busy busy;
    uint8_t ram[ST_RAM];
    bool written[ST_RAM];
    uint8_t ac, dr, shift;
    st_dr_state dr_state;
    bool in_cgram, increment, shift_on_write;
    bool display, cursor, blink;
    bool eight_bit, two_lines, tall;

    uint8_t old_ac; /* what a status read shows during tADD */
    vlcd_time old_ac_until;

    bool half, half_data, half_read; /* a first nibble is pending, with this RS and R/W */
    uint8_t nibble;

    /* Not in the chip: how the wake-up has gone. */
    struct {
        vlcd_wake verdict;
        bool counting, odd; /* the strobes since it ended, until the host shows where a byte begins */
    } wake;

    /* Not in the chip: what the driver has done, for the findings. */
    struct {
        vlcd_time instruction_at;
        unsigned wakes, function_sets; /* in a row: 8-bit Function Sets, and any */
        vlcd_interval first_wait;      /* between the first two wakes */
        vlcd_culprit instruction, second_wake, wake_poll, early_poll, stray_text;
        vlcd_time early_by; /* how soon `early_poll` came; 0 once it is judged */
        unsigned ready_polls, cgram_run, glyph_rows, cgram_letters, ddram_run;
        bool configured, working, mode_changed, was_on, has_data, shifted, poll_ready, polled_in_wake;
        bool ac_unknown, lost_nibble; /* at the start of a mid-run capture */
        bool addressed[128], ran_into[ST_DDRAM], whole_frames;
    } driver;
} st7066u;

typedef struct {
    const vlcd_timing *at_5v, *at_3v;
    vlcd_limit wait_5v, wait_3v; /* after power-on */
    vlcd_time power_busy;
    vlcd_time poll_delay; /* before the busy flag may be read */
    bool has_tadd;        /* AC lags the busy flag by 1.5 clocks */
    bool long_wake;       /* initialisation by instruction needs 4.1 ms and 100 us */
} st_variant;

extern const char *const vlcd_st_names[];
const st_variant *vlcd_st_variant(const vlcd_config *config);
void vlcd_st_configure(vlcd_config *config);

static inline unsigned st_wrap(unsigned cell)
{
    return cell < ST_DDRAM ? cell : cell - ST_DDRAM;
}

/* Where in DDRAM an address lands. The folding of illegal addresses is unconfirmed, but for 28-3F. */
static inline unsigned st_cell(const st7066u *chip, unsigned address)
{
    return st_wrap(chip->two_lines && address >= 0x40 ? address - 0x40 + ST_LINE : address);
}

static inline uint8_t st_address(const st7066u *chip, unsigned cell)
{
    return (uint8_t)(chip->two_lines && cell >= ST_LINE ? cell - ST_LINE + 0x40 : cell);
}

static inline int st_scanned_commons(const st7066u *chip)
{
    if (chip->two_lines)
        return 16;
    return chip->tall ? 11 : 8;
}

static inline unsigned st_cgram_slot(const st7066u *chip, unsigned code)
{
    return st_scanned_commons(chip) == 11 ? code >> 1 & 3 : code & 7;
}

static inline unsigned st_cgram_index(const st7066u *chip, unsigned code, unsigned row)
{
    return ST_DDRAM + st_cgram_slot(chip, code) * (st_scanned_commons(chip) == 11 ? 16u : 8u) + row;
}

const char *vlcd_st_instruction_name(uint8_t code);
vlcd_words vlcd_st_words(const vlcd_config *config, const vlcd_transfer *transfer);
uint32_t vlcd_st_character(const vlcd_config *config, const vlcd_transfer *transfer);
vlcd_sense vlcd_st_sense(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading);
void vlcd_st_registers(const vlcd_view *view, char *out, size_t size);

void vlcd_st_scan(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame);
vlcd_raster vlcd_st_raster(const vlcd_view *view);
void vlcd_st_scan_row(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context);
bool vlcd_st_locate(const vlcd_view *view, int x, int y, vlcd_location *location);
size_t vlcd_st_areas(const vlcd_view *view, vlcd_area *areas);
vlcd_cell vlcd_st_cell(const vlcd_view *view, int kind, int column, int row, vlcd_label *words);
/* Marks the DDRAM cells that the glass shows. */
void vlcd_st_visible(const vlcd_view *view, bool visible[ST_DDRAM]);

/* Takes every strobe, once the chip has. `four_bit` is the mode that the strobe found. */
void vlcd_st_follow_wake(st7066u *chip, const vlcd_access *access, bool four_bit);
vlcd_wake vlcd_st_wake(const void *state, bool finished);

/* Each is called before the chip acts on the transfer. */
void vlcd_st_check_instruction(st7066u *chip, const vlcd_access *access);
void vlcd_st_check_data(st7066u *chip, const vlcd_access *access);
void vlcd_st_check_poll(st7066u *chip, const vlcd_access *access, bool ready);
void vlcd_st_check_early_poll(st7066u *chip, const vlcd_access *access, bool ready);
void vlcd_st_review(const vlcd_view *view, vlcd_findings *findings);
const char *vlcd_st_blank_reason(const vlcd_view *view, bool *never_on);

#endif
