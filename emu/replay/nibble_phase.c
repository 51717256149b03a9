/* Whether a mid-run capture of a 4-bit bus begins with a first or a second nibble. */
#include "replay/look_ahead.h"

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

bool vlcd_find_nibble_phase(vlcd_module *module, const vlcd_step *steps, size_t count, char *notes,
                            size_t size, vlcd_error *error)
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
