"""The core's exceptions and the peripherals, against the reference manuals."""
import json

from stm32_support import Stm32Case


class Core(Stm32Case):
    def test_priorities_preemption_and_masks(self):
        body = """#define PEND(n) (R(0xE000EF00) = n, ({ ASM("isb" ::: "memory"); }))
            static void high(void) { print("H"); } static void same(void) { print("S"); }
            static void low(void) { print("("); PEND(8); PEND(7); print(")"); }
            static void test(void) { VECTOR(6, low); VECTOR(7, high); VECTOR(8, same); IRQ(6); IRQ(7); IRQ(8);
                PRIORITY(6) = PRIORITY(8) = 0x80; PRIORITY(7) = 0x4F; PEND(6); number(PRIORITY(7));
                ASM("cpsid i"); PEND(8); PEND(7); print("a"); ASM("cpsie i");
                ASM("msr basepri, %0" :: "r"(0x80)); PEND(8); PEND(7); print("b");
                ASM("msr basepri, %0" :: "r"(0)); }"""
        self.assertEqual(self.shown(body), "(H)S64 aHSHbS")

    def test_unprivileged_tasks_keep_their_floats_and_their_callers(self):
        body = """static uint32_t stacks[2][256], *saved[2], turn; static volatile uint32_t done, sums[2];
            static NOINLINE void sum(int n) { float s = 0; for (int i = 0; i < 20000; i++) s += n + 1; sums[n] = s; }
            static void second(void) { sum(1); done = 1; for (;;); }
            static void leader(void) { sum(0); while (!done); uint32_t control; ASM("mrs %0, control" : "=r"(control));
                number(sums[0]); number(sums[1]); number(control);
                R(0x30000000) = 0; }
            __attribute__((used)) uint32_t *pick(uint32_t *sp) { saved[turn] = sp; return saved[turn ^= 1]; }
            static NAKED void swap(void) { ASM("mrs r0, psp; tst lr, #16; it eq; vstmdbeq r0!, {s16-s31};"
                "stmdb r0!, {r4-r11, lr}; bl pick;"
                "ldmia r0!, {r4-r11, lr}; tst lr, #16; it eq; vldmiaeq r0!, {s16-s31};"
                "msr psp, r0; bx lr"); }
            static void tick(void) { R(0xE000ED04) = 1 << 28; }
            static void call(void) { R(0xE000E014) = 9999; R(0xE000E010) = 7; }
            static void test(void) { VECTOR(-1, tick); VECTOR(-2, swap); VECTOR(-5, call); R(0xE000ED20) = 0xFF0000;
                uint32_t *top = stacks[1] + 256; top[-1] = 1 << 24; top[-2] = (uint32_t)second; top[-9] = 0xFFFFFFFD;
                saved[1] = top - 17;
                ASM("msr psp, %0; msr control, %1; isb; svc 0; blx %2"
                :: "r"(stacks[0] + 256), "r"(3), "r"(leader)); }"""
        self.build(body, "f4")
        report = self.operate(status=1)
        self.assertEqual(report["screen"]["text"][0].strip(), "20000 40000 7")
        self.assertRegex(report["findings"][0]["source"], r"^fw\.c:6 in leader, from fw\.c:17 in test")

    def test_sleep_bit_bands_flash_and_a_reset(self):
        body = """static volatile uint32_t word, again; static void tick(void) {}
            static void test(void) { if (again) { print("again"); number(*(volatile uint16_t *)0x0800F000); return; }
                R(0x22000000 + ((uint32_t)&word & 0xFFFFF) * 32 + 4 * 9) = 1; number(word);
                R(0x42000000 + 0x10C0C * 32) = 0;
                number(R(0x42000000 + 0x10C08 * 32) + 2 * R(0x42000000 + 0x21018 * 32));
                VECTOR(-1, tick); R(0xE000E014) = 999; R(0xE000E010) = 3; word = CYCLES; ASM("wfi");
                number((CYCLES - word) / 100); R(0x40022004) = 0x45670123; R(0x40022004) = 0xCDEF89AB;
                R(0x40022010) = 1;
                *(volatile uint16_t *)0x0800F000 = 1234; us(100000); again = 1; R(0xE000ED0C) = 0x05FA0004;
                for (;;); }"""
        self.shown(body, script='at 80ms; expect 1 "512 2 80"; at 200ms; expect 1 "again1234"')

    def test_the_clock_trees(self):
        for family, setup, clock, rate in [
                ("f1", "R(0x40021004) = 14 << 18; R(0x40021000) |= 1 << 24; R(0x40021004) |= 2;", "8MHz", "64 MHz"),
                ("f1", "R(0x40021000) |= 1 << 16; R(0x40021004) = 0x91;", "12MHz", "3 MHz"),
                ("f1", "R(0x40021004) = 2;", "8MHz", "8 MHz"),
                ("f4",
                 "R(0x40023804) = 25 | 336 << 6 | 1 << 16 | 1 << 22; R(0x40023800) |= 0x1010000; R(0x40023808) = 2;",
                 "25MHz", "84 MHz")]:
            self.build("static void test(void) { %s }" % setup, family)
            self.assertIn(f"ran at {rate},", str(self.operate("--clock", clock)["input"]["remarks"]))
        self.assertIn("if the crystal is not 8 MHz", str(self.operate()["input"]["remarks"]))


