/* A CSV's rows, once its layout is known. */
#include "formats/csv/csv.h"

#include <inttypes.h>
#include <string.h>

/* Each returns what is wrong, or NULL. */
static const char *take_time(vlcd_trace *trace, uint64_t row, vlcd_time *time)
{
    csv_reader *reader = trace->reader;
    const char *cell = reader->clock == CSV_ROW_PER_SAMPLE ? "" : reader->cells[reader->time_column];
    int64_t sample = (int64_t)row;
    bool valid;
    if (reader->clock >= CSV_DECIMAL_TIME) {
        valid = vlcd_csv_time(reader, cell, time);
    } else {
        valid =
            (reader->clock == CSV_ROW_PER_SAMPLE ||
             vlcd_parse_integer(cell, -VLCD_TIME_MAX / 2, VLCD_TIME_MAX, &sample)) &&
            vlcd_trace_sample_time(
                trace, (uint64_t)((sample < 0 ? -sample : sample) / vlcd_max(1, reader->step)), time, NULL) &&
            *time < VLCD_TIME_MAX;
        *time = valid && sample < 0 ? -*time : *time;
    }
    if (!valid)
        return "is not a time within the limit of 26 days";
    return *time < trace->time ? "is earlier than the row before: time runs backwards" : NULL;
}

static const char *take_cell(vlcd_trace *trace, const csv_column *column, const char *cell, bool *unknown)
{
    uint64_t number;
    csv_kind kind = vlcd_csv_value(cell, column->radix ? column->radix : 10, &number);
    if (!column->radix && !trace->counting && !trace->watch_only)
        return "may be in more than one radix; end the column's heading in [Hex], [Dec] or [Bin]";
    *unknown = kind == CSV_UNKNOWN;
    if (kind > CSV_UNKNOWN || (column->width < 64 && number >> column->width))
        return column->width == 1 ? "is not a level: 0, 1, X or Z"
                                  : "is not a whole number that fits the bus";
    unsigned missing = kind == CSV_UNDRIVEN ? VLCD_UNDRIVEN : VLCD_UNKNOWN;
    if (column->packed || column->width == 1)
        for (int bit = 0; bit < column->width; bit++)
            vlcd_trace_set(trace, column->source + (uint32_t)bit,
                           kind == CSV_NUMBER ? (vlcd_level)(number >> bit & 1) : missing);
    else if (kind == CSV_NUMBER)
        vlcd_trace_set_number(trace, column->source, number);
    else
        vlcd_trace_set_bits(trace, column->source, kind == CSV_UNDRIVEN ? "z" : "x", 1);
    return NULL;
}

typedef struct {
    size_t count, needed;
    size_t columns[CSV_MAX_COLUMNS];
    uint64_t pins[CSV_MAX_COLUMNS]; /* what a plain 0 or 1 there drives; 0 if it takes more than that */
} wanted_columns;

static const char *take_row(vlcd_trace *trace, const wanted_columns *wanted, uint64_t row, size_t *column)
{
    csv_reader *reader = trace->reader;
    vlcd_time time = 0;
    *column = reader->clock == CSV_ROW_PER_SAMPLE ? 0 : reader->time_column;
    const char *fault = take_time(trace, row, &time);
    if (!fault && row && reader->window_column && !strcmp(reader->cells[reader->window_column], "0") &&
        time > trace->time + 1 && vlcd_trace_instant(trace, trace->time + (time - trace->time) / 2))
        vlcd_trace_hole(trace, true); /* the time between two triggers is not known */
    if (fault || !vlcd_trace_instant(trace, time))
        return fault;
    bool all_unknown = true; /* Saleae's mark for no data */
    uint64_t driven = 0, high = 0;
    for (size_t i = 0; i < wanted->count && !fault; i++) {
        const char *cell = reader->cells[wanted->columns[i]];
        if ((*cell | 1) == '1' && !cell[1] && wanted->pins[i]) {
            driven |= wanted->pins[i];
            high |= wanted->pins[i] & -(uint64_t)(*cell & 1);
            continue;
        }
        bool unknown = false;
        *column = wanted->columns[i];
        fault = take_cell(trace, &reader->columns[*column], cell, &unknown);
        all_unknown &= unknown;
    }
    vlcd_trace_drive(trace, driven, VLCD_LOW);
    vlcd_trace_drive(trace, high, VLCD_HIGH);
    vlcd_trace_hole(trace,
                    all_unknown && !driven && wanted->count && row); /* some tools always begin with X */
    return fault;
}

