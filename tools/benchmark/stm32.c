/* Rewrites a 16x2 module twenty times a second for two seconds, on the examples' start-up code. It waits as
 * HAL_Delay() does, by calling a function that reads a count of ticks. */
#include "../../examples/stm32/board.h"

enum { RS = 1 << 0, E = 1 << 1 };

static void write_nibble(uint32_t rs, uint32_t nibble)
{
    GPIOB->odr = rs | (nibble & 15) << 12;
    delay_us(1);
    GPIOB->bsrr = E;
    delay_us(1);
    GPIOB->brr = E;
    delay_us(60);
}

static void send(uint32_t rs, uint32_t byte)
{
    write_nibble(rs, byte >> 4);
    write_nibble(rs, byte);
}

static void print(uint32_t address, const char *text)
{
    send(0, 0x80 | address);
    while (*text)
        send(RS, (uint8_t)*text++);
}

int main(void)
{
    RCC_APB2ENR |= GPIOB_CLOCK;
    GPIOB->crl = 0x44444422;
    GPIOB->crh = 0x22224444;
    for (uint32_t i = 0; i < 4; i++) {
        write_nibble(0, i < 3 ? 3 : 2);
        delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    for (int i = 0; i < 40; i++) {
        print(0x00, "Benchmark screen");
        print(0x40, "0123456789 vlcd!");
        delay_ms(45);
    }
    return 0;
}