class Peripherals(Stm32Case):
    def board(self, **inputs):
        return "--board", self.write("b.json", json.dumps({"inputs": inputs}))

    def test_timers(self):
        body = """#define T(offset) R(0x40000400 + (offset))
            static volatile uint32_t updates, compares;
            static void on_timer(void) { uint32_t flags = T(0x10); T(0x10) = ~flags; updates += flags & 1;
                compares += flags >> 1 & 1; }
            static void test(void) { APB1 |= 2; VECTOR(29, on_timer); IRQ(29); T(0x28) = MHZ * 10 - 1; T(0x2C) = 99;
                T(0x34) = 20; T(0x14) = 1; T(0x10) = 0; T(0x0C) = 3; T(0) = 1; us(5505); T(0) = 0;
                number(updates); number(compares); number(T(0x24) / 5);
                T(0) = 0x19; us(3000); number(T(0)); number(T(0x24)); }"""
        for family in ("f1", "f4"):
            self.assertEqual(self.shown(body, family=family), "5 6 10 24 99")

    def test_an_encoder_on_a_timer(self):
        body = """static void test(void) { APB1 |= 2; R(0x40000408) = 3; R(0x40000400) = 1;
            for (;;) { send(0, 0x80); number(R(0x40000424)); } }"""
        self.shown(body, *self.board(knob={"type": "encoder", "a": "PA6", "b": "PA7"}),
                   script='wait 50ms; turn knob 3; expect 1 "12"; turn knob -4; expect 1 "65532"')

    def test_pulls_open_drains_and_exti(self):
        body = """static void on_edge(void) { number(R(0x40013C14)); R(0x40013C14) = 0x20; }
            static void test(void) { R(0x4002000C) = 0x409; R(0x40020004) = 4; R(0x40020014) = 4; R(0x40020000) = 0x10;
                number(R(0x40020010) & 7); R(0x40013C00) = R(0x40013C0C) = 0x20; VECTOR(23, on_edge); IRQ(23);
                for (;;) { ASM("wfi"); number(R(0x40020010) & 7); } }"""
        self.shown(body, family="f4", script='wait 50ms; pin PA2=0 PA1=1; press PA5; expect 1 "5 32 3"')

    def test_i2c_reads_of_one_two_and_three_bytes(self):
        body = """#define I(offset) R(0x40005400 + (offset))
            #define WAIT(flags) while (!(I(0x14) & (flags)))
            static void call(int address) { I(0) |= 0x100; WAIT(1); I(0x10) = address; WAIT(0x402); }
            static void test(void) { APB1 |= 1 << 21; I(0x1C) = 40; I(0) = 1; int a, b;
                call(0xA0); number(I(0x14) >> 10); I(0x14) = 0; I(0) |= 0x200; while (I(0x18) & 2);
                call(0xD0); I(0x18); I(0x10) = 1; WAIT(4);
                call(0xD1); I(0x18); I(0) |= 0x200; WAIT(0x40); number(I(0x10));
                I(0) |= 0xC00; call(0xD1); I(0) &= ~0x400; I(0x18); WAIT(4); I(0) |= 0x200; a = I(0x10); b = I(0x10);
                number(a); number(b);
                I(0) = 0x401; call(0xD1); I(0x18); WAIT(4); I(0) = 1; a = I(0x10); I(0) |= 0x200; b = I(0x10);
                WAIT(0x40);
                number(a); number(b); number(I(0x10)); }"""
        board = self.board(rtc={"type": "i2c", "address": "0x68", "data": "09 01 02 03 04 05 06"})
        self.assertEqual(self.shown(body, *board), "1 1 2 3 4 5 6")

    def test_a_usart_echoes_by_interrupt_at_its_bit_rate(self):
        body = """#define U(offset) R(0x40004400 + (offset))
            static void on_byte(void) { U(4) = U(4) ^ 32; }
            static void test(void) { APB1 |= 1 << 17; U(8) = 800; U(12) = 0x202C; VECTOR(38, on_byte); IRQ(38);
                uint32_t began = CYCLES; U(4) = '>'; while (!(U(0) & 0x40)); number((CYCLES - began) / 100);
                for (;;); }"""
        script = 'wait 50ms; send "abc"; await-serial ">ABC"; expect 1 "80"'
        self.shown(body, script=script)
        self.operate("--board", self.write("b.json", '{"uart": 1}'), script=script, status=1)

    def test_the_adcs(self):
        body = """#define A(offset) R(BASE + (offset))
            static void test(void) { APB2 |= 0x300; A(8) = 1; for (int i = 0; i < 2; i++) { A(0x34) = i ? 17 : 1;
                A(8) |= START; while (!(A(0) & 2)); number(A(0x4C)); } }"""
        for family, base, start, reference in [("f1", 0x40012400, 1, 1200), ("f4", 0x40012000, 1 << 30, 1210)]:
            self.assertEqual(self.shown(f"#define BASE {base}\n#define START {start}\n" + body, family=family,
                                        script="analog PA1=1.65V; wait 50ms"), f"2048 {reference * 4096 // 3300}")

    def test_a_shift_register_on_the_spi(self):
        self.build("""#define S(offset) R(0x40013000 + (offset))
            static void out(int b) { S(12) = b; while (S(8) & 0x80); R(0x40010810) = 16; R(0x40010814) = 16; }
            static void half(int n) { out(n); out(n | 16); out(n); us(3000); }
            static void test(void) { APB2 |= 1 << 12; S(0) = 0x34C; R(0x40010800) = 0xA4A24444;
                for (const char *n = "\\3\\3\\3\\2\\2\\x08\\x80\\x0C\\x80\\1\\x44\\x48\\x46\\x49"; *n; n++)
                    half(*n & 0x7F); }""")
        report = self.report("fw.elf", "--backpack", "74hc595", "--map", "RCK=PA4")
        self.assertEqual(report["screen"]["text"][0].strip(), "Hi")
