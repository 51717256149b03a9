/* The plain values of a module file. */
#include "module/fields.h"

const char *vlcd_field_text(const cJSON *value, vlcd_label *scratch)
{
    const char *text = vlcd_json_scalar(value, scratch);
    return text ? text : "";
}

bool vlcd_field_integer(const cJSON *value, int low, int high, int *out, vlcd_error *error)
{
    vlcd_label scratch;
    int64_t number;
    if (!vlcd_parse_integer(vlcd_field_text(value, &scratch), low, high, &number))
        return vlcd_fail(error, "expected a whole number from %d to %d", low, high);
    *out = (int)number;
    return true;
}

bool vlcd_field_flag(const cJSON *value, bool *out, vlcd_error *error)
{
    vlcd_label scratch;
    return vlcd_parse_flag(vlcd_field_text(value, &scratch), out) ||
           vlcd_fail(error, "expected true or false");
}
