/* Loads a golden and says how the screen differs from it. */
#include "render/render.h"

#include <stdlib.h>
#include <string.h>

/* Editors strip trailing spaces and blank lines, so short rows are padded. */
static bool read_text(vlcd_golden *golden, const vlcd_info *info, char *text, vlcd_error *error)
{
    for (int cell = 0; cell < info->columns * info->rows; cell++)
        golden->cells[cell] = ' ';
    int row = 0;
    for (const char *line; (line = vlcd_take_line(&text)); row++) {
        for (int column = 0; *line; column++) {
            uint32_t c = vlcd_utf8_take(&line);
            if (c == VLCD_NOT_UTF8)
                return vlcd_fail(error, "%s:%d: not UTF-8; save the file as UTF-8", golden->path, row + 1);
            if (row < info->rows && column < info->columns)
                golden->cells[row * info->columns + column] = c;
            else if (c > ' ' && c != 0xA0 && !golden->misfit[0])
                vlcd_format(golden->misfit, sizeof golden->misfit,
                            "it has text at line %d, column %d, outside the %d x %d cells", row + 1,
                            column + 1, info->columns, info->rows);
        }
    }
    return true;
}

static bool read_golden(vlcd_golden *golden, const vlcd *lcd, vlcd_error *error)
{
    size_t size = 0;
    char *bytes = vlcd_read_file(golden->path, golden->is_text ? NULL : &size, error);
    if (!bytes)
        return false;
    bool loaded;
    if (golden->is_text)
        loaded = read_text(golden, &lcd->info, bytes, error);
    else if (!strncmp(bytes, "\x89PNG", 4))
        loaded = vlcd_png_read(golden, lcd, bytes, size, error);
    else
        loaded = vlcd_pbm_read(golden, bytes, size, error);
    free(bytes);
    return loaded;
}

vlcd_golden *vlcd_golden_load(const vlcd *lcd, const char *path, vlcd_error *error)
{
    const vlcd_info *info = &lcd->info;
    vlcd_still kind;
    if (!vlcd_still_of_path(path, &kind, error) || !vlcd_still_suits(lcd, kind, path, error))
        return NULL;
    vlcd_golden *golden = calloc(1, sizeof *golden);
    if (golden) {
        size_t dots = (size_t)info->width * (size_t)info->height;
        snprintf(golden->path, sizeof golden->path, "%s", path);
        golden->width = info->width;
        golden->height = info->height;
        golden->is_text = kind == VLCD_AS_TEXT;
        golden->cells = calloc((size_t)info->columns * (size_t)info->rows + 1, sizeof *golden->cells);
        golden->dots = calloc(dots, 1);
        golden->ignored = calloc(dots, 1);
    }
    if (!golden || !golden->cells || !golden->dots || !golden->ignored)
        vlcd_set_error(error, "%s: out of memory", path);
    else if (read_golden(golden, lcd, error))
        return golden;
    vlcd_golden_free(golden);
    return NULL;
}

void vlcd_golden_free(vlcd_golden *golden)
{
    if (!golden)
        return;
    free(golden->cells);
    free(golden->dots);
    free(golden->ignored);
    free(golden);
}

void vlcd_golden_ignore(vlcd_golden *golden, vlcd_box box)
{
    for (int y = box.y; y < box.y + box.height && y < golden->height; y++)
        for (int x = box.x; x < box.x + box.width && x < golden->width; x++)
            golden->ignored[y * golden->width + x] = true;
}

bool vlcd_cell_matches(const vlcd_golden *golden, vlcd *lcd, int cell)
{
    const vlcd_info *info = &lcd->info;
    const vlcd_font *font = &lcd->module.config.font;
    uint32_t wanted = golden->cells[cell], shown = vlcd_scan(lcd, vlcd_still_phase(lcd))->cells[cell];
    if (wanted == shown || (wanted == 0xA0 && shown == ' '))
        return true;
    int code = vlcd_font_code(font, wanted); /* a Cyrillic A is shown with the Latin one */
    if (code >= 0 && font->unicode[code] == shown)
        return true;
    int corner =
        cell / info->columns * info->cell_height * info->width + cell % info->columns * info->cell_width;
    for (int dot = 0; dot < info->cell_width * info->cell_height; dot++)
        if (golden->ignored[corner + dot / info->cell_width * info->width + dot % info->cell_width])
            return true;
    return false;
}

