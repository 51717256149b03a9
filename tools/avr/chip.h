/* An AVR in a circuit. simavr carries out instructions, and has the timers and the EEPROM; docs/avr.md says
 * why the rest is here. */
#ifndef VLCD_AVR_CHIP_H
#define VLCD_AVR_CHIP_H

#include "avr/decode.h"
#include "avr/family.h"
#include "avr/part.h"
#include "firmware/processor.h"

#include <avr_adc.h>
#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <avr_watchdog.h>

typedef struct chip chip;

typedef struct {
    chip *chip;
    avr_ioport_t *registers; /* NULL if there is no such port */
    unsigned index;
    uint8_t levels, edge_pins; /* the second have an INTn */
    /* A peripheral may set a pin's direction, and its level as an output. */
    uint8_t directed, output, driven, high;
} chip_port;

typedef struct {
    chip *chip;
    avr_uart_t *registers;
    bool first, connected, shifting, receiving;
    uint8_t frame, divisor_high, waiting, received[2];
} chip_uart;

/* What a register needs when it is used. */
enum {
    IS_CONTROL = 1,  /* a write may change which interrupt is due */
    IS_PIN_MODE = 2, /* or what the pins do */
    IS_RESTLESS = 4, /* a read does not depend on the machine's state alone, or changes it */
    IS_QUIET = 8,    /* its handlers keep account of such things themselves */
    IS_INPUT = 16,
    IS_LATCH = 32,
};

enum { CHIP_IO_END = 0x200, CHIP_UARTS = 4 };

/* The state at the head of a loop. */
typedef struct {
    uint8_t registers[32], flags[8], stack[2];
    uint64_t memory;
} chip_mark;

struct chip {
    avr_t *avr;
    fw_circuit *circuit;
    const family *family;
    uint32_t ram_end;
    op *code;
    const op *op;            /* being carried out */
    avr_cycle_count_t until; /* the run loop looks up here */
    bool asleep, stopped;
    char crash[300];
    uint64_t crash_site;
    uint32_t last_jump;

    /* Time is counted in half periods of the oscillator. */
    int64_t hz;
    vlcd_time tick; /* 0 if that is no whole number of picoseconds */
    uint64_t base_ticks, base_half_cycle;
    unsigned prescaler; /* a power of two */
    avr_cycle_count_t prescaler_open_until;

    struct {
        bool allowed;
        uint64_t memory;       /* a hash of the changes to RAM */
        uint32_t head;         /* of the marked loop */
        uint32_t jumps, limit; /* since the mark, and before another is made; a limit of 0 is no mark */
        avr_cycle_count_t cycle;
        chip_mark mark;
    } skip;

    uint8_t traits[CHIP_IO_END], flag_bits[CHIP_IO_END];
    vlcd_label names[CHIP_IO_END];
    avr_int_vector_t *due; /* the first interrupt that is raised and enabled */
    avr_extint_t *extint;
    unsigned held_low; /* INTn that are level-triggered and low */
    chip_port ports[FW_BUS_PORT];
    chip_uart uarts[CHIP_UARTS];
    struct {
        avr_adc_t *registers;
        bool converting, warm;
        unsigned result;
    } adc;
    struct {
        avr_spi_t *registers;
        unsigned edge; /* 0 if idle */
        uint8_t out, in, received;
        bool flag_seen;
    } spi;
    struct {
        avr_twi_t *registers;
        bool busy, addressing, receiving;
        uint8_t status, received;
    } twi;
    struct {
        avr_watchdog_t *registers;
        vlcd_time at;
        avr_cycle_count_t open_until;
    } watchdog;
    struct {
        avr_eeprom_t *registers;
        avr_io_write_t write;
        bool loaded;
        uint8_t written[PROGRAM_EEPROM / 8];
    } eeprom;
};

static inline bool chip_bit(const chip *self, family_bit bit)
{
    return bit.address && self->avr->data[bit.address] >> bit.bit & 1;
}

