/* Picks the edges that explain a finding, and draws them for the terminal and as SVG. */
#include "report/report.h"

#include <string.h>

/* The last step at or before a time; -1 if there is none. */
static int step_at(const vlcd_entry *entry, vlcd_time time)
{
    int index = (int)entry->wave_count - 1;
    while (index >= 0 && entry->wave[index].time > time)
        index--;
    return index;
}

static size_t column_for(cli_wave *wave, const vlcd_entry *entry, vlcd_time time)
{
    size_t at = 0;
    while (at < wave->count && wave->columns[at].time < time)
        at++;
    if (at < wave->count && wave->columns[at].time == time)
        return at;
    memmove(&wave->columns[at + 1], &wave->columns[at], (wave->count++ - at) * sizeof wave->columns[0]);
    int step = step_at(entry, time);
    bool last = step + 1 == (int)entry->wave_count;
    wave->columns[at].time = time;
    wave->columns[at].known = step >= 0 && (!last || entry->wave_count < entry->wave_wanted);
    wave->columns[at].levels = entry->wave[step < 0 ? 0 : step].levels;
    wave->columns[at].skips = at && step_at(entry, wave->columns[at - 1].time) != step;
    return at;
}

static void choose_rows(cli_wave *wave, const vlcd_info *info)
{
    uint32_t shown = VLCD_BIT(VLCD_RS) | (info->strobes & ~VLCD_BIT(VLCD_E2));
    for (size_t i = 1; i < wave->count; i++) {
        vlcd_levels a = wave->columns[i - 1].levels, b = wave->columns[i].levels;
        shown |= (a.high ^ b.high) | (a.unknown ^ b.unknown) | (b.unknown & ~info->optional) |
                 (b.high & VLCD_BIT(VLCD_RW));
    }
    for (unsigned pin = VLCD_RS; pin < VLCD_PIN_COUNT && wave->row_count + 1 < CLI_WAVE_ROWS; pin++)
        if ((shown & info->pins) >> pin & 1)
            wave->rows[wave->row_count++] = (vlcd_pin)pin;
    wave->rows[wave->row_count++] = VLCD_DB0;
}

bool cli_wave_of(cli_wave *wave, const vlcd *lcd, const vlcd_entry *entry)
{
    const vlcd_place *place = &entry->places[0];
    *wave = (cli_wave){.has_interval = place->measured && (place->interval.required ||
                                                           place->interval.to < place->interval.from)};
    if (!entry->wave_count || (!place->measured && !place->in_transfer))
        return false;
    vlcd_interval span = wave->has_interval ? place->interval : (vlcd_interval){place->time, place->time, 0};
    int first = step_at(entry, vlcd_min(span.from, span.to)),
        last = step_at(entry, vlcd_max(span.from, span.to));
    for (int i = 0, kept = -1; i < (int)entry->wave_count; i++) {
        if ((i < first - 2 || i > first + 1) && (i < last - 3 || i > last + 2))
            continue;
        wave->columns[wave->count].time = entry->wave[i].time;
        wave->columns[wave->count].levels = entry->wave[i].levels;
        wave->columns[wave->count].known = true;
        wave->columns[wave->count++].skips = kept >= 0 && kept != i - 1;
        kept = i;
    }
    /* A set-up time reaches back from its edge; every other limit reaches forward. */
    bool back =
        entry->id == VLCD_ADDRESS_SETUP || entry->id == VLCD_DATA_SETUP || entry->id == VLCD_DATA_LEAD;
    vlcd_time begins = back ? span.to - span.required : span.from;
    const vlcd_time marks[] = {vlcd_min(span.from, span.to), vlcd_max(span.from, span.to), begins,
                               begins + span.required};
    size_t *const columns[] = {&wave->measured[0], &wave->measured[1], &wave->required[0],
                               &wave->required[1]};
    for (size_t i = 0; i < 2 * VLCD_COUNT(marks); i++) /* twice: adding a column moves those after it */
        *columns[i % VLCD_COUNT(marks)] = column_for(wave, entry, marks[i % VLCD_COUNT(marks)]);
    vlcd_format(wave->measured_text.text, sizeof wave->measured_text.text,
                wave->has_interval ? "%s measured" : "at %s",
                vlcd_time_label(wave->has_interval ? span.to - span.from : place->time).text);
    vlcd_format(wave->required_text.text, sizeof wave->required_text.text, "%s required",
                vlcd_time_label(span.required).text);
    choose_rows(wave, vlcd_info_of(lcd));
    return true;
}

vlcd_label cli_bus_label(vlcd_levels levels)
{
    vlcd_label label = {""};
    for (unsigned i = 0; i < 2; i++) {
        unsigned high = levels.high >> (4 - 4 * i) & 0xF, unknown = levels.unknown >> (4 - 4 * i) & 0xF;
        label.text[i] = "0123456789ABCDEFzx"[!unknown ? high : unknown == 0xF && !high ? 16 : 17];
    }
    return label;
}

static const char *row_name(const vlcd_info *info, vlcd_pin pin)
{
    return pin == VLCD_DB0 ? "DB" : info->pin_names[pin];
}

static bool bus_changes(const cli_wave *wave, size_t column)
{
    return !column || !wave->columns[column - 1].known ||
           strcmp(cli_bus_label(wave->columns[column].levels).text,
                  cli_bus_label(wave->columns[column - 1].levels).text) != 0;
}

enum { CELL = 6, LEFT = 9 };

