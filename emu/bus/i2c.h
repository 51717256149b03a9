/* An I2C backpack: SCL and SDA, through a PCF8574, PCF8574A or MCP23008, to the module's pins.
 *
 * It follows the clock's edges, so any speed and clock stretching work. Not modelled: I2C's own timing
 * limits, 10-bit addresses, and the MCP23008's interrupts and input inversion. */
#ifndef VLCD_BUS_I2C_H
#define VLCD_BUS_I2C_H

#include "findings/findings.h"

#define VLCD_GROUNDED 8

/* How a board wires its expander; the numbers are port bits. */
typedef struct {
    const char *name, *boards;
    bool mcp23008;
    uint8_t rs, rw, e, data[4], light;
    bool light_low;
} vlcd_backpack;

/* NULL past the last; the first is the usual board. */
const vlcd_backpack *vlcd_backpack_at(size_t index);
const vlcd_backpack *vlcd_backpack_find(const char *name, vlcd_error *error);
bool vlcd_backpack_may_answer(const vlcd_backpack *board, unsigned address);

/* Splits the two lines into bytes. Plain data; starts as all zeros. */
typedef struct {
    bool started, scl, sda, framed, addressing, reading;
    uint8_t bits, byte, address;
} vlcd_i2c;

typedef enum {
    VLCD_I2C_NOTHING,
    VLCD_I2C_FRAME, /* a start or a stop */
    VLCD_I2C_LOW,   /* SCL fell: a slave may now change SDA */
    VLCD_I2C_ADDRESS,
    VLCD_I2C_BYTE, /* this and ADDRESS come as SCL rises for the acknowledge */
} vlcd_i2c_event;

vlcd_i2c_event vlcd_i2c_step(vlcd_i2c *i2c, vlcd_levels levels);

/* Plain data. */
typedef struct {
    vlcd_i2c i2c;
    uint8_t address; /* 0 until it is known */
    bool addressed, wants_pointer, pulls_sda;
    uint8_t pointer, registers[11], sending;
} vlcd_expander;

typedef struct {
    const vlcd_backpack *board;
    vlcd_findings *findings;
    bool recorded; /* SDA already includes the expander's answers */
} vlcd_expander_config;

typedef enum {
    VLCD_EXPANDER_QUIET,
    VLCD_EXPANDER_OUTPUT,  /* the port has changed */
    VLCD_EXPANDER_INPUT,   /* it is about to send its port: call vlcd_expander_send() */
    VLCD_EXPANDER_RELAYED, /* the recording shows it sending its port: see vlcd_expander_relayed() */
} vlcd_expander_event;

void vlcd_expander_init(vlcd_expander *expander, const vlcd_backpack *board, uint8_t address, bool mid_run);
vlcd_expander_event vlcd_expander_step(vlcd_expander *expander, const vlcd_expander_config *config,
                                       const vlcd_step *step);
vlcd_levels vlcd_expander_pins(const vlcd_expander *expander, const vlcd_backpack *board);
bool vlcd_expander_light(const vlcd_expander *expander, const vlcd_backpack *board);
/* `data` is the level of DB7 to DB4 on the module's side. */
void vlcd_expander_send(vlcd_expander *expander, const vlcd_backpack *board, uint8_t data);
/* The levels of DB7 to DB4 in the byte just read; `lines` gets those that the expander left free. */
uint8_t vlcd_expander_relayed(const vlcd_expander *expander, const vlcd_backpack *board, uint8_t *lines);

#endif
