/* What has to be known before a capture can be replayed, read from its first steps. */
#ifndef VLCD_HOST_SURVEY_H
#define VLCD_HOST_SURVEY_H

#include "formats/trace.h"
#include "lcd/lcd.h"

bool vlcd_survey_needed(const vlcd_module *module);
/* Sets the backpack's address and a mid-run capture's nibble phase, and says so in `notes`. */
bool vlcd_survey(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes, size_t size,
                 vlcd_error *error);

#endif
