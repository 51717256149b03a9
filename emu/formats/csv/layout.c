/* Works out a CSV's layout from a copy of its beginning: the separator, the heading, the time column and
 * its unit, the width of each column and the sample period. */
#include "formats/csv/csv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEAD_LINES = 200, SURVEY_ROWS = 8192 };

typedef struct {
    uint64_t highest;
    bool analog, text;
} column_survey;

typedef struct {
    csv_reader *reader;
    char *copy, *rest;        /* `rest` is what the survey has not yet cut up */
    char *heading, *channels; /* lines, if there are such */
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
} survey;

static bool is_iso_time(const char *cell)
{
    return strspn(cell, "0123456789") == 4 && cell[4] == '-' && strchr(cell, ':');
}

static bool names_time(const char *name)
{
    int scale;
    size_t word = strcspn(name, " [(_");
    return (strlen(name) > 3 && vlcd_parse_time_unit(name, &scale)) || (word == 1 && (*name | 0x20) == 't') ||
           (word == 4 && vlcd_starts_with(name, "time")) || vlcd_starts_with(name, "timestamp") ||
           (vlcd_starts_with(name, "sample") && word <= 7 && !strchr(name, ':'));
}

/* A row of data is mostly levels and numbers, with at least one level. */
static bool is_data(survey *self, const char *line, char separator)
{
    if (!strchr(line, separator) || vlcd_csv_is_remark(line, separator) || strlen(line) > VLCD_MAX_LINE)
        return false;
    char **cells = self->reader->cells;
    size_t count = vlcd_csv_split(memcpy(self->scratch, line, strlen(line) + 1), separator, cells),
           values = 0, texts = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t number;
        csv_kind kind = vlcd_csv_value(cells[i], &number);
        if (kind == CSV_TEXT && names_time(cells[i]))
            return false;
        bool is_time =
            kind == CSV_TEXT && (is_iso_time(cells[i]) || vlcd_parse_time(cells[i], &(vlcd_time){0}));
        texts += kind == CSV_TEXT && !is_time;
        values += kind <= CSV_ANALOG || is_time;
    }
    return values >= 2 && values > 2 * texts;
}

static void take_remark(survey *self, char *line)
{
    const char *rate = vlcd_contains(line, "samplerate:");
    rate = rate ? rate : vlcd_contains(line, "sample rate:");
    if (rate) {
        vlcd_label value;
        rate = strchr(rate, ':') + 1;
        rate += strspn(rate, " ,;\t\"");
        size_t length = strcspn(rate, "\";\t");
        while (length && rate[length - 1] == ',')
            length--;
        vlcd_format(value.text, sizeof value.text, "%.*s", (int)length, rate);
        if (!vlcd_parse_rate(vlcd_trim(value.text), &self->hz))
            self->hz = 0;
    }
    char *list = strstr(line, "Channels (") ? strstr(line, "):") : NULL;
    self->channels = list ? list + 2 : self->channels;
    self->from_sigrok |= strstr(line, "libsigrok ") || vlcd_starts_with(line, "META ");
    self->raw_data |= strstr(line, "Raw Data") != NULL;
}

/* sigrok's label row, where the channels are numbers. */
static bool repeats_channels(const survey *self, const char *line)
{
    const char *names = self->channels;
    for (; names && !self->heading; names++, line++) {
        names += strspn(names, " ,;\t\"");
        line += strspn(line, " ,;\t\"");
        if (*names != *line || !*line)
            return *names == *line && strlen(self->channels) > 6;
    }
    return false;
}

/* A second heading row that begins with the unit of time. */
static bool gives_units(const char *line, int *scale)
{
    vlcd_label unit;
    line += strspn(line, " \"[(");
    vlcd_format(unit.text, sizeof unit.text, "%.*s", (int)strcspn(line, " \t,;|\"])"), line);
    return strlen(unit.text) <= 3 && vlcd_parse_time_unit(unit.text, scale);
}