static void choose_columns(const vlcd_trace *trace, wanted_columns *wanted)
{
    const csv_reader *reader = trace->reader;
    wanted->count = 0;
    wanted->needed = reader->clock == CSV_ROW_PER_SAMPLE
                         ? 0
                         : (size_t)vlcd_max((int64_t)reader->time_column, (int64_t)reader->window_column) + 1;
    for (size_t i = 0; i < reader->column_count; i++) {
        const csv_column *column = &reader->columns[i];
        if (column->source != UINT32_MAX && column->width &&
            (trace->counting || column->packed || trace->sources[column->source].tapped)) {
            wanted->pins[wanted->count] =
                column->width == 1 && !trace->counting ? trace->sources[column->source].pins : 0;
            wanted->columns[wanted->count++] = i;
            wanted->needed = i < wanted->needed ? wanted->needed : i + 1;
        }
    }
}

/* Where each sample has a row, most rows are copies of the one before, and are only counted. The last copy
 * is left, so that the trace ends on time. */
static uint64_t skip_copies(vlcd_input *input, const char *line)
{
    size_t size = (size_t)(input->next - line),
           length = size - (line[size - 1] ? 2 : 1); /* less CRLF or LF */
    const char *next = input->next;
    uint64_t copies = 0;
    if (input->line_open || (size_t)(input->end - next) <= 2 * size || memcmp(next, line, length) != 0 ||
        next[size - 1] != '\n' || (unsigned char)next[length] > '\r')
        return 0;
    for (; (size_t)(input->end - input->next) > 2 * size && !memcmp(input->next + size, next, size); copies++)
        input->next += size;
    input->line += copies;
    return copies;
}

bool vlcd_csv_run(vlcd_trace *trace, vlcd_error *error)
{
    csv_reader *reader = trace->reader;
    vlcd_input *input = trace->input;
    wanted_columns wanted;
    choose_columns(trace, &wanted);
    uint64_t row = 0;
    bool cut = false;
    for (char *line; !trace->stopped && !cut && (line = vlcd_input_line(input));) {
        if (input->line <= reader->head_lines ||
            (*line > '9' || *line < '0' ? vlcd_csv_is_remark(line, reader->separator) : false))
            continue;
        uint64_t copies = reader->clock == CSV_ROW_PER_SAMPLE && reader->time_column == SIZE_MAX
                              ? skip_copies(input, line)
                              : 0;
        size_t count = vlcd_csv_split(line, reader->separator, reader->cells), column;
        if (!count)
            continue;
        cut = input->line_open && count < reader->column_count && (count < wanted.needed || input->cut);
        if (!cut && (count < wanted.needed || count > reader->column_count))
            return vlcd_fail(error, "%s:%" PRIu64 ": the row has %zu cell%s, not %zu", trace->name,
                             input->line, count, count == 1 ? "" : "s", reader->column_count);
        const char *fault = cut ? NULL : take_row(trace, &wanted, row, &column);
        row += 1 + copies;
        if (fault)
            return vlcd_fail(error, "%s:%" PRIu64 ": column %zu: \"%.40s\" %s", trace->name, input->line,
                             column + 1, reader->cells[column], fault);
    }
    if (input->failed)
        return vlcd_fail(error, "%s", input->error.message);
    if (!trace->stopped && (cut || input->cut))
        vlcd_format(trace->cut, sizeof trace->cut,
                    "The trace is cut off at line %" PRIu64 " and is used up to there", input->line);
    return true;
}
