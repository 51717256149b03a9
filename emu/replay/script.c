#include "replay/script.h"

#include "replay/driver.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_REPEAT = 65536 };

typedef struct {
    vlcd *lcd;
    vlcd_driver driver;
    vlcd_input *input;
    const vlcd_replay_hooks *hooks;
    vlcd_error *error;
    char *rest;  /* of the line */
    bool at_end; /* of the statement */
} script;

/* The next word or quoted string of the statement; NULL after its last. */
static char *take_word(script *self)
{
    char *word = self->rest;
    while (*word == ' ' || *word == '\t' || *word == ',' || !strncmp(word, "\xC2\xA0", 2))
        word += *word == '\xC2' ? 2 : 1;
    if (self->at_end || !*word || *word == '#' || *word == ';') {
        self->rest = self->at_end ? self->rest : word + (*word == '#' ? strlen(word) : *word == ';');
        self->at_end = true;
        return NULL;
    }
    char *end = word;
    if (*word == '"')
        for (end++; *end && *end != '"'; end++)
            end += *end == '\\' && end[1];
    while (*end && !strchr(" \t,;#", *end) && strncmp(end, "\xC2\xA0", 2) != 0)
        end++;
    self->at_end = *end == ';' || *end == '#';
    self->rest = end + (*end == '#' ? strlen(end) : *end == '\xC2' ? 2 : *end != '\0');
    *end = '\0';
    return word;
}

/* Two hexadecimal digits, with or without 0x. Returns where they end, or NULL. */
static const char *take_hex(const char *text, uint8_t *byte)
{
    text += vlcd_starts_with(text, "0x") ? 2 : 0;
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    *byte = (uint8_t)strtoul(text, NULL, 16);
    return digits == 1 || digits == 2 ? text + digits : NULL;
}

/* One character of a quoted string, which `text` is inside of. A \xNN is returned as a negative code. */
static bool take_character(script *self, const char **text, int64_t *character)
{
    if (!**text)
        return vlcd_fail(self->error, "the string has no closing quote");
    if (**text == '\\' && (*text)[1] == 'x') {
        char digits[3];
        vlcd_format(digits, sizeof digits, "%.2s", *text + 2);
        uint8_t code;
        if (take_hex(digits, &code) != digits + 2)
            return vlcd_fail(self->error, "\\x needs two hexadecimal digits");
        *text += 4;
        *character = -1 - code;
        return true;
    }
    if (**text == '\\' && (*text)[1] != '"' && (*text)[1] != '\\')
        return vlcd_fail(self->error, "a string knows only \\\", \\\\ and \\xNN");
    *text += **text == '\\';
    *character = vlcd_utf8_take(text);
    return *character != VLCD_NOT_UTF8 || vlcd_fail(self->error, "not UTF-8; save the file as UTF-8");
}

static bool write_string(script *self, const char *text)
{
    int64_t character;
    for (text++; *text != '"';) {
        const char *from = text;
        if (!take_character(self, &text, &character))
            return false;
        int code = character < 0 ? (int)(-1 - character)
                                 : vlcd_font_code(&self->lcd->module.config.font, (uint32_t)character);
        if (code < 0 && self->lcd->info.character && character >= 0x2080 && character < 0x2088)
            code = (int)character - 0x2080; /* the subscripts that stand for CGRAM slots */
        if (code < 0)
            return vlcd_fail(self->error, "the %s has no character '%.*s' in its ROM; write a code as \\xNN",
                             self->lcd->info.name, (int)(text - from), from);
        vlcd_driver_transfer(&self->driver, true, false, (uint8_t)code, false);
    }
    return !text[1] || vlcd_fail(self->error, "expected a space after the string");
}

static bool write_all(script *self, bool data, bool nibbles)
{
    const char *word = take_word(self);
    if (!word)
        return vlcd_fail(self->error, "expected something to write");
    for (; word; word = take_word(self)) {
        uint8_t byte;
        int64_t repeat = 1;
        if (*word == '"' && data && !nibbles) {
            if (!write_string(self, word))
                return false;
            continue;
        }
        const char *end = take_hex(word, &byte);
        if (!end || (nibbles && byte > 0x0F) ||
            (*end && (*end != '*' || !vlcd_parse_integer(end + 1, 1, MAX_REPEAT, &repeat))))
            return vlcd_fail(self->error, "\"%.40s\" is not %s", word,
                             nibbles ? "a hexadecimal digit"
                                     : "a hexadecimal byte such as 3F, or 3F*N with N up to 65536");
        while (repeat--)
            vlcd_driver_transfer(&self->driver, data, false, (uint8_t)(nibbles ? byte << 4 : byte), nibbles);
    }
    return true;
}

