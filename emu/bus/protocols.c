/* The two kinds of parallel bus. */
#include "bus/bus.h"

#define SELECTS (VLCD_BIT(VLCD_CS1) | VLCD_BIT(VLCD_CS2) | VLCD_BIT(VLCD_CS3) | VLCD_BIT(VLCD_CS4))

const vlcd_protocol vlcd_protocol_6800 = {
    .lines = {{VLCD_BIT(VLCD_E), VLCD_BIT(VLCD_E), "E"}, {VLCD_BIT(VLCD_E2), VLCD_BIT(VLCD_E2), "E2"}},
    .address = VLCD_BIT(VLCD_RS) | VLCD_BIT(VLCD_RW) | SELECTS,
    .reset = VLCD_BIT(VLCD_RST),
    .rs_high_is_data = true,
};

/* Drivers pulse either /CE or the direction line, so the strobe is their overlap. /HALT resets too. */
const vlcd_protocol vlcd_protocol_8080 = {
    .lines = {{VLCD_BIT(VLCD_WR) | VLCD_BIT(VLCD_CE), 0, "/WR"},
              {VLCD_BIT(VLCD_RD) | VLCD_BIT(VLCD_CE), 0, "/RD"}},
    .address = VLCD_BIT(VLCD_CD),
    .reset = VLCD_BIT(VLCD_RST) | VLCD_BIT(VLCD_HALT),
    .enable = VLCD_BIT(VLCD_CE),
    .line_is_direction = true,
    .setup_to_end = true,
};

vlcd_words vlcd_pin_list(const char *const *names, uint32_t pins)
{
    vlcd_words list = {""};
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (pins >> pin & 1 && names[pin])
            vlcd_append(list.text, sizeof list.text, "%s%s", list.text[0] ? ", " : "", names[pin]);
    return list;
}
