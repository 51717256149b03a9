/* Runs the simulated core, and follows its calls and crashes. */
#include "board.h"

#include <avr_watchdog.h>
#include <stdlib.h>
#include <string.h>

enum { JUMP_TO_SELF = 0xCFFF, BATCH_CYCLES = 1000 };

static void crash(board *self, const char *cause, uint32_t address)
{
    self->avr->state = cpu_Crashed;
    if (self->crash[0])
        return;
    vlcd_format(self->crash, sizeof self->crash, "%s at address 0x%04x", cause, address);
    self->crash_site = calls_token(&self->calls, address);
}

/* simavr carries on after an invalid opcode, and tells the kinds of crash apart only in its log. */
static void on_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    static const struct {
        const char *logged, *cause;
    } causes[] = {{"Invalid Opcode", "an invalid instruction"},
                  {"Invalid write", "a write outside RAM"},
                  {"Invalid read", "a read outside RAM"},
                  {"%s\n", "a jump beyond the flash"}};
    (void)arguments;
    board *self = avr ? avr->custom.data : NULL;
    for (size_t i = 0; self && level == LOG_ERROR && i < VLCD_COUNT(causes); i++) {
        if (i + 1 < VLCD_COUNT(causes) ? !strstr(format, causes[i].logged)
                                       : strcmp(format, causes[i].logged) != 0)
            continue;
        vlcd_words cause;
        bool astray = avr->pc >= avr->codeend;
        vlcd_format(cause.text, sizeof cause.text,
                    "a jump out of the program, to 0x%04x, after the call or return", avr->pc);
        crash(self, astray ? cause.text : causes[i].cause, astray ? self->last_jump : avr->pc);
    }
}

/* simavr writes SPH last when a call or a return moves the stack pointer. */
static void on_stack_pointer(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board *self = context;
    avr->data[address] = value;
    uint16_t sp = (uint16_t)(value << 8 | avr->data[R_SPL]), opcode = board_opcode(self);
    bool rcall = opcode >> 12 == 0xD && opcode != 0xD000; /* "rcall .+0" only makes room on the stack */
    if (rcall || (opcode & 0xFE0E) == 0x940E || (opcode & 0xFFEF) == 0x9509) {
        self->last_jump = avr->pc;
        calls_enter(&self->calls, avr->pc, sp, false);
    } else if ((opcode & 0xFFEF) == 0x9508) {
        self->last_jump = avr->pc;
        calls_leave(&self->calls, sp);
    } else if ((opcode & 0xFE0F) == 0xBE0E && value == avr->ramend >> 8) { /* out SPH */
        if (self->stack_set_at == avr->pc && self->calls.depth)
            crash(self,
                  "a jump to the reset vector (a null pointer, or an interrupt with no handler), after the "
                  "call, return or interrupt",
                  self->last_jump);
        if (!self->stack_set_at && !self->calls.depth)
            self->stack_set_at = avr->pc;
    }
}

/* simavr enters an interrupt in no time. A real core takes four cycles, or five with a 22-bit PC. */
static void on_interrupt(avr_irq_t *irq, uint32_t entered, void *context)
{
    (void)irq;
    board *self = context;
    avr_t *avr = self->avr;
    if (!entered)
        return;
    avr->cycle += 2u + avr->address_size;
    avr->run_cycle_count = 1;
    self->last_jump = avr->pc;
    calls_enter(&self->calls, avr->pc, (uint16_t)(avr->data[R_SPH] << 8 | avr->data[R_SPL]), true);
}

/* The watchdog's doing. */
static void on_reset(avr_io_t *peripheral)
{
    board *self = (board *)peripheral;
    calls_leave(&self->calls, UINT16_MAX);
    self->twi = (board_twi){.registers = self->twi.registers, .clock = self->twi.clock};
    board_sync_ports(self);
}

static void instrument(board *self)
{
    avr_t *avr = self->avr;
    for (int i = 0; i < avr->interrupts.vector_count; i++)
        avr_irq_register_notify(avr->interrupts.vector[i]->irq + AVR_INT_IRQ_RUNNING, on_interrupt, self);
    avr_register_io_write(avr, R_SPH, on_stack_pointer, self);
    self->peripheral = (avr_io_t){.kind = "vlcd", .reset = on_reset};
    avr_register_io(avr, &self->peripheral);
}

board *board_open(const avr_program *image, Elf *elf, const char *mcu, int64_t hz, vlcd *lcd,
                  vlcd_error *error)
{
    avr_global_logger_set(on_log);
    avr_t *avr = part_open(mcu, image, hz, error);
    board *self = avr ? calloc(1, sizeof *self) : NULL;
    if (!self) {
        if (avr)
            vlcd_set_error(error, "out of memory");
        part_close(avr);
        return NULL;
    }
    self->avr = avr;
    self->lcd = lcd;
    self->hz = hz;
    self->half_cycle = VLCD_S % (2 * hz) ? 0 : VLCD_S / (2 * hz);
    symbols_open(&self->calls.symbols, elf);
    avr->custom.data = self;
    instrument(self);
    vlcd_hooks_of(lcd)->site_context = &self->calls;
    vlcd_hooks_of(lcd)->name_site = calls_name;
    return self;
}

void board_close(board *self)
{
    if (!self)
        return;
    symbols_close(&self->calls.symbols);
    part_close(self->avr);
    free(self);
}

static bool watchdog_runs(const board *self)
{
    const avr_watchdog_t *watchdog = (const avr_watchdog_t *)part_peripheral(self->avr, "watchdog", NULL);
    return watchdog && avr_regbit_get(self->avr, watchdog->wde);
}

static avr_cycle_count_t end_batch(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when, (void)context;
    return 0;
}

bool board_run(board *self, avr_cycle_count_t until)
{
    avr_t *avr = self->avr;
    avr->run_cycle_limit = BATCH_CYCLES; /* timers and interrupts still cut a batch short */
    /* Restarting any timer, as WDR does, also restarts the batch, so only a timer of our own ends it. */
    avr_cycle_timer_register(avr, until - avr->cycle, end_batch, self);
    while (avr->cycle < until) {
        int state = avr_run(avr);
        if (state != cpu_Running && state != cpu_Sleeping)
            return false;
        if (avr->pc < avr->flashend && board_opcode(self) == JUMP_TO_SELF && !avr->sreg[S_I] &&
            !watchdog_runs(self))
            return false;
    }
    return true;
}
