/* What to say when there is no one wiring. */
#include "bus/bus.h"
#include "wiring/wiring.h"

#include <string.h>

enum { SIGNALS_LISTED = 40 };

static void add_signals(const vlcd_trace *trace, char *out, size_t size)
{
    vlcd_append(out, size, "\nIts signals:");
    size_t listed = 0, limit = strlen(out) + 1600;
    for (; listed < trace->signal_count && listed < SIGNALS_LISTED && strlen(out) < limit; listed++) {
        char label[120];
        vlcd_signal_label(&trace->signals[listed], label, sizeof label);
        vlcd_append(out, size, "%s %s", listed ? "," : "", label);
    }
    if (listed < trace->signal_count)
        vlcd_append(out, size, " and %zu more; `vlcd signals` lists them all", trace->signal_count - listed);
}

void vlcd_wiring_explain(const vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_info *info,
                         vlcd_error *error)
{
    char *out = error->message;
    size_t size = sizeof error->message;
    uint32_t missing = vlcd_wiring_unsettled(wiring, info);
    const vlcd_wire *torn = NULL;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++) {
        if (missing >> pin & 1 && wiring->wires[pin].rival) {
            torn = &wiring->wires[pin];
            missing &= ~VLCD_BIT(pin);
            vlcd_set_error(error, "%s: %s could be %.200s or %.200s.", trace->name, info->pin_names[pin],
                           torn->signal->name, torn->rival->name);
        }
    }
    if (wiring->doubtful)
        vlcd_set_error(error,
                       "%s: the signals are not named like pins, and the traffic fits more than one wiring.",
                       trace->name);
    else if (!torn)
        vlcd_set_error(error, "%s: no signal is named like %s.", trace->name,
                       vlcd_pin_list(info->pin_names, missing & VLCD_BIT(VLCD_E) && info->character
                                                          ? missing & ~VLCD_DB_PINS
                                                          : missing)
                           .text);
    add_signals(trace, out, size);

    vlcd_trace_facts *facts = trace->facts;
    facts->offer = missing            ? "Replace each ? and add"
                   : wiring->doubtful ? "The traffic suggests"
                                      : "To take the first, add";
    vlcd_wiring_describe(wiring, info, missing, facts->wiring, sizeof facts->wiring);
}
