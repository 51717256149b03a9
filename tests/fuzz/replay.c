/* Replays the fuzzers' seeds, and any input that tools/fuzz has kept for finding a fault. A target aborts on
 * a message that is empty or unfit to print, and the sanitizers catch the rest. */
#include "harness.h"
#include "targets.h"

#include <glob.h>
#include <stdlib.h>

/* Returns how many files there were. */
static size_t replay(const fuzz_target *target, const char *folder)
{
    char pattern[VLCD_PATH_MAX];
    glob_t files = {0};
    snprintf(pattern, sizeof pattern, "%s/%s/*", folder, target->name);
    glob(pattern, 0, NULL, &files);
    size_t count = files.gl_pathc;
    for (size_t i = 0; i < count; i++) {
        static uint8_t bytes[1 << 16];
        FILE *file = fopen(files.gl_pathv[i], "rb");
        ck_assert_ptr_nonnull(file);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        ck_assert_msg(size < sizeof bytes, "%s", files.gl_pathv[i]);
        target->run(bytes, size);
    }
    globfree(&files);
    return count;
}

TEST(seeds_and_kept_cases_run_clean)
{
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        target->run((const uint8_t *)"", 0);
        ck_assert_msg(replay(target, FUZZ_SEEDS) > 0, "no seeds for %s", target->name);
        replay(target, FUZZ_CASES);
    }
}
