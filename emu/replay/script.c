/* The statements of a bus script. */
#include "replay/script.h"

#include "replay/driver.h"

#include <string.h>
#include <vlcd/tooling/script.h>

enum { MAX_REPEAT = 65536 };

static vlcd_driver *driver_of(const vlcd_script *self)
{
    return self->context;
}

static bool write_string(vlcd_script *self, const char *text)
{
    int64_t character;
    for (text++; *text != '"';) {
        const char *from = text;
        if (!vlcd_script_character(self, &text, &character))
            return false;
        int code = character < 0 ? (int)(-1 - character)
                                 : vlcd_font_code(&self->lcd->module.config.font, (uint32_t)character);
        if (code < 0 && self->lcd->info.character && character >= 0x2080 && character < 0x2088)
            code = (int)character - 0x2080; /* the subscripts that stand for CGRAM slots */
        if (code < 0)
            return vlcd_fail(self->error, "the %s has no character '%.*s' in its ROM; write a code as \\xNN",
                             self->lcd->info.name, (int)(text - from), from);
        vlcd_driver_transfer(driver_of(self), true, false, (uint8_t)code, false);
    }
    return !text[1] || vlcd_fail(self->error, "expected a space after the string");
}

static bool write_all(vlcd_script *self, bool data, bool nibbles)
{
    const char *word = vlcd_script_word(self);
    if (!word)
        return vlcd_fail(self->error, "expected something to write");
    for (; word; word = vlcd_script_word(self)) {
        uint8_t byte;
        int64_t repeat = 1;
        if (*word == '"' && data && !nibbles) {
            if (!write_string(self, word))
                return false;
            continue;
        }
        const char *end = vlcd_script_hex(word, &byte);
        if (!end || (nibbles && byte > 0x0F) ||
            (*end && (*end != '*' || !vlcd_parse_integer(end + 1, 1, MAX_REPEAT, &repeat))))
            return vlcd_fail(self->error, "\"%.40s\" is not %s", word,
                             nibbles ? "a hexadecimal digit"
                                     : "a hexadecimal byte such as 3F, or 3F*N with N up to 65536");
        while (repeat--)
            vlcd_driver_transfer(driver_of(self), data, false, (uint8_t)(nibbles ? byte << 4 : byte),
                                 nibbles);
    }
    return true;
}

static bool do_command(vlcd_script *self)
{
    return write_all(self, false, false);
}

static bool do_data(vlcd_script *self)
{
    return write_all(self, true, false);
}

static bool has_nibbles(vlcd_script *self)
{
    return self->lcd->info.character ||
           vlcd_fail(self->error, "the %s has no 4-bit bus", self->lcd->info.controller);
}

static bool do_nibble(vlcd_script *self)
{
    return has_nibbles(self) && write_all(self, false, true);
}

static bool do_data_nibble(vlcd_script *self)
{
    return has_nibbles(self) && write_all(self, true, true);
}

static bool read_all(vlcd_script *self, bool data)
{
    const char *word = vlcd_script_word(self);
    do {
        uint8_t wanted = 0, mask = 0xFF;
        bool any = !word || !strcmp(word, "?") || !strcmp(word, "??");
        const char *end = any ? "" : vlcd_script_hex(word, &wanted);
        if (end && *end == '/')
            end = vlcd_script_hex(end + 1, &mask);
        if (!end || *end)
            return vlcd_fail(self->error, "\"%.40s\" is not an expected value such as 41, 00/80 or ?", word);
        uint8_t got = vlcd_driver_transfer(driver_of(self), data, true, 0, false);
        if (!any)
            vlcd_script_judge(self, !((got ^ wanted) & mask), "read %02X, expected %s", got, word);
    } while ((word = vlcd_script_word(self)));
    return true;
}

static bool do_read(vlcd_script *self)
{
    return read_all(self, true);
}

static bool do_status(vlcd_script *self)
{
    return read_all(self, false);
}

static bool wait_until(vlcd_script *self, vlcd_time time)
{
    if (time > VLCD_TIME_MAX - VLCD_S)
        return vlcd_fail(self->error, "this lies beyond the limit of 26 days");
    vlcd_advance_to(self->lcd, time);
    driver_of(self)->waited = true;
    return true;
}

static bool do_wait(vlcd_script *self)
{
    vlcd_time time;
    return vlcd_script_time(self, vlcd_script_word(self), &time) &&
           wait_until(self, vlcd_now(self->lcd) + time);
}

static bool do_at(vlcd_script *self)
{
    vlcd_time time, now = vlcd_now(self->lcd);
    if (!vlcd_script_time(self, vlcd_script_word(self), &time))
        return false;
    if (time && time < now && !self->lcd->ended)
        return vlcd_fail(self->error, "time runs backwards: it is already %s", vlcd_time_label(now).text);
    return wait_until(self, time);
}

static bool do_pace(vlcd_script *self)
{
    int choice;
    bool valid = vlcd_script_choice(self, "on or off", "off", "on", NULL, &choice);
    driver_of(self)->paced = choice;
    return valid;
}

static bool do_bus(vlcd_script *self)
{
    int choice;
    bool valid = vlcd_script_choice(self, "4, 8 or auto", "auto", "4", "8", &choice) &&
                 (choice != 1 || has_nibbles(self));
    driver_of(self)->bus_width = 4 * choice;
    return valid;
}

