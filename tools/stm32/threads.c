/* A call leaves no mark on the stack, so a return is known by where it lands. */
#include "stm32/chip.h"

#include <stdlib.h>

enum { TASKS = 32, TASK_DEPTH = 32, RETURNS_PAST = 8 };

struct thread_list {
    uint32_t suspended; /* the frame of the thread that the present exceptions broke into */
    size_t oldest;
    struct {
        uint32_t frame; /* 0 if the slot is free */
        size_t depth;
        uint32_t calls[TASK_DEPTH];
    } tasks[TASKS];
};

thread_list *threads_new(void)
{
    return calloc(1, sizeof(thread_list));
}

/* The shared call chain goes by a stack pointer, for which the depth stands in. */
static void cut(calls *chain, size_t depth)
{
    calls_leave(chain, CALLS_DEPTH + 1 - (uint32_t)depth);
}

void threads_call(chip *self, uint32_t address, bool interrupt)
{
    calls *chain = &self->circuit->calls;
    calls_enter(chain, address, CALLS_DEPTH - (uint32_t)chain->depth, interrupt);
}

void threads_jump(chip *self, uint32_t target)
{
    calls *chain = &self->circuit->calls;
    for (size_t depth = chain->depth;
         depth && depth + RETURNS_PAST > chain->depth && !chain->frames[depth - 1].interrupt; depth--) {
        if (target - chain->frames[depth - 1].address - 1 < 4) {
            cut(chain, depth - 1);
            return;
        }
    }
}

void threads_suspend(chip *self, uint32_t frame)
{
    self->threads->suspended = frame;
}

static void switch_tasks(chip *self, uint32_t frame)
{
    thread_list *list = self->threads;
    calls *chain = &self->circuit->calls;
    size_t slot = 0;
    while (slot < TASKS && list->tasks[slot].frame)
        slot++;
    slot = slot < TASKS ? slot : list->oldest++ % TASKS;
    list->tasks[slot].frame = list->suspended;
    list->tasks[slot].depth = (size_t)vlcd_min((int64_t)chain->depth, TASK_DEPTH);
    for (size_t i = 0; i < list->tasks[slot].depth; i++)
        list->tasks[slot].calls[i] = chain->frames[i].address;
    cut(chain, 0);
    for (slot = 0; slot < TASKS && list->tasks[slot].frame != frame;)
        slot++;
    for (size_t i = 0; slot < TASKS && i < list->tasks[slot].depth; i++)
        threads_call(self, list->tasks[slot].calls[i], false);
    if (slot < TASKS)
        list->tasks[slot].frame = 0;
}

void threads_resume(chip *self, uint32_t frame, bool to_thread)
{
    calls *chain = &self->circuit->calls;
    size_t depth = chain->depth;
    while (depth && !chain->frames[--depth].interrupt)
        continue;
    cut(chain, depth);
    if (to_thread && frame != self->threads->suspended)
        switch_tasks(self, frame);
}
