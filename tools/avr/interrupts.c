/* An interrupt is due while its flag and its enable bit are both set, whichever came first. simavr's own
 * queue takes only those that are enabled when the flag is raised. */
#include "avr/chip.h"

#include <avr_timer.h>
#include <sim_core.h>

enum { WDE = 0x08 };

/* A one clears a flag. */
static void on_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const chip *self = context;
    unsigned flags = self->flag_bits[address];
    avr->data[address] =
        (uint8_t)((avr->data[address] & flags & ~(unsigned)(value & chip_written_bits(self))) |
                  (value & ~flags));
}

static void attach_flag(chip *self, const avr_int_vector_t *vector, const char *name, unsigned traits)
{
    if (!vector->vector || !vector->raised.reg)
        return;
    self->flag_bits[vector->raised.reg] |= (uint8_t)(1 << vector->raised.bit);
    chip_handle(self, vector->raised.reg, on_flags, NULL, self);
    chip_name(self, vector->raised.reg, traits, "%s", name);
}

void interrupts_attach(chip *self)
{
    avr_t *avr = self->avr;
    for (int i = 0; i < avr->interrupts.vector_count; i++) {
        self->traits[avr->interrupts.vector[i]->enable.reg] |= IS_CONTROL;
        self->traits[avr->interrupts.vector[i]->raised.reg] |= IS_CONTROL;
    }
    for (avr_io_t *io = NULL; (io = part_peripheral(avr, "timer", io));) {
        avr_timer_t *timer = (avr_timer_t *)io;
        chip_name(self, timer->r_tcnt, 0, "TCNT%c", timer->name);
        attach_flag(self, &timer->overflow, "a timer's flags", 0);
        attach_flag(self, &timer->icr, "a timer's flags", 0);
        for (int i = 0; i < AVR_TIMER_COMP_COUNT; i++) {
            attach_flag(self, &timer->comp[i].interrupt, "a timer's flags", 0);
            timer->comp[i].com.reg = 0; /* or simavr's compare output writes to PORTx */
        }
    }
    for (int i = 0; self->extint && i < EXTINT_COUNT; i++)
        attach_flag(self, &self->extint->eint[i].vector, "the INTn flags", IS_INPUT);
    for (const chip_port *port = self->ports; port < self->ports + VLCD_COUNT(self->ports); port++)
        if (port->registers)
            attach_flag(self, &port->registers->pcint, "the pin change flags", IS_INPUT);
}

static void offer(chip *self, avr_int_vector_t *vector)
{
    if (avr_regbit_get(self->avr, vector->enable) && (!self->due || vector->vector < self->due->vector))
        self->due = vector;
}

void interrupts_review(chip *self)
{
    avr_t *avr = self->avr;
    if (avr_has_pending_interrupts(avr)) {
        int8_t delay = avr->interrupt_state;
        avr_interrupt_reset(avr);
        avr->interrupt_state = (int8_t)vlcd_min(delay, 0);
    }
    self->due = NULL;
    /* The EEPROM's has no flag: it is due while the EEPROM is ready, which here is always. */
    for (int i = 0; i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        if (vector->raised.reg ? avr_regbit_get(avr, vector->raised)
                               : self->eeprom.registers && vector == &self->eeprom.registers->ready)
            offer(self, vector);
    }
    for (unsigned rest = self->held_low; rest; rest &= rest - 1)
        offer(self, &self->extint->eint[__builtin_ctz(rest)].vector);
}

void interrupts_raise(chip *self, avr_int_vector_t *vector)
{
    avr_regbit_set(self->avr, vector->raised);
    offer(self, vector);
    chip_stir(self);
}

/* It takes four cycles, or five with a 22-bit PC. */
void interrupts_enter(chip *self)
{
    avr_t *avr = self->avr;
    avr_int_vector_t *vector = self->due;
    _avr_push_addr(avr, avr->pc);
    calls_enter(&self->circuit->calls, avr->pc, _avr_sp_get(avr), true);
    avr->sreg[S_I] = 0;
    avr->cycle += 2u + avr->address_size;
    self->last_jump = avr->pc = (uint32_t)vector->vector * avr->vector_size;
    if (!vector->raise_sticky)
        avr_regbit_clear(avr, vector->raised);
    if (self->watchdog.registers && vector == &self->watchdog.registers->watchdog &&
        avr->data[vector->enable.reg] & WDE)
        avr_regbit_clear(avr, vector->enable); /* the next time-out resets */
    interrupts_review(self);
    chip_stir(self);
}
