/* Modules that are named by their size: 24x2, lcd1602, WH1602B, ks0108:128x64. */
#include "module/module.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_LINE = 40, MOST_SELECTS = 4 };

static const char *take_number(const char *text, int *number)
{
    size_t digits = strspn(text, "0123456789");
    *number = digits && digits < 7 ? (int)strtol(text, NULL, 10) : 0;
    return text + digits;
}

/* 1602, 802 and 162 are characters; 12864 and 240128 are dots. */
static bool split_digits(int number, int *across, int *down)
{
    int divisor = number >= 100000 ? 1000 : number >= 1000 || number / 10 == 80 ? 100 : 10;
    *across = number / divisor;
    *down = number % divisor;
    return number >= 100;
}

static bool take_size(const char *text, int *across, int *down)
{
    while (vlcd_is_letter(*text))
        text++;
    text = take_number(text + (*text == '-' || *text == '_'), across);
    size_t times = vlcd_lower(*text) == 'x' || *text == '*' ? 1 : strncmp(text, "×", 2) ? 0 : 2;
    if (times && vlcd_is_digit(text[times]))
        text = take_number(text + times, down);
    else if (!split_digits(*across, across, down))
        return false;
    /* A revision may follow, as in 1602A or WH1602B2. */
    size_t rest = strcspn(text, "-#");
    return *across && *down && (!rest || (rest <= 3 && vlcd_is_letter(*text)));
}

static bool describe_cells(int columns, int rows, char *json, size_t size)
{
    int per_chip = columns > WIDEST_LINE ? 1 : columns * 2 > WIDEST_LINE ? 2 : 4;
    if (columns > 2 * WIDEST_LINE || rows > 2 * per_chip)
        return false;
    vlcd_append(json, size,
                "\"extends\": \"%s\", \"description\": \"Common %dx%d characters\", \"columns\": %d, "
                "\"rows\": %d, \"pins\": [], \"chips\": [",
                rows > 2 ? "16x4" : "16x2", columns, rows, columns, rows);
    for (int row = 0; row < rows; row++) {
        int own = row % per_chip;
        vlcd_append(json, size, "%s",
                    own   ? ", "
                    : row ? "]}, {\"enable\": \"E2\", \"row_addresses\": ["
                          : "{\"row_addresses\": [");
        vlcd_append(json, size, "%d", own % 2 * 0x40 + own / 2 * columns);
    }
    vlcd_append(json, size, "]}], \"view_area\": [%d, %d]", columns * 355 / 100 + 8, rows * 6 + 5);
    return true;
}

static bool describe_dots(const vlcd_controller *controller, int width, int height, char *json, size_t size)
{
    int side = controller->tile, count = 0;
    vlcd_append(json, size,
                "\"description\": \"Common %dx%d dots\", \"width\": %d, \"height\": %d, \"dot_size\": [0.48, "
                "0.48], \"dot_pitch\": [0.52, 0.52], \"backlight\": \"yellow-green\"",
                width, height, width, height);
    if (!side) {
        vlcd_append(json, size, ", \"ram_bytes\": 32768, \"dual_scan\": %s", height > 128 ? "true" : "false");
        return true;
    }
    vlcd_append(json, size, ", \"chips\": [");
    for (int y = 0; y < height; y += side) {
        for (int x = 0; x < width; x += side) {
            if (count++ == MOST_SELECTS)
                return false;
            vlcd_append(json, size, "%s{\"select\": {\"CS%d\": 1}, \"x\": %d, \"y\": %d}",
                        count > 1 ? ", " : "", count, x, y);
        }
    }
    vlcd_append(json, size, "]");
    return true;
}

bool vlcd_shape_find(const char *name, vlcd_shape *shape, vlcd_error *error)
{
    const char *colon = strchr(name, ':');
    int across, down;
    unsigned variant = 0;
    vlcd_label chip;
    *shape = (vlcd_shape){.json = ""};
    if (!take_size(colon ? colon + 1 : name, &across, &down))
        return true;
    vlcd_format(chip.text, sizeof chip.text, "%.*s", colon ? (int)(colon - name) : 0, name);
    const vlcd_controller *controller =
        colon ? vlcd_controller_find(chip.text, &variant, error) : &vlcd_st7066u;
    if (!controller)
        return vlcd_fail(error, "%s: %s", name, error->message);
    if (!colon && down >= 16)
        return vlcd_fail(error,
                         "\"%s\" does not say which controller it has; write ks0108:%dx%d or t6963c:%dx%d. "
                         "The ST7920 is not modelled",
                         name, across, down, across, down);
    vlcd_label size;
    vlcd_format(size.text, sizeof size.text, "%dx%d", across, down);
    char *json = shape->json;
    bool cells = controller->keys & VLCD_KEYS_CELLS, fits = true;
    vlcd_format(json, sizeof shape->json, "{\"name\": \"%s%s%s\", \"controller\": \"%s\", ",
                cells ? "" : chip.text, cells ? "" : ":", size.text, controller->variants[variant]);
    if (cells && down <= 4 && vlcd_builtin_module(size.text))
        vlcd_append(json, sizeof shape->json,
                    "\"extends\": \"%s\", \"description\": \"Common %s characters\"", size.text, size.text);
    else
        fits = cells ? describe_cells(across, down, json, sizeof shape->json)
                     : describe_dots(controller, across, down, json, sizeof shape->json);
    vlcd_append(json, sizeof shape->json, "}");
    shape->winstar = vlcd_starts_with(name, "WH");
    return fits ||
           vlcd_fail(error, "%s: that takes more chips than there are %s; describe it in a module file", name,
                     cells ? "enable lines" : "selects");
}

const vlcd_builtin *vlcd_builtin_module(const char *name)
{
    size_t length = strpbrk(name, "./") ? 0 : strcspn(name, "-#");
    for (const vlcd_builtin *module = vlcd_builtin_modules; module->name; module++)
        if (strlen(module->name) == length && vlcd_starts_with(name, module->name))
            return module;
    return NULL;
}
