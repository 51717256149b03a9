/* Jumps over whole turns of a loop, cycle-exactly.
 *
 * Two turns are traced. If they take the same path, and every value that differs between them passes only
 * through moves, sums and differences, each value changes by the same amount in every turn. The path then
 * stays the same until a value, or a compared difference, changes its sign or becomes zero. That covers
 * delays that count, waits on the cycle counter, and waits in which nothing changes at all. */
#include "stm32/chip.h"
#include "stm32/effect.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_TURN = 160, REGISTERS = 15, MOST_CELLS = 48, MOST_FAILURES = 10, TURNS = 2 };

typedef struct {
    uint32_t address, r[REGISTERS + 1]; /* the last stays 0, for NO_REGISTER */
} step;

/* A place in RAM that the loop writes, or reads in part. */
typedef struct {
    uint8_t *bytes;
    unsigned width;
    uint32_t values[TURNS + 1]; /* at the loop's head */
} cell;

struct loop_trace {
    op *closer;
    uint32_t head, flags;
    size_t turn, count, length, cell_count;
    cycles began[TURNS + 1];
    step steps[TURNS + 1][LONGEST_TURN];
    effect effects[LONGEST_TURN];
    cell cells[MOST_CELLS];
};

loop_trace *skip_new(void)
{
    return calloc(1, sizeof(loop_trace));
}

static const int names[REGISTERS] = {UC_ARM_REG_R0,  UC_ARM_REG_R1, UC_ARM_REG_R2,  UC_ARM_REG_R3,
                                     UC_ARM_REG_R4,  UC_ARM_REG_R5, UC_ARM_REG_R6,  UC_ARM_REG_R7,
                                     UC_ARM_REG_R8,  UC_ARM_REG_R9, UC_ARM_REG_R10, UC_ARM_REG_R11,
                                     UC_ARM_REG_R12, UC_ARM_REG_SP, UC_ARM_REG_LR};

void skip_begin(chip *self, uint32_t head)
{
    loop_trace *trace = self->trace;
    trace->closer = self->op;
    trace->head = head;
    trace->turn = trace->count = trace->cell_count = 0;
    self->tracing = true;
    self->horizon = NEVER;
    self->attention = 0;
}

/* A loop that cannot be skipped is looked at less and less often. */
static void end(chip *self, bool failed)
{
    op *closer = self->trace->closer;
    closer->failures = failed ? (uint8_t)vlcd_min(closer->failures + 1, MOST_FAILURES) : 0;
    closer->wait = (uint16_t)(1 << closer->failures);
    self->tracing = false;
}

static uint32_t value_of(const cell *each)
{
    uint32_t value = 0;
    memcpy(&value, each->bytes, each->width);
    return value;
}

static bool note_cells(chip *self, const effect *each, const step *now)
{
    loop_trace *trace = self->trace;
    uint32_t address = now->r[each->left] + (now->r[each->right] << each->shift) + each->constant;
    for (unsigned n = 0; n < each->count; n++, address += 4) {
        cell found = {chip_ram(self, address, each->width), each->width, {0}};
        size_t i = 0;
        while (i < trace->cell_count &&
               (trace->cells[i].bytes != found.bytes || trace->cells[i].width != found.width))
            i++;
        if (!found.bytes || i < trace->cell_count)
            continue;
        if (i == MOST_CELLS)
            return false;
        found.values[0] = value_of(&found);
        trace->cells[trace->cell_count++] = found;
    }
    return true;
}

/* How many more turns leave the sign of a value so many bytes wide, and whether it is zero, as they are. */
static int64_t turns_within(uint32_t before, uint32_t value, unsigned width)
{
    int64_t half = INT64_C(1) << (8 * width - 1),
            change = (((int64_t)(value - before) + half) & (2 * half - 1)) - half;
    int64_t place = value & (half - 1);
    if (!change)
        return NEVER;
    return !place ? 0 : change > 0 ? (half - 1 - place) / change : (place - 1) / -change;
}

static uint32_t compared(const effect *each, const step *at)
{
    uint32_t right = at->r[each->right] + each->constant;
    return each->adds ? at->r[each->left] + right : at->r[each->left] - right;
}