static bool do_command(script *self)
{
    return write_all(self, false, false);
}

static bool do_data(script *self)
{
    return write_all(self, true, false);
}

static bool has_nibbles(script *self)
{
    return self->lcd->info.character ||
           vlcd_fail(self->error, "the %s has no 4-bit bus", self->lcd->info.controller);
}

static bool do_nibble(script *self)
{
    return has_nibbles(self) && write_all(self, false, true);
}

static bool do_data_nibble(script *self)
{
    return has_nibbles(self) && write_all(self, true, true);
}

/* What lies beyond --at is not judged. */
static void judge(script *self, bool met, const char *format, ...) VLCD_PRINTF(3, 4);
static void judge(script *self, bool met, const char *format, ...)
{
    if (self->lcd->ended || !self->hooks->expectation)
        return;
    char place[VLCD_PATH_MAX + 24], failure[1400];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(failure, sizeof failure, format, arguments);
    va_end(arguments);
    vlcd_format(place, sizeof place, "%s:%" PRIu64, self->input->name, self->input->line);
    self->hooks->expectation(self->hooks->context, place, met ? NULL : failure);
}

static bool read_all(script *self, bool data)
{
    const char *word = take_word(self);
    do {
        uint8_t wanted = 0, mask = 0xFF;
        bool any = !word || !strcmp(word, "?") || !strcmp(word, "??");
        const char *end = any ? "" : take_hex(word, &wanted);
        if (end && *end == '/')
            end = take_hex(end + 1, &mask);
        if (!end || *end)
            return vlcd_fail(self->error, "\"%.40s\" is not an expected value such as 41, 00/80 or ?", word);
        uint8_t got = vlcd_driver_transfer(&self->driver, data, true, 0, false);
        if (!any)
            judge(self, !((got ^ wanted) & mask), "read %02X, expected %s", got, word);
    } while ((word = take_word(self)));
    return true;
}

static bool do_read(script *self)
{
    return read_all(self, true);
}

static bool do_status(script *self)
{
    return read_all(self, false);
}

static bool take_time(script *self, const char *word, vlcd_time *time)
{
    vlcd_label joined; /* "2 ms" is two words */
    const char *unit = word && *word && word[strspn(word, "0123456789.")] == '\0' && strcmp(word, "0") != 0
                           ? take_word(self)
                           : NULL;
    vlcd_format(joined.text, sizeof joined.text, "%s%s", word ? word : "", unit ? unit : "");
    return (vlcd_parse_time(joined.text, time) && *time >= 0) ||
           vlcd_fail(self->error, "expected a time with a unit, such as 40us or 1.5ms");
}

static bool wait_until(script *self, vlcd_time time)
{
    if (time > VLCD_TIME_MAX - VLCD_S)
        return vlcd_fail(self->error, "this lies beyond the limit of 26 days");
    vlcd_advance_to(self->lcd, time);
    self->driver.waited = true;
    return true;
}

static bool do_wait(script *self)
{
    vlcd_time time;
    return take_time(self, take_word(self), &time) && wait_until(self, vlcd_now(self->lcd) + time);
}

static bool do_at(script *self)
{
    vlcd_time time, now = vlcd_now(self->lcd);
    if (!take_time(self, take_word(self), &time))
        return false;
    if (time && time < now && !self->lcd->ended)
        return vlcd_fail(self->error, "time runs backwards: it is already %s", vlcd_time_label(now).text);
    return wait_until(self, time);
}

static bool choose(script *self, const char *choices, const char *first, const char *second,
                   const char *third, int *choice)
{
    const char *word = take_word(self), *const words[] = {first, second, third};
    for (*choice = 0; word && *choice < 3; ++*choice)
        if (words[*choice] && !strcasecmp(word, words[*choice]))
            return true;
    return vlcd_fail(self->error, "expected %s", choices);
}

