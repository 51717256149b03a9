/* The kinds of input. A new kind is one row. */
#include "board/values.h"

#include <string.h>
#include <vlcd/tooling/script.h>

static bool add(board_description *board, const board_input *input, vlcd_error *error)
{
    for (size_t i = 0; i < board->input_count; i++)
        if (vlcd_same(board->inputs[i].name.text, input->name.text))
            return vlcd_fail(error, "there is already an input called \"%s\"", input->name.text);
    if (board->input_count == BOARD_MAX_INPUTS)
        return vlcd_fail(error, "more than the limit of %d inputs", BOARD_MAX_INPUTS);
    board->inputs[board->input_count++] = *input;
    return true;
}

static bool take_pull(board_input *input, const cJSON *entry, vlcd_error *error)
{
    const cJSON *pull = board_item(entry, "pull");
    input->pulled = !cJSON_IsFalse(pull);
    return !pull || cJSON_IsBool(pull) || vlcd_fail(error, "pull: expected true or false");
}

static bool key(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    vlcd_label rail = {"ground"};
    if (!board_take_name(board_item(entry, "to"), &rail, error))
        return false;
    input->to_supply = vlcd_same(rail.text, "supply");
    return (input->to_supply || vlcd_same(rail.text, "ground") ||
            vlcd_fail(error, "to: expected \"ground\" or \"supply\"")) &&
           take_pull(input, entry, error) && add(board, input, error);
}

static bool analog(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    input->kind = BOARD_ANALOG;
    return board_take_volts(board_item(entry, "level"), &input->millivolts, error) &&
           add(board, input, error);
}

static bool ladder(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    const cJSON *keys = board_item(entry, "keys");
    if (!cJSON_IsObject(keys))
        return vlcd_fail(error, "keys: expected an object of names and voltages");
    bool valid = analog(board, input, entry, error);
    input->kind = BOARD_TAP;
    for (const cJSON *tap = keys->child; tap && valid; tap = tap->next)
        valid = board_check_name(tap->string, &input->name, error) &&
                board_take_volts(tap, &input->millivolts, error) && add(board, input, error);
    return valid;
}

static bool matrix(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    const cJSON *rows = board_item(entry, "rows"), *columns = board_item(entry, "columns"),
                *keys = board_item(entry, "keys");
    if (!cJSON_IsArray(rows) || !cJSON_IsArray(columns))
        return vlcd_fail(error, "rows and columns: expected lists of pins");
    if (!cJSON_IsArray(keys) || cJSON_GetArraySize(keys) != cJSON_GetArraySize(rows))
        return vlcd_fail(error, "keys: expected a list for each row");
    if (!take_pull(input, entry, error))
        return false;
    input->pulled &= board_item(entry, "pull") != NULL; /* keypads are sold bare */
    for (const cJSON *row = rows->child, *names = keys->child; row; row = row->next, names = names->next) {
        if (!cJSON_IsArray(names) || cJSON_GetArraySize(names) != cJSON_GetArraySize(columns))
            return vlcd_fail(error, "keys: expected a name or null for each column");
        for (const cJSON *column = columns->child, *name = names->child; column;
             column = column->next, name = name->next)
            if (!cJSON_IsNull(name) &&
                !(board_take_name(row, &input->pin, error) && board_take_name(column, &input->other, error) &&
                  board_take_name(name, &input->name, error) && add(board, input, error)))
                return false;
    }
    return true;
}

static bool encoder(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    vlcd_label time = {"10ms"};
    input->kind = BOARD_ENCODER;
    input->edges = 4;
    return board_take_name(board_item(entry, "a"), &input->pin, error) &&
           board_take_name(board_item(entry, "b"), &input->other, error) &&
           board_take_number(board_item(entry, "edges"), 1, 4, &input->edges, error) &&
           board_take_text(board_item(entry, "edge_time"), time.text, sizeof time.text, error) &&
           ((vlcd_parse_time(time.text, &input->edge_time) && input->edge_time >= VLCD_US &&
             input->edge_time <= VLCD_S) ||
            vlcd_fail(error, "edge_time: expected a time from 1us to 1s")) &&
           take_pull(input, entry, error) && add(board, input, error);
}

static bool device(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error)
{
    char data[1400] = "", *rest;
    input->kind = BOARD_DEVICE;
    input->size = 256;
    if (!board_take_number(board_item(entry, "address"), 1, 127, &input->address, error) ||
        !board_take_number(board_item(entry, "size"), 1, 1 << 16, &input->size, error) ||
        !board_take_text(board_item(entry, "data"), data, sizeof data, error))
        return false;
    input->address_bytes = 1 + (input->size > 256);
    for (char *word = strtok_r(data, " ,", &rest); word; word = strtok_r(NULL, " ,", &rest)) {
        const char *end = input->data_size < sizeof input->data
                              ? vlcd_script_hex(word, &input->data[input->data_size++])
                              : NULL;
        if (!end || *end || input->data_size > (size_t)input->size)
            return vlcd_fail(error, "data: expected up to %d bytes in hexadecimal, such as \"00 30 12\"",
                             (int)vlcd_min(input->size, 256));
    }
    return board_take_number(board_item(entry, "address_bytes"), 0, 2, &input->address_bytes, error) &&
           add(board, input, error);
}

static const struct {
    const char *type;
    bool (*take)(board_description *board, board_input *input, const cJSON *entry, vlcd_error *error);
    size_t needed; /* of the keys, from the first */
    const char *keys[7];
} kinds[] = {
    {"key", key, 2, {"type", "pin", "to", "pull"}},
    {"ladder", ladder, 4, {"type", "pin", "level", "keys"}},
    {"matrix", matrix, 4, {"type", "rows", "columns", "keys", "pull"}},
    {"encoder", encoder, 3, {"type", "a", "b", "edges", "edge_time", "pull"}},
    {"analog", analog, 3, {"type", "pin", "level"}},
    {"i2c", device, 2, {"type", "address", "size", "address_bytes", "data"}},
};

bool board_take_input(board_description *board, const cJSON *entry, vlcd_error *error)
{
    board_input input = {.kind = BOARD_KEY};
    if (!board_check_name(entry->string, &input.name, error))
        return false;
    input.group = input.name;
    size_t kept = 0;
    for (size_t i = 0; i < board->input_count; i++)
        if (!vlcd_same(board->inputs[i].group.text, input.group.text))
            board->inputs[kept++] = board->inputs[i];
    board->input_count = kept;
    if (cJSON_IsNull(entry))
        return true;
    const char *type = cJSON_IsObject(entry) ? cJSON_GetStringValue(board_item(entry, "type")) : NULL;
    for (size_t i = 0; type && i < VLCD_COUNT(kinds); i++) {
        if (strcmp(type, kinds[i].type) != 0)
            continue;
        if (!board_check_keys(entry, kinds[i].keys, error))
            return false;
        for (size_t n = 0; n < kinds[i].needed; n++)
            if (!board_item(entry, kinds[i].keys[n]))
                return vlcd_fail(error, "the key \"%s\" is missing", kinds[i].keys[n]);
        return board_take_name(board_item(entry, "pin"), &input.pin, error) &&
               kinds[i].take(board, &input, entry, error);
    }
    return vlcd_fail(error,
                     "expected an object whose \"type\" is key, ladder, matrix, encoder, analog or i2c");
}
