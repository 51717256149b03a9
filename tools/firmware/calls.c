#include "firmware/calls.h"

#include <string.h>

/* Going by the stack pointer also copes with longjmp() and with tail calls. */
void calls_leave(calls *self, uint32_t sp)
{
    while (self->depth && self->frames[self->depth - 1].sp < sp)
        self->interrupts -= self->frames[--self->depth].interrupt;
    if (self->resolved > self->depth)
        self->resolved = self->depth;
}

void calls_enter(calls *self, uint32_t address, uint32_t sp, bool interrupt)
{
    calls_leave(self, sp + 1);
    if (self->depth == CALLS_DEPTH)
        return;
    self->frames[self->depth].address = address;
    self->frames[self->depth].sp = sp;
    self->frames[self->depth++].interrupt = interrupt;
    self->interrupts += interrupt;
}

static uint64_t pair_of(uint32_t node, uint32_t address)
{
    return node * (UINT64_C(1) << 32) + address;
}

static uint32_t mix(uint64_t value)
{
    return (uint32_t)(value * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

/* The nodes are their own hash table. Once it is half full, new callers go unnamed. */
static uint32_t intern(calls *self, uint32_t parent, uint32_t address)
{
    for (uint32_t at = mix(pair_of(parent, address));; at++) {
        uint32_t node = at % CALLS_NODES;
        if (!node)
            continue;
        if (self->nodes[node].address == address + 1 && self->nodes[node].parent == parent)
            return node;
        if (self->nodes[node].address)
            continue;
        if (self->node_count == CALLS_NODES / 2)
            return 0;
        self->node_count++;
        self->nodes[node].parent = parent;
        self->nodes[node].address = address + 1;
        return node;
    }
}

uint64_t calls_token(calls *self, uint32_t address)
{
    for (size_t i = self->resolved; i < self->depth; i++) /* what an interrupt broke into is no caller */
        self->frames[i].node = self->frames[i].interrupt
                                   ? 0
                                   : intern(self, i ? self->frames[i - 1].node : 0, self->frames[i].address);
    self->resolved = self->depth;
    return pair_of(self->depth ? self->frames[self->depth - 1].node : 0, address + 1);
}

uint64_t calls_main_token(calls *self, uint32_t address)
{
    uint64_t token = calls_token(self, address);
    for (size_t i = 0; i < self->depth; i++)
        if (self->frames[i].interrupt)
            return pair_of(i ? self->frames[i - 1].node : 0, self->frames[i].address + 1);
    return token;
}

/* With `skipping`, the chain begins at the first function that is no plumbing. It ends at main(). */
static void describe(const calls *self, uint64_t token, bool skipping, char *text, size_t size)
{
    symbols_frame frames[SYMBOLS_MAX_FRAMES];
    uint32_t address = (uint32_t)token, node = (uint32_t)(token >> 32);
    for (;; address = self->nodes[node].address, node = self->nodes[node].parent) {
        size_t count = symbols_frames(&self->symbols, address - 1, frames);
        for (size_t i = 0; i < count; i++) {
            skipping &= frames[i].plumbing;
            if (strlen(text) + strlen(frames[i].text) + sizeof ", from , ..." > size) {
                vlcd_append(text, size, ", ...");
                return;
            }
            if (!skipping)
                vlcd_append(text, size, "%s%s", text[0] ? ", from " : "", frames[i].text);
        }
        if (frames[count - 1].main || !node)
            return;
    }
}

const char *calls_name(void *context, uint64_t token)
{
    calls *self = context;
    size_t slot = mix(token) % CALLS_NAMES, size = sizeof self->names[slot].text;
    char *text = self->names[slot].text;
    if (self->names[slot].token == token)
        return text;
    self->names[slot].token = token;
    text[0] = '\0';
    describe(self, token, true, text, size);
    if (!text[0])
        describe(self, token, false, text, size);
    return text;
}
