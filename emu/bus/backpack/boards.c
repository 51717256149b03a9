/* The known backpack boards. A new board is one row. */
#include "bus/backpack/boards.h"

#include <vlcd/tooling/inspect.h>

static const char *const shield_keys[] = {"select", "right", "down", "up", "left", NULL};

static const vlcd_backpack boards[] = {
    /* name, sold as, chip, RS, R/W, E, DB4 to DB7, lights, they are active low, keys */
    {"pcf8574",
     "the usual board: YwRobot, DFRobot, SainSmart",
     VLCD_PCF8574,
     0,
     1,
     2,
     {4, 5, 6, 7},
     1 << 3,
     false,
     NULL},
    {"lcm1602", "Robot Arduino LCM1602", VLCD_PCF8574, 0, 1, 2, {4, 5, 6, 7}, 1 << 3, true, NULL},
    {"mjkdz", "mjkdz, GY-I2CLCD", VLCD_PCF8574, 6, 5, 4, {0, 1, 2, 3}, 1 << 7, true, NULL},
    {"electrofun", "ElectroFun, lcdproc's default", VLCD_PCF8574, 4, 5, 6, {0, 1, 2, 3}, 1 << 7, true, NULL},
    {"adafruit", "Adafruit 292", VLCD_MCP23008, 1, VLCD_GROUNDED, 2, {3, 4, 5, 6}, 1 << 7, false, NULL},
    {"widehk", "WIDE.HK", VLCD_MCP23008, 4, 5, 7, {0, 1, 2, 3}, 1 << 6, false, NULL},
    {"elecfreaks", "Elecfreaks", VLCD_MCP23008, 7, VLCD_GROUNDED, 6, {5, 4, 3, 2}, 1 << 1, false, NULL},
    {"mcp23017",
     "Adafruit's RGB LCD shield",
     VLCD_MCP23017,
     15,
     14,
     13,
     {12, 11, 10, 9},
     7 << 6,
     true,
     shield_keys},
    {"74hc595", "New-LiquidCrystal's three wires", VLCD_74HC595, 6, 5, 4, {0, 1, 2, 3}, 0, false, NULL},
    {"adafruit-spi",
     "Adafruit 292 on SPI",
     VLCD_74HC595,
     1,
     VLCD_GROUNDED,
     2,
     {6, 5, 4, 3},
     1 << 7,
     false,
     NULL},
};

static const struct {
    const char *alias, *name;
} aliases[] = {{"pcf8574a", "pcf8574"},  {"ywrobot", "pcf8574"}, {"dfrobot", "pcf8574"},
               {"sainsmart", "pcf8574"}, {"gy-i2clcd", "mjkdz"}, {"lcdproc", "electrofun"},
               {"mcp23008", "adafruit"}, {"wide.hk", "widehk"},  {"rgb-lcd-shield", "mcp23017"},
               {"sr3w", "74hc595"}};

const vlcd_backpack *vlcd_backpack_at(size_t index)
{
    return index < VLCD_COUNT(boards) ? &boards[index] : NULL;
}

const char *vlcd_backpack_name(size_t index)
{
    return index < VLCD_COUNT(boards) ? boards[index].name : NULL;
}

const vlcd_backpack *vlcd_backpack_find(const char *name, vlcd_error *error)
{
    for (size_t i = 0; i < VLCD_COUNT(aliases); i++)
        if (vlcd_same(name, aliases[i].alias))
            name = aliases[i].name;
    char list[600] = "";
    for (size_t i = 0; i < VLCD_COUNT(boards); i++) {
        if (vlcd_same(name, boards[i].name))
            return &boards[i];
        vlcd_append(list, sizeof list, "%s %s (%s)", i ? ";" : "", boards[i].name, boards[i].boards);
    }
    vlcd_set_error(error, "unknown backpack \"%s\"; these are known:%s", name, list);
    return NULL;
}

bool vlcd_backpack_may_answer(const vlcd_backpack *board, unsigned address)
{
    return address >> 3 == 0x20 >> 3 || (board->chip == VLCD_PCF8574 && address >> 3 == 0x38 >> 3);
}
