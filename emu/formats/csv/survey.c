#include "formats/csv/survey.h"

#include <stdlib.h>

bool vlcd_csv_is_iso_time(const char *cell)
{
    return strspn(cell, "0123456789") == 4 && cell[4] == '-' && strchr(cell, ':');
}

static bool names_time(const char *name)
{
    int scale;
    size_t word = strcspn(name, " [(_");
    return (strlen(name) > 3 && vlcd_parse_time_unit(name, &scale)) || (word == 1 && (*name | 0x20) == 't') ||
           (word == 4 && vlcd_starts_with(name, "time")) || vlcd_same(name, "times") ||
           vlcd_same(name, "x-axis") || vlcd_starts_with(name, "timestamp") ||
           (vlcd_starts_with(name, "sample") && word <= 7 && !strchr(name, ':'));
}

/* A row of data is mostly levels and numbers, with at least one level. */
static bool is_data(csv_survey *self, const char *line, char separator)
{
    if (!strchr(line, separator) || vlcd_csv_is_remark(line, separator) || strlen(line) > VLCD_MAX_LINE)
        return false;
    char **cells = self->reader->cells;
    size_t count = vlcd_csv_split(memcpy(self->scratch, line, strlen(line) + 1), separator, cells),
           values = 0, texts = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t number;
        /* Names such as DB4 look like hexadecimal too. */
        bool bare = vlcd_csv_digits(cells[i]) &&
                    (vlcd_is_digit(*cells[i]) || (self->heading && strchr(self->heading, ']')));
        csv_kind kind = bare ? CSV_NUMBER : vlcd_csv_value(cells[i], 10, &number);
        if (kind == CSV_TEXT && names_time(cells[i]))
            return false;
        bool is_time = kind == CSV_TEXT &&
                       (vlcd_csv_is_iso_time(cells[i]) || vlcd_parse_time(cells[i], &(vlcd_time){0}));
        texts += kind == CSV_TEXT && !is_time;
        values += kind <= CSV_ANALOG || is_time;
    }
    return values >= 2 && values > 2 * texts;
}

static void take_remark(csv_survey *self, char *line)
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
static bool repeats_channels(const csv_survey *self, const char *line)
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
    return (strlen(unit.text) <= 3 || vlcd_same(unit.text, "second")) &&
           vlcd_parse_time_unit(unit.text, scale);
}

bool vlcd_csv_find_data(csv_survey *self)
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
        else if (self->heading && vlcd_starts_with(line + (*line == '"'), "Radix"))
            self->radixes = line;
        else if (self->heading && gives_units(line, &self->unit_scale))
            self->has_units = true;
        else if (line[strspn(line, " \t,;|\"-=")] && !vlcd_starts_with(line, "sep="))
            self->heading = line;
    }
    return false;
}

csv_survey *vlcd_csv_begin_survey(vlcd_trace *trace, csv_reader *reader)
{
    vlcd_input *input = trace->input;
    csv_survey *self = calloc(1, sizeof *self);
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

void vlcd_csv_end_survey(csv_survey *self)
{
    if (self)
        free(self->copy);
    free(self);
}

/* Without a heading, the first column is the time if it does not begin like a level. */
static size_t find_time_column(csv_survey *self)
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

void vlcd_csv_survey_rows(csv_survey *self)
{
    csv_reader *reader = self->reader;
    if (self->heading)
        self->name_count = vlcd_csv_split(self->heading, reader->separator, self->names);
    if (self->name_count == 1) /* a title */
        self->name_count = 0;
    reader->time_column = find_time_column(self);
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
            bool bare = vlcd_csv_digits(reader->cells[i]);
            csv_kind kind = vlcd_csv_value(reader->cells[i], bare ? 16 : 10, &number);
            column_survey *column = &self->columns[i];
            vlcd_csv_note_digits(&column->digits, reader->cells[i]);
            column->highest =
                kind == CSV_NUMBER && !bare && number > column->highest ? number : column->highest;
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
