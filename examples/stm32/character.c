/* An ST7066U on a 4-bit bus, with busy polling.
 *
 *   RS=PB0,RW=PB1,E=PB10,DB=PA4-7 */
#include "board.h"

enum { RS = 1 << 0, RW = 1 << 1, E = 1 << 10, DATA = 0xF0 };

static uint32_t strobe(void)
{
    GPIOB->bsrr = E;
    delay_us(1);
    uint32_t nibble = GPIOA->idr & DATA;
    GPIOB->brr = E;
    delay_us(1);
    return nibble;
}

static void write_nibble(uint32_t nibble)
{
    GPIOA->bsrr = DATA << 16 | (nibble & DATA);
    strobe();
}

static void wait_until_ready(void)
{
    GPIOA->crl = 0x44444444;
    GPIOB->bsrr = RS << 16 | RW;
    for (uint32_t status = 0x80; status & 0x80; strobe())
        status = strobe();
    GPIOB->brr = RW;
    GPIOA->crl = 0x22224444;
}

static void send(uint32_t rs, uint32_t byte)
{
    wait_until_ready();
    GPIOB->bsrr = rs;
    write_nibble(byte);
    write_nibble(byte << 4);
    delay_us(rs ? 0 : 80); /* before the next poll, as Sitronix asks */
}

static void print(uint32_t address, const char *text)
{
    send(0, 0x80 | address);
    while (*text)
        send(RS, (uint8_t)*text++);
}

int main(void)
{
    RCC_APB2ENR |= GPIOA_CLOCK | GPIOB_CLOCK;
    GPIOA->crl = 0x22224444;
    GPIOB->crl = 0x44444422;
    GPIOB->crh = 0x44444244;
    delay_ms(50);
    for (int i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 0x30 : 0x20);
        delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    send(0, 0x01);
    print(0x00, "Spindle 1200 rpm");
    print(0x40, "Feed  0.25 mm/r");
    return 0;
}
