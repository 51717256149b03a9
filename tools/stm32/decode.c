/* Cycle counts from ARM's Technical Reference Manuals for the Cortex-M3 and M4: the least and the most. */
#include "stm32/decode.h"

enum { NOP = 0xBF00, PC = 15 };

typedef struct {
    op_kind kind;
    int least, most;
    bool load, literal;
} timing;

static const timing simple = {OP_PLAIN, 1, 1, false, false}, store = {OP_PLAIN, 1, 2, false, false};

static timing as(op_kind kind, int least, int most)
{
    return (timing){kind, least, most, false, false};
}

static timing load(bool literal, bool to_pc)
{
    return (timing){to_pc ? OP_RETURN : OP_PLAIN, 2, 2, true, literal};
}

static timing multiple(unsigned list, bool to_pc)
{
    return as(to_pc ? OP_RETURN : OP_PLAIN, 1 + __builtin_popcount(list), 1 + __builtin_popcount(list));
}

static timing hint(unsigned number)
{
    static const op_kind kinds[] = {OP_PLAIN, OP_YIELD, OP_WFE, OP_WFI, OP_SEV};
    return as(number <= 4 ? kinds[number] : OP_PLAIN, 1, 1);
}

static timing miscellaneous(unsigned code)
{
    if ((code & 0x600) == 0x400) /* PUSH, POP */
        return multiple(code & 0x1FF, (code & 0x900) == 0x900);
    if (code >> 8 == 0xBF)
        return code & 15 ? as(OP_IT, 0, 1) : hint(code >> 4 & 15);
    if (code >> 8 == 0xBE)
        return as(OP_BREAK, 1, 1);
    return code >> 8 == 0xB6 ? as(OP_MASK, 1, 2) : simple;
}

static timing narrow(unsigned code, const uint8_t *at)
{
    switch (code >> 12) {
    case 4:
        if (code & 0x800)
            return load(true, false);
        if (code >> 8 == 0x47)
            return as(code & 0x80 ? OP_CALL : OP_RETURN, 1, 1);
        return (code & 0xFF87) == 0x4687 ? as(OP_RETURN, 1, 1) : simple;
    case 5:
        return (code >> 9 & 7) < 3 ? store : load(false, false);
    case 6:
    case 7:
    case 8:
    case 9:
        return code & 0x800 ? load(false, false) : store;
    case 0xB:
        return miscellaneous(code);
    case 0xC:
        return multiple(code & 0xFF, false);
    case 0xD:
    case 0xE:
        return as(code == 0xE7FE || (code == 0xE7FD && halfword_at(at - 2) == NOP) ? OP_SELF : OP_BRANCH, 1,
                  1);
    default:
        return simple;
    }
}

static timing control(unsigned first, unsigned second)
{
    if (second & 0x4000)
        return as(OP_CALL, 1, 1);
    if (second & 0x1000 || (first >> 7 & 7) != 7)
        return as(OP_BRANCH, 1, 1);
    if (first >> 4 == 0xF3A)
        return hint(second & 0xFF);
    return first >> 5 == 0x79C ? as(OP_MASK, 1, 2) : as(OP_PLAIN, 1, 4); /* MSR; or MRS and the barriers */
}

/* A division or a root takes 14 cycles, in which integer instructions may go on. */
static timing floating(unsigned first, unsigned second)
{
    if (!(first & 0x200)) {
        int words = (first & 0x120) == 0x100 ? 1 + (int)(second >> 8 & 1)
                    : first & 0x180          ? (int)(second & 63)
                                             : 1;
        return as(OP_PLAIN, words, 1 + words);
    }
    bool slow =
        !(second & 0x10) && ((first & 0xB0) == 0x80 || ((first & 0xBF) == 0xB1 && (second & 0xC0) == 0xC0));
    return as(OP_PLAIN, 1, slow ? 14 : 3);
}

static timing multiply(unsigned first, unsigned second, bool m4)
{
    if (!(first & 0x80))
        return as(OP_PLAIN, m4 || second >> 12 == PC ? 1 : 2, second >> 12 == PC ? 1 : 2);
    if ((second & 0xF0) == 0xF0)
        return as(OP_PLAIN, 2, 12);
    return m4 ? simple : first & 0x40 ? as(OP_PLAIN, 4, 7) : as(OP_PLAIN, 3, 5);
}

static timing wide(unsigned first, unsigned second, bool m4)
{
    bool loads = first & 0x10;
    if (first >> 9 == 0x74)
        return !(first & 0x40) ? multiple(second, loads && second >> PC)
               : first & 0x120 ? as(OP_PLAIN, 3, 3)
                               : as(OP_PLAIN, 2, 2);
    if ((first & 0xEC00) == 0xEC00)
        return floating(first, second);
    if (first >> 11 == 0x1E && second & 0x8000)
        return control(first, second);
    if (first >> 9 == 0x7C)
        return loads ? load((first & 15) == PC, second >> 12 == PC) : store;
    return first >> 8 == 0xFB ? multiply(first, second, m4) : simple;
}

op decode(const family *part, bool fast, const uint8_t *code, uint32_t address)
{
    unsigned first = halfword_at(code), size = size_of(first);
    timing found = size == 2 ? narrow(first, code) : wide(first, halfword_at(code + 2), part->m4);
    bool new_line = (address - 1) / part->flash_line != (address + size - 1) / part->flash_line;
    op each = {.kind = (uint8_t)found.kind,
               .size = (uint8_t)size,
               .cost = (uint8_t)(fast ? found.least : found.most),
               .stalls = (uint8_t)(new_line + found.literal),
               .pipes = fast && found.load};
    for (int left = found.kind == OP_IT ? 4 - __builtin_ctz(first) : 0; left > 0; left--)
        each.block = (uint8_t)(each.block + size_of(halfword_at(code + 2 + each.block)));
    return each;
}
