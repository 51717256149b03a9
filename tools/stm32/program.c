#include "stm32/program.h"

#include <string.h>

static const family *const families[] = {&family_f1, &family_f4};

/* Debug information and symbols name the part's header and start-up file. */
static vlcd_label named_part(const fw_image *image)
{
    enum { PREFIX = 5, LETTERS = 26, DIGITS = 10 };
    unsigned counts[LETTERS * DIGITS] = {0}, best = 0;
    for (size_t at = 0; image->elf && at + PREFIX + 3 < image->file_size; at++) {
        const char *text = image->file + at;
        if (vlcd_lower(*text) != 's' || !vlcd_starts_with(text, "stm32") || !vlcd_is_letter(text[PREFIX]) ||
            !vlcd_is_digit(text[PREFIX + 1]))
            continue;
        unsigned index = (unsigned)((vlcd_lower(text[PREFIX]) - 'a') * DIGITS + text[PREFIX + 1] - '0');
        best = ++counts[index] > counts[best] ? index : best;
    }
    vlcd_label name = {""};
    if (counts[best])
        vlcd_format(name.text, sizeof name.text, "STM32%c%u", 'A' + best / DIGITS, best % DIGITS);
    return name;
}

/* How many of the constants point at the family's RCC, or else at its ports. */
static size_t uses_of(const fw_image *image, const family *part, bool rcc)
{
    size_t count = 0;
    for (size_t at = 0; at + 4 <= image->content_size; at += 2) {
        uint32_t word;
        memcpy(&word, image->content + at, sizeof word);
        for (const device_row *row = part->devices; word >> 24 == 0x40 && word % 4 == 0 && row->name; row++)
            count += word - row->base < 0x48 && vlcd_starts_with(row->name, rcc ? "RCC" : "GPIO");
    }
    return count;
}

/* The later family comes first, since the F4 has a port where the F1 has its RCC. */
static const family *guess_family(const fw_image *image)
{
    size_t size;
    const void *attributes = fw_image_section(image, ".ARM.attributes", &size);
    for (size_t i = VLCD_COUNT(families); i-- > 0;)
        if (uses_of(image, families[i], true) ||
            (families[i]->m4 && attributes && memmem(attributes, size, "7E-M", 4)))
            return families[i];
    const family *best = attributes ? families[0] : NULL;
    for (size_t i = 0; i < VLCD_COUNT(families); i++)
        best = uses_of(image, families[i], false) > (best ? uses_of(image, best, false) : 0) ? families[i]
                                                                                             : best;
    return best;
}

const family *program_family(const fw_image *image, const char *mcu, vlcd_error *error)
{
    vlcd_label named = named_part(image);
    const char *name = mcu ? mcu : named.text;
    if (image->elf && image->machine != EM_ARM) {
        vlcd_set_error(error, "this ELF file is not for an ARM processor");
        return NULL;
    }
    for (size_t i = 0; i < VLCD_COUNT(families); i++)
        if (vlcd_starts_with(name, families[i]->name))
            return families[i];
    if (*name)
        vlcd_set_error(error, "the %.40s is not modelled; the STM32F1 and STM32F4 are", name);
    else
        vlcd_set_error(error,
                       "the file does not show its part; add --mcu, such as --mcu stm32f103c8, or a --board");
    return *name ? NULL : guess_family(image);
}

static bool are_vectors(const chip *self, uint32_t address)
{
    uint32_t words[2];
    memcpy(words, chip_bytes(self, address, sizeof words), sizeof words);
    const uint8_t *start = words[1] & 1 ? chip_bytes(self, words[1] - 1, 2) : NULL;
    return chip_ram(self, words[0] - 4, 4) && start && halfword_at(start) != 0xFFFF;
}

/* A program that is linked behind a bootloader starts from its own vectors. */
bool program_load(chip *self, const fw_image *image, vlcd_error *error)
{
    enum { ALIGNMENT = 0x100, OPTION_BYTES = 0x1FFF };
    for (const fw_segment *each = image->segments; each < image->segments + image->segment_count; each++) {
        uint8_t *place = each->address <= UINT32_MAX && each->size <= self->flash_size
                             ? chip_bytes(self, (uint32_t)each->address, (uint32_t)each->size)
                             : NULL;
        if (place)
            memcpy(place, image->content + each->offset, each->size);
        else if (each->address >> 16 != OPTION_BYTES)
            return vlcd_fail(error, "%zu bytes at 0x%08llx lie outside an %s's memory", each->size,
                             (unsigned long long)each->address, self->family->name);
    }
    for (self->vectors = FLASH_BASE; self->vectors < FLASH_BASE + self->flash_size;
         self->vectors += ALIGNMENT)
        if (are_vectors(self, self->vectors))
            return true;
    return vlcd_fail(error, "there is no vector table in the flash%s",
                     image->raw ? "; a raw image must be linked for 0x08000000" : "");
}
