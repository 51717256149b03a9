#include "chips/nt7108/nt7107.h"

enum { FRAME_CLOCKS = 3072, USUAL_DUTY = 64 };

const char *const vlcd_nt7107_names[VLCD_SCAN_SIGNALS] = {"CL", "FRM", "M"};

/* With FS low, half the oscillator gives the same frame rate. */
void vlcd_nt7107_configure(vlcd_config *config, int64_t clock[3])
{
    static const int64_t oscillator[] = {[VLCD_TYPICAL] = 430000, [VLCD_SLOW] = 315000, [VLCD_FAST] = 585000};
    for (size_t corner = 0; corner < VLCD_COUNT(oscillator); corner++)
        clock[corner] = oscillator[corner] / (config->fs_low ? 4 : 2);
    config->commons = config->commons ? config->commons : USUAL_DUTY;
    if (config->fosc_hz)
        config->typical_hz = config->fosc_hz / 2;
}

vlcd_raster vlcd_nt7107_raster(const vlcd_config *config)
{
    return (vlcd_raster){vlcd_clocks(config, FRAME_CLOCKS >> config->fs_low), config->commons, 0};
}

vlcd_time vlcd_nt7107_next_frame(const vlcd_config *config, vlcd_time after)
{
    return vlcd_next_period(config, vlcd_nt7107_raster(config).frame, after);
}

/* CL is high for the first half of each row, FRM for the first row, and M in every other frame. */
unsigned vlcd_nt7107_signals(const vlcd_config *config, vlcd_time time, vlcd_time *until)
{
    vlcd_raster halves = vlcd_nt7107_raster(config);
    halves.rows *= 2;
    int64_t half = vlcd_row_at(config, halves, time);
    *until = vlcd_row_start(config, halves, half + 1);
    return (unsigned)((~half & 1) | (vlcd_modulo(half, halves.rows) < 2) << 1 |
                      (vlcd_floor_divide(half, halves.rows) & 1) << 2);
}
