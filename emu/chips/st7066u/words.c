/* Transfers and registers in words. */
#include "chips/st7066u/st7066u.h"

const char *vlcd_st_instruction_name(uint8_t code)
{
    /* The highest set bit names the instruction. */
    static const char *const names[] = {
        "Clear Display",           "Return Home",  "Entry Mode Set",    "Display Control",
        "Cursor or Display Shift", "Function Set", "Set CGRAM Address", "Set DDRAM Address"};
    return code ? names[31 - __builtin_clz(code)] : "Undefined instruction";
}

static const char *on(unsigned bit)
{
    return bit ? "on" : "off";
}

static void add_arguments(char *out, size_t size, unsigned code)
{
    if (code & 0xC0)
        vlcd_append(out, size, " %02X", code & (code & 0x80 ? 0x7F : 0x3F));
    else if (code & 0x20)
        vlcd_append(out, size, ": %d-bit, %s, %s", code & 0x10 ? 8 : 4, code & 8 ? "2 lines" : "1 line",
                    (code & 0x0C) == 4 ? "5x11" : "5x8");
    else if (code & 0x10)
        vlcd_append(out, size, ": %s %s", code & 8 ? "display" : "cursor", code & 4 ? "right" : "left");
    else if (code & 0x08)
        vlcd_append(out, size, ": display %s, cursor %s, blink %s", on(code & 4), on(code & 2), on(code & 1));
    else if (code & 0x04)
        vlcd_append(out, size, ": %s, shift %s", code & 2 ? "increment" : "decrement", on(code & 1));
}

uint32_t vlcd_st_character(const vlcd_config *config, const vlcd_transfer *transfer)
{
    return !transfer->data || transfer->detail == ST_TO_CGRAM ? 0 : config->font.unicode[transfer->byte];
}

vlcd_words vlcd_st_words(const vlcd_config *config, const vlcd_transfer *transfer)
{
    (void)config;
    vlcd_words words;
    if (transfer->data) {
        vlcd_format(words.text, sizeof words.text, "%s %02X %s %s %02X", transfer->read ? "Read" : "Write",
                    transfer->byte, transfer->read ? "from" : "to",
                    transfer->detail == ST_TO_CGRAM ? "CGRAM" : "DDRAM", transfer->operand);
    } else if (transfer->read) {
        vlcd_format(words.text, sizeof words.text, "Read Status: %s, AC %02X",
                    transfer->byte & 0x80 ? "busy" : "ready", transfer->byte & 0x7F);
    } else {
        vlcd_format(words.text, sizeof words.text, "%s", vlcd_st_instruction_name(transfer->byte));
        add_arguments(words.text, sizeof words.text, transfer->byte);
    }
    return words;
}

void vlcd_st_registers(const vlcd_view *view, char *out, size_t size)
{
    const st7066u *chip = view->state;
    vlcd_append(out, size, "AC %s %02X  DR %02X  shift %d\n", chip->in_cgram ? "CGRAM" : "DDRAM", chip->ac,
                chip->dr, chip->shift % (chip->two_lines ? ST_LINE : ST_DDRAM));
    vlcd_append(out, size, "DL %d  N %d  F %d%s\n", chip->eight_bit, chip->two_lines, chip->tall,
                chip->half ? "  half a byte in" : "");
    vlcd_append(out, size, "D %d  C %d  B %d  I/D %d  S %d\n", chip->display, chip->cursor, chip->blink,
                chip->increment, chip->shift_on_write);
}
