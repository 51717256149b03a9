#include "module/fields.h"

#include <string.h>

typedef struct field field;
struct field {
    const char *key;
    bool (*apply)(vlcd_loader *loader, const field *row, const cJSON *value);
    size_t offset; /* in vlcd_module */
    int low, high;
    unsigned group; /* VLCD_KEYS_, or 0 for every controller */
    bool required;
    bool of_run; /* a setting, not for module files */
};

static void *target(const vlcd_loader *loader, const field *row)
{
    return (char *)loader->module + row->offset;
}

static bool ignored(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row, (void)value;
    return loader->file || vlcd_fail(loader->error, "only a module file can give this");
}

static bool words(vlcd_loader *loader, const field *row, const cJSON *value)
{
    vlcd_label scratch;
    const char *text = vlcd_json_scalar(value, &scratch);
    if (text)
        vlcd_format(target(loader, row), (size_t)row->high, "%s", text);
    return text || vlcd_fail(loader->error, "expected a string");
}

static bool integer(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return vlcd_field_integer(value, row->low, row->high, target(loader, row), loader->error);
}

/* Either `low` or `high`. */
static bool either(vlcd_loader *loader, const field *row, const cJSON *value)
{
    int *number = target(loader, row);
    return (integer(loader, row, value) && (*number == row->low || *number == row->high)) ||
           vlcd_fail(loader->error, "expected %d or %d", row->low, row->high);
}

static bool flag(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return vlcd_field_flag(value, target(loader, row), loader->error);
}

static bool thousandths(const cJSON *value, const char *unit, int low, int high, int *out)
{
    vlcd_label scratch;
    int64_t number;
    const char *end = vlcd_take_decimal(vlcd_field_text(value, &scratch), 3, &number);
    if (!end || (*end && !vlcd_same(end + (*end == ' '), unit)) || number < low || number > high)
        return false;
    *out = (int)number;
    return true;
}

static bool pair(const cJSON *value, const char *unit, int low, int high, vlcd_size *out)
{
    return cJSON_IsArray(value) && cJSON_GetArraySize(value) == 2 &&
           thousandths(value->child, unit, low, high, &out->x) &&
           thousandths(value->child->next, unit, low, high, &out->y);
}

static bool millimetres(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return pair(value, "mm", 50, 1000000, target(loader, row)) ||
           vlcd_fail(loader->error, "expected [width, height] in millimetres, each from 0.05 to 1000");
}

static bool response(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_size us;
    if (!pair(value, "ms", 0, 10000000, &us))
        return vlcd_fail(loader->error, "expected [rise, fall] in milliseconds, each from 0 to 10000");
    loader->module->rise = us.x * VLCD_US;
    loader->module->fall = us.y * VLCD_US;
    return true;
}

static bool volts(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return thousandths(value, "V", 2700, 5500, target(loader, row)) ||
           vlcd_fail(loader->error, "expected volts from 2.7 to 5.5");
}

static bool rate(vlcd_loader *loader, const field *row, const cJSON *value)
{
    vlcd_label scratch;
    int64_t *hz = target(loader, row);
    return (vlcd_parse_rate(vlcd_field_text(value, &scratch), hz) && *hz >= 10000 && *hz <= 100000000) ||
           vlcd_fail(loader->error, "expected a frequency from 10kHz to 100MHz");
}

static bool moment(vlcd_loader *loader, const field *row, const cJSON *value)
{
    vlcd_label scratch;
    return vlcd_parse_time(vlcd_field_text(value, &scratch), target(loader, row)) ||
           vlcd_fail(loader->error, "expected a time with a unit, such as 0, -50ms or 1.5s");
}

static bool short_time(const cJSON *value, vlcd_time *time, vlcd_error *error)
{
    vlcd_label scratch;
    return (vlcd_parse_time(vlcd_field_text(value, &scratch), time) && *time >= 0 && *time <= VLCD_S) ||
           vlcd_fail(error, "expected a time of up to 1 s with a unit, such as 450ns");
}

static bool period(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return short_time(value, target(loader, row), loader->error);
}

static bool tick(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return (period(loader, row, value) && *(vlcd_time *)target(loader, row)) ||
           vlcd_fail(loader->error, "expected a time from 1ps to 1s");
}

