#include "firmware/pins.h"

#include <string.h>

vlcd_label fw_pin_name(int pin)
{
    vlcd_label name;
    if (pin == 16 * FW_BUS_PORT + FW_XE)
        vlcd_format(name.text, sizeof name.text, "XE");
    else if (pin >= 16 * FW_BUS_PORT)
        vlcd_format(name.text, sizeof name.text, "%s%d", pin / 16 == FW_BUS_PORT ? "XA" : "ADC", pin % 16);
    else
        vlcd_format(name.text, sizeof name.text, "P%c%d", 'A' + pin / 16, pin % 16);
    return name;
}

static bool has_port(const fw_circuit *circuit, char letter, vlcd_error *error)
{
    int port = vlcd_lower(letter) - 'a';
    return (port >= 0 && port < FW_BUS_PORT && circuit->part.ports[port]) ||
           vlcd_fail(error, "the %s has no port %c", circuit->part.name.text, letter);
}

bool fw_pin_find(const fw_circuit *circuit, const char *name, int *pin, vlcd_error *error)
{
    const char *own = board_pin(circuit->board, name);
    for (*pin = 0; *pin < FW_PINS; ++*pin)
        if (circuit->part.ports[*pin / 16] >> *pin % 16 & 1 && vlcd_same(own, fw_pin_name(*pin).text))
            return true;
    if (vlcd_lower(own[0]) == 'p' && vlcd_is_letter(own[1]) && vlcd_is_digit(own[2]))
        return has_port(circuit, own[1], error) &&
               vlcd_fail(error, "the %s has no pin %.20s", circuit->part.name.text, own);
    return vlcd_fail(error, "\"%.40s\" is no pin; expected a port pin, such as PB2, or %s", name,
                     circuit->board->alias_count ? "one of the board's names"
                                                 : "with --board one of its names");
}

bool fw_bus_find(const fw_circuit *circuit, const char *name, int *pin, int *width, vlcd_error *error)
{
    const char *rest = name + (vlcd_starts_with(name, "PORT") ? 4 : vlcd_starts_with(name, "P"));
    vlcd_label range;
    vlcd_format(range.text, sizeof range.text, "%s", *rest && rest[1] ? rest + 1 : "0-7");
    char *dash = strchr(range.text, '-');
    int64_t first = 0, last = 0;
    if (dash)
        *dash = '\0';
    if (rest == name || !*rest || !dash || !vlcd_parse_integer(range.text, 0, 15, &first) ||
        !vlcd_parse_integer(dash + 1, 0, 15, &last) || (last - first != 3 && last - first != 7))
        return vlcd_fail(error,
                         "expected a whole port, such as PD, or four or eight of its pins, such as PD4-7");
    if (!has_port(circuit, *rest, error))
        return false;
    *pin = 16 * (vlcd_lower(*rest) - 'a') + (int)first;
    *width = (int)(last - first + 1);
    return fw_pin_find(circuit, fw_pin_name(*pin + *width - 1).text, &(int){0}, error);
}
