/* What a processor provides, so that the rest knows nothing of its simulator. */
#ifndef VLCD_FIRMWARE_PROCESSOR_H
#define VLCD_FIRMWARE_PROCESSOR_H

#include "firmware/circuit.h"
#include "firmware/image.h"
#include "run/options.h"

typedef struct fw_processor fw_processor;

typedef struct {
    const fw_processor *processor;
    const cli_options *options;
    fw_image *image, *eeprom; /* the second may be NULL */
    bool fast;                /* the bound, for a processor that has two */
} fw_setup;

typedef struct {
    vlcd_time now;    /* no pin changes before this time any more */
    uint32_t address; /* of the next instruction */
    bool asleep;
    bool stopped;      /* for good */
    const char *crash; /* why, unless it halted */
    uint64_t crash_site;
} fw_state;

struct fw_processor {
    const char *program, *format; /* "avr", "AVR firmware" */
    fw_content content;
    /* Loads the image and fills in the circuit's part. NULL on failure. */
    void *(*open)(const fw_setup *setup, fw_circuit *circuit, vlcd_error *error);
    void (*close)(void *core);
    /* Takes notice of the circuit's inputs, and runs up to `time` or an instruction beyond. */
    void (*run)(void *core, vlcd_time time, fw_state *state);
    bool bounded; /* its cycle counts are known only to lie between a fast and a slow bound */
};

#endif
