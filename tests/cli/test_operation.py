"""Boards, scripts, suites and trial runs: what all processors share, tried on the AVR."""
import json
import shutil
import xml.etree.ElementTree as ElementTree

import jsonschema

from avr_support import DRIVER, MAP, AvrCase
from support import ROOT, rules
from test_avr import EXAMPLES

TWI = """static void go(uint8_t c) { TWCR = c | 0x84; while (!(TWCR & 0x80)); }
static uint8_t put(uint8_t b) { TWDR = b; go(0); return TWSR & 0xF8; }
static void stop(void) { TWCR = 0x94; while (TWCR & 0x10); }
"""


class Menu(AvrCase):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/menu", self.folder, dirs_exist_ok=True)
        self.call("make", "-sB")

    def walk(self, script, *arguments, **options):
        return self.vlcd("run", "thermostat.elf", "--board", "board.json", "--script", self.write("s.vlcd", script),
                         *arguments, **options)

    def test_the_suite_passes_beside_a_trace_and_each_expectation_is_a_case(self):
        suite = json.loads(self.read("suite.json"))
        suite["tests"] = [{**suite["defaults"], **test} for test in suite.pop("tests")]
        suite["defaults"] = {}
        suite["tests"].append({"name": "trace", "trace": str(ROOT / "examples/scripts/hello.vlcd"), "module": "16x2"})
        self.assertIn("3 passed", self.vlcd("test", self.write("all.json", json.dumps(suite)), "--junit", "j.xml").out)
        names = [case.get("name") for case in ElementTree.parse(self.folder / "j.xml").iter("testcase")]
        self.assertEqual(sum("keys.vlcd:" in name for name in names), 5)

    def test_a_failure_shows_its_line_the_screen_and_the_uart(self):
        out = self.walk('await "Room"\nwait 50ms\nexpect 2 "Set   21°C"\npress select', "--html", "r.html",
                        status=1).out
        self.assertRegex(out, r"(?s)mismatch: s\.vlcd:3.*│Set   20.C .*last lines:\s+Thermostat")
        self.assertEqual(self.read("r.html").split("Steps")[1].split("</table>")[0].count("<img"), 3)

    def test_all_parts_runs_it_once_for_each(self):
        self.build('int main(void) { start(); send(0, 1); _delay_ms(1.8); print("Hasty"); for (;;); }')
        parts = self.operate("--all-parts", script="wait 100ms", status=1)["parts"]
        self.assertEqual([(part["osc"], part["rule"]) for part in parts[:3]],
                         [("slow", "busy"), ("typ", None), ("fast", None)])
        self.assertIn("fw.c:1 in main", parts[0]["message"])

    def test_update_and_screenshots(self):
        script = 'wait 200ms; screenshot a.txt; press select; expect-screen b.txt'
        self.walk(script, status=1)
        self.walk(script, "--update")
        self.assertEqual((self.read("a.txt")[:4], self.read("b.txt")[:7]), ("Room", "→Target"))
        self.walk(script)

    def test_a_bad_line_is_found_before_anything_is_written(self):
        for line, words in [("press nothing", "the keys are: right"), ("turn knob 1", "no encoder"), ("jump", "jump"),
                            ("analog A0=much", "a voltage"), ("pin PD9=1", "no pin PD9"), ('await "a" in 1s', "within"),
                            ("send hello", "in quotes")]:
            error = self.walk(f"screenshot a.txt\n{line}", status=2).err
            self.assertRegex(error, f"s.vlcd:2: .*{words}")
            self.assertFalse((self.folder / "a.txt").exists())

    def test_no_output_may_be_an_input(self):
        self.walk("screenshot home.png", "--expect", "home.png", status=2)
        for victim in ("board.json", "s.vlcd", "home.png"):
            self.assertIn(victim, self.walk("await-screen home.png", "--serial", victim, status=2).err)

    def test_skipping_changes_no_recording(self):
        for script in ("keys.vlcd", "uart.vlcd"):
            for name, more in [("a", []), ("b", ["--no-skip"])]:
                self.walk(self.read(script), "--vcd", name + ".vcd", "--serial", name + ".log", *more)
            self.assertTrue(self.read("a.vcd") == self.read("b.vcd"))
            self.assertEqual(self.read("a.log"), self.read("b.log"))
        self.assertEqual(self.read("a.log"), "Thermostat\nOK\n?\n")


