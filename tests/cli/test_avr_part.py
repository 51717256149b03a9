"""The AVR's own peripherals, against its datasheets."""
from avr_support import AvrCase
from support import rules

ADC = "static int adc(uint8_t mux) { ADMUX = mux; ADCSRA = 0xC7; while (ADCSRA & 0x40); return ADC; }\n"


class Part(AvrCase):
    def test_suffixes_and_the_registers_of_each_family(self):
        """avr-libc supplies the addresses: PUD, the sleep bits and the ADC's first channel."""
        body = ADC + """ISR(ADC_vect) {}
            #ifdef SFIOR
            #define CONTROL SFIOR
            #else
            #define CONTROL MCUCR
            #endif
            int main(void) { start(); PORTD = 0x80; number(PIND >> 7); CONTROL |= 1 << PUD; DDRD = 0x80; PORTD = 0;
                DDRD = 0; PORTD = 0x80; number(PIND >> 7); ADMUX = 0x40; ADCSRA = 0x8F; sei();
                set_sleep_mode(SLEEP_MODE_ADC); sleep_mode(); number(ADC); cli(); }"""
        for mcu, pin in [("atmega8a", "PC0"), ("atmega16a", "PA0"), ("atmega32a", "PA0"), ("atmega64", "PF0"),
                         ("atmega128", "PF0"), ("atmega168pa", "PC0"), ("atmega644pa", "PA0"), ("atmega2560", "PF0"),
                         ("atmega32u4", "PF0"), ("atmega8535", "PA0")]:
            with self.subTest(mcu):
                script = f"analog {pin}=2.5V; wait 100ms"
                self.assertEqual(self.shown(body, "--mcu", mcu.upper() + "-AU", mcu=mcu, script=script), "1 0 512")

    def test_adc_references_and_a_floating_input(self):
        body = ADC + "int main(void) { start(); DDRC = PORTC = 2; DDRC = PORTC = 0; number(adc(0x40)); " \
                     "number(adc(0xC0)); number(adc(0x4E)); number(adc(0x41)); }"
        self.assertEqual(self.shown(body, script="analog PC0=0.55V; wait 100ms"), "112 512 225 0")

    def test_the_uart_takes_ten_bits_a_byte_and_overruns(self):
        body = """int main(void) { start(); UBRR0 = 103; UCSR0B = 0x18; TCCR1B = 3;
            for (uint8_t i = 0; i < 4; i++) { while (!(UCSR0A & 0x20)); UDR0 = 'a' + i; }
            while (!(UCSR0A & 0x40)); number(TCNT1); _delay_ms(20); number(UCSR0A & 8); send(1, UDR0);
                send(1, UDR0); }"""
        self.assertEqual(self.shown(body, "--serial", "u.txt", script='send "wxyz"; wait 50ms'), "1040 8 wx")
        self.assertEqual(self.read("u.txt"), "abcd")

    def test_the_watchdog_resets_and_interrupts_out_of_sleep(self):
        body = """ISR(WDT_vect) {} int main(void) { uint8_t causes = MCUSR; MCUSR = 0; wdt_disable(); start();
            number(causes); set_sleep_mode(SLEEP_MODE_PWR_DOWN); if (causes == 1) wdt_enable(WDTO_250MS);
            else { WDTCSR = 0x18; WDTCSR = 0x40 | WDTO_500MS; sei(); } sleep_mode(); print("woke"); sleep_mode(); }"""
        self.shown(body, script='at 260ms; expect 1 "1"; at 780ms; expect 1 "8"; at 840ms; expect 1 "8 woke"')

    def test_the_clock_prescaler(self):
        self.build("#include <avr/power.h>\nint main(void) { clock_prescale_set(clock_div_4); start(); }")
        self.assertEqual(self.operate()["timing"]["pulse-width"]["worst_ns"], 4 * 18 * 62.5)

    def test_eeprom_from_the_elf_file_a_hex_file_a_raw_one_or_nowhere(self):
        main = "int main(void) { start(); number(eeprom_read_byte((uint8_t *)0)); }"
        self.assertEqual(self.shown("uint8_t EEMEM stored = 7;" + main), "7")
        self.assertEqual(self.shown(main, "--eeprom", self.write("e.eep", ":010000002AD5\n:00000001FF\n")), "42")
        self.assertEqual(self.shown(main, "--eeprom", self.write("e.bin", b"\x09")), "9")
        report = self.operate()
        self.assertEqual(report["screen"]["text"][0][:3], "255")
        self.assertIn("--eeprom", str(report["input"]["remarks"]))
        self.refused("run", "fw.elf", "--clock", "1MHz", "--eeprom", self.write("e.bin", bytes(1025)), saying="e.bin")

    def test_ram_and_a_polled_module_on_the_external_bus(self):
        body = """#include <avr/io.h>
            #define AT(address) (*(volatile uint8_t *)(address))
            static void send(uint8_t rs, uint8_t b) { while (AT(0x8002) & 0x80); AT(0x8000 + rs) = b; }
            int main(void) { XMCRA = 0x8C; AT(0x4000) = 'X'; send(0, 0x38); send(0, 0x0C); send(0, 1);
                send(1, AT(0x4000)); }"""
        self.build(body, "atmega2560", prelude="")
        run = ["fw.elf", "--board", self.write("b.json", '{"module_at": "0x8000-0x80FF"}'), "--set",
               "controller=HD44780U",
               "--map", "RS=XA0,RW=XA1,E=XE,DB=PA", "--clock"]
        report = self.report(*run, "4MHz")
        self.assertEqual((report["screen"]["text"][0][0], rules(report)), ("X", []))
        self.assertEqual(report["timing"]["pulse-width"]["worst_ns"], 3 * 250)
        self.assertIn("pulse-width", rules(self.report(*run, "16MHz", status=1)))

    def test_skipping_is_cycle_exact(self):
        body = """static volatile uint16_t ticks; ISR(TIMER0_OVF_vect) { ticks++; } ISR(TIMER2_COMPA_vect) { PINC = 1; }
            int main(void) { start(); TCCR0B = 3; TIMSK0 = TCCR1B = 1; OCR2A = 77; TCCR2A = 2; TCCR2B = 4;
                TIMSK2 = 2; sei();
                for (uint8_t i = 1; i < 30; i++) { send(0, 0x80); _delay_loop_1(i * 7); _delay_loop_2(i * 997);
                    _delay_ms(21); number(TCNT1); for (ticks = 0; ticks < i;); number(TCNT1);
                    TIFR1 = 1; while (!(TIFR1 & 1)); number(TCNT0); } cli(); }"""
        self.build(body)
        self.operate("--vcd", "a.vcd")
        self.operate("--vcd", "b.vcd", "--no-skip")
        self.assertGreater(len(self.read("a.vcd")), 20_000)
        self.assertTrue(self.read("a.vcd") == self.read("b.vcd"))
