/* The run loop. It looks at each instruction that does more than compute, before simavr carries it out. */
#include "avr/direct.h"
#include "firmware/polls.h"

#include <sim_core.h>
#include <string.h>

enum { DATA_END = 0xFFFF, PORF = 1, MCUSR = 0x54, WDE = 0x08, FIRST_RAM = 0x60, RET = 0x9508 };

static inline void step(chip *self, avr_cycle_count_t count)
{
    self->avr->run_cycle_count = count;
    self->avr->pc = avr_run_one(self->avr);
}

static inline unsigned word_at(const avr_t *avr, unsigned address)
{
    return avr->data[address] | (unsigned)avr->data[address + 1] << 8;
}

static inline unsigned address_of(const chip *self, const op *each)
{
    return (each->offset + (each->pointer ? word_at(self->avr, each->pointer) : 0)) & DATA_END;
}

static inline uint64_t hash_of(const avr_t *avr, unsigned address)
{
    uint64_t hash = (address << 8 | avr->data[address]) * UINT64_C(0x9E3779B97F4A7C15);
    return (hash ^ hash >> 32) * UINT64_C(0xD6E8FEB86659FD93);
}

static bool is_outside(chip *self, unsigned address, const char *cause)
{
    bool outside = address > self->ram_end && !chip_bit(self, self->family->sre);
    if (outside)
        chip_crash(self, cause, self->avr->pc);
    return outside;
}

static void note_read(chip *self, unsigned address)
{
    unsigned traits = self->traits[address];
    if (traits & IS_RESTLESS)
        chip_stir(self);
    if (self->names[address].text[0] && !(traits & IS_LATCH))
        fw_polls_note(self->circuit, traits & IS_INPUT ? FW_POLL_INPUT : FW_POLL_OTHER,
                      self->names[address].text, self->avr->pc);
    if (!(traits & IS_LATCH) || !fw_polls_hungry(self->circuit))
        return;
    const chip_port *port = self->avr->io[AVR_DATA_TO_IO(address)].w.param;
    const fw_port *own = &self->circuit->ports[port->index];
    /* Testing the latch of a data line that is an input is a mistake; changing another bit of it is not. */
    if (own->data & ~own->drive.output & ports_tested_pin(self))
        fw_polls_keep(self->circuit, FW_POLL_LATCH, self->names[address].text, self->avr->pc);
}

static inline void load(chip *self, const op *each)
{
    unsigned address = address_of(self, each), extra = 0;
    if (address <= self->avr->ioend)
        note_read(self, address);
    else if (is_outside(self, address, "a read outside RAM"))
        return;
    else if (address > self->ram_end)
        extra = xmem_access(self, address, false, self->avr->cycle);
    step(self, 1);
    self->avr->cycle += extra;
}

static void follow_write(chip *self, unsigned address, bool changed)
{
    unsigned traits = self->traits[address];
    if (!(traits & IS_QUIET) && address - 32 < MAX_IOs && self->avr->io[AVR_DATA_TO_IO(address)].w.c)
        chip_stir(self);
    if (traits & IS_PIN_MODE && changed) {
        xmem_update(self);
        ports_update_all(self, 2 * self->avr->cycle);
        chip_stir(self);
    }
    if (traits & (IS_CONTROL | IS_PIN_MODE) || self->avr->interrupt_state > 0)
        interrupts_review(self);
}

static inline void store(chip *self, const op *each)
{
    avr_t *avr = self->avr;
    unsigned address = address_of(self, each);
    if (is_outside(self, address, "a write outside RAM"))
        return;
    uint64_t before = hash_of(avr, address);
    avr_cycle_count_t cycle = avr->cycle;
    uint32_t pc = avr->pc;
    step(self, 1);
    uint64_t change = hash_of(avr, address) - before;
    self->skip.memory += address == R_SREG ? 0 : change;
    if (address <= avr->ioend) {
        follow_write(self, address, change);
    } else if (address > self->ram_end) {
        uint32_t next = avr->pc;
        avr->pc = pc;
        avr->cycle += xmem_access(self, address, true, cycle);
        avr->pc = next;
    }
}

