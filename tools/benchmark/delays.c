/* Rewrites a 16x2 module twenty times a second for ten seconds, with fixed delays.
 *
 * With -DTIMER it has the stock Arduino wiring, whose data lines include INT0 and INT1, and waits as
 * Arduino's delay() does: by reading a timer and the count of its overflows. Without, it counts, and stays
 * off those pins. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { RS = 1 << PB4, E = 1 << PB3 };

#ifdef TIMER
static volatile uint32_t overflows;

ISR(TIMER0_OVF_vect)
{
    overflows++;
}

static __attribute__((noinline)) uint32_t microseconds(void)
{
    cli();
    uint32_t high = overflows;
    uint8_t low = TCNT0;
    high += TIFR0 & 1 << TOV0 && low < 255;
    sei();
    return ((high << 8) + low) * 4;
}

static void pause(uint8_t milliseconds)
{
    for (uint32_t began = microseconds(); microseconds() - began < 1000UL * milliseconds;)
        continue;
}

static void put(uint8_t nibble)
{
    DDRD = 0x3C;
    PORTD = (nibble & 1) << 5 | (nibble & 2) << 3 | (nibble & 4) << 1 | (nibble & 8) >> 1;
    TCCR0B = 1 << CS01 | 1 << CS00;
    TIMSK0 = 1 << TOIE0;
}
#else
static void pause(uint8_t milliseconds)
{
    while (milliseconds--)
        _delay_ms(1);
}

static void put(uint8_t nibble)
{
    DDRC = 0x0F;
    PORTC = nibble & 0x0F;
    PORTD = 1 << PD2 | 1 << PD3;
}
#endif

static void write_nibble(uint8_t nibble)
{
    put(nibble);
    PORTB |= E;
    _delay_us(1);
    PORTB &= ~E;
    _delay_us(100);
}

static void send(uint8_t rs, uint8_t byte)
{
    PORTB = rs;
    write_nibble(byte >> 4);
    write_nibble(byte);
}

static void print(uint8_t address, const char *text)
{
    send(0, 0x80 | address);
    while (*text)
        send(RS, *text++);
}

int main(void)
{
    DDRB = RS | E;
    for (uint8_t i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 3 : 2);
        pause(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    for (uint8_t i = 0; i < 200; i++) {
        print(0x00, "Benchmark screen");
        print(0x40, "0123456789 vlcd!");
        pause(43);
    }
    cli();
    sleep_mode();
}
