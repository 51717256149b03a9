"""Live firmware: the examples, their planted bugs, and what is corrected in simavr."""
import re

from support import ROOT, Case, read_pbm, rules

EXAMPLES = {
    "character": ("16x2", "--map", "RS=PB0,RW=PB1,E=PB2,DB4=PD4,DB5=PD5,DB6=PD6,DB7=PD7"),
    "ks0108": ("wg12864a", "--map", "DI=PC0,RW=PC1,E=PC2,CS1=PC3,CS2=PC4,DB=PD"),
    "t6963c": ("wg160128b", "--map", "CD=PC0,WR=PC1,RD=PC2,CE=PC3,RST=PC4,DB=PD"),
    "backpack": ("16x2", "--backpack", "pcf8574"),
}
EIGHT_BIT = ("--map", "RS=PB0,RW=PB1,E=PB2,DB=PD")
PRELUDE = """#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/wdt.h>
#include <util/delay.h>
static void send(uint8_t rs, uint8_t byte) { PORTB = rs; PORTD = byte; PORTB |= 4; _delay_us(1); PORTB &= ~4; _delay_ms(3); }
static void start(void) { DDRB = 7; DDRD = 0xFF; send(0, 0x38); send(0, 0x0C); send(1, 'A'); }
"""


def box(left, top, width, height):
    return {(x, y) for x in range(left, left + width) for y in range(top, top + height)}


def glyph(rows, left, top):
    return {(left + x, top + y) for y, row in enumerate(rows) for x, dot in enumerate(row) if dot in "#1"}


class Firmware(Case):
    def example(self, name, *arguments, bug="", file=None, **options):
        self.make_firmware(f"{name}{bug}.elf")
        module, *wiring = EXAMPLES[name]
        return self.report(file or f"{name}{bug}.elf", *wiring, "--clock", "16MHz", "--power-on", "0", *arguments, module=module, command="avr", **options)

    def program(self, body, *arguments, mcu="atmega328p", flags=("-gdwarf-4",), clock="16MHz", **options):
        self.write("fw.c", PRELUDE + body)
        self.call("avr-gcc", f"-mmcu={mcu}", "-DF_CPU=16000000UL", "-std=gnu11", "-Os", *flags, "-o", "fw.elf", "fw.c")
        return self.report("fw.elf", "--clock", clock, *(arguments if "--map" in arguments else EIGHT_BIT + arguments), command="avr", **options)

    def dots(self):
        return glyph(read_pbm(self.read("out.pbm")), 0, 0)


