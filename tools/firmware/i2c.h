/* The circuit's one I2C bus: the backpack, the board's devices, and a master for processors to use. */
#ifndef VLCD_FIRMWARE_I2C_H
#define VLCD_FIRMWARE_I2C_H

#include "firmware/circuit.h"

bool fw_i2c_connect(fw_circuit *circuit, vlcd_error *error);
void fw_i2c_close(fw_circuit *circuit);
/* The master pulls the lines low, or lets them go. */
void fw_i2c_pull(fw_circuit *circuit, bool scl, bool sda, vlcd_time time, uint64_t site);
bool fw_i2c_sda(fw_circuit *circuit);

/* The master plays each of these at once and moves `i2c.clock` to its end, so the module's time runs up to a
 * byte ahead of the processor's. Begin with fw_i2c_resume(). */
void fw_i2c_resume(fw_circuit *circuit, vlcd_time time, vlcd_time bit_period);
void fw_i2c_start(fw_circuit *circuit);
void fw_i2c_stop(fw_circuit *circuit);
/* Both return what SDA was. To receive, send FF. */
bool fw_i2c_bit(fw_circuit *circuit, bool high);
uint8_t fw_i2c_byte(fw_circuit *circuit, uint8_t byte);

#endif
