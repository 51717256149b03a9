/* Functions as their authors know them. */
#ifndef VLCD_FIRMWARE_FUNCTION_NAMES_H
#define VLCD_FIRMWARE_FUNCTION_NAMES_H

#include <vlcd/tooling/base.h>

typedef struct {
    char text[120];
} fw_function_name;

/* "Panel::hasty" for "_ZN5Panel5hastyEc.isra.0". */
fw_function_name fw_demangle(const char *symbol);
/* Whether a function belongs to a framework, and merely moves a pin or waits for its caller. */
bool fw_is_plumbing(const char *file, const char *function);

#endif
