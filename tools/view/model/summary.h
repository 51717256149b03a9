/* The run's findings as a list: a heading for each rule, and a row for each of its places. */
#ifndef VLCD_VIEW_MODEL_SUMMARY_H
#define VLCD_VIEW_MODEL_SUMMARY_H

#include "view/model/tape.h"

enum { SUMMARY_ROWS = 256 };

typedef struct {
    vlcd_rule_id rule;
    vlcd_severity severity;
    bool heading;
    bool of_traffic; /* otherwise it is about the last screen, or the run as a whole */
    uint64_t count;
    vlcd_time time;
    char what[400], source[400];
} summary_row;

typedef struct {
    summary_row rows[SUMMARY_ROWS];
    size_t count;
    char blank[340]; /* why the last screen is, or empty */
} summary;

void summary_make(summary *self, const tape *run);
/* Where on the tape a row shows best. */
vlcd_time summary_place(const summary_row *row, const tape *run);

#endif
