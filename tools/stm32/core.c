/* The run loop. Unicorn calls in before each instruction, and is stopped for whatever it cannot do itself. */
#include "stm32/chip.h"

#include <string.h>

enum { SUPERVISOR_CALL = 2, SEMIHOSTING = 0xBEAB, SCR = 0xD10 / 4, DEEP_SLEEP = 4 };
#define RETURN_CODES UINT32_C(0xFFFFFFE0)

static op *look_up(chip *self, uint32_t address)
{
    uint32_t offset = address & ~FLASH_BASE;
    op *each = offset < self->flash_size ? &self->code[offset / 2] : &self->spare;
    const uint8_t *code = chip_bytes(self, address, 2);
    if (each == &self->spare || each->kind == OP_UNDECODED)
        *each = code ? decode(self->family, self->fast, code, address) : (op){.kind = OP_PLAIN, .size = 2};
    each->stalls = each == &self->spare ? 0 : each->stalls;
    return each;
}

static bool in_block(const chip *self, uint32_t address)
{
    return address > self->block && address < self->block_end;
}

/* An instruction that an IT leaves out is not announced, and costs a cycle. */
static void __attribute__((noinline)) follow_jump(chip *self, uint32_t address)
{
    op *last = self->op;
    if (in_block(self, self->next) && address > self->next && address <= self->block_end) {
        for (uint32_t at = self->next; at < address; at += size_of(halfword_at(chip_bytes(self, at, 2))))
            self->cycle++;
        return;
    }
    self->cycle += self->fast ? 1 : 3 + self->wait_states;
    if (last->kind == OP_CALL)
        threads_call(self, self->address, false);
    else if (last->kind == OP_RETURN)
        threads_jump(self, address);
    else if (address <= self->address && self->may_skip && !self->tracing && (!last->wait || !--last->wait))
        skip_begin(self, address);
}

static bool interrupt_due(const chip *self)
{
    return self->nvic.due && !nvic_is_masked(self, true);
}

/* Unicorn cannot be stopped inside an IT block. False if it is stopped before this instruction. */
static bool __attribute__((noinline)) attend(chip *self, const op *each, uint32_t address)
{
    if (!in_block(self, address)) {
        chip_run_events(self, self->cycle);
        bool halts = each->kind == OP_SELF && chip_get(self, UC_ARM_REG_PRIMASK);
        if (self->cycle >= self->until || self->resets || each->kind >= OP_WFI || halts ||
            interrupt_due(self)) {
            self->stopped |= halts;
            self->interrupted = true;
            self->cost = 0;
            self->next = address;
            uc_emu_stop(self->uc);
            return false;
        }
    }
    if (self->tracing)
        skip_follow(self, address);
    if (each->kind == OP_IT) {
        self->block = address;
        self->block_end = address + 2 + each->block;
    }
    bool again = self->tracing || each->kind == OP_MASK || in_block(self, address);
    self->attention = again ? 0 : vlcd_min(self->next_event, self->until);
    return true;
}

static void on_instruction(uc_engine *uc, uint64_t wide_address, uint32_t size, void *context)
{
    (void)uc;
    chip *self = context;
    uint32_t address = (uint32_t)wide_address, offset = address & ~FLASH_BASE;
    self->cycle += self->cost;
    if (address != self->next)
        follow_jump(self, address);
    unsigned piped = self->op->pipes;
    op *each = offset < self->flash_size && self->code[offset / 2].kind ? &self->code[offset / 2]
                                                                        : look_up(self, address);
    if ((self->cycle >= self->attention || each->kind >= OP_IT) && !attend(self, each, address))
        return;
    self->cost = each->cost - (each->pipes & piped) + each->stalls * self->wait_states;
    self->op = each;
    self->address = address;
    self->next = address + size;
}

static void on_trap(uc_engine *uc, uint32_t number, void *context)
{
    ((chip *)context)->trap = (int)number;
    uc_emu_stop(uc);
}

static bool on_bad_access(uc_engine *uc, uc_mem_type type, uint64_t address, int size, int64_t value,
                          void *context)
{
    (void)uc;
    chip *self = context;
    if (type == UC_MEM_WRITE_PROT && flash_store(self, (uint32_t)address, (unsigned)size, (uint64_t)value))
        return true;
    if (type != UC_MEM_FETCH_UNMAPPED && type != UC_MEM_FETCH_PROT)
        chip_crash(self, "%s 0x%08x%s", type == UC_MEM_READ_UNMAPPED ? "a read of" : "a write to",
                   (uint32_t)address,
                   type == UC_MEM_WRITE_PROT ? ", which is read-only," : ", where there is no memory,");
    return false;
}

