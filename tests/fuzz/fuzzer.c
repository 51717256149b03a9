/* libFuzzer's entry. VLCD_FUZZ_TARGET names the target. */
#include "targets.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *name = getenv("VLCD_FUZZ_TARGET");
    for (const fuzz_target *target = fuzz_targets; name && target->name; target++) {
        if (!strcmp(name, target->name)) {
            target->run(bytes, size);
            return 0;
        }
    }
    abort();
}
