/* Why a run went wrong, where no single strobe says. Each adds to the findings, and may take back those that
 * it explains better. */
#ifndef VLCD_LCD_CAUSES_H
#define VLCD_LCD_CAUSES_H

#include "lcd/lcd.h"

/* Lines that are open, stuck, crossed or inverted. */
void vlcd_find_wiring_causes(const vlcd *lcd, vlcd_findings *findings);
/* What is wrong with the recording or the simulation rather than with the host. */
void vlcd_find_trace_causes(const vlcd *lcd, vlcd_findings *findings);
void vlcd_find_other_variants(const vlcd *lcd, vlcd_findings *findings, unsigned excused);
bool vlcd_enable_looks_inverted(const vlcd *lcd);

#endif
