/* The controllers that a module can name. */
#include "module/module.h"

static const vlcd_controller *const controllers[] = {&vlcd_st7066u, &vlcd_nt7108, &vlcd_t6963c};

const vlcd_controller *vlcd_controller_find(const char *name, unsigned *variant, vlcd_error *error)
{
    char known[200] = "";
    for (size_t i = 0; i < VLCD_COUNT(controllers); i++) {
        const char *const *names = controllers[i]->variants;
        for (*variant = 0; names[*variant]; ++*variant) {
            /* People drop the last letter: HD44780, T6963. */
            vlcd_label longer;
            for (const char *letter = "UCD"; *letter; letter++) {
                vlcd_format(longer.text, sizeof longer.text, "%s%c", name, *letter);
                if (vlcd_same(name, names[*variant]) || vlcd_same(longer.text, names[*variant]))
                    return controllers[i];
            }
            vlcd_append(known, sizeof known, "%s%s", known[0] ? ", " : "", names[*variant]);
        }
    }
    vlcd_set_error(error, "unknown controller \"%s\"; these are known: %s", name, known);
    return NULL;
}
