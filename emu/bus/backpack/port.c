#include "bus/backpack/port.h"

void vlcd_port_init(vlcd_port *port, const vlcd_backpack *board, bool mid_run)
{
    *port = (vlcd_port){0};
    if (mid_run)
        port->registers[VLCD_OLAT] = board->light_low ? 0 : board->lights;
    else
        port->registers[board->chip == VLCD_PCF8574 ? VLCD_OLAT : VLCD_IODIR] = 0xFFFF;
}

static vlcd_level level_of(const vlcd_port *port, const vlcd_backpack *board, unsigned bit)
{
    const uint16_t *registers = port->registers;
    if (registers[VLCD_IODIR] >> bit & 1)
        return registers[VLCD_GPPU] >> bit & 1 ? VLCD_PULLED_UP : VLCD_UNDRIVEN;
    if (!(registers[VLCD_OLAT] >> bit & 1)) /* VLCD_GROUNDED ends here too */
        return VLCD_LOW;
    return board->chip == VLCD_PCF8574 ? VLCD_PULLED_UP : VLCD_HIGH;
}

vlcd_levels vlcd_port_pins(const vlcd_port *port, const vlcd_backpack *board)
{
    vlcd_levels pins = {0, VLCD_WIRES};
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_RS), level_of(port, board, board->rs));
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_RW), level_of(port, board, board->rw));
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_E), level_of(port, board, board->e));
    for (unsigned i = 0; i < 4; i++)
        pins = vlcd_with_level(pins, VLCD_BIT(VLCD_DB4 + i), level_of(port, board, board->data[i]));
    return pins;
}

bool vlcd_port_light(const vlcd_port *port, const vlcd_backpack *board)
{
    bool lit = !board->lights;
    for (unsigned rest = board->lights; rest; rest &= rest - 1) {
        vlcd_level level = level_of(port, board, (unsigned)__builtin_ctz(rest));
        lit |= level != VLCD_UNDRIVEN && (level == VLCD_LOW) == board->light_low;
    }
    return lit;
}

uint16_t vlcd_port_read(const vlcd_port *port, const vlcd_backpack *board, uint8_t data)
{
    unsigned high = 0;
    for (unsigned bit = 0; bit < 16; bit++)
        high |= (unsigned)(level_of(port, board, bit) != VLCD_LOW) << bit;
    for (unsigned i = 0; i < 4; i++)
        if (!(data >> (4 + i) & 1))
            high &= ~(1u << board->data[i]);
    /* The base of an NPN transistor holds a weak high at 0.7 V. Drivers find the light's polarity by that. */
    if (board->chip == VLCD_PCF8574 && !board->light_low)
        high &= ~(unsigned)board->lights;
    return (uint16_t)((high & ~(unsigned)port->grounded) ^
                      (port->registers[VLCD_IPOL] & port->registers[VLCD_IODIR]));
}

uint8_t vlcd_port_relayed(const vlcd_port *port, const vlcd_backpack *board, uint16_t reading, uint8_t *lines)
{
    unsigned data = 0, released = 0;
    for (unsigned i = 0; i < 4; i++) {
        data |= ((unsigned)(reading ^ port->registers[VLCD_IPOL]) >> board->data[i] & 1u) << (4 + i);
        released |= (unsigned)(level_of(port, board, board->data[i]) > VLCD_HIGH) << (4 + i);
    }
    *lines = (uint8_t)released;
    return (uint8_t)data;
}
