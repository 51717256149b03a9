/* DDRAM and CGRAM as glyphs. */
#include "chips/st7066u/st7066u.h"

enum { DDRAM, CGRAM, COLUMNS = 20 };

static int glyph_height(const st7066u *chip)
{
    return st_scanned_commons(chip) == 11 ? 11 : 8;
}

size_t vlcd_st_areas(const vlcd_view *view, vlcd_area *areas)
{
    int height = glyph_height(view->state);
    areas[0] = (vlcd_area){"DDRAM", 0, DDRAM, COLUMNS, ST_DDRAM / COLUMNS, 5, height, true};
    areas[1] = (vlcd_area){"CGRAM", 0, CGRAM, height == 8 ? 8 : 4, 1, 5, height, true};
    return 2;
}

static void draw_glyph(const vlcd_view *view, unsigned code, vlcd_cell *cell)
{
    const st7066u *chip = view->state;
    for (unsigned row = 0; row < (unsigned)glyph_height(chip); row++)
        cell->rows[row] =
            code < 0x10 ? chip->ram[st_cgram_index(chip, code, row)] : view->config->font.rows[code][row];
}

vlcd_cell vlcd_st_cell(const vlcd_view *view, int kind, int column, int row, vlcd_label *words)
{
    const st7066u *chip = view->state;
    unsigned height = (unsigned)glyph_height(chip), index = (unsigned)(row * COLUMNS + column);
    unsigned code = kind == DDRAM ? chip->ram[index] : height == 8 ? index : 2 * index;
    vlcd_cell cell = {kind == DDRAM ? index : st_cgram_index(chip, code, 0), kind == DDRAM ? 1 : height,
                      .written = false};
    bool visible[ST_DDRAM] = {false};
    vlcd_st_visible(view, visible);
    cell.written = chip->written[cell.address];
    cell.on_glass = kind == CGRAM || visible[index];
    draw_glyph(view, code, &cell);
    if (words && kind == DDRAM)
        vlcd_format(words->text, sizeof words->text, "DDRAM %02X = %02X", st_address(chip, index), code);
    else if (words)
        vlcd_format(words->text, sizeof words->text, "CGRAM %02X, for code %02X", cell.address - ST_DDRAM,
                    code);
    return cell;
}
