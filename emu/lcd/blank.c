/* The likeliest reason for a blank screen. */
#include "lcd/causes.h"

static bool has_finding(vlcd *lcd, vlcd_rule_id rule)
{
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = vlcd_entry_at(lcd, i)) && entry->id != rule;)
        i++;
    return entry;
}

static const char *found_cause(vlcd *lcd)
{
    static const struct {
        vlcd_rule_id rule;
        const char *reason;
    } causes[] = {{VLCD_FIRMWARE_CRASH, "the firmware crashed"},
                  {VLCD_NEVER_WRITTEN, "every strobe was a read"},
                  {VLCD_NO_ANSWER, "nothing answered the host's polls"},
                  {VLCD_CROSSED_LINES, "data lines seem to be crossed"},
                  {VLCD_BUS_WIDTH, "the chip's mode does not fit the lines that carry data"}};
    for (size_t i = 0; i < VLCD_COUNT(causes); i++)
        if (has_finding(lcd, causes[i].rule))
            return causes[i].reason;
    return NULL;
}

const char *vlcd_blank_reason(vlcd *lcd)
{
    const vlcd_state *state = &lcd->state;
    const uint8_t *dots = vlcd_dots(lcd, NULL, NULL);
    for (int i = 0; i < lcd->info.width * lcd->info.height; i++)
        if (dots[i])
            return NULL;
    if (vlcd_enable_looks_inverted(lcd) || (state->unselected && !state->ever_selected))
        return "no strobe reached a chip; check the select polarity";
    if (!state->totals.strobes)
        return "nothing has been sent to the module";
    if (state->bus.in_reset)
        return "the module is held in reset; check the polarity of the reset line";
    bool lost = has_finding(lcd, VLCD_BUSY) && state->totals.dropped;
    lost |= has_finding(lcd, VLCD_POWER_ON_WAIT) && state->totals.dropped;
    const char *cause = found_cause(lcd);
    if (cause)
        return cause;
    for (unsigned i = 0; i < lcd->info.chips; i++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        bool never_on = false;
        const char *reason = lcd->module.controller->blank_reason(&view, &never_on);
        if (!reason || !(state->ever_selected >> i & 1))
            continue;
        vlcd_format(lcd->reason, sizeof lcd->reason, "%s%s", reason,
                    lost       ? ", and transfers were lost; --ideal shows the screen without that"
                    : never_on ? vlcd_late_hint(&lcd->module.config)
                               : "");
        return lcd->reason;
    }
    if (lost)
        return state->written_since_loss
                   ? "the RAM on show holds only blanks; if that is because transfers were lost, --ideal "
                     "shows more"
                   : "transfers were lost; --ideal shows the screen as it would be without that";
    return state->data_writes ? "the RAM on show holds only blanks" : "no data was written";
}
