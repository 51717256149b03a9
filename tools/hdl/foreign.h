/* The functions that vlcd.sv imports through DPI-C, and vlcd.vhd through VHPIDIRECT. Only those files use
 * them. */
#ifndef VLCD_HDL_FOREIGN_H
#define VLCD_HDL_FOREIGN_H

#include <vlcd/vlcd.h>

/* Returns the display's number. */
VLCD_API int vlcd_hdl_open(const char *simulator, const char *instance, const char *module,
                           const char *options, int ports);
/* Returns the nanoseconds after which to call again, or 0. */
VLCD_API int vlcd_hdl_step(int number, double nanoseconds, int high, int unknown);
VLCD_API int vlcd_hdl_step_fs(int number, int64_t femtoseconds, int high, int unknown);
/* Of the drive after the last step, word 0 is `driven`, 1 `high` and 2 `settling`. */
VLCD_API int vlcd_hdl_drive(int number, int word);
VLCD_API void vlcd_hdl_end(int number, double nanoseconds);

#endif
