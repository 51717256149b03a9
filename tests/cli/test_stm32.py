"""STM32 firmware: the examples, images, the two bounds, faults and skipping."""
import json
import shutil

from stm32_support import DRIVER, Stm32Case
from support import ROOT, read_pbm, rules

GRAPHIC = ("--map", "DI=PB0,RW=PB1,E=PB10,CS1=PB12,CS2=PB13,DB=PA")
PLL_72 = ("R(0x40021004) = 7 << 18 | 1 << 16; R(0x40021000) |= 0x1010000; "
          "R(0x40022000) = 2; R(0x40021004) |= 2; faster = 64;")


class Examples(Stm32Case):
    def example(self, name, *arguments, **options):
        shutil.copytree(ROOT / "examples/stm32", self.folder / "stm32", dirs_exist_ok=True)
        self.call("make", "-s", "-f", "stm32/Makefile", name + ".elf")
        return self.report(name + ".elf", "--board", "bluepill", "--power-on", "0", *arguments, **options)

    def test_the_character_drivers_are_wired_by_a_trial_run(self):
        for name, wiring, top in [("character", "RS=PB0,RW=PB1,E=PB10,DB4=PA4", "Spindle 1200 rpm"),
                                  ("backpack", "pcf8574", "Charger 13.8 V  ")]:
            report = self.example(name)
            self.assertIn(wiring, report["input"]["wiring"])
            self.assertEqual((report["screen"]["text"][0], rules(report), report["bounds"]),
                             (top, [], {"unresolved": [], "screens_differ": False}))
        self.assertAlmostEqual(report["timing"]["pulse-width"]["worst_ns"], 9 * 10_000, delta=9000)

    def test_the_graphic_driver_is_right_at_8_mhz_and_fails_at_its_line_at_72(self):
        report = self.example("ks0108", *GRAPHIC, "--dots", "out.pbm", module="wg12864a")
        self.assertEqual((rules(report), report["bounds"]["unresolved"]), ([], []))
        self.assertEqual(read_pbm(self.read("out.pbm")), ["".join(str((x // 8 + y // 8) % 2) for x in range(128))
                                                          for y in range(64)])
        report = self.example("ks0108-72", *GRAPHIC, module="wg12864a", status=1)
        line = (ROOT / "examples/stm32/ks0108.c").read_text().split("too soon")[0].count("\n") + 1
        finding, = (each for each in report["findings"] if each["rule"] == "pulse-width")
        self.assertRegex(finding["source"], rf"^ks0108\.c:{line} in strobe, from .* in draw, .* in main$")

    def test_hex_raw_suites_and_recordings(self):
        live = self.example("character", "--vcd", "run.vcd", "--text", "golden.txt")
        self.assertEqual(self.report("run.vcd")["screen"], live["screen"])
        self.call("arm-none-eabi-objcopy", "-O", "ihex", "character.elf", "fw.hex")
        self.call("arm-none-eabi-objcopy", "-O", "binary", "character.elf", "fw.bin")
        tests = [{"firmware": name, "module": "16x2", "expect": "golden.txt"} for name in ("fw.hex", "fw.bin")]
        self.assertIn("2 passed", self.vlcd("test", self.write("s.json", json.dumps({"tests": tests}))).out)
        self.refused("run", "fw.hex", "--mcu", "stm32g071", saying="stm32g071 is not modelled")
        self.refused("run", "fw.hex", "--clock", "72MHz", saying="crystal")
        self.refused("run", self.write("junk.bin", bytes(64)), "--board", "bluepill", saying="no vector table")

    def test_a_t6963c_is_polled_and_read_back(self):
        self.build("""#define DATA(mode) R(0x40010800) = 0x11111111u * (mode)
            static int get(int cd) { DATA(4); LATCH = 3 << 12 | cd; LATCH &= ~(2 << 12); us(1);
                int b = R(0x40010808) & 255;
                LATCH |= 2 << 12; return b; }
            static void put(int cd, int b) { while ((get(1) & 3) != 3); LATCH = 3 << 12 | cd;
                R(0x4001080C) = b; DATA(2);
                LATCH &= ~(1 << 12); us(1); LATCH |= 1 << 12; }
            static void two(int word, int code) { put(0, word & 255); put(0, word >> 8); put(1, code); }
            static void test(void) { APB2 |= 0xC; LATCH = 3 << 12; OPEN(); two(0, 0x40); two(30, 0x41); put(1, 0x80);
                put(1, 0x94); two(0, 0x24); put(0, 'A' - 32); put(1, 0xC4); put(1, 0xC1); while ((get(1) & 3) != 3);
                put(0, get(0) + 1); put(1, 0xC0); }""", prelude=DRIVER.replace("start(); test();", "test();"))
        report = self.report("fw.elf", "--map", "CD=PB0,WR=PB12,RD=PB13,DB=PA", "--ram", "zero", module="240x64")
        self.assertEqual((report["screen"]["text"][0][:2], rules(report)), ("AB", ["unwritten-ram"]))


class Bounds(Stm32Case):
    def pulse(self, instructions, setup="", **options):
        self.build('static void test(void) { %s LATCH = 0; '
                   'ASM("movs r2, #2; movs r3, #0; str r2, [%%0]; %s; str r3, [%%0]" '
                   ':: "r"(&LATCH) : "r2", "r3", "cc"); }' % (setup, instructions))
        return self.operate(**options)

    def test_cycle_counts_are_those_of_the_reference_manual(self):
        """A store is 1 cycle at least; at most it is 2, and 4 for the bridge."""
        for instructions, least, most in [("nop; nop", 2, 2), ("ldr r2, [sp]; ldr r2, [sp]", 3, 4),
                                          ("b 1f; nop; 1:", 2, 4),
                                          ("udiv r2, r2, r2", 2, 12), ("push {r4-r7}; pop {r4-r7}", 10, 10),
                                          ("ite ne; movne r2, #1; moveq r2, #2", 2, 3), ("umull r2, r3, r3, r3", 3, 5)]:
            with self.subTest(instructions):
                width = self.pulse(instructions)["timing"]["pulse-width"]
                self.assertEqual((width["least_ns"], width["most_ns"]), (125 * (least + 1), 125 * (most + 6)))

    def test_a_limit_fails_only_if_both_bounds_break_it(self):
        for nops, verdict, status in [(1, "fail", 1), (5, "unresolved", 0), (12, "pass", 0)]:
            report = self.pulse("nop;" * nops, PLL_72 + 'print("A");', status=status)
            self.assertEqual(report["timing"]["pulse-width"]["verdict"], verdict)
            self.assertEqual([each["rule"] for each in report["bounds"]["unresolved"]],
                             ["pulse-width"] * (verdict == "unresolved"))

    def test_a_delay_that_only_the_fast_bound_cuts_short(self):
        self.build("""static void test(void) { nibble(1, 4); nibble(1, 1);
                ASM("movs r3, #60; 1: subs r3, #1; bne 1b" ::: "r3");
            send(1, 'B'); }""")
        report = self.operate("--junit", "j.xml", "--html", "r.html")
        self.assertEqual(report["screen"]["text"][0][:2], "AB")
        self.assertIn(("busy", "fast"), [(each["rule"], each["bound"]) for each in report["bounds"]["unresolved"]])
        self.assertIn("the fast bound's differs", str(report["input"]["remarks"]))
        self.assertRegex(self.read("j.xml"), 'name="busy" time="0"><skipped')
        self.assertIn("In the fast bound only", self.read("r.html"))


class Faults(Stm32Case):
    def test_crashes_name_their_line(self):
        for statement, cause in [("R(0x30000000) = 1;", "a write to 0x30000000"),
                                 ("number(R(0x30000000));", "a read of"),
                                 ("R(0x08000000) = 1;", "read-only"), ('ASM("udf #0");', "an invalid instruction"),
                                 ("void (*volatile f)(void) = 0; f();", "a jump out of the program"),
                                 ("void (*volatile f)(void) = (void *)0x08000008; f();", "an even address"),
                                 ('ASM("bkpt");', "a breakpoint"),
                                 ("IRQ(6); R(0xE000EF00) = 6; for (;;);", "no handler (IRQ 6)")]:
            with self.subTest(cause):
                self.build("static void test(void) {\n%s\nprint(\"on\"); }" % statement)
                finding = self.operate(status=1)["findings"][0]
                self.assertEqual(finding["rule"], "firmware-crash")
                self.assertIn(cause, finding["message"])
                self.assertRegex(finding["source"], r"^fw\.c:2 in test")

    def test_what_is_off_or_not_modelled_is_named(self):
        self.build("static void test(void) { R(0x4001100C) = 1;\nwhile (!(R(0x40006404) & 1)); }")
        facts = self.operate("--time-limit", "200ms")["input"]
        self.assertRegex(facts["waiting"], r"CAN1, which is not modelled, at fw\.c:2")
        self.assertRegex(str(facts["remarks"]), r"fw\.c:1 in test, the firmware writes to GPIOC, whose clock is off")
        self.build("static void test(void) {}", prelude=DRIVER.replace("APB2 |= 0xD", "APB2 |= 1"))
        self.refused("run", "fw.elf", saying=["No pin moves", "GPIOB, whose clock is off"])


class Skipping(Stm32Case):
    def test_recordings_are_the_same_without_it(self):
        body = """static volatile uint32_t ticks, sink; static void tick(void) { ticks++; }
            static NOINLINE void lap(void) { send(0, 0x80); number(CYCLES); }
            static void test(void) { VECTOR(-1, tick); R(0xE000E014) = 7919; R(0xE000E010) = 7;
                APB1 |= 1; R(0x40000028) = 99; R(0x4000002C) = 700; R(0x40000014) = 1; R(0x40000000) = 1;
                for (int n = 1; n < 3000; n = n * 5 + 2) {
                    for (volatile int i = -n; i < 9 * n; i++); lap();
                    for (volatile uint8_t i = n; i != 3; i += 5); lap();
                    for (volatile int16_t i = 32000; i > 0; i += 1 + n % 7); lap();
                    for (uint32_t i = 7 * n; i--;) ASM("nop"); lap();
                    for (uint32_t i = 0; i >> 4 < n; i++) sink += 3; number(sink); lap();
                    for (uint32_t i = 0, j = 1; i < n; i++, j += i) sink = j; number(sink); lap();
                    for (volatile uint64_t i = 0xFFFFFF00; i < 0x100000000ull + n; i++); lap();
                    for (uint32_t i = 0; i < 4 * n; i++) if (i == 777) sink++; number(sink); lap();
                    for (ticks = 0; ticks < 3;); lap();
                    for (R(0x40000010) = 0; !R(0x40000010);); lap();
                    while (R(0x40000024) < 20); lap();
                    while (R(0xE000E018) > 300); lap(); } }"""
        for family, level in [("f1", "-O0"), ("f1", "-O2"), ("f4", "-Os")]:
            with self.subTest(family + level):
                self.build(body, family, level)
                skipped, stepped = (self.operate("--vcd", name, *more) for name,
                                    more in [("a", []), ("b", ["--no-skip"])])
                self.assertIn("halted", skipped["input"]["ending"])
                self.assertEqual(skipped, stepped)
                self.assertTrue(self.read("a") == self.read("b"))
