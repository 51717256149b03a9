/* Replays the inputs on which fuzzing once found a fault. A target aborts on a message that is empty or
 * unfit to print, and the sanitizers catch the rest. */
#include "harness.h"
#include "targets.h"

#include <glob.h>
#include <stdlib.h>

TEST(kept_cases_run_clean)
{
    size_t replayed = 0;
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        char pattern[VLCD_PATH_MAX];
        glob_t files = {0};
        snprintf(pattern, sizeof pattern, "%s/%s/*", FUZZ_CASES, target->name);
        glob(pattern, 0, NULL, &files);
        target->run((const uint8_t *)"", 0);
        for (size_t i = 0; i < files.gl_pathc; i++, replayed++) {
            static uint8_t bytes[1 << 16];
            FILE *file = fopen(files.gl_pathv[i], "rb");
            ck_assert_ptr_nonnull(file);
            size_t size = fread(bytes, 1, sizeof bytes, file);
            fclose(file);
            ck_assert_msg(size < sizeof bytes, "%s", files.gl_pathv[i]);
            target->run(bytes, size);
        }
        globfree(&files);
    }
    ck_assert_int_gt(replayed, 0);
}
