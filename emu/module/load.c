/* Finds a module by name, part number or path, follows "extends", and applies the settings. */
#include "module/fields.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_EXTENDS = 8 };

const char *vlcd_module_name(size_t index)
{
    const vlcd_builtin *module = vlcd_builtin_modules;
    for (; module->name && index; index--)
        module++;
    return module->name;
}

/* A Winstar part number goes on "-BGP-RR": backlight, glass, polariser, and on a character module the ROM. */
static bool apply_part_number(vlcd_loader *loader, const char *name)
{
    vlcd_module *module = loader->module;
    const char *options = strchr(name, '-');
    if (!options)
        return true;
    if (strcspn(++options, "-#") == 3)
        module->look.glass = vlcd_glass_find(NULL, (char)(options[1] & ~0x20), NULL);
    if (strcspn(options, "-#") != 3 || !module->look.glass ||
        !vlcd_backlight_find(NULL, (char)(options[0] & ~0x20), &module->look.backlight, NULL))
        return vlcd_fail(
            loader->error,
            "%s: unknown backlight or glass in the part number; leave that part out and use --set", name);
    if (options[3] != '-' || !(module->controller->keys & VLCD_KEYS_CELLS))
        return true;
    char code[3];
    vlcd_format(code, sizeof code, "%s", options + 4);
    const vlcd_builtin *font = vlcd_font_builtin(code);
    if (font)
        vlcd_format(module->rom, sizeof module->rom, "%s", font->name);
    return font || vlcd_fail(loader->error,
                             "%s: unknown ROM code \"%s\"; leave it out and use --set rom=", name, code);
}

static bool load_layer(vlcd_loader *loader, const char *name, const char *beside, int depth);

static bool apply_file(vlcd_loader *loader, const cJSON *root, const char *file, int depth)
{
    const cJSON *base = cJSON_GetObjectItemCaseSensitive(root, "extends");
    if (base && !cJSON_IsString(base))
        return vlcd_fail(loader->error, "%s: extends: expected a module's name or file", file);
    if (base && depth == MAX_EXTENDS)
        return vlcd_fail(loader->error, "%s: extends: goes in a circle, or deeper than %d files", file,
                         MAX_EXTENDS);
    if (base && !load_layer(loader, base->valuestring, file, depth + 1))
        return vlcd_fail(loader->error, "%s%s%s", depth ? "" : file,
                         depth ? "" : ": extends: ", loader->error->message);

    /* A module is not called or described like the one it extends. */
    vlcd_module *module = loader->module;
    const char *slash = strrchr(file, '/'), *stem = slash ? slash + 1 : file;
    vlcd_format(module->name, sizeof module->name, "%.*s", (int)strcspn(stem, "."), stem);
    module->description[0] = '\0';
    loader->file = file;
    for (const cJSON *entry = root->child; entry; entry = entry->next)
        if (!vlcd_field_apply(loader, entry->string, entry))
            return vlcd_fail(loader->error, "%s: %s", file, loader->error->message);
    return true;
}

static bool is_file(const char *path)
{
    struct stat status;
    return !stat(path, &status) && !S_ISDIR(status.st_mode);
}

static bool refuse_name(const char *name, vlcd_error *error)
{
    vlcd_guess guess = {.word = name};
    for (const vlcd_builtin *builtin = vlcd_builtin_modules; builtin->name; builtin++)
        vlcd_guess_offer(&guess, builtin->name);
    if (guess.distance <= 2)
        return vlcd_fail(error, "unknown module \"%s\"; did you mean \"%s\"? `vlcd modules` lists them", name,
                         guess.best);
    return vlcd_fail(error,
                     "unknown module \"%s\"; give a size such as 16x2 or ks0108:128x64, a JSON file, or a "
                     "name that `vlcd modules` lists",
                     name);
}

