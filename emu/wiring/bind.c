/* Connects a finished wiring to its trace, and keeps an eye on what it passed over. */
#include "wiring/names.h"
#include "wiring/wiring.h"

enum { FIRST_BYSTANDER = 32 }; /* its bit */

uint32_t vlcd_wiring_unsettled(const vlcd_wiring *wiring, const vlcd_info *info)
{
    uint32_t pins = 0;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++) {
        const vlcd_wire *wire = &wiring->wires[pin];
        pins |= (uint32_t)(wire->rival || !(wire->signal || wire->tied || info->optional >> pin & 1)) << pin;
    }
    return pins & info->inputs;
}

static uint32_t looks_like(const vlcd_signal *signal, const vlcd_info *info)
{
    uint32_t loose = info->pins & VLCD_BIT(VLCD_RW) ? vlcd_pins_named(signal, true) : 0;
    return loose ? loose : vlcd_pins_named(signal, false) & VLCD_WIRES;
}

static bool is_bystander(const vlcd_wiring *wiring, const vlcd_signal *signal, const vlcd_info *info)
{
    const vlcd_signal *strobe =
        wiring->wires[info->backpack ? VLCD_SCL : __builtin_ctz(info->strobes)].signal;
    bool near =
        strobe && (vlcd_same_scope(signal, strobe) ||
                   (vlcd_name_rank(signal) == 2 && vlcd_scope_depth(signal) <= vlcd_scope_depth(strobe)));
    uint32_t pins = near ? looks_like(signal, info) : 0;
    /* D0 to D7 are what analyzers call their channels. */
    if (!pins || pins & VLCD_I2C_PINS || info->backpack || (pins & VLCD_DB_PINS && signal->width == 1))
        return false;
    /* A design has a reset of its own. */
    if (pins & VLCD_BIT(VLCD_RST) & ~info->pins && vlcd_name_rank(signal) < 2)
        return false;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (wiring->wires[pin].signal && wiring->wires[pin].signal->source == signal->source)
            return false;
    return true;
}

/* A bus is watched by its lowest line. */
static bool watch_bystanders(vlcd_trace *trace)
{
    vlcd_wiring *wiring = trace->watch_context;
    wiring->seen_high |= trace->high & ~trace->unknown;
    wiring->seen_low |= ~trace->high & ~trace->unknown;
    return true;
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
    for (const vlcd_signal *signal = trace->signals;
         signal < trace->signals + trace->signal_count && wiring->bystander_count < VLCD_MAX_BYSTANDERS;
         signal++) {
        if (trace->sources[signal->source].tapped || !is_bystander(wiring, signal, info))
            continue;
        vlcd_trace_tap(trace, signal->source, 0, UINT64_C(1) << (FIRST_BYSTANDER + wiring->bystander_count));
        wiring->bystanders[wiring->bystander_count++] = signal;
        trace->watch = watch_bystanders;
        trace->watch_context = wiring;
    }
    vlcd_wiring_describe(wiring, info, 0, trace->facts->wiring, sizeof trace->facts->wiring);
    if (wiring->inferred)
        vlcd_trace_note(trace, "The wiring was worked out from the traffic; --map overrides it");
}

void vlcd_wiring_name_bystanders(const vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info)
{
    for (size_t i = 0; i < wiring->bystander_count; i++) {
        uint32_t pins = looks_like(wiring->bystanders[i], info);
        if (!((wiring->seen_high & wiring->seen_low) >> (FIRST_BYSTANDER + i) & 1))
            continue;
        vlcd_trace_note(trace, "%.200s moves and looks like %s, but is not used; %s",
                        wiring->bystanders[i]->name,
                        pins & VLCD_DB_PINS ? "DB" : info->pin_names[__builtin_ctz(pins)],
                        pins & info->pins ? "--map can wire it" : "this module has no such pin");
    }
}
