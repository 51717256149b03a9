/* From a flash address to the source code, through DWARF or else the symbol table. */
#ifndef VLCD_FIRMWARE_SYMBOLS_H
#define VLCD_FIRMWARE_SYMBOLS_H

#include <elfutils/libdw.h>
#include <vlcd/tooling/base.h>

typedef struct {
    Elf *elf; /* either may be NULL */
    Dwarf *dwarf;
    bool has_lines; /* DWARF covers main() */
} symbols;

void symbols_open(symbols *self, Elf *elf);
void symbols_close(symbols *self);
/* Appends "fw.c:9 in pulse, from fw.c:30 in send", the second if the first is inlined, or else
 * "send+0x12 (0x01a4)". False if that is main(), whose caller is of no interest. */
bool symbols_append(const symbols *self, uint32_t address, char *out, size_t size);

#endif
