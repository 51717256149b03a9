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

/* A testbench's signal and the port of the same name inside it are one wire. */
static bool is_inner_twin(const vlcd_signal *outer, const vlcd_signal *inner)
{
    return outer->leaf < inner->leaf && !strncmp(outer->name, inner->name, outer->leaf) &&
           vlcd_same(outer->name + outer->leaf, inner->name + inner->leaf);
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
            (value == best_likeness && (!best || (!rival && is_inner_twin(signal, best))))) {
            best = signal;
            best_likeness = value;
            rival = NULL;
        } else if (value == best_likeness && signal->source != best->source && !is_inner_twin(best, signal) &&
                   (index || strcmp(signal->name, best->name) != 0)) {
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
                                .pinned = likeness(signal, name) > 1,
                                .mapped = true};
    }
    return true;
}

static bool is_better(const vlcd_signal *signal, int rank, const vlcd_wire *wire)
{
    if (!wire->signal || is_inner_twin(signal, wire->signal))
        return true;
    return rank > wire->rank && !is_inner_twin(wire->signal, signal);
}

/* The lines of a bus count from its right end. */
static size_t bit_for(uint32_t pins, unsigned pin)
{
    return pin - (unsigned)__builtin_ctz(pins);
}

/* The pins that a signal's name may claim. Once the map puts D4 on another pin, D0 to D7 are merely an
 * analyzer's channels; and a signal that the map uses is taken. */
static uint32_t claims(const vlcd_wiring *wiring, const vlcd_signal *signal, const vlcd_info *info,
                       uint32_t trusted, int *rank)
{
    uint32_t pins = vlcd_pins_named(signal, info, rank);
    for (unsigned pin = 0; pins && pin < VLCD_PIN_COUNT; pin++)
        if (wiring->wires[pin].mapped && wiring->wires[pin].signal &&
            wiring->wires[pin].signal->source == signal->source && signal->width == 1)
            return 0;
    return pins & trusted ? pins : 0;
}

static void match_names(vlcd_wiring *wiring, const vlcd_trace *trace, const vlcd_info *info)
{
    uint32_t trusted = UINT32_MAX;
    int rank;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++) {
        const vlcd_signal *signal = wiring->wires[pin].signal;
        uint32_t named = signal ? vlcd_pins_named(signal, info, &rank) : 0;
        if ((named & VLCD_DB_PINS && !(named >> pin & 1)) || (signal && signal->width > 1 && pin <= VLCD_DB7))
            trusted = ~VLCD_DB_PINS;
    }
    /* First the best signal for each pin, then any other that is as good. */
    for (int pass = 0; pass < 2; pass++) {
        for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count;
             signal++) {
            uint32_t pins = claims(wiring, signal, info, trusted, &rank);
            for (uint32_t rest = pins; rest; rest &= rest - 1) {
                unsigned pin = (unsigned)__builtin_ctz(rest);
                vlcd_wire *wire = &wiring->wires[pin];
                if (wire->mapped)
                    continue;
                if (!pass && is_better(signal, rank, wire))
                    *wire = (vlcd_wire){.signal = signal, .bit = bit_for(pins, pin), .rank = rank};
                else if (pass && rank >= wire->rank && signal->source != wire->signal->source &&
                         !is_inner_twin(wire->signal, signal))
                    wire->rival = wire->rival ? wire->rival : signal;
            }
        }
    }
}

static uint32_t wired_pins(const vlcd_wiring *wiring)
{
    uint32_t pins = 0;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        pins |= (uint32_t)(wiring->wires[pin].signal || wiring->wires[pin].tied) << pin;
    return pins;
}

static void settle_low_nibble(vlcd_wiring *wiring)
{
    vlcd_wire *wires = wiring->wires;
    uint32_t data = wired_pins(wiring) & VLCD_DB_PINS;
    bool by_name = !wires[0].mapped && !wires[1].mapped && !wires[2].mapped && !wires[3].mapped;
    bool lone = data == 0x0F && by_name,
         strays = by_name && (data & 0xF0) == 0xF0 && (data != 0xFF || wires[0].rank < wires[4].rank);
    if (lone)
        memcpy(wires + 4, wires, 4 * sizeof *wires);
    if (lone || strays)
        memset(wires, 0, 4 * sizeof *wires);
}

