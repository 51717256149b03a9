/* The chips as the bus sees them. */
#ifndef VLCD_LCD_DISPATCH_H
#define VLCD_LCD_DISPATCH_H

#include "lcd/lcd.h"

vlcd_device vlcd_device_of(vlcd *lcd);
/* What the chips have on the data lines at `time`, no earlier than now. With `early`, they answer at once
 * instead of after their data delay. */
vlcd_answer vlcd_chips_drive(const vlcd *lcd, vlcd_time time, bool early);
/* The next time at which a chip changes its answer or its busy flag by itself. */
vlcd_time vlcd_chips_next_event(const vlcd *lcd, vlcd_time after);

#endif
