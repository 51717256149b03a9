/* The STM32F1, after RM0008. */
#include "stm32/family.h"

#include <stddef.h>
#include <unicorn/unicorn.h>

static int64_t pll(const uint32_t *registers, int64_t internal, int64_t crystal, int64_t *input)
{
    enum { FROM_CRYSTAL = 1 << 16, HALVED = 1 << 17, MOST = 16 };
    uint32_t config = registers[1], factor = 2 + (config >> 18 & 15);
    *input = !(config & FROM_CRYSTAL) ? internal / 2 : config & HALVED ? crystal / 2 : crystal;
    return *input * (factor < MOST ? factor : MOST);
}

/* clang-format off */
static const device_row devices[] = {
    {"RCC", 0x40021000, .kind = &rcc_kind},
    {"FLASH", 0x40022000, .kind = &flash_f1_kind},
    {"AFIO", 0x40010000, &plain_kind, APB2, .gate = 0},
    {"EXTI", 0x40010400, .kind = &exti_kind},
    {"GPIOA", 0x40010800, &gpio_f1_kind, APB2, 2, .number = 0},
    {"GPIOB", 0x40010C00, &gpio_f1_kind, APB2, 3, .number = 1},
    {"GPIOC", 0x40011000, &gpio_f1_kind, APB2, 4, .number = 2},
    {"GPIOD", 0x40011400, &gpio_f1_kind, APB2, 5, .number = 3},
    {"GPIOE", 0x40011800, &gpio_f1_kind, APB2, 6, .number = 4},
    {"GPIOF", 0x40011C00, &gpio_f1_kind, APB2, 7, .number = 5},
    {"GPIOG", 0x40012000, &gpio_f1_kind, APB2, 8, .number = 6},
    {"TIM1", 0x40012C00, &timer_kind, APB2, 11, 25, 27, 16, .pins = {"A8 E9", "A9 E11"}},
    {"TIM2", 0x40000000, &timer_kind, APB1, 0, 28, 28, 16, .pins = {"A0 A15", "A1 B3"}},
    {"TIM3", 0x40000400, &timer_kind, APB1, 1, 29, 29, 16, .pins = {"A6 B4 C6", "A7 B5 C7"}},
    {"TIM4", 0x40000800, &timer_kind, APB1, 2, 30, 30, 16, .pins = {"B6 D12", "B7 D13"}},
    {"TIM5", 0x40000C00, &timer_kind, APB1, 3, 50, 50, 16, .pins = {"A0", "A1"}},
    {"TIM6", 0x40001000, &timer_kind, APB1, 4, 54, 54, .number = 16},
    {"TIM7", 0x40001400, &timer_kind, APB1, 5, 55, 55, .number = 16},
    {"TIM8", 0x40013400, &timer_kind, APB2, 13, 44, 46, 16, .pins = {"C6", "C7"}},
    {"TIM15", 0x40014000, &timer_kind, APB2, 16, 24, 24, .number = 16},
    {"TIM16", 0x40014400, &timer_kind, APB2, 17, 25, 25, .number = 16},
    {"TIM17", 0x40014800, &timer_kind, APB2, 18, 26, 26, .number = 16},
    {"I2C1", 0x40005400, &i2c_kind, APB1, 21, 31, .second_irq = 32},
    {"I2C2", 0x40005800, &i2c_kind, APB1, 22, 33, .second_irq = 34},
    {"SPI1", 0x40013000, &spi_kind, APB2, 12, 35, .pins = {"A5 B3", "A7 B5", "A6 B4"}},
    {"SPI2", 0x40003800, &spi_kind, APB1, 14, 36, .pins = {"B13", "B15", "B14"}},
    {"SPI3", 0x40003C00, &spi_kind, APB1, 15, 51, .pins = {"B3 C10", "B5 C12", "B4 C11"}},
    {"USART1", 0x40013800, &usart_kind, APB2, 14, 37, .number = 1},
    {"USART2", 0x40004400, &usart_kind, APB1, 17, 38, .number = 2},
    {"USART3", 0x40004800, &usart_kind, APB1, 18, 39, .number = 3},
    {"UART4", 0x40004C00, &usart_kind, APB1, 19, 52, .number = 4},
    {"UART5", 0x40005000, &usart_kind, APB1, 20, 53, .number = 5},
    {"ADC1", 0x40012400, &adc_kind, APB2, 9, .irq = 18},
    {"ADC2", 0x40012800, &adc_kind, APB2, 10, .irq = 18},
    {"ADC3", 0x40013C00, &adc_kind, APB2, 15, .irq = 47},
    {"DMA1", 0x40020000, .kind = &dma_kind},
    {"DMA2", 0x40020400, .kind = &dma_kind},
    {"RTC", .base = 0x40002800}, {"WWDG", .base = 0x40002C00}, {"IWDG", .base = 0x40003000},
    {"USB", .base = 0x40005C00}, {"CAN1", .base = 0x40006400}, {"BKP", .base = 0x40006C00},
    {"PWR", .base = 0x40007000}, {"DAC", .base = 0x40007400}, {"SDIO", .base = 0x40018000},
    {"CRC", .base = 0x40023000}, {"ETH", 0x40028000, .size = 0x2000},
    {0},
};

static const stub stubs[] = {
    {0x40002804, .set = 0x28},                /* RTC_CRL: synchronised, and no write under way */
    {0xE0042000, .set = 0x20036410},          /* DBGMCU_IDCODE */
    {0},
};

/* The flash size in KiB, and a unique ID. */
static const stub system_memory[] = {{0x1FFFF7E0, .set = 128}, {0x1FFFF7E8, .set = 0x64636C76}, {0}};
/* clang-format on */

const family family_f1 = {
    .name = "STM32F1",
    .model = UC_CPU_ARM_CORTEX_M3,
    .cpuid = 0x411FC231,
    .ram = {{0x20000000, 96 << 10}},
    .flash_size = 1 << 20,
    .flash_line = 8,
    .system_memory = system_memory,
    .clock = {8000000,
              72000000,
              24000000,
              pll,
              1000000,
              25000000,
              0x04,
              {8, 11},
              0x20,
              {0, 0x14, 0x1C, 0x18},
              0x0C,
              0},
    .pin_selectors = 0x40010008,
    .adc = {1 << 22, 0x40021004, 14, {14, 20, 26, 41, 54, 68, 84, 252}, 1430, 1200, true},
    .devices = devices,
    .stubs = stubs,
};
