/* Two KS0108s, drawing a chessboard. The strobe is timed by counting instructions, which is right at 8 MHz
 * and too short at 72.
 *
 *   DI=PB0,RW=PB1,E=PB10,CS1=PB12,CS2=PB13,DB=PA */
#include "board.h"

enum { DI = 1 << 0, RW = 1 << 1, E = 1 << 10, CS1 = 1 << 12, CS2 = 1 << 13 };

static uint32_t strobe(uint32_t control)
{
    GPIOB->odr = control;
    delay_us(1);
    GPIOB->bsrr = E;
    __asm__ volatile("nop\n nop\n nop");
    uint32_t byte = GPIOA->idr;
    GPIOB->brr = E; /* too soon at 72 MHz */
    delay_us(1);
    return byte;
}

static void put(uint32_t control, uint32_t byte)
{
    GPIOA->crl = 0x44444444;
    while (strobe((control & (CS1 | CS2)) | RW) & 0x80)
        continue;
    GPIOA->odr = byte;
    GPIOA->crl = 0x22222222;
    strobe(control);
}

static void draw(uint32_t chip)
{
    put(chip, 0x3F);
    put(chip, 0xC0);
    for (uint32_t page = 0; page < 8; page++) {
        put(chip, 0xB8 | page);
        put(chip, 0x40);
        for (uint32_t x = 0; x < 64; x++)
            put(chip | DI, (x / 8 + page) % 2 ? 0xFF : 0x00);
    }
}

int main(void)
{
    RCC_APB2ENR |= GPIOA_CLOCK | GPIOB_CLOCK;
    GPIOB->crl = 0x44444422;
    GPIOB->crh = 0x44224244;
    delay_ms(50);
    draw(CS1);
    draw(CS2);
    return 0;
}