/* Leaves `rest` at the first row of data. */
static bool find_data(survey *self)
{
    csv_reader *reader = self->reader;
    for (; reader->head_lines < MAX_HEAD_LINES && *self->rest; reader->head_lines++) {
        char *line = self->rest;
        size_t length = strcspn(line, "\r\n");
        char ending = line[length];
        line[length] = '\0';
        for (const char *separator = "\t;,| "; *separator && !repeats_channels(self, line); separator++) {
            if (is_data(self, line, *separator)) {
                reader->separator = *separator;
                line[length] = ending;
                return true;
            }
        }
        self->rest += length + (ending != '\0') + (ending == '\r' && line[length + 1] == '\n');
        if (vlcd_csv_is_remark(line, ',') && !(*line == ';' && vlcd_contains(line, ";time")))
            take_remark(self, line);
        else if (self->heading && gives_units(line, &self->unit_scale))
            self->has_units = true;
        else if (line[strspn(line, " \t,;|\"-=")] && !vlcd_starts_with(line, "sep="))
            self->heading = line;
    }
    return false;
}

static survey *begin_survey(vlcd_trace *trace, csv_reader *reader)
{
    vlcd_input *input = trace->input;
    survey *self = calloc(1, sizeof *self);
    char *copy = strdup(input->next);
    if (!self || !copy) {
        free(self);
        free(copy);
        return NULL;
    }
    /* The last line may be incomplete. */
    size_t length = strlen(copy);
    while (length && copy[length - 1] != '\n' && copy[length - 1] != '\r')
        length--;
    if (length)
        copy[length] = '\0';
    self->reader = reader;
    self->copy = self->rest = copy;
    return self;
}

static void end_survey(survey *self)
{
    if (self)
        free(self->copy);
    free(self);
}

static int rank(vlcd_trace *trace)
{
    if (!trace->input || trace->archive)
        return 0;
    csv_reader reader = {0};
    survey *self = begin_survey(trace, &reader);
    bool found = self && (find_data(self) || (self->heading && vlcd_starts_with(self->heading, "time")));
    end_survey(self);
    return found ? 3 : 0;
}

static void survey_rows(survey *self)
{
    csv_reader *reader = self->reader;
    uint64_t last_hash = 0;
    for (char *line; self->time_count < SURVEY_ROWS && (line = vlcd_take_line(&self->rest));) {
        size_t count = vlcd_csv_is_remark(line, reader->separator)
                           ? 0
                           : vlcd_csv_split(line, reader->separator, reader->cells);
        if (!count)
            continue;
        reader->column_count = reader->column_count ? reader->column_count : count;
        uint64_t hash = 1;
        for (size_t i = 0; i < count && i < CSV_MAX_COLUMNS; i++) {
            uint64_t number;
            csv_kind kind = vlcd_csv_value(reader->cells[i], &number);
            column_survey *column = &self->columns[i];
            column->highest = kind == CSV_NUMBER && number > column->highest ? number : column->highest;
            column->analog |= kind == CSV_ANALOG;
            column->text |= kind == CSV_TEXT && !self->time_count; /* later, it is a fault to report */
            hash = i == reader->time_column ? hash : hash * 3 + number;
        }
        self->has_repeats |= hash == last_hash;
        last_hash = hash;
        self->times[self->time_count++] =
            reader->time_column < count ? reader->cells[reader->time_column] : "";
    }
}

/* The step in which a time is written, in picoseconds. */
static vlcd_time quantum_of(const char *cell, int scale)
{
    const char *point = strpbrk(cell, ".,"), *exponent = strpbrk(cell, "eE");
    scale += exponent ? (int)vlcd_max(-40, vlcd_min(40, strtol(exponent + 1, NULL, 10))) : 0;
    scale -= point ? (int)strspn(point + 1, "0123456789") : 0;
    vlcd_time quantum = 1;
    for (; scale > 0 && quantum < VLCD_S; scale--)
        quantum *= 10;
    return quantum;
}

static void estimate_period(vlcd_trace *trace, survey *self)
{
    csv_reader *reader = self->reader;
    vlcd_time quantum = VLCD_S, last = VLCD_NEVER, time;
    size_t count = 0;
    /* The first row is the state at the beginning and the last may mark the end; neither need be on a sample.
     */
    for (size_t i = 0; i + 1 < self->time_count; i++) {
        const char *cell = self->times[i];
        if (!vlcd_csv_time(reader, cell, &time))
            break;
        quantum = vlcd_min(quantum, quantum_of(cell, reader->scale));
        if (i > 1 && time > last)
            self->gaps[count++] = time - last;
        last = time;
    }
    vlcd_trace_estimate(trace, self->gaps, count, quantum);
}

