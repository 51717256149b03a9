/* A T6963C with text over graphics, filled in auto mode, and a character of its own in CG RAM.
 *
 *   ATmega328P at 16 MHz: CD=PC0,WR=PC1,RD=PC2,CE=PC3,RST=PC4,DB=PD
 *
 * With -DBUG auto mode is not ended after the glyph, so the next command is lost. */
#include <avr/io.h>
#include <util/delay.h>

enum { CD = 1 << PC0, WR = 1 << PC1, RD = 1 << PC2, CE = 1 << PC3, RST = 1 << PC4 };
enum { READY = 0x03, AUTO_WRITE_READY = 0x08, AUTO_WRITE = 0xB0, AUTO_RESET = 0xB2 };
enum { COLUMNS = 20, TEXT = 0x0000, GRAPHICS = 0x0200, CG_RAM = 0x1800, BELL = 0x80 };

static void wait_for(uint8_t bits)
{
    DDRD = 0;
    PORTC |= CD;
    uint8_t status;
    do {
        PORTC &= ~(RD | CE);
        _delay_us(0.25);
        status = PIND;
        PORTC |= RD | CE;
    } while ((status & bits) != bits);
}

static void put(uint8_t ready, uint8_t cd, uint8_t byte)
{
    wait_for(ready);
    PORTC = (PORTC & ~CD) | cd;
    PORTD = byte;
    DDRD = 0xFF;
    PORTC &= ~(WR | CE);
    _delay_us(0.1);
    PORTC |= WR | CE;
}

static void command(uint8_t code, uint16_t operand)
{
    put(READY, 0, operand);
    put(READY, 0, operand >> 8);
    put(READY, CD, code);
}

static void begin_auto(uint16_t address)
{
    command(0x24, address);
    put(READY, CD, AUTO_WRITE);
}

static void end_auto(void)
{
    put(AUTO_WRITE_READY, CD, AUTO_RESET);
}

static void fill(uint16_t address, uint16_t count, uint8_t byte)
{
    begin_auto(address);
    while (count--)
        put(AUTO_WRITE_READY, 0, byte);
    end_auto();
}

static void print(uint8_t column, uint8_t row, const char *text)
{
    begin_auto(TEXT + row * COLUMNS + column);
    while (*text)
        put(AUTO_WRITE_READY, 0, *text++ - ' ');
    end_auto();
}

int main(void)
{
    static const uint8_t bell[8] = {0x18, 0x3C, 0x3C, 0x3C, 0x7E, 0xFF, 0x00, 0x18};
    PORTC = WR | RD | CE;
    DDRC = CD | WR | RD | CE | RST;
    _delay_ms(2);
    PORTC |= RST;
    command(0x40, TEXT);
    command(0x41, COLUMNS);
    command(0x42, GRAPHICS);
    command(0x43, COLUMNS);
    command(0x22, CG_RAM >> 11);
    fill(TEXT, GRAPHICS + 128 * COLUMNS, 0);
    fill(GRAPHICS + 6 * COLUMNS, 12 * COLUMNS, 0xFF);
    fill(GRAPHICS + 100 * COLUMNS, 2 * COLUMNS, 0xCC);
    print(4, 1, "COLD STORE 2");
    print(2, 5, "Air      -18.4 C");
    print(4, 9, "Door open");
    fill(TEXT + 9 * COLUMNS + 2, 1, BELL);
    put(READY, CD, 0x81); /* text XOR graphics */
    begin_auto(CG_RAM + BELL * 8);
    for (uint8_t row = 0; row < 8; row++)
        put(AUTO_WRITE_READY, 0, bell[row]);
#ifdef BUG
    put(READY, CD, 0x9C); /* the bug */
#else
    end_auto();
    put(READY, CD, 0x9C);
#endif
    return 0;
}
