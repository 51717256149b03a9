/* An I2C backpack: SCL and SDA, through a PCF8574, PCF8574A, MCP23008 or MCP23017, to its port.
 *
 * It follows the clock's edges, so any speed and clock stretching work. Not modelled: I2C's own timing
 * limits, 10-bit addresses, and the MCP chips' interrupts. */
#ifndef VLCD_BUS_BACKPACK_EXPANDER_H
#define VLCD_BUS_BACKPACK_EXPANDER_H

#include "bus/backpack/port.h"
#include "findings/findings.h"

#include <vlcd/tooling/i2c.h>

/* Plain data. */
typedef struct {
    vlcd_i2c i2c;
    uint8_t address; /* 0 until it is known */
    bool addressed, wants_pointer, pulls_sda;
    uint8_t pointer, sending;
    vlcd_port port;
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
    VLCD_EXPANDER_RELAYED, /* the recording shows it sending its port: see vlcd_port_relayed() */
} vlcd_expander_event;

void vlcd_expander_init(vlcd_expander *expander, const vlcd_backpack *board, uint8_t address, bool mid_run);
vlcd_expander_event vlcd_expander_step(vlcd_expander *expander, const vlcd_expander_config *config,
                                       const vlcd_step *step);
/* `data` is the level of DB7 to DB4 on the module's side. */
void vlcd_expander_send(vlcd_expander *expander, const vlcd_backpack *board, uint8_t data);

#endif
