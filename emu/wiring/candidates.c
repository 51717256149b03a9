#include "wiring/candidates.h"

#include "wiring/names.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NAMED = 2048, IN_FULL_SCOPE = 10000, PER_RANK = 100 };

typedef struct {
    const vlcd_signal *signal;
    uint32_t pins;
    int merit;
} named;

typedef struct {
    const vlcd_info *info;
    const vlcd_wiring *mapped;
    uint32_t given; /* by the map */
    size_t count;
    named list[MAX_NAMED];
} finder;

static bool is_mapped(const vlcd_wiring *mapped, const vlcd_signal *signal)
{
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (mapped->wires[pin].signal && mapped->wires[pin].signal->source == signal->source &&
            signal->width == 1)
            return true;
    return false;
}

static void gather(finder *self, const vlcd_trace *trace)
{
    const vlcd_info *info = self->info;
    uint32_t wanted = info->pins | VLCD_BIT(VLCD_SAMPLE) | (info->character ? VLCD_I2C_PINS : 0);
    /* Once the map puts D4 on another pin, D0 to D7 are merely an analyzer's channels. */
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++) {
        const vlcd_signal *signal = self->mapped->wires[pin].signal;
        uint32_t pins = signal ? vlcd_pins_named(signal, false) : 0;
        self->given |= (uint32_t)self->mapped->wires[pin].mapped << pin;
        if ((pins & VLCD_DB_PINS && !(pins >> pin & 1)) || (signal && signal->width > 1 && pin <= VLCD_DB7))
            wanted &= ~VLCD_DB_PINS;
    }
    for (const vlcd_signal *signal = trace->signals;
         signal < trace->signals + trace->signal_count && self->count < MAX_NAMED; signal++) {
        uint32_t pins = signal->width == 4 && !info->character ? 0 : vlcd_pins_named(signal, false) & wanted;
        if (pins && !is_mapped(self->mapped, signal))
            self->list[self->count++] =
                (named){signal, pins, PER_RANK * vlcd_name_rank(signal) - vlcd_scope_depth(signal)};
    }
}

/* Pins stand at the top of a design, and what lies deeper merely feeds them. */
static void favour_outermost(finder *self)
{
    uint32_t needed = self->info->pins & ~self->info->optional & ~self->given;
    if (self->info->character)
        needed &= ~(VLCD_BIT(VLCD_RW) | 0x0F);
    for (named *each = self->list; each < self->list + self->count; each++) {
        uint32_t pins = 0;
        for (const named *other = self->list; other < self->list + self->count; other++)
            pins |= vlcd_same_scope(each->signal, other->signal) ? other->pins : 0;
        pins |= self->info->character ? (pins & 0x0F) << 4 : 0;
        if (!((each->pins & VLCD_I2C_PINS ? VLCD_I2C_PINS : needed) & ~pins))
            each->merit =
                IN_FULL_SCOPE - PER_RANK * vlcd_scope_depth(each->signal) + vlcd_name_rank(each->signal);
    }
}

static int by_merit(const void *a, const void *b)
{
    const named *first = a, *second = b;
    return first->merit != second->merit    ? second->merit - first->merit
           : first->signal < second->signal ? -1
                                            : 1;
}

static void offer(vlcd_candidate_list *list, vlcd_wire wire, int merit)
{
    for (vlcd_wire *known = list->wires; known < list->wires + list->count; known++) {
        if (known->mapped)
            return;
        if (known->signal->source != wire.signal->source)
            continue;
        if (vlcd_scope_depth(wire.signal) < vlcd_scope_depth(known->signal)) /* one wire, by its outer name */
            known->signal = wire.signal;
        return;
    }
    if (list->count < VLCD_MAX_CANDIDATES) {
        list->merits[list->count] = merit;
        list->wires[list->count++] = wire;
    }
}

/* "lcd_d4" and "lcd_d5", or "CH9 D1" and "CH10 D0", but not "lcd_data". */
static bool same_bus(const vlcd_signal *a, const vlcd_signal *b)
{
    if (a->width > 1 || b->width > 1 || a->leaf != b->leaf)
        return a == b;
    const char *first = a->name, *second = b->name;
    while (*first) {
        size_t digits = strspn(first, "0123456789"), others = strspn(second, "0123456789");
        bool numbers = first >= a->name + a->leaf && digits && others;
        if (!numbers && vlcd_lower(*first) != vlcd_lower(*second))
            return false;
        first += numbers ? digits : 1;
        second += numbers ? others : 1;
    }
    return !*second;
}

