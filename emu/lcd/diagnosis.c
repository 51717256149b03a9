/* The findings as users get them: those of the traffic, plus what is wrong with the present screen. */
#include "lcd/causes.h"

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

static void compose(const vlcd *lcd, vlcd_entry *entry)
{
    const vlcd_place *place = &entry->places[0];
    vlcd_format(entry->message, sizeof entry->message, "%s.", place->what);
    if (place->in_transfer)
        vlcd_append(entry->message, sizeof entry->message, " Transfer: %s.",
                    vlcd_transfer_words(lcd, &place->transfer).text);
    if (place->source[0])
        vlcd_append(entry->message, sizeof entry->message, " At %s.", place->source);
    vlcd_append(entry->message, sizeof entry->message, " %s", vlcd_rule_fix(entry->id, lcd->info.hdl));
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
    vlcd_flicker_review(&lcd->state.flicker, findings);
    vlcd_find_wiring_causes(lcd, findings);
    vlcd_find_trace_causes(lcd, findings);
    vlcd_find_other_variants(lcd, findings, excused_chips(lcd));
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
    vlcd_report_at(lcd, rule, lcd->state.now, what);
}

void vlcd_report_at(vlcd *lcd, vlcd_rule_id rule, vlcd_time time, const char *what)
{
    vlcd_findings *findings = &lcd->findings;
    lcd->previewed = false;
    vlcd_findings_begin(findings, ++lcd->state.bus.serial, VLCD_STRICT);
    findings->site = lcd->site;
    if (vlcd_raise(findings, rule, time))
        vlcd_say(findings, "%s", what);
    vlcd_findings_attach(findings, NULL);
    lcd->epoch++;
}

vlcd_margin vlcd_margin_of(const vlcd *lcd, vlcd_rule_id limit)
{
    return vlcd_bus_margin(&lcd->state.bus, &lcd->bus, limit, excused_chips(lcd));
}
