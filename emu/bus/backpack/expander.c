#include "bus/backpack/expander.h"

/* MCP23008 registers. A PCF8574 has only the latch. */
enum { IODIR = 0, IOCON = 5, GPPU = 6, GPIO = 9, OLAT = 10, SEQOP = 0x20 };

void vlcd_expander_init(vlcd_expander *expander, const vlcd_backpack *board, uint8_t address, bool mid_run)
{
    *expander = (vlcd_expander){.address = address};
    if (mid_run)
        expander->registers[OLAT] = (uint8_t)(!board->light_low << board->light);
    else
        expander->registers[board->mcp23008 ? IODIR : OLAT] = 0xFF;
}

static vlcd_level port_level(const vlcd_expander *expander, const vlcd_backpack *board, unsigned bit)
{
    const uint8_t *registers = expander->registers;
    if (registers[IODIR] >> bit & 1)
        return registers[GPPU] >> bit & 1 ? VLCD_PULLED_UP : VLCD_UNDRIVEN;
    if (!(registers[OLAT] >> bit & 1)) /* VLCD_GROUNDED ends here too */
        return VLCD_LOW;
    return board->mcp23008 ? VLCD_HIGH : VLCD_PULLED_UP;
}

vlcd_levels vlcd_expander_pins(const vlcd_expander *expander, const vlcd_backpack *board)
{
    vlcd_levels pins = {0, VLCD_WIRES};
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_RS), port_level(expander, board, board->rs));
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_RW), port_level(expander, board, board->rw));
    pins = vlcd_with_level(pins, VLCD_BIT(VLCD_E), port_level(expander, board, board->e));
    for (unsigned i = 0; i < 4; i++)
        pins = vlcd_with_level(pins, VLCD_BIT(VLCD_DB4 + i), port_level(expander, board, board->data[i]));
    return pins;
}

bool vlcd_expander_light(const vlcd_expander *expander, const vlcd_backpack *board)
{
    vlcd_level level = port_level(expander, board, board->light);
    return level != VLCD_UNDRIVEN && (level == VLCD_LOW) == board->light_low;
}

static bool answers(const vlcd_expander *expander, const vlcd_expander_config *config, unsigned address)
{
    if (expander->address)
        return address == expander->address;
    if (config->recorded)
        return vlcd_backpack_may_answer(config->board, address);
    return config->board->mcp23008 ? address == 0x20 : address == 0x27 || address == 0x3F; /* as shipped */
}

static void step_pointer(vlcd_expander *expander)
{
    if (!(expander->registers[IOCON] & SEQOP))
        expander->pointer = expander->pointer >= OLAT ? 0 : expander->pointer + 1;
}

static bool points_at_port(const vlcd_expander *expander, const vlcd_backpack *board)
{
    return !board->mcp23008 || expander->pointer == GPIO;
}

static void take_byte(vlcd_expander *expander, const vlcd_backpack *board, uint8_t byte)
{
    if (expander->wants_pointer) {
        expander->pointer = byte;
        expander->wants_pointer = false;
        return;
    }
    unsigned target = points_at_port(expander, board) ? OLAT : expander->pointer;
    if (target <= OLAT)
        expander->registers[target] = byte;
    step_pointer(expander);
}

void vlcd_expander_send(vlcd_expander *expander, const vlcd_backpack *board, uint8_t data)
{
    unsigned port = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        port |= (unsigned)(port_level(expander, board, bit) != VLCD_LOW) << bit;
    for (unsigned i = 0; i < 4; i++)
        if (!(data >> (4 + i) & 1))
            port &= ~(1u << board->data[i]);
    expander->sending = (uint8_t)port;
    expander->pulls_sda = !(port & 0x80);
}

uint8_t vlcd_expander_relayed(const vlcd_expander *expander, const vlcd_backpack *board, uint8_t *lines)
{
    unsigned data = 0, released = 0;
    for (unsigned i = 0; i < 4; i++) {
        data |= (expander->i2c.byte >> board->data[i] & 1u) << (4 + i);
        released |= (unsigned)(port_level(expander, board, board->data[i]) > VLCD_HIGH) << (4 + i);
    }
    *lines = (uint8_t)released;
    return (uint8_t)data;
}

