/* The text layer and CG RAM as glyphs, and the graphic layer with what lies beyond the glass. */
#include "chips/t6963c/t6963c.h"

enum { TEXT, GRAPHIC, CG_RAM, CG_COLUMNS = 32, MOST_ROWS = 1024 };

static int first_cg_code(const t6963c *chip)
{
    return chip->mode & T_EXTERNAL_CG ? 0 : 0x80;
}

/* A layer that is on comes before one that is off. */
size_t vlcd_t_areas(const vlcd_view *view, vlcd_area *areas)
{
    const t6963c *chip = view->state;
    const vlcd_config *config = view->config;
    int width = config->cell_width, pitch = chip->graphic.area ? chip->graphic.area : config->columns;
    bool text_first = chip->display & T_TEXT;
    areas[!text_first] = (vlcd_area){"Text", 0, TEXT, chip->text.area, config->rows, width, 8, true};
    areas[text_first] =
        (vlcd_area){"Graphic RAM", 0, GRAPHIC, pitch, (int)vlcd_min(MOST_ROWS, config->ram_bytes / pitch),
                    width,         1, false};
    areas[2] = (vlcd_area){"CG RAM", 0, CG_RAM, CG_COLUMNS, (0x100 - first_cg_code(chip)) / CG_COLUMNS,
                           width,    8, true};
    if (text_first) { /* its glyphs belong with it */
        vlcd_area graphic = areas[1];
        areas[1] = areas[2];
        areas[2] = graphic;
    }
    return 3;
}

static unsigned glyph_address(const t6963c *chip, unsigned code)
{
    return chip->offset * 0x800u + code * 8;
}

/* Beyond the glass, the rows go on from the end of the upper half. */
static unsigned graphic_address(const t6963c *chip, const vlcd_config *config, int column, int y)
{
    int pitch = chip->graphic.area ? chip->graphic.area : config->columns;
    if (y < config->height && chip->graphic.area)
        return vlcd_t_address(config, chip->graphic, column, y, 1);
    return (uint16_t)(chip->graphic.home + (y - config->height + t_scanned_rows(config)) * pitch + column);
}

vlcd_cell vlcd_t_cell(const vlcd_view *view, int kind, int column, int row, vlcd_label *words)
{
    const t6963c *chip = view->state;
    const vlcd_config *config = view->config;
    unsigned code = (unsigned)(first_cg_code(chip) + row * CG_COLUMNS + column);
    unsigned address = kind == TEXT      ? vlcd_t_address(config, chip->text, column, row * 8, 8)
                       : kind == GRAPHIC ? graphic_address(chip, config, column, row)
                                         : glyph_address(chip, code);
    unsigned index = t_index(config, address), byte = chip->ram[index];
    bool inside = column * config->cell_width < config->width && row < config->height;
    vlcd_cell cell = {index,
                      kind == CG_RAM ? 8 : 1,
                      t_written(chip, index),
                      kind == CG_RAM || (inside && chip->display & (kind == TEXT ? T_TEXT : T_GRAPHICS)),
                      {(uint8_t)byte}};
    code = kind == TEXT ? byte : code;
    for (unsigned y = 0; y < 8 && kind != GRAPHIC; y++)
        cell.rows[y] = (int)code < first_cg_code(chip)
                           ? config->font.rows[code][y]
                           : chip->ram[t_index(config, glyph_address(chip, code) + y)];
    if (words && kind == CG_RAM)
        vlcd_format(words->text, sizeof words->text, "CG %04X, for code %02X", address, code);
    else if (words)
        vlcd_format(words->text, sizeof words->text, "%s %04X = %02X", kind == TEXT ? "text" : "graphic",
                    address, byte);
    return cell;
}
