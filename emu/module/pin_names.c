/* The names of the signal pins. */
#include "module/module.h"

static const char *const usual[VLCD_PIN_COUNT] = {"DB0", "DB1", "DB2", "DB3", "DB4",  "DB5", "DB6", "DB7",
                                                  "RS",  "RW",  "E",   "E2",  "CS1",  "CS2", "CS3", "CS4",
                                                  "RST", "WR",  "RD",  "CE",  "HALT", "SCL", "SDA"};

static const struct {
    const char *name;
    vlcd_pin pin;
} others[] = {{"DI", VLCD_DI},     {"D/I", VLCD_DI},    {"CD", VLCD_CD},   {"C/D", VLCD_CD},
              {"R/W", VLCD_RW},    {"E1", VLCD_E1},     {"EN", VLCD_E},    {"RESET", VLCD_RST},
              {"SCK", VLCD_SCK},   {"SRCLK", VLCD_SCK}, {"CLK", VLCD_SCK}, {"SER", VLCD_SER},
              {"MOSI", VLCD_SER},  {"DAT", VLCD_SER},   {"RCK", VLCD_RCK}, {"RCLK", VLCD_RCK},
              {"LATCH", VLCD_RCK}, {"LAT", VLCD_RCK}};

int vlcd_pin_by_name(const char *name)
{
    name += *name == '/';
    if ((name[0] | 0x20) == 'd' && name[1] >= '0' && name[1] <= '7' && !name[2])
        return name[1] - '0';
    for (int pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (vlcd_same(name, usual[pin]))
            return pin;
    for (size_t i = 0; i < VLCD_COUNT(others); i++)
        if (vlcd_same(name, others[i].name))
            return (int)others[i].pin;
    return -1;
}

void vlcd_name_pins(const vlcd_module *module, const char *names[VLCD_PIN_COUNT])
{
    for (int pin = 0; pin < VLCD_PIN_COUNT; pin++)
        names[pin] = usual[pin];
    names[VLCD_RS] = module->controller->rs_name;
    if (module->pins & VLCD_BIT(VLCD_E2))
        names[VLCD_E1] = "E1";
    if (module->backpack && module->backpack->chip == VLCD_74HC595) {
        names[VLCD_SCK] = "SCK";
        names[VLCD_SER] = "SER";
        names[VLCD_RCK] = "RCK";
    }
}
