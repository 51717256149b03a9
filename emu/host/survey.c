#include "host/survey.h"

enum { ADDRESSES = 128, A_DISPLAY = 8 /* strobes */ };

typedef struct {
    uint64_t bytes, toggles[8]; /* bytes that differ from the one before only in this bit, which fell */
    uint8_t last;
} i2c_traffic;

static void count_traffic(const vlcd_backpack *board, const vlcd_step *steps, size_t count,
                          i2c_traffic traffic[ADDRESSES])
{
    vlcd_i2c i2c = {0};
    bool pointer = false;
    for (const vlcd_step *step = steps; step < steps + count; step++) {
        vlcd_i2c_event event = vlcd_i2c_step(&i2c, step->levels);
        pointer |= event == VLCD_I2C_ADDRESS && board->mcp23008;
        if (event != VLCD_I2C_BYTE || i2c.reading || vlcd_level_of(step->levels, VLCD_SDA) == VLCD_HIGH)
            continue;
        i2c_traffic *device = &traffic[i2c.address];
        unsigned moved = device->last ^ i2c.byte;
        if (!pointer && moved && !(moved & (moved - 1)) && device->last & moved)
            device->toggles[__builtin_ctz(moved)]++;
        device->last = pointer ? device->last : i2c.byte;
        device->bytes++;
        pointer = false;
    }
}

static void suggest_board(const vlcd_backpack *board, const i2c_traffic *device, char *notes, size_t size)
{
    const vlcd_backpack *best = board, *other;
    for (size_t i = 0; (other = vlcd_backpack_at(i)); i++)
        if (other->mcp23008 == board->mcp23008 &&
            device->toggles[other->e] > device->toggles[best->e] * 2 + 2)
            best = other;
    if (best != board)
        vlcd_append(
            notes, size,
            "The traffic strobes expander bit %d, but this board has E on bit %d; try --backpack %s\n",
            best->e, board->e, best->name);
}

/* Other devices share the backpack's range of addresses; the backpack is the one whose E bit pulses. */
static bool find_address(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes, size_t size,
                         vlcd_error *error)
{
    const vlcd_backpack *board = module->backpack;
    i2c_traffic traffic[ADDRESSES] = {0};
    count_traffic(board, steps, count, traffic);
    unsigned best = module->i2c_address;
    for (unsigned address = 1; address < ADDRESSES && !module->i2c_address; address++) {
        uint64_t strobes = traffic[address].toggles[board->e], most = traffic[best].toggles[board->e];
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
    if (best)
        suggest_board(board, &traffic[best], notes, size);
    return true;
}

typedef struct {
    size_t count;
    vlcd_transfer before[2];
    int64_t votes; /* for the first strobe being a second nibble */
} phase_poll;

/* The halves of a byte have the same RS and R/W, and are closer together than two bytes. */
static void vote(void *context, const vlcd_transfer *transfer)
{
    phase_poll *poll = context;
    const vlcd_transfer *last = &poll->before[1];
    int64_t pairs_with_last = 0;
    if (poll->count >= 2) {
        vlcd_time gap = transfer->time - last->time, earlier = last->time - poll->before[0].time;
        pairs_with_last = (gap < earlier) - (gap > earlier);
    }
    if (poll->count &&
        (transfer->data != last->data || transfer->read != last->read || transfer->chips != last->chips))
        pairs_with_last = -16;
    poll->votes += poll->count++ % 2 ? -pairs_with_last : pairs_with_last;
    poll->before[0] = *last;
    poll->before[1] = *transfer;
}

static bool find_phase(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes, size_t size,
                       vlcd_error *error)
{
    phase_poll poll = {0};
    vlcd *scratch = vlcd_open_module(module);
    if (!scratch)
        return vlcd_fail(error, "out of memory");
    vlcd_restart(scratch, true);
    scratch->hooks = (vlcd_hooks){.context = &poll, .transfer = vote};
    vlcd_feed(scratch, steps, count);
    vlcd_close(scratch);
    module->config.second_nibble = poll.votes > 0;
    vlcd_append(notes, size, "Mid-run on a 4-bit bus: %s\n",
                !poll.votes
                    ? "the gaps do not show the nibble phase, so the first strobe is taken to begin a byte"
                : poll.votes > 0 ? "the first strobe ends a byte, and is left out"
                                 : "the first strobe begins a byte");
    return true;
}

static bool needs_phase(const vlcd_module *module)
{
    return module->config.mid_run && module->config.four_bit;
}

bool vlcd_survey_needed(const vlcd_module *module)
{
    return module->backpack || needs_phase(module);
}

bool vlcd_survey(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes, size_t size,
                 vlcd_error *error)
{
    return (!module->backpack || find_address(module, steps, count, notes, size, error)) &&
           (!needs_phase(module) || find_phase(module, steps, count, notes, size, error));
}