static bool do_select(vlcd_script *self)
{
    unsigned chips = 0, count = self->lcd->info.chips;
    const char *word = vlcd_script_word(self);
    do {
        int64_t chip;
        if (word && vlcd_parse_integer(word, 1, count, &chip))
            chips |= 1u << (chip - 1);
        else if (word && vlcd_same(word, "all"))
            chips = (1u << count) - 1;
        else if (!word || !vlcd_same(word, "none"))
            return vlcd_fail(self->error, "expected all, none or chip numbers from 1 to %u", count);
    } while ((word = vlcd_script_word(self)));
    return vlcd_driver_select(driver_of(self), chips) ||
           vlcd_fail(self->error, "the select lines of the %s cannot address just these chips",
                     self->lcd->info.name);
}

static bool do_timing(vlcd_script *self)
{
    vlcd_driver *driver = driver_of(self);
    const struct {
        const char *name;
        vlcd_time *time;
    } parts[] = {
        {"setup", &driver->setup}, {"width", &driver->width}, {"hold", &driver->hold}, {"gap", &driver->gap}};
    char *word = vlcd_script_word(self);
    do {
        const char *value = vlcd_script_pair(self, word);
        size_t i = 0;
        while (value && i < VLCD_COUNT(parts) && !vlcd_same(word, parts[i].name))
            i++;
        if (i == VLCD_COUNT(parts))
            return vlcd_fail(self->error, "\"%.40s\" is not setup, width, hold or gap", word);
        if (!value || !vlcd_script_time(self, value, parts[i].time))
            return false;
    } while ((word = vlcd_script_word(self)));
    return true;
}

static bool set_pin(vlcd_script *self, const char *name, const char *value)
{
    static const char levels[] = "01zx";
    const char *level = *value && !value[1] ? strchr(levels, *value | 0x20) : NULL, *end;
    vlcd_pin pin;
    uint8_t byte;
    if (!vlcd_same(name, "DB")) {
        if (!vlcd_pin_find(self->lcd, name, &pin) || !(self->lcd->info.pins >> pin & 1))
            return vlcd_fail(self->error, "the %s has no pin \"%.40s\"", self->lcd->info.name, name);
        if (level)
            vlcd_set_pin(self->lcd, pin, (vlcd_level)(level - levels));
        return level || vlcd_fail(self->error, "%s: expected 0, 1, z or x", name);
    }
    if (level && *level > '1')
        vlcd_set_levels(self->lcd, VLCD_DB_PINS,
                        (vlcd_levels){*level == 'x' ? VLCD_DB_PINS : 0, VLCD_DB_PINS});
    else if ((end = vlcd_script_hex(value, &byte)) && !*end)
        vlcd_set_data(self->lcd, 0xFF, byte);
    else
        return vlcd_fail(self->error, "DB: expected a hexadecimal byte, z or x");
    return true;
}

static bool do_pin(vlcd_script *self)
{
    char *word = vlcd_script_word(self);
    do {
        const char *value = vlcd_script_pair(self, word);
        if (!value || !set_pin(self, word, value))
            return false;
    } while ((word = vlcd_script_word(self)));
    return true;
}

static bool do_reset(vlcd_script *self)
{
    if (!(self->lcd->info.pins & VLCD_BIT(VLCD_RST)))
        return vlcd_fail(self->error, "the %s has no reset pin", self->lcd->info.controller);
    vlcd_driver_reset(driver_of(self));
    return true;
}

static const vlcd_statement statements[] = {
    {"cmd", "c", do_command},
    {"data", "d", do_data},
    {"nibble", "n", do_nibble},
    {"data-nibble", "dn", do_data_nibble},
    {"read", "r", do_read},
    {"status", "s", do_status},
    {"wait", "", do_wait},
    {"at", "", do_at},
    {"pace", "", do_pace},
    {"bus", "", do_bus},
    {"select", "", do_select},
    {"timing", "", do_timing},
    {"pin", "", do_pin},
    {"reset", "", do_reset},
    {"expect", "", vlcd_script_expect},
    {"vlcd-script", "", vlcd_script_version},
};

bool vlcd_script_run(vlcd *lcd, vlcd_input *input, const vlcd_replay_hooks *hooks, vlcd_trace_facts *facts,
                     vlcd_error *error)
{
    vlcd_driver driver;
    vlcd_script self = {.lcd = lcd, .context = &driver, .name = input->name, .hooks = hooks, .error = error};
    memcpy(lcd->script_name, input->name, sizeof lcd->script_name); /* findings outlive the input */
    vlcd_driver_start(&driver, lcd);
    for (char *line; (line = vlcd_input_line(input));) {
        self.line = input->line;
        vlcd_set_source(lcd, lcd->script_name, (int)vlcd_min((int64_t)input->line, INT32_MAX));
        if (!vlcd_script_line(&self, line, statements, VLCD_COUNT(statements)))
            return false;
    }
    vlcd_commit(lcd);
    facts->begin = 0;
    facts->end = vlcd_now(lcd);
    if (input->cut)
        vlcd_report(lcd, VLCD_TRACE_CUT, "The script is cut off and is used up to there");
    return !input->failed || vlcd_fail(error, "%s", input->error.message);
}
