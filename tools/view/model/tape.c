#include "view/model/tape.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_SPACING = 1024 };

static void append(tape *self, timed_list *list, const void *item)
{
    self->overflowed |= !list_append(list, item);
}

static void thin_snapshots(tape *self, size_t size)
{
    self->snapshot_count /= 2;
    self->spacing *= 2;
    for (size_t i = 1; i < self->snapshot_count; i++)
        memcpy(self->snapshots + i * size, self->snapshots + 2 * i * size, size);
}

static void drop_older_half(tape *self, size_t size)
{
    self->snapshot_count /= 2;
    memcpy(self->snapshots, self->snapshots + self->snapshot_count * size, self->snapshot_count * size);
    self->lost_steps += self->steps.count / 2;
    list_drop(&self->steps, self->steps.count / 2);
    self->begin = list_time(&self->steps, 0);
    self->lost_transfers += list_count(&self->transfers, self->begin - 1);
    list_drop(&self->transfers, list_count(&self->transfers, self->begin - 1));
    for (size_t i = 0; i < VLCD_COUNT(self->marks); i++)
        list_drop(&self->marks[i], list_count(&self->marks[i], self->begin - 1));
}

static void record_step(void *context, const vlcd_step *step)
{
    tape *self = context;
    size_t size = vlcd_snapshot_size(self->lcd);
    if (self->steps.count == self->snapshot_count * self->spacing) {
        if (self->snapshot_count == TAPE_SNAPSHOTS)
            (self->live ? drop_older_half : thin_snapshots)(self, size);
        vlcd_snapshot_save(self->lcd, self->snapshots + self->snapshot_count++ * size);
    }
    append(self, &self->steps, step);
}

static bool is_poll(const vlcd_transfer *transfer)
{
    return transfer->read && !transfer->data;
}

static void record_transfer(void *context, const vlcd_transfer *transfer)
{
    tape *self = context;
    const tape_transfer *last =
        self->transfers.count ? list_at(&self->transfers, self->transfers.count - 1) : NULL;
    bool joins =
        last && ((last->transfer.outcome == VLCD_FIRST_NIBBLE && transfer->outcome == VLCD_EXECUTED) ||
                 (is_poll(&last->transfer) && is_poll(transfer)));
    append(self, &self->transfers,
           &(tape_transfer){transfer->time, *transfer, (uint32_t)vlcd_present_site(self->lcd),
                            last ? last->row + !joins : 0});
}

static void record_finding(void *context, const vlcd_entry *entry, uint64_t serial, const vlcd_place *place)
{
    (void)serial, (void)place;
    tape *self = context;
    append(self, &self->marks[vlcd_present_severity(entry)],
           &(tape_mark){vlcd_now(self->lcd), (uint32_t)vlcd_present_site(self->lcd), entry->id});
}

static const char *name_site(void *context, uint64_t site)
{
    const tape *self = context;
    return site && site <= self->names.count ? list_at(&self->names, site - 1) : "";
}

static bool begin(tape *self, const char *module, const char *const *settings, vlcd_error *error)
{
    *self = (tape){.lcd = vlcd_open(module, settings, error),
                   .spacing = FIRST_SPACING,
                   .names.size = sizeof(vlcd_words),
                   .steps.size = sizeof(vlcd_step),
                   .transfers.size = sizeof(tape_transfer)};
    if (!self->lcd)
        return false;
    for (size_t i = 0; i < VLCD_COUNT(self->marks); i++)
        self->marks[i].size = sizeof(tape_mark);
    vlcd_forget_writers(self->lcd);
    *vlcd_hooks_of(self->lcd) = (vlcd_hooks){.context = self,
                                             .step = record_step,
                                             .transfer = record_transfer,
                                             .finding = record_finding,
                                             .site_context = self,
                                             .name_site = name_site};
    self->snapshots = malloc(TAPE_SNAPSHOTS * vlcd_snapshot_size(self->lcd));
    return self->snapshots || vlcd_fail(error, "out of memory");
}

bool tape_open_live(tape *self, const char *module, const char *const *settings, vlcd_error *error)
{
    bool opened = begin(self, module, settings, error);
    self->live = true;
    self->spacing = TAPE_LIVE_STEPS / TAPE_SNAPSHOTS;
    return opened;
}

bool tape_load(tape *self, const cli_options *options, vlcd_error *error)
{
    if (!begin(self, options->module, options->settings, error) ||
        !vlcd_replay(self->lcd, options->operand, options->map, VLCD_FOREVER, NULL, &self->facts, error))
        return false;
    if (self->overflowed)
        return vlcd_fail(error,
                         "%s: more than the viewer's limit of 64 million pin changes; cut it down with `vlcd "
                         "run --at TIME --vcd FILE`",
                         options->operand);
    if (!vlcd_totals_of(self->lcd).strobes)
        return vlcd_fail(error, "%s: the module is never strobed; `vlcd run` tells more", options->operand);
    const char *slash = strrchr(options->operand, '/');
    self->script = slash ? slash + 1 : options->operand;
    self->begin = list_time(&self->steps, 0);
    self->end = vlcd_now(self->lcd);
    return true;
}

void tape_free(tape *self)
{
    vlcd_close(self->lcd);
    free(self->snapshots);
    free(self->names.items);
    free(self->steps.items);
    free(self->transfers.items);
    for (size_t i = 0; i < VLCD_COUNT(self->marks); i++)
        free(self->marks[i].items);
}

void tape_name_site(tape *self, const char *name)
{
    vlcd_words words;
    vlcd_format(words.text, sizeof words.text, "%s", name);
    append(self, &self->names, &words);
}

vlcd_words tape_site_words(const tape *self, uint32_t site)
{
    vlcd_words words;
    if (site && self->script)
        vlcd_format(words.text, sizeof words.text, "%s:%" PRIu32, self->script, site);
    else
        vlcd_format(words.text, sizeof words.text, "%s", name_site((void *)self, site));
    return words;
}

const tape_transfer *tape_transfer_at(const tape *self, vlcd_time time)
{
    size_t count = list_count(&self->transfers, time);
    return count ? list_at(&self->transfers, count - 1) : NULL;
}

const tape_transfer *tape_writer(const tape *self, vlcd_time time, unsigned chip, const uint32_t *addresses,
                                 size_t count)
{
    for (size_t index = list_count(&self->transfers, time); index-- > 0;) {
        const tape_transfer *each = list_at(&self->transfers, index);
        for (size_t i = 0; i < count && each->transfer.chips >> chip & 1; i++)
            if (addresses[i] - each->transfer.wrote < each->transfer.stored)
                return each;
    }
    return NULL;
}

vlcd_time tape_next_mark(const tape *self, vlcd_time time, int64_t direction, int severity)
{
    vlcd_time best = VLCD_NEVER;
    for (; severity <= VLCD_ERROR; severity++) {
        vlcd_time mark = list_neighbour(&self->marks[severity], time, direction);
        if (mark != VLCD_NEVER && (best == VLCD_NEVER || (mark < best) == (direction > 0)))
            best = mark;
    }
    return best;
}