static bool controller(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_label scratch;
    vlcd_module *module = loader->module;
    module->controller =
        vlcd_controller_find(vlcd_field_text(value, &scratch), &module->config.variant, loader->error);
    return module->controller;
}

static bool rom(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_label scratch;
    const char *name = vlcd_field_text(value, &scratch);
    const vlcd_builtin *builtin = vlcd_font_builtin(name);
    vlcd_path_beside(loader->module->rom, sizeof loader->module->rom,
                     builtin || !loader->file ? "" : loader->file, builtin ? builtin->name : name);
    if (!builtin && loader->visit)
        loader->visit(loader->context, loader->module->rom);
    return *name || vlcd_fail(loader->error, "expected the name of a font or a font file");
}

static bool glass(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_label scratch;
    loader->module->look.glass = vlcd_glass_find(vlcd_field_text(value, &scratch), 0, loader->error);
    return loader->module->look.glass;
}

static bool backlight(vlcd_loader *loader, const field *row, const cJSON *value)
{
    vlcd_label scratch;
    return vlcd_backlight_find(vlcd_field_text(value, &scratch), 0, target(loader, row), loader->error);
}

static bool chips(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    return vlcd_field_chips(loader, value);
}

static bool connector(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_module *module = loader->module;
    module->connector_count = 0;
    for (const cJSON *pin = cJSON_IsArray(value) ? value->child : value; pin; pin = pin->next) {
        if (pin == value || !cJSON_IsString(pin) || strlen(pin->valuestring) >= sizeof module->connector[0] ||
            module->connector_count == VLCD_MAX_CONNECTOR)
            return vlcd_fail(loader->error,
                             "expected a list of up to 40 pin names, each of up to 7 characters");
        vlcd_format(module->connector[module->connector_count++], sizeof module->connector[0], "%s",
                    pin->valuestring);
    }
    return true;
}

static bool timing_entry(vlcd_loader *loader, const cJSON *entry)
{
    static const char *const works[] = {[VLCD_INSTRUCTION] = "instruction",
                                        [VLCD_RAM_ACCESS] = "ram-access",
                                        [VLCD_CLEAR] = "clear",
                                        [VLCD_HOME] = "home"};
    vlcd_config *config = &loader->module->config;
    vlcd_guess guess = {.word = entry->string};
    for (int id = 0; id < VLCD_RULE_COUNT; id++) {
        if (id >= VLCD_LIMIT_COUNT && id != VLCD_POWER_ON_WAIT)
            continue;
        vlcd_guess_offer(&guess, vlcd_rules[id].name);
        if (strcmp(entry->string, vlcd_rules[id].name) != 0)
            continue;
        vlcd_limit *limit = id == VLCD_POWER_ON_WAIT ? &config->power_wait : &config->timing.limits[id];
        limit->symbol = "the limit";
        return short_time(entry, &limit->value, loader->error);
    }
    for (int work = 0; work < VLCD_WORK_COUNT; work++) {
        vlcd_guess_offer(&guess, works[work]);
        if (strcmp(entry->string, works[work]) != 0)
            continue;
        bool valid = short_time(entry, &config->typical_work[work], loader->error);
        config->typical_work[work] += !config->typical_work[work]; /* 0 stands for "not given" */
        return valid;
    }
    return vlcd_fail(loader->error, "unknown key; did you mean \"%s\"?", guess.best);
}

static bool timing(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    if (!cJSON_IsObject(value))
        return vlcd_fail(loader->error, "expected an object such as {\"pulse-width\": \"450ns\"}");
    for (const cJSON *entry = value->child; entry; entry = entry->next)
        if (!timing_entry(loader, entry))
            return vlcd_fail(loader->error, "%s: %s", entry->string, loader->error->message);
    return true;
}

