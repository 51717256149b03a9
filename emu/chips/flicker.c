#include "chips/flicker.h"

#include <inttypes.h>

/* A longer pause on the blank screen is meant as blinking, and a picture that stands longer is only
 * refreshed. */
#define LONGEST_BLANK (150 * VLCD_MS)
#define LONGEST_SHOWING (2 * VLCD_S)
enum { LEAST_ROUNDS = 3, LEAST_PICTURE = 2 };

/* A reading or a counter may change from round to round, so three quarters of the picture will do. */
static void end_round(vlcd_flicker *self)
{
    self->phase = VLCD_SHOWN;
    if (self->picture < LEAST_PICTURE || 4 * self->restored < 3 * self->picture ||
        self->erased - self->drawn > LONGEST_SHOWING)
        return;
    self->rounds++;
    self->missing += self->back - self->erased;
    self->elapsed += self->back - self->drawn;
    self->culprit = self->rounds <= LEAST_ROUNDS ? self->eraser : self->culprit;
}

static void erase(vlcd_flicker *self, uint16_t *mark, uint8_t ink, const vlcd_culprit *writer)
{
    if (self->phase == VLCD_REDRAWING)
        end_round(self);
    if (self->phase == VLCD_SHOWN) {
        self->phase = VLCD_ERASING;
        self->round++;
        self->picture = self->inked;
        self->restored = 0;
        self->drawn = self->changed;
        self->erased = writer->transfer.time;
        self->eraser = *writer;
    }
    *mark = (uint16_t)(self->round << 8 | ink);
    self->inked--;
}

void vlcd_flicker_follow(vlcd_flicker *flicker, uint16_t *mark, uint8_t before, uint8_t after,
                         const vlcd_culprit *writer)
{
    vlcd_time time = writer->transfer.time;
    if (!after) {
        erase(flicker, mark, before, writer);
    } else {
        /* Grey that is made by switching frames leaves its black standing. */
        bool cleared = 10 * flicker->inked <= flicker->picture && time - flicker->changed <= LONGEST_BLANK;
        if (flicker->phase == VLCD_ERASING)
            flicker->phase = cleared ? VLCD_REDRAWING : VLCD_SHOWN;
        flicker->inked += !before;
        if (flicker->phase == VLCD_REDRAWING && *mark == (flicker->round << 8 | after)) {
            flicker->restored++;
            flicker->back = time;
        }
    }
    flicker->changed = time;
}

void vlcd_flicker_review(const vlcd_flicker *flicker, vlcd_findings *findings)
{
    vlcd_flicker all = *flicker;
    if (all.phase == VLCD_REDRAWING)
        end_round(&all);
    vlcd_time hundredth = vlcd_max(1, all.elapsed / 100);
    if (all.rounds < LEAST_ROUNDS || all.missing < hundredth ||
        !vlcd_raise_about(findings, VLCD_FLICKER, &all.culprit))
        return;
    vlcd_time period = all.elapsed / (vlcd_time)all.rounds, grain = period < 10 * VLCD_MS ? VLCD_US : VLCD_MS;
    vlcd_say(findings,
             "The same picture was cleared and drawn again %" PRIu64
             " times, about every %s, and is missing in "
             "whole or in part for %" PRId64 "%% of the time",
             all.rounds, vlcd_time_label((period + grain / 2) / grain * grain).text,
             (all.missing + hundredth / 2) / hundredth);
}
