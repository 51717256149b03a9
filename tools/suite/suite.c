#include "suite/suite.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TESTS = 100000 };

/* A list repeats the option. An object's entries are given as KEY=VALUE. */
static bool apply_value(cli_options *options, const char *name, const cJSON *value, vlcd_error *error)
{
    bool several = cJSON_IsArray(value) || cJSON_IsObject(value);
    for (const cJSON *item = several ? value->child : value; item; item = several ? item->next : NULL) {
        vlcd_label scratch;
        const char *text = vlcd_json_scalar(item, &scratch),
                   *key = cJSON_IsObject(value) ? item->string : NULL;
        char joined[2 * VLCD_PATH_MAX];
        if (!text)
            return vlcd_fail(
                error, "%s: expected a string, a number, true or false, or a list or object of those", name);
        snprintf(joined, sizeof joined, "%s%s%s", key ? key : "", key ? "=" : "", text);
        if (!cli_options_apply(options, name, joined, error))
            return false;
    }
    return true;
}

static bool apply_entry(cli_options *options, const cJSON *entry, vlcd_error *error)
{
    bool is_firmware = !strcmp(entry->string, "firmware"),
         is_trace = is_firmware || !strcmp(entry->string, "trace");
    options->named_firmware = is_trace ? is_firmware : options->named_firmware;
    if (is_trace || !strcmp(entry->string, "name")) {
        if (!cJSON_IsString(entry) || !*entry->valuestring)
            return vlcd_fail(error, "%s: expected a string", entry->string);
        return !is_trace || (options->operand = cli_options_path(options, entry->valuestring, error));
    }
    vlcd_guess guess = {.word = entry->string};
    vlcd_guess_offer(&guess, "trace");
    vlcd_guess_offer(&guess, "firmware");
    vlcd_guess_offer(&guess, "name");
    vlcd_label name;
    vlcd_format(name.text, sizeof name.text, "%s", entry->string);
    for (char *underscore; (underscore = strchr(name.text, '_'));)
        *underscore = '-';
    if (apply_value(options, name.text, entry, error))
        return true;
    return guess.distance <= 2 && !cli_options_find(CLI_RUN, name.text, &(bool){false}, NULL) &&
           vlcd_fail(error, "unknown key \"%s\"; did you mean \"%s\"?", entry->string, guess.best);
}

/* A key may be written with dashes or with underscores. */
static bool has_key(const cJSON *test, const char *key)
{
    for (const cJSON *entry = test->child; entry; entry = entry->next) {
        const char *a = entry->string, *b = key;
        while (*a && (*a == *b || (strchr("-_", *a) && *b && strchr("-_", *b))))
            a++, b++;
        if (!*a && !*b)
            return true;
    }
    return false;
}

bool cli_suite_options(const cli_suite *suite, size_t index, cli_options *options, vlcd_error *error)
{
    const cJSON *test = suite->tests[index];
    cli_options_init(options, CLI_RUN);
    options->beside = suite->path;
    if (!cJSON_IsObject(test))
        return vlcd_fail(error, "%s: test %zu: expected an object", suite->path, index + 1);
    for (const cJSON *entry = suite->defaults ? suite->defaults->child : NULL; entry; entry = entry->next)
        if (!has_key(test, entry->string) && !apply_entry(options, entry, error))
            return vlcd_fail(error, "%s: defaults: %s", suite->path, error->message);
    bool valid = true;
    for (const cJSON *entry = test->child; entry && valid; entry = entry->next)
        valid = apply_entry(options, entry, error);
    valid = valid &&
            (options->operand || vlcd_fail(error, "the key \"trace\" is missing, or \"firmware\"")) &&
            cli_options_identify(options, error) &&
            (options->module || vlcd_fail(error, "the key \"module\" is missing")) &&
            (!options->view || vlcd_fail(error, "view: a suite opens no window"));
    return (valid && cli_options_check(options, error)) ||
           vlcd_fail(error, "%s: test %zu: %s", suite->path, index + 1, error->message);
}

void cli_suite_name(const cli_suite *suite, size_t index, char *out, size_t size)
{
    static const char *const keys[] = {"name", "trace", "script", "firmware"};
    vlcd_format(out, size, "test %zu", index + 1);
    for (size_t i = VLCD_COUNT(keys); i-- > 0;) {
        const char *name =
            cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(suite->tests[index], keys[i]));
        if (name)
            vlcd_format(out, size, "%s", name);
    }
}

static bool check_keys(const cli_suite *suite, vlcd_error *error)
{
    static const char *const keys[] = {"format", "description", "defaults", "tests"};
    for (const cJSON *entry = suite->root->child; entry; entry = entry->next) {
        vlcd_guess guess = {.word = entry->string};
        for (size_t i = 0; i < VLCD_COUNT(keys); i++)
            vlcd_guess_offer(&guess, keys[i]);
        if (strcmp(entry->string, guess.best) != 0)
            return vlcd_fail(error, "%s: unknown key \"%s\"; did you mean \"%s\"?", suite->path,
                             entry->string, guess.best);
    }
    return !suite->defaults || cJSON_IsObject(suite->defaults) ||
           vlcd_fail(error, "%s: defaults: expected an object", suite->path);
}

bool cli_suite_load(cli_suite *suite, const char *path, vlcd_error *error)
{
    *suite = (cli_suite){.path = path, .root = vlcd_json_load(path, error)};
    if (!suite->root)
        return false;
    suite->defaults = cJSON_GetObjectItemCaseSensitive(suite->root, "defaults");
    const cJSON *tests = cJSON_GetObjectItemCaseSensitive(suite->root, "tests");
    if (!check_keys(suite, error))
        return false;
    if (!cJSON_IsArray(tests) || !tests->child || cJSON_GetArraySize(tests) > MAX_TESTS)
        return vlcd_fail(error, "%s: tests: expected a list of 1 to %d tests", path, MAX_TESTS);
    suite->tests = calloc((size_t)cJSON_GetArraySize(tests), sizeof(const cJSON *));
    if (!suite->tests)
        return vlcd_fail(error, "%s: out of memory", path);
    for (const cJSON *test = tests->child; test; test = test->next) {
        cli_options options;
        suite->tests[suite->count] = test;
        bool valid = cli_suite_options(suite, suite->count++, &options, error);
        cli_options_release(&options);
        if (!valid)
            return false;
    }
    return true;
}

void cli_suite_free(cli_suite *suite)
{
    cJSON_Delete(suite->root);
    free(suite->tests);
}