static void print_cell(FILE *out, const cli_wave *wave, vlcd_pin pin, size_t column)
{
    static const char *const strokes[] = {"_", "‾", "z", "x"};
    vlcd_levels levels = wave->columns[column].levels;
    vlcd_level level = vlcd_level_of(levels, pin),
               before = vlcd_level_of(wave->columns[column - (column > 0)].levels, pin);
    const char *stroke = !wave->columns[column].known ? " " : pin == VLCD_DB0 ? "=" : strokes[level];
    int used = 0;
    if (wave->columns[column].known && pin == VLCD_DB0 && bus_changes(wave, column))
        used = fprintf(out, "|%s", cli_bus_label(levels).text);
    else if (wave->columns[column].known && pin != VLCD_DB0 && level != before && level <= VLCD_HIGH &&
             before <= VLCD_HIGH)
        used = fprintf(out, "%c", level ? '/' : '\\');
    bool skip = column + 1 < wave->count && wave->columns[column + 1].skips;
    for (; used < CELL; used++)
        fputs(skip && used == CELL - 2 ? "…" : stroke, out);
}

static void print_span(FILE *out, const size_t columns[2], const char *text)
{
    fprintf(out, "%*s", LEFT + CELL * (int)columns[0], "");
    fputs(columns[0] == columns[1] ? "^" : "├", out);
    for (size_t i = CELL * columns[0] + 1; i <= CELL * columns[1]; i++)
        fputs(i < CELL * columns[1] ? "─" : "┤", out);
    fprintf(out, " %s\n", text);
}

void cli_print_wave(FILE *out, const cli_wave *wave, const vlcd_info *info)
{
    for (size_t row = 0; row < wave->row_count; row++) {
        fprintf(out, "    %-*s", LEFT - 4, row_name(info, wave->rows[row]));
        for (size_t column = 0; column < wave->count; column++)
            print_cell(out, wave, wave->rows[row], column);
        putc('\n', out);
    }
    print_span(out, wave->measured, wave->measured_text.text);
    if (wave->has_interval)
        print_span(out, wave->required, wave->required_text.text);
}

enum { SVG_LEFT = 56, SVG_CELL = 76, SVG_ROW = 30, SVG_TOP = 26, SVG_SWING = 18 };

static int svg_x(size_t column)
{
    return SVG_LEFT + SVG_CELL * (int)column;
}

static void draw_row(FILE *out, const cli_wave *wave, vlcd_pin pin, int top)
{
    static const int heights[] = {SVG_SWING, 0, SVG_SWING / 2, SVG_SWING / 2};
    for (size_t column = 0; column < wave->count; column++) {
        vlcd_levels levels = wave->columns[column].levels;
        vlcd_level level = vlcd_level_of(levels, pin),
                   before = vlcd_level_of(wave->columns[column - (column > 0)].levels, pin);
        int x = svg_x(column);
        if (!wave->columns[column].known)
            continue;
        if (pin != VLCD_DB0) {
            fprintf(out, "<path class='%s' d='M%d %dV%dh%d'/>", level > VLCD_HIGH ? "w open" : "w", x,
                    top + heights[before], top + heights[level], SVG_CELL);
            continue;
        }
        fprintf(out, "<path class='w' d='M%d %dh%dm0 %dh-%d%s'/>", x, top, SVG_CELL, SVG_SWING, SVG_CELL,
                bus_changes(wave, column) ? "v-18" : "");
        if (bus_changes(wave, column))
            fprintf(out, "<text x='%d' y='%d'>%s</text>", x + 6, top + 13, cli_bus_label(levels).text);
    }
}

static void draw_span(FILE *out, const char *class, const size_t columns[2], int y, const char *text)
{
    int from = svg_x(columns[0]), to = svg_x(columns[1]);
    fprintf(out,
            "<g class='%s'><path class='guide' d='M%d %dV%dM%d %dV%d'/><path d='M%d %dv10m0 -5H%dm0 "
            "-5v10'/><text x='%d' y='%d'>%s</text></g>",
            class, from, SVG_TOP - 6, y, to, SVG_TOP - 6, y, from, y - 5, to, to + 8, y + 4, text);
}

void cli_print_wave_svg(FILE *out, const cli_wave *wave, const vlcd_info *info)
{
    int bottom = SVG_TOP + SVG_ROW * (int)wave->row_count, width = svg_x(wave->count) + 100;
    fprintf(out, "<svg role='img' aria-label='Timing diagram' viewBox='0 0 %d %d' width='%d'>", width,
            bottom + 44, width);
    for (size_t column = 0; column < wave->count; column++) {
        vlcd_time offset = wave->columns[column].time - wave->columns[wave->measured[0]].time;
        fprintf(out, "<text class='tick' x='%d' y='14'>%s%s%s</text>", svg_x(column),
                wave->columns[column].skips ? "… " : "", offset > 0 ? "+" : "", vlcd_time_label(offset).text);
    }
    for (size_t row = 0; row < wave->row_count; row++) {
        int top = SVG_TOP + SVG_ROW * (int)row;
        fprintf(out, "<text x='4' y='%d'>%s</text>", top + 14, row_name(info, wave->rows[row]));
        draw_row(out, wave, wave->rows[row], top);
    }
    if (wave->has_interval)
        draw_span(out, "required", wave->required, bottom + 30, wave->required_text.text);
    draw_span(out, "measured", wave->measured, bottom + 8, wave->measured_text.text);
    fputs("</svg>\n", out);
}
