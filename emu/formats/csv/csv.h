/* Tables of levels, as saved by Saleae Logic 1 and 2, KingstVIS, sigrok, DSView, WaveForms, ScanaStudio and
 * the FPGA vendors' logic analyzers, and as a spreadsheet saves those again. Analog columns are listed but
 * cannot drive a pin. Cells do not span lines.
 */
#ifndef VLCD_FORMATS_CSV_CSV_H
#define VLCD_FORMATS_CSV_CSV_H

#include "formats/trace.h"

enum { CSV_MAX_COLUMNS = 1024, CSV_PACKED_CHANNELS = 32 };

typedef enum {
    CSV_ROW_PER_SAMPLE,
    CSV_SAMPLE_NUMBERS,
    CSV_DECIMAL_TIME,
    CSV_ISO_TIME,
} csv_clock;

typedef struct {
    uint32_t source; /* UINT32_MAX if it is no signal */
    int width;
    int radix;   /* of numbers with no prefix; 0 if that is in doubt */
    bool packed; /* its bits are `width` sources in a row */
} csv_column;

typedef struct {
    char separator;
    uint64_t head_lines;
    csv_clock clock;
    size_t time_column;   /* SIZE_MAX if there is none */
    vlcd_time unit;       /* if the user gives it */
    int scale;            /* of a decimal time, to picoseconds */
    int64_t step;         /* between sample numbers */
    size_t window_column; /* counts from 0 after each trigger; 0 if there is none */
    int64_t first_second;
    bool has_first_second;
    size_t column_count;
    csv_column columns[CSV_MAX_COLUMNS];
    char *cells[CSV_MAX_COLUMNS + 1];
} csv_reader;

typedef enum { CSV_NUMBER, CSV_UNDRIVEN, CSV_UNKNOWN, CSV_ANALOG, CSV_EMPTY, CSV_TEXT } csv_kind;

/* Cuts a line into trimmed, unquoted cells, and returns how many there are up to the last that is not empty.
 */
size_t vlcd_csv_split(char *line, char separator, char **cells);
csv_kind vlcd_csv_value(const char *cell, int radix, uint64_t *number);
/* The length of a cell that has only hexadecimal digits, or else 0. */
size_t vlcd_csv_digits(const char *cell);
bool vlcd_csv_is_remark(const char *line, char separator);
/* For the two clocks that give times rather than samples. */
bool vlcd_csv_time(csv_reader *reader, const char *cell, vlcd_time *time);
bool vlcd_csv_run(vlcd_trace *trace, vlcd_error *error);

#endif