/* Negative if the loop is not regular. */
static int64_t regular_turns(const loop_trace *trace)
{
    int64_t turns = NEVER;
    for (size_t r = 0; r < REGISTERS; r++)
        if (trace->steps[2][0].r[r] - trace->steps[1][0].r[r] !=
            trace->steps[1][0].r[r] - trace->steps[0][0].r[r])
            return -1;
    for (const cell *each = trace->cells; each < trace->cells + trace->cell_count; each++) {
        if (each->values[2] - each->values[1] != each->values[1] - each->values[0])
            return -1;
        turns = vlcd_min(turns, turns_within(each->values[1], each->values[2], each->width));
    }
    for (size_t i = 0; i < trace->length; i++) {
        const step *first = &trace->steps[0][i], *second = &trace->steps[1][i];
        const effect *each = &trace->effects[i];
        for (size_t r = 0; r < REGISTERS; r++) {
            if (first->r[r] != second->r[r] && each->steady >> r & 1)
                return -1;
            if (first->r[r] != second->r[r])
                turns = vlcd_min(turns,
                                 turns_within(first->r[r], second->r[r], r == each->cut ? each->cut_to : 4));
        }
        if (each->compares)
            turns = vlcd_min(turns, turns_within(compared(each, first), compared(each, second), 4));
    }
    return turns;
}

static void jump(chip *self)
{
    const loop_trace *trace = self->trace;
    cycles period = trace->began[2] - trace->began[1];
    int64_t turns = period == trace->began[1] - trace->began[0] && period ? regular_turns(trace) : -1;
    end(self, turns < 0);
    turns = vlcd_min(turns - 1,
                     (vlcd_min(vlcd_min(self->next_event, self->until), self->horizon) - self->cycle - 1) /
                         vlcd_max(period, 1));
    if (turns <= 0)
        return;
    self->cycle += turns * period;
    for (size_t r = 0; r < REGISTERS; r++) {
        uint32_t now = trace->steps[2][0].r[r], change = now - trace->steps[1][0].r[r];
        if (change)
            chip_put(self, names[r], now + (uint32_t)turns * change);
    }
    for (const cell *each = trace->cells; each < trace->cells + trace->cell_count; each++) {
        uint32_t value = each->values[2] + (uint32_t)turns * (each->values[2] - each->values[1]);
        memcpy(each->bytes, &value, each->width);
    }
}

/* False if the second turn was unlike the first. */
static bool begin_turn(chip *self)
{
    loop_trace *trace = self->trace;
    uint32_t flags = chip_get(self, UC_ARM_REG_APSR);
    bool alike = trace->turn < 1 || (trace->count == trace->length && flags == trace->flags);
    trace->turn += trace->count > 0;
    trace->length = trace->count;
    trace->count = 0;
    trace->flags = flags;
    trace->began[trace->turn] = self->cycle;
    for (cell *each = trace->cells; each < trace->cells + trace->cell_count; each++)
        each->values[trace->turn] = value_of(each);
    return alike;
}

void skip_follow(chip *self, uint32_t address)
{
    loop_trace *trace = self->trace;
    const uint8_t *code = chip_bytes(self, address, 2);
    if (self->horizon <= self->cycle || !code || (address == trace->head && !begin_turn(self)) ||
        trace->count == LONGEST_TURN ||
        (trace->turn == 1 &&
         (trace->count == trace->length || trace->steps[0][trace->count].address != address))) {
        end(self, true);
        return;
    }
    step *now = &trace->steps[trace->turn][trace->count];
    void *values[REGISTERS];
    for (size_t r = 0; r < REGISTERS; r++)
        values[r] = &now->r[r];
    uc_reg_read_batch(self->uc, (int *)names, values, REGISTERS);
    now->address = address;
    effect *each = &trace->effects[trace->count++];
    if (trace->turn == TURNS) {
        jump(self);
    } else if (!trace->turn) {
        *each = effect_of(code);
        if (each->opaque || !note_cells(self, each, now))
            end(self, true);
    }
}
