#include "bus/backpack/expander.h"

enum { SEQOP = 0x20, BANK = 0x80 }; /* in IOCON */

void vlcd_expander_init(vlcd_expander *expander, const vlcd_backpack *board, uint8_t address, bool mid_run)
{
    *expander = (vlcd_expander){.address = address};
    vlcd_port_init(&expander->port, board, mid_run);
}

static bool answers(const vlcd_expander *expander, const vlcd_expander_config *config, unsigned address)
{
    if (expander->address)
        return address == expander->address;
    if (config->recorded)
        return vlcd_backpack_may_answer(config->board, address);
    return config->board->chip != VLCD_PCF8574 ? address == 0x20
                                               : address == 0x27 || address == 0x3F; /* as shipped */
}

typedef struct {
    unsigned index, shift; /* the second is 8 for an MCP23017's port B */
} place;

static bool interleaved(const vlcd_expander *expander, const vlcd_backpack *board)
{
    return board->chip == VLCD_MCP23017 && !(expander->port.registers[VLCD_IOCON] & BANK);
}

static place pointed_at(const vlcd_expander *expander, const vlcd_backpack *board)
{
    unsigned pointer = expander->pointer;
    if (board->chip != VLCD_MCP23017)
        return (place){board->chip == VLCD_PCF8574 ? VLCD_GPIO : pointer, 0};
    return interleaved(expander, board) ? (place){pointer / 2, pointer % 2 * 8}
                                        : (place){pointer & ~0x10u, pointer / 2 & 8};
}

static void step_pointer(vlcd_expander *expander, const vlcd_backpack *board)
{
    unsigned last = interleaved(expander, board)   ? 2 * VLCD_OLAT + 1
                    : board->chip == VLCD_MCP23017 ? 0x10 + VLCD_OLAT
                                                   : VLCD_OLAT;
    if (expander->port.registers[VLCD_IOCON] & SEQOP)
        expander->pointer ^= interleaved(expander, board);
    else
        expander->pointer = expander->pointer >= last ? 0 : expander->pointer + 1;
}

static void take_byte(vlcd_expander *expander, const vlcd_backpack *board, uint8_t byte)
{
    if (expander->wants_pointer) {
        expander->pointer = byte;
        expander->wants_pointer = false;
        return;
    }
    place target = pointed_at(expander, board);
    if (target.index <= VLCD_OLAT) {
        uint16_t *word = &expander->port.registers[target.index == VLCD_GPIO ? VLCD_OLAT : target.index];
        unsigned halves =
            target.index == VLCD_IOCON ? 0xFFFF : 0xFFu << target.shift; /* both ports share IOCON */
        *word = (uint16_t)((*word & ~halves) | (byte * 0x101u & halves));
    }
    step_pointer(expander, board);
}

void vlcd_expander_send(vlcd_expander *expander, const vlcd_backpack *board, uint8_t data)
{
    expander->sending =
        (uint8_t)(vlcd_port_read(&expander->port, board, data) >> pointed_at(expander, board).shift);
    expander->pulls_sda = !(expander->sending & 0x80);
}

/* Live: acknowledge, or put the next bit of a read on SDA. */
static vlcd_expander_event drive(vlcd_expander *expander, const vlcd_expander_config *config)
{
    const vlcd_i2c *i2c = &expander->i2c;
    place source = pointed_at(expander, config->board);
    if (i2c->addressing) {
        expander->pulls_sda = i2c->bits == 8 && answers(expander, config, i2c->byte >> 1);
    } else if (!expander->addressed || !i2c->reading) {
        expander->pulls_sda = expander->addressed && i2c->bits == 8;
    } else if (i2c->bits == 0 && source.index == VLCD_GPIO) {
        return VLCD_EXPANDER_INPUT;
    } else {
        if (i2c->bits == 0)
            expander->sending =
                (uint8_t)(source.index <= VLCD_OLAT ? expander->port.registers[source.index] >> source.shift
                                                    : 0);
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
    expander->wants_pointer = config->board->chip != VLCD_PCF8574;
    if (expander->addressed && !expander->address) /* the calls so far were a search for it */
        vlcd_findings_withdraw(config->findings, VLCD_I2C_NACK);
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
            place source = pointed_at(expander, config->board);
            bool port = source.index == VLCD_GPIO && source.shift == (config->board->data[0] & 8u);
            step_pointer(expander, config->board);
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
