/* Decoded I2C: Saleae's table and analyzer export, KingstVIS, sigrok-cli and Linux ftrace. The bytes are
 * turned back into SCL and SDA, and how far their times can be out counts as the sample period. */
#ifndef VLCD_FORMATS_I2C_I2C_H
#define VLCD_FORMATS_I2C_I2C_H

#include "formats/csv/csv.h"

enum { I2C_LONGEST = 4096 };
enum { I2C_TIME, I2C_DURATION, I2C_TYPE, I2C_PACKET, I2C_ADDRESS, I2C_READ, I2C_DATA, I2C_ACK, I2C_COLUMNS };

typedef struct {
    bool begins;  /* a frame; the byte is then its address and direction */
    bool refused; /* not acknowledged */
    uint8_t byte;
    vlcd_time time; /* VLCD_NEVER if it has none */
} i2c_byte;

typedef struct i2c_reader i2c_reader;
/* Adds a line's bytes to `held`, and releases them when no later line can change them. Returns what is wrong,
 * or NULL. */
typedef const char *i2c_dialect(i2c_reader *reader, char *line);

struct i2c_reader {
    vlcd_trace *trace;
    i2c_dialect *take_line;
    size_t held_count;
    i2c_byte held[I2C_LONGEST];
    bool surveying, untimed;
    vlcd_time doubt, shortest,
        last; /* how far a time can be out; the least time between bytes; the last byte's */

    char separator;
    int columns[I2C_COLUMNS]; /* -1 if it is not there */
    char *cells[CSV_MAX_COLUMNS + 1];
    bool seven_bits;  /* an address that can only be that has been seen */
    uint64_t frame;   /* what tells the last row's from another */
    vlcd_time began;  /* of a transfer whose end is still to come */
    vlcd_time sample; /* the period, where times are sample numbers; 0 if it is not known */
};

/* Each is NULL unless the text begins like its dialect. */
i2c_dialect *vlcd_i2c_table(i2c_reader *reader, const char *text);
i2c_dialect *vlcd_i2c_log(const char *text);

/* False if there is no room. */
bool vlcd_i2c_hold(i2c_reader *reader, i2c_byte byte);
void vlcd_i2c_release(i2c_reader *reader);

#endif
