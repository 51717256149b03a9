/* Whether a 4-bit host's wake-up ends in phase. A host changes RS or R/W only between bytes, so it did if an
 * even number of strobes lie between its end and the first such change. */
#include "chips/st7066u/st7066u.h"

void vlcd_st_follow_wake(st7066u *chip, const vlcd_access *access, bool four_bit)
{
    const vlcd_transfer *transfer = access->transfer;
    bool instruction = !transfer->data && !transfer->read;
    if (chip->wake.counting) {
        chip->wake.counting = instruction;
        chip->wake.odd ^= instruction;
        chip->wake.verdict = !instruction && chip->wake.odd ? VLCD_NO_EXCUSE : VLCD_WOKE_IN_PHASE;
    } else if (transfer->data && !transfer->read && chip->driver.configured) {
        bool begins_byte = four_bit && chip->half == (transfer->outcome == VLCD_FIRST_NIBBLE);
        chip->wake.verdict =
            begins_byte && transfer->outcome != VLCD_EXECUTED ? VLCD_WOKE_IN_PHASE : VLCD_NO_EXCUSE;
    } else if (instruction && four_bit && transfer->outcome == VLCD_EXECUTED && transfer->byte >> 5 != 1 &&
               transfer->byte >> 1 != 1) {
        chip->wake.verdict = VLCD_WOKE_IN_PHASE;
        chip->wake.counting = true;
    }
}

vlcd_wake vlcd_st_wake(const void *state, bool finished)
{
    const st7066u *chip = state;
    return finished && chip->wake.counting && chip->wake.odd ? VLCD_NO_EXCUSE : chip->wake.verdict;
}
