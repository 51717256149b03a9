/* Collects findings: one entry per rule and severity, with a count and the first few places.
 *
 *     if (vlcd_raise(findings, VLCD_BUSY, time))
 *         vlcd_say(findings, "...", ...);
 *
 * vlcd_raise() counts, and asks for words only while they would be kept, so repeats cost almost nothing. */
#ifndef VLCD_FINDINGS_FINDINGS_H
#define VLCD_FINDINGS_FINDINGS_H

#include <vlcd/tooling/inspect.h>

/* The code behind a pin change: a file and line, or with no file a token for the `name_site` hook. */
typedef struct {
    const char *file;
    uint64_t id;
} vlcd_site;

typedef enum {
    VLCD_STRICT,
    VLCD_EXCUSED, /* everything becomes startup-glitch */
    VLCD_MUTED,
} vlcd_leniency;

enum { VLCD_MAX_ENTRIES = 2 * VLCD_RULE_COUNT };

typedef struct {
    /* The circumstances of whatever is raised next. */
    vlcd_leniency leniency;
    uint64_t serial;
    vlcd_site site;
    const vlcd_hooks *hooks;

    uint64_t raised;
    vlcd_entry *open_entry; /* between vlcd_raise() and vlcd_say() */
    vlcd_place *open_place, spare_place;
    vlcd_place *fresh[16]; /* places that wait for their transfer */
    size_t fresh_count;

    vlcd_step history[VLCD_WAVE_BEFORE];
    uint64_t steps, waves_until;

    uint8_t slot[VLCD_RULE_COUNT][VLCD_ERROR + 1]; /* 1 + the index of the entry, or 0 */
    size_t count;
    vlcd_entry entries[VLCD_MAX_ENTRIES];
} vlcd_findings;

bool vlcd_raise(vlcd_findings *findings, vlcd_rule_id rule, vlcd_time time);
/* For a limit in time. One that is only `inferred` gives at most a warning. */
bool vlcd_raise_interval(vlcd_findings *findings, vlcd_rule_id rule, bool inferred, vlcd_interval interval);
void vlcd_say(vlcd_findings *findings, const char *format, ...) VLCD_PRINTF(2, 3);
/* Like vlcd_raise(), for an earlier transfer that has only now turned out to be wrong. */
bool vlcd_raise_about(vlcd_findings *findings, vlcd_rule_id rule, const vlcd_transfer *transfer,
                      vlcd_site site);
/* Ties what was raised since the last call to `transfer`, or to none if that is NULL. */
void vlcd_findings_attach(vlcd_findings *findings, const vlcd_transfer *transfer);
void vlcd_findings_copy(vlcd_findings *to, const vlcd_findings *from);
void vlcd_findings_extend_waves(vlcd_findings *findings, const vlcd_step *step);
void vlcd_site_name(const vlcd_hooks *hooks, vlcd_site site, char *out, size_t size);

/* Remembers a step for the waveforms. */
static inline void vlcd_findings_watch(vlcd_findings *findings, const vlcd_step *step)
{
    findings->history[findings->steps++ % VLCD_WAVE_BEFORE] = *step;
    if (findings->steps <= findings->waves_until)
        vlcd_findings_extend_waves(findings, step);
}

#endif
