#include "replay/look_ahead.h"

bool vlcd_looks_two_state(const vlcd_module *module, const vlcd_step *steps, size_t count)
{
    const vlcd_protocol *protocol = module->controller->protocol;
    for (const vlcd_step *step = steps; step + 1 < steps + count; step++) {
        uint32_t high = step->levels.high & ~step->levels.unknown, next = step[1].levels.high;
        bool read_ends =
            protocol->line_is_direction
                ? !(high & protocol->lines[1].pins) && next & protocol->lines[1].pins
                : high & VLCD_BIT(VLCD_RW) && high & ~next & (VLCD_BIT(VLCD_E1) | VLCD_BIT(VLCD_E2));
        if (step->levels.unknown & ~step->levels.high & VLCD_BIT(VLCD_DB7) ||
            (read_ends && high & VLCD_DB_PINS))
            return false;
    }
    return true;
}