static bool oscillator(vlcd_loader *loader, const field *row, const cJSON *value)
{
    static const char *const corners[] = {[VLCD_TYPICAL] = "typ", [VLCD_SLOW] = "slow", [VLCD_FAST] = "fast"};
    vlcd_config *config = &loader->module->config;
    vlcd_label scratch;
    config->hz = 0;
    config->clock_stated = true;
    for (config->corner = 0; config->corner < VLCD_COUNT(corners); config->corner++)
        if (vlcd_same(vlcd_field_text(value, &scratch), corners[config->corner]))
            return true;
    config->corner = VLCD_TYPICAL;
    return rate(loader, row, value) ||
           vlcd_fail(loader->error, "expected slow, typ, fast or a frequency from 10kHz to 100MHz");
}

static bool one_of(vlcd_loader *loader, const field *row, const cJSON *value, const char *off, const char *on)
{
    vlcd_label scratch;
    const char *text = vlcd_field_text(value, &scratch);
    bool *chosen = target(loader, row);
    *chosen = vlcd_same(text, on);
    return *chosen || vlcd_same(text, off) || vlcd_fail(loader->error, "expected %s or %s", off, on);
}

static bool ram_fill(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return one_of(loader, row, value, "noise", "zero");
}

static bool blink_phase(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return one_of(loader, row, value, "plain", "other");
}

static bool frequency_strap(vlcd_loader *loader, const field *row, const cJSON *value)
{
    return one_of(loader, row, value, "high", "low");
}

static bool duty_straps(vlcd_loader *loader, const field *row, const cJSON *value)
{
    const int *duty = target(loader, row);
    return (integer(loader, row, value) && (*duty == 48 || *duty % 32 == 0)) ||
           vlcd_fail(loader->error, "expected 48, 64, 96 or 128");
}

/* `oscillator` and `fosc` give the same clock, so the later one counts. */
static bool typical_clock(vlcd_loader *loader, const field *row, const cJSON *value)
{
    loader->module->config.typical_hz = loader->module->config.fosc_hz = 0;
    return rate(loader, row, value);
}

static bool backpack(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_label scratch;
    loader->module->backpack = vlcd_backpack_find(vlcd_field_text(value, &scratch), loader->error);
    return loader->module->backpack;
}

static bool i2c_address(vlcd_loader *loader, const field *row, const cJSON *value)
{
    (void)row;
    vlcd_label scratch, hex;
    const char *text = vlcd_field_text(value, &scratch);
    int64_t address;
    vlcd_format(hex.text, sizeof hex.text, "%s%s", vlcd_starts_with(text, "0x") ? "" : "0x", text);
    if (!vlcd_parse_integer(hex.text, 0x08, 0x77, &address))
        return vlcd_fail(loader->error, "expected a 7-bit address in hexadecimal, such as 0x27");
    loader->module->i2c_address = (uint8_t)address;
    return true;
}

#define AT(member) .offset = offsetof(vlcd_module, member)
#define TEXT(member) words, AT(member), .high = sizeof((vlcd_module *)0)->member

