/* Scan-out: from RAM, through the commons and segments, to cells on the glass. */
#include "chips/st7066u/st7066u.h"

enum { SUBSCRIPT_ZERO = 0x2080, BLINK_CLOCKS = 102400, COMMON_CLOCKS = 400 };

/* What the chip sends to one row of dots in one of its cells. */
typedef struct {
    unsigned cell, row; /* in DDRAM, and in the glyph */
} st_source;

/* Glass for the second line hangs on commons 9 to 16, whichever mode the chip is in. */
static int common_of(const vlcd_view *view, int index, int y)
{
    return y + (view->part->runs[index / view->config->run_length] >= 0x40 ? 8 : 0);
}

static bool source_of(const vlcd_view *view, int index, int y, st_source *source)
{
    const st7066u *chip = view->state;
    int base = view->part->runs[index / view->config->run_length];
    int common = common_of(view, index, y);
    int position = (base & 0x3F) + index % view->config->run_length + chip->shift;
    if (chip->two_lines)
        *source = (st_source){(unsigned)(common / 8 * ST_LINE + position % ST_LINE), (unsigned)common % 8};
    else
        *source = (st_source){(unsigned)position % ST_DDRAM, (unsigned)common};
    return common < st_scanned_commons(chip);
}

/* The five dots, with their flags in `flags`. */
static unsigned dots_of(const vlcd_view *view, st_source source, bool block, unsigned *flags)
{
    const st7066u *chip = view->state;
    unsigned code = chip->ram[source.cell], dots = view->config->font.rows[code][source.row];
    if (!chip->written[source.cell]) {
        *flags |= VLCD_DOT_UNWRITTEN;
        dots = 0;
    } else if (code < 0x10) {
        unsigned index = st_cgram_index(chip, code, source.row);
        dots = chip->ram[index];
        *flags |= chip->written[index] ? 0 : VLCD_DOT_UNWRITTEN;
    }
    /* While AC points into CGRAM, the cursor stands at the DDRAM address with the same number. */
    bool last_row = source.row == (st_scanned_commons(chip) == 11 ? 10 : 7);
    if (source.cell == st_cell(chip, chip->ac) && (block || (chip->cursor && last_row)))
        return 0x1F;
    return dots;
}

static uint32_t text_of(const vlcd_view *view, int index)
{
    const st7066u *chip = view->state;
    st_source source;
    if (!chip->display || !source_of(view, index, 0, &source) || source.row)
        return ' ';
    unsigned code = chip->ram[source.cell];
    if (!chip->written[source.cell])
        return VLCD_UNSEEN_CELL;
    uint32_t unicode =
        code < 0x10 ? SUBSCRIPT_ZERO + st_cgram_slot(chip, code) : view->config->font.unicode[code];
    return unicode ? unicode : ' ';
}

static int cell_count(const vlcd_view *view)
{
    return view->part->run_count * view->config->run_length;
}

static bool shows_block(const vlcd_view *view, vlcd_phase phase)
{
    return ((const st7066u *)view->state)->blink &&
           vlcd_blinked(view->config, phase, view->now, vlcd_clocks(view->config, BLINK_CLOCKS));
}

static int first_dot(const vlcd_view *view, int index, int y)
{
    const vlcd_config *config = view->config;
    int cell = view->part->first_cell + index;
    return (cell / config->columns * config->cell_height + y) * config->width + cell % config->columns * 5;
}

static void cell_row(const vlcd_view *view, int index, int y, bool block, uint8_t out[5])
{
    const st7066u *chip = view->state;
    st_source source;
    bool scanned = source_of(view, index, y, &source);
    unsigned drive = view->config->duty == 16 && !chip->two_lines ? VLCD_DOT_OVERDRIVEN : 0;
    unsigned flags = scanned ? drive : VLCD_DOT_UNSCANNED;
    unsigned dots = scanned && chip->display ? dots_of(view, source, block, &flags) : 0;
    for (int x = 0; x < 5; x++)
        out[x] = (uint8_t)(flags | (dots >> (4 - x) & 1));
}

void vlcd_st_scan(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame)
{
    bool block = shows_block(view, phase);
    for (int index = 0; index < cell_count(view); index++) {
        frame->cells[view->part->first_cell + index] = text_of(view, index);
        for (int y = 0; y < view->config->cell_height; y++)
            cell_row(view, index, y, block, &frame->dots[first_dot(view, index, y)]);
    }
}

/* A common lasts half as long with two lines. */
vlcd_raster vlcd_st_raster(const vlcd_view *view)
{
    const st7066u *chip = view->state;
    int rows = st_scanned_commons(chip);
    return (vlcd_raster){vlcd_clocks(view->config, rows * COMMON_CLOCKS >> chip->two_lines), rows,
                         chip->blink && chip->display ? vlcd_clocks(view->config, BLINK_CLOCKS) : 0};
}

/* The commons that the mode leaves out go idle within the same frame. */
void vlcd_st_scan_row(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context)
{
    bool block = shows_block(view, VLCD_PHASE_LIVE);
    for (int index = 0; index < cell_count(view); index++) {
        for (int y = 0; y < view->config->cell_height; y++) {
            uint8_t dots[5];
            if (common_of(view, index, y) % st_scanned_commons(view->state) != row)
                continue;
            cell_row(view, index, y, block, dots);
            sink(context, first_dot(view, index, y), dots, 5);
        }
    }
}

void vlcd_st_visible(const vlcd_view *view, bool visible[ST_DDRAM])
{
    st_source source;
    for (int index = 0; index < cell_count(view); index++)
        if (source_of(view, index, 0, &source))
            visible[source.cell] = true;
}

bool vlcd_st_locate(const vlcd_view *view, int x, int y, vlcd_location *location)
{
    const st7066u *chip = view->state;
    const vlcd_config *config = view->config;
    int index = y / config->cell_height * config->columns + x / 5 - view->part->first_cell;
    st_source source;
    if (index < 0 || index >= cell_count(view) || !source_of(view, index, y % config->cell_height, &source))
        return false;
    unsigned code = chip->ram[source.cell];
    location->addresses[location->count++] = source.cell;
    vlcd_format(location->text, sizeof location->text, "DDRAM %02X = %02X", st_address(chip, source.cell),
                code);
    if (code < 0x10) {
        unsigned row = location->addresses[location->count++] = st_cgram_index(chip, code, source.row);
        vlcd_append(location->text, sizeof location->text, ", CGRAM %02X = %02X", row - ST_DDRAM,
                    chip->ram[row]);
    }
    return true;
}
