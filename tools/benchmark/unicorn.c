/* The peer for the STM32 rows: Unicorn alone, with a hook before each instruction that only counts them down.
 *
 *   unicorn IMAGE.bin INSTRUCTIONS
 *
 * With no interrupts and no peripherals the firmware stays in its first wait for a tick, which is also where
 * it spends its time in vlcd. */
#include <stdio.h>
#include <stdlib.h>
#include <unicorn/unicorn.h>

enum { FLASH = 0x08000000, RAM = 0x20000000, SIZE = 0x10000, ALL = 0x100000 };

static void on_instruction(uc_engine *uc, uint64_t address, uint32_t size, void *context)
{
    (void)address, (void)size;
    if (!--*(long long *)context)
        uc_emu_stop(uc);
}

static uint64_t on_read(uc_engine *uc, uint64_t offset, unsigned size, void *context)
{
    (void)uc, (void)offset, (void)size;
    return *(uint32_t *)context += 0x02000001; /* every flag comes, and the cycle counter moves */
}

static void on_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context)
{
    (void)uc, (void)offset, (void)size, (void)value, (void)context;
}

int main(int count, char **arguments)
{
    static uint32_t image[SIZE / 4], reading;
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (!file)
        return 2;
    bool loaded = fread(image, 1, SIZE, file);
    fclose(file);
    long long left = strtoll(arguments[2], NULL, 10);
    uc_engine *uc;
    uc_hook hook;
    return !loaded || uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &uc) ||
           uc_ctl_set_cpu_model(uc, UC_CPU_ARM_CORTEX_M3) ||
           uc_mem_map_ptr(uc, FLASH, SIZE, UC_PROT_READ | UC_PROT_EXEC, image) ||
           uc_mem_map(uc, RAM, SIZE, UC_PROT_ALL) ||
           uc_mmio_map(uc, 0x40000000, ALL, on_read, &reading, on_write, NULL) ||
           uc_mmio_map(uc, 0xE0000000, ALL, on_read, &reading, on_write, NULL) ||
           uc_reg_write(uc, UC_ARM_REG_SP, image) ||
           uc_hook_add(uc, &hook, UC_HOOK_CODE, on_instruction, &left, 1, 0) ||
           uc_emu_start(uc, image[1], 0, 0, 0) || left;
}
