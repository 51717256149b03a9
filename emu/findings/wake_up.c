/* What becomes of the breaches that were kept apart during a chip's wake-up. */
#include "findings/findings.h"

#include <inttypes.h>
#include <string.h>

static void insert_place(vlcd_entry *entry, const vlcd_place *place)
{
    size_t at = 0, most = place->source[0] ? VLCD_MAX_PLACES : VLCD_PLACES_WITHOUT_SOURCE;
    for (size_t i = 0; i < entry->place_count; i++) {
        if (place->source[0] && !strcmp(entry->places[i].source, place->source)) {
            entry->places[i].count += place->count;
            return;
        }
        at += entry->places[i].time <= place->time;
    }
    if (at >= most)
        return;
    entry->place_count += entry->place_count < most;
    memmove(&entry->places[at + 1], &entry->places[at], (entry->place_count - 1 - at) * sizeof *place);
    entry->places[at] = *place;
}

/* The earlier of the two keeps its headline and its waveform. */
static void join(vlcd_findings *findings, vlcd_entry *apart)
{
    vlcd_entry *usual = vlcd_findings_entry(findings, apart->id, apart->summary.severity);
    vlcd_entry *kept = usual && usual < apart ? usual : apart, *other = kept == apart ? usual : apart;
    if (other) {
        kept->summary.count += other->summary.count;
        for (size_t i = 0; i < other->place_count; i++)
            insert_place(kept, &other->places[i]);
        vlcd_findings_remove(findings, other);
    }
    findings->slot[kept->waking][kept->id][kept->summary.severity] = 0;
    findings->slot[0][kept->id][kept->summary.severity] = (uint16_t)(kept - findings->entries + 1);
    kept->waking = 0;
}

static void excuse(vlcd_findings *findings, unsigned waking, const char *name)
{
    char relies[300] = "";
    vlcd_place first = {.time = VLCD_FOREVER};
    for (size_t i = findings->count; i-- > 0;) {
        vlcd_entry *entry = &findings->entries[i];
        if (entry->waking != waking)
            continue;
        const char *joint = relies[0] ? " and " : "";
        uint64_t count = entry->summary.count;
        if (entry->id == VLCD_BUSY)
            vlcd_append(relies, sizeof relies, "%signoring %" PRIu64 " strobe%s that came while it was busy",
                        joint, count, count == 1 ? "" : "s");
        else
            vlcd_append(relies, sizeof relies, "%sbearing with a broken %s limit", joint,
                        entry->summary.rule);
        first = entry->places[0];
        vlcd_findings_remove(findings, entry);
    }
    findings->serial++;
    if (!relies[0] || !vlcd_raise(findings, VLCD_WAKE_UP, first.time))
        return;
    first.count = 1;
    first.measured = false;
    *findings->open_place = first;
    vlcd_say(findings, "The wake-up ends in phase, but relies on %s %s. First: %s", name, relies, first.what);
}

void vlcd_findings_settle(vlcd_findings *findings, unsigned chip, const char *name, bool excused)
{
    if (excused)
        excuse(findings, 1 + chip, name);
    for (size_t i = findings->count; i-- > 0;)
        if (i < findings->count && findings->entries[i].waking == 1 + chip)
            join(findings, &findings->entries[i]);
}
