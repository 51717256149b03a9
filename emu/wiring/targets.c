/* Finds the signals that a --map names. */
#include "wiring/names.h"
#include "wiring/wiring.h"

#include <stdlib.h>
#include <string.h>

enum { GUESS_FROM = 100000 }; /* signals */

/* 3 for the very name, 2 ignoring case, 1 for its last scopes, 0 otherwise. */
static int likeness(const vlcd_signal *signal, const char *name)
{
    size_t length = strlen(signal->name), wanted = strlen(name);
    if (!vlcd_ends_with(signal->name, name))
        return 0;
    if (length == wanted)
        return 2 + !strcmp(signal->name, name);
    return signal->name[length - wanted - 1] == '.' || signal->name[length - wanted - 1] == '/';
}

static bool holds_index(const vlcd_signal *signal, int index)
{
    return index >= vlcd_min(signal->left, signal->right) && index <= vlcd_max(signal->left, signal->right);
}

/* The one signal of this name that has the bit `index`, or any bit if that is NULL. */
static const vlcd_signal *find_signal(const vlcd_trace *trace, const char *name, const int *index,
                                      vlcd_error *error)
{
    const vlcd_signal *best = NULL, *rival = NULL;
    vlcd_guess guess = {.word = name};
    int best_likeness = 1;
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count;
         signal++) {
        int value = !index || holds_index(signal, *index) ? likeness(signal, name) : 0;
        if (value > best_likeness ||
            (value == best_likeness && (!best || (!rival && vlcd_is_inner_twin(signal, best))))) {
            best = signal;
            best_likeness = value;
            rival = NULL;
        } else if (value == best_likeness && signal->source != best->source &&
                   !vlcd_is_inner_twin(best, signal) && (index || strcmp(signal->name, best->name) != 0)) {
            rival = signal;
        }
    }
    for (size_t i = 0; !best && i < trace->signal_count && i < GUESS_FROM; i++)
        vlcd_guess_offer(&guess, trace->signals[i].name + (strchr(name, '.') ? 0 : trace->signals[i].leaf));
    if (!best && guess.best && !guess.distance && index)
        vlcd_set_error(error, "\"%s\" has no bit %d", name, *index);
    else if (!best)
        vlcd_set_error(error, "%s has no signal \"%s\"; the nearest is \"%s\". `vlcd signals` lists them",
                       trace->name, name, guess.best ? guess.best : "");
    else if (rival)
        vlcd_set_error(error, "\"%s\" could be %s or %s; give more of its scope", name, best->name,
                       rival->name);
    else if (!best->width)
        vlcd_set_error(error, "\"%s\" is not a logic signal", name);
    return best && !rival && best->width ? best : NULL;
}

/* The indices that a target means: those it gives, or all that its signal has, also if that is split by bit.
 */
static bool resolve(const vlcd_trace *trace, char *name, int *left, int *right, vlcd_error *error)
{
    char *open = strrchr(name, '['), *end;
    const vlcd_signal *whole = find_signal(trace, name, NULL, error);
    if (!whole && open && open > name) {
        *left = *right =
            (int)vlcd_max(-VLCD_MAX_VECTOR, vlcd_min(VLCD_MAX_VECTOR, strtol(open + 1, &end, 10)));
        if (*end == ':')
            *right = (int)vlcd_max(-VLCD_MAX_VECTOR, vlcd_min(VLCD_MAX_VECTOR, strtol(end + 1, &end, 10)));
        *open = '\0';
        vlcd_trim(name);
        return !strcmp(end, "]");
    }
    if (!whole)
        return false;
    *left = whole->left;
    *right = whole->right;
    for (const vlcd_signal *part = whole; whole->width == 1 && part < trace->signals + trace->signal_count;
         part++) {
        if (part->ranged && !strcmp(part->name, whole->name)) {
            *left = (int)vlcd_max(*left, part->left);
            *right = (int)vlcd_min(*right, part->left);
        }
    }
    return true;
}

static bool apply_link(vlcd_wiring *wiring, const vlcd_trace *trace, const vlcd_info *info,
                       const vlcd_link *link, vlcd_error *error)
{
    if (link->tied) {
        wiring->wires[link->pin] = (vlcd_wire){.tied = true, .mapped = true, .level = link->level};
        return true;
    }
    char name[sizeof link->target];
    int left, right;
    if (!resolve(trace, memcpy(name, link->target, sizeof name), &left, &right, error))
        return false;
    int width = abs(left - right) + 1;
    if (!link->is_bus && width != 1)
        return vlcd_fail(error, "\"%s\" has %d bits; pick one, as in %s[%d]", link->target, width, name,
                         right);
    if (link->is_bus && width != 8 && (width != 4 || !info->character))
        return vlcd_fail(error, "\"%s\" has %d bit%s, and DB takes %s", link->target, width,
                         width == 1 ? "" : "s", info->character ? "8 or 4" : "8");
    for (int i = 0; i < width; i++) {
        int index = left >= right ? right + i : right - i;
        const vlcd_signal *signal = find_signal(trace, name, &index, error);
        if (!signal)
            return false;
        vlcd_wire *wire = &wiring->wires[link->is_bus ? 8 - width + i : (int)link->pin];
        if (!link->is_bus || !wire->mapped) /* DB3=... makes an exception to DB=... */
            *wire = (vlcd_wire){.signal = signal,
                                .bit = (size_t)abs(index - signal->right),
                                .inverted = link->inverted,
                                .mapped = true};
    }
    return true;
}

bool vlcd_wiring_apply_map(vlcd_wiring *wiring, const vlcd_trace *trace, const vlcd_info *info,
                           const vlcd_map *map, vlcd_error *error)
{
    memset(wiring, 0, sizeof *wiring);
    for (const vlcd_link *link = map->links; link < map->links + map->count; link++)
        if (!apply_link(wiring, trace, info, link, error))
            return vlcd_fail(error, "%s: %s", link->place, error->message);
    return true;
}
