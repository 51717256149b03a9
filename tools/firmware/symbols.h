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

typedef struct {
    char text[200];      /* "fw.c:9 in pulse", or "send+0x12 (0x01a4)" */
    bool plumbing, main; /* the first: a framework's own function, such as digitalWrite() */
} symbols_frame;

enum { SYMBOLS_MAX_FRAMES = 32 };
/* The function at an address, and then those that it is inlined into. Returns how many; at least one. */
size_t symbols_frames(const symbols *self, uint32_t address, symbols_frame frames[SYMBOLS_MAX_FRAMES]);

#endif
