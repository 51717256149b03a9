/* The keys of a module file and the settings of a run. */
#ifndef VLCD_MODULE_FIELDS_H
#define VLCD_MODULE_FIELDS_H

#include "module/module.h"

#include <cjson/cJSON.h>

enum { VLCD_MAX_FIELDS = 56 };

/* Files and settings are applied in layers, the extended module first. */
typedef struct {
    vlcd_module *module;
    const char *file; /* of the present layer; NULL for a setting */
    bool given[VLCD_MAX_FIELDS];
    unsigned chip_keys; /* the groups of keys that the chips used */
    vlcd_error *error;
    vlcd_file_visitor *visit; /* may be NULL */
    void *context;
} vlcd_loader;

/* Each of these three leaves the file's name out of its message. */
bool vlcd_field_apply(vlcd_loader *loader, const char *key, const cJSON *value);
/* Checks that the keys given are the ones this controller takes. */
bool vlcd_fields_check(const vlcd_loader *loader);
/* Checks the keys against each other, and derives the rest. */
bool vlcd_module_complete(vlcd_loader *loader);

bool vlcd_field_chips(vlcd_loader *loader, const cJSON *value);

/* "" for a list or an object. */
const char *vlcd_field_text(const cJSON *value, vlcd_label *scratch);
bool vlcd_field_integer(const cJSON *value, int low, int high, int *out, vlcd_error *error);
bool vlcd_field_flag(const cJSON *value, bool *out, vlcd_error *error);

#endif
