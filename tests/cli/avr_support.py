"""Builds small AVR programs that print on a 16x2 module."""
from support import Case

MAP = "RS=PB0,E=PB1,DB4=PB2,DB5=PB3,DB6=PB4,DB7=PB5"
DRIVER = r"""#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <stdlib.h>
#include <util/delay.h>
static void nibble(uint8_t rs, uint8_t n) { PORTB = rs | (n & 15) << 2; PORTB |= 2; _delay_us(1); PORTB &= ~2; }
static void send(uint8_t rs, uint8_t b) { nibble(rs, b >> 4); _delay_us(1); nibble(rs, b); _delay_us(90); }
static void print(const char *text) { while (*text) send(1, *text++); }
static void number(long n) { char text[12]; print(ltoa(n, text, 10)); send(1, ' '); }
static void start(void) { DDRB = 0x3F; for (uint8_t i = 0; i < 4; i++) { nibble(0, 3 - i / 3); _delay_ms(5); }
    send(0, 0x28); send(0, 0x0C); send(0, 1); _delay_ms(3); }
#line 1
"""


class AvrCase(Case):
    def build(self, body, mcu="atmega328p", source="fw.c", prelude=DRIVER, hertz=16_000_000):
        self.write(source, prelude + body)
        self.call("avr-gcc", f"-mmcu={mcu}", f"-DF_CPU={hertz}UL", "-Os", "-gdwarf-4", "-o", "fw.elf", source,
                  *["-std=gnu11"] * source.endswith(".c"))

    def operate(self, *arguments, script=None, **options):
        scripted = ["--script", self.write("s.vlcd", script)] if script else []
        return self.report("fw.elf", "--clock", "16MHz", "--map", MAP, *scripted, *arguments, **options)

    def shown(self, body, *arguments, mcu="atmega328p", **options):
        self.build(body, mcu)
        return self.operate(*arguments, **options)["screen"]["text"][0].strip()
