#include "tape.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ITEMS = 1 << 26, FIRST_SPACING = 1024, WORDED_STEPS = 256 };

static void append(tape *self, tape_list *list, const void *item)
{
    if (list->count == list->room) {
        size_t room = list->room ? 2 * list->room : 1024;
        char *items = room <= MAX_ITEMS ? realloc(list->items, room * list->size) : NULL;
        self->overflowed |= !items;
        if (!items)
            return;
        list->items = items;
        list->room = room;
    }
    memcpy(list->items + list->count++ * list->size, item, list->size);
}

static void record_step(void *context, const vlcd_step *step)
{
    tape *self = context;
    size_t size = vlcd_snapshot_size(self->lcd);
    if (self->steps.count == self->snapshot_count * self->spacing) {
        if (self->snapshot_count == TAPE_SNAPSHOTS) { /* keep every other one */
            self->snapshot_count /= 2;
            self->spacing *= 2;
            for (size_t i = 1; i < self->snapshot_count; i++)
                memcpy(self->snapshots + i * size, self->snapshots + 2 * i * size, size);
        }
        vlcd_snapshot_save(self->lcd, self->snapshots + self->snapshot_count++ * size);
    }
    append(self, &self->steps, step);
}

static void record_transfer(void *context, const vlcd_transfer *transfer)
{
    tape *self = context;
    append(self, &self->transfers, &(tape_transfer){transfer->time, *transfer});
}

static void record_finding(void *context, const vlcd_entry *entry, uint64_t serial, const char *what)
{
    (void)serial, (void)what;
    tape *self = context;
    append(self, &self->marks[entry->summary.severity], &(vlcd_time){vlcd_now(self->lcd)});
}

static void note_finding(void *context, const vlcd_entry *entry, uint64_t serial, const char *what)
{
    tape *self = context;
    vlcd_time now = vlcd_now(self->lcd);
    if (now == self->finding.time && entry->summary.severity < self->finding.severity)
        return;
    self->finding.serial = serial;
    self->finding.time = now;
    self->finding.severity = entry->summary.severity;
    vlcd_format(self->finding.text, sizeof self->finding.text, "%s: %s%s", entry->summary.rule, what,
                entry->waking ? " (a wake-up may excuse this)" : "");
}

static void keep_closing_words(tape *self)
{
    const char *reason = vlcd_blank_reason(self->lcd);
    const vlcd_entry *entry;
    if (reason)
        vlcd_format(self->closing, sizeof self->closing, "The screen is blank: %s.\n", reason);
    for (size_t i = 0; (entry = vlcd_entry_at(self->lcd, i)); i++)
        if (!entry->wave_count)
            vlcd_append(self->closing, sizeof self->closing, "%s: %s\n", entry->summary.rule,
                        entry->places[0].what);
}

bool tape_load(tape *self, const cli_options *options, vlcd_error *error)
{
    *self = (tape){.lcd = vlcd_open(options->module, options->settings, error),
                   .spacing = FIRST_SPACING,
                   .steps.size = sizeof(vlcd_step),
                   .transfers.size = sizeof(tape_transfer)};
    if (!self->lcd)
        return false;
    for (size_t i = 0; i < VLCD_COUNT(self->marks); i++)
        self->marks[i].size = sizeof(vlcd_time);
    self->snapshots = malloc(TAPE_SNAPSHOTS * vlcd_snapshot_size(self->lcd));
    if (!self->snapshots)
        return vlcd_fail(error, "out of memory");
    vlcd_hooks *hooks = vlcd_hooks_of(self->lcd);
    *hooks = (vlcd_hooks){
        .context = self, .step = record_step, .transfer = record_transfer, .finding = record_finding};
    if (!vlcd_replay(self->lcd, options->operand, options->map, VLCD_FOREVER, NULL, &self->facts, error))
        return false;
    if (self->overflowed)
        return vlcd_fail(error,
                         "%s: more than the viewer's limit of 64 million pin changes; cut it down with `vlcd "
                         "run --at TIME --vcd FILE`",
                         options->operand);
    if (!vlcd_totals_of(self->lcd).strobes)
        return vlcd_fail(error, "%s: the module is never strobed; `vlcd run` tells more", options->operand);
    keep_closing_words(self);
    *hooks = (vlcd_hooks){.context = self};
    self->begin = tape_time(&self->steps, 0);
    self->end = vlcd_now(self->lcd);
    self->applied = SIZE_MAX;
    tape_seek(self, self->begin);
    return true;
}

void tape_free(tape *self)
{
    vlcd_close(self->lcd);
    free(self->snapshots);
    free(self->steps.items);
    free(self->transfers.items);
    for (size_t i = 0; i < VLCD_COUNT(self->marks); i++)
        free(self->marks[i].items);
}

vlcd_time tape_time(const tape_list *list, size_t index)
{
    vlcd_time time;
    memcpy(&time, list->items + index * list->size, sizeof time);
    return time;
}

size_t tape_count(const tape_list *list, vlcd_time time)
{
    size_t low = 0, high = list->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (tape_time(list, middle) <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

vlcd_time tape_neighbour(const tape_list *list, vlcd_time time, int64_t distance)
{
    int64_t before = (int64_t)tape_count(list, distance > 0 ? time : time - 1), count = (int64_t)list->count;
    if (distance > 0 ? before == count : !before)
        return VLCD_NEVER;
    return tape_time(list, (size_t)vlcd_max(0, vlcd_min(count - 1, before + distance - (distance > 0))));
}

const vlcd_transfer *tape_current(const tape *self)
{
    size_t count = tape_count(&self->transfers, vlcd_now(self->lcd));
    return count ? &((const tape_transfer *)self->transfers.items)[count - 1].transfer : NULL;
}

void tape_seek(tape *self, vlcd_time time)
{
    time = vlcd_max(time, self->begin);
    const vlcd_step *steps = (const vlcd_step *)self->steps.items;
    /* Only the last few steps are replayed with their findings put into words. */
    size_t wanted = tape_count(&self->steps, time),
           worded = wanted > WORDED_STEPS ? wanted - WORDED_STEPS : 0;
    size_t snapshot = worded / self->spacing;
    if (self->applied > wanted || time < vlcd_now(self->lcd) || self->applied < snapshot * self->spacing) {
        vlcd_snapshot_load(self->lcd, self->snapshots + snapshot * vlcd_snapshot_size(self->lcd));
        self->applied = snapshot * self->spacing;
        self->finding.time = VLCD_NEVER;
    }
    vlcd_hooks *hooks = vlcd_hooks_of(self->lcd);
    if (self->applied < worded) {
        hooks->finding = NULL;
        vlcd_feed(self->lcd, steps + self->applied, worded - self->applied);
        self->applied = worded;
    }
    hooks->finding = note_finding;
    vlcd_feed(self->lcd, steps + self->applied, wanted - self->applied);
    self->applied = wanted;
    vlcd_advance_to(self->lcd, time);
}
