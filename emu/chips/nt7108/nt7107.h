/* Neotec NT7107 (KS0107, HD61203), the common driver. Its oscillator gives the NT7108s their clock, and its
 * row counter gives them CL, FRM and M. The counter is a function of time, so it has no state.
 *
 * Not emulated: the two phases of the clock, a second NT7107 as a slave, and the drive levels. */
#ifndef VLCD_CHIPS_NT7108_NT7107_H
#define VLCD_CHIPS_NT7108_NT7107_H

#include "chips/chip.h"

/* Fills in the defaults of the straps, and gives the range of fCLK in vlcd_corner order. */
void vlcd_nt7107_configure(vlcd_config *config, int64_t clock[3]);
vlcd_raster vlcd_nt7107_raster(const vlcd_config *config);
/* When FRM next rises. */
vlcd_time vlcd_nt7107_next_frame(const vlcd_config *config, vlcd_time after);

enum { VLCD_SCAN_SIGNALS = 3 };
extern const char *const vlcd_nt7107_names[VLCD_SCAN_SIGNALS];
/* The signals at `time`, a bit for each name, and when one next changes. */
unsigned vlcd_nt7107_signals(const vlcd_config *config, vlcd_time time, vlcd_time *until);

#endif
