/* Loads ELF through libelf. simavr's own loader prints, and trusts the file. */
#include "firmware.h"

#include <gelf.h>
#include <stdlib.h>
#include <string.h>

enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

bool firmware_store(firmware *image, uint64_t address, const void *bytes, size_t size)
{
    if (!size || (address >= RAM_BASE && (address < EEPROM_BASE || address >= FUSE_BASE)))
        return true;
    bool eeprom = address >= EEPROM_BASE;
    uint64_t offset = eeprom ? address - EEPROM_BASE : address;
    if (offset + size > (eeprom ? FIRMWARE_EEPROM : FIRMWARE_FLASH))
        return false;
    memcpy((eeprom ? image->eeprom : image->flash) + offset, bytes, size);
    uint32_t *end = eeprom ? &image->eeprom_end : &image->flash_end;
    *end = (uint32_t)vlcd_max(*end, (int64_t)(offset + size));
    if (!eeprom)
        image->flash_start = (uint32_t)vlcd_min(image->flash_start, (int64_t)offset);
    return true;
}

/* avr-libc's device note ends in a string table that holds the part's name. */
static void read_device_note(firmware *image, const char *bytes, size_t size)
{
    for (size_t at = 40; at + 3 < size && !image->mcu[0]; at++)
        if (!bytes[at] && !memcmp(bytes + at + 1, "at", 2))
            vlcd_format(image->mcu, sizeof image->mcu, "%.*s", (int)(size - at - 1), bytes + at + 1);
}

/* simavr's AVR_MCU() macro leaves records of a tag, a length and a value. */
static void read_mmcu(firmware *image, const unsigned char *bytes, size_t size)
{
    enum { NAME = 1, FREQUENCY = 2 };
    for (size_t at = 0; at + 2 <= size && at + 2 + bytes[at + 1] <= size; at += 2u + bytes[at + 1]) {
        const unsigned char *value = bytes + at + 2;
        if (bytes[at] == NAME)
            vlcd_format(image->mcu, sizeof image->mcu, "%.*s", bytes[at + 1], value);
        if (bytes[at] == FREQUENCY && bytes[at + 1] == 4)
            image->hz = value[0] | value[1] << 8 | value[2] << 16 | (int64_t)value[3] << 24;
    }
}

static void read_sections(firmware *image)
{
    size_t names;
    GElf_Shdr header;
    for (Elf_Scn *section = NULL;
         !elf_getshdrstrndx(image->elf, &names) && (section = elf_nextscn(image->elf, section));) {
        const char *name =
            gelf_getshdr(section, &header) ? elf_strptr(image->elf, names, header.sh_name) : NULL;
        const Elf_Data *data = name ? elf_rawdata(section, NULL) : NULL;
        if (data && data->d_buf && !strcmp(name, ".note.gnu.avr.deviceinfo"))
            read_device_note(image, data->d_buf, data->d_size);
        if (data && data->d_buf && !strcmp(name, ".mmcu"))
            read_mmcu(image, data->d_buf, data->d_size);
    }
}

static bool read_elf(firmware *image, size_t size, const char *path, vlcd_error *error)
{
    GElf_Ehdr header;
    size_t count;
    elf_version(EV_CURRENT);
    image->elf = elf_memory(image->bytes, size);
    if (!image->elf || !gelf_getehdr(image->elf, &header) || elf_getphdrnum(image->elf, &count))
        return vlcd_fail(error, "%s: the ELF header is broken or cut off", path);
    if (header.e_machine != EM_AVR || header.e_type != ET_EXEC)
        return vlcd_fail(error, "%s: this ELF file is not %s", path,
                         header.e_machine != EM_AVR ? "for an AVR" : "a linked program");
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(image->elf, (int)i, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset)
            return vlcd_fail(error, "%s: segment %zu is broken or cut off", path, i);
        if (segment.p_type == PT_LOAD &&
            !firmware_store(image, segment.p_paddr, image->bytes + segment.p_offset, segment.p_filesz))
            return vlcd_fail(error, "%s: segment %zu lies beyond the memory of any AVR", path, i);
    }
    read_sections(image);
    return true;
}

firmware *firmware_load(const char *path, vlcd_error *error)
{
    firmware *image = calloc(1, sizeof *image);
    size_t size;
    vlcd_set_error(error, "%s: out of memory", path);
    if (!image)
        return NULL;
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    image->flash_start = FIRMWARE_FLASH;
    image->bytes = vlcd_read_file(path, &size, error);
    if (image->bytes &&
        (strncmp(image->bytes, ELFMAG, SELFMAG) ? firmware_read_hex(image, path, error)
                                                : read_elf(image, size, path, error)) &&
        (image->flash_end || vlcd_fail(error, "%s: the file holds no program", path)))
        return image;
    firmware_free(image);
    return NULL;
}

void firmware_free(firmware *image)
{
    if (!image)
        return;
    elf_end(image->elf);
    free(image->bytes);
    free(image);
}