/* Live: acknowledge, or put the next bit of a read on SDA. */
static vlcd_expander_event drive(vlcd_expander *expander, const vlcd_expander_config *config)
{
    const vlcd_i2c *i2c = &expander->i2c;
    if (i2c->addressing) {
        expander->pulls_sda = i2c->bits == 8 && answers(expander, config, i2c->byte >> 1);
    } else if (!expander->addressed || !i2c->reading) {
        expander->pulls_sda = expander->addressed && i2c->bits == 8;
    } else if (i2c->bits == 0 && points_at_port(expander, config->board)) {
        return VLCD_EXPANDER_INPUT;
    } else {
        if (i2c->bits == 0)
            expander->sending = expander->pointer <= OLAT ? expander->registers[expander->pointer] : 0;
        expander->pulls_sda = i2c->bits < 8 && !(expander->sending << i2c->bits & 0x80);
    }
    return VLCD_EXPANDER_QUIET;
}

static void report_nack(const vlcd_expander *expander, const vlcd_expander_config *config, vlcd_time time,
                        const char *what)
{
    vlcd_findings *findings = config->findings;
    vlcd_findings_begin(findings, (uint64_t)time ^ UINT64_C(1) << 63, VLCD_STRICT); /* belongs to no strobe */
    if (vlcd_raise(findings, VLCD_I2C_NACK, time))
        vlcd_say(findings, "%s %02X was not acknowledged at %s", what, expander->i2c.address,
                 vlcd_time_label(time).text);
    vlcd_findings_attach(findings, NULL);
}

static void take_address(vlcd_expander *expander, const vlcd_expander_config *config, bool acknowledged,
                         vlcd_time time)
{
    unsigned address = expander->i2c.address;
    bool ours = answers(expander, config, address);
    expander->addressed = ours && acknowledged;
    expander->wants_pointer = config->board->mcp23008;
    if (expander->addressed)
        expander->address = (uint8_t)address;
    else if (!acknowledged &&
             (ours || (!expander->address && vlcd_backpack_may_answer(config->board, address))))
        report_nack(expander, config, time, "I2C address");
}

vlcd_expander_event vlcd_expander_step(vlcd_expander *expander, const vlcd_expander_config *config,
                                       const vlcd_step *step)
{
    vlcd_levels levels = step->levels;
    if (expander->pulls_sda)
        levels = vlcd_with_level(levels, VLCD_BIT(VLCD_SDA), VLCD_LOW);
    /* A simulation with no slave leaves SDA undriven, which proves no NACK. */
    vlcd_level sda = vlcd_level_of(levels, VLCD_SDA);
    bool acknowledged = sda == VLCD_LOW || (config->recorded && sda != VLCD_HIGH) || config->deserted;
    switch (vlcd_i2c_step(&expander->i2c, levels)) {
    case VLCD_I2C_FRAME:
        expander->addressed = expander->pulls_sda = false;
        break;
    case VLCD_I2C_LOW:
        return config->recorded ? VLCD_EXPANDER_QUIET : drive(expander, config);
    case VLCD_I2C_ADDRESS:
        take_address(expander, config, acknowledged, step->time);
        break;
    case VLCD_I2C_BYTE:
        if (!expander->addressed)
            break;
        if (expander->i2c.reading) {
            bool port = points_at_port(expander, config->board);
            step_pointer(expander);
            expander->addressed = sda == VLCD_LOW; /* the master refuses the last byte */
            return port && config->recorded ? VLCD_EXPANDER_RELAYED : VLCD_EXPANDER_QUIET;
        }
        if (acknowledged) {
            take_byte(expander, config->board, expander->i2c.byte);
            return VLCD_EXPANDER_OUTPUT;
        }
        report_nack(expander, config, step->time, "A byte for I2C address");
        break;
    case VLCD_I2C_NOTHING:
        break;
    }
    return VLCD_EXPANDER_QUIET;
}
