/* The syntax of --map. What a target means is up to the trace or the MCU. */
#include "bus/bus.h"

#include <stdlib.h>
#include <string.h>
#include <vlcd/tooling/replay.h>

static bool take_pin(vlcd_link *link, const vlcd *lcd, const char *name, vlcd_error *error)
{
    link->is_bus = vlcd_same(name, "DB") || vlcd_same(name, "D") || vlcd_same(name, "DATA");
    if (link->is_bus || vlcd_pin_find(lcd, name, &link->pin))
        return true;
    return vlcd_fail(error, "the %s has no pin \"%s\"; it has %s", vlcd_info_of(lcd)->name, name,
                     vlcd_pin_list(vlcd_info_of(lcd)->pin_names, vlcd_info_of(lcd)->inputs).text);
}

static bool take_target(vlcd_link *link, char *target, vlcd_error *error)
{
    link->inverted = *target == '!' || *target == '~';
    target = vlcd_trim(target + link->inverted);
    size_t length = strlen(target);
    bool quoted = length >= 2 && target[0] == '"' && target[length - 1] == '"';
    if (!length || !strcmp(target, "?") || length >= sizeof link->target)
        return vlcd_fail(error, "expected a signal, 0, 1 or z after the =");
    vlcd_format(link->target, sizeof link->target, "%.*s", (int)(quoted ? length - 2 : length),
                target + quoted);
    for (char *pair = link->target; quoted && (pair = strstr(pair, "\"\"")); pair++)
        memmove(pair, pair + 1, strlen(pair));
    link->tied = length == 1 && strchr("01zZ", *target) && !link->is_bus;
    link->level = *target > '1' ? VLCD_UNDRIVEN : (*target == '1') != link->inverted ? VLCD_HIGH : VLCD_LOW;
    return true;
}

static bool take_link(vlcd_map *map, const vlcd *lcd, char *text, const char *origin, vlcd_error *error)
{
    vlcd_link link = {0};
    vlcd_format(link.place, sizeof link.place, "%.200s: %.80s", origin, text);
    char *equals = strchr(text, '=');
    if (!equals)
        return vlcd_fail(error, "%s: expected PIN=SIGNAL", link.place);
    *equals = '\0';
    if (!take_pin(&link, lcd, vlcd_trim(text), error) || !take_target(&link, vlcd_trim(equals + 1), error))
        return vlcd_fail(error, "%s: %s", link.place, error->message);
    for (const vlcd_link *other = map->links; other < map->links + map->count; other++)
        if (other->is_bus == link.is_bus && other->pin == link.pin)
            return vlcd_fail(error, "%s: this pin is mapped twice", link.place);
    map->links[map->count++] = link;
    return true;
}

/* In a file, # begins a comment unless it ends a name such as CE#. */
static bool take_line(vlcd_map *map, const vlcd *lcd, char *line, const char *origin, vlcd_error *error)
{
    bool quoted = false;
    for (char *start = line, *c = line;; c++) {
        quoted ^= *c == '"';
        bool last = !*c || (*c == '#' && !quoted && (c == start || c[-1] == ' ' || c[-1] == '\t'));
        if (!last && (*c != ',' || quoted))
            continue;
        *c = '\0';
        start = vlcd_trim(start);
        if (*start && !take_link(map, lcd, start, origin, error))
            return false;
        if (last)
            return true;
        start = c + 1;
    }
}

bool vlcd_map_parse(vlcd_map *map, const vlcd *lcd, const char *text, vlcd_error *error)
{
    map->count = 0;
    if (!text)
        return true;
    vlcd_set_error(error, "--map: out of memory");
    char *copy = *text == '@' ? vlcd_read_file(text + 1, NULL, error) : strdup(text), *rest = copy;
    bool parsed = copy;
    size_t number = 0;
    for (char *line; parsed && (line = vlcd_take_line(&rest));) {
        char origin[200] = "--map";
        if (*text == '@')
            vlcd_format(origin, sizeof origin, "%.170s:%zu", text + 1, ++number);
        parsed = take_line(map, lcd, line, origin, error);
    }
    free(copy);
    return parsed;
}
