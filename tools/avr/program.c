/* simavr's own loader prints, and trusts the file. */
#include "avr/program.h"

#include <inttypes.h>
#include <string.h>

/* avr-gcc's flat map */
enum { RAM_BASE = 0x800000, EEPROM_BASE = PROGRAM_EEPROM_BASE, FUSE_BASE = 0x820000 };

static bool store(avr_program *program, uint64_t address, const void *bytes, size_t size)
{
    if (address >= RAM_BASE && (address < EEPROM_BASE || address >= FUSE_BASE))
        return true;
    bool eeprom = address >= EEPROM_BASE;
    uint64_t offset = eeprom ? address - EEPROM_BASE : address;
    if (offset + size > (eeprom ? PROGRAM_EEPROM : PROGRAM_FLASH))
        return false;
    memcpy((eeprom ? program->eeprom : program->flash) + offset, bytes, size);
    uint32_t *end = eeprom ? &program->eeprom_end : &program->flash_end;
    *end = (uint32_t)vlcd_max(*end, (int64_t)(offset + size));
    if (!eeprom)
        program->flash_start = (uint32_t)vlcd_min(program->flash_start, (int64_t)offset);
    return true;
}

/* avr-libc's device note ends in a string table that holds the part's name. */
static void read_device_note(avr_program *program, const char *bytes, size_t size)
{
    for (size_t at = 40; at + 3 < size && !program->mcu[0]; at++)
        if (!bytes[at] && !memcmp(bytes + at + 1, "at", 2))
            vlcd_format(program->mcu, sizeof program->mcu, "%.*s", (int)(size - at - 1), bytes + at + 1);
}

/* simavr's AVR_MCU() macro leaves records of a tag, a length and a value. */
static void read_mmcu(avr_program *program, const unsigned char *bytes, size_t size)
{
    enum { NAME = 1, FREQUENCY = 2 };
    for (size_t at = 0; at + 2 <= size && at + 2 + bytes[at + 1] <= size; at += 2u + bytes[at + 1]) {
        const unsigned char *value = bytes + at + 2;
        if (bytes[at] == NAME)
            vlcd_format(program->mcu, sizeof program->mcu, "%.*s", bytes[at + 1], value);
        if (bytes[at] == FREQUENCY && bytes[at + 1] == 4)
            program->hz = value[0] | value[1] << 8 | value[2] << 16 | (int64_t)value[3] << 24;
    }
}

bool program_load(avr_program *program, const fw_image *image, vlcd_error *error)
{
    if (image->elf && image->machine != EM_AVR)
        return vlcd_fail(error, "this ELF file is not for an AVR");
    memset(program, 0, offsetof(avr_program, flash));
    memset(program->flash, 0xFF, sizeof program->flash);
    memset(program->eeprom, 0xFF, sizeof program->eeprom);
    program->flash_start = PROGRAM_FLASH;
    for (const fw_segment *each = image->segments; each < image->segments + image->segment_count; each++)
        if (!store(program, each->address, image->content + each->offset, each->size))
            return vlcd_fail(error, "the bytes from 0x%" PRIx64 " on reach beyond the memory of any AVR",
                             each->address);
    size_t size;
    const void *bytes = fw_image_section(image, ".note.gnu.avr.deviceinfo", &size);
    read_device_note(program, bytes, size);
    bytes = fw_image_section(image, ".mmcu", &size);
    read_mmcu(program, bytes, size);
    return program->flash_end || vlcd_fail(error, "the file holds no program");
}