class Boards(AvrCase):
    def board(self, **inputs):
        board = {"format": 1, "extends": "uno", "inputs": inputs}
        jsonschema.validate(board, json.loads((ROOT / "docs/board.schema.json").read_text()))
        return "--board", self.write("b.json", json.dumps(board))

    def test_built_in_boards_fit_the_schema(self):
        schema = json.loads((ROOT / "docs/board.schema.json").read_text())
        for path in ROOT.glob("boards/*.json"):
            jsonschema.validate(json.loads(self.vlcd("boards", path.stem.upper()).out), schema)

    def test_arduino_pin_numbers(self):
        for board, mcu, numbers in [("uno", "atmega328p", "8 D9 10 11 12 13"),
                                    ("mega", "atmega2560", "53 52 51 50 10 11"),
                                    ("leonardo", "atmega32u4", "17 15 16 14 8 9")]:
            self.build('int main(void) { start(); print("Hi"); }', mcu)
            wiring = ",".join(f"{link.split('=')[0]}={pin}" for link, pin in zip(MAP.split(","), numbers.split()))
            self.assertIn(MAP, self.report("fw.elf", "--board", board, "--map", wiring)["input"]["wiring"])

    def test_keys_to_either_rail(self):
        body = "int main(void) { start(); for (uint8_t was = 99;;) if ((PIND & 12) != was) number(was = PIND & 12); }"
        board = self.board(a={"type": "key", "pin": 2}, b={"type": "key", "pin": 3, "to": "supply"})
        self.assertEqual(self.shown(body, *board, script="wait 50ms; press a; press b; pin PD2=0; wait 5ms"),
                         "4 0 4 12 4 0")

    def test_a_matrix(self):
        body = """int main(void) { start(); PORTC = 7; for (;;) for (uint8_t row = 0; row < 2; row++) {
            DDRD = 4 << row; _delay_us(5); if (~PINC & 7) number(10 * row + (~PINC & 7)); while (~PINC & 7); } }"""
        board = self.board(pad={"type": "matrix", "rows": [2, 3], "columns": ["A0", "A1", "A2"],
                                "keys": [[1, 2, 3], ["*", None, "ok"]]})
        self.assertEqual(self.shown(body, *board, script="wait 50ms; press 2; press ok; press *"), "2 14 11")

    def test_an_encoder_on_an_interrupt(self):
        body = """static volatile int count; ISR(INT0_vect) { count += PIND & 8 ? 1 : -1; }
            int main(void) { start(); EICRA = 2; EIMSK = 1; sei(); for (;;) { send(0, 0x80); number(count); } }"""
        self.build(body)
        self.operate(*self.board(knob={"type": "encoder", "a": 2, "b": 3}),
                     script='wait 50ms; turn knob 5; expect 1 "5"; turn knob -7; expect 1 "-2"')

    def test_an_i2c_device_keeps_its_registers_and_others_are_not_acknowledged(self):
        body = TWI + """int main(void) { start(); TWBR = 72; go(0x20); number(put(0xA0)); stop();
            go(0x20); number(put(0xD0)); put(1); put(77); go(0x20); put(0xD0); put(0); go(0x20); put(0xD1);
            for (uint8_t i = 0; i < 3; i++) { go(i < 2 ? 0x40 : 0); number(TWDR); } stop(); }"""
        board = self.board(rtc={"type": "i2c", "address": "0x68", "size": 64, "data": "05 30 12"})
        self.assertEqual(self.shown(body, *board), f"{0x20} {0x18} 5 77 18")

    def test_faults_name_the_file_and_the_key(self):
        self.build("int main(void) { start(); }")
        for text, words in [('{"format": 2}', "format"), ('{"extends": "b.json"}', "circle"), ('{"mpu": 1}', "mpu"),
                            ('{"inputs": {"k": {"type": "key"}}}', '"pin" is missing'), ('{"clock": "fast"}', "clock"),
                            ('{"extends": "uno", "inputs": {"k": {"type": "key", "pin": 99}}}', "inputs: k")]:
            self.refused("run", "fw.elf", "--board", self.write("b.json", text), saying=["b.json", words])


