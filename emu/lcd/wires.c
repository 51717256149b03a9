/* The wires as a probe would see them: the host's levels with the answers of the chips and the backpack. */
#include "lcd/dispatch.h"

vlcd_levels vlcd_wires_at(const vlcd *lcd, vlcd_time time, vlcd_time *until)
{
    const vlcd_state *state = &lcd->state;
    vlcd_levels levels = lcd->module.backpack ? state->bus.raw : state->host;
    vlcd_answer answer = vlcd_chips_drive(lcd, time, false);
    /* A recording already has the real chip's answer wherever a line is driven. The few nanoseconds of a
     * chip's output hold are no fight. */
    uint32_t open = levels.unknown & ~levels.high;
    uint32_t unopposed =
        answer.driven & (lcd->bus.recorded ? open : open | levels.unknown >> VLCD_WEAK_SHIFT);
    uint32_t fought = lcd->bus.recorded || !state->bus.reading ? 0 : answer.driven & ~unopposed;
    levels.high = (levels.high & ~unopposed) | (answer.value & unopposed) | fought;
    levels.unknown = (levels.unknown & ~unopposed) | fought;
    if (lcd->module.backpack && !lcd->info.i2c) {
        levels.high = (levels.high & ~VLCD_SHIFTER_PINS) | (state->host.high & VLCD_SHIFTER_PINS);
        levels.unknown = (levels.unknown & ~VLCD_SHIFTER_PINS) | (state->host.unknown & VLCD_SHIFTER_PINS);
    } else if (lcd->module.backpack) {
        levels = vlcd_with_level(levels, VLCD_I2C_PINS, VLCD_HIGH);
        levels = vlcd_with_level(levels, ~state->host.high & ~state->host.unknown & VLCD_I2C_PINS, VLCD_LOW);
        levels = vlcd_with_level(levels, state->expander.pulls_sda ? VLCD_BIT(VLCD_SDA) : 0, VLCD_LOW);
    }
    for (unsigned chip = 0; chip < lcd->info.chips; chip++)
        if (vlcd_busy_now(vlcd_chip(lcd, chip), &lcd->module.config, time))
            levels.high |= VLCD_BIT(VLCD_ANY_BUSY);
    levels.high |= state->host.high & VLCD_BIT(VLCD_HOLE);
    *until = vlcd_chips_next_event(lcd, time);
    return levels;
}
