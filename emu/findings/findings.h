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

/* A transfer, and the code that made it. */
typedef struct {
    vlcd_transfer transfer;
    vlcd_site site;
} vlcd_culprit;

typedef enum {
    VLCD_STRICT,
    VLCD_EXCUSED, /* everything becomes startup-glitch */
    VLCD_MUTED,
} vlcd_leniency;

enum {
    VLCD_PLACES_WITHOUT_SOURCE = 5,
    VLCD_MAX_ENTRIES = 2 * (VLCD_RULE_COUNT + VLCD_MAX_CHIPS * (VLCD_BUSY + 1))
};

typedef struct {
    /* The circumstances of whatever is raised next. */
    vlcd_leniency leniency;
    unsigned waking; /* 1 + the chip that is being woken, whose breaches are kept apart; or 0 */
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

    uint16_t slot[1 + VLCD_MAX_CHIPS][VLCD_RULE_COUNT][VLCD_ERROR + 1]; /* 1 + the index of the entry, or 0 */
    size_t count;
    vlcd_entry entries[VLCD_MAX_ENTRIES];
} vlcd_findings;

bool vlcd_raise(vlcd_findings *findings, vlcd_rule_id rule, vlcd_time time);
/* For a breach that is less than its rule can be. */
bool vlcd_raise_as(vlcd_findings *findings, vlcd_rule_id rule, vlcd_severity severity, vlcd_time time);
/* For a limit in time. One that is only `inferred` gives at most a warning. */
bool vlcd_raise_interval(vlcd_findings *findings, vlcd_rule_id rule, bool inferred, vlcd_interval interval);
void vlcd_say(vlcd_findings *findings, const char *format, ...) VLCD_PRINTF(2, 3);
/* Like vlcd_raise(), for an earlier transfer that has only now turned out to be wrong. */
bool vlcd_raise_about(vlcd_findings *findings, vlcd_rule_id rule, const vlcd_culprit *culprit);
/* Ties what was raised since the last call to `transfer`, or to none if that is NULL. */
void vlcd_findings_attach(vlcd_findings *findings, const vlcd_transfer *transfer);
void vlcd_findings_copy(vlcd_findings *to, const vlcd_findings *from);
/* NULL if the rule was not raised at that severity. */
vlcd_entry *vlcd_findings_entry(vlcd_findings *findings, vlcd_rule_id rule, vlcd_severity severity);
/* Takes a rule's findings back, where another explains them better. */
void vlcd_findings_withdraw(vlcd_findings *findings, vlcd_rule_id rule);
/* Ends a chip's wake-up: its breaches become one warning if it is `excused`, and count as any other if not.
 */
void vlcd_findings_settle(vlcd_findings *findings, unsigned chip, const char *name, bool excused);
void vlcd_findings_remove(vlcd_findings *findings, vlcd_entry *entry);
void vlcd_findings_extend_waves(vlcd_findings *findings, const vlcd_step *step);
void vlcd_site_name(const vlcd_hooks *hooks, vlcd_site site, char *out, size_t size);

static inline bool vlcd_hears_findings(const vlcd_hooks *hooks)
{
    return hooks && (hooks->finding || hooks->listener);
}

/* Says whose doing the next findings are. */
static inline void vlcd_findings_begin(vlcd_findings *findings, uint64_t serial, vlcd_leniency leniency)
{
    findings->serial = serial;
    findings->leniency = leniency;
    findings->waking = 0;
}

/* Remembers a step for the waveforms. */
static inline void vlcd_findings_watch(vlcd_findings *findings, const vlcd_step *step)
{
    findings->history[findings->steps++ % VLCD_WAVE_BEFORE] = *step;
    if (findings->steps <= findings->waves_until)
        vlcd_findings_extend_waves(findings, step);
}

#endif
