/* A running module: the bus, the chips behind it, and the results. */
#ifndef VLCD_LCD_LCD_H
#define VLCD_LCD_LCD_H

#include "bus/backpack/shifter.h"
#include "module/module.h"

enum { VLCD_OPENING = 192 };

/* What the traffic has been like, for the diagnosis. */
typedef struct {
    uint64_t writes, polls, unanswered_polls, data_reads;
    vlcd_time first, first_unanswered, last, last_poll, least_lost_gap;
    vlcd_time last_data, least_data_gap; /* the first is VLCD_NEVER if something else has come since */
    uint64_t data_gaps;
    uint8_t drawn_alone, left_out_alone; /* chips */
    uint8_t data_lines;                  /* that the first chip last took data from */
    uint8_t open_lines;                  /* that nothing drove then */
    size_t opening_count;
    vlcd_heard opening[VLCD_OPENING]; /* the first writes that the first chip took */
} vlcd_traffic;

/* With the chips, this is all that a snapshot holds. */
typedef struct {
    vlcd_time now;
    vlcd_levels host; /* as last applied */
    bool host_started, finished;
    vlcd_bus bus;
    vlcd_expander expander;
    vlcd_shifter shifter;
    vlcd_answer last_answer;
    vlcd_totals totals;
    vlcd_traffic traffic;
    vlcd_flicker flicker;
    uint64_t unselected, data_writes;
    bool written_since_loss;
    uint8_t ever_selected;
    uint8_t drawn_without[VLCD_MAX_CHIPS], drawn; /* the chips that were left out when a chip got dots */
} vlcd_state;

typedef struct vlcd_scanner vlcd_scanner;

struct vlcd {
    vlcd_module module;
    vlcd_info info;
    vlcd_bus_config bus;
    vlcd_expander_config expander;

    vlcd_state state;
    unsigned char *chips;
    vlcd_culprit *writers; /* per chip and RAM address */
    uint16_t *marks;       /* likewise, for `flicker` */

    /* Pin changes gather here until time moves on. */
    vlcd_levels pending;
    vlcd_site site;
    vlcd_time sampled_at;
    uint64_t sampled_serial;
    /* What was before the pending changes were applied for a query, in case more come in the same instant. */
    bool previewed;
    void *before_preview;
    char script_name[VLCD_PATH_MAX];

    vlcd_hooks hooks;
    vlcd_scanner *scanners;
    void (*before_change)(vlcd *lcd, vlcd_time time); /* of the chips; theirs, or NULL */
    vlcd_time alarm;
    vlcd_time until; /* the run ends here */
    bool ended;
    /* A recorder is told before time moves on, when the present instant is complete. */
    struct {
        void *context;
        void (*pass)(void *context, vlcd_time time);
        void (*discard)(void *context);
    } recorder;

    /* Results are worked out on demand and kept until `epoch` changes. */
    uint64_t epoch, frame_epoch, review_epoch;
    vlcd_phase frame_phase;
    vlcd_frame frame;
    uint8_t *dots;
    char *text, reason[300];
    vlcd_entry *order[VLCD_MAX_ENTRIES];
    vlcd_findings findings, review; /* the second adds what is wrong with the present screen */
    vlcd_findings findings_before_preview;
};

vlcd *vlcd_open_module(const vlcd_module *module);
/* Powers the module up again after its description was changed. With `recorded`, levels come from a trace:
 * they include the chips' answers, and may begin at any time. */
void vlcd_restart(vlcd *lcd, bool recorded);
bool vlcd_has_pending(const vlcd *lcd);
/* Applies the pending pin changes. */
void vlcd_commit(vlcd *lcd);
/* The same for a query. A further change in the same instant must first take it back. */
void vlcd_preview(vlcd *lcd);
void vlcd_undo_preview(vlcd *lcd);

static inline void *vlcd_chip(const vlcd *lcd, unsigned index)
{
    return lcd->chips + index * lcd->module.controller->size;
}

vlcd_view vlcd_view_of(const vlcd *lcd, unsigned index);

#endif
