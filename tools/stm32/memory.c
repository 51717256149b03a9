/* The address space, as Unicorn gets it, and each access to a register. */
#include "firmware/polls.h"
#include "stm32/chip.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYSTEM_MEMORY = 0x1FFF0000,
    SYSTEM_MEMORY_SIZE = 0x10000,
    BIT_BAND = 0x02000000,
    PERIPHERALS = 0x40000000
};
enum { ITM_PORTS = 0x80 };

static const span spans[WINDOWS] = {
    {PERIPHERALS, 0x80000}, {0x50000000, 0x61000}, {0xA0000000, 0x2000}, {0xE0000000, 0x100000}};
static const device_row core_rows[] = {{"the core's own registers", 0xE000E000, &system_kind, .size = 0x1000},
                                       {"DWT", 0xE0001000, .kind = &dwt_kind},
                                       {0}};

/* Both families have a channel's enable in bit 0 of a register after the first two. */
static void write_dma(device *self, unsigned offset, uint32_t value)
{
    unsigned first = self->chip->family->m4 ? 0x10 : 8, stride = self->chip->family->m4 ? 0x18 : 0x14;
    self->r[offset / 4] = value;
    if (offset >= first && (offset - first) % stride == 0 && value & 1)
        fw_circuit_remark(self->chip->circuit, self->chip->address,
                          "the firmware starts %s, which is not modelled and moves no data", self->row->name);
}

const device_kind dma_kind = {.write = write_dma}, plain_kind = {0};

/* The slow bound waits for the bridge to the peripheral's bus. False if the peripheral has no clock. */
static bool begin_access(chip *self, device *owner, bool write)
{
    bus_id bus = owner ? owner->row->bus : UNGATED;
    self->cost += self->fast || bus == UNGATED ? 0 : bus == AHB ? 1 : 2 + 2 * self->dividers[bus];
    chip_run_events(self, self->cycle + self->cost - (!write && self->cost));
    if (!owner || device_is_clocked(owner))
        return true;
    if (write && !owner->remarked) {
        char words[100];
        vlcd_format(words, sizeof words, "the firmware writes to %s, whose clock is off, so nothing happens",
                    owner->row->name);
        fw_circuit_tell(self->circuit, self->address, words);
    }
    owner->remarked |= write;
    return false;
}

static void note_read(chip *self, const device *owner, uint32_t address, bool clocked)
{
    const device_kind *kind = owner ? owner->row->kind : NULL;
    vlcd_label name = {""};
    if (clocked && (kind == &gpio_f1_kind || kind == &gpio_f4_kind)) /* the circuit names the pins */
        return;
    if (fw_polls_hungry(self->circuit) && owner)
        vlcd_format(name.text, sizeof name.text, "%s%s", owner->row->name,
                    !clocked                     ? ", whose clock is off,"
                    : !kind || kind == &dma_kind ? ", which is not modelled,"
                                                 : "");
    else if (fw_polls_hungry(self->circuit))
        vlcd_format(name.text, sizeof name.text, "0x%08X, which is not modelled,", address);
    fw_polls_note(self->circuit, kind && kind->input ? FW_POLL_INPUT : FW_POLL_OTHER, name.text,
                  self->address);
}

static uint32_t unmodelled(const chip *self, uint32_t address, uint32_t value)
{
    if (address - spans[WINDOWS - 1].base < ITM_PORTS) /* ready for a byte */
        return 1;
    for (const stub *each = self->family->stubs; each->address; each++) {
        if (each->address != address)
            continue;
        uint32_t place = each->shift < 0 ? each->follows >> -each->shift : each->follows << each->shift;
        return (value & ~(each->clear | place)) | each->set | (value & each->follows ? place : 0);
    }
    return value;
}

static uint64_t on_read(uc_engine *uc, uint64_t offset, unsigned size, void *context)
{
    (void)uc, (void)size;
    const window *self = context;
    device *owner = self->owners[offset / GRAIN];
    uint32_t address = self->span.base + ((uint32_t)offset & ~3u), value = 0;
    bool clocked = begin_access(self->chip, owner, false);
    const device_kind *kind = owner ? owner->row->kind : NULL;
    if (clocked)
        value = kind && kind->read ? kind->read(owner, address - owner->row->base)
                : kind             ? self->words[offset / 4]
                                   : unmodelled(self->chip, address, self->words[offset / 4]);
    note_read(self->chip, owner, address, clocked);
    return value >> offset % 4 * 8;
}

static void on_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context)
{
    (void)uc;
    const window *self = context;
    device *owner = self->owners[offset / GRAIN];
    if (!begin_access(self->chip, owner, true))
        return;
    const device_kind *kind = owner ? owner->row->kind : NULL;
    uint32_t *word = &self->words[offset / 4], lanes = (size < 4 ? (1u << 8 * size) - 1 : UINT32_MAX)
                                                       << offset % 4 * 8;
    uint32_t whole = (*word & ~lanes) | ((uint32_t)value << offset % 4 * 8 & lanes);
    bool handled = kind && kind->write;
    if (handled ? kind != &gpio_f1_kind && kind != &gpio_f4_kind : whole != *word)
        chip_stir(self->chip);
    if (handled)
        kind->write(owner, self->span.base + ((uint32_t)offset & ~3u) - owner->row->base, whole);
    else
        *word = whole;
}

