/* What a copy of a CSV's beginning shows. */
#ifndef VLCD_FORMATS_CSV_SURVEY_H
#define VLCD_FORMATS_CSV_SURVEY_H

#include "formats/csv/radix.h"

enum { MAX_HEAD_LINES = 200, SURVEY_ROWS = 8192 };

typedef struct {
    uint64_t highest; /* of the numbers with a prefix */
    bool analog, text;
    csv_digits digits;
} column_survey;

typedef struct {
    csv_reader *reader;
    char *copy, *rest;                  /* `rest` is what the survey has not yet cut up */
    char *heading, *channels, *radixes; /* lines, if there are such */
    int64_t hz;
    bool from_sigrok, raw_data, has_repeats, has_units;
    int unit_scale;
    size_t name_count;
    char *names[CSV_MAX_COLUMNS + 1];
    column_survey columns[CSV_MAX_COLUMNS];
    size_t time_count;
    const char *times[SURVEY_ROWS];
    vlcd_time gaps[SURVEY_ROWS];
    char scratch[VLCD_MAX_LINE + 1];
} csv_survey;

/* NULL if memory runs out. */
csv_survey *vlcd_csv_begin_survey(vlcd_trace *trace, csv_reader *reader);
void vlcd_csv_end_survey(csv_survey *self);
/* Leaves `rest` at the first row of data. */
bool vlcd_csv_find_data(csv_survey *self);
/* Reads the heading and the rows. */
void vlcd_csv_survey_rows(csv_survey *self);
bool vlcd_csv_is_iso_time(const char *cell);

bool vlcd_csv_choose_clock(vlcd_trace *trace, csv_survey *self, vlcd_error *error);

#endif
