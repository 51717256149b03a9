#include "findings/findings.h"

#include <inttypes.h>
#include <string.h>

enum { CALLERS_PER_LINE = 4 };

void vlcd_site_name(const vlcd_hooks *hooks, vlcd_site site, char *out, size_t size)
{
    out[0] = '\0';
    if (site.file)
        vlcd_format(out, size, "%s:%" PRIu64, site.file, site.id);
    else if (site.id && hooks && hooks->name_site)
        vlcd_format(out, size, "%s", hooks->name_site(hooks->site_context, site.id));
}

static vlcd_entry *add_entry(vlcd_findings *findings, vlcd_rule_id rule, vlcd_severity severity,
                             unsigned waking, vlcd_time time)
{
    vlcd_entry *entry = &findings->entries[findings->count++];
    findings->slot[waking][rule][severity] = (uint16_t)findings->count;
    memset(entry, 0, sizeof *entry);
    entry->id = rule;
    entry->waking = waking;
    entry->summary = (vlcd_finding){.rule = vlcd_rules[rule].name, .severity = severity, .time = time};
    uint64_t first = findings->steps > VLCD_WAVE_BEFORE ? findings->steps - VLCD_WAVE_BEFORE : 0;
    for (uint64_t i = first; i < findings->steps; i++)
        entry->wave[entry->wave_count++] = findings->history[i % VLCD_WAVE_BEFORE];
    entry->wave_wanted = entry->wave_count + VLCD_WAVE_AFTER;
    findings->waves_until = findings->steps + VLCD_WAVE_AFTER;
    return entry;
}

void vlcd_findings_extend_waves(vlcd_findings *findings, const vlcd_step *step)
{
    for (vlcd_entry *entry = findings->entries; entry < findings->entries + findings->count; entry++)
        if (entry->wave_count < entry->wave_wanted)
            entry->wave[entry->wave_count++] = *step;
}

/* A new place, or NULL if this occurrence is only counted. */
static vlcd_place *add_place(vlcd_findings *findings, vlcd_entry *entry)
{
    if (!findings->site.id && entry->place_count >= VLCD_PLACES_WITHOUT_SOURCE)
        return NULL;
    char source[sizeof entry->places[0].source];
    vlcd_site_name(findings->hooks, findings->site, source, sizeof source);
    size_t line = strcspn(source, ","), callers = 0;
    for (size_t i = 0; source[0] && i < entry->place_count; i++) {
        callers += !strncmp(entry->places[i].source, source, line + 1);
        if (!strcmp(entry->places[i].source, source)) {
            entry->places[i].count++;
            return NULL;
        }
    }
    /* One line's many callers must not crowd out a second line. */
    if (entry->place_count == VLCD_MAX_PLACES || callers == CALLERS_PER_LINE)
        return NULL;
    vlcd_place *place = &entry->places[entry->place_count++];
    memcpy(place->source, source, strlen(source) + 1);
    place->count = 1;
    if (entry->summary.severity != VLCD_NOTE && findings->fresh_count < VLCD_COUNT(findings->fresh))
        findings->fresh[findings->fresh_count++] = place;
    return place;
}

bool vlcd_raise_as(vlcd_findings *findings, vlcd_rule_id rule, vlcd_severity severity, vlcd_time time)
{
    findings->raised++;
    if (findings->leniency != VLCD_STRICT) {
        if (findings->leniency == VLCD_MUTED || severity == VLCD_NOTE)
            return false;
        rule = VLCD_STARTUP_GLITCH;
        severity = VLCD_WARNING;
    }
    unsigned waking = rule <= VLCD_BUSY ? findings->waking : 0;
    size_t slot = findings->slot[waking][rule][severity];
    vlcd_entry *entry =
        slot ? &findings->entries[slot - 1] : add_entry(findings, rule, severity, waking, time);
    if (slot && entry->last_serial == findings->serial)
        return false;
    entry->last_serial = findings->serial;
    entry->summary.count++;
    vlcd_place *place = add_place(findings, entry);
    if (!place && !vlcd_hears_findings(findings->hooks))
        return false;
    findings->open_entry = entry;
    findings->open_place = place ? place : &findings->spare_place;
    findings->open_place->time = time;
    findings->open_place->measured = false;
    return true;
}

