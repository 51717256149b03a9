/* All that a processor's program does. */
#ifndef VLCD_FIRMWARE_COMMAND_H
#define VLCD_FIRMWARE_COMMAND_H

#include "firmware/processor.h"

int fw_main(const fw_processor *processor, cli_command command, int count, char **arguments);

#endif
