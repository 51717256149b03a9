/* Works out a CSV's layout: which columns are signals, how wide, and in what radix. */
#include "formats/csv/survey.h"

#include <inttypes.h>
#include <stdlib.h>

static int rank(vlcd_trace *trace)
{
    if (!trace->input || trace->archive)
        return 0;
    csv_reader reader = {0};
    csv_survey *self = vlcd_csv_begin_survey(trace, &reader);
    bool found =
        self && (vlcd_csv_find_data(self) || (self->heading && vlcd_starts_with(self->heading, "time")));
    vlcd_csv_end_survey(self);
    return found ? 3 : 0;
}

static bool names_bus(const char *name)
{
    const char *colon = strrchr(name, ':');
    return vlcd_ends_with(name, "data") || vlcd_ends_with(name, "db") || vlcd_ends_with(name, "bus") ||
           (colon && vlcd_is_digit(colon[1]));
}

/* 0 if the name has no range. */
static long declared_width(const char *name)
{
    const char *range = strrchr(name, '[');
    char *end;
    long left = range ? strtol(range + 1, &end, 10) : 0,
         right = range && *end == ':' ? strtol(end + 1, NULL, 10) : left;
    return left != right && vlcd_min(left, right) >= 0 && vlcd_max(left, right) < VLCD_MAX_VECTOR
               ? labs(left - right) + 1
               : 0;
}

static int width_of(const column_survey *column, const char *name, int radix)
{
    uint64_t highest = radix == 2 ? (UINT64_C(1) << vlcd_min(32, (int64_t)column->digits.most)) - 1
                                  : column->digits.highest[radix == 16];
    highest = column->highest > highest ? column->highest : highest;
    if (column->analog || column->text || declared_width(name) > 64)
        return 0;
    if (declared_width(name))
        return (int)declared_width(name);
    if (highest <= 1 && !names_bus(name))
        return 1;
    bool nibble = highest < 16 && highest > 1 && !(radix == 16 && column->digits.most == 2);
    return nibble ? 4 : highest < 256 ? 8 : highest >> 16 ? 32 : 16;
}

/* An FPGA's analyzer has columns of its own, and may give a bus both whole and bit by bit. */
static bool is_redundant(const csv_survey *self, size_t index)
{
    const char *name = self->names[index], *next = index + 1 < self->name_count ? self->names[index + 1] : "",
               *range = strrchr(name, '[');
    if (self->reader->window_column && (index == self->reader->window_column || !strcmp(name, "TRIGGER")))
        return true;
    return range && (declared_width(name) || strstr(range, "..")) &&
           !strncmp(name, next, (size_t)(range - name + 1)) && !strchr(next + (range - name), ':');
}

static void shape_column(csv_survey *self, size_t index, char *name, const char *radix_cell)
{
    csv_reader *reader = self->reader;
    csv_column *column = &reader->columns[index];
    int named = vlcd_csv_named_radix(name);
    if (named && strpbrk(name, "[(")) { /* no part of the name */
        *(strrchr(name, '(') ? strrchr(name, '(') : strrchr(name, '[')) = '\0';
        vlcd_trim(name);
    } else {
        named = vlcd_csv_named_radix(radix_cell);
    }
    column->radix = named ? named
                          : vlcd_csv_shown_radix(&self->columns[index].digits, (int)declared_width(name),
                                                 reader->window_column || reader->step);
    column->width = width_of(&self->columns[index], name, column->radix);
    column->packed =
        reader->column_count == 2 && reader->time_column < 2 && (column->width > 1 || self->raw_data);
    if (column->packed)
        column->width = column->width > 16 ? CSV_PACKED_CHANNELS : 16;
    else if (column->width == 16 && !declared_width(name))
        column->width = 32;
}

