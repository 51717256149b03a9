/* I2C frames and bytes from the levels of SCL and SDA. */
#ifndef VLCD_TOOLING_I2C_H
#define VLCD_TOOLING_I2C_H

#include <vlcd/tooling/events.h>

/* Splits the two lines into bytes. Plain data; starts as all zeros. */
typedef struct {
    bool started, scl, sda, framed, addressing, reading;
    uint8_t bits, byte, address;
} vlcd_i2c;

typedef enum {
    VLCD_I2C_NOTHING,
    VLCD_I2C_FRAME, /* a start or a stop */
    VLCD_I2C_LOW,   /* SCL fell: a slave may now change SDA */
    VLCD_I2C_ADDRESS,
    VLCD_I2C_BYTE, /* this and ADDRESS come as SCL rises for the acknowledge */
} vlcd_i2c_event;

vlcd_i2c_event vlcd_i2c_step(vlcd_i2c *i2c, vlcd_levels levels);

#endif
