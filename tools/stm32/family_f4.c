/* The STM32F4, after RM0090. */
#include "stm32/family.h"

#include <stddef.h>
#include <unicorn/unicorn.h>

/* The F446 can also run on the R output. */
static int64_t pll(const uint32_t *registers, int64_t internal, int64_t crystal, int64_t *input)
{
    enum { FROM_CRYSTAL = 1 << 22, R_OUTPUT = 3 };
    uint32_t config = registers[1], before = config & 63,
             after = (registers[2] & 3) == R_OUTPUT ? config >> 28 & 7 : 2 + 2 * (config >> 16 & 3);
    int64_t source = config & FROM_CRYSTAL ? crystal : internal;
    *input = before ? source / before : 0;
    return before && after ? source * (config >> 6 & 511) / before / after : 0;
}

/* clang-format off */
static const device_row devices[] = {
    {"RCC", 0x40023800, .kind = &rcc_kind},
    {"FLASH", 0x40023C00, .kind = &flash_f4_kind},
    {"SYSCFG", 0x40013800, &plain_kind, APB2, .gate = 14},
    {"EXTI", 0x40013C00, .kind = &exti_kind},
    {"GPIOA", 0x40020000, &gpio_f4_kind, AHB, 0, .number = 0},
    {"GPIOB", 0x40020400, &gpio_f4_kind, AHB, 1, .number = 1},
    {"GPIOC", 0x40020800, &gpio_f4_kind, AHB, 2, .number = 2},
    {"GPIOD", 0x40020C00, &gpio_f4_kind, AHB, 3, .number = 3},
    {"GPIOE", 0x40021000, &gpio_f4_kind, AHB, 4, .number = 4},
    {"GPIOF", 0x40021400, &gpio_f4_kind, AHB, 5, .number = 5},
    {"GPIOG", 0x40021800, &gpio_f4_kind, AHB, 6, .number = 6},
    {"GPIOH", 0x40021C00, &gpio_f4_kind, AHB, 7, .number = 7},
    {"GPIOI", 0x40022000, &gpio_f4_kind, AHB, 8, .number = 8},
    {"GPIOJ", 0x40022400, &gpio_f4_kind, AHB, 9, .number = 9},
    {"GPIOK", 0x40022800, &gpio_f4_kind, AHB, 10, .number = 10},
    {"TIM1", 0x40010000, &timer_kind, APB2, 0, 25, 27, 16, .pins = {"A8 E9", "A9 E11"}},
    {"TIM2", 0x40000000, &timer_kind, APB1, 0, 28, 28, 32, .pins = {"A0 A5 A15", "A1 B3"}},
    {"TIM3", 0x40000400, &timer_kind, APB1, 1, 29, 29, 16, .pins = {"A6 B4 C6", "A7 B5 C7"}},
    {"TIM4", 0x40000800, &timer_kind, APB1, 2, 30, 30, 16, .pins = {"B6 D12", "B7 D13"}},
    {"TIM5", 0x40000C00, &timer_kind, APB1, 3, 50, 50, 32, .pins = {"A0 H10", "A1 H11"}},
    {"TIM6", 0x40001000, &timer_kind, APB1, 4, 54, 54, .number = 16},
    {"TIM7", 0x40001400, &timer_kind, APB1, 5, 55, 55, .number = 16},
    {"TIM8", 0x40010400, &timer_kind, APB2, 1, 44, 46, 16, .pins = {"C6 I5", "C7 I6"}},
    {"TIM9", 0x40014000, &timer_kind, APB2, 16, 24, 24, .number = 16},
    {"TIM10", 0x40014400, &timer_kind, APB2, 17, 25, 25, .number = 16},
    {"TIM11", 0x40014800, &timer_kind, APB2, 18, 26, 26, .number = 16},
    {"TIM12", 0x40001800, &timer_kind, APB1, 6, 43, 43, .number = 16},
    {"TIM13", 0x40001C00, &timer_kind, APB1, 7, 44, 44, .number = 16},
    {"TIM14", 0x40002000, &timer_kind, APB1, 8, 45, 45, .number = 16},
    {"I2C1", 0x40005400, &i2c_kind, APB1, 21, 31, .second_irq = 32},
    {"I2C2", 0x40005800, &i2c_kind, APB1, 22, 33, .second_irq = 34},
    {"I2C3", 0x40005C00, &i2c_kind, APB1, 23, 72, .second_irq = 73},
    {"SPI1", 0x40013000, &spi_kind, APB2, 12, 35, 0, 5, .pins = {"A5 B3", "A7 B5", "A6 B4"}},
    {"SPI2", 0x40003800, &spi_kind, APB1, 14, 36, 0, 5, .pins = {"B10 B13 C7 D3 I1", "B15 C3 I3", "B14 C2 I2"}},
    {"SPI3", 0x40003C00, &spi_kind, APB1, 15, 51, 0, 6, .pins = {"B3 C10", "B5 C12", "B4 C11"}},
    {"SPI4", 0x40013400, &spi_kind, APB2, 13, 84, 0, 5, .pins = {"E2 E12", "E6 E14", "E5 E13"}},
    {"SPI5", 0x40015000, &spi_kind, APB2, 20, 85, 0, 5, .pins = {"F7 H6", "F9 F11", "F8 H7"}},
    {"USART1", 0x40011000, &usart_kind, APB2, 4, 37, .number = 1},
    {"USART2", 0x40004400, &usart_kind, APB1, 17, 38, .number = 2},
    {"USART3", 0x40004800, &usart_kind, APB1, 18, 39, .number = 3},
    {"UART4", 0x40004C00, &usart_kind, APB1, 19, 52, .number = 4},
    {"UART5", 0x40005000, &usart_kind, APB1, 20, 53, .number = 5},
    {"USART6", 0x40011400, &usart_kind, APB2, 5, 71, .number = 6},
    {"UART7", 0x40007800, &usart_kind, APB1, 30, 82, .number = 7},
    {"UART8", 0x40007C00, &usart_kind, APB1, 31, 83, .number = 8},
    {"ADC1", 0x40012000, &adc_kind, APB2, 8, 18, .size = 0x100},
    {"ADC2", 0x40012100, &adc_kind, APB2, 9, 18, .size = 0x100},
    {"ADC3", 0x40012200, &adc_kind, APB2, 10, 18, .size = 0x100},
    {"ADC", 0x40012300, &plain_kind, .size = 0x100},
    {"DMA1", 0x40026000, .kind = &dma_kind},
    {"DMA2", 0x40026400, .kind = &dma_kind},
    {"RTC", .base = 0x40002800}, {"WWDG", .base = 0x40002C00}, {"IWDG", .base = 0x40003000},
    {"CAN1", .base = 0x40006400}, {"CAN2", .base = 0x40006800}, {"PWR", .base = 0x40007000},
    {"DAC", .base = 0x40007400}, {"SDIO", .base = 0x40012C00}, {"SAI1", .base = 0x40015800},
    {"LTDC", .base = 0x40016800}, {"CRC", .base = 0x40023000}, {"ETH", 0x40028000, .size = 0x2000},
    {"OTG_HS", 0x40040000, .size = 0x40000}, {"OTG_FS", 0x50000000, .size = 0x40000},
    {"DCMI", .base = 0x50050000}, {"RNG", .base = 0x50060800}, {"FSMC", 0xA0000000, .size = 0x1000},
    {0},
};

