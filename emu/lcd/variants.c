/* The controller's other variants, and what a failed run would do on them. */
#include "lcd/causes.h"

static bool meets_limits(const vlcd *lcd, const vlcd_config *other, unsigned excused)
{
    for (vlcd_rule_id id = 0; id < VLCD_LIMIT_COUNT; id++) {
        vlcd_margin margin = vlcd_bus_margin(&lcd->state.bus, &lcd->bus, id, excused);
        const vlcd_limit *limit = &other->timing.limits[id];
        vlcd_time required = id == VLCD_PULSE_WIDTH && lcd->state.traffic.polls
                                 ? vlcd_max(limit->value, other->timing.read_width)
                                 : limit->value;
        bool unmeasured = !margin.symbol,
             broken = margin.verdict != VLCD_UNSEEN &&
                      vlcd_judge(margin.worst, required, other->resolution) == VLCD_FAIL;
        if (limit->symbol && (unmeasured || broken))
            return false;
    }
    return true;
}

static bool passes_on(const vlcd *lcd, const vlcd_findings *findings, unsigned variant, unsigned excused)
{
    vlcd_config other = lcd->module.as_given;
    other.variant = variant;
    other.resolution = lcd->module.config.resolution;
    lcd->module.controller->configure(&other);
    bool quicker = other.least_work[VLCD_INSTRUCTION] < lcd->module.config.least_work[VLCD_INSTRUCTION];
    for (const vlcd_entry *entry = findings->entries; entry < findings->entries + findings->count; entry++) {
        bool cured = entry->summary.severity != VLCD_ERROR || entry->id < VLCD_LIMIT_COUNT ||
                     entry->id == VLCD_POWER_ON_WAIT ||
                     (entry->id == VLCD_BUSY && quicker && !other.ideal &&
                      lcd->state.traffic.least_lost_gap >= other.least_work[VLCD_INSTRUCTION]);
        if (!cured)
            return false;
    }
    return (other.power_on == VLCD_NEVER ||
            lcd->state.traffic.first - other.power_on >= other.power_wait.value) &&
           meets_limits(lcd, &other, excused);
}

void vlcd_find_other_variants(const vlcd *lcd, vlcd_findings *findings, unsigned excused)
{
    const char *const *names = lcd->module.controller->variants;
    bool failed = false;
    for (size_t i = 0; i < findings->count; i++)
        failed |= findings->entries[i].summary.severity == VLCD_ERROR;
    char list[100] = "";
    for (unsigned variant = 0; failed && names[variant]; variant++)
        if (variant != lcd->module.config.variant && passes_on(lcd, findings, variant, excused))
            vlcd_append(list, sizeof list, "%s%s", list[0] ? ", " : "", names[variant]);
    if (list[0] && vlcd_raise(findings, VLCD_OTHER_VARIANTS, lcd->state.now))
        vlcd_say(findings, "The run fails on the %s, but passes on: %s", lcd->info.controller, list);
}

size_t vlcd_grades_of(const vlcd *lcd, vlcd_grade grades[VLCD_MAX_GRADES])
{
    static const char *const corners[] = {"slow", "typ", "fast"};
    const vlcd_controller *controller = lcd->module.controller;
    const vlcd_config *given = &lcd->module.as_given;
    const int supplies[] = {controller->low_voltage ? 5000 : given->millivolts, 3300};
    size_t count = 0;
    for (const char *const *variant = controller->variants; *variant; variant++)
        for (int supply = 0; supply <= controller->low_voltage; supply++)
            for (size_t corner = 0; corner < (controller->rc_clock ? VLCD_COUNT(corners) : 1); corner++)
                grades[count++] = (vlcd_grade){*variant, vlcd_decimal_label(supplies[supply], 3),
                                               controller->rc_clock ? corners[corner] : NULL,
                                               controller->known_clock || !controller->rc_clock ||
                                                   given->typical_hz || given->fosc_hz};
    return count;
}
