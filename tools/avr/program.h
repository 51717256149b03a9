/* An image as an AVR's flash and EEPROM. */
#ifndef VLCD_AVR_PROGRAM_H
#define VLCD_AVR_PROGRAM_H

#include "firmware/image.h"

enum { PROGRAM_FLASH = 1 << 18, PROGRAM_EEPROM = 1 << 13 };

enum { PROGRAM_EEPROM_BASE = 0x810000 }; /* in an ELF file */

typedef struct {
    char mcu[32];
    int64_t hz; /* these two where the file says */
    uint32_t flash_start, flash_end, eeprom_end;
    uint8_t flash[PROGRAM_FLASH], eeprom[PROGRAM_EEPROM];
} avr_program;

bool program_load(avr_program *program, const fw_image *image, vlcd_error *error);

#endif
