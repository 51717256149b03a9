/* One entry point per parser. libFuzzer calls them, and so does the test that replays what it found. */
#ifndef VLCD_FUZZ_TARGETS_H
#define VLCD_FUZZ_TARGETS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    void (*run)(const uint8_t *bytes, size_t size); /* writes its files to the current folder */
} fuzz_target;

/* Ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

#endif
