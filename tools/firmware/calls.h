/* A shadow of the firmware's call stack, so that a finding can name the callers too. Stacks are kept as a
 * tree, which makes a call site one number. */
#ifndef VLCD_FIRMWARE_CALLS_H
#define VLCD_FIRMWARE_CALLS_H

#include "firmware/symbols.h"

enum { CALLS_DEPTH = 256, CALLS_NODES = 1 << 16, CALLS_NAMES = 64 };

typedef struct {
    symbols symbols;
    size_t depth, resolved; /* frames below `resolved` have their node */
    size_t interrupts;      /* among the frames */
    struct {
        uint32_t address, node;
        uint32_t sp;
        bool interrupt;
    } frames[CALLS_DEPTH];
    size_t node_count;
    struct {
        uint32_t parent, address; /* node 0 is the root */
    } nodes[CALLS_NODES];
    struct {
        uint64_t token;
        char text[400];
    } names[CALLS_NAMES];
} calls;

/* `sp` is the stack pointer after the call or the return. */
void calls_enter(calls *self, uint32_t address, uint32_t sp, bool interrupt);
void calls_leave(calls *self, uint32_t sp);
uint64_t calls_token(calls *self, uint32_t address);
/* The same for the code that any interrupts under way broke into. */
uint64_t calls_main_token(calls *self, uint32_t address);
/* The `name_site` hook. */
const char *calls_name(void *context, uint64_t token);

#endif