static bool take_unit(const char *name, int *scale)
{
    vlcd_label unit;
    const char *after = name + strcspn(name, " [(_");
    after += strspn(after, " [(_");
    vlcd_format(unit.text, sizeof unit.text, "%.*s", (int)strcspn(after, "])"), after);
    /* A micro sign from a legacy code page has become a question mark. */
    return vlcd_parse_time_unit(name, scale) ||
           vlcd_parse_time_unit(strcmp(unit.text, "?s") ? unit.text : "us", scale);
}

static bool choose_clock(vlcd_trace *trace, survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    const char *name = reader->time_column < self->name_count ? self->names[reader->time_column] : "";
    bool fractional = false;
    for (size_t i = 0; i < self->time_count; i++)
        fractional |= strpbrk(self->times[i], ".,eE") != NULL;
    reader->scale = self->has_units ? self->unit_scale : 12;
    vlcd_time first;
    bool has_unit = take_unit(name, &reader->scale) || self->has_units ||
                    (vlcd_parse_time(self->times[0], &first) && strchr(self->times[0], 's'));
    /* sigrok truncates its time column, so while it writes every sample, counting rows is more exact. */
    if (reader->time_column == SIZE_MAX || (self->from_sigrok && self->hz && self->has_repeats))
        reader->clock = CSV_ROW_PER_SAMPLE;
    else if (is_iso_time(self->times[0]))
        reader->clock = CSV_ISO_TIME;
    else if (vlcd_starts_with(name, "sample") || (!*name && !fractional && !self->from_sigrok))
        reader->clock = CSV_SAMPLE_NUMBERS;
    else
        reader->clock = CSV_DECIMAL_TIME;

    if (reader->clock == CSV_DECIMAL_TIME && trace->unit) {
        reader->unit = trace->unit;
        reader->scale = 0;
        for (vlcd_time rest = trace->unit; rest > 1; rest = (rest + 9) / 10)
            reader->scale++;
        estimate_period(trace, self);
        return true;
    }
    if (reader->clock == CSV_DECIMAL_TIME && !has_unit) {
        if (self->from_sigrok && self->hz) /* the coarsest unit that is no longer than a sample */
            for (int64_t per_second = 1; per_second < self->hz; per_second *= 1000)
                reader->scale -= 3;
        else if (!fractional || name[strcspn(name, "[(")])
            return vlcd_fail(error,
                             "%s:%" PRIu64 ": the unit of the column \"%.40s\" is not clear; head it \"Time "
                             "[s]\", \"Time [ns]\" or the like, or give --time-unit",
                             trace->name, reader->head_lines, name);
        else if (*name)
            vlcd_trace_note(trace, "The column \"%.40s\" names no unit; seconds are assumed", name);
    }
    if (self->hz || reader->clock < CSV_DECIMAL_TIME)
        vlcd_trace_rate(trace, self->hz);
    else
        estimate_period(trace, self);
    return true;
}

static bool names_bus(const char *name)
{
    return vlcd_ends_with(name, "data") || vlcd_ends_with(name, "db") || vlcd_ends_with(name, "bus") ||
           strchr(name, ':');
}

static int width_of(const column_survey *column, const char *name)
{
    if (column->analog || column->text)
        return 0;
    const char *range = strrchr(name, '[');
    char *end;
    long left = range ? strtol(range + 1, &end, 10) : 0,
         right = range && *end == ':' ? strtol(end + 1, NULL, 10) : left;
    if (left != right && left >= 0 && left < 64 && right >= 0 && right < 64)
        return (int)labs(left - right) + 1;
    if (column->highest <= 1 && !names_bus(name))
        return 1;
    return column->highest < 16 && column->highest > 1 ? 4 : column->highest < 256 ? 8 : 32;
}

