/* The values in a board file. Each failure names the key. */
#ifndef VLCD_BOARD_VALUES_H
#define VLCD_BOARD_VALUES_H

#include "board/board.h"

#include <cjson/cJSON.h>

/* `keys` ends with NULL. */
bool board_check_keys(const cJSON *object, const char *const *keys, vlcd_error *error);
/* These leave the result alone if `item` is NULL. */
bool board_take_text(const cJSON *item, char *out, size_t size, vlcd_error *error);
/* A text that can stand as one word in a script or a map. */
bool board_take_name(const cJSON *item, vlcd_label *name, vlcd_error *error);
bool board_take_number(const cJSON *item, int low, int high, int *number, vlcd_error *error);
bool board_take_volts(const cJSON *item, int *millivolts, vlcd_error *error);
bool board_check_name(const char *text, vlcd_label *name, vlcd_error *error);

/* One entry of "inputs". It replaces any of the same name; null only removes. */
bool board_take_input(board_description *board, const cJSON *entry, vlcd_error *error);

static inline const cJSON *board_item(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

#endif
