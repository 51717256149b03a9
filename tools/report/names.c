/* CI servers merge tests that have one name. */
#include "report/report.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t uses;
    char text[];
} used_name;

static int compare(const void *a, const void *b)
{
    return strcmp(((const used_name *)a)->text, ((const used_name *)b)->text);
}

bool cli_names_claim(cli_names *names, char *name, size_t size)
{
    used_name *fresh = malloc(sizeof *fresh + strlen(name) + 1);
    if (!fresh)
        return false;
    fresh->uses = 1;
    memcpy(fresh->text, name, strlen(name) + 1);
    for (char *dot = fresh->text; (dot = strchr(dot, '.'));)
        *dot = '_';
    used_name **found = tsearch(fresh, &names->tree, compare);
    if (found && *found == fresh)
        return true; /* NOLINT(clang-analyzer-unix.Malloc): the tree has it */
    free(fresh);
    if (!found || strlen(name) + 2 >= size)
        return false;
    vlcd_append(name, size, " (%zu)", ++(*found)->uses);
    return cli_names_claim(names, name, size);
}

void cli_names_free(cli_names *names)
{
    tdestroy(names->tree, free);
    names->tree = NULL;
}