/* In a design with a clock, a bare "rst" or "ce" beside "lcd_e" is the design's own. */
static void drop_strangers(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info)
{
    bool clocked = false;
    for (size_t i = 0; i < trace->signal_count && !clocked; i++)
        clocked = vlcd_names_clock(&trace->signals[i]);
    int rank = wiring->wires[VLCD_RS].mapped ? 1 : wiring->wires[VLCD_RS].rank;
    for (unsigned pin = VLCD_RST; clocked && pin < VLCD_PIN_COUNT; pin++) {
        vlcd_wire *wire = &wiring->wires[pin];
        if (info->optional >> pin & 1 && wire->signal && !wire->mapped && wire->rank < rank) {
            vlcd_trace_note(
                trace, "%.150s is not taken for %s, since it is not named for the LCD; --map can wire it",
                wire->signal->name, info->pin_names[pin]);
            *wire = (vlcd_wire){0};
        }
    }
}

bool vlcd_wiring_find(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info, const vlcd_map *map,
                      vlcd_error *error)
{
    memset(wiring, 0, sizeof *wiring);
    for (const vlcd_link *link = map->links; link < map->links + map->count; link++)
        if (!apply_link(wiring, trace, info, link, error))
            return vlcd_fail(error, "%s: %s", link->place, error->message);
    match_names(wiring, trace, info);
    if (info->character)
        settle_low_nibble(wiring);
    drop_strangers(wiring, trace, info);
    return true;
}

uint32_t vlcd_wiring_unsettled(const vlcd_wiring *wiring, const vlcd_info *info)
{
    uint32_t pins = ~wired_pins(wiring) & ~info->optional;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        pins |= (uint32_t)(wiring->wires[pin].rival != NULL) << pin;
    return pins & info->inputs;
}

/* Taking the outer twin is a guess, so the run checks that the inner ones agree with it. */
static void tap_twins(const vlcd_wire *wire, unsigned pin, vlcd_trace *trace)
{
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count;
         signal++) {
        if (signal->source != wire->signal->source && signal->width == 1 &&
            is_inner_twin(wire->signal, signal)) {
            vlcd_trace_tap(trace, signal->source, 0, UINT64_C(1) << (32 + pin));
            trace->twinned |= VLCD_BIT(pin);
        }
    }
}

void vlcd_wiring_bind(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info)
{
    vlcd_trace_drive(trace, VLCD_WIRES, VLCD_UNDRIVEN);
    for (unsigned pin = 0; pin <= VLCD_SAMPLE; pin++) {
        vlcd_wire *wire = &wiring->wires[pin];
        if (!((info->inputs | VLCD_BIT(VLCD_SAMPLE)) >> pin & 1))
            continue;
        if (!wire->signal && !wire->tied && pin > VLCD_DB7 && pin != VLCD_SAMPLE)
            *wire = (vlcd_wire){.tied = true, .level = vlcd_level_of(info->straps, pin)};
        if (wire->tied)
            vlcd_trace_drive(trace, VLCD_BIT(pin), wire->level);
        if (wire->signal)
            vlcd_trace_tap(trace, wire->signal->source, wire->bit, VLCD_BIT(pin));
        trace->inverted |= (uint32_t)wire->inverted << pin;
    }
    for (unsigned pin = VLCD_RS; pin < VLCD_SCL; pin++)
        if (info->inputs >> pin & 1 && wiring->wires[pin].signal && !wiring->wires[pin].pinned &&
            wiring->wires[pin].signal->width == 1)
            tap_twins(&wiring->wires[pin], pin, trace);
    vlcd_wiring_describe(wiring, info, 0, trace->facts->wiring, sizeof trace->facts->wiring);
}
