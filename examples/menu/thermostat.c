/* A thermostat for an Uno with the LCD keypad shield, and a TMP36 sensor on A1.
 *
 * Select opens the menu and picks from it; up and down move, and left goes back. On the UART, at 9600 baud,
 * "set 23" changes the target. */
#include <avr/io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <util/delay.h>

enum { RS = 1 << PB0, E = 1 << PB1, DATA = 0xF0, KEYPAD = 0, SENSOR = 1, COLUMNS = 16 };
typedef enum { RIGHT, UP, DOWN, LEFT, SELECT, NO_KEY } key;

static enum { HOME, MENU, TARGET } page;
static int target = 20;
static uint8_t item, heating = 1;

static void write_nibble(uint8_t nibble)
{
    PORTD = (PORTD & ~DATA) | (nibble & DATA);
    PORTB |= E;
    _delay_us(0.5);
    PORTB &= ~E;
    _delay_us(1);
}

static void send(uint8_t rs, uint8_t byte)
{
    PORTB = (PORTB & ~RS) | rs;
    write_nibble(byte);
    write_nibble(byte << 4);
    _delay_us(60);
}

static uint16_t convert(uint8_t channel)
{
    ADMUX = 1 << REFS0 | channel;
    ADCSRA = 1 << ADEN | 1 << ADSC | 7;
    loop_until_bit_is_clear(ADCSRA, ADSC);
    return ADC;
}

static key read_key(void)
{
    static const uint16_t bounds[] = {70, 240, 420, 620, 880};
    uint16_t reading = convert(KEYPAD);
    key found = RIGHT;
    while (found < NO_KEY && reading >= bounds[found])
        found++;
    return found;
}

static void obey_key(key pressed)
{
    if (page == TARGET)
        target += (pressed == UP) - (pressed == DOWN);
    else if (page == MENU && (pressed == UP || pressed == DOWN))
        item = !item;
    if (pressed == LEFT || (pressed == SELECT && page == TARGET))
        page = HOME;
    else if (pressed == SELECT && page == MENU && item)
        heating = !heating;
    else if (pressed == SELECT)
        page = page == HOME ? MENU : TARGET;
}

static void reply(const char *text)
{
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

static void listen(void)
{
    static char line[COLUMNS];
    static uint8_t length;
    if (bit_is_clear(UCSR0A, RXC0))
        return;
    line[length] = UDR0;
    if (line[length] != '\n' && ++length < sizeof line)
        return;
    line[length % sizeof line] = '\0';
    length = 0;
    uint8_t known = !strncmp(line, "set ", 4);
    if (known)
        target = (int)strtol(line + 4, NULL, 10);
    reply(known ? "OK\n" : "?\n");
}

static void show(uint8_t row, const char *text)
{
    send(0, 0x80 | row << 6);
    for (uint8_t column = 0; column < (uint8_t)COLUMNS; column++) {
        send(RS, *text ? *text++ : ' ');
        listen();
    }
}

static void draw(void)
{
    char top[32], bottom[32];
    int degrees = (int)((convert(SENSOR) * 500L + 512) / 1024) - 50; /* 10 mV a degree, and 0.5 V at 0 */
    if (page == HOME) {
        snprintf(top, sizeof top, "Room %3d\337C %s", degrees, heating && degrees < target ? "HEAT" : "");
        snprintf(bottom, sizeof bottom, "Set  %3d\337C", target);
    } else if (page == MENU) {
        snprintf(top, sizeof top, "%cTarget", item ? ' ' : '\176');
        snprintf(bottom, sizeof bottom, "%cHeating: %s", item ? '\176' : ' ', heating ? "on" : "off");
    } else {
        snprintf(top, sizeof top, "Target");
        snprintf(bottom, sizeof bottom, "   - %3d\337C +", target);
    }
    show(0, top);
    show(1, bottom);
}

int main(void)
{
    DDRB = RS | E;
    DDRD = DATA;
    UBRR0 = F_CPU / 16 / 9600 - 1;
    UCSR0B = 1 << RXEN0 | 1 << TXEN0;
    _delay_ms(50);
    for (uint8_t i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 0x30 : 0x20);
        _delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    send(0, 0x01);
    _delay_ms(3);
    reply("Thermostat\n");
    for (key before = NO_KEY;;) {
        key now = read_key();
        if (now != before && now != NO_KEY)
            obey_key(now);
        before = now;
        draw();
        for (uint8_t i = 0; i < 200; i++) {
            listen();
            _delay_us(100);
        }
    }
}
