/* An ST7066U behind the usual PCF8574 backpack at 0x27, on the TWI at 100 kHz.
 *
 *   ATmega328P at 16 MHz: --backpack pcf8574
 *
 * With -DBUG the driver trusts the slow bus to outlast Clear Display, which it does not. */
#include <avr/io.h>
#include <util/delay.h>

enum { ADDRESS = 0x27, RS = 0x01, E = 0x04, LIGHT = 0x08 };

static void twi(uint8_t control)
{
    TWCR = 1 << TWINT | 1 << TWEN | control;
    while (!(TWCR & 1 << TWINT))
        continue;
}

static void twi_write(uint8_t byte)
{
    TWDR = byte;
    twi(0);
}

static void write_nibble(uint8_t bits)
{
    twi(1 << TWSTA);
    twi_write(ADDRESS << 1);
    twi_write(bits | LIGHT);
    twi_write(bits | LIGHT | E);
    twi_write(bits | LIGHT);
    TWCR = 1 << TWINT | 1 << TWEN | 1 << TWSTO;
    while (TWCR & 1 << TWSTO)
        continue;
}

static void send(uint8_t rs, uint8_t byte)
{
    write_nibble((byte & 0xF0) | rs);
    write_nibble(byte << 4 | rs);
}

static void print(const char *text)
{
    while (*text)
        send(RS, *text++);
}

int main(void)
{
    TWBR = (F_CPU / 100000 - 16) / 2;
    _delay_ms(50);
    for (uint8_t i = 0; i < 4; i++) {
        write_nibble(i < 3 ? 0x30 : 0x20);
        _delay_ms(5);
    }
    send(0, 0x28);
    send(0, 0x0C);
    send(0, 0x01);
#ifdef BUG
    print("Tank A: 73%"); /* the bug */
#else
    _delay_ms(3);
    print("Tank A: 73%");
#endif
    send(0, 0xC0);
    print("Tank B: 18% LOW");
    return 0;
}
