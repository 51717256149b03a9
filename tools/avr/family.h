/* What simavr's descriptions of its parts leave out. Registers are data addresses; 0 is none. */
#ifndef VLCD_AVR_FAMILY_H
#define VLCD_AVR_FAMILY_H

#include <vlcd/tooling/base.h>

typedef struct {
    uint8_t address, bit;
} family_bit;

typedef struct {
    const char *cores; /* simavr's names, each with a space on both sides */
    bool classic;      /* PINx is read-only, and SBI and CBI write whole registers */
    uint8_t clkpr, xmcra, xmcrb;
    family_bit pud, se, sm0, sm1, sre;
    /* Pins, as a port letter and a bit each: "C5C4". -- is an ADC input with no port pin. */
    const char *twi, *spi, *uart, *adc; /* SCL SDA; SCK MOSI MISO; RXD TXD of the first; by channel */
} family;

/* Never NULL: a part that is not listed has the registers of the ATmega328P, and no pins with other
 * functions. */
const family *family_of(const char *core);
/* FW_NO_PIN past the last. */
int family_pin(const char *pins, size_t index);

#endif
