/* The command set. Two operands arrive in the transfer's `operand`, D1 in the low byte. */
#include "chips/t6963c/t6963c.h"

static void set_cursor(t6963c *chip, vlcd_access *access)
{
    (void)access;
    chip->cursor_x = chip->stack[0] & 0x7F;
    chip->cursor_y = chip->stack[1] & 0x1F;
}

static void set_offset(t6963c *chip, vlcd_access *access)
{
    chip->offset = access->transfer->operand & 0x1F;
}

static void set_address(t6963c *chip, vlcd_access *access)
{
    chip->adp = access->transfer->operand;
    chip->adp_known = true;
}

static void set_layer(t6963c *chip, vlcd_access *access)
{
    const vlcd_transfer *transfer = access->transfer;
    t_layer *layer = transfer->byte & 2 ? &chip->graphic : &chip->text;
    t_layer before = *layer;
    if (transfer->byte & 1)
        layer->area = (uint8_t)transfer->operand;
    else
        layer->home = transfer->operand;
    if (layer->home != before.home || layer->area != before.area)
        vlcd_t_count_ink(chip, access);
}

static void set_mode(t6963c *chip, vlcd_access *access)
{
    chip->mode = access->transfer->byte & 0x0F;
}

static void set_display(t6963c *chip, vlcd_access *access)
{
    unsigned switched = chip->display ^ access->transfer->byte;
    chip->display = access->transfer->byte & 0x0F;
    if (switched & (T_TEXT | T_GRAPHICS))
        vlcd_t_count_ink(chip, access);
    chip->was_on |= chip->display >= T_TEXT;
}

static void set_cursor_rows(t6963c *chip, vlcd_access *access)
{
    chip->cursor_rows = (uint8_t)((access->transfer->byte & 7) + 1);
}

static void begin_auto(t6963c *chip, vlcd_access *access)
{
    chip->auto_mode = access->transfer->byte & 1 ? T_AUTO_READ : T_AUTO_WRITE;
    if (chip->auto_mode == T_AUTO_READ)
        vlcd_t_fetch(chip, access);
}

static void end_auto(t6963c *chip, vlcd_access *access)
{
    (void)access;
    if (chip->auto_mode == T_AUTO_READ) /* the prefetch may have left the real pointer one ahead */
        chip->adp_known = chip->fetched = false;
    chip->auto_mode = T_MANUAL;
}

static void access_data(t6963c *chip, vlcd_access *access)
{
    static const int steps[] = {1, -1, 0, 0};
    uint8_t code = access->transfer->byte;
    if (code & 1) {
        vlcd_t_fetch(chip, access);
    } else {
        vlcd_t_store(chip, access, chip->stack[1]);
        access->transfer->argument = chip->stack[1];
    }
    vlcd_t_move(chip, access->config, steps[code >> 1 & 3]);
}

static void change_bit(t6963c *chip, vlcd_access *access)
{
    uint8_t code = access->transfer->byte, old = chip->ram[t_index(access->config, chip->adp)];
    unsigned bit = 1u << (code & 7);
    vlcd_t_store(chip, access, (uint8_t)(code & 8 ? old | bit : old & ~bit));
}

/* Peek and copy wait for the scan to reach the row at the address pointer. False if there is no such row. */
static bool await_row(t6963c *chip, const vlcd_access *access, int *column, int *y)
{
    const vlcd_config *config = access->config;
    vlcd_time time = access->transfer->time;
    int offset = (uint16_t)(chip->adp - chip->graphic.home), area = chip->graphic.area,
        rows = t_scanned_rows(config);
    bool lower = config->dual_scan && offset >= T_LOWER_HALF;
    offset -= lower ? T_LOWER_HALF : 0;
    chip->error = offset >= area * rows;
    if (chip->error)
        return false;
    *column = offset % area;
    *y = offset / area + (lower ? rows : 0);
    if ((area != config->scan_columns || (chip->display & T_TEXT && chip->text.area != area)) &&
        vlcd_raise(access->findings, VLCD_AREA_MISMATCH, time))
        vlcd_say(access->findings, "%s at %s needs both areas equal to the %d strapped columns",
                 chip->busy.cause, vlcd_time_label(time).text, config->scan_columns);
    vlcd_time row = vlcd_clocks(config, (int64_t)T_MACHINE_CYCLE * config->scan_columns), frame = row * rows;
    vlcd_time wait = (row * (offset / area) + frame - vlcd_uptime(config, time) % frame) % frame + row;
    vlcd_busy_guess(&chip->busy, access, chip->busy.cause, wait, wait);
    return true;
}

static void peek(t6963c *chip, vlcd_access *access)
{
    int column, y;
    bool unwritten = false;
    chip->fetched = true;
    chip->output_known = await_row(chip, access, &column, &y);
    if (chip->output_known)
        chip->output = vlcd_t_combine(chip, access->config, column, y, false, &unwritten);
    chip->output_known &= !unwritten && access->config->cell_width == 8;
}

