/* Two NT7108 with active-high selects. Every dot is drawn by reading, changing and writing back its byte.
 *
 *   ATmega328P at 16 MHz: DI=PC0,RW=PC1,E=PC2,CS1=PC3,CS2=PC4,DB=PD
 *
 * With -DBUG the dummy read is left out, so each byte is built on the one that was read before it. */
#include <avr/io.h>
#include <util/delay.h>

enum { DI = 1 << PC0, RW = 1 << PC1, E = 1 << PC2, CS1 = 1 << PC3, CS2 = 1 << PC4 };

static uint8_t strobe(uint8_t control)
{
    PORTC = control;
    _delay_us(0.2);
    PORTC |= E;
    _delay_us(0.5);
    uint8_t byte = PIND;
    PORTC &= ~E;
    _delay_us(0.25);
    return byte;
}

static void wait_until_ready(uint8_t chip)
{
    DDRD = 0;
    while (strobe(chip | RW) & 0x80)
        continue;
}

static void put(uint8_t control, uint8_t byte)
{
    wait_until_ready(control & (CS1 | CS2));
    PORTD = byte;
    DDRD = 0xFF;
    strobe(control);
}

static uint8_t get(uint8_t chip)
{
    wait_until_ready(chip);
    return strobe(chip | DI | RW);
}

static void flip(uint8_t x, uint8_t y)
{
    uint8_t chip = x < 64 ? CS1 : CS2;
    put(chip, 0xB8 | y / 8);
    put(chip, 0x40 | x % 64);
#ifdef BUG
    uint8_t byte = get(chip); /* the bug */
#else
    get(chip);
    uint8_t byte = get(chip);
#endif
    put(chip, 0x40 | x % 64);
    put(chip | DI, byte ^ 1 << y % 8);
}

static void flip_box(uint8_t left, uint8_t top, uint8_t width, uint8_t height)
{
    for (uint8_t x = left; x < left + width; x++)
        for (uint8_t y = top; y < top + height; y++)
            flip(x, y);
}

static void clear(uint8_t chip)
{
    for (uint8_t page = 0; page < 8; page++) {
        put(chip, 0xB8 | page);
        put(chip, 0x40);
        for (uint8_t x = 0; x < 64; x++)
            put(chip | DI, 0);
    }
    put(chip, 0xC0);
    put(chip, 0x3F);
}

int main(void)
{
    DDRC = DI | RW | E | CS1 | CS2;
    _delay_ms(50);
    clear(CS1);
    clear(CS2);
    flip_box(4, 60, 120, 1);
    for (uint8_t bar = 0; bar < 10; bar++)
        flip_box(6 + 12 * bar, 54 - 5 * bar, 8, 5 + 5 * bar);
    for (uint8_t x = 0; x < 128; x++)
        flip(x, x / 2);
    return 0;
}
