/* The known backpack boards. A new board is one row. */
#include "bus/backpack/boards.h"

static const vlcd_backpack boards[] = {
    /* name, sold as, MCP23008, RS, R/W, E, DB4 to DB7, light, light is active low */
    {"pcf8574", "the usual board: YwRobot, DFRobot, SainSmart", false, 0, 1, 2, {4, 5, 6, 7}, 3, false},
    {"lcm1602", "Robot Arduino LCM1602", false, 0, 1, 2, {4, 5, 6, 7}, 3, true},
    {"mjkdz", "mjkdz, GY-I2CLCD", false, 6, 5, 4, {0, 1, 2, 3}, 7, true},
    {"electrofun", "ElectroFun, lcdproc's default", false, 4, 5, 6, {0, 1, 2, 3}, 7, true},
    {"adafruit", "Adafruit 292", true, 1, VLCD_GROUNDED, 2, {3, 4, 5, 6}, 7, false},
    {"widehk", "WIDE.HK", true, 4, 5, 7, {0, 1, 2, 3}, 6, false},
    {"elecfreaks", "Elecfreaks", true, 7, VLCD_GROUNDED, 6, {5, 4, 3, 2}, 1, false},
};

static const struct {
    const char *alias, *name;
} aliases[] = {{"pcf8574a", "pcf8574"},  {"ywrobot", "pcf8574"}, {"dfrobot", "pcf8574"},
               {"sainsmart", "pcf8574"}, {"gy-i2clcd", "mjkdz"}, {"lcdproc", "electrofun"},
               {"mcp23008", "adafruit"}, {"wide.hk", "widehk"}};

const vlcd_backpack *vlcd_backpack_at(size_t index)
{
    return index < VLCD_COUNT(boards) ? &boards[index] : NULL;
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
    return address >> 3 == 0x20 >> 3 || (!board->mcp23008 && address >> 3 == 0x38 >> 3);
}
