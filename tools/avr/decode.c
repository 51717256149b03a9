#include "avr/decode.h"

enum { LONGEST_RUN = 32, LONGEST_COUNTED = 32, X = 26, Y = 28, Z = 30, JUMP_AHEAD = 0xC000 };

static bool takes_one_cycle(unsigned code)
{
    enum { ONE_OPERAND = 0x04EF }; /* COM NEG SWAP INC ASR LSR ROR DEC */
    return code < 0x8000
               ? !code || (code >= 0x0100 && code >> 9 != 1 && code >> 10 != 4) /* not MULS or CPSE */
               : code >> 12 == 0xE || (code & 0xFC08) == 0xF800 ||
                     (code >> 9 == 0x4A && ONE_OPERAND >> (code & 15) & 1);
}

static op access(unsigned code, unsigned pointer, unsigned offset)
{
    return (op){
        .kind = code & 0x200 ? OP_STORE : OP_LOAD, .pointer = (uint8_t)pointer, .offset = (uint16_t)offset};
}

static op decode_memory(const avr_t *avr, uint32_t address, unsigned code)
{
    static const uint8_t pointers[16] = {[1] = Z, Z, [9] = Y, Y, [12] = X, X, X};
    unsigned mode = code & 15;
    if (!mode)
        return access(code, 0, opcode_at(avr, address + 2));
    if (mode == 15)
        return access(code, R_SPL, !(code & 0x200));
    if (pointers[mode])
        return access(code, pointers[mode], mode & 2 ? 0xFFFF : 0);
    return (op){.kind = !(code & 0x200) && mode >> 2 == 1 && (mode < 6 || avr->rampz) ? OP_PLAIN : OP_INVALID,
                .run = 1}; /* LPM, ELPM */
}

static op_kind kind_of_control(const avr_t *avr, uint32_t address, unsigned code)
{
    if ((code & 0x0E) == 0x0C)
        return !(code & 0x1F1) && 2 * opcode_at(avr, address + 2) <= address ? OP_BACK : OP_PLAIN;
    if ((code & 0x0E) == 0x0E)
        return OP_CALL;
    if ((code & 0xFEEF) == 0x9409)
        return code & 0x10 && !avr->eind ? OP_INVALID : code & 0x100 ? OP_CALL : OP_JUMP;
    switch (code) {
    case 0x9508:
    case 0x9518:
        return OP_RETURN;
    case 0x9588:
        return OP_SLEEP;
    case 0x95A8:
        return OP_WDR;
    case 0x95E8:
        return OP_SPM;
    default: /* BREAK, LPM, ELPM; BSET and BCLR */
        return code == 0x9598 || code == 0x95C8 || (code == 0x95D8 && avr->rampz) || (code & 0xFF0F) == 0x9408
                   ? OP_PLAIN
                   : OP_INVALID;
    }
}

/* The loops of util/delay.h and delayMicroseconds(): DEC, SBIW, or SUBI and SBCIs, with padding, and then
 * BRNE. */
static op decode_branch(const avr_t *avr, uint32_t address, unsigned code)
{
    uint32_t length = 2 * (127 - (code >> 3 & 127));
    op loop = {.kind = OP_COUNTED, .run = 2};
    bool carries = false;
    if ((code & 0xFC07) != 0xF401 || length > address || length > LONGEST_COUNTED)
        return (op){.kind = OP_BACK};
    for (uint32_t at = address - length; at < address; at += 2) {
        unsigned each = opcode_at(avr, at), upper = 16 + (each >> 4 & 15);
        bool sbiw = (each & 0xFFCF) == 0x9701, dec = (each & 0xFE0F) == 0x940A,
             subi = (each & 0xFF0F) == 0x5001;
        bool repeated = false;
        for (unsigned i = 0; i < loop.width; i++)
            repeated |= loop.counter[i] == upper;
        loop.run = (uint8_t)(loop.run + 1 + (sbiw || each == JUMP_AHEAD));
        if (!loop.width && (sbiw || dec || subi)) {
            loop.counter[0] = (uint8_t)(sbiw ? 24 + (each >> 3 & 6) : dec ? each >> 4 & 31 : upper);
            loop.counter[1] = loop.counter[0] + 1;
            loop.width = 1 + sbiw;
            carries = !dec;
            loop.offset = (uint16_t)(1 << S_N | 1 << S_V | 1 << S_S | carries << S_C | subi << S_H);
        } else if ((each & 0xFF0F) == 0x4000 && carries && loop.width < 4 && !repeated) {
            loop.counter[loop.width++] = (uint8_t)upper;
            loop.offset |= 1 << S_H;
        } else if (each && each != JUMP_AHEAD) {
            return (op){.kind = OP_BACK};
        }
    }
    return loop.width ? loop : (op){.kind = OP_BACK};
}

