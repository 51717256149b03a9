/* The flash interface: wait states, and erasing and programming, which take no time. */
#include "stm32/chip.h"

#include <string.h>

enum { ACR, KEYR, SR = 3, CR, AR, PROGRAM = 1, ERASE = 2 };
enum { F1_START = 0x40, F1_LOCK = 0x80, F1_PAGE = 0x400, F4_START = 1 << 16, F4_SECTOR = 0x4000 };
#define F4_LOCK UINT32_C(0x80000000)
#define SECOND_KEY UINT32_C(0xCDEF89AB)

static void forget_code(chip *self, uint32_t offset, uint32_t size)
{
    memset(self->code + offset / 2, 0, size / 2 * sizeof *self->code);
    uc_ctl_remove_cache(self->uc, (uint64_t)FLASH_BASE + offset, (uint64_t)FLASH_BASE + offset + size);
}

static void erase(chip *self, uint32_t offset, uint32_t size)
{
    if (offset >= self->flash_size)
        return;
    memset(self->flash + offset, 0xFF, size);
    forget_code(self, offset, size);
}

static void write_either(device *self, unsigned index, uint32_t value, uint32_t lock, uint32_t start)
{
    if (index == KEYR && value == SECOND_KEY)
        self->r[CR] &= ~lock;
    else if (index != KEYR && index != SR)
        self->r[index] = index == CR ? value & ~start : value;
    self->chip->wait_states = self->chip->fast ? 0 : self->r[ACR] & (self->chip->family->m4 ? 15 : 7);
}

static void write_f1(device *self, unsigned offset, uint32_t value)
{
    if (offset / 4 == CR && value & ERASE && value & F1_START)
        erase(self->chip, self->r[AR] & ~FLASH_BASE & -(uint32_t)F1_PAGE, F1_PAGE);
    write_either(self, offset / 4, value, F1_LOCK, F1_START);
}

/* Four sectors of 16 KiB, one of 64, and then 128 each. */
static void write_f4(device *self, unsigned offset, uint32_t value)
{
    uint32_t sector = value >> 3 & 15, bank = (value >> 7 & 1) << 20;
    if (offset / 4 == CR && value & ERASE && value & F4_START)
        erase(self->chip, bank + F4_SECTOR * (sector <= 4 ? sector : 8 * (sector - 4)),
              F4_SECTOR * (sector < 4    ? 1
                           : sector == 4 ? 4
                                         : 8));
    write_either(self, offset / 4, value, F4_LOCK, F4_START);
}

static void reset_flash(device *self)
{
    self->r[CR] = self->row->kind == &flash_f1_kind ? F1_LOCK : F4_LOCK;
    self->chip->wait_states = 0;
}

/* An F4 only sets an error flag for a stray store. */
bool flash_store(chip *self, uint32_t address, unsigned size, uint64_t value)
{
    uint32_t offset = address & ~FLASH_BASE;
    if (!(self->flash_interface->r[CR] & PROGRAM) || offset + size > self->flash_size)
        return self->flash_interface->row->kind == &flash_f4_kind;
    for (unsigned i = 0; i < size; i++)
        self->flash[offset + i] &= (uint8_t)(value >> 8 * i);
    chip_stir(self);
    return true;
}

const device_kind flash_f1_kind = {.reset = reset_flash, .write = write_f1};
const device_kind flash_f4_kind = {.reset = reset_flash, .write = write_f4};
