/* How much faster a host that waits instead of polling could write. The shortest gap between two data bytes
 * is taken for its fixed delay, since any other may be time in which it had nothing to write. */
#include "lcd/lcd.h"

/* Six transfers of two bytes at 100 kHz, which is how the common backpack drivers send a character. */
#define I2C_CHARACTER (1300 * VLCD_US)
/* Slower than this, the text is meant to be seen arriving. */
#define LONGEST_DELAY (50 * VLCD_MS)
enum { LEAST_GAPS = 4, LEAST_GAIN = 4 };

vlcd_pace vlcd_pace_of(const vlcd *lcd)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    const vlcd_config *config = &lcd->module.config;
    vlcd_pace pace = {traffic->least_data_gap - config->resolution, config->slowest_work[VLCD_RAM_ACCESS]};
    if (traffic->data_lines == 0xF0)
        pace.needed += config->timing.limits[VLCD_CYCLE_TIME].value;
    if (lcd->info.i2c)
        pace.needed = vlcd_max(pace.needed, I2C_CHARACTER);
    bool blind = traffic->polls < traffic->data_gaps && !lcd->module.controller->needs_polls;
    return blind && traffic->data_gaps >= LEAST_GAPS && pace.gap <= LONGEST_DELAY &&
                   pace.gap >= LEAST_GAIN * pace.needed
               ? pace
               : (vlcd_pace){0, 0};
}
