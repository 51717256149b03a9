/* Items in time order, each of which begins with its time. */
#ifndef VLCD_VIEW_MODEL_LIST_H
#define VLCD_VIEW_MODEL_LIST_H

#include <vlcd/tooling/base.h>

typedef struct {
    char *items;
    size_t count, room, size;
} timed_list;

/* False beyond 64 million items, or if memory runs out. */
bool list_append(timed_list *list, const void *item);
void list_drop(timed_list *list, size_t count);

static inline void *list_at(const timed_list *list, size_t index)
{
    return list->items + index * list->size;
}

static inline vlcd_time list_time(const timed_list *list, size_t index)
{
    return *(const vlcd_time *)list_at(list, index);
}

/* How many items are at or before `time`. */
size_t list_count(const timed_list *list, vlcd_time time);
/* The time `distance` items on from `time`, or back; VLCD_NEVER if there is no item that way. */
vlcd_time list_neighbour(const timed_list *list, vlcd_time time, int64_t distance);

#endif
