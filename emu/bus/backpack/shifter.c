#include "bus/backpack/shifter.h"

/* Both edges take what was there just before them. */
bool vlcd_shifter_step(vlcd_shifter *shifter, vlcd_port *port, vlcd_levels levels)
{
    uint32_t rose = shifter->low & levels.high & ~levels.unknown;
    if (rose & VLCD_BIT(VLCD_RCK)) {
        port->registers[VLCD_IODIR] = 0;
        port->registers[VLCD_OLAT] = shifter->bits;
    }
    if (rose & VLCD_BIT(VLCD_SCK))
        shifter->bits = (uint8_t)(shifter->bits << 1 | !(shifter->low & VLCD_BIT(VLCD_SER)));
    shifter->low = levels.high & VLCD_BIT(VLCD_HOLE) ? 0 : ~levels.high & ~levels.unknown;
    return rose & VLCD_BIT(VLCD_RCK);
}