static bool do_pace(script *self)
{
    int choice;
    bool valid = choose(self, "on or off", "off", "on", NULL, &choice);
    self->driver.paced = choice;
    return valid;
}

static bool do_bus(script *self)
{
    int choice;
    bool valid =
        choose(self, "4, 8 or auto", "auto", "4", "8", &choice) && (choice != 1 || has_nibbles(self));
    self->driver.bus_width = 4 * choice;
    return valid;
}

static bool do_version(script *self)
{
    int choice;
    return choose(self, "version 1, the only one this release reads", "1", NULL, NULL, &choice);
}

static bool do_select(script *self)
{
    unsigned chips = 0, count = self->lcd->info.chips;
    const char *word = take_word(self);
    do {
        int64_t chip;
        if (word && vlcd_parse_integer(word, 1, count, &chip))
            chips |= 1u << (chip - 1);
        else if (word && !strcasecmp(word, "all"))
            chips = (1u << count) - 1;
        else if (!word || strcasecmp(word, "none") != 0)
            return vlcd_fail(self->error, "expected all, none or chip numbers from 1 to %u", count);
    } while ((word = take_word(self)));
    return vlcd_driver_select(&self->driver, chips) ||
           vlcd_fail(self->error, "the select lines of the %s cannot address just these chips",
                     self->lcd->info.name);
}

/* Splits NAME=VALUE and returns the value. */
static char *split_pair(script *self, char *word)
{
    char *equals = word ? strchr(word, '=') : NULL;
    if (!equals) {
        vlcd_set_error(self->error, "expected NAME=VALUE");
        return NULL;
    }
    *equals = '\0';
    return equals + 1;
}

static bool do_timing(script *self)
{
    vlcd_driver *driver = &self->driver;
    const struct {
        const char *name;
        vlcd_time *time;
    } parts[] = {
        {"setup", &driver->setup}, {"width", &driver->width}, {"hold", &driver->hold}, {"gap", &driver->gap}};
    char *word = take_word(self);
    do {
        const char *value = split_pair(self, word);
        size_t i = 0;
        while (value && i < VLCD_COUNT(parts) && strcasecmp(word, parts[i].name) != 0)
            i++;
        if (i == VLCD_COUNT(parts))
            return vlcd_fail(self->error, "\"%.40s\" is not setup, width, hold or gap", word);
        if (!value || !take_time(self, value, parts[i].time))
            return false;
    } while ((word = take_word(self)));
    return true;
}

static bool set_pin(script *self, const char *name, const char *value)
{
    static const char levels[] = "01zx";
    const char *level = *value && !value[1] ? strchr(levels, *value | 0x20) : NULL, *end;
    vlcd_pin pin;
    uint8_t byte;
    if (strcasecmp(name, "DB") != 0) {
        if (!vlcd_pin_find(self->lcd, name, &pin) || !(self->lcd->info.pins >> pin & 1))
            return vlcd_fail(self->error, "the %s has no pin \"%.40s\"", self->lcd->info.name, name);
        if (level)
            vlcd_set_pin(self->lcd, pin, (vlcd_level)(level - levels));
        return level || vlcd_fail(self->error, "%s: expected 0, 1, z or x", name);
    }
    if (level && *level > '1')
        vlcd_set_levels(self->lcd, VLCD_DB_PINS,
                        (vlcd_levels){*level == 'x' ? VLCD_DB_PINS : 0, VLCD_DB_PINS});
    else if ((end = take_hex(value, &byte)) && !*end)
        vlcd_set_data(self->lcd, 0xFF, byte);
    else
        return vlcd_fail(self->error, "DB: expected a hexadecimal byte, z or x");
    return true;
}

static bool do_pin(script *self)
{
    char *word = take_word(self);
    do {
        const char *value = split_pair(self, word);
        if (!value || !set_pin(self, word, value))
            return false;
    } while ((word = take_word(self)));
    return true;
}

static bool do_reset(script *self)
{
    if (!(self->lcd->info.pins & VLCD_BIT(VLCD_RST)))
        return vlcd_fail(self->error, "the %s has no reset pin", self->lcd->info.controller);
    vlcd_driver_reset(&self->driver);
    return true;
}