static void add_origin(const vlcd *lcd, int x, int y, vlcd_error *difference)
{
    vlcd_origin origin = vlcd_origin_of(lcd, x, y);
    char *out = difference->message;
    size_t size = sizeof difference->message;
    if (!origin.written) {
        vlcd_append(out, size, " (%s) was never written", origin.address);
        return;
    }
    vlcd_append(out, size, " (%s) was last written at %s: %s", origin.address,
                vlcd_time_label(origin.transfer.time).text, vlcd_transfer_words(lcd, &origin.transfer).text);
    if (origin.source[0])
        vlcd_append(out, size, ", from %s", origin.source);
}

static void add_row(vlcd_error *difference, const char *label, int row, const uint32_t *cells, int count)
{
    char text[4 * VLCD_MAX_WIDTH / 5 + 1], *next = text;
    for (int i = 0; i < count; i++)
        next += vlcd_utf8_put(next, cells[row * count + i]);
    *next = '\0';
    vlcd_append(difference->message, sizeof difference->message, "\nrow %-2d %s |%s|", row + 1, label, text);
}

static bool text_matches(const vlcd_golden *golden, vlcd *lcd, vlcd_error *difference)
{
    enum { ROWS_SHOWN = 4 };
    const vlcd_info *info = &lcd->info;
    int first = -1, rows = 0;
    for (int cell = 0; cell < info->columns * info->rows; cell++) {
        if (vlcd_cell_matches(golden, lcd, cell))
            continue;
        if (!difference)
            return false;
        if (first < 0) {
            first = cell;
            vlcd_set_error(difference, "%s: the text differs", golden->path);
        }
        int row = cell / info->columns;
        if (rows++ < ROWS_SHOWN) {
            add_row(difference, "expected", row, golden->cells, info->columns);
            add_row(difference, "actual  ", row, lcd->frame.cells, info->columns);
        }
        cell = (row + 1) * info->columns - 1;
    }
    if (first < 0)
        return true;
    if (rows > ROWS_SHOWN)
        vlcd_append(difference->message, sizeof difference->message, "\nand %d more rows", rows - ROWS_SHOWN);
    int row = first / info->columns, column = first % info->columns;
    vlcd_append(difference->message, sizeof difference->message, "\nThe first wrong cell, row %d column %d",
                row + 1, column + 1);
    add_origin(lcd, column * info->cell_width, row * info->cell_height, difference);
    return false;
}

static bool dots_match(const vlcd_golden *golden, vlcd *lcd, vlcd_error *difference)
{
    const uint8_t *dots = vlcd_scan(lcd, vlcd_still_phase(lcd))->dots;
    int width = golden->width, count = 0, first = 0, last = 0, left = width, right = 0;
    for (int i = 0; i < width * golden->height; i++) {
        if (golden->ignored[i] || golden->dots[i] == (dots[i] & VLCD_DOT_ON))
            continue;
        if (!difference)
            return false;
        first = count++ ? first : i;
        last = i;
        left = (int)vlcd_min(left, i % width);
        right = (int)vlcd_max(right, i % width);
    }
    if (!count)
        return true;
    vlcd_set_error(difference, "%s: %d dot%s, within x=%d..%d y=%d..%d%s\nThe first wrong dot, x=%d y=%d",
                   golden->path, count, count == 1 ? " differs" : "s differ", left, right, first / width,
                   last / width,
                   count == width * golden->height ? "; the golden is the exact inverse (dark means on)" : "",
                   first % width, first / width);
    add_origin(lcd, first % width, first / width, difference);
    return false;
}

bool vlcd_golden_matches(vlcd_golden *golden, vlcd *lcd, vlcd_error *difference)
{
    if (golden->misfit[0])
        return vlcd_fail(difference, "%s does not fit the %s (%d x %d dots): %s", golden->path,
                         lcd->info.name, golden->width, golden->height, golden->misfit);
    return (golden->is_text ? text_matches : dots_match)(golden, lcd, difference);
}

bool vlcd_matches(vlcd *lcd, const char *path, vlcd_error *error)
{
    vlcd_preview(lcd);
    vlcd_golden *golden = vlcd_golden_load(lcd, path, error);
    bool matches = golden && vlcd_golden_matches(golden, lcd, error);
    vlcd_golden_free(golden);
    return matches;
}
