/* A module behind a PCF8574 on I2C1, at 100 kHz. An interrupt handler sends the bytes while the core sleeps.
 */
#include "board.h"

typedef volatile struct {
    uint32_t cr1, cr2, oar1, oar2, dr, sr1, sr2, ccr, trise;
} i2c;
#define I2C1 ((i2c *)0x40005400)

enum { ON = 1, START = 1 << 8, STOP = 1 << 9, EVENTS = 1 << 9, STARTED = 1, ADDRESSED = 2 };
enum { ADDRESS = 0x27, RS = 1, E = 4, LIGHT = 8, BYTES = 3 };

static volatile uint8_t queue[BYTES], left;

void on_i2c_event(void)
{
    uint32_t status = I2C1->sr1;
    if (status & ADDRESSED)
        (void)I2C1->sr2;
    if (status & STARTED) {
        I2C1->dr = ADDRESS << 1;
    } else if (left) {
        I2C1->dr = queue[--left];
    } else {
        I2C1->cr2 &= ~(uint32_t)EVENTS;
        I2C1->cr1 |= STOP;
    }
}

static void write_nibble(uint8_t bits)
{
    queue[0] = queue[2] = bits | LIGHT;
    queue[1] = bits | LIGHT | E;
    left = BYTES;
    I2C1->cr2 |= EVENTS;
    I2C1->cr1 |= START;
    while (I2C1->cr2 & EVENTS)
        __asm__("wfi");
    while (I2C1->cr1 & STOP)
        continue;
}

static void send(uint8_t rs, uint8_t byte)
{
    write_nibble(rs | (byte & 0xF0));
    write_nibble(rs | (uint8_t)(byte << 4));
}

static void print(uint8_t address, const char *text)
{
    send(0, 0x80 | address);
    while (*text)
        send(RS, (uint8_t)*text++);
}

int main(void)
{
    RCC_APB2ENR |= GPIOB_CLOCK;
    RCC_APB1ENR |= 1 << 21;
    GPIOB->crl = 0xEE444444;
    I2C1->cr2 = 8;
    I2C1->ccr = 40;
    I2C1->cr1 = ON;
    NVIC_ISER0 = 1U << 31;
    delay_ms(50);
    for (int i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 0x30 : 0x20);
        delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    send(0, 0x01);
    delay_ms(3);
    print(0x00, "Charger 13.8 V");
    print(0x40, "Float    0.4 A");
    return 0;
}
