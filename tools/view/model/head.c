#include "view/model/head.h"

/* Only the last few steps are replayed with their findings put into words. */
enum { WORDED_STEPS = 256, LONGEST_RUN = 1 << 17, MOST_PROBED = 1 << 15 };

bool head_open(tape_head *self, const tape *run)
{
    *self = (tape_head){run, vlcd_clone(run->lcd), UINT64_MAX, .finding.time = VLCD_NEVER};
    if (self->lcd) {
        vlcd_forget_writers(self->lcd);
        vlcd_hooks_of(self->lcd)->context = self;
    }
    return self->lcd;
}

void head_close(tape_head *self)
{
    vlcd_close(self->lcd);
}

static void note_finding(void *context, const vlcd_entry *entry, uint64_t serial, const vlcd_place *place)
{
    tape_head *self = context;
    vlcd_time now = vlcd_now(self->lcd);
    vlcd_severity severity = vlcd_present_severity(entry);
    if (now == self->finding.time && severity < self->finding.severity)
        return;
    self->finding.time = now;
    self->finding.serial = serial;
    self->finding.rule = entry->id;
    self->finding.severity = severity;
    self->finding.measured = place->measured;
    self->finding.interval = place->interval;
    vlcd_format(self->finding.text, sizeof self->finding.text, "%s: %s%s", entry->summary.rule, place->what,
                entry->waking ? " (a wake-up may excuse this)" : "");
}

static void feed_up_to(tape_head *self, size_t wanted)
{
    size_t applied = self->applied - self->tape->lost_steps;
    if (applied < wanted) {
        vlcd_feed(self->lcd, list_at(&self->tape->steps, applied), wanted - applied);
        self->applied += wanted - applied;
    }
}

bool head_seek(tape_head *self, vlcd_time time)
{
    const tape *run = self->tape;
    time = vlcd_max(time, run->begin);
    size_t wanted = list_count(&run->steps, time), worded = wanted > WORDED_STEPS ? wanted - WORDED_STEPS : 0;
    size_t snapshot = worded / run->spacing;
    uint64_t applied = self->applied - run->lost_steps; /* huge if that step is lost */
    bool onwards =
        applied <= wanted && time >= vlcd_now(self->lcd) && applied + LONGEST_RUN >= snapshot * run->spacing;
    if (!onwards) {
        vlcd_snapshot_load(self->lcd, run->snapshots + snapshot * vlcd_snapshot_size(self->lcd));
        self->applied = run->lost_steps + snapshot * run->spacing;
        self->finding.time = VLCD_NEVER;
    }
    vlcd_hooks *hooks = vlcd_hooks_of(self->lcd);
    feed_up_to(self, worded);
    hooks->finding = note_finding;
    feed_up_to(self, wanted);
    hooks->finding = NULL;
    vlcd_advance_to(self->lcd, time);
    return onwards;
}

bool head_probe(tape_head *self, vlcd_time from, vlcd_time to, timed_list *wires)
{
    const timed_list *steps = &self->tape->steps;
    size_t next = list_count(steps, from = vlcd_max(from, self->tape->begin)), end = list_count(steps, to);
    wires->count = 0;
    if (end > next + MOST_PROBED)
        return false;
    head_seek(self, from);
    for (vlcd_time time = from, until; time <= to;) {
        vlcd_time change = next < end ? list_time(steps, next) : to + 1;
        if (time < change && !list_append(wires, &(vlcd_step){time, vlcd_wires_at(self->lcd, time, &until)}))
            return false;
        time = time < change ? vlcd_min(until, change) : time;
        if (time == change && next < end)
            feed_up_to(self, ++next);
    }
    return true;
}
