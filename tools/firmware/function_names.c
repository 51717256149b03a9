#include "firmware/function_names.h"

#include <stdlib.h>
#include <string.h>

/* The C++ ABI's own, which has no C header. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
char *__cxa_demangle(const char *mangled, char *buffer, size_t *size, int *status);

fw_function_name fw_demangle(const char *symbol)
{
    fw_function_name name;
    char bare[400];
    vlcd_format(bare, sizeof bare, "%.*s", (int)strcspn(symbol, "."), symbol);
    char *full = strncmp(bare, "_Z", 2) ? NULL : __cxa_demangle(bare, NULL, NULL, NULL);
    char *end = full ? strrchr(full, ')') : NULL;
    for (int depth = 0; end && end > full; end--) { /* back over the parameters */
        depth += (*end == ')') - (*end == '(');
        if (!depth) {
            *end = '\0';
            break;
        }
    }
    vlcd_format(name.text, sizeof name.text, "%s", full ? full : bare);
    free(full);
    return name;
}

bool fw_is_plumbing(const char *file, const char *function)
{
    static const char *const functions[] = {
        "digitalWrite",     "digitalRead",     "pinMode",   "shiftOut",   "analogRead",   "digital_io_",
        "micros",           "millis",          "TwoWire::", "SPIClass::", "twi_writeTo",  "twi_readFrom",
        "i2c_master_write", "i2c_master_read", "HAL_",      "LL_",        "GPIO_SetBits", "GPIO_ResetBits",
        "GPIO_Write",       "GPIO_Read",       "_delay_"};
    static const char *const files[] = {"wiring.c",       "wiring_", "delay.h", "delay_basic.h",
                                        "HardwareSerial", "cmsis_",  "core_cm"};
    for (size_t i = 0; i < VLCD_COUNT(functions); i++)
        if (!strncmp(function, functions[i], strlen(functions[i])))
            return !strstr(function, "Callback") &&
                   !strstr(function, "Msp"); /* the HAL leaves those to its user */
    for (size_t i = 0; i < VLCD_COUNT(files); i++)
        if (vlcd_starts_with(file, files[i]))
            return true;
    return vlcd_starts_with(file, "stm32") && (strstr(file, "_hal") || strstr(file, "_ll_")) &&
           !strstr(file, "_msp");
}