static void call(chip *self)
{
    avr_t *avr = self->avr;
    unsigned sp = word_at(avr, R_SPL);
    uint32_t pc = self->last_jump = avr->pc;
    if (sp < FIRST_RAM)
        chip_crash(self, "a stack that has overflowed into the registers", pc);
    if (self->stopped || is_outside(self, sp, "a write outside RAM"))
        return;
    for (unsigned i = 0; i < avr->address_size; i++)
        self->skip.memory -= hash_of(avr, sp - i);
    if (self->op->target)
        direct_call(avr, self->op, sp);
    else
        step(self, 1);
    for (unsigned i = 0; i < avr->address_size; i++)
        self->skip.memory += hash_of(avr, sp - i);
    if (opcode_at(avr, pc) != 0xD000) /* "rcall .+0" only makes room on the stack */
        calls_enter(&self->circuit->calls, pc, sp - avr->address_size, false);
}

static void leave(chip *self)
{
    unsigned sp = word_at(self->avr, R_SPL) + self->avr->address_size;
    self->last_jump = self->avr->pc;
    if (is_outside(self, sp, "a read outside RAM"))
        return;
    if (self->avr->address_size == 2 && opcode_at(self->avr, self->avr->pc) == RET)
        direct_return(self->avr, sp);
    else
        step(self, 1);
    calls_leave(&self->circuit->calls, sp);
}

static inline void close_loop(chip *self, const op *each)
{
    uint32_t pc = self->avr->pc;
    if (each->target)
        direct_branch(self->avr, each);
    else
        step(self, 1);
    if (self->avr->pc > pc || !self->skip.allowed || self->avr->interrupt_state)
        return;
    if (each->kind == OP_COUNTED)
        skip_counted(self, each, pc + 2);
    else
        skip_idle(self);
}

static bool can_go_on(chip *self)
{
    self->stopped = !self->avr->sreg[S_I] && self->watchdog.at == VLCD_FOREVER;
    self->until = self->stopped ? 0 : self->until;
    return !self->stopped;
}

static unsigned sleep_mode(const chip *self)
{
    return 2u * chip_bit(self, self->family->sm1) + chip_bit(self, self->family->sm0);
}

static void doze(chip *self)
{
    enum { ADC_NOISE_REDUCTION = 1 };
    self->avr->pc += 2;
    self->avr->cycle++;
    self->asleep = chip_bit(self, self->family->se) && can_go_on(self);
    if (self->asleep && sleep_mode(self) == ADC_NOISE_REDUCTION)
        adc_start(self);
    if (self->asleep) {
        self->until = 0;
        chip_stir(self);
    }
}

static void do_rare(chip *self, const op *each)
{
    avr_t *avr = self->avr;
    vlcd_words cause;
    switch ((op_kind)each->kind) {
    case OP_JUMP:
        self->last_jump = avr->pc;
        step(self, 1);
        break;
    case OP_SLEEP:
        doze(self);
        break;
    case OP_WDR:
        watchdog_restart(self);
        chip_stir(self);
        avr->pc += 2;
        avr->cycle++;
        break;
    case OP_SPM:
        step(self, 1);
        memset(self->code, 0, (avr->flashend / 2 + 1) * sizeof *self->code);
        chip_stir(self);
        break;
    case OP_INVALID:
        chip_crash(self, "an invalid instruction", avr->pc);
        break;
    default:
        vlcd_format(cause.text, sizeof cause.text,
                    "a jump out of the program, to 0x%04x, after the call or return", avr->pc);
        chip_crash(self, cause.text, self->last_jump);
    }
}

static inline void carry_out(chip *self, const op *each)
{
    avr_t *avr = self->avr;
    self->op = each;
    switch ((op_kind)each->kind) {
    case OP_PLAIN:
        step(self, each->run > 1 && !self->due
                       ? (avr_cycle_count_t)vlcd_min(each->run, (int64_t)(chip_next_event(self) - avr->cycle))
                       : 1);
        break;
    case OP_LOAD:
        load(self, each);
        break;
    case OP_STORE:
        store(self, each);
        break;
    case OP_PORT_IN:
    case OP_PORT_OUT:
        direct_port(self, each);
        break;
    case OP_AHEAD:
        direct_branch(avr, each);
        break;
    case OP_CALL:
        call(self);
        break;
    case OP_RETURN:
        leave(self);
        break;
    case OP_SELF:
    case OP_BACK:
    case OP_COUNTED:
        if (each->kind != OP_SELF || can_go_on(self))
            close_loop(self, each);
        break;
    default:
        do_rare(self, each);
    }
}