class Examples(Firmware):
    def test_character(self):
        report = self.example("character", "--dots", "out.pbm")
        self.assertEqual((report["screen"]["text"], rules(report)), (["Greenhouse 21.5C", "₁ 64%  vent open"], []))
        self.assertEqual(self.dots() & box(0, 8, 5, 8), glyph([f"{row:05b}" for row in (4, 4, 10, 10, 17, 17, 14, 0)], 0, 8))

    def test_ks0108(self):
        self.assertEqual(rules(self.example("ks0108", "--dots", "out.pbm")), [])
        expected = box(4, 60, 120, 1) ^ {(x, x // 2) for x in range(128)}
        for bar in range(10):
            expected ^= box(6 + 12 * bar, 54 - 5 * bar, 8, 5 + 5 * bar)
        self.assertEqual(self.dots(), expected)

    def test_t6963c(self):
        self.assertEqual(rules(self.example("t6963c", "--dots", "out.pbm")), [])
        font = {chr(int(meaning, 16)): rows.split() for meaning, rows in
                re.findall(r"^\w\w U\+(\w+).*\n((?:[.#]{5}\n)+)", (ROOT / "fonts/t6963c-0101.font").read_text("utf-8"), re.M)}
        expected = box(0, 6, 160, 12) | {(x, y) for x, y in box(0, 100, 160, 2) if x % 4 < 2}
        for column, row, text in [(4, 1, "COLD STORE 2"), (2, 5, "Air      -18.4 C"), (4, 9, "Door open")]:
            for n, character in enumerate(text):
                expected ^= glyph(font[character], 8 * (column + n) + 3, 8 * row)
        self.assertEqual(self.dots(), expected ^ glyph([f"{row:08b}" for row in (0x18, 0x3C, 0x3C, 0x3C, 0x7E, 0xFF, 0, 0x18)], 16, 72))

    def test_backpack_at_the_programmed_bit_rate(self):
        report = self.example("backpack")
        self.assertEqual((report["screen"]["text"], rules(report)), (["Tank A: 73%     ", "Tank B: 18% LOW "], []))
        self.assertAlmostEqual(report["timing"]["pulse-width"]["worst_ns"], 9 * 10_000, delta=3000)

    def test_each_planted_bug_is_reported_at_its_line(self):
        for name, rule in [("character", "read-access"), ("ks0108", "missing-dummy-read"), ("t6963c", "auto-mode-command"), ("backpack", "busy")]:
            with self.subTest(name):
                lines = (ROOT / f"examples/avr/{name}.c").read_text().splitlines()
                line = 1 + next(n for n, text in enumerate(lines) if "/* the bug */" in text)
                finding = self.example(name, "--fail-on", "warning", bug="-bug", status=1)["findings"][0]
                self.assertEqual(finding["rule"], rule)
                self.assertRegex(finding["places"][0]["source"], rf"\b{name}\.c:{line} in ")
                self.assertRegex(finding["places"][0]["source"], r" in main$")

    def test_replaying_the_recording_gives_the_same_result(self):
        for name, (module, option, value) in EXAMPLES.items():
            for bug in ("", "-bug"):
                with self.subTest(name + bug):
                    live = self.example(name, "--vcd", "run.vcd", "--dots", "live.pbm", bug=bug, status=None)
                    replay = self.report("run.vcd", "--power-on", "0", "--dots", "out.pbm", *[option, value] * (name == "backpack"), module=module, status=None)
                    self.assertEqual(self.read("out.pbm"), self.read("live.pbm"))
                    self.assertEqual(replay["timing"], live["timing"])
                    self.assertEqual(*([(f["rule"], f["count"], f["first_ns"]) for f in report["findings"]] for report in (replay, live)))

    def test_intel_hex_has_addresses_for_sources(self):
        self.example("character", bug="-bug", status=1)
        self.call("avr-objcopy", "-O", "ihex", "character-bug.elf", "fw.hex")
        report = self.example("character", "--mcu", "ATmega328P", file="fw.hex", status=1)
        self.assertEqual(report["screen"]["text"][0], "Greenhouse 21.5C")
        self.assertRegex(report["findings"][0]["places"][0]["source"], r"^0x[0-9a-f]{4}, from 0x")
        run = ["-m", "16x2", "--clock", "1MHz", *EIGHT_BIT]
        self.refused("avr", "fw.hex", *run, saying="add --mcu")
        self.refused("avr", "fw.hex", *run, "--mcu", "z80", saying="no part \"z80\"")
        self.refused("avr", self.write("bad.hex", self.read("fw.hex").replace("0C94", "0C95", 1)), *run, saying="bad.hex:1: the record's checksum")
        self.refused("avr", "character.elf", *run[:4], "--map", "E=PB2", saying="no port pin for")
        self.refused("avr", "character.elf", *run[:4], "--map", "E=PZ2", saying="has no port Z")

    def test_strict_reads_withhold_early_data(self):
        report = self.example("character", "--strict-reads", "--at", "200ms", bug="-bug", status=1)
        self.assertEqual(report["screen"]["text"][0], " " * 16)  # the pull-ups read as busy for ever


class Simulation(Firmware):
    def test_edges_come_as_their_instructions_end(self):
        pulse = 'int main(void) { start(); __asm__ volatile("ldi r24, 1\\n sbi 5, 2\\n %s" ::: "r24"); }'
        for falling, cycles in [("out 5, r24", 1), ("cbi 5, 2", 2), ("nop\\n sts 0x25, r24", 3)]:
            self.assertEqual(self.program(pulse % falling, status=None)["timing"]["pulse-width"]["worst_ns"], 62.5 * cycles)

    def test_inputs_pass_through_the_synchroniser(self):
        read = 'int main(void) { start(); DDRD = PORTD = 0; PORTB = 2; __asm__ volatile("sbi 5, 2\\n %s in r0, 9"); _delay_us(1); PORTB &= ~4; }'
        for nops, status in [(2, 1), (3, 0)]:
            report = self.program(read % ("nop\\n" * nops), status=status)
            self.assertEqual(report["timing"]["read-access"]["worst_ns"], 62.5 * (nops - 0.5))

    def test_an_output_left_on_contends_with_a_read(self):
        report = self.program("int main(void) { start(); send(2, 0); }", "--vcd", "run.vcd", status=1)
        self.assertEqual((rules(report), rules(self.report("run.vcd", status=1))), (["bus-contention"], ["bus-contention"]))

    def test_entering_an_interrupt_costs_four_cycles(self):
        body = """ISR(TIMER0_OVF_vect, ISR_NAKED) { __asm__ volatile("ret"); }
        int main(void) { start(); TIMSK0 = TCCR0B = 1; _delay_ms(1); __asm__ volatile("sbi 5, 2\\n sei\\n nop\\n nop\\n nop\\n cbi 5, 2"); }"""
        cycles = self.program(body)["timing"]["pulse-width"]["worst_ns"] / 62.5
        self.assertEqual(cycles, 1 + 3 + 2 + 4 + 3 + 4)  # SEI, the NOPs and CBI; the entry, JMP and RET

    def test_the_three_ends_of_a_run(self):
        forever = "int main(void) { start(); for (;;) { send(0, 0x80); send(1, %s); } }"
        self.assertIn("halted", self.program("int main(void) { start(); for (;;); }")["input"]["ending"])
        self.assertIn("stood still for 100 ms", self.program(forever % "'B'", "--idle", "100ms")["input"]["ending"])
        report = self.program(forever % "'A' + EEDR++ % 23", "--idle", "100ms", "--time-limit", "400ms", clock="14.7456MHz")
        self.assertEqual((report["input"]["end_ns"], "time limit" in report["input"]["ending"]), (400e6, True))
        self.assertEqual(self.program(forever % "'B'", "--at", "8ms")["screen"]["text"][0][0], "A")

    def test_crashes_are_reported_with_their_place(self):
        for statement, cause in [("*(volatile char *)0x5000 = 1;", "a write outside RAM"), ("((void (*)(void))0x3000)();", "a jump out of the program, to 0x6000"),
                                 ("void (*volatile f)(void) = 0; f();", "a jump to the reset vector"), ("TIMSK0 = TCCR0B = 1; sei();", "an interrupt with no handler"),
                                 ('EEDR++; __asm__(".word 1");', "an invalid instruction")]:
            with self.subTest(cause):
                finding = self.program("int main(void) { start();\n%s\nfor (;;) EEDR++; }" % statement, status=1)["findings"][0]
                self.assertEqual(finding["rule"], "firmware-crash")
                self.assertRegex(finding["message"], cause + r".* at address 0x[0-9a-f]{4}")
                self.assertRegex(finding["places"][0]["source"], "^0x0040" if "handler" in cause else r"^fw\.c:8 in main")  # that is the vector

    def test_the_watchdog_is_no_crash(self):
        report = self.program("int main(void) { uint8_t again = MCUSR & 8; MCUSR = 0; wdt_disable(); start(); if (!again) wdt_enable(0); for (;;); }")
        self.assertEqual((report["screen"]["text"][0][:3], rules(report)), ("AA ", []))

    def test_a_loop_that_keeps_restarting_a_timer_still_ends(self):
        for loop in ["wdt_enable(WDTO_2S); for (;;) wdt_reset();", "TCCR1B = 5; for (;;) TCNT1 = 0;", "SPCR = 0x53; for (;;) SPDR = 1;"]:
            # While INT0 or INT1 is low, simavr runs a timer on every cycle, which would hide the fault.
            report = self.program("int main(void) { start(); PORTD = 0xFF; %s }" % loop, "--idle", "50ms")
            self.assertIn("stood still for 50 ms", report["input"]["ending"])

    def test_usb_set_up_runs_on_all_seven_endpoints(self):
        body = """int main(void) { PLLCSR = 2; while (!(PLLCSR & 1));
            for (uint8_t n = 0; n < 7; n++) { UENUM = n; UECONX = UECFG1X = UESTA0X = UEINTX = 0; UEDATX = n; } start(); }"""
        self.assertEqual(self.program(body, "--mcu", "atmega32u4", mcu="atmega32u4")["screen"]["text"][0][0], "A")

    def test_every_part_runs_and_leaves_standard_output_alone(self):
        # ldi r16, 0x3F; out DDRB, r16; sbi PORTB, 0; cbi PORTB, 0; rjmp . -- with port B where the part has it.
        def program(ddr):
            words = [0xE30F, 0xB900 | ddr >> 4 << 9 | ddr & 15, 0x9A00 | ddr + 1 << 3, 0x9800 | ddr + 1 << 3, 0xCFFF]
            record = bytes([10, 0, 0, 0]) + b"".join(word.to_bytes(2, "little") for word in words)
            return f":{record.hex()}{-sum(record) & 255:02x}\n:00000001FF\n"
        run = ["--clock", "1MHz", "--map", "E=PB0,RS=PB1,DB4=PB2,DB5=PB3,DB6=PB4,DB7=PB5", "--mcu"]
        for part in self.call("simavr", "--list-cores", status=None).out.split()[3:]:
            old_map = re.fullmatch(r"attiny.*|atmega(8|16|32|128)[lL]?", part)
            self.write("fw.hex", program(0x17 if old_map else 0x04))
            with self.subTest(part):
                if part.endswith("m1"):
                    self.refused("avr", "fw.hex", "-m", "16x2", *run, part, saying="simavr crashes")
                else:
                    self.assertEqual(self.report("fw.hex", *run, part, command="avr")["input"]["strobes"], 1)

    def test_without_dwarf_the_symbol_is_named(self):
        report = self.program("int main(void) { start(); PORTB |= 4; PORTB &= ~4; }", flags=(), mcu="atmega2560", status=1)
        self.assertRegex(report["findings"][0]["places"][0]["source"], r"^main\+0x[0-9a-f]+ \(0x")

    def test_interrupt_driven_i2c_names_the_code_that_started_it(self):
        source = (ROOT / "examples/avr/backpack.c").read_text()
        buffered = """static volatile uint8_t queue[4], sent;
        __attribute__((signal, used)) void TWI_vect(void) { TWDR = queue[sent & 3]; TWCR = 1 << TWINT | 1 << TWEN | (sent++ < 4 ? 1 << TWIE : 1 << TWSTO); }
        static void write_nibble(uint8_t bits) { queue[0] = ADDRESS << 1; queue[1] = queue[3] = bits; queue[2] = bits | E; sent = 0;
            __asm__("sei"); TWCR = 1 << TWINT | 1 << TWEN | 1 << TWIE | 1 << TWSTA; while (sent < 5 || TWCR & 1 << TWSTO); }
        """
        source = source[:source.index("static void twi(")] + buffered + source[source.index("static void send"):]
        self.write("fw.c", source)
        self.call("avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", "-DBUG", "-std=gnu11", "-Os", "-gdwarf-4", "-o", "fw.elf", "fw.c")
        finding = self.report("fw.elf", "--clock", "16MHz", "--backpack", "pcf8574", command="avr", status=1)["findings"][0]
        line = source[:source.index("/* the bug */")].count("\n") + 1
        self.assertEqual(finding["rule"], "busy")
        self.assertIn(f"from fw.c:{line} in main", finding["places"][0]["source"])

    def test_bit_banged_i2c(self):
        source = (ROOT / "examples/avr/backpack.c").read_text()
        soft = """static void line(uint8_t bit, uint8_t high) { DDRC = high ? DDRC & ~bit : DDRC | bit; _delay_us(3); }
        static void twi_write(uint8_t byte) { for (uint8_t i = 0; i < 9; i++, byte = byte << 1 | 1) { line(1, byte & 0x80); line(2, 1); if (i == 8 && PINC & 1) for (;;); line(2, 0); } }
        static void write_nibble(uint8_t bits) { line(1, 0); line(2, 0); twi_write(ADDRESS << 1); twi_write(bits); twi_write(bits | E); twi_write(bits); line(1, 0); line(2, 1); line(1, 1); }
        """
        self.write("fw.c", source[:source.index("static void twi(")] + soft + source[source.index("static void send"):])
        self.call("avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", "-std=gnu11", "-Os", "-o", "fw.elf", "fw.c")
        self.assertEqual(self.report("fw.elf", "--clock", "16MHz", "--map", "SCL=PC1,SDA=PC0", command="avr")["screen"]["text"][0], "Tank A: 73%     ")