static const field fields[] = {
    {"format", ignored, .offset = 0},
    {"$schema", ignored, .offset = 0},
    {"extends", ignored, .offset = 0},
    {"name", TEXT(name)},
    {"description", TEXT(description)},
    {"notes", TEXT(notes)},
    {"controller", controller, .required = true},
    {"vdd", volts, AT(config.millivolts)},
    {"oscillator", typical_clock, AT(config.typical_hz)},
    {"timing", timing, .offset = 0},
    {"rom", rom, .group = VLCD_KEYS_ROM},
    {"columns", integer, AT(config.columns), 1, 80, VLCD_KEYS_CELLS, true},
    {"rows", integer, AT(config.rows), 1, 8, VLCD_KEYS_CELLS, true},
    {"font_height", either, AT(config.cell_height), 8, 11, VLCD_KEYS_CELLS},
    {"width", integer, AT(config.width), 8, VLCD_MAX_WIDTH, VLCD_KEYS_DOTS, true},
    {"height", integer, AT(config.height), 8, VLCD_MAX_HEIGHT, VLCD_KEYS_DOTS, true},
    {"font_width", integer, AT(config.cell_width), 5, 8, VLCD_KEYS_STRAPS},
    {"scan_columns", integer, AT(config.scan_columns), 32, 80, VLCD_KEYS_STRAPS},
    {"dual_scan", flag, AT(config.dual_scan), .group = VLCD_KEYS_STRAPS},
    {"ram_bytes", integer, AT(config.ram_bytes), 2048, 65536, VLCD_KEYS_STRAPS},
    {"blink_frames", integer, AT(config.blink_frames), 1, 1000, VLCD_KEYS_STRAPS},
    {"fosc", typical_clock, AT(config.fosc_hz), .group = VLCD_KEYS_TILES},
    {"duty", duty_straps, AT(config.commons), 48, 128, VLCD_KEYS_TILES},
    {"fs", frequency_strap, AT(config.fs_low), .group = VLCD_KEYS_TILES},
    {"chips", chips, .group = VLCD_KEYS_CELLS | VLCD_KEYS_TILES, .required = true},
    {"pins", connector, .offset = 0},
    {"dot_size", millimetres, AT(look.dot)},
    {"dot_pitch", millimetres, AT(look.pitch)},
    {"char_size", millimetres, AT(look.char_size), .group = VLCD_KEYS_CELLS},
    {"char_pitch", millimetres, AT(look.char_pitch), .group = VLCD_KEYS_CELLS},
    {"view_area", millimetres, AT(look.view)},
    {"glass", glass, .offset = 0},
    {"backlight", backlight, AT(look.backlight)},
    {"response_ms", response, .offset = 0},

    {"osc", oscillator, AT(config.hz), .of_run = true},
    {"power_on", moment, AT(config.power_on), .of_run = true},
    {"resolution", period, AT(config.resolution), .of_run = true},
    {"time_unit", tick, AT(time_unit), .of_run = true},
    {"ideal", flag, AT(config.ideal), .of_run = true},
    {"ram", ram_fill, AT(config.zero_ram), .of_run = true},
    {"blink", blink_phase, AT(other_phase), .of_run = true},
    {"mid_run", flag, AT(config.mid_run), .of_run = true},
    {"bus_width", either, AT(bus_width), 4, 8, VLCD_KEYS_CELLS, .of_run = true},
    {"backpack", backpack, .group = VLCD_KEYS_CELLS, .of_run = true},
    {"i2c_address", i2c_address, .group = VLCD_KEYS_CELLS, .of_run = true},
    {"strict_reads", flag, AT(strict_reads), .of_run = true},
    {"record_scan", flag, AT(record_scan), .group = VLCD_KEYS_TILES, .of_run = true},
};
_Static_assert(VLCD_COUNT(fields) <= VLCD_MAX_FIELDS, "the loader notes each field");

bool vlcd_field_apply(vlcd_loader *loader, const char *key, const cJSON *value)
{
    vlcd_guess guess = {.word = key};
    for (size_t i = 0; i < VLCD_COUNT(fields); i++) {
        if (fields[i].of_run && loader->file)
            continue;
        vlcd_guess_offer(&guess, fields[i].key);
        if (strcmp(key, fields[i].key) != 0)
            continue;
        loader->given[i] = true;
        return fields[i].apply(loader, &fields[i], value) ||
               vlcd_fail(loader->error, "%s: %s", key, loader->error->message);
    }
    return vlcd_fail(loader->error, "unknown key \"%s\"; did you mean \"%s\"?", key, guess.best);
}

bool vlcd_fields_check(const vlcd_loader *loader)
{
    const vlcd_module *module = loader->module;
    if (!module->controller)
        return vlcd_fail(loader->error, "the key \"controller\" is missing, and there is no \"extends\"");
    const char *name = module->controller->variants[module->config.variant];
    for (size_t i = 0; i < VLCD_COUNT(fields); i++) {
        bool applies = !fields[i].group || fields[i].group & module->controller->keys;
        if (loader->given[i] && !applies)
            return vlcd_fail(loader->error, "\"%s\" does not apply to the %s", fields[i].key, name);
        if (!loader->given[i] && applies && fields[i].required)
            return vlcd_fail(loader->error, "the key \"%s\" is missing; the %s needs it", fields[i].key,
                             name);
    }
    if (loader->chip_keys & ~module->controller->keys)
        return vlcd_fail(loader->error, "chips: %s not apply to the %s",
                         loader->chip_keys & VLCD_KEYS_CELLS & ~module->controller->keys
                             ? "\"row_addresses\" does"
                             : "\"x\", \"y\" and \"mirror\" do",
                         name);
    return true;
}
