/* Transfers and registers in words. */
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
    const t_command *command = vlcd_t_command(config->variant, transfer->byte);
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
