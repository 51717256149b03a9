#include "run/option_values.h"

#include <string.h>

static void *target(const cli_request *given)
{
    return (char *)given->options + given->row->argument;
}

static const char *keep(cli_options *options, const char *first, const char *second, vlcd_error *error)
{
    char *copy = options->pool + options->pool_used;
    size_t size = strlen(first) + strlen(second) + 1;
    if (size > sizeof options->pool - options->pool_used) {
        vlcd_set_error(error, "the options are too long");
        return NULL;
    }
    snprintf(copy, size, "%s%s", first, second);
    options->pool_used += size;
    return copy;
}

static const char *keep_path(cli_options *options, const char *prefix, const char *path, vlcd_error *error)
{
    char resolved[VLCD_PATH_MAX + 1];
    if (options->beside && !strcmp(path, "-")) {
        vlcd_set_error(error, "a suite cannot use standard input or output");
        return NULL;
    }
    vlcd_path_beside(resolved, sizeof resolved, options->beside ? options->beside : "", path);
    return keep(options, prefix, resolved, error);
}

const char *cli_options_path(cli_options *options, const char *path, vlcd_error *error)
{
    return keep_path(options, "", path, error);
}

static bool has_room(const cli_request *given, size_t count)
{
    return count < CLI_MAX_LIST || vlcd_fail(given->error, "more than the limit of %d", CLI_MAX_LIST);
}

bool cli_take_switch(const cli_request *given)
{
    return vlcd_parse_flag(given->value, target(given)) || vlcd_fail(given->error, "expected true or false");
}

bool cli_take_word(const cli_request *given)
{
    return (*(const char **)target(given) = keep(given->options, "", given->value, given->error));
}

bool cli_take_time(const cli_request *given)
{
    return vlcd_parse_time(given->value, target(given)) ||
           vlcd_fail(given->error, "expected a time with a unit, such as 270ms, 1.5s or 40us");
}

bool cli_take_duration(const cli_request *given)
{
    return cli_take_time(given) &&
           (*(vlcd_time *)target(given) >= VLCD_US || vlcd_fail(given->error, "expected at least 1us"));
}

bool cli_take_exposure(const cli_request *given)
{
    return cli_take_duration(given) && (given->options->exposure <= VLCD_LONGEST_EXPOSURE ||
                                        vlcd_fail(given->error, "expected at most 10s"));
}

bool cli_take_count(const cli_request *given)
{
    int64_t count = 0, most = target(given) == &given->options->scale ? VLCD_MAX_SCALE : 256;
    bool valid = vlcd_parse_integer(given->value, 1, most, &count);
    *(int *)target(given) = (int)count;
    return valid || vlcd_fail(given->error, "expected a whole number from 1 to %d", (int)most);
}

bool cli_take_path(const cli_request *given)
{
    return (*(const char **)target(given) = cli_options_path(given->options, given->value, given->error));
}

bool cli_take_name_or_path(const cli_request *given)
{
    return strpbrk(given->value, "./") ? cli_take_path(given) : cli_take_word(given);
}

bool cli_take_map(const cli_request *given)
{
    cli_options *options = given->options;
    bool is_file = *given->value == '@';
    if (options->map && (is_file || *options->map == '@'))
        return vlcd_fail(given->error, "a map file cannot be combined with another map");
    const char *before = options->map ? keep(options, options->map, ",", given->error) : "";
    if (before)
        options->map = is_file ? keep_path(options, "@", given->value + 1, given->error)
                               : keep(options, before, given->value, given->error);
    return before && options->map;
}

static bool add_setting(const cli_request *given, const char *setting)
{
    if (!setting || !has_room(given, given->options->setting_count))
        return false;
    given->options->settings[given->options->setting_count++] = setting;
    return true;
}

bool cli_options_set(cli_options *options, const char *key, const char *value, vlcd_error *error)
{
    vlcd_label start;
    vlcd_format(start.text, sizeof start.text, "%s=", key);
    return add_setting(&(cli_request){.options = options, .error = error},
                       keep(options, start.text, value, error));
}

bool cli_take_field(const cli_request *given)
{
    const char *value = given->value;
    bool font_file = !strncmp(value, "rom=", 4) && strpbrk(value, "./");
    return add_setting(given, font_file ? keep_path(given->options, "rom=", value + 4, given->error)
                                        : keep(given->options, "", value, given->error));
}

