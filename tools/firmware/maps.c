#include "firmware/maps.h"

#include "firmware/pins.h"

#include <string.h>

bool fw_map_has(const char *map, const char *name, int pin)
{
    vlcd_label entry;
    vlcd_format(entry.text, sizeof entry.text, "%s=%s", name, fw_pin_name(pin).text);
    for (const char *at = map; (at = strstr(at, entry.text)); at++)
        if (!vlcd_is_digit(at[strlen(entry.text)]) && (!*name || at == map || at[-1] == ','))
            return true;
    return false;
}

int fw_map_pin(const char *map, const char *name)
{
    for (int pin = 0; pin < FW_PINS; pin++)
        if (fw_map_has(map, name, pin))
            return pin;
    return FW_NO_PIN;
}

bool fw_map_sort_data(char *map, size_t size, bool descending)
{
    char *first = strstr(map, ",DB4="), *last = strstr(map, ",DB7="), sorted[600] = "";
    if (!first || last < first || strstr(map, "DB0="))
        return false;
    char *rest = last + 1 + strcspn(last + 1, ",");
    char data[80];
    vlcd_format(data, sizeof data, "%.*s", (int)(rest - first), first);
    for (int n = 0, line = 4; n < FW_PINS; n++)
        if (fw_map_has(data, "", descending ? FW_PINS - 1 - n : n))
            vlcd_append(sorted, sizeof sorted, ",DB%d=%s", line++,
                        fw_pin_name(descending ? FW_PINS - 1 - n : n).text);
    vlcd_append(sorted, sizeof sorted, "%s", rest);
    vlcd_format(first, size - (size_t)(first - map), "%s", sorted);
    return true;
}
