/* The findings as users get them: those of the traffic, plus what is wrong with the present screen. */
#include "lcd/lcd.h"

#include <inttypes.h>

static void review_unwritten(vlcd *lcd, vlcd_findings *findings)
{
    const uint8_t *dots = vlcd_scan(lcd, vlcd_still_phase(lcd))->dots;
    int count = 0, first = 0, width = lcd->info.width;
    for (int i = width * lcd->info.height; i-- > 0;) {
        if (dots[i] & VLCD_DOT_UNWRITTEN) {
            count++;
            first = i;
        }
    }
    if (count && !lcd->info.mid_run && vlcd_raise(findings, VLCD_UNWRITTEN_RAM, lcd->state.now))
        vlcd_say(findings, "%d dots show RAM that was never written, the first at x=%d y=%d (%s)", count,
                 first % width, first / width, vlcd_origin_of(lcd, first % width, first / width).address);
}

/* On a bus shared with memory, /WR pulses without /CE are normal. They matter if little else got through. */
static bool enable_looks_inverted(const vlcd *lcd)
{
    return lcd->state.bus.deselected_pulses > 2 && lcd->state.totals.strobes <= 2;
}

static void review_selects(const vlcd *lcd, vlcd_findings *findings)
{
    const vlcd_state *state = &lcd->state;
    if (enable_looks_inverted(lcd) && vlcd_raise(findings, VLCD_NO_CHIP_SELECTED, state->now))
        vlcd_say(findings,
                 "/WR pulsed %" PRIu64 " times while /CE was high. If the driver was written for the other "
                 "select polarity, --map 'CE=!CE' shows what it meant",
                 state->bus.deselected_pulses);
    unsigned all = (1u << lcd->info.chips) - 1;
    for (unsigned i = 0; i < lcd->info.chips && state->drawn && lcd->module.parts[i].select_pins; i++) {
        unsigned shadows = all & ~(unsigned)state->drawn_without[i] & ~(1u << i);
        findings->serial++;
        if (!(state->ever_selected >> i & 1)) {
            if (vlcd_raise(findings, VLCD_UNEVEN_CHIPS, state->now))
                vlcd_say(findings, "Chip %u was never selected", i + 1);
        } else if (state->drawn >> i & 1 && shadows && vlcd_raise(findings, VLCD_UNEVEN_CHIPS, state->now)) {
            vlcd_say(findings, "Everything drawn on chip %u also went to chip %d", i + 1,
                     __builtin_ctz(shadows) + 1);
        }
    }
}

static void compose(const vlcd *lcd, vlcd_entry *entry)
{
    const vlcd_place *place = &entry->places[0];
    vlcd_format(entry->message, sizeof entry->message, "%s.", place->what);
    if (place->in_transfer)
        vlcd_append(entry->message, sizeof entry->message, " Transfer: %s.",
                    vlcd_transfer_words(lcd, &place->transfer).text);
    if (place->source[0])
        vlcd_append(entry->message, sizeof entry->message, " At %s.", place->source);
    vlcd_append(entry->message, sizeof entry->message, " %s", vlcd_rules[entry->id].fix);
    entry->summary.message = entry->message;
    entry->summary.source = place->source;
}

static unsigned excused_chips(const vlcd *lcd)
{
    unsigned chips = 0;
    for (unsigned i = 0; i < lcd->info.chips && lcd->module.controller->wake; i++)
        chips |= (unsigned)(lcd->module.controller->wake(vlcd_chip(lcd, i), lcd->state.finished) ==
                            VLCD_WOKE_IN_PHASE)
                 << i;
    return chips;
}

static void review(vlcd *lcd)
{
    vlcd_preview(lcd);
    if (lcd->review_epoch == lcd->epoch)
        return;
    vlcd_findings *findings = &lcd->review;
    vlcd_findings_copy(findings, &lcd->findings);
    const vlcd_hooks naming = {.site_context = lcd->hooks.site_context, .name_site = lcd->hooks.name_site};
    findings->hooks = &naming;
    findings->site = (vlcd_site){0};
    findings->steps = 0; /* no waveform explains these */
    vlcd_findings_begin(findings, UINT64_C(1) << 62, VLCD_STRICT);
    for (unsigned i = 0; i < lcd->info.chips; i++, findings->serial++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        vlcd_findings_settle(findings, i, view.name, excused_chips(lcd) >> i & 1);
        lcd->module.controller->review(&view, findings);
    }
    review_unwritten(lcd, findings);
    review_selects(lcd, findings);
    findings->hooks = NULL;

    size_t count = 0;
    for (int severity = VLCD_ERROR; severity >= (int)VLCD_NOTE; severity--)
        for (vlcd_entry *entry = findings->entries; entry < findings->entries + findings->count; entry++)
            if ((int)entry->summary.severity == severity)
                compose(lcd, lcd->order[count++] = entry);
    lcd->review_epoch = lcd->epoch;
}

const vlcd_entry *vlcd_entry_at(vlcd *lcd, size_t index)
{
    review(lcd);
    return index < lcd->review.count ? lcd->order[index] : NULL;
}

const vlcd_finding *vlcd_finding_at(vlcd *lcd, size_t index)
{
    const vlcd_entry *entry = vlcd_entry_at(lcd, index);
    return entry && entry->summary.severity != VLCD_NOTE ? &entry->summary : NULL;
}

size_t vlcd_finding_count(vlcd *lcd)
{
    size_t count = 0;
    while (vlcd_finding_at(lcd, count))
        count++;
    return count;
}

void vlcd_report(vlcd *lcd, vlcd_rule_id rule, const char *what)
{
    vlcd_findings *findings = &lcd->findings;
    lcd->previewed = false;
    vlcd_findings_begin(findings, ++lcd->state.bus.serial, VLCD_STRICT);
    findings->site = lcd->site;
    if (vlcd_raise(findings, rule, lcd->state.now))
        vlcd_say(findings, "%s", what);
    vlcd_findings_attach(findings, NULL);
    lcd->epoch++;
}

vlcd_margin vlcd_margin_of(const vlcd *lcd, vlcd_rule_id limit)
{
    return vlcd_bus_margin(&lcd->state.bus, &lcd->bus, limit, excused_chips(lcd));
}

const char *vlcd_blank_reason(vlcd *lcd)
{
    const vlcd_state *state = &lcd->state;
    const uint8_t *dots = vlcd_dots(lcd, NULL, NULL);
    for (int i = 0; i < lcd->info.width * lcd->info.height; i++)
        if (dots[i])
            return NULL;
    if (enable_looks_inverted(lcd) || (state->unselected && !state->ever_selected))
        return "no strobe reached a chip; check the select polarity";
    if (!state->totals.strobes)
        return "nothing has been sent to the module";
    if (state->bus.in_reset)
        return "the module is held in reset; check the polarity of the reset line";
    for (unsigned i = 0; i < lcd->info.chips; i++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        bool never_on = false;
        const char *reason = lcd->module.controller->blank_reason(&view, &never_on);
        if (!reason || !(state->ever_selected >> i & 1))
            continue;
        vlcd_format(lcd->reason, sizeof lcd->reason, "%s%s", reason,
                    never_on ? vlcd_late_hint(&lcd->module.config) : "");
        return lcd->reason;
    }
    if (state->totals.dropped)
        return "transfers were lost; --ideal shows the screen as it would be without that";
    return state->data_writes ? "the RAM on show holds only blanks" : "no data was written";
}