static bool declare_columns(vlcd_trace *trace, csv_survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    char *listed[CSV_MAX_COLUMNS + 1];
    size_t listed_count = 0;
    if (self->channels)
        listed_count = vlcd_csv_split(self->channels,
                                      (char)(strchr(self->channels, ',') ? ',' : reader->separator), listed);
    size_t number = 0,
           radix_count = self->radixes ? vlcd_csv_split(self->radixes, reader->separator, reader->cells) : 0;
    for (size_t i = 0; i < reader->column_count; i++) {
        csv_column *column = &reader->columns[i];
        char none[1] = "", *name = i < self->name_count ? self->names[i] : none;
        column->source = UINT32_MAX;
        if (i == reader->time_column || (self->name_count && (!*name || is_redundant(self, i))))
            continue;
        vlcd_label unnamed = vlcd_decimal_label((int64_t)number, 0);
        if (!*name || !strcmp(name, "logic"))
            name = number < listed_count && *listed[number] ? listed[number] : unnamed.text;
        number++;
        column->source = (uint32_t)trace->source_count;
        shape_column(self, i, name, i < radix_count ? reader->cells[i] : "");
        for (int bit = 0; bit < (column->packed ? column->width : 1); bit++)
            if (!vlcd_trace_declare_channel(trace, column->packed ? vlcd_decimal_label(bit, 0).text : name,
                                            column->packed ? 1 : column->width, error))
                return false;
    }
    return trace->signal_count ||
           vlcd_fail(error, "%s:%" PRIu64 ": no column holds a signal", trace->name, reader->head_lines + 1);
}

static bool is_analog(const csv_survey *self)
{
    size_t analog = 0, others = 0;
    for (size_t i = 0; i < self->reader->column_count && i < CSV_MAX_COLUMNS; i++) {
        analog += i != self->reader->time_column && self->columns[i].analog;
        others += i != self->reader->time_column && !self->columns[i].analog;
    }
    return analog && !others;
}

static bool lay_out(vlcd_trace *trace, csv_survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    if (!vlcd_csv_find_data(self))
        return vlcd_fail(error, "%s:%" PRIu64 ": no row of levels follows the heading", trace->name,
                         reader->head_lines);
    vlcd_csv_survey_rows(self);
    if (is_analog(self))
        return vlcd_fail(error,
                         "%s: this is an oscilloscope's analog record, which vlcd does not read; export "
                         "digital channels, or turn the volts into 0 and 1 in a spreadsheet or with sigrok",
                         trace->name);
    if (self->name_count > CSV_MAX_COLUMNS || reader->column_count > CSV_MAX_COLUMNS)
        return vlcd_fail(error, "%s:%" PRIu64 ": more than the limit of %d columns", trace->name,
                         reader->head_lines + 1, CSV_MAX_COLUMNS);
    if (self->name_count && reader->column_count > self->name_count)
        return vlcd_fail(error, "%s:%" PRIu64 ": the row has %zu cells but the heading has %zu%s",
                         trace->name, reader->head_lines + 1, reader->column_count, self->name_count,
                         reader->separator == ',' ? "; with decimal commas, save with semicolons or quotes"
                                                  : "");
    reader->column_count = self->name_count ? self->name_count : reader->column_count;
    return vlcd_csv_choose_clock(trace, self, error) && declare_columns(trace, self, error);
}

static bool open_table(vlcd_trace *trace, vlcd_error *error)
{
    while (trace->input->end - trace->input->next < 1 << 19 && vlcd_input_fill(trace->input))
        continue;
    csv_reader *reader = trace->reader = calloc(1, sizeof *reader);
    csv_survey *self = reader ? vlcd_csv_begin_survey(trace, reader) : NULL;
    bool opened = self ? lay_out(trace, self, error) : vlcd_fail(error, "%s: out of memory", trace->name);
    vlcd_csv_end_survey(self);
    return opened;
}

const vlcd_trace_format vlcd_format_csv = {
    .name = "CSV", .rank = rank, .open = open_table, .run = vlcd_csv_run};