static bool do_expect(script *self)
{
    vlcd *lcd = self->lcd;
    const vlcd_font *font = &lcd->module.config.font;
    const char *word = take_word(self), *quoted = take_word(self);
    int64_t row, character;
    if (!lcd->info.rows)
        return vlcd_fail(self->error, "the %s has no text to expect", lcd->info.controller);
    if (!word || !quoted || *quoted != '"' || !vlcd_parse_integer(word, 1, lcd->info.rows, &row))
        return vlcd_fail(self->error, "expected a row from 1 to %d and its text in quotes", lcd->info.rows);
    vlcd_commit(lcd);
    const uint32_t *cells = vlcd_scan(lcd, vlcd_still_phase(lcd))->cells + (row - 1) * lcd->info.columns;
    char shown[VLCD_MAX_WIDTH + 1], *next = shown;
    const char *text = quoted + 1;
    bool met = true;
    for (int column = 0; column < lcd->info.columns; column++) {
        character = ' ';
        if (*text != '"' && !take_character(self, &text, &character))
            return false;
        int code = character < 0 ? (int)(-1 - character) : vlcd_font_code(font, (uint32_t)character);
        met &= character == cells[column] || (code >= 0 && font->unicode[code] == cells[column]);
        next += vlcd_utf8_put(next, cells[column]);
    }
    *next = '\0';
    if (strcmp(text + strspn(text, " "), "\"") != 0)
        return vlcd_fail(self->error, "the text has no closing quote within the row's %d cells",
                         lcd->info.columns);
    judge(self, met, "row %d shows \"%s\", expected %s", (int)row, shown, quoted);
    return true;
}

static const struct {
    const char *name, *brief;
    bool (*run)(script *self);
} statements[] = {
    {"cmd", "c", do_command},   {"data", "d", do_data},
    {"nibble", "n", do_nibble}, {"data-nibble", "dn", do_data_nibble},
    {"read", "r", do_read},     {"status", "s", do_status},
    {"wait", "", do_wait},      {"at", "", do_at},
    {"pace", "", do_pace},      {"bus", "", do_bus},
    {"select", "", do_select},  {"timing", "", do_timing},
    {"pin", "", do_pin},        {"reset", "", do_reset},
    {"expect", "", do_expect},  {"vlcd-script", "", do_version},
};

static bool run_statement(script *self, const char *name)
{
    for (size_t i = 0; i < VLCD_COUNT(statements); i++) {
        if (strcasecmp(name, statements[i].name) != 0 && strcasecmp(name, statements[i].brief) != 0)
            continue;
        if (!statements[i].run(self))
            return vlcd_fail(self->error, "%s: %s", statements[i].name, self->error->message);
        const char *extra = take_word(self);
        return !extra ||
               vlcd_fail(self->error, "%s: \"%.40s\" is one word too many", statements[i].name, extra);
    }
    vlcd_guess guess = {.word = name};
    for (size_t i = 0; i < VLCD_COUNT(statements); i++)
        vlcd_guess_offer(&guess, statements[i].name);
    return vlcd_fail(self->error, "unknown statement \"%.40s\"; did you mean \"%s\"?", name, guess.best);
}

bool vlcd_script_run(vlcd *lcd, vlcd_input *input, const vlcd_replay_hooks *hooks, vlcd_trace_facts *facts,
                     vlcd_error *error)
{
    script self = {.lcd = lcd, .input = input, .hooks = hooks, .error = error};
    memcpy(lcd->script_name, input->name, sizeof lcd->script_name); /* findings outlive the input */
    vlcd_driver_start(&self.driver, lcd);
    while ((self.rest = vlcd_input_line(input))) {
        vlcd_set_source(lcd, lcd->script_name, (int)vlcd_min((int64_t)input->line, INT32_MAX));
        while (*self.rest) {
            self.at_end = false;
            const char *name = take_word(&self);
            if (name && !run_statement(&self, name))
                return vlcd_fail(error, "%s:%" PRIu64 ": %s", input->name, input->line, error->message);
        }
    }
    vlcd_commit(lcd);
    facts->begin = 0;
    facts->end = vlcd_now(lcd);
    if (input->cut)
        vlcd_report(lcd, VLCD_TRACE_CUT, "The script is cut off and is used up to there");
    return !input->failed || vlcd_fail(error, "%s", input->error.message);
}
