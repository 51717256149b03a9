/* A wiring as a --map. */
#include "wiring/wiring.h"

#include <string.h>

/* How many data lines from DB7 down are one whole vector, in its own order. */
static unsigned bus_width(const vlcd_wiring *wiring)
{
    const vlcd_wire *top = &wiring->wires[VLCD_DB7];
    unsigned width = top->signal ? (unsigned)top->signal->width : 0;
    for (unsigned i = 0; i < width && (width == 8 || width == 4); i++)
        if (top[-(int)i].signal != top->signal || top[-(int)i].bit != width - 1 - i || top[-(int)i].inverted)
            return 0;
    return width == 8 || width == 4 ? width : 0;
}

static void add_name(const vlcd_signal *signal, const char *index, char *out, size_t size)
{
    const char *name = signal->name;
    bool quoted =
        strpbrk(name, ",#\"") || strchr("!~@ ", *name) || (!name[1] && !*index && strchr("01zZ?", *name));
    vlcd_append(out, size, "%s", quoted ? "\"" : "");
    for (int length; *name; name += length) { /* a quote is written twice */
        length = (int)strcspn(name, "\"");
        vlcd_append(out, size, "%.*s%s", length, name, name[length] ? "\"\"" : "");
        length += name[length] != '\0';
    }
    vlcd_append(out, size, "%s%s", index, quoted ? "\"" : "");
}

static void add_target(const vlcd_wire *wire, char *out, size_t size)
{
    const vlcd_signal *signal = wire->signal;
    if (!signal) {
        vlcd_append(out, size, "%c", wire->tied ? "01zx"[wire->level] : '?');
        return;
    }
    vlcd_label index = {""};
    if (signal->width > 1 || signal->ranged)
        vlcd_format(index.text, sizeof index.text, "[%d]",
                    signal->right + (signal->left >= signal->right ? 1 : -1) * (int)wire->bit);
    vlcd_append(out, size, "%s", wire->inverted ? "!" : "");
    add_name(signal, index.text, out, size);
}

void vlcd_wiring_describe(const vlcd_wiring *wiring, const vlcd_info *info, uint32_t wanted, char *out,
                          size_t size)
{
    unsigned bus = info->inputs & VLCD_DB_PINS ? bus_width(wiring) : 0;
    out[0] = '\0';
    for (unsigned i = 0; i < VLCD_PIN_COUNT; i++) {
        unsigned pin = (i + VLCD_RS) % VLCD_PIN_COUNT; /* the data lines last */
        const vlcd_wire *wire = &wiring->wires[pin];
        if (!(info->inputs >> pin & 1) || !(wire->signal || wire->tied || wanted >> pin & 1) ||
            (pin <= VLCD_DB7 && pin + bus >= 8))
            continue;
        vlcd_append(out, size, "%s%s=", out[0] ? "," : "", info->pin_names[pin]);
        add_target(wire, out, size);
    }
    if (bus) {
        vlcd_append(out, size, ",DB=");
        add_name(wiring->wires[VLCD_DB7].signal, "", out, size);
    }
}
