/* From the core's cycles to the module's time. */
#include "board.h"

vlcd_time board_time(const board *self, avr_cycle_count_t half_cycles)
{
    return self->half_cycle ? (vlcd_time)half_cycles * self->half_cycle
                            : vlcd_ticks_to_time((int64_t)half_cycles, 2 * self->hz);
}

void board_touch(board *self, avr_cycle_count_t half_cycles)
{
    vlcd_advance_to(self->lcd, board_time(self, half_cycles));
    vlcd_set_site(self->lcd, calls_token(&self->calls, self->avr->pc));
}