static uint64_t on_bit_read(uc_engine *uc, uint64_t offset, unsigned size, void *context)
{
    chip *self = ((window *)context)->chip;
    self->wanted_bits = 1u << offset / 4 % 32;
    uint64_t word = on_read(uc, offset / 128 * 4, size, context);
    self->wanted_bits = 0;
    return word >> offset / 4 % 32 & 1;
}

static void on_bit_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context)
{
    uint64_t word = on_read(uc, offset / 128 * 4, size, context), bit = UINT64_C(1) << offset / 4 % 32;
    on_write(uc, offset / 128 * 4, 4, value & 1 ? word | bit : word & ~bit, context);
}

static uint64_t on_ram_bit_read(uc_engine *uc, uint64_t offset, unsigned size, void *context)
{
    (void)uc, (void)size;
    chip_stir(context);
    return ((chip *)context)->ram[0][offset / 32] >> offset / 4 % 8 & 1;
}

static void on_ram_bit_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context)
{
    (void)uc, (void)size;
    uint8_t *byte = &((chip *)context)->ram[0][offset / 32];
    *byte = (uint8_t)((*byte & ~(1u << offset / 4 % 8)) | (value & 1) << offset / 4 % 8);
    chip_stir(context);
}

static void add_devices(chip *self, const device_row *row)
{
    for (; row->name; row++) {
        device *each = &self->devices[self->device_count++];
        *each = (device){.chip = self, .row = row, .r = chip_register(self, row->base), .due = NEVER};
        for (window *own = self->windows; own < self->windows + WINDOWS; own++)
            for (uint32_t at = row->base - own->span.base, end = at + (row->size ? row->size : 0x400);
                 at < end && at < own->span.size; at += GRAIN)
                own->owners[at / GRAIN] = each;
        const device_kind *kind = row->kind;
        if (kind == &gpio_f1_kind || kind == &gpio_f4_kind) {
            self->ports[row->number] = each;
            self->circuit->part.ports[row->number] = 0xFFFF;
        }
        self->rcc = kind == &rcc_kind ? each : self->rcc;
        self->exti = kind == &exti_kind ? each : self->exti;
        self->system = kind == &system_kind ? each : self->system;
        self->flash_interface =
            kind == &flash_f1_kind || kind == &flash_f4_kind ? each : self->flash_interface;
        self->terminal =
            kind == &usart_kind && row->number == self->circuit->board->uart ? each : self->terminal;
    }
}

/* Decoding looks a little beyond an instruction on either side. */
static uint8_t *map_bytes(chip *self, span range, uint32_t rights)
{
    uint8_t *block = calloc(1, range.size + 2 * CODE_MARGIN);
    if (block && !uc_mem_map_ptr(self->uc, range.base, range.size, rights, block + CODE_MARGIN))
        return block + CODE_MARGIN;
    free(block);
    return NULL;
}

bool memory_attach(chip *self)
{
    const family *part = self->family;
    uc_engine *uc = self->uc;
    self->flash_size = part->flash_size;
    self->flash = map_bytes(self, (span){FLASH_BASE, part->flash_size}, UC_PROT_READ | UC_PROT_EXEC);
    self->system_memory = map_bytes(self, (span){SYSTEM_MEMORY, SYSTEM_MEMORY_SIZE}, UC_PROT_READ);
    bool mapped = self->flash && self->system_memory &&
                  !uc_mem_map_ptr(uc, 0, part->flash_size, UC_PROT_READ | UC_PROT_EXEC, self->flash);
    for (size_t i = 0; mapped && i < VLCD_COUNT(part->ram) && part->ram[i].size; i++)
        mapped = (self->ram[i] = map_bytes(self, part->ram[i], UC_PROT_ALL));
    for (size_t i = 0; mapped && i < WINDOWS; i++) {
        window *each = &self->windows[i];
        *each = (window){self, spans[i], calloc(spans[i].size, 1),
                         calloc(spans[i].size / GRAIN, sizeof(device *))};
        mapped = each->words && each->owners &&
                 !uc_mmio_map(uc, spans[i].base, spans[i].size, on_read, each, on_write, each);
    }
    if (!mapped ||
        uc_mmio_map(uc, PERIPHERALS + BIT_BAND, 32 * (size_t)spans[0].size, on_bit_read, self->windows,
                    on_bit_write, self->windows) ||
        uc_mmio_map(uc, part->ram[0].base + BIT_BAND, 32 * (size_t)part->ram[0].size, on_ram_bit_read, self,
                    on_ram_bit_write, self))
        return false;
    memset(self->flash, 0xFF, part->flash_size);
    for (const stub *word = part->system_memory; word->address; word++)
        memcpy(self->system_memory + (word->address - SYSTEM_MEMORY), &word->set, sizeof word->set);
    add_devices(self, core_rows);
    add_devices(self, part->devices);
    return true;
}

void memory_free(chip *self)
{
    uint8_t *const blocks[] = {self->flash, self->system_memory, self->ram[0], self->ram[1]};
    for (size_t i = 0; i < VLCD_COUNT(blocks); i++)
        free(blocks[i] ? blocks[i] - CODE_MARGIN : NULL);
    for (window *each = self->windows; each < self->windows + WINDOWS; each++) {
        free(each->words);
        free(each->owners);
    }
}