static const stub stubs[] = {
    {0x40007004, .set = 0x34208},                              /* PWR_CSR: the regulators are ready */
    {0x4000280C, .set = 0x27, .follows = 0x80, .shift = -1},   /* RTC_ISR: writable; INITF follows INIT */
    {0x50000010, .set = 0x80000000, .clear = 0x37},            /* OTG_FS_GRSTCTL: idle, and resets are over */
    {0xE0042000, .set = 0x10076413},                           /* DBGMCU_IDCODE */
    {0},
};

/* The flash size in KiB, a unique ID, and the ADC's readings of the reference and of 30 and 110 degrees. */
static const stub system_memory[] = {{0x1FFF7A20, .set = 512 << 16}, {0x1FFF7A10, .set = 0x64636C76},
    {0x1FFF7A28, .set = 1502 << 16}, {0x1FFF7A2C, .set = 1207 << 16 | 959}, {0}};
/* clang-format on */

const family family_f4 = {
    .name = "STM32F4",
    .model = UC_CPU_ARM_CORTEX_M4,
    .m4 = true,
    .cpuid = 0x410FC241,
    .ram = {{0x20000000, 320 << 10}, {0x10000000, 64 << 10}},
    .flash_size = 2 << 20,
    .flash_line = 16,
    .system_memory = system_memory,
    .clock = {16000000,
              180000000,
              30000000,
              pll,
              950000,
              2100000,
              0x08,
              {10, 13},
              0x70,
              {0, 0x30, 0x40, 0x44},
              0x20,
              0x24003010},
    .pin_selectors = 0x40013808,
    .adc = {1 << 30, 0x40012304, 16, {15, 27, 40, 68, 96, 124, 156, 492}, 760, 1210, false},
    .devices = devices,
    .stubs = stubs,
};
