/* What a processor provides, so that the rest knows nothing of its simulator. */
#ifndef VLCD_FIRMWARE_PROCESSOR_H
#define VLCD_FIRMWARE_PROCESSOR_H

#include "firmware/image.h"
#include "run/session.h"

/* Why a core has stopped for good. */
typedef struct {
    const char *crash; /* NULL if it halted */
    uint64_t site;
} fw_stop;

typedef struct {
    /* Loads the image, wires the session's module and fills in the session's facts. NULL on failure. */
    void *(*open)(cli_session *session, const fw_image *image);
    void (*close)(void *core);
    /* Runs up to `time` or a little beyond. False once the core has stopped for good. */
    bool (*run)(void *core, vlcd_time time, fw_stop *stop);
    /* No pin changes before this time any more. */
    vlcd_time (*now)(const void *core);
} fw_processor;

/* Runs the firmware until one of the run's endings, and names that in the session. */
void fw_run(cli_session *session, const fw_processor *processor, void *core);
/* All that a processor's program does with its options. Returns the exit status. */
int fw_command(const cli_options *given, const fw_processor *processor);

#endif
