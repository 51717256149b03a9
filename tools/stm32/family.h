/* A family of parts, as data: its memories, its clock tree and its peripherals. */
#ifndef VLCD_STM32_FAMILY_H
#define VLCD_STM32_FAMILY_H

#include <stdbool.h>
#include <stdint.h>

typedef struct device device;

/* A model of a peripheral. With no `read` or `write`, a register is plain memory. Any may be NULL. */
typedef struct {
    void (*reset)(device *self); /* after its registers were zeroed */
    uint32_t (*read)(device *self, unsigned offset);
    void (*write)(device *self, unsigned offset, uint32_t value);
    void (*event)(device *self);  /* the cycle that it scheduled has come */
    void (*notice)(device *self); /* the circuit's inputs may have changed */
    bool input;                   /* a read is the firmware looking at its user */
} device_kind;

typedef enum { UNGATED, AHB, APB1, APB2, BUSES } bus_id;

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the order of the tables' columns
    const char *name;
    uint32_t base;
    const device_kind *kind; /* NULL if it is not modelled */
    uint8_t bus, gate;       /* its bit in the bus's enable and reset registers */
    uint8_t irq, second_irq; /* the second is for a timer's compare or an I2C's errors */
    uint8_t number; /* a port's index, a USART's number, a timer's bits, or an SPI's alternate function */
    const char *pins[3]; /* such as "A5 B3": an SPI's SCK, MOSI and MISO, or a timer's first two inputs */
    uint32_t size;       /* 0 for the usual 1 KiB */
} device_row;

/* Bits of a register that nothing models, made to read as firmware needs them to get past its set-up. */
typedef struct {
    uint32_t address, set, clear;
    uint32_t follows; /* these bits are repeated `shift` places higher */
    int shift;
} stub;

typedef struct {
    uint32_t base, size;
} span;

typedef struct {
    const char *name; /* "STM32F1" */
    int model;        /* Unicorn's */
    bool m4;
    uint32_t cpuid;
    span ram[2];
    uint32_t flash_size, flash_line; /* the second is what one fetch brings */
    const stub *system_memory;       /* words in it, as `set` */
    struct {
        int64_t internal, fastest, per_wait_state; /* hertz */
        int64_t (*pll)(const uint32_t *registers, int64_t internal, int64_t crystal, int64_t *input);
        int64_t least_input, most_input;         /* of the PLL */
        uint8_t config, apb_shift[2], low_speed; /* offsets of CFGR and BDCR; the APB dividers' places */
        uint8_t enables[BUSES], resets_before;   /* the reset registers lie this much lower */
        uint32_t pll_reset;                      /* of the register before CFGR, if that is not CR */
    } clock;
    uint32_t pin_selectors; /* EXTICR1 */
    struct {
        uint32_t start, prescaler_at; /* SWSTART; the register with the two bits that divide its clock */
        uint8_t prescaler_shift;
        uint16_t clocks[8];              /* of a conversion, for each sampling time */
        uint16_t temperature, reference; /* millivolts */
        bool f1;                         /* a repeated ADON starts it, and it has 12 bits only */
    } adc;
    const device_row *devices; /* both lists end with a row of zeros */
    const stub *stubs;
} family;

extern const device_kind rcc_kind, flash_f1_kind, flash_f4_kind, gpio_f1_kind, gpio_f4_kind, exti_kind,
    timer_kind, i2c_kind, spi_kind, usart_kind, adc_kind, system_kind, dwt_kind, dma_kind, plain_kind;
extern const family family_f1, family_f4;

#endif
