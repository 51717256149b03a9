#include "view/model/list.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ITEMS = 1 << 26 };

bool list_append(timed_list *list, const void *item)
{
    if (list->count == list->room) {
        size_t room = list->room ? 2 * list->room : 1024;
        char *items = room <= MAX_ITEMS ? realloc(list->items, room * list->size) : NULL;
        if (!items)
            return false;
        list->items = items;
        list->room = room;
    }
    memcpy(list_at(list, list->count++), item, list->size);
    return true;
}

void list_drop(timed_list *list, size_t count)
{
    list->count -= count;
    if (count)
        memmove(list->items, list_at(list, count), list->count * list->size);
}

size_t list_count(const timed_list *list, vlcd_time time)
{
    size_t low = 0, high = list->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (list_time(list, middle) <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

vlcd_time list_neighbour(const timed_list *list, vlcd_time time, int64_t distance)
{
    int64_t before = (int64_t)list_count(list, distance > 0 ? time : time - 1), count = (int64_t)list->count;
    if (distance > 0 ? before == count : !before)
        return VLCD_NEVER;
    return list_time(list, (size_t)vlcd_max(0, vlcd_min(count - 1, before + distance - (distance > 0))));
}
