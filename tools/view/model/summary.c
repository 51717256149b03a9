#include "view/model/summary.h"

#include <string.h>

/* A breach is found at the strobe's end, which may be this many marks after the time that it names. */
enum { NEARBY_MARKS = 4096 };

static void add_row(summary *self, const vlcd_entry *entry, const vlcd_place *place, bool heading)
{
    if (self->count == SUMMARY_ROWS)
        return;
    summary_row *row = &self->rows[self->count++];
    *row = (summary_row){entry->id,
                         entry->summary.severity,
                         heading,
                         entry->wave_count > 0,
                         heading ? entry->summary.count : place->count,
                         place->time,
                         "",
                         ""};
    memcpy(row->what, place->what, sizeof row->what);
    memcpy(row->source, place->source, sizeof row->source);
}

void summary_make(summary *self, const tape *run)
{
    const vlcd_entry *entry;
    bool strobed = vlcd_totals_of(run->lcd).strobes;
    const char *reason = strobed ? vlcd_blank_reason(run->lcd) : "the module has not been strobed";
    self->blank[0] = '\0';
    if (reason)
        vlcd_format(self->blank, sizeof self->blank, "The screen is blank: %s.", reason);
    self->count = 0;
    for (size_t i = 0; (entry = vlcd_entry_at(run->lcd, i)); i++) {
        if (!strobed && entry->id == VLCD_INIT_SEQUENCE)
            continue;
        add_row(self, entry, entry->places, true);
        for (size_t n = 0; n < entry->place_count; n++)
            add_row(self, entry, &entry->places[n], false);
    }
}

vlcd_time summary_place(const summary_row *row, const tape *run)
{
    const timed_list *marks = &run->marks[row->severity];
    size_t first = list_count(marks, row->time - 1);
    for (size_t i = first; row->of_traffic && i < marks->count && i < first + NEARBY_MARKS; i++)
        if (((const tape_mark *)list_at(marks, i))->rule == row->rule)
            return list_time(marks, i);
    vlcd_time next = row->of_traffic ? tape_next_mark(run, row->time - 1, 1, VLCD_WARNING) : VLCD_NEVER;
    return next != VLCD_NEVER ? next : vlcd_max(run->begin, vlcd_min(run->end, row->time));
}
