/* A copy of the module that can be put anywhere on the tape. */
#ifndef VLCD_VIEW_MODEL_HEAD_H
#define VLCD_VIEW_MODEL_HEAD_H

#include "view/model/tape.h"

typedef struct {
    const tape *tape;
    vlcd *lcd;
    uint64_t applied; /* steps, with those that the tape has lost */
    struct {
        vlcd_time time; /* VLCD_NEVER for none */
        uint64_t serial;
        vlcd_rule_id rule;
        vlcd_severity severity;
        bool measured;
        vlcd_interval interval;
        char text[500];
    } finding; /* the latest before now */
} tape_head;

bool head_open(tape_head *self, const tape *run);
void head_close(tape_head *self);
/* `time` may lie beyond the end. True if the module got there through every step between. */
bool head_seek(tape_head *self, vlcd_time time);
/* Fills `wires` with steps that give what a probe would show between two times. False if that would take too
 * many.
 */
bool head_probe(tape_head *self, vlcd_time from, vlcd_time to, timed_list *wires);

#endif
