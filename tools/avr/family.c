#include "avr/family.h"

#include "firmware/circuit.h"

#include <string.h>

#define RECENT .clkpr = 0x61, .pud = {0x55, 4}, .se = {0x53, 0}, .sm0 = {0x53, 1}, .sm1 = {0x53, 2}
#define TINY .clkpr = 0x46, .pud = {0x55, 6}, .se = {0x55, 5}, .sm0 = {0x55, 3}, .sm1 = {0x55, 4}
#define CLASSIC(se_bit)                                                                                      \
    .classic = true, .pud = {0x50, 2}, .se = {0x55, se_bit}, .sm0 = {0x55, 4}, .sm1 = {0x55, 5}
#define BUS .xmcra = 0x74, .xmcrb = 0x75, .sre = {0x74, 7}
#define PORT_A "A0A1A2A3A4A5A6A7"
#define PORT_F "F0F1F2F3F4F5F6F7"
#define PINS_28 .twi = "C5C4", .spi = "B5B3B4", .uart = "D0D1", .adc = "C0C1C2C3C4C5----"
#define PINS_40 .twi = "C0C1", .spi = "B7B5B6", .uart = "D0D1", .adc = PORT_A
#define PINS_64 .twi = "D0D1", .spi = "B1B2B3", .uart = "E0E1"

static const family families[] = {
    {" atmega48 atmega88 atmega168 atmega328 ", RECENT, PINS_28},
    {" atmega8 ", CLASSIC(7), PINS_28},
    {" atmega16 ", CLASSIC(6), PINS_40},
    {" atmega32 ", CLASSIC(7), PINS_40},
    {" atmega164 atmega324 atmega324a atmega644 atmega1284 ", RECENT, PINS_40},
    {" atmega128 ", .classic = true, .pud = {0x40, 2}, .se = {0x55, 5}, .sm0 = {0x55, 3}, .sm1 = {0x55, 4},
     .xmcra = 0x6D, .xmcrb = 0x6C, .sre = {0x55, 7}, PINS_64, .adc = PORT_F},
    {" atmega1280 atmega2560 ", RECENT, BUS, PINS_64, .adc = PORT_F "K0K1K2K3K4K5K6K7"},
    {" atmega1281 ", RECENT, BUS, PINS_64, .adc = PORT_F},
    {" atmega128rfa1 atmega128rfr2 ", RECENT, PINS_64, .adc = PORT_F},
    {" atmega32u4 at90usb162 ", RECENT, .twi = "D0D1", .spi = "B1B2B3", .uart = "D2D3",
     .adc = PORT_F "D4D6D7B4B5B6"},
    {" attiny13 attiny25 attiny45 attiny85 ", TINY, .adc = "B5B2B4B3"},
    {" attiny24 attiny44 attiny84 ", TINY, .adc = PORT_A},
    {" attiny2313 attiny2313a attiny4313 ", .clkpr = 0x46, .pud = {0x55, 7}, .se = {0x55, 5},
     .sm1 = {0x55, 4}, .uart = "D0D1"},
    {"", RECENT},
};

const family *family_of(const char *core)
{
    vlcd_label word;
    vlcd_format(word.text, sizeof word.text, " %s ", core);
    const family *each = families;
    while (*each->cores && !vlcd_contains(each->cores, word.text))
        each++;
    return each;
}

int family_pin(const char *pins, size_t index)
{
    if (!pins || 2 * index >= strlen(pins))
        return FW_NO_PIN;
    return pins[2 * index] == '-' ? 16 * FW_ADC_PORT + (int)index
                                  : FW_PIN(pins[2 * index], pins[2 * index + 1] - '0');
}
