/* Transfers, registers and what is wrong with the picture, in words. */
#include "chips/t6963c/t6963c.h"

static const char *on(unsigned bit)
{
    return bit ? "on" : "off";
}

static void describe_command(const t_command *command, const vlcd_transfer *transfer, char *out, size_t size)
{
    static const char *const steps[] = {", then up", ", then down", "", ""};
    unsigned code = transfer->byte;
    vlcd_format(out, size, "%s", command->name);
    if (command->operands == 2)
        vlcd_append(out, size, " %04X", transfer->operand);
    else if (command->code == 0xC0)
        vlcd_append(out, size, " %02X to %04X%s", transfer->argument, transfer->operand,
                    steps[code >> 1 & 3]);
    else if (command->code == 0xC1)
        vlcd_append(out, size, " from %04X%s", transfer->operand, steps[code >> 1 & 3]);
    else if (code >= 0xF0)
        vlcd_append(out, size, " %u at %04X", code & 7, transfer->operand);
    else if (code >= 0xE0 || code >> 1 == 0xB0 >> 1)
        vlcd_append(out, size, " at %04X", transfer->operand);
    else if (command->code == 0xA0)
        vlcd_append(out, size, ": %u high", (code & 7) + 1);
    else if (command->code == 0x90)
        vlcd_append(out, size, ": graphics %s, text %s, cursor %s, blink %s", on(code & T_GRAPHICS),
                    on(code & T_TEXT), on(code & T_CURSOR), on(code & T_BLINK));
    else if (code < 0x90)
        vlcd_append(out, size, ", %s", code & T_EXTERNAL_CG ? "CG RAM only" : "internal ROM");
}

vlcd_words vlcd_t_words(const vlcd_config *config, const vlcd_transfer *transfer)
{
    vlcd_words words = {"Undefined command"};
    const t_command *command = vlcd_t_command(config, transfer->byte);
    if (transfer->data && transfer->detail & T_IN_AUTO)
        vlcd_format(words.text, sizeof words.text, "%s %02X %s %04X", transfer->read ? "Read" : "Write",
                    transfer->byte, transfer->read ? "from" : "to", transfer->operand);
    else if (transfer->data)
        vlcd_format(words.text, sizeof words.text, "%s %02X", transfer->read ? "Read" : "Operand",
                    transfer->byte);
    else if (transfer->read)
        vlcd_format(words.text, sizeof words.text, "Read Status: %s%s",
                    (transfer->byte & 3) == 3 || transfer->byte & 0x0C ? "ready" : "busy",
                    transfer->byte & 0x40 ? ", error" : "");
    else if (command)
        describe_command(command, transfer, words.text, sizeof words.text);
    return words;
}

uint32_t vlcd_t_character(const vlcd_config *config, const vlcd_transfer *transfer)
{
    bool is_bit_command = !transfer->data && transfer->byte >= 0xE0;
    if (!(transfer->detail & T_TO_TEXT) || is_bit_command)
        return 0;
    return config->font.unicode[transfer->data ? transfer->byte : transfer->argument];
}

void vlcd_t_registers(const vlcd_view *view, char *out, size_t size)
{
    static const char *const modes[] = {"OR", "XOR", "?", "AND", "attributes"};
    static const char *const autos[] = {"", "  auto write", "  auto read"};
    const t6963c *chip = view->state;
    vlcd_append(out, size, "ADP %04X  D1 %02X  D2 %02X%s\n", chip->adp, chip->stack[0], chip->stack[1],
                autos[chip->auto_mode]);
    vlcd_append(out, size, "text %s  TH %04X  TA %02X\n", on(chip->display & T_TEXT), chip->text.home,
                chip->text.area);
    vlcd_append(out, size, "graphics %s  GH %04X  GA %02X\n", on(chip->display & T_GRAPHICS),
                chip->graphic.home, chip->graphic.area);
    vlcd_append(out, size, "%s  %s  offset %02X\n", modes[chip->mode & 7],
                chip->mode & T_EXTERNAL_CG ? "CG RAM" : "ROM", chip->offset);
    vlcd_append(out, size, "cursor %s  X %d  Y %d  %d high\n", on(chip->display & T_CURSOR), chip->cursor_x,
                chip->cursor_y, chip->cursor_rows);
}

/* Whether a written byte in these columns of a layer has one of `bits` set. Solid fills do not count. */
static bool uses_bits(const vlcd_view *view, t_layer layer, int unit, int first, int end, unsigned bits)
{
    const t6963c *chip = view->state;
    for (int y = 0; y < view->config->height; y += unit) {
        for (int column = first; column < end; column++) {
            unsigned index = t_index(view->config, vlcd_t_address(view->config, layer, column, y, unit));
            if (t_written(chip, index) && chip->ram[index] & bits && chip->ram[index] != 0xFF)
                return true;
        }
    }
    return false;
}

static void review_layer(const vlcd_view *view, vlcd_findings *findings, const char *name, t_layer layer,
                         int unit)
{
    const vlcd_config *config = view->config;
    int font = config->cell_width, shown = config->columns;
    int meant = layer.area ? config->width / layer.area
                           : 0; /* the font width that this area would fill the panel with */
    bool fits_another = meant >= 5 && meant <= 8 && meant != font;
    if (layer.area < shown) {
        if (!vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now))
            return;
        vlcd_label hint = {""};
        if (fits_another)
            vlcd_format(hint.text, sizeof hint.text, " (it would suit font_width=%d)", meant);
        vlcd_say(findings,
                 "The %s area is %d bytes%s, but the glass shows %d columns of %d dots, so the next row "
                 "shows from x = %d",
                 name, layer.area, hint.text, shown, font, layer.area * font);
    } else if (fits_another && uses_bits(view, layer, unit, shown + 1, layer.area, 0xFF)) {
        if (vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now))
            vlcd_say(findings,
                     "The %s area holds data in %d columns, but only %d fit at font width %d; it would suit "
                     "font_width=%d",
                     name, layer.area, shown, font, meant);
    } else if (unit == 1 && uses_bits(view, layer, unit, 0, shown, 0xFFu << font) &&
               vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now)) {
        vlcd_say(findings,
                 "Graphic bytes use bits that font width %d does not show; they would suit font_width=8",
                 font);
    }
}

void vlcd_t_review(const vlcd_view *view, vlcd_findings *findings)
{
    const t6963c *chip = view->state;
    if (chip->has_data && !chip->was_on)
        vlcd_report_display_off(view, findings, "Display Mode with text or graphics on (94, 98 or 9C)");
    if (chip->display & T_TEXT)
        review_layer(view, findings, "text", chip->text, 8);
    if (chip->display & T_GRAPHICS)
        review_layer(view, findings, "graphic", chip->graphic, (chip->mode & 7) == T_ATTRIBUTE ? 8 : 1);
}

const char *vlcd_t_blank_reason(const vlcd_view *view, bool *never_on)
{
    const t6963c *chip = view->state;
    *never_on = !chip->was_on;
    if (chip->display < T_TEXT)
        return chip->was_on ? "text and graphics were switched off"
                            : "neither text nor graphics was switched on";
    if (!(chip->display & T_TEXT) && uses_bits(view, chip->text, 8, 0, chip->text.area, 0xFF))
        return "the text area has content, but only graphics are on";
    if (!(chip->display & T_GRAPHICS) && uses_bits(view, chip->graphic, 1, 0, chip->graphic.area, 0xFF))
        return "the graphic area has content, but only text is on";
    return (chip->mode & 7) == T_AND ? "AND mode shows only dots that are set in both layers" : NULL;
}
