/* An expander's port, and what a board has wired to it. */
#ifndef VLCD_BUS_BACKPACK_PORT_H
#define VLCD_BUS_BACKPACK_PORT_H

#include "bus/backpack/boards.h"

#include <vlcd/tooling/events.h>

/* The registers of an MCP23008, and of each half of an MCP23017. The other chips have only the latch. */
enum { VLCD_IODIR, VLCD_IPOL, VLCD_IOCON = 5, VLCD_GPPU, VLCD_GPIO = 9, VLCD_OLAT, VLCD_PORT_REGISTERS };

/* Plain data. */
typedef struct {
    uint16_t registers[VLCD_PORT_REGISTERS];
    uint16_t grounded; /* by keys */
} vlcd_port;

void vlcd_port_init(vlcd_port *port, const vlcd_backpack *board, bool mid_run);
/* The module's pins. */
vlcd_levels vlcd_port_pins(const vlcd_port *port, const vlcd_backpack *board);
bool vlcd_port_light(const vlcd_port *port, const vlcd_backpack *board);
/* What the chip reads from its pins while the module has `data` on DB7 to DB4. */
uint16_t vlcd_port_read(const vlcd_port *port, const vlcd_backpack *board, uint8_t data);
/* The levels of DB7 to DB4 in such a reading; `lines` gets those that the expander left free. */
uint8_t vlcd_port_relayed(const vlcd_port *port, const vlcd_backpack *board, uint16_t reading,
                          uint8_t *lines);

#endif
