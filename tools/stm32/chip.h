/* An STM32 in a circuit. Unicorn carries out the instructions; their cycles, the exceptions and all
 * peripherals are here. */
#ifndef VLCD_STM32_CHIP_H
#define VLCD_STM32_CHIP_H

#include "firmware/processor.h"
#include "stm32/decode.h"

#include <unicorn/unicorn.h>

typedef struct chip chip;
typedef int64_t cycles; /* of the core's clock */
#define NEVER INT64_MAX
#define FLASH_BASE UINT32_C(0x08000000)

struct device {
    chip *chip;
    const device_row *row;
    uint32_t *r; /* its registers, by offset / 4 */
    cycles due;
    bool remarked;
    union {
        struct {
            uint16_t alternate, analog, taken_low, levels; /* the third is what peripherals pull low */
        } port;
        struct {
            cycles counted_at; /* the last count that CNT shows */
            uint32_t prescaler, repeats;
            unsigned phase;
        } timer;
        struct {
            uint8_t doing, shift;
            bool full, address_seen, next_ack, owes_byte, acknowledged;
        } i2c;
        struct {
            unsigned edge; /* 0 if idle */
            uint16_t out, in, waiting;
        } spi;
        struct {
            cycles sent_at, received_at;
            bool heard;
        } usart;
        struct {
            unsigned rank;
            bool resting; /* in a continuous run whose result nobody has fetched */
        } adc;
        cycles zero_at; /* when SysTick next reaches 0, or when the cycle counter was 0 */
    };
};

enum { MOST_DEVICES = 80, EXCEPTIONS = 128, FIRST_IRQ = 16, SVCALL = 11, PENDSV = 14, SYSTICK = 15 };
enum { ENABLED = 1, PENDING = 2, ACTIVE = 4 };
enum { WINDOWS = 4, GRAIN = 0x100, CODE_MARGIN = 32 };

/* A range of addresses with registers. */
typedef struct {
    chip *chip;
    span span;
    uint32_t *words;
    device **owners; /* for each GRAIN of it */
} window;

typedef struct loop_trace loop_trace;
typedef struct thread_list thread_list;

struct chip {
    /* What every instruction needs. */
    cycles cycle;     /* at which the present instruction began */
    cycles attention; /* the run loop looks up here */
    uint32_t address, next;
    unsigned cost, wait_states;
    op *op, *code;
    uint32_t flash_size;

    uc_engine *uc;
    uc_context *at_reset;
    fw_circuit *circuit;
    const family *family;
    bool fast; /* the bound */
    uint8_t *flash, *ram[2], *system_memory;
    uint32_t vectors;          /* where the image has them */
    op spare;                  /* for code in RAM */
    uint32_t block, block_end; /* the last IT */
    cycles now;                /* for the peripherals */
    cycles until, next_event;
    bool asleep, wakes_on_event, stopped, event, resets, interrupted;
    int trap; /* Unicorn's number for what ended its run, or 0 */
    char crash[300];
    uint64_t crash_site;

    int64_t crystal, hz;
    cycles base_cycle;
    vlcd_time base_time;
    unsigned dividers[BUSES];

    struct {
        uint8_t state[EXCEPTIONS];
        uint64_t lines[EXCEPTIONS];           /* a bit for each device that requests it */
        unsigned current, due, first_pending; /* 0 for none; one that is due outranks all that are active */
    } nvic;

    window windows[WINDOWS];
    device devices[MOST_DEVICES], *ports[FW_BUS_PORT], *rcc, *exti, *system, *flash_interface, *terminal;
    size_t device_count;
    unsigned wanted_bits; /* of the present read, if it is through the bit band; else 0 */

    bool may_skip, tracing;
    cycles horizon; /* what the traced loop read holds until here */
    loop_trace *trace;
    thread_list *threads;
};

static inline uint32_t chip_get(const chip *self, int name)
{
    uint32_t value = 0;
    uc_reg_read(self->uc, name, &value);
    return value;
}

static inline void chip_put(const chip *self, int name, uint32_t value)
{
    uc_reg_write(self->uc, name, &value);
}

static inline vlcd_time chip_time(const chip *self, cycles cycle)
{
    return self->base_time + vlcd_ticks_to_time(cycle - self->base_cycle, self->hz);
}

/* Something has happened that a loop's registers and RAM do not show. */
static inline void chip_stir(chip *self)
{
    self->horizon = 0;
}

/* storage.c. These return NULL for a range that is not all there. */
uint8_t *chip_ram(const chip *self, uint32_t address, uint32_t size);
uint8_t *chip_bytes(const chip *self, uint32_t address, uint32_t size);
uint32_t *chip_register(const chip *self, uint32_t address);
void chip_crash(chip *self, const char *format, ...) VLCD_PRINTF(2, 3);

/* events.c */
cycles chip_cycle_at(const chip *self, vlcd_time time);
void device_schedule(device *self, cycles due);
void device_reset(device *self);
bool device_is_clocked(const device *self);
/* A level on one of its two interrupt lines. */
void device_request(device *self, unsigned irq, bool level);
void chip_run_events(chip *self, cycles to);

/* nvic.c */
void nvic_review(chip *self);
void nvic_pend(chip *self, unsigned number);
bool nvic_is_masked(const chip *self, bool by_primask_too);

/* gpio.c. `pins` is a list such as "A5 B3". */
int gpio_listed_pin(const char *pins, size_t index);
void gpio_take(chip *self, const char *pins, unsigned function, bool high);
bool gpio_level(chip *self, const char *pins);
void exti_edges(chip *self, unsigned port, unsigned rising, unsigned falling);

/* A store to the flash. False if it is a fault. */
bool flash_store(chip *self, uint32_t address, unsigned size, uint64_t value);

bool memory_attach(chip *self);
void memory_free(chip *self);

void exception_enter(chip *self, unsigned number);
void exception_return(chip *self, uint32_t code);

/* threads.c: the call chain, of which each task of an RTOS has its own. */
thread_list *threads_new(void);
void threads_call(chip *self, uint32_t address, bool interrupt);
void threads_jump(chip *self, uint32_t target);
/* `frame` is where an exception's frame lies. */
void threads_suspend(chip *self, uint32_t frame);
void threads_resume(chip *self, uint32_t frame, bool to_thread);

loop_trace *skip_new(void);
/* The present instruction has jumped back to `head`. */
void skip_begin(chip *self, uint32_t head);
void skip_follow(chip *self, uint32_t address);

bool core_attach(chip *self);
void core_reset(chip *self);
void core_run(chip *self, vlcd_time time);

#endif