static op decode_one(const avr_t *avr, uint32_t address)
{
    if (address >= avr->codeend || address < avr->reset_pc)
        return (op){.kind = OP_ASTRAY};
    unsigned code = opcode_at(avr, address);
    op_kind kind = OP_PLAIN;
    if ((code & 0xD000) == 0x8000) /* LDD, STD */
        return access(code, code & 8 ? Y : Z, (code >> 8 & 0x20) | (code >> 7 & 0x18) | (code & 7));
    if (code >> 10 == 0x24)
        return decode_memory(avr, address, code);
    if (code >> 10 == 0x26) /* CBI, SBIC, SBI, SBIS */
        return (op){.kind = code & 0x100 ? OP_LOAD : OP_STORE,
                    .bit = (uint8_t)(1 << (code & 7)),
                    .quick = code & 0x100,
                    .offset = (uint16_t)(32 + (code >> 3 & 31))};
    if (code >> 12 == 0xB) /* IN, OUT */
        return (op){.kind = code & 0x800 ? OP_STORE : OP_LOAD,
                    .quick = true,
                    .offset = (uint16_t)(32 + ((code >> 5 & 0x30) | (code & 15)))};
    if ((code & 0xFA00) == 0xF200)
        return decode_branch(avr, address, code);
    if (code >> 9 == 0x4A && !takes_one_cycle(code))
        kind = kind_of_control(avr, address, code);
    else if (code >> 11 == 0x19)
        kind = code == 0xCFFF ? OP_SELF : OP_BACK;
    else if (code >> 12 == 0xD)
        kind = OP_CALL;
    else if ((code && code < 0x100) || (code & 0xF808) == 0xF808)
        kind = OP_INVALID;
    return (op){.kind = (uint8_t)kind, .run = 1};
}

static void find_target(const avr_t *avr, uint32_t address, op *each)
{
    unsigned code = opcode_at(avr, address);
    bool branch = code >> 11 == 0x1E, relative = code >> 13 == 6;
    int32_t words =
        branch ? (int32_t)((code >> 3 & 127) ^ 64) - 64 : (int32_t)((code & 0xFFF) ^ 0x800) - 0x800;
    int64_t target = branch || relative ? (int64_t)address + 2 + 2 * (int64_t)words
                     : code == 0x940E   ? 2 * (int64_t)opcode_at(avr, address + 2)
                                        : 0;
    if (target <= 0 || target >= avr->codeend || (each->kind == OP_CALL && avr->address_size != 2))
        return;
    each->target = (uint32_t)target;
    each->bit = branch ? 8 | (code & 7) : 0;
    each->quick = !(code & 0x400);
    each->run = each->kind == OP_CALL ? 2 - relative : each->run;
    each->kind = each->kind == OP_PLAIN ? OP_AHEAD : each->kind;
}

op decode(const avr_t *avr, uint32_t address)
{
    op first = decode_one(avr, address);
    if (first.kind != OP_ASTRAY)
        find_target(avr, address, &first);
    for (; first.kind == OP_PLAIN && first.run < LONGEST_RUN && takes_one_cycle(opcode_at(avr, address)) &&
           decode_one(avr, address + 2).kind == OP_PLAIN;
         address += 2)
        first.run++;
    return first;
}
