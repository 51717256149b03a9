/* Notices a picture that is cleared and drawn again, over and over. A byte's ink is 0 if it is blank, and
 * otherwise tells it from other bytes. */
#ifndef VLCD_CHIPS_FLICKER_H
#define VLCD_CHIPS_FLICKER_H

#include "findings/findings.h"

typedef enum { VLCD_SHOWN, VLCD_ERASING, VLCD_REDRAWING } vlcd_flicker_phase;

/* Plain data, for all chips of a module. */
typedef struct {
    vlcd_flicker_phase phase;
    int inked;         /* bytes */
    vlcd_time changed; /* the last time that any did */

    /* The present round. */
    uint8_t round;
    int picture, restored; /* bytes before the clearing, and those of them that are back */
    vlcd_time drawn, erased, back;
    vlcd_culprit eraser;

    uint64_t rounds;
    vlcd_time missing, elapsed;
    vlcd_culprit culprit;
} vlcd_flicker;

/* `mark` is the byte's own, for the ink that it had and the round in which it lost it. */
void vlcd_flicker_follow(vlcd_flicker *flicker, uint16_t *mark, uint8_t before, uint8_t after,
                         const vlcd_culprit *writer);
void vlcd_flicker_review(const vlcd_flicker *flicker, vlcd_findings *findings);

#endif
