/* cJSON, with what a hand-written file needs around it: the place of a syntax error, a depth limit,
 * repeated keys and the format version. */
#include <cjson/cJSON.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <vlcd/tooling/base.h>

enum { MAX_DEPTH = 32, MAX_KEYS = 256, MAX_VALUES = 1000000, FORMAT = 1 };

static const char too_many_values[] = "more than the limit of 1000000 values";

static void fail_at(const char *text, const char *place, const char *name, const char *cause,
                    vlcd_error *error)
{
    size_t line = 1, column = 1;
    for (const char *c = text; c < place; c++) {
        bool ends_line = *c == '\n' || (*c == '\r' && c[1] != '\n');
        line += ends_line;
        column = ends_line ? 1 : column + 1;
    }
    vlcd_set_error(error, "%s:%zu:%zu: %s", name, line, column, cause);
}

/* Finds the faults that cJSON would accept or could not name. */
static const char *first_fault(const char **place)
{
    int depth = 0, values = 0;
    bool quoted = false;
    for (const char *next = *place; *next;) {
        *place = next;
        uint32_t c = vlcd_utf8_take(&next);
        if (c == VLCD_NOT_UTF8)
            return "not UTF-8; save the file as UTF-8";
        if (quoted && c == '\\' && !strncmp(next, "u0000", 5))
            return "a string cannot hold \\u0000";
        if (quoted && c == '\\' && (*next == '"' || *next == '\\'))
            next++;
        if (c == '"')
            quoted = !quoted;
        if (quoted)
            continue;
        depth += (c == '[' || c == '{') - (c == ']' || c == '}');
        if (depth > MAX_DEPTH)
            return "nested deeper than the limit of 32 levels";
        values += c == ',' || c == '[' || c == '{';
        if (values > MAX_VALUES)
            return too_many_values;
        if (c == '/' || c == '#')
            return "JSON has no comments";
        if (c == '\'' || c == 0x201C || c == 0x201D)
            return "JSON strings need straight double quotes";
        char following = next[c == ',' ? strspn(next, " \t\r\n") : 0];
        if (c == ',' && (following == ']' || following == '}'))
            return "JSON allows no comma after the last item";
    }
    return NULL;
}

static bool check_keys(const cJSON *parent, const char *name, vlcd_error *error)
{
    if (cJSON_IsObject(parent) && cJSON_GetArraySize(parent) > MAX_KEYS)
        return vlcd_fail(error, "%s: an object has more than the limit of %d keys", name, MAX_KEYS);
    for (const cJSON *item = parent->child; item; item = item->next) {
        if (item->string && cJSON_GetObjectItemCaseSensitive(parent, item->string) != item)
            return vlcd_fail(error, "%s: the key \"%s\" appears twice", name, item->string);
        if (!check_keys(item, name, error))
            return false;
    }
    return true;
}

static bool check_root(const cJSON *root, const char *name, vlcd_error *error)
{
    if (!cJSON_IsObject(root))
        return vlcd_fail(error, "%s: expected a JSON object", name);
    const cJSON *format = cJSON_GetObjectItemCaseSensitive(root, "format");
    vlcd_label scratch;
    const char *version = format ? vlcd_json_scalar(format, &scratch) : "1";
    int64_t number;
    if (!version || !vlcd_parse_integer(version, FORMAT, FORMAT, &number))
        return vlcd_fail(error, "%s: format: vlcd %s reads format %d only", name, vlcd_version(), FORMAT);
    return true;
}

/* Every parse writes cJSON's one record of the last error. */
static cJSON *parse_alone(const char *text, const char **end)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    cJSON *root = cJSON_ParseWithOpts(text, end, true);
    pthread_mutex_unlock(&lock);
    return root;
}

cJSON *vlcd_json_value(const char *text, const char *name, vlcd_error *error)
{
    const char *place = text, *cause = first_fault(&place), *end = text;
    /* An earlier syntax error is the better message, but cJSON needs 80 bytes a value to look for one. */
    cJSON *root = cause == too_many_values ? NULL : parse_alone(text, &end);
    if (!root && cause != too_many_values && (!cause || place > end + 1)) {
        place = end;
        cause = *end ? "not valid JSON" : "the JSON ends too early";
    }
    if (cause)
        fail_at(text, place, name, *text ? cause : "the file is empty", error);
    if (root && !cause && check_keys(root, name, error))
        return root;
    cJSON_Delete(root);
    return NULL;
}

cJSON *vlcd_json_parse(const char *text, const char *name, vlcd_error *error)
{
    cJSON *root = vlcd_json_value(text, name, error);
    if (root && check_root(root, name, error))
        return root;
    cJSON_Delete(root);
    return NULL;
}

cJSON *vlcd_json_load(const char *path, vlcd_error *error)
{
    char *text = vlcd_read_file(path, NULL, error);
    cJSON *root = text ? vlcd_json_parse(text, path, error) : NULL;
    free(text);
    return root;
}

const char *vlcd_json_scalar(const cJSON *item, vlcd_label *scratch)
{
    if (cJSON_IsBool(item))
        return cJSON_IsTrue(item) ? "true" : "false";
    if (!cJSON_IsNumber(item))
        return cJSON_IsString(item) ? item->valuestring : NULL;
    double value = item->valuedouble;
    if (!(value > -1e12 && value < 1e12))
        return "a number out of range";
    *scratch = vlcd_decimal_label((int64_t)(value * 1e6 + (value < 0 ? -0.5 : 0.5)), 6);
    return scratch->text;
}
