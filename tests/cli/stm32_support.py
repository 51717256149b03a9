"""Builds small STM32 programs, for either family, that print on a 16x2 module."""
from support import ROOT, Case

MAP = "RS=PB0,E=PB1,DB=PB12-15"
DRIVER = r"""#include <stdint.h>
#define R(address) (*(volatile uint32_t *)(address))
#define NOINLINE __attribute__((noinline))
#define NAKED __attribute__((naked))
#define ASM __asm__ volatile
#define IRQ(n) (R(0xE000E100 + (n) / 32 * 4) = 1u << (n) % 32)
#define PRIORITY(n) (*(volatile uint8_t *)(0xE000E400 + (n)))
#define VECTOR(n, handler) (table[16 + (n)] = handler)
#define CYCLES R(0xE0001004)
#ifdef F4
#define MHZ 16
#define APB1 R(0x40023840)
#define APB2 R(0x40023844)
#define LATCH R(0x40020414)
#define OPEN() (R(0x40023830) |= 3, R(0x40020400) = 0x55000005)
#else
#define MHZ 8
#define APB1 R(0x4002101C)
#define APB2 R(0x40021018)
#define LATCH R(0x40010C0C)
#define OPEN() (APB2 |= 0xD, R(0x40010C00) = 0x44444422, R(0x40010C04) = 0x22224444)
#endif
static void (*volatile table[128])(void) __attribute__((aligned(512)));
static uint32_t faster;
static void us(uint32_t n) { for (uint32_t t = CYCLES; CYCLES - t < n * (MHZ + faster);); }
static void nibble(int rs, int n) { LATCH = rs | (n & 15) << 12; us(1); LATCH |= 2; us(1); LATCH &= ~2; us(1); }
static void send(int rs, int b) { nibble(rs, b >> 4); nibble(rs, b); us(90); }
static void print(const char *text) { while (*text) send(1, *text++); }
static void digits(uint32_t n) { if (n > 9) digits(n / 10); send(1, '0' + n % 10); }
static void number(uint32_t n) { digits(n); send(1, ' '); }
static void start(void) { OPEN(); for (int i = 0; i < 4; i++) { nibble(0, 3 - i / 3); us(5000); }
    send(0, 0x28); send(0, 0x0C); send(0, 1); us(3000); }
static void test(void);
void reset(void) { R(0xE0001000) = 1; R(0xE000ED88) = 15 << 20; R(0xE000ED08) = (uint32_t)table; start(); test();
    ASM("cpsid i"); for (;;); }
static void (*const first)(void) __attribute__((section(".vectors"), used)) = reset;
#line 1
"""
CORES = {"f1": ["-mcpu=cortex-m3"], "f4": ["-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard", "-DF4"]}


class Stm32Case(Case):
    def build(self, body, family="f1", level="-Os", prelude=DRIVER):
        self.write("fw.c", prelude + body)
        self.call("arm-none-eabi-gcc", *CORES[family], "-mthumb", level, "-g", "-ffreestanding", "-nostdlib", "-T",
                  ROOT / "examples/stm32/flash.ld", "-o", "fw.elf", "fw.c")

    def operate(self, *arguments, script=None, file="fw.elf", **options):
        scripted = ["--script", self.write("s.vlcd", script)] if script else []
        return self.report(file, "--map", MAP, *scripted, *arguments, **options)

    def shown(self, body, *arguments, family="f1", **options):
        self.build(body, family)
        return self.operate(*arguments, **options)["screen"]["text"][0].strip()
