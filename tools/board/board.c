#include "board/values.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_DEPTH = 8, MAX_LOADS = 64 };

extern const vlcd_builtin vlcd_builtin_boards[];

typedef struct {
    board_description *board;
    int loads;
    vlcd_error *error;
} loader;

const vlcd_builtin *board_builtin(size_t index)
{
    return vlcd_builtin_boards[index].name ? &vlcd_builtin_boards[index] : NULL;
}

const char *board_pin(const board_description *board, const char *name)
{
    bool numbered = vlcd_lower(name[0]) == 'd' && vlcd_is_digit(name[1]);
    for (size_t i = board->alias_count; i-- > 0;)
        if (vlcd_same(name, board->aliases[i].name.text) ||
            (numbered && vlcd_same(name + 1, board->aliases[i].name.text)))
            return board->aliases[i].pin.text;
    return name;
}

static bool take_alias(board_description *board, const cJSON *entry, vlcd_error *error)
{
    vlcd_label pin;
    if (board->alias_count == BOARD_MAX_ALIASES)
        return vlcd_fail(error, "more than the limit of %d", BOARD_MAX_ALIASES);
    if (!board_take_name(entry, &pin, error) ||
        !board_check_name(entry->string, &board->aliases[board->alias_count].name, error))
        return false;
    vlcd_format(board->aliases[board->alias_count].pin.text, sizeof pin.text, "%s",
                board_pin(board, pin.text));
    board->alias_count++;
    return true;
}

static bool take_link(board_description *board, const cJSON *entry, vlcd_error *error)
{
    vlcd_label pin, target;
    if (!board_check_name(entry->string, &pin, error) || !board_take_name(entry, &target, error))
        return false;
    vlcd_append(board->map, sizeof board->map, "%s%s=%s", board->map[0] ? "," : "", pin.text, target.text);
    return strlen(board->map) + 1 < sizeof board->map || vlcd_fail(error, "too many pins");
}

static bool take_named_input(board_description *board, const cJSON *entry, vlcd_error *error)
{
    return board_take_input(board, entry, error) ||
           vlcd_fail(error, "%.60s: %s", entry->string, error->message);
}

static bool take_each(loader *self, const cJSON *object,
                      bool (*take)(board_description *, const cJSON *, vlcd_error *))
{
    if (object && !cJSON_IsObject(object))
        return vlcd_fail(self->error, "%s: expected an object", object->string);
    for (const cJSON *entry = object ? object->child : NULL; entry; entry = entry->next)
        if (!take(self->board, entry, self->error))
            return vlcd_fail(self->error, "%s: %s", object->string, self->error->message);
    return true;
}

/* Unless it is `always` a path, a text is one only if it has a dot or a slash. */
static bool take_path(const cJSON *item, const char *file, bool always, char out[VLCD_PATH_MAX],
                      vlcd_error *error)
{
    char text[VLCD_PATH_MAX];
    if (!item || !board_take_text(item, text, sizeof text, error))
        return !item;
    vlcd_path_beside(out, VLCD_PATH_MAX, always || strpbrk(text, "./") ? file : "", text);
    return true;
}

static bool take_settings(loader *self, const cJSON *object, const char *file)
{
    board_description *board = self->board;
    if (object && (!cJSON_IsObject(object) ||
                   (size_t)cJSON_GetArraySize(object) > BOARD_MAX_SETTINGS - board->setting_count))
        return vlcd_fail(self->error, "set: expected an object of up to %d fields", BOARD_MAX_SETTINGS);
    for (const cJSON *entry = object ? object->child : NULL; entry; entry = entry->next) {
        char value[VLCD_PATH_MAX];
        if (!take_path(entry, strcmp(entry->string, "rom") ? "" : file, false, value, self->error))
            return vlcd_fail(self->error, "set: %s", self->error->message);
        vlcd_format(board->settings[board->setting_count++], VLCD_PATH_MAX, "%s=%s", entry->string, value);
    }
    return true;
}

static bool take_clock(const cJSON *item, int64_t *hz, vlcd_error *error)
{
    vlcd_label text;
    return !item ||
           (board_take_text(item, text.text, sizeof text.text, error) && vlcd_parse_rate(text.text, hz) &&
            *hz >= 1000 && *hz <= 100000000) ||
           vlcd_fail(error, "clock: expected a frequency from 1kHz to 100MHz, such as \"16MHz\"");
}