bool vlcd_raise(vlcd_findings *findings, vlcd_rule_id rule, vlcd_time time)
{
    return vlcd_raise_as(findings, rule, vlcd_rules[rule].severity, time);
}

bool vlcd_raise_about(vlcd_findings *findings, vlcd_rule_id rule, const vlcd_culprit *culprit)
{
    vlcd_site present = findings->site;
    size_t waiting = findings->fresh_count;
    findings->site = culprit->site;
    bool wanted = vlcd_raise(findings, rule, culprit->transfer.time);
    findings->site = present;
    findings->fresh_count = waiting;
    if (wanted) {
        findings->open_place->in_transfer = true;
        findings->open_place->transfer = culprit->transfer;
    }
    return wanted;
}

bool vlcd_raise_interval(vlcd_findings *findings, vlcd_rule_id rule, bool inferred, vlcd_interval interval)
{
    if (!vlcd_raise_as(findings, rule, inferred ? VLCD_WARNING : vlcd_rules[rule].severity, interval.to))
        return false;
    findings->open_place->measured = true;
    findings->open_place->interval = interval;
    return true;
}

static void tell_listener(const vlcd_findings *findings)
{
    const vlcd_entry *entry = findings->open_entry;
    const vlcd_place *place = findings->open_place;
    char source[sizeof place->source], message[sizeof place->what + 40];
    vlcd_site_name(findings->hooks, findings->site, source, sizeof source);
    vlcd_format(message, sizeof message, "%s%s.", place->what,
                entry->waking ? ", which the wake-up may excuse" : "");
    vlcd_finding finding = {entry->summary.rule,
                            vlcd_present_severity(entry),
                            entry->summary.count,
                            place->time,
                            message,
                            source};
    findings->hooks->listener(findings->hooks->listener_context, &finding);
}

void vlcd_say(vlcd_findings *findings, const char *format, ...)
{
    vlcd_place *place = findings->open_place;
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(place->what, sizeof place->what, format, arguments);
    va_end(arguments);
    const vlcd_hooks *hooks = findings->hooks;
    if (hooks && hooks->finding)
        hooks->finding(hooks->context, findings->open_entry, findings->serial, place);
    if (hooks && hooks->listener && findings->open_entry->summary.severity != VLCD_NOTE)
        tell_listener(findings);
}

void vlcd_findings_attach(vlcd_findings *findings, const vlcd_transfer *transfer)
{
    for (size_t i = 0; transfer && i < findings->fresh_count; i++) {
        findings->fresh[i]->in_transfer = true;
        findings->fresh[i]->transfer = *transfer;
    }
    findings->fresh_count = 0;
}

void vlcd_findings_copy(vlcd_findings *to, const vlcd_findings *from)
{
    memcpy(to, from, offsetof(vlcd_findings, entries) + from->count * sizeof(vlcd_entry));
    to->fresh_count = 0;
}

vlcd_entry *vlcd_findings_entry(vlcd_findings *findings, vlcd_rule_id rule, vlcd_severity severity)
{
    size_t slot = findings->slot[0][rule][severity];
    return slot ? &findings->entries[slot - 1] : NULL;
}

void vlcd_findings_remove(vlcd_findings *findings, vlcd_entry *entry)
{
    const vlcd_entry *end = findings->entries + --findings->count;
    findings->slot[entry->waking][entry->id][entry->summary.severity] = 0;
    findings->fresh_count = 0;
    for (; entry < end; entry++) {
        *entry = entry[1];
        findings->slot[entry->waking][entry->id][entry->summary.severity]--;
    }
}

void vlcd_findings_withdraw(vlcd_findings *findings, vlcd_rule_id rule)
{
    for (size_t i = findings->count; i-- > 0;)
        if (findings->entries[i].id == rule)
            vlcd_findings_remove(findings, &findings->entries[i]);
}
