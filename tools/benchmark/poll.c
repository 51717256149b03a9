/* Rewrites a 16x2 module, polling its busy flag, for ten seconds by the timer: the same number of cycles
 * whether or not a display answers. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { RS = 1 << PC0, RW = 1 << PC1, E = 1 << PC2 };

static uint8_t strobe(void)
{
    PORTC |= E;
    _delay_us(0.5);
    uint8_t byte = PINB;
    PORTC &= ~E;
    _delay_us(0.5);
    return byte;
}

static void send(uint8_t rs, uint8_t byte)
{
    DDRB = 0;
    PORTB = 0;
    PORTC = RW;
    for (uint8_t tries = 0; tries < 100 && strobe() & 0x80; tries++) /* with no display, DB7 may stay high */
        continue;
    PORTC = rs;
    PORTB = byte;
    DDRB = 0xFF;
    strobe();
}

static void print(uint8_t address, const char *text)
{
    send(0, 0x80 | address);
    while (*text)
        send(RS, *text++);
}

int main(void)
{
    DDRC = RS | RW | E;
    TCCR1B = 1 << CS12 | 1 << CS10;
    send(0, 0x38);
    send(0, 0x0C);
    for (uint8_t seconds = 0; seconds < 10; seconds++) {
        for (TCNT1 = 0; TCNT1 < F_CPU / 1024;) {
            print(0x00, "Benchmark screen");
            print(0x40, "0123456789 vlcd!");
        }
    }
    cli();
    sleep_mode();
}
