#include "stm32/effect.h"

#include "stm32/decode.h"

enum { ADD = 8, SUBTRACT = 13, REVERSE_SUBTRACT = 14, OR = 2, NONE = NO_REGISTER };

static const effect regular = {.left = NONE, .right = NONE, .cut = NONE};

static effect needs(unsigned first, unsigned second)
{
    effect each = regular;
    each.steady = (uint16_t)(1u << first | 1u << second);
    return each;
}

static effect comparison(unsigned left, unsigned right, uint32_t constant, bool adds)
{
    return (effect){.left = (uint8_t)left,
                    .right = (uint8_t)right,
                    .constant = constant,
                    .compares = true,
                    .adds = adds,
                    .cut = NONE};
}

/* `data` is the register that is stored, or NONE for a load. */
static effect single(unsigned base, unsigned index, uint32_t offset, unsigned width, unsigned data)
{
    effect each = needs(base, index);
    each.left = (uint8_t)base;
    each.right = (uint8_t)index;
    each.constant = offset;
    each.width = each.cut_to = (uint8_t)width;
    each.cut = (uint8_t)data;
    each.stores = data != NONE;
    each.count = base != NONE && (each.stores || width < 4);
    return each;
}

static effect several(unsigned base, uint32_t offset, int count, bool stores)
{
    effect each = single(base, NONE, offset, 4, NONE);
    each.stores = stores;
    each.count = (uint8_t)(stores ? count : 0);
    return each;
}

static effect processing(unsigned code)
{
    enum { NEGATE = 9, COMPARE = 10, COMPARE_NEGATIVE = 11 };
    unsigned low = code & 7, middle = code >> 3 & 7, operation = code >> 6 & 15;
    if (code & 0x800) /* a literal */
        return regular;
    if (code & 0x400)
        return code >> 8 == 0x45 ? comparison(low | (code >> 4 & 8), code >> 3 & 15, 0, false) : regular;
    if (operation == COMPARE || operation == COMPARE_NEGATIVE)
        return comparison(low, middle, 0, operation == COMPARE_NEGATIVE);
    return operation == NEGATE ? regular : needs(low, middle);
}

static effect miscellaneous(unsigned code)
{
    effect each = regular;
    int count = __builtin_popcount(code & 0x1FF);
    if ((code & 0x600) == 0x400)
        return several(SP, (uint32_t)(-4 * count), count, !(code & 0x800));
    if (code >> 8 == 0xB2) { /* the extensions */
        each.cut = code >> 3 & 7;
        each.cut_to = code & 0x40 ? 1 : 2;
    }
    return code >> 8 == 0xBA ? needs(code >> 3 & 7, NONE) : each;
}

static effect narrow(unsigned code)
{
    static const uint8_t widths[] = {4, 2, 1, 1, 4, 2, 1, 2};
    unsigned low = code & 7, middle = code >> 3 & 7, high = code >> 8 & 7, five = code >> 6 & 31;
    unsigned data = code & 0x800 ? NONE : low;
    switch (code >> 12) {
    case 0:
    case 1:
        return code >> 11 == 3 || code >> 6 == 0 ? regular : needs(middle, NONE);
    case 2:
        return code & 0x800 ? comparison(high, NONE, code & 0xFF, false) : regular;
    case 4:
        return processing(code);
    case 5:
        return single(middle, five & 7, 0, widths[code >> 9 & 7], (code >> 9 & 7) < 3 ? low : NONE);
    case 6:
        return single(middle, NONE, 4 * five, 4, data);
    case 7:
        return single(middle, NONE, five, 1, data);
    case 8:
        return single(middle, NONE, 2 * five, 2, data);
    case 9:
        return single(SP, NONE, 4 * (code & 0xFF), 4, code & 0x800 ? NONE : high);
    case 0xB:
        return miscellaneous(code);
    case 0xC:
        return several(high, 0, __builtin_popcount(code & 0xFF), !(code & 0x800));
    default:
        return regular;
    }
}

static uint32_t expand_constant(unsigned first, unsigned second)
{
    static const uint32_t patterns[] = {1, 0x00010001, 0x01000100, 0x01010101};
    uint32_t code = (first << 1 & 0x800) | (second >> 4 & 0x700) | (second & 0xFF),
             rotated = 0x80 | (code & 0x7F);
    return code >> 10 ? rotated << (32 - (code >> 7)) : (code & 0xFF) * patterns[code >> 8];
}

/* `right` is NONE for a constant. */
static effect wide_processing(unsigned first, unsigned second, unsigned right)
{
    unsigned operation = first >> 5 & 15, left = first & 15;
    bool shifted = right != NONE && second & 0x70F0;
    bool sum = operation == ADD || operation == SUBTRACT || operation == REVERSE_SUBTRACT;
    if (shifted || !(sum || (operation == OR && left == NONE)))
        return needs(left, right);
    return (second >> 8 & 15) == NONE
               ? comparison(left, right, right == NONE ? expand_constant(first, second) : 0, operation == ADD)
               : regular;
}

static effect wide_single(unsigned first, unsigned second)
{
    unsigned base = first & 15, width = 1u << (first >> 5 & 3), data = first & 0x10 ? NONE : second >> 12;
    uint32_t short_offset = !(second & 0x400) ? 0 : second & 0x200 ? second & 0xFF : -(second & 0xFF);
    if (first & 0x80 || second & 0x800 || base == NONE)
        return single(base, NONE, first & 0x80 ? second & 0xFFF : short_offset, width, data);
    effect each = single(base, second & 15, 0, width, data);
    each.shift = second >> 4 & 3;
    return each;
}

static effect wide(unsigned first, unsigned second)
{
    unsigned base = first & 15;
    bool stores = !(first & 0x10), before = first & 0x100;
    int count = __builtin_popcount(second);
    uint32_t offset = 4 * (second & 0xFF);
    effect each = needs(base, second & 15);
    if (first >> 9 == 0x74 && !(first & 0x40))
        return several(base, before ? (uint32_t)(-4 * count) : 0, count, stores);
    if (first >> 9 == 0x74 && first & 0x120) /* LDRD, STRD */
        return several(base, !before ? 0 : first & 0x80 ? offset : -offset, 2, stores);
    if (first >> 9 == 0x75)
        return wide_processing(first, second, second & 15);
    if (first >> 11 == 0x1E && second & 0x8000)
        return needs(first >> 5 == 0x79C ? base : NONE, NONE);
    if (first >> 11 == 0x1E && !(first & 0x200))
        return wide_processing(first, second, NONE);
    if (first >> 11 == 0x1E) { /* ADDW, MOVW and SUBW are regular */
        unsigned operation = first >> 4 & 31;
        return operation == 0 || operation == 4 || operation == 10 ? regular : needs(base, second >> 8 & 15);
    }
    if (first >> 9 == 0x7C)
        return wide_single(first, second);
    each.opaque = first >> 9 != 0x7D; /* floating point, exclusive accesses and jump tables */
    if (first >> 8 == 0xFB && (!(first & 0x80) || first & 0x40)) /* accumulators */
        each.steady |= needs(second >> 12, first & 0x80 ? second >> 8 & 15 : NONE).steady;
    return each;
}

effect effect_of(const uint8_t *code)
{
    unsigned first = halfword_at(code);
    return size_of(first) == 2 ? narrow(first) : wide(first, halfword_at(code + 2));
}