class Trial(AvrCase):
    def test_each_example_is_wired_as_its_author_says(self):
        for name, (module, *wiring) in EXAMPLES.items():
            with self.subTest(name):
                self.make_firmware(f"{name}.elf")
                run = [f"{name}.elf", "--clock", "16MHz", "--dots"]
                self.report(*run, "given.pbm", *wiring, module=module)
                self.assertIn("trial run", str(self.report(*run, "found.pbm", module=module)["input"]["remarks"]))
                self.assertEqual(self.read("given.pbm"), self.read("found.pbm"))

    def test_firmware_that_only_initialises_until_a_key_is_pressed(self):
        self.build('int main(void) { DDRD = 0x80; start(); while (PINC & 1); print("Hi"); }')
        self.report("fw.elf", "--clock", "16MHz", "--script", self.write("s.vlcd", 'wait 1s; press PC0; expect 1 "Hi"'))

    def test_a_polled_bus_over_two_ports(self):
        source = (ROOT / "examples/avr/ks0108.c").read_text()
        self.assertRegex(source, r"PORTD = byte;")
        source = source.replace("PORTD = byte;", "PORTB = byte & 15; PORTD = byte & 0xF0;")
        source = source.replace("DDRD = 0xFF;", "{ DDRB = 15; DDRD = 0xF0; }").replace("DDRD = 0;", "DDRB = DDRD = 0;")
        source = source.replace("PORTD = 0;", "PORTB = PORTD = 0;").replace("PIND", "((PINB & 15) | (PIND & 0xF0))")
        self.build(source, prelude="")
        self.assertIn("DB3=PB3,DB4=PD4",
                      self.report("fw.elf", "--clock", "16MHz", module="wg12864a")["input"]["wiring"])

    def test_shift_registers_bit_banged_and_on_the_spi(self):
        banged = "for (uint8_t m = 0x80; m; m >>= 1) { PORTB = b & m ? 8 : 0; PORTB |= 32; PORTB &= ~32; }"
        for shift in (banged, "SPCR = 0x50; SPDR = b; while (!(SPSR & 0x80));"):
            lines = DRIVER.splitlines(True)
            lines[7] = ("static void out(uint8_t b) { %s PORTB |= 4; PORTB &= ~4; } static void nibble(uint8_t rs, "
                        "uint8_t n) { n = rs << 6 | (n & 15); out(n); out(n | 16); out(n); }\n" % shift)
            self.build('int main(void) { start(); print("Three wires"); }', prelude="".join(lines))
            live = self.report("fw.elf", "--clock", "16MHz", "--vcd", "r.vcd")
            self.assertEqual(live["input"]["wiring"], "SCK=PB5,SER=PB3,RCK=PB2 to a 74hc595 backpack")
            for report in (live, self.report("r.vcd", "--backpack", "74hc595")):
                self.assertEqual((report["screen"]["text"][0].strip(), rules(report)), ("Three wires", []))

    def test_a_blinking_light_is_no_module(self):
        self.build("int main(void) { DDRB = 32; for (;;) { PINB = 32; _delay_ms(100); } }")
        self.refused("run", "fw.elf", "--clock", "16MHz", saying=["give --map", "These pins move: PB5"])


class Endings(AvrCase):
    def test_a_long_delay_is_not_the_end(self):
        for delay in ("_delay_ms(8000);",
                      "TCCR1B = 5; for (uint8_t i = 0; i < 2; i++) { TIFR1 = 1; while (!(TIFR1 & 1)); }"):
            body = 'int main(void) { start(); print("A"); %s print("B"); sei(); for (;;); }' % delay
            self.assertEqual(self.shown(body), "AB")
            self.assertEqual(self.shown(body, "--time-limit", "5s"), "A")

    def test_what_the_firmware_waits_for(self):
        for loop, words in [("while (!(PIND & 4));", "polling PD2"), ("while (!(UCSR0A & 0x80));", "polling the UART"),
                            ("sei(); for (;;) sleep_mode();", "asleep")]:
            self.build("int main(void) { start();\n%s }" % loop)
            self.assertRegex(self.operate("--time-limit", "1s")["input"]["waiting"], words + r".* at fw\.c:2 in main")

    def test_a_poll_that_never_ends_is_a_hang_unless_nothing_waits_on_it(self):
        source = (ROOT / "examples/avr/character.c").read_text()
        for old, new, expected in [("while (status & 0x80)", "while (!(status & 0x80))", ["firmware-hang"]),
                                   ("return 0;", "for (;;) wait_until_ready();", [])]:
            self.build(source.replace(old, new), prelude="")
            report = self.report("fw.elf", "--clock", "16MHz", *EXAMPLES["character"][1:], "--at", "400ms", status=None)
            self.assertEqual([rule for rule in rules(report) if rule.startswith("firmware")], expected)

    def test_a_finding_is_headed_by_the_users_own_demangled_function(self):
        self.build("""#line 1 "wiring_digital.c"
            __attribute__((noinline)) void digitalWrite(uint8_t value) { PORTB = value; }
            #line 1 "panel.cpp"
            struct Panel { __attribute__((noinline)) void hasty(char c) { digitalWrite(c); digitalWrite(0);
                GPIOR0 = 1; } };
            int main() { start(); print("A"); Panel panel; panel.hasty(2); panel.hasty(2); GPIOR0 = 2; }""",
                   source="fw.cpp")
        self.assertRegex(self.operate(status=None)["findings"][0]["places"][0]["source"],
                         r"^panel\.cpp:1 in Panel::hasty, from panel\.cpp:3 in main")