static void copy(t6963c *chip, vlcd_access *access)
{
    const vlcd_config *config = access->config;
    vlcd_time time = access->transfer->time;
    int column, y;
    if (config->dual_scan || (chip->mode & 7) == T_ATTRIBUTE) {
        if (vlcd_raise(access->findings, VLCD_UNDEFINED_COMMAND, time))
            vlcd_say(access->findings, "Screen Copy at %s does not work with %s", vlcd_time_label(time).text,
                     config->dual_scan ? "dual scan" : "text attributes");
        return;
    }
    if (!await_row(chip, access, &column, &y))
        return;
    uint16_t adp = chip->adp; /* unconfirmed: the pointer stays */
    for (int x = column; x < chip->graphic.area; x++, chip->adp++) {
        bool unwritten;
        vlcd_t_store(chip, access, vlcd_t_combine(chip, config, x, y, false, &unwritten));
    }
    chip->adp = adp;
    access->wrote = t_index(config, adp);
    access->wrote_count = (uint32_t)(chip->graphic.area - column);
}

static void set_blink_time(t6963c *chip, vlcd_access *access)
{
    static const int frames[] = {4, 15, 30, 45, 60, 75, 90, 120};
    chip->blink_frames = frames[access->transfer->operand & 7];
}

static void set_cursor_follows(t6963c *chip, vlcd_access *access)
{
    chip->cursor_follows = access->transfer->operand & 1;
}

static void select_font(t6963c *chip, vlcd_access *access)
{
    vlcd_time time = access->transfer->time;
    if ((chip->stack[0] & 3) == 3 && vlcd_raise(access->findings, VLCD_UNDEFINED_COMMAND, time))
        vlcd_say(access->findings, "Font 02, selected at %s, is not modelled; the module's ROM stays",
                 vlcd_time_label(time).text);
}

static void set_reverse(t6963c *chip, vlcd_access *access)
{
    (void)access;
    chip->reverse = chip->stack[1] & 1;
}

static const t_command commands[] = {
    /* code, mask, operands, documented time, RA6963 only */
    {0xC0, 0xF9, 1, false, false, "Data Write", access_data},
    {0xC1, 0xF9, 0, false, false, "Data Read", access_data},
    {0x24, 0xFF, 2, false, false, "Set Address Pointer", set_address},
    {0xF0, 0xF8, 0, false, false, "Bit Reset", change_bit},
    {0xF8, 0xF8, 0, false, false, "Bit Set", change_bit},
    {0xB0, 0xFF, 0, true, false, "Auto Write", begin_auto},
    {0xB1, 0xFF, 0, true, false, "Auto Read", begin_auto},
    {0xB2, 0xFE, 0, true, false, "Auto Reset", end_auto},
    {0x21, 0xFF, 2, false, false, "Set Cursor Pointer", set_cursor},
    {0x22, 0xFF, 2, false, false, "Set Offset Register", set_offset},
    {0x40, 0xFF, 2, true, false, "Set Text Home", set_layer},
    {0x41, 0xFF, 2, true, false, "Set Text Area", set_layer},
    {0x42, 0xFF, 2, true, false, "Set Graphic Home", set_layer},
    {0x43, 0xFF, 2, true, false, "Set Graphic Area", set_layer},
    {0x80, 0xF7, 0, true, false, "Mode Set: OR", set_mode},
    {0x81, 0xF7, 0, true, false, "Mode Set: XOR", set_mode},
    {0x83, 0xF7, 0, true, false, "Mode Set: AND", set_mode},
    {0x84, 0xF7, 0, true, false, "Mode Set: text attributes", set_mode},
    {0x90, 0xF0, 0, true, false, "Display Mode", set_display},
    {0xA0, 0xF8, 0, true, false, "Cursor Pattern", set_cursor_rows},
    {0xE0, 0xFF, 0, false, false, "Screen Peek", peek},
    {0xE8, 0xFF, 0, false, false, "Screen Copy", copy},
    {0x50, 0xFF, 2, false, true, "Set Blink Time", set_blink_time},
    {0x60, 0xFF, 2, false, true, "Cursor Auto Move", set_cursor_follows},
    {0x70, 0xFF, 2, false, true, "Select Font", select_font},
    {0xD0, 0xFF, 1, false, true, "Screen Reverse", set_reverse},
};

const t_command *vlcd_t_command(unsigned variant, uint8_t code)
{
    for (const t_command *command = commands; command < commands + VLCD_COUNT(commands); command++)
        if ((code & command->mask) == command->code && (!command->extra || variant == T_RA6963))
            return command;
    return NULL;
}
