/* Which family an image is for, and its place in the flash. */
#ifndef VLCD_STM32_PROGRAM_H
#define VLCD_STM32_PROGRAM_H

#include "stm32/chip.h"

/* `mcu` may be NULL. */
const family *program_family(const fw_image *image, const char *mcu, vlcd_error *error);
bool program_load(chip *self, const fw_image *image, vlcd_error *error);

#endif
