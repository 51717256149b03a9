/* The chip's memories, by address. */
#include "stm32/chip.h"

static bool holds(span range, uint32_t address, uint32_t size)
{
    return address - range.base < range.size && size <= range.size - (address - range.base);
}

uint8_t *chip_ram(const chip *self, uint32_t address, uint32_t size)
{
    for (size_t i = 0; i < VLCD_COUNT(self->ram); i++)
        if (holds(self->family->ram[i], address, size))
            return self->ram[i] + (address - self->family->ram[i].base);
    return NULL;
}

uint8_t *chip_bytes(const chip *self, uint32_t address, uint32_t size)
{
    uint32_t offset = address & ~FLASH_BASE;
    return holds((span){0, self->flash_size}, offset, size) ? self->flash + offset
                                                            : chip_ram(self, address, size);
}

uint32_t *chip_register(const chip *self, uint32_t address)
{
    for (const window *each = self->windows; each < self->windows + WINDOWS; each++)
        if (holds(each->span, address, 4))
            return &each->words[(address - each->span.base) / 4];
    return NULL;
}

void chip_crash(chip *self, const char *format, ...)
{
    if (self->stopped)
        return;
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(self->crash, sizeof self->crash, format, arguments);
    va_end(arguments);
    vlcd_append(self->crash, sizeof self->crash, " at address 0x%08x", self->address);
    self->crash_site = calls_token(&self->circuit->calls, self->address);
    self->stopped = true;
}
