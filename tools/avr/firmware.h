/* A firmware image, from an ELF or Intel HEX file. */
#ifndef VLCD_AVR_FIRMWARE_H
#define VLCD_AVR_FIRMWARE_H

#include <libelf.h>
#include <vlcd/tooling/base.h>

enum { FIRMWARE_FLASH = 1 << 18, FIRMWARE_EEPROM = 1 << 13 };

typedef struct {
    char *bytes; /* the file */
    Elf *elf;    /* NULL for Intel HEX */
    char mcu[32];
    int64_t hz; /* these two where the file says */
    uint32_t flash_start, flash_end, eeprom_end;
    uint8_t flash[FIRMWARE_FLASH], eeprom[FIRMWARE_EEPROM];
} firmware;

firmware *firmware_load(const char *path, vlcd_error *error);
void firmware_free(firmware *image);

/* Takes bytes at an address of avr-gcc's flat map. False if they fit no AVR. */
bool firmware_store(firmware *image, uint64_t address, const void *bytes, size_t size);
bool firmware_read_hex(firmware *image, const char *path, vlcd_error *error);

#endif
