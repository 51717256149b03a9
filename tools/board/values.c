#include "board/values.h"

#include <string.h>

static const char *key_of(const cJSON *item)
{
    return item->string ? item->string : "an entry";
}

bool board_check_keys(const cJSON *object, const char *const *keys, vlcd_error *error)
{
    for (const cJSON *entry = object->child; entry; entry = entry->next) {
        vlcd_guess guess = {.word = entry->string};
        for (const char *const *key = keys; *key; key++)
            vlcd_guess_offer(&guess, *key);
        if (guess.best && strcmp(entry->string, guess.best) != 0)
            return vlcd_fail(error, "unknown key \"%s\"; did you mean \"%s\"?", entry->string, guess.best);
    }
    return true;
}

bool board_take_text(const cJSON *item, char *out, size_t size, vlcd_error *error)
{
    if (!item)
        return true;
    vlcd_label scratch;
    const char *text = vlcd_json_scalar(item, &scratch);
    if (!text || !*text || strlen(text) >= size)
        return vlcd_fail(error, "%s: expected a text of 1 to %zu bytes", key_of(item), size - 1);
    memcpy(out, text, strlen(text) + 1);
    return true;
}

bool board_check_name(const char *text, vlcd_label *name, vlcd_error *error)
{
    vlcd_format(name->text, sizeof name->text, "%s", text);
    return (*text && !strcmp(text, name->text) && !strpbrk(text, " ,;=\"\\")) ||
           vlcd_fail(error, "\"%.60s\" is no name: expected one word of up to %zu bytes", text,
                     sizeof name->text - 1);
}

bool board_take_name(const cJSON *item, vlcd_label *name, vlcd_error *error)
{
    char text[100];
    return !item || (board_take_text(item, text, sizeof text, error) &&
                     (board_check_name(text, name, error) ||
                      vlcd_fail(error, "%s: %s", key_of(item), error->message)));
}

bool board_take_number(const cJSON *item, int low, int high, int *number, vlcd_error *error)
{
    vlcd_label text;
    int64_t value = *number;
    if (item && !(board_take_text(item, text.text, sizeof text.text, error) &&
                  vlcd_parse_integer(text.text, low, high, &value)))
        return vlcd_fail(error, "%s: expected a whole number from %d to %d", key_of(item), low, high);
    *number = (int)value;
    return true;
}

bool board_take_volts(const cJSON *item, int *millivolts, vlcd_error *error)
{
    vlcd_label text;
    return !item ||
           (board_take_text(item, text.text, sizeof text.text, error) &&
            vlcd_parse_volts(text.text, millivolts)) ||
           vlcd_fail(error, "%s: expected a voltage, such as \"2.5V\"", key_of(item));
}