bool core_attach(chip *self)
{
    uc_hook hook;
    return !uc_hook_add(self->uc, &hook, UC_HOOK_CODE, on_instruction, self, 1, 0) &&
           !uc_hook_add(self->uc, &hook, UC_HOOK_INTR, on_trap, self, 1, 0) &&
           !uc_hook_add(self->uc, &hook, UC_HOOK_MEM_INVALID, on_bad_access, self, 1, 0);
}

/* The instructions that Unicorn was stopped before, since it takes them for faults or for its own end. */
static void carry_out(chip *self, const op *each)
{
    self->address = self->next;
    if (each->kind == OP_BREAK && halfword_at(chip_bytes(self, self->next, 2)) != SEMIHOSTING) {
        chip_crash(self, "a breakpoint, with no debugger to take it,");
    } else if (each->kind == OP_BREAK) {
        fw_circuit_remark(
            self->circuit, self->address,
            "the firmware calls a debugger (semihosting), which is ignored; without one a real part faults");
        chip_put(self, UC_ARM_REG_R0, 0);
    }
    self->asleep = each->kind == OP_WFI || (each->kind == OP_WFE && !self->event);
    self->event = each->kind == OP_SEV || (self->event && each->kind != OP_WFE);
    self->wakes_on_event = each->kind == OP_WFE;
    self->next += each->size;
    self->cycle++;
}

static void look_at_trap(chip *self, uc_err fault)
{
    uint32_t pc = chip_get(self, UC_ARM_REG_PC);
    self->cycle += self->cost;
    self->cost = 0;
    if (pc >= RETURN_CODES && self->nvic.current)
        exception_return(self, pc | 1);
    else if (self->trap == SUPERVISOR_CALL)
        exception_enter(self, SVCALL);
    else if (!pc || !chip_bytes(self, pc, 2))
        chip_crash(self, "a jump out of the program, to 0x%08x, after the instruction", pc);
    else if (self->op->kind < OP_WFI && (fault || self->trap))
        chip_crash(self, pc != self->address
                             ? "a jump to an even address, which is no Thumb code, after the instruction"
                         : fault == UC_ERR_INSN_INVALID
                             ? "an invalid instruction"
                             : "a fault, such as an unaligned access or a missing FPU,");
}

static void run_awake(chip *self)
{
    if (interrupt_due(self)) {
        exception_enter(self, self->nvic.due);
        return;
    }
    const op *each = look_up(self, self->next);
    if (each->kind >= OP_WFI) {
        carry_out(self, each);
        return;
    }
    self->interrupted = self->tracing = false;
    self->attention = self->trap = 0;
    uc_err fault = uc_emu_start(self->uc, self->next | 1, 0, 0, 0);
    if (!self->interrupted)
        look_at_trap(self, fault);
}

/* In a deep sleep the clocks stand still, and only a pin wakes the core. */
static void run_asleep(chip *self, vlcd_time time)
{
    if ((self->nvic.due && !nvic_is_masked(self, false)) || (self->wakes_on_event && self->event))
        self->asleep = self->wakes_on_event = self->event = false;
    else if (self->system->r[SCR] & DEEP_SLEEP)
        self->base_time += time - chip_time(self, self->cycle);
    else
        self->cycle = vlcd_min(self->next_event, self->until);
}

void core_reset(chip *self)
{
    uint32_t vectors[2];
    memcpy(vectors, chip_bytes(self, self->vectors, sizeof vectors), sizeof vectors);
    memset(&self->nvic, 0, sizeof self->nvic);
    for (device *each = self->devices; each < self->devices + self->device_count; each++)
        device_reset(each);
    uc_context_restore(self->uc, self->at_reset);
    chip_put(self, UC_ARM_REG_SP, vectors[0]);
    calls_leave(&self->circuit->calls, UINT32_MAX);
    self->address = self->next = vectors[1] & ~1u;
    self->op = &self->spare;
    self->resets = self->asleep = false;
}

void core_run(chip *self, vlcd_time time)
{
    self->now = vlcd_max(self->now, self->cycle);
    for (device *each = self->devices; each < self->devices + self->device_count; each++)
        if (each->row->kind && each->row->kind->notice)
            each->row->kind->notice(each);
    while (!self->stopped && chip_time(self, self->cycle) < time) {
        self->until = chip_cycle_at(self, time);
        if (self->resets)
            core_reset(self);
        else if (self->asleep)
            run_asleep(self, time);
        else
            run_awake(self);
        chip_run_events(self, self->cycle);
    }
}
