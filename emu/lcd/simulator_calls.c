/* The calls for a simulator, which keeps the time and resolves the wires itself. */
#include "lcd/dispatch.h"

const char *vlcd_pin_name(const vlcd *lcd, vlcd_pin pin)
{
    return (unsigned)pin < VLCD_PIN_COUNT && lcd->info.inputs >> pin & 1 ? lcd->info.pin_names[pin] : NULL;
}

void vlcd_set_pins(vlcd *lcd, vlcd_time time, uint32_t high, uint32_t unknown)
{
    if (time > lcd->state.now)
        vlcd_advance_to(lcd, time);
    else if (lcd->previewed)
        vlcd_undo_preview(lcd);
    uint32_t pins = lcd->info.inputs;
    lcd->state.host_started = true;
    lcd->state.bus.site = lcd->state.bus.lines_site = lcd->site;
    lcd->pending.high = (lcd->pending.high & ~pins) | (high & pins);
    lcd->pending.unknown = (lcd->pending.unknown & VLCD_WIRES & ~pins) | (unknown & pins);
}

vlcd_drive vlcd_get_drive(const vlcd *lcd)
{
    vlcd_time now = lcd->state.now;
    vlcd_drive drive = {.until = INT64_MAX};
    if (lcd->module.backpack) {
        drive.driven = lcd->state.expander.pulls_sda ? VLCD_BIT(VLCD_SDA) : 0;
    } else {
        vlcd_answer answer = vlcd_chips_drive(lcd, now, true);
        vlcd_time next = answer.driven ? vlcd_chips_next_event(lcd, now) : VLCD_FOREVER;
        drive = (vlcd_drive){answer.driven, answer.value & answer.driven,
                             answer.driven & ~(uint32_t)vlcd_chips_drive(lcd, now, false).driven,
                             next == VLCD_FOREVER ? INT64_MAX : next};
    }
    if (vlcd_has_pending(lcd))
        drive.until = now + 1;
    return drive;
}

void vlcd_on_finding(vlcd *lcd, vlcd_listener *listener, void *context)
{
    lcd->hooks.listener = listener;
    lcd->hooks.listener_context = context;
}

void vlcd_set_hdl(vlcd *lcd)
{
    lcd->module.config.hdl = lcd->info.hdl = true;
}