static bool declare_columns(vlcd_trace *trace, survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    char *listed[CSV_MAX_COLUMNS + 1];
    size_t listed_count = 0;
    if (self->channels)
        listed_count = vlcd_csv_split(self->channels,
                                      (char)(strchr(self->channels, ',') ? ',' : reader->separator), listed);
    size_t number = 0;
    for (size_t i = 0; i < reader->column_count; i++) {
        csv_column *column = &reader->columns[i];
        const char *name = i < self->name_count ? self->names[i] : "";
        column->source = UINT32_MAX;
        if (i == reader->time_column || (!*name && self->name_count))
            continue;
        vlcd_label unnamed = vlcd_decimal_label((int64_t)number, 0);
        if (!*name || !strcmp(name, "logic"))
            name = number < listed_count && *listed[number] ? listed[number] : unnamed.text;
        number++;
        column->source = (uint32_t)trace->source_count;
        column->width = width_of(&self->columns[i], name);
        column->packed =
            reader->column_count == 2 && reader->time_column < 2 && (column->width > 1 || self->raw_data);
        if (column->packed)
            column->width = self->columns[i].highest >> 16 ? CSV_PACKED_CHANNELS : 16;
        for (int bit = 0; bit < (column->packed ? column->width : 1); bit++)
            if (!vlcd_trace_declare_channel(trace, column->packed ? vlcd_decimal_label(bit, 0).text : name,
                                            column->packed ? 1 : column->width, error))
                return false;
    }
    return trace->signal_count ||
           vlcd_fail(error, "%s:%" PRIu64 ": no column holds a signal", trace->name, reader->head_lines + 1);
}

/* Without a heading, the first column is the time if it does not begin like a level. */
static size_t find_time_column(survey *self)
{
    csv_reader *reader = self->reader;
    for (size_t i = 0; i < self->name_count; i++)
        if (names_time(self->names[i]))
            return i;
    const char *row = self->rest;
    for (int i = 0; i < 16 && *row; i++) {
        row += strspn(row, " \"\r\n");
        if (row[0] && row[1] != reader->separator && row[1] != '"' && row[1] != ' ' &&
            (row[0] == '-' || (row[0] >= '0' && row[0] <= '9')))
            return 0;
        row += strcspn(row, "\r\n");
    }
    return SIZE_MAX;
}

static bool lay_out(vlcd_trace *trace, survey *self, vlcd_error *error)
{
    csv_reader *reader = self->reader;
    if (!find_data(self))
        return vlcd_fail(error, "%s:%" PRIu64 ": no row of levels follows the heading", trace->name,
                         reader->head_lines);
    if (self->heading)
        self->name_count = vlcd_csv_split(self->heading, reader->separator, self->names);
    if (self->name_count == 1) /* a title */
        self->name_count = 0;
    reader->time_column = find_time_column(self);
    survey_rows(self);
    if (self->name_count > CSV_MAX_COLUMNS || reader->column_count > CSV_MAX_COLUMNS)
        return vlcd_fail(error, "%s:%" PRIu64 ": more than the limit of %d columns", trace->name,
                         reader->head_lines + 1, CSV_MAX_COLUMNS);
    if (self->name_count && reader->column_count > self->name_count)
        return vlcd_fail(error, "%s:%" PRIu64 ": the row has %zu cells but the heading has %zu%s",
                         trace->name, reader->head_lines + 1, reader->column_count, self->name_count,
                         reader->separator == ',' ? "; with decimal commas, save with semicolons or quotes"
                                                  : "");
    reader->column_count = self->name_count ? self->name_count : reader->column_count;
    return choose_clock(trace, self, error) && declare_columns(trace, self, error);
}

static bool open_table(vlcd_trace *trace, vlcd_error *error)
{
    while (trace->input->end - trace->input->next < 1 << 19 && vlcd_input_fill(trace->input))
        continue;
    csv_reader *reader = trace->reader = calloc(1, sizeof *reader);
    survey *self = reader ? begin_survey(trace, reader) : NULL;
    bool opened = self ? lay_out(trace, self, error) : vlcd_fail(error, "%s: out of memory", trace->name);
    end_survey(self);
    return opened;
}

const vlcd_trace_format vlcd_format_csv = {
    .name = "CSV", .rank = rank, .open = open_table, .run = vlcd_csv_run};
