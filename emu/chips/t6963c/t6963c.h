/* Toshiba T6963C, and the RAiO RA6963 with its extra commands.
 *
 * Pins: C/D, /WR, /RD, /CE, /RESET (pulled up), /HALT, DB0 to DB7.
 * Not emulated: the loss of a byte in the end-of-line wait state (its window is undocumented, so it is only
 * warned of), ROM code 0201, and the drive waveforms. */
#ifndef VLCD_CHIPS_T6963C_T6963C_H
#define VLCD_CHIPS_T6963C_T6963C_H

#include "chips/chip.h"

enum { T_RAM = 0x10000, T_LOWER_HALF = 0x8000, T_RA6963 = 1, T_MACHINE_CYCLE = 16 };
enum { T_OR = 0, T_XOR = 1, T_AND = 3, T_ATTRIBUTE = 4, T_EXTERNAL_CG = 8 }; /* Mode Set */
enum { T_BLINK = 1, T_CURSOR = 2, T_TEXT = 4, T_GRAPHICS = 8 };              /* Display Mode */
enum { T_IN_AUTO = 1, T_TO_TEXT = 2 };                                       /* a transfer's `detail` */

typedef enum { T_MANUAL, T_AUTO_WRITE, T_AUTO_READ } t_auto_mode;

typedef struct {
    uint16_t home;
    uint8_t area;
} t_layer;

typedef struct {
    vlcd_busy busy;
    uint8_t stack[2]; /* D1 is the older byte, D2 the newer */
    uint8_t output;
    uint16_t adp;
    t_layer text, graphic;
    uint8_t offset, mode, display, cursor_x, cursor_y, cursor_rows;
    t_auto_mode auto_mode;
    bool error; /* STA6 */

    bool reverse, cursor_follows; /* RA6963 */
    int blink_frames;

    /* Not in the chip: for the findings. */
    unsigned operands;
    uint64_t unchecked; /* transfers, while the status has never been read */
    bool ever_polled;
    bool checked, waiting, fetched, output_known, adp_known, was_on, has_data;

    uint8_t written[T_RAM / 8], ram[T_RAM];
} t6963c;

typedef struct {
    uint8_t code, mask, operands;
    bool documented; /* its 32 clocks are on record; the other commands' are a guess */
    bool extra;      /* RA6963 only */
    const char *name;
    void (*execute)(t6963c *chip, vlcd_access *access);
} t_command;

/* NULL if the code is undefined. */
const t_command *vlcd_t_command(unsigned variant, uint8_t code);

/* RAM smaller than the address space mirrors. With dual scan, A15 picks the half. */
static inline unsigned t_index(const vlcd_config *config, unsigned address)
{
    unsigned size = (unsigned)config->ram_bytes;
    return address & (config->dual_scan ? (size / 2 - 1) | T_LOWER_HALF : size - 1);
}

static inline bool t_written(const t6963c *chip, unsigned index)
{
    return chip->written[index / 8] >> index % 8 & 1;
}

static inline int t_scanned_rows(const vlcd_config *config)
{
    return config->dual_scan ? config->height / 2 : config->height;
}

/* The address of a byte of a layer, for a text line or a dot row (`unit` 8 or 1 dots high). */
unsigned vlcd_t_address(const vlcd_config *config, t_layer layer, int column, int y, int unit);
bool vlcd_t_blanked(const t6963c *chip, const vlcd_config *config, vlcd_phase phase, vlcd_time now);
/* Text and graphics combined, without the cursor; `unwritten` is set if unwritten RAM took part. */
uint8_t vlcd_t_combine(const t6963c *chip, const vlcd_config *config, int column, int y, bool blanked,
                       bool *unwritten);
void vlcd_t_scan(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame);
vlcd_raster vlcd_t_raster(const vlcd_view *view);
void vlcd_t_scan_row(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context);
bool vlcd_t_locate(const vlcd_view *view, int x, int y, vlcd_location *location);
size_t vlcd_t_areas(const vlcd_view *view, vlcd_area *areas);
vlcd_cell vlcd_t_cell(const vlcd_view *view, int kind, int column, int row, vlcd_label *words);

void vlcd_t_review(const vlcd_view *view, vlcd_findings *findings);
const char *vlcd_t_blank_reason(const vlcd_view *view, bool *never_on);
vlcd_sense vlcd_t_sense(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading);
void vlcd_t_registers(const vlcd_view *view, char *out, size_t size);
vlcd_words vlcd_t_words(const vlcd_config *config, const vlcd_transfer *transfer);
uint32_t vlcd_t_character(const vlcd_config *config, const vlcd_transfer *transfer);

/* After a change in which bytes of RAM lie in a layer that is on. */
void vlcd_t_count_ink(const t6963c *chip, const vlcd_access *access);

/* RAM at the address pointer. */
void vlcd_t_store(t6963c *chip, vlcd_access *access, uint8_t byte);
void vlcd_t_fetch(t6963c *chip, vlcd_access *access);
void vlcd_t_move(t6963c *chip, const vlcd_config *config, int step);

#endif