static bool load_layer(vlcd_loader *loader, const char *name, const char *beside, int depth)
{
    const vlcd_builtin *builtin = vlcd_builtin_module(name);
    vlcd_shape shape = {.json = ""};
    char path[VLCD_PATH_MAX];
    vlcd_path_beside(path, sizeof path, builtin ? "" : beside, builtin ? builtin->name : name);
    if (!builtin && !strpbrk(name, "./") && !is_file(path)) {
        if (!vlcd_shape_find(name, &shape, loader->error))
            return false;
        if (!shape.json[0])
            return refuse_name(name, loader->error);
        vlcd_format(path, sizeof path, "%s", name);
    }
    const char *text = builtin ? builtin->text : shape.json[0] ? shape.json : NULL;
    if (!text && loader->visit)
        loader->visit(loader->context, path);
    cJSON *root = text ? vlcd_json_parse(text, path, loader->error) : vlcd_json_load(path, loader->error);
    bool loaded = root && apply_file(loader, root, path, depth) &&
                  (!(builtin || shape.winstar) || apply_part_number(loader, name));
    cJSON_Delete(root);
    loader->file = NULL;
    return loaded;
}

/* "timing.clear=2ms" stands for "timing={"clear": "2ms"}". */
static bool apply_setting(vlcd_loader *loader, const char *setting)
{
    const char *equals = strchr(setting, '=');
    if (!equals)
        return vlcd_fail(loader->error, "%s: expected KEY=VALUE", setting);
    char key[80];
    vlcd_format(key, sizeof key, "%.*s", (int)(equals - setting), setting);
    cJSON *value = equals[1] == '[' || equals[1] == '{' ? vlcd_json_value(equals + 1, key, loader->error)
                                                        : cJSON_CreateString(equals + 1);
    if (!value)
        return vlcd_fail(loader->error, "%s: the value is not valid JSON (%s)", setting,
                         loader->error->message);
    char *dot = strchr(key, '.');
    cJSON *wrapper = dot ? cJSON_CreateObject() : NULL;
    if (wrapper && cJSON_AddItemToObject(wrapper, dot + 1, value)) {
        *dot = '\0';
        value = wrapper;
    }
    bool applied = vlcd_field_apply(loader, key, value);
    cJSON_Delete(value);
    return applied || vlcd_fail(loader->error, "%s, in the setting %s", loader->error->message, setting);
}

static bool load_keys(vlcd_loader *loader, const char *name, const char *const *settings)
{
    *loader->module = (vlcd_module){
        .config = {.millivolts = 5000,
                   .cell_width = 8,
                   .cell_height = 8,
                   .ram_bytes = 8192,
                   .blink_frames = 30,
                   .power_on = VLCD_NEVER},
        .look.glass = vlcd_glass_find("stn-yellow-green", 0, NULL),
        .rise = 150 * VLCD_MS,
        .fall = 150 * VLCD_MS,
    };
    if (!load_layer(loader, name, "", 0))
        return false;
    for (; settings && *settings; settings++)
        if (!apply_setting(loader, *settings))
            return false;
    return true;
}

bool vlcd_module_load(vlcd_module *module, const char *name, const char *const *settings, vlcd_error *error)
{
    vlcd_error unwanted;
    vlcd_loader loader = {.module = module, .error = error ? error : &unwanted};
    return load_keys(&loader, name, settings) &&
           ((vlcd_fields_check(&loader) && vlcd_module_complete(&loader)) ||
            vlcd_fail(loader.error, "%s: %s", name, loader.error->message));
}

void vlcd_module_files(const char *name, const char *const *settings, vlcd_file_visitor *visit, void *context)
{
    vlcd_module module;
    vlcd_error unwanted;
    vlcd_loader loader = {.module = &module, .error = &unwanted, .visit = visit, .context = context};
    load_keys(&loader, name, NULL);
    for (; settings && *settings; settings++) /* one that is refused must not hide a later font */
        apply_setting(&loader, *settings);
}
