/* An I2C backpack: SCL and SDA, through a PCF8574, PCF8574A or MCP23008, to the module's pins.
 *
 * It follows the clock's edges, so any speed and clock stretching work. Not modelled: I2C's own timing
 * limits, 10-bit addresses, and the MCP23008's interrupts and input inversion. */
#ifndef VLCD_BUS_BACKPACK_EXPANDER_H
#define VLCD_BUS_BACKPACK_EXPANDER_H

#include "bus/backpack/boards.h"
#include "bus/backpack/i2c.h"
#include "findings/findings.h"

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
    bool deserted; /* a simulation with pull-ups and no slave, which proves no NACK */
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