/* --power-on X is the library's setting power_on=X. */
bool cli_take_setting(const cli_request *given)
{
    vlcd_label key;
    vlcd_format(key.text, sizeof key.text, "%s", given->row->name);
    for (char *dash; (dash = strchr(key.text, '-'));)
        *dash = '_';
    return cli_options_set(given->options, key.text, given->value, given->error);
}

bool cli_take_output(const cli_request *given)
{
    const char **path = &given->options->outputs[given->row->argument];
    if (*path && !given->options->beside)
        return vlcd_fail(given->error, "given twice");
    return (*path = cli_options_path(given->options, given->value, given->error));
}

bool cli_take_expectation(const cli_request *given)
{
    cli_options *options = given->options;
    cli_expectation expectation = {(cli_when)given->row->argument, VLCD_FOREVER, given->value};
    if (expectation.when != CLI_AT_END) {
        vlcd_label time;
        size_t length = strcspn(given->value, "=");
        vlcd_format(time.text, sizeof time.text, "%.*s", (int)length, given->value);
        if (!given->value[length] || !vlcd_parse_time(time.text, &expectation.time))
            return vlcd_fail(given->error, "expected TIME=FILE, such as 250ms=splash.png");
        expectation.path += length + 1;
    }
    vlcd_still kind;
    if (!vlcd_still_of_path(expectation.path, &kind, given->error) ||
        !has_room(given, options->expectation_count))
        return false;
    expectation.path = cli_options_path(options, expectation.path, given->error);
    options->expectations[options->expectation_count++] = expectation;
    return expectation.path;
}

bool cli_take_region(const cli_request *given)
{
    cli_region region = {.in_cells = given->row->argument};
    int *const parts[] = {&region.box.x, &region.box.y, &region.box.width, &region.box.height};
    const char *text = given->value;
    for (size_t i = 0; i < VLCD_COUNT(parts); i++) {
        vlcd_label part;
        int64_t number;
        size_t length = strcspn(text, ",");
        vlcd_format(part.text, sizeof part.text, "%.*s", (int)length, text);
        if (!vlcd_parse_integer(vlcd_trim(part.text), i >= 2 || region.in_cells, 10000, &number) ||
            (i == 3) != !text[length])
            return vlcd_fail(given->error, "expected %s, counted from %d", given->row->placeholder,
                             region.in_cells);
        *parts[i] = (int)number;
        text += length + (i < 3);
    }
    if (!has_room(given, given->options->ignored_count))
        return false;
    given->options->ignored[given->options->ignored_count++] = region;
    return true;
}

bool cli_take_allow(const cli_request *given)
{
    for (const char *text = given->value;; text++) {
        vlcd_label name;
        vlcd_rule_id rule;
        size_t length = strcspn(text, ",");
        vlcd_format(name.text, sizeof name.text, "%.*s", (int)length, text);
        if (!vlcd_rule_find(vlcd_trim(name.text), &rule, given->error))
            return false;
        given->options->allowed[rule] = true;
        text += length;
        if (!*text)
            return true;
    }
}

bool cli_take_fail_on(const cli_request *given)
{
    static const char *const levels[] = {"warning", "error", "never"};
    for (size_t i = 0; i < VLCD_COUNT(levels); i++) {
        given->options->fail_on = VLCD_WARNING + (int)i;
        if (vlcd_same(given->value, levels[i]))
            return true;
    }
    return vlcd_fail(given->error, "expected error, warning or never");
}

bool cli_take_clock(const cli_request *given)
{
    int64_t *hz = &given->options->clock;
    return (vlcd_parse_rate(given->value, hz) && *hz >= 1000 && *hz <= 100000000) ||
           vlcd_fail(given->error, "expected a frequency from 1kHz to 100MHz, such as 16MHz");
}

bool cli_take_speed(const cli_request *given)
{
    int64_t *speed = &given->options->speed;
    const char *end = vlcd_take_decimal(given->value, 6, speed);
    return (end && !*end && *speed >= 1 && *speed <= 100000000) ||
           vlcd_fail(given->error, "expected a factor from 0.000001 to 100");
}
