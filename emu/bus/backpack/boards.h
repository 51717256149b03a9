/* The backpack boards on sale. */
#ifndef VLCD_BUS_BACKPACK_BOARDS_H
#define VLCD_BUS_BACKPACK_BOARDS_H

#include <vlcd/tooling/base.h>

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

#endif