static inline void run_timers(chip *self)
{
    avr_t *avr = self->avr;
    if (!avr->cycle_timers.timer || avr->cycle_timers.timer->when > avr->cycle)
        return;
    avr_cycle_timer_process(avr);
    if (avr_has_pending_interrupts(avr))
        interrupts_review(self);
    chip_stir(self);
}

static op look_at(const chip *self)
{
    const avr_t *avr = self->avr;
    op each = decode(avr, avr->pc);
    bool short_form = (each.quick || each.bit) && (each.kind == OP_LOAD || each.kind == OP_STORE);
    if (short_form && each.kind == OP_STORE && avr->io[AVR_DATA_TO_IO(each.offset)].w.c == ports_on_write)
        each.kind = OP_PORT_OUT;
    else if (short_form && !each.bit && each.kind == OP_LOAD &&
             avr->io[AVR_DATA_TO_IO(each.offset)].r.c == ports_on_read)
        each.kind = OP_PORT_IN;
    return each;
}

/* simavr marks the setting of the I flag with -2. One more instruction runs before an interrupt. */
static inline void run_awake(chip *self)
{
    avr_t *avr = self->avr;
    op spare;
    while (avr->cycle < self->until) {
        if (avr->interrupt_state || self->due) {
            avr->interrupt_state = (int8_t)(avr->interrupt_state == -2 ? -1 : 0);
            if (self->due && avr->sreg[S_I] && !avr->interrupt_state)
                interrupts_enter(self);
            run_timers(self);
        }
        op *each = &self->code[vlcd_min(avr->pc, avr->flashend + 1) / 2];
        if (each->kind == OP_UNDECODED)
            *each = avr->pc == avr->reset_pc ? (op){.kind = OP_RESET} : look_at(self);
        if (each->kind == OP_RESET) {
            if (self->circuit->calls.depth) {
                chip_crash(self,
                           "a jump to the reset vector (a null pointer, or an interrupt with no handler), "
                           "after the call, return or interrupt",
                           self->last_jump);
                return;
            }
            spare = decode(avr, avr->pc);
            each = &spare;
        }
        carry_out(self, each);
        run_timers(self);
    }
    self->op = NULL;
}

/* In power-down only the watchdog and the pins can wake it. Waking takes four cycles. */
static void run_asleep(chip *self)
{
    enum { POWER_DOWN = 2, WAKING = 4 };
    avr_t *avr = self->avr;
    if (self->due) {
        self->asleep = false;
        avr->interrupt_state = 0;
        avr->cycle += WAKING;
    } else if (sleep_mode(self) == POWER_DOWN) {
        clock_stand_still(self, self->until);
    } else {
        avr->cycle = (avr_cycle_count_t)vlcd_max((int64_t)avr->cycle, (int64_t)chip_next_event(self));
    }
    run_timers(self);
}

void core_reset(chip *self, bool by_watchdog)
{
    avr_t *avr = self->avr;
    uint8_t causes = by_watchdog ? avr->data[MCUSR] : PORF;
    avr->ramend = (uint16_t)self->ram_end;
    avr_reset(avr);
    avr->ramend = DATA_END; /* the addresses are checked here */
    avr->data[MCUSR] = causes;
    if (by_watchdog) {
        avr_regbit_set(avr, self->watchdog.registers->wdrf);
        avr->data[self->watchdog.registers->wde.reg] = self->family->classic ? 0 : WDE;
    }
    self->asleep = self->adc.converting = self->adc.warm = false;
    self->spi.edge = 0;
    for (chip_port *port = self->ports; port < self->ports + VLCD_COUNT(self->ports); port++)
        port->directed = port->output = port->driven = port->high = 0;
    calls_leave(&self->circuit->calls, UINT32_MAX);
    clock_set_prescaler(self, 0);
    uart_reset(self);
    twi_reset(self);
    watchdog_restart(self);
}

void core_run(chip *self, vlcd_time time)
{
    for (bool fresh = true; !self->stopped && chip_now(self) < time; fresh = false) {
        if (chip_now(self) >= self->watchdog.at && watchdog_expire(self)) {
            core_reset(self, true);
            fresh = true;
        }
        if (fresh) {
            ports_update_all(self, 2 * self->avr->cycle);
            uart_listen(self);
            interrupts_review(self);
            chip_stir(self);
        }
        self->until = clock_cycle_near(self, vlcd_min(time, self->watchdog.at));
        if (self->asleep)
            run_asleep(self);
        else
            run_awake(self);
    }
}
