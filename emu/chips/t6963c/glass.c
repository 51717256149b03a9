/* Scan-out: the text and graphic layers, attributes and the cursor. */
#include "chips/t6963c/t6963c.h"

enum { MEDIUM_SHADE = 0x2592 };
enum { HIDDEN = 3, REVERSED = 5, BOLD = 7, BLINKING = 8 }; /* attributes */

static bool in_lower_half(const vlcd_config *config, int y)
{
    return y >= t_scanned_rows(config);
}

static int row_in_half(const vlcd_config *config, int y)
{
    return in_lower_half(config, y) ? y - t_scanned_rows(config) : y;
}

unsigned vlcd_t_address(const vlcd_config *config, t_layer layer, int column, int y, int unit)
{
    int line = row_in_half(config, y) / unit;
    return (uint16_t)(layer.home + line * layer.area + column +
                      (in_lower_half(config, y) ? T_LOWER_HALF : 0));
}

static uint8_t byte_at(const t6963c *chip, const vlcd_config *config, unsigned address, bool *unwritten)
{
    unsigned index = t_index(config, address);
    *unwritten |= !t_written(chip, index);
    return chip->ram[index];
}

static bool from_cg_ram(const t6963c *chip, unsigned code)
{
    return code >= 0x80 || chip->mode & T_EXTERNAL_CG;
}

static unsigned cg_address(const t6963c *chip, const vlcd_config *config, unsigned code, int y)
{
    return (uint16_t)(chip->offset * 0x800u + code * 8 + (unsigned)y % 8 +
                      (in_lower_half(config, y) ? T_LOWER_HALF : 0));
}

static bool has_attributes(const t6963c *chip)
{
    return (chip->mode & 7) == T_ATTRIBUTE && chip->display & T_TEXT && chip->display & T_GRAPHICS;
}

static unsigned attribute_at(const t6963c *chip, const vlcd_config *config, int column, int y,
                             bool *unwritten)
{
    return has_attributes(chip)
               ? byte_at(chip, config, vlcd_t_address(config, chip->graphic, column, y, 8), unwritten) & 0x0Fu
               : 0;
}

static bool is_hidden(unsigned attribute, bool blanked)
{
    return (attribute & 7) == HIDDEN || (attribute & BLINKING && blanked);
}

static unsigned text_dots(const t6963c *chip, const vlcd_config *config, int column, int y, bool blanked,
                          bool *unwritten)
{
    unsigned code = byte_at(chip, config, vlcd_t_address(config, chip->text, column, y, 8), unwritten);
    unsigned dots = from_cg_ram(chip, code)
                        ? byte_at(chip, config, cg_address(chip, config, code, y), unwritten)
                        : config->font.rows[code][y % 8];
    unsigned attribute = attribute_at(chip, config, column, y, unwritten);
    /* Unconfirmed: a reversed cell blinks to blank, and bold doubles each dot to the left. */
    if (is_hidden(attribute, blanked))
        return 0;
    if ((attribute & 7) == BOLD && config->variant == T_RA6963)
        return dots | dots << 1;
    return (attribute & 7) == REVERSED ? ~dots : dots;
}

uint8_t vlcd_t_combine(const t6963c *chip, const vlcd_config *config, int column, int y, bool blanked,
                       bool *unwritten)
{
    *unwritten = false;
    unsigned text = chip->display & T_TEXT ? text_dots(chip, config, column, y, blanked, unwritten) : 0;
    if (!(chip->display & T_GRAPHICS) || has_attributes(chip))
        return (uint8_t)text;
    unsigned graphic = byte_at(chip, config, vlcd_t_address(config, chip->graphic, column, y, 1), unwritten);
    if ((chip->mode & 7) == T_AND && chip->display & T_TEXT)
        return (uint8_t)(text & graphic);
    return (uint8_t)((chip->mode & 7) == T_XOR ? text ^ graphic : text | graphic);
}

static vlcd_time frame_time(const vlcd_config *config)
{
    return vlcd_clocks(config, (int64_t)T_MACHINE_CYCLE * config->scan_columns * config->height);
}

bool vlcd_t_blanked(const t6963c *chip, const vlcd_config *config, vlcd_phase phase, vlcd_time now)
{
    return vlcd_blinked(config, phase, now, frame_time(config) * chip->blink_frames);
}

static bool under_cursor(const t6963c *chip, const vlcd_config *config, int column, int y)
{
    int line = row_in_half(config, y) / 8 + (in_lower_half(config, y) ? 0x10 : 0);
    return column == chip->cursor_x && line == chip->cursor_y && y % 8 >= 8 - chip->cursor_rows;
}

