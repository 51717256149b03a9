#include "firmware/selects.h"

#include "firmware/maps.h"
#include "firmware/pins.h"

#include <string.h>

/* How a pin stood when each write strobe ended. */
typedef struct {
    uint32_t high, low, changes;
    uint32_t reads, misses; /* it was high while DB7 was released; it was high otherwise, or low then */
    bool last, used;
} stance;

static void watch(const fw_pin_log *log, int strobe, int db7, uint8_t end, stance stances[FW_PINS])
{
    uint8_t levels[FW_PINS];
    memset(levels, VLCD_UNDRIVEN, sizeof levels);
    for (const fw_change *change = log->changes; change < log->changes + log->count; change++) {
        for (size_t i = 0;
             change->pin == strobe && change->level == end && levels[strobe] == !end && i < log->pin_count;
             i++) {
            stance *each = &stances[log->pins[i]];
            bool high = levels[log->pins[i]] == VLCD_HIGH;
            each->changes += each->high + each->low && high != each->last;
            each->high += high;
            each->low += !high;
            each->reads += high && levels[db7] == VLCD_UNDRIVEN;
            each->misses += high != (levels[db7] == VLCD_UNDRIVEN);
            each->last = high;
        }
        levels[change->pin] = change->level;
    }
}

static uint32_t merit(const fw_pin_log *log, const stance *each, int own, unsigned pin)
{
    enum { SOME_PULSES = 16, STRAYS = 2 };
    if (each->used)
        return 0;
    if (pin == VLCD_RW)
        return each->reads > STRAYS && each->misses <= STRAYS ? each->reads : 0;
    if (pin >= VLCD_CS1 && pin <= VLCD_CS4)
        return each->changes;
    bool fits = pin == VLCD_RD ? each->low <= STRAYS : each->high <= STRAYS + (pin == VLCD_E2) * each->low;
    return fits && log->edges[own] >= SOME_PULSES ? log->edges[own] : 0;
}

static int take_best(const fw_pin_log *log, stance stances[FW_PINS], unsigned pin)
{
    int best = 0;
    for (int own = 1; own < FW_PINS; own++)
        best = merit(log, &stances[own], own, pin) > merit(log, &stances[best], best, pin) ? own : best;
    if (!merit(log, &stances[best], best, pin))
        return FW_NO_PIN;
    stances[best].used = true;
    return best;
}

bool fw_find_selects(const fw_pin_log *log, const vlcd_info *info, char *map, size_t size)
{
    stance stances[FW_PINS] = {{0}};
    vlcd_pin strobe = info->pins & VLCD_BIT(VLCD_WR) ? VLCD_WR : VLCD_E;
    for (int own = 0; own < FW_PINS; own++) {
        stances[own].used = fw_map_has(map, "", own);
        if (log->edges[own] && fw_map_has(map, info->pin_names[strobe], own))
            watch(log, own, (int)vlcd_max(0, fw_map_pin(map, "DB7")), strobe == VLCD_WR, stances);
    }
    bool selects[FW_PINS] = {false};
    for (unsigned pin = fw_map_pin(map, "RW") == FW_NO_PIN ? VLCD_RW : VLCD_E2; pin <= VLCD_CE;
         pin += pin == VLCD_RW ? 2 : 1) {
        int own = info->pins >> pin & 1 && pin != VLCD_RST && pin != VLCD_WR ? take_best(log, stances, pin)
                                                                             : FW_NO_PIN;
        if (own == FW_NO_PIN && (info->pins & ~info->optional) >> pin & 1 && pin != VLCD_WR)
            return false;
        if (own != FW_NO_PIN && pin >= VLCD_CS1 && pin <= VLCD_CS4)
            selects[own] = true;
        else if (own != FW_NO_PIN)
            vlcd_append(map, size, ",%s=%s", info->pin_names[pin], fw_pin_name(own).text);
    }
    /* The traffic cannot tell left from right, and boards mostly wire selects in order. */
    for (int own = 0, pin = VLCD_CS1; own < FW_PINS; own++)
        if (selects[own])
            vlcd_append(map, size, ",%s=%s", info->pin_names[pin++], fw_pin_name(own).text);
    return true;
}
