/* The parts of a script's syntax that only firmware scripts use. */
#include "harness.h"

#include <vlcd/tooling/script.h>

static const struct {
    const char *text, *path;
} paths[] = {{"a.png", "tests/a.png"}, {"\"my menu.png\"", "tests/my menu.png"},
             {"/b.txt", "/b.txt"},     {"\"\"", NULL},
             {"\"open.png", NULL},     {"", NULL}};

TEST_EACH(a_path_may_be_quoted_and_is_seen_from_the_script, VLCD_COUNT(paths))
{
    char line[40], path[VLCD_PATH_MAX];
    vlcd_format(line, sizeof line, "%s", paths[_i].text);
    vlcd_script script = {.name = "tests/walk.vlcd", .rest = line};
    ck_assert_int_eq(vlcd_script_path(&script, path), paths[_i].path != NULL);
    if (paths[_i].path)
        ck_assert_str_eq(path, paths[_i].path);
}
