/* RAM at the address pointer. */
#include "chips/t6963c/t6963c.h"

static unsigned checked_index(const t6963c *chip, const vlcd_access *access)
{
    vlcd_findings *findings = access->findings;
    vlcd_time time = access->transfer->time;
    unsigned index = t_index(access->config, chip->adp);
    if (!chip->adp_known && vlcd_raise(findings, VLCD_UNKNOWN_ADDRESS, time))
        vlcd_say(findings,
                 "RAM was accessed at %s with the address pointer not set since power-on or an auto read",
                 vlcd_time_label(time).text);
    /* Clearing more RAM than there is does no harm. */
    if (index != chip->adp && chip->stack[1] && !access->transfer->read &&
        vlcd_raise(findings, VLCD_ILLEGAL_ADDRESS, time))
        vlcd_say(findings, "Address %04X, used at %s, is beyond the %d KB of RAM and lands on %04X",
                 chip->adp, vlcd_time_label(time).text, access->config->ram_bytes / 1024, index);
    return index;
}

static bool in_layer(const vlcd_config *config, t_layer layer, unsigned index, int unit)
{
    unsigned offset = t_index(config, index - layer.home) & (config->dual_scan ? T_LOWER_HALF - 1u : 0xFFFFu);
    return offset < (unsigned)(layer.area * t_scanned_rows(config) / unit);
}

/* Whether a byte of RAM lies in a layer that is on. */
static bool shown(const t6963c *chip, const vlcd_config *config, unsigned index)
{
    return (chip->display & T_TEXT && in_layer(config, chip->text, index, 8)) ||
           (chip->display & T_GRAPHICS && in_layer(config, chip->graphic, index, 1));
}

static uint8_t ink_at(const t6963c *chip, unsigned index)
{
    return t_written(chip, index) ? chip->ram[index] : 0;
}

static int ink_in(const t6963c *chip, const vlcd_config *config, t_layer layer, int unit)
{
    int count = 0;
    for (int y = 0; y < config->height; y += unit)
        for (int column = 0; column < layer.area; column++)
            count += ink_at(chip, t_index(config, vlcd_t_address(config, layer, column, y, unit))) != 0;
    return count;
}

void vlcd_t_count_ink(const t6963c *chip, const vlcd_access *access)
{
    access->flicker->phase = VLCD_SHOWN;
    access->flicker->inked =
        (chip->display & T_TEXT ? ink_in(chip, access->config, chip->text, 8) : 0) +
        (chip->display & T_GRAPHICS ? ink_in(chip, access->config, chip->graphic, 1) : 0);
}

void vlcd_t_store(t6963c *chip, vlcd_access *access, uint8_t byte)
{
    const vlcd_config *config = access->config;
    unsigned index = checked_index(chip, access);
    if ((uint16_t)(chip->adp - chip->text.home) < chip->text.area * config->rows)
        access->transfer->detail |= T_TO_TEXT;
    chip->has_data = true;
    if (config->mid_run && !chip->adp_known)
        return;
    if (shown(chip, config, index))
        vlcd_note_ink(access, index, ink_at(chip, index), byte);
    chip->ram[index] = byte;
    chip->written[index / 8] |= (uint8_t)(1 << index % 8);
    access->wrote = index;
    access->wrote_count = 1;
}

void vlcd_t_fetch(t6963c *chip, vlcd_access *access)
{
    unsigned index = checked_index(chip, access);
    chip->output = chip->ram[index];
    chip->output_known = chip->adp_known && t_written(chip, index);
    chip->fetched = true;
}

void vlcd_t_move(t6963c *chip, const vlcd_config *config, int step)
{
    chip->adp = (uint16_t)(chip->adp + step);
    int offset = (uint16_t)(chip->adp - chip->text.home);
    if (chip->cursor_follows && offset < chip->text.area * config->rows) {
        chip->cursor_x = (uint8_t)(offset % chip->text.area);
        chip->cursor_y = (uint8_t)(offset / chip->text.area);
    }
}