static bool take_window(const cJSON *item, int64_t window[2], vlcd_error *error)
{
    vlcd_label text;
    char *dash =
        item && board_take_text(item, text.text, sizeof text.text, error) ? strchr(text.text, '-') : NULL;
    if (dash)
        *dash = '\0';
    return !item ||
           (dash && vlcd_parse_integer(vlcd_trim(text.text), 0, 0xFFFF, &window[0]) &&
            vlcd_parse_integer(vlcd_trim(dash + 1), window[0], 0xFFFF, &window[1])) ||
           vlcd_fail(error, "module_at: expected a range of addresses, such as \"0x8000-0x80FF\"");
}

static bool take_keys(loader *self, const cJSON *root, const char *file)
{
    board_description *board = self->board;
    vlcd_error *error = self->error;
    if (board_item(root, "module"))
        board->setting_count = 0;
    if (board_item(root, "map") || board_item(root, "backpack")) /* a new wiring replaces the old one whole */
        board->map[0] = board->backpack.text[0] = board->i2c_address.text[0] = '\0';
    return board_take_text(board_item(root, "description"), board->description, sizeof board->description,
                           error) &&
           board_take_name(board_item(root, "mcu"), &board->mcu, error) &&
           take_clock(board_item(root, "clock"), &board->clock, error) &&
           board_take_volts(board_item(root, "supply"), &board->supply, error) &&
           board_take_volts(board_item(root, "reference"), &board->reference, error) &&
           board_take_number(board_item(root, "uart"), 0, 8, &board->uart, error) &&
           take_path(board_item(root, "eeprom"), file, true, board->eeprom, error) &&
           take_path(board_item(root, "module"), file, false, board->module, error) &&
           take_settings(self, board_item(root, "set"), file) &&
           take_window(board_item(root, "module_at"), board->window, error) &&
           board_take_name(board_item(root, "backpack"), &board->backpack, error) &&
           board_take_name(board_item(root, "i2c_address"), &board->i2c_address, error) &&
           take_each(self, board_item(root, "pins"), take_alias) &&
           take_each(self, board_item(root, "map"), take_link) &&
           take_each(self, board_item(root, "inputs"), take_named_input);
}

static cJSON *parse(loader *self, const char *name)
{
    board_description *board = self->board;
    char known[400] = "";
    for (const vlcd_builtin *each = vlcd_builtin_boards; each->name; each++) {
        if (vlcd_same(name, each->name))
            return vlcd_json_parse(each->text, name, self->error);
        vlcd_append(known, sizeof known, "%s%s", known[0] ? ", " : "", each->name);
    }
    if (!strpbrk(name, "./") && access(name, F_OK))
        vlcd_set_error(self->error, "unknown board \"%s\"; these are built in: %s", name, known);
    else if (board->file_count == BOARD_MAX_FILES)
        vlcd_set_error(self->error, "%s: more than the limit of %d board files", name, BOARD_MAX_FILES);
    else if (snprintf(board->files[board->file_count++], VLCD_PATH_MAX, "%s", name) > 0)
        return vlcd_json_load(name, self->error);
    return NULL;
}

static bool load(loader *self, const char *name, int depth)
{
    static const char *const keys[] = {"format", "$schema", "description", "extends",  "mcu",
                                       "clock",  "supply",  "reference",   "uart",     "eeprom",
                                       "module", "set",     "module_at",   "backpack", "i2c_address",
                                       "pins",   "map",     "inputs",      NULL};
    if (depth > MAX_DEPTH || ++self->loads > MAX_LOADS)
        return vlcd_fail(self->error, "the boards extend one another in a circle, or more than %d deep",
                         MAX_DEPTH);
    cJSON *root = parse(self, name);
    if (!root)
        return false;
    const cJSON *bases = board_item(root, "extends");
    bool valid = board_check_keys(root, keys, self->error), several = cJSON_IsArray(bases);
    for (const cJSON *base = several ? bases->child : bases; base && valid;
         base = several ? base->next : NULL) {
        char path[VLCD_PATH_MAX];
        valid = take_path(base, name, false, path, self->error) &&
                (load(self, path, depth + 1) || vlcd_fail(self->error, "extends: %s", self->error->message));
    }
    valid = (valid && take_keys(self, root, name)) ||
            vlcd_fail(self->error, "%s: %s", name, self->error->message);
    cJSON_Delete(root);
    return valid;
}

board_description *board_load(const char *name, vlcd_error *error)
{
    loader self = {calloc(1, sizeof *self.board), 0, error};
    if (!self.board) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    self.board->uart = -1;
    self.board->window[1] = 0xFFFF;
    vlcd_format(self.board->name, sizeof self.board->name, "%s", name ? name : "");
    if (!name || load(&self, name, 0))
        return self.board;
    free(self.board);
    return NULL;
}
