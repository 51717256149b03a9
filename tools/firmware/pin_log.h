/* What firmware does to its pins with no module on them. */
#ifndef VLCD_FIRMWARE_PIN_LOG_H
#define VLCD_FIRMWARE_PIN_LOG_H

#include "firmware/machine.h"

/* A driver that polls gets stuck unless its data lines read as a ready chip would have them. */
typedef enum { FW_FORMER_OUTPUTS_LOW, FW_INPUTS_LOW, FW_INPUTS_HIGH } fw_pretence;

typedef struct {
    vlcd_time time;
    uint8_t pin, level; /* VLCD_LOW, VLCD_HIGH or VLCD_UNDRIVEN */
} fw_change;

enum { FW_MOST_CHANGES = 60000 };

typedef struct {
    size_t count, pin_count;
    fw_change changes[FW_MOST_CHANGES];
    uint8_t pins[FW_PINS]; /* in the order in which they became outputs */
    uint32_t edges[FW_PINS];
    uint32_t i2c_calls[128];
    vlcd_time end;
    char ending[3000]; /* what the firmware was doing then, as lines */
} fw_pin_log;

bool fw_pin_log_record(fw_pin_log *log, const fw_setup *setup, fw_pretence pretence, vlcd_error *error);
/* Eight data lines are looked for among neighbours. A bus that is read shows by being released, and one that
 * is split over ports mostly keeps its bit numbers. */
typedef enum { FW_BUS_BY_BIT, FW_AS_DRIVEN, FW_BY_PORT, FW_ORDERS } fw_order;

/* As a VCD in a temporary file. NULL on failure. */
FILE *fw_pin_log_dump(const fw_pin_log *log, fw_order order);

#endif
