/* Kinds of glass and backlight. The colours are an artist's impression; no sheet gives them. */
#include "module/module.h"

#include <stdlib.h>
#include <string.h>

static const vlcd_glass glasses[] = {
    {"stn-yellow-green", 'Y', false, 0xBCD05A, 0x14281C}, {"stn-grey", 'G', false, 0xBEC8C4, 0x18204C},
    {"stn-blue", 'M', true, 0xE4EEFF, 0x1838C8},          {"fstn", 'F', false, 0xDCE0DC, 0x121214},
    {"fstn-negative", 'T', true, 0xF0F0F0, 0x12121C},     {"tn-grey", 'B', false, 0xB4BCB0, 0x181818},
    {"tn-negative", 'N', true, 0xE0E0E0, 0x141414},
};

static const struct {
    const char *name, *letters;
    uint32_t colour;
} backlights[] = {{"none", "N", 0},          {"white", "TWF", 0xF8FCFF},    {"yellow-green", "Y", 0xDCFF50},
                  {"green", "GD", 0x70FF78}, {"blue-green", "B", 0x70F0E0}, {"blue", "", 0x70A0FF},
                  {"amber", "A", 0xFFB830},  {"orange", "O", 0xFF8828},     {"red", "R", 0xFF4838}};

const vlcd_glass *vlcd_glass_find(const char *name, char letter, vlcd_error *error)
{
    char known[200] = "";
    for (const vlcd_glass *glass = glasses; glass < glasses + VLCD_COUNT(glasses); glass++) {
        if (name ? vlcd_same(name, glass->name) : letter == glass->letter)
            return glass;
        vlcd_append(known, sizeof known, "%s%s", known[0] ? ", " : "", glass->name);
    }
    vlcd_set_error(error, "expected one of %s", known);
    return NULL;
}

bool vlcd_backlight_find(const char *name, char letter, uint32_t *colour, vlcd_error *error)
{
    if (name && name[0] == '#' && strspn(name + 1, "0123456789abcdefABCDEF") == 6 && !name[7]) {
        *colour = (uint32_t)strtoul(name + 1, NULL, 16);
        return true;
    }
    char known[200] = "";
    for (size_t i = 0; i < VLCD_COUNT(backlights); i++) {
        if (name ? vlcd_same(name, backlights[i].name) : letter && strchr(backlights[i].letters, letter)) {
            *colour = backlights[i].colour;
            return true;
        }
        vlcd_append(known, sizeof known, "%s, ", backlights[i].name);
    }
    return vlcd_fail(error, "expected one of %sor #RRGGBB", known);
}
