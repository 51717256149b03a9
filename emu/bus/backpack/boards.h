/* The backpack boards on sale. */
#ifndef VLCD_BUS_BACKPACK_BOARDS_H
#define VLCD_BUS_BACKPACK_BOARDS_H

#include <vlcd/tooling/base.h>

enum { VLCD_GROUNDED = 16 };

typedef enum { VLCD_PCF8574, VLCD_MCP23008, VLCD_MCP23017, VLCD_74HC595 } vlcd_expander_chip;

/* How a board wires its expander; the numbers are port bits, with an MCP23017's port B from 8. */
typedef struct {
    const char *name, *boards;
    vlcd_expander_chip chip;
    uint8_t rs, rw, e, data[4];
    uint16_t lights; /* a bit for each */
    bool light_low;
    const char *const *keys; /* to ground, from bit 0 up; NULL after the last, or if there are none */
} vlcd_backpack;

/* NULL past the last; the first is the usual board. */
const vlcd_backpack *vlcd_backpack_at(size_t index);
const vlcd_backpack *vlcd_backpack_find(const char *name, vlcd_error *error);
bool vlcd_backpack_may_answer(const vlcd_backpack *board, unsigned address);

#endif