static uint32_t text_of(const t6963c *chip, const vlcd_config *config, int column, int y, bool blanked)
{
    bool unwritten = false;
    unsigned code = byte_at(chip, config, vlcd_t_address(config, chip->text, column, y, 8), &unwritten);
    if (!(chip->display & T_TEXT) || column >= config->scan_columns)
        return ' ';
    if (unwritten && config->mid_run)
        return VLCD_UNSEEN_CELL;
    if (is_hidden(attribute_at(chip, config, column, y, &unwritten), blanked))
        return ' ';
    uint32_t unicode = from_cg_ram(chip, code) ? MEDIUM_SHADE : config->font.unicode[code];
    return unicode ? unicode : ' ';
}

static void row_dots(const t6963c *chip, const vlcd_config *config, int y, bool blanked, uint8_t *dot)
{
    bool on = chip->display >= T_TEXT;
    bool cursor = on && chip->display & T_CURSOR && !(chip->display & T_BLINK && blanked);
    for (int column = 0, x = 0; x < config->width; column++) {
        bool unwritten;
        unsigned dots = vlcd_t_combine(chip, config, column, y, blanked, &unwritten);
        if (cursor && under_cursor(chip, config, column, y)) /* unconfirmed: ORed, not inverted */
            dots = 0xFF;
        if (on && chip->reverse)
            dots = ~dots;
        for (int bit = config->cell_width - 1; bit >= 0 && x < config->width; bit--, x++)
            *dot++ = (uint8_t)(column >= config->scan_columns
                                   ? VLCD_DOT_UNSCANNED
                                   : (dots >> bit & 1) | (unwritten ? VLCD_DOT_UNWRITTEN : 0));
    }
}

void vlcd_t_scan(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame)
{
    const t6963c *chip = view->state;
    const vlcd_config *config = view->config;
    bool blanked = vlcd_t_blanked(chip, config, phase, view->now);
    for (int y = 0; y < config->height; y++)
        row_dots(chip, config, y, blanked, frame->dots + (ptrdiff_t)y * config->width);
    for (int cell = 0; cell < config->columns * config->rows; cell++)
        frame->cells[cell] =
            text_of(chip, config, cell % config->columns, cell / config->columns * 8, blanked);
}

vlcd_raster vlcd_t_raster(const vlcd_view *view)
{
    const t6963c *chip = view->state;
    vlcd_time frame = frame_time(view->config);
    bool blinks = (chip->display & T_CURSOR && chip->display & T_BLINK) || has_attributes(chip);
    return (vlcd_raster){frame, t_scanned_rows(view->config), blinks ? frame * chip->blink_frames : 0};
}

/* Dual scan drives a row of each half at once. */
void vlcd_t_scan_row(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context)
{
    const vlcd_config *config = view->config;
    bool blanked = vlcd_t_blanked(view->state, config, VLCD_PHASE_LIVE, view->now);
    for (int y = row; y < config->height; y += t_scanned_rows(config)) {
        uint8_t dots[VLCD_MAX_WIDTH];
        row_dots(view->state, config, y, blanked, dots);
        sink(context, y * config->width, dots, config->width);
    }
}

static void add_location(const vlcd_view *view, vlcd_location *location, const char *layer, unsigned address)
{
    const t6963c *chip = view->state;
    unsigned index = location->addresses[location->count++] = t_index(view->config, address);
    vlcd_append(location->text, sizeof location->text, "%s%s %04X = %02X", location->count > 1 ? ", " : "",
                layer, address, chip->ram[index]);
}

bool vlcd_t_locate(const vlcd_view *view, int x, int y, vlcd_location *location)
{
    const t6963c *chip = view->state;
    const vlcd_config *config = view->config;
    int column = x / config->cell_width;
    if (chip->display & T_TEXT) {
        unsigned address = vlcd_t_address(config, chip->text, column, y, 8),
                 code = chip->ram[t_index(config, address)];
        add_location(view, location, "text", address);
        if (from_cg_ram(chip, code))
            add_location(view, location, "CG", cg_address(chip, config, code, y));
    }
    if (has_attributes(chip))
        add_location(view, location, "attribute", vlcd_t_address(config, chip->graphic, column, y, 8));
    else if (chip->display & T_GRAPHICS)
        add_location(view, location, "graphic", vlcd_t_address(config, chip->graphic, column, y, 1));
    return location->count;
}
