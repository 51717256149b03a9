/* Which of the devices on a recorded I2C bus is the backpack. */
#include "replay/look_ahead.h"

enum { ADDRESSES = 128, ADDRESSES_LISTED = 12, A_DISPLAY = 8 /* strobes */ };

typedef struct {
    uint64_t bytes, toggles[8]; /* bytes that differ from the one before only in this bit, which fell */
    uint8_t last, before_last;
    bool called, answered;
} i2c_traffic;

static void count_traffic(const vlcd_backpack *board, bool deserted, const vlcd_step *steps, size_t count,
                          i2c_traffic traffic[ADDRESSES])
{
    vlcd_i2c i2c = {0};
    bool pointer = false;
    for (const vlcd_step *step = steps; step < steps + count; step++) {
        vlcd_i2c_event event = vlcd_i2c_step(&i2c, step->levels);
        if (event == VLCD_I2C_ADDRESS) {
            traffic[i2c.address].called = true;
            traffic[i2c.address].answered |= vlcd_level_of(step->levels, VLCD_SDA) != VLCD_HIGH;
        }
        pointer |= event == VLCD_I2C_ADDRESS && board->chip != VLCD_PCF8574;
        if (event != VLCD_I2C_BYTE || i2c.reading ||
            (vlcd_level_of(step->levels, VLCD_SDA) == VLCD_HIGH && !deserted))
            continue;
        i2c_traffic *device = &traffic[i2c.address];
        unsigned moved = device->last ^ i2c.byte;
        /* An MCP23017's drivers write both ports in turn, so it is the byte before last that counts. */
        if (board->chip == VLCD_MCP23017 && !pointer &&
            device->before_last == (i2c.byte | 1u << board->e % 8))
            device->toggles[board->e % 8] += device->before_last != i2c.byte;
        device->before_last = pointer ? device->before_last : device->last;
        if (!pointer && moved && !(moved & (moved - 1)) && device->last & moved)
            device->toggles[__builtin_ctz(moved)]++;
        device->last = pointer ? device->last : i2c.byte;
        device->bytes++;
        pointer = false;
    }
}

static bool suggest_board(const vlcd_backpack *board, const i2c_traffic *device, char *notes, size_t size)
{
    const vlcd_backpack *best = board, *other;
    for (size_t i = 0; (other = vlcd_backpack_at(i)); i++)
        if (other->chip == board->chip &&
            device->toggles[other->e % 8] > device->toggles[best->e % 8] * 2 + 2)
            best = other;
    if (best != board)
        vlcd_append(
            notes, size,
            "The traffic strobes expander bit %d, but this board has E on bit %d; try --backpack %s\n",
            best->e, board->e, best->name);
    return best != board;
}

static void list_addresses(const i2c_traffic traffic[ADDRESSES], char *notes, size_t size)
{
    char lists[2][4 * ADDRESSES] = {"", ""};
    size_t counts[2] = {0, 0};
    for (unsigned address = 0; address < ADDRESSES; address++) {
        bool answered = traffic[address].answered;
        if (traffic[address].called && counts[answered]++ < ADDRESSES_LISTED)
            vlcd_append(lists[answered], sizeof lists[0], " 0x%02X", address);
    }
    if (!counts[0] && !counts[1]) {
        vlcd_append(notes, size, "No I2C address was sent; are SCL and SDA exchanged?\n");
        return;
    }
    vlcd_append(notes, size, "No I2C device gets a display's traffic.");
    for (size_t answered = 2; answered-- > 0;)
        if (counts[answered])
            vlcd_append(notes, size, " %s:%s%s.", answered ? "Addresses that answer" : "Not acknowledged",
                        lists[answered], counts[answered] > ADDRESSES_LISTED ? " and more" : "");
    vlcd_append(notes, size, "\n");
}

/* Other devices share the backpack's range of addresses; the backpack is the one whose E bit pulses. */
bool vlcd_find_backpack_address(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes,
                                size_t size, vlcd_error *error)
{
    const vlcd_backpack *board = module->backpack;
    i2c_traffic traffic[ADDRESSES] = {0};
    count_traffic(board, false, steps, count, traffic);
    module->deserted = module->config.hdl;
    for (unsigned address = 0; address < ADDRESSES; address++)
        module->deserted &= !traffic[address].answered;
    if (module->deserted) {
        count_traffic(board, true, steps, count, traffic);
        vlcd_append(notes, size,
                    "Nothing in the simulation acknowledges, so every byte is taken to arrive\n");
    }
    unsigned best = module->i2c_address;
    for (unsigned address = 1; address < ADDRESSES && !module->i2c_address; address++) {
        uint64_t strobes = traffic[address].toggles[board->e % 8], most = traffic[best].toggles[board->e % 8];
        if (!vlcd_backpack_may_answer(board, address) || !traffic[address].bytes)
            continue;
        if (best && strobes >= A_DISPLAY && most >= A_DISPLAY && strobes * 8 >= traffic[address].bytes &&
            most * 8 >= traffic[best].bytes)
            return vlcd_fail(
                error, "there are displays at I2C addresses %02X and %02X; choose one with --i2c-address",
                best, address);
        if (!best || strobes > most || (strobes == most && traffic[address].bytes > traffic[best].bytes))
            best = address;
    }
    module->i2c_address = (uint8_t)best;
    bool misfit = best && suggest_board(board, &traffic[best], notes, size);
    if (!misfit && traffic[best].toggles[board->e % 8] < A_DISPLAY)
        list_addresses(traffic, notes, size);
    return true;
}