static bool same_sources(const vlcd_wire *a, const vlcd_wire *b)
{
    for (unsigned line = 0; line < 8; line++)
        if (!a[line].signal != !b[line].signal ||
            (a[line].signal &&
             (a[line].signal->source != b[line].signal->source || a[line].bit != b[line].bit)))
            return false;
    return true;
}

/* The bus that `first` belongs to or, if that is NULL, the best signal for each line, whatever its fellows.
 */
static void offer_bus(const finder *self, vlcd_candidates *found, const named *first)
{
    vlcd_wire *bus = found->buses[found->bus_count];
    uint32_t lines = 0;
    memset(bus, 0, 8 * sizeof *bus);
    for (const named *each = self->list; each < self->list + self->count; each++) {
        uint32_t pins =
            !first || same_bus(first->signal, each->signal) ? each->pins & VLCD_DB_PINS & ~lines : 0;
        for (unsigned line = 0; line < 8; line++)
            if (pins >> line & 1)
                bus[line] =
                    (vlcd_wire){.signal = each->signal, .bit = line - (unsigned)__builtin_ctz(each->pins)};
        lines |= pins;
    }
    if (self->info->character && lines == 0x0F && !(self->given & VLCD_DB_PINS)) { /* a lone group of four */
        memcpy(bus + 4, bus, 4 * sizeof *bus);
        lines = 0xF0;
    }
    lines |= self->given & VLCD_DB_PINS;
    if (self->info->character && lines != 0xFF && !(self->given & 0x0F))
        memset(bus, 0, 4 * sizeof *bus);
    for (unsigned line = 0; line < 8; line++)
        bus[line] = self->given >> line & 1 ? self->mapped->wires[line] : bus[line];
    bool usable = (lines | (self->info->character ? 0x0F : 0)) == 0xFF;
    for (size_t i = 0; i < found->bus_count; i++)
        usable &= !same_sources(found->buses[i], bus);
    found->bus_merits[found->bus_count] = first ? first->merit : 0;
    found->bus_count += usable;
}

static void offer_loose_rw(const finder *self, vlcd_candidates *found, const vlcd_trace *trace)
{
    const vlcd_candidate_list *enables = &found->pins[VLCD_E];
    if (!(self->info->pins & VLCD_BIT(VLCD_RW)) || found->pins[VLCD_RW].count || !enables->count ||
        !enables->wires[0].signal)
        return;
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count; signal++)
        if (vlcd_same_scope(signal, enables->wires[0].signal) && vlcd_pins_named(signal, true) &&
            !is_mapped(self->mapped, signal))
            offer(&found->loose_rw, (vlcd_wire){.signal = signal}, 0);
}

bool vlcd_candidates_find(vlcd_candidates *found, const vlcd_trace *trace, const vlcd_info *info,
                          const vlcd_wiring *mapped)
{
    finder *self = calloc(1, sizeof *self);
    if (!self)
        return false;
    self->info = info;
    self->mapped = mapped;
    memset(found, 0, sizeof *found);
    gather(self, trace);
    favour_outermost(self);
    qsort(self->list, self->count, sizeof *self->list, by_merit);
    for (unsigned pin = VLCD_RS; pin < VLCD_PIN_COUNT; pin++)
        if (mapped->wires[pin].mapped)
            offer(&found->pins[pin], mapped->wires[pin], IN_FULL_SCOPE);
    for (const named *each = self->list; each < self->list + self->count; each++) {
        if (!(each->pins & VLCD_DB_PINS))
            offer(&found->pins[__builtin_ctz(each->pins)], (vlcd_wire){.signal = each->signal}, each->merit);
        else if (found->bus_count < VLCD_MAX_BUSES)
            offer_bus(self, found, each);
    }
    if (!found->bus_count)
        offer_bus(self, found, NULL);
    offer_loose_rw(self, found, trace);
    free(self);
    return true;
}