static inline avr_cycle_count_t chip_next_event(const chip *self)
{
    const avr_cycle_timer_slot_t *timer = self->avr->cycle_timers.timer;
    return timer && timer->when < self->until ? timer->when : self->until;
}

/* Something has happened that a loop's registers and RAM do not show. */
static inline void chip_stir(chip *self)
{
    self->skip.limit = 0;
}

static inline vlcd_time chip_time(const chip *self, avr_cycle_count_t half_cycle)
{
    int64_t ticks =
        (int64_t)self->base_ticks + (int64_t)(half_cycle - self->base_half_cycle) * (1 << self->prescaler);
    return self->tick ? ticks * self->tick : vlcd_ticks_to_time(ticks, 2 * self->hz);
}

/* The next instruction may sample a pin half a cycle before it begins. */
static inline vlcd_time chip_now(const chip *self)
{
    return chip_time(self, 2 * self->avr->cycle - (self->avr->cycle && !self->stopped));
}

/* A write takes effect as its instruction ends: OUT takes one cycle; SBI, CBI and the stores take two. */
static inline avr_cycle_count_t chip_write_cycle(const chip *self)
{
    return self->avr->cycle + 2 - self->op->quick;
}

/* The bits that the present write is about. */
static inline uint8_t chip_written_bits(const chip *self)
{
    return self->op->bit && !self->family->classic ? self->op->bit : 0xFF;
}

/* registers.c. Either handler may be NULL, for plain memory. */
void chip_handle(chip *self, unsigned address, avr_io_write_t write, avr_io_read_t read, void *context);
void chip_name(chip *self, unsigned address, unsigned traits, const char *format, ...) VLCD_PRINTF(4, 5);
void chip_crash(chip *self, const char *cause, uint32_t address);

/* Each peripheral is attached once, and reset whenever the chip is. */
void interrupts_attach(chip *self);
void interrupts_review(chip *self);
void interrupts_raise(chip *self, avr_int_vector_t *vector);
void interrupts_enter(chip *self);

void ports_attach(chip *self);
/* Passes on what the registers and the peripherals now do to a port, or to all. */
void ports_update(chip_port *port, avr_cycle_count_t half_cycle);
void ports_update_all(chip *self, avr_cycle_count_t half_cycle);
/* A direction or a level of -1 is left to the port's registers. The pin may be FW_NO_PIN. */
void ports_take_pin(chip *self, int pin, int output, int high, avr_cycle_count_t half_cycle);
/* The mask of the one pin that the present read is for, or 0. */
unsigned ports_tested_pin(const chip *self);
void ports_on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context);
uint8_t ports_on_read(avr_t *avr, avr_io_addr_t address, void *context);
unsigned ports_read(chip_port *port, unsigned wanted, avr_cycle_count_t half_cycle);

void clock_attach(chip *self);
void clock_set_prescaler(chip *self, unsigned prescaler);
avr_cycle_count_t clock_cycle_near(const chip *self, vlcd_time time);
/* Lets time pass up to a cycle without the cycle counter, and so without the timers. */
void clock_stand_still(chip *self, avr_cycle_count_t until);

void uart_attach(chip *self, int connected);
void uart_reset(chip *self);
void uart_listen(chip *self);
void adc_attach(chip *self);
void adc_start(chip *self);
void spi_attach(chip *self);
void twi_attach(chip *self);
void twi_reset(chip *self);
void watchdog_attach(chip *self);
void watchdog_restart(chip *self);
/* Its time has come. True if the chip must be reset. */
bool watchdog_expire(chip *self);
bool eeprom_attach(chip *self, const avr_program *program, const fw_setup *setup, vlcd_error *error);

/* Puts an access on the external memory bus, before a read or after a write. Returns its extra cycles. */
unsigned xmem_access(chip *self, unsigned address, bool write, avr_cycle_count_t cycle);
void xmem_update(chip *self);

/* `end` is the address after the loop. */
void skip_counted(chip *self, const op *loop, uint32_t end);
void skip_idle(chip *self);

void core_reset(chip *self, bool by_watchdog);
void core_run(chip *self, vlcd_time time);

#endif
