/* The "chips" list of a module file: how each chip is enabled and which part of the glass it drives. */
#include "module/fields.h"

#include <string.h>

static bool take_enable(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    int pin = cJSON_IsString(value) ? vlcd_pin_by_name(value->valuestring) : -1;
    part->line = pin == VLCD_E2;
    return pin == VLCD_E1 || pin == VLCD_E2 || vlcd_fail(error, "expected \"E\", \"E1\" or \"E2\"");
}

static bool take_select(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    if (!cJSON_IsObject(value))
        return vlcd_fail(error, "expected the levels that select the chip, such as {\"CS1\": 0}");
    for (const cJSON *entry = value->child; entry; entry = entry->next) {
        int pin = vlcd_pin_by_name(entry->string), level;
        if (pin < VLCD_CS1 || pin > VLCD_CS4)
            return vlcd_fail(error, "\"%s\" is not one of CS1 to CS4", entry->string);
        if (!vlcd_field_integer(entry, 0, 1, &level, error))
            return vlcd_fail(error, "%s: expected 0 or 1", entry->string);
        part->select_pins |= VLCD_BIT(pin);
        part->select_high |= (uint32_t)level << pin;
    }
    return true;
}

static bool take_rows(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    if (!cJSON_IsArray(value) || cJSON_GetArraySize(value) > VLCD_MAX_RUNS)
        return vlcd_fail(error, "expected a list of up to %d DDRAM addresses", VLCD_MAX_RUNS);
    for (const cJSON *entry = value->child; entry; entry = entry->next) {
        int address;
        if (!vlcd_field_integer(entry, 0, 0x67, &address, error) || (address & 0x3F) > 0x27)
            return vlcd_fail(error, "item %d: expected an address in 0x00-0x27 or 0x40-0x67",
                             part->run_count + 1);
        part->runs[part->run_count++] = (uint8_t)address;
    }
    return true;
}

static bool take_x(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    return vlcd_field_integer(value, 0, VLCD_MAX_WIDTH - 1, &part->x, error);
}

static bool take_y(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    return vlcd_field_integer(value, 0, VLCD_MAX_HEIGHT - 1, &part->y, error);
}

static bool take_mirror(vlcd_part *part, const cJSON *value, vlcd_error *error)
{
    return vlcd_field_flag(value, &part->mirror, error);
}

static const struct {
    const char *key;
    bool (*take)(vlcd_part *part, const cJSON *value, vlcd_error *error);
    unsigned group;
} keys[] = {{"enable", take_enable, 0},
            {"select", take_select, 0},
            {"row_addresses", take_rows, VLCD_KEYS_CELLS},
            {"x", take_x, VLCD_KEYS_TILES},
            {"y", take_y, VLCD_KEYS_TILES},
            {"mirror", take_mirror, VLCD_KEYS_TILES}};

static bool take_key(vlcd_loader *loader, vlcd_part *part, const cJSON *value)
{
    vlcd_guess guess = {.word = value->string};
    for (size_t i = 0; i < VLCD_COUNT(keys); i++) {
        vlcd_guess_offer(&guess, keys[i].key);
        if (strcmp(value->string, keys[i].key) != 0)
            continue;
        loader->chip_keys |= keys[i].group;
        return keys[i].take(part, value, loader->error) ||
               vlcd_fail(loader->error, "%s: %s", keys[i].key, loader->error->message);
    }
    return vlcd_fail(loader->error, "unknown key \"%s\"; did you mean \"%s\"?", value->string, guess.best);
}

bool vlcd_field_chips(vlcd_loader *loader, const cJSON *value)
{
    vlcd_module *module = loader->module;
    if (!cJSON_IsArray(value) || !value->child || cJSON_GetArraySize(value) > VLCD_MAX_CHIPS)
        return vlcd_fail(loader->error, "expected a list of 1 to %d chips", VLCD_MAX_CHIPS);
    module->part_count = loader->chip_keys = 0;
    for (const cJSON *chip = value->child; chip; chip = chip->next) {
        vlcd_part *part = &module->parts[module->part_count++];
        *part = (vlcd_part){0};
        if (!cJSON_IsObject(chip))
            return vlcd_fail(loader->error, "chip %u: expected an object", module->part_count);
        for (const cJSON *entry = chip->child; entry; entry = entry->next)
            if (!take_key(loader, part, entry))
                return vlcd_fail(loader->error, "chip %u: %s", module->part_count, loader->error->message);
    }
    return true;
}
