/* An ST7066U on a 4-bit bus, with busy polling and a custom character.
 *
 *   ATmega328P at 16 MHz: RS=PB0,RW=PB1,E=PB2,DB4=PD4,DB5=PD5,DB6=PD6,DB7=PD7
 *
 * With -DBUG the busy flag is read straight after E rises, before the chip has put it on the bus. */
#include <avr/io.h>
#include <util/delay.h>

enum { RS = 1 << PB0, RW = 1 << PB1, E = 1 << PB2, DATA = 0xF0 };

static void write_nibble(uint8_t nibble)
{
    PORTD = (PORTD & ~DATA) | (nibble & DATA);
    PORTB |= E;
    _delay_us(0.5);
    PORTB &= ~E;
    _delay_us(1);
}

static uint8_t read_nibble(void)
{
    PORTB |= E;
#ifdef BUG
    uint8_t nibble = PIND; /* the bug */
    _delay_us(0.5);
#else
    _delay_us(0.5);
    uint8_t nibble = PIND;
#endif
    PORTB &= ~E;
    _delay_us(1);
    return nibble & DATA;
}

static void wait_until_ready(void)
{
    DDRD &= ~DATA;
    PORTB = (PORTB & ~RS) | RW;
    uint8_t status;
    do {
        status = read_nibble();
        read_nibble();
    } while (status & 0x80);
    PORTB &= ~RW;
    DDRD |= DATA;
}

static void send(uint8_t rs, uint8_t byte)
{
    wait_until_ready();
    PORTB |= rs;
    write_nibble(byte);
    write_nibble(byte << 4);
}

static void command(uint8_t code)
{
    send(0, code);
    _delay_us(80); /* before the next poll, as Sitronix asks */
}

static void print(const char *text)
{
    while (*text)
        send(RS, *text++);
}

int main(void)
{
    static const uint8_t drop[8] = {0x04, 0x04, 0x0A, 0x0A, 0x11, 0x11, 0x0E, 0x00};
    DDRB |= RS | RW | E;
    DDRD |= DATA;
    _delay_ms(50);
    for (uint8_t i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 0x30 : 0x20);
        _delay_ms(5);
    }
    command(0x28);
    command(0x0C);
    command(0x01);
    command(0x48);
    for (uint8_t row = 0; row < 8; row++)
        send(RS, drop[row]);
    command(0x80);
    print("Greenhouse 21.5C");
    command(0xC0);
    print("\1 64%  vent open");
    return 0;
}
