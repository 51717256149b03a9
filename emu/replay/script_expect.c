/* What a script expects of the screen. */
#include "lcd/lcd.h"

#include <inttypes.h>
#include <string.h>
#include <vlcd/tooling/script.h>

void vlcd_script_judge(vlcd_script *self, bool met, const char *format, ...)
{
    if (self->lcd->ended || !self->hooks->expectation)
        return;
    char place[VLCD_PATH_MAX + 24], failure[1400];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(failure, sizeof failure, format, arguments);
    va_end(arguments);
    vlcd_format(place, sizeof place, "%s:%" PRIu64, self->name, self->line);
    self->hooks->expectation(self->hooks->context, place, met ? NULL : failure);
}

static bool stands_for(const vlcd *lcd, int64_t character, uint32_t cell)
{
    const vlcd_font *font = &lcd->module.config.font;
    if (character == cell)
        return true;
    int code = character < 0 ? (int)(-1 - character) : vlcd_font_code(font, (uint32_t)character);
    return code >= 0 && font->unicode[code] == cell;
}

bool vlcd_script_shows(vlcd_script *self, const char *quoted, bool *shown)
{
    vlcd *lcd = self->lcd;
    int columns = lcd->info.columns, length = 0;
    int64_t wanted[VLCD_MAX_WIDTH];
    if (!lcd->info.rows)
        return vlcd_fail(self->error, "the %s has no text; wait for a picture with await-screen",
                         lcd->info.controller);
    if (!quoted || *quoted++ != '"')
        return vlcd_fail(self->error, "expected a text in quotes");
    while (*quoted != '"' && length < columns)
        if (!vlcd_script_character(self, &quoted, &wanted[length++]))
            return false;
    if (strcmp(quoted, "\"") != 0)
        return vlcd_fail(self->error, "the text has no closing quote within a row's %d cells", columns);
    vlcd_preview(lcd);
    const uint32_t *cells = vlcd_scan(lcd, vlcd_still_phase(lcd))->cells;
    *shown = false;
    for (int start = 0; start < columns * lcd->info.rows && !*shown; start++) {
        *shown = start % columns + length <= columns;
        for (int i = 0; i < length && *shown; i++)
            *shown = stands_for(lcd, wanted[i], cells[start + i]);
    }
    return true;
}

bool vlcd_script_expect(vlcd_script *self)
{
    vlcd *lcd = self->lcd;
    const char *word = vlcd_script_word(self), *quoted = vlcd_script_word(self);
    int64_t row, character;
    if (!lcd->info.rows)
        return vlcd_fail(self->error, "the %s has no text to expect", lcd->info.controller);
    if (!word || !quoted || *quoted != '"' || !vlcd_parse_integer(word, 1, lcd->info.rows, &row))
        return vlcd_fail(self->error, "expected a row from 1 to %d and its text in quotes", lcd->info.rows);
    vlcd_preview(lcd);
    const uint32_t *cells = vlcd_scan(lcd, vlcd_still_phase(lcd))->cells + (row - 1) * lcd->info.columns;
    char shown[VLCD_MAX_WIDTH + 1], *next = shown;
    const char *text = quoted + 1;
    bool met = true;
    for (int column = 0; column < lcd->info.columns; column++) {
        character = ' ';
        if (*text != '"' && !vlcd_script_character(self, &text, &character))
            return false;
        met &= stands_for(lcd, character, cells[column]);
        next += vlcd_utf8_put(next, cells[column]);
    }
    *next = '\0';
    if (strcmp(text + strspn(text, " "), "\"") != 0)
        return vlcd_fail(self->error, "the text has no closing quote within the row's %d cells",
                         lcd->info.columns);
    vlcd_script_judge(self, met, "row %d shows \"%s\", expected %s", (int)row, shown, quoted);
    return true;
}
