#include <vlcd/tooling/i2c.h>

vlcd_i2c_event vlcd_i2c_step(vlcd_i2c *i2c, vlcd_levels levels)
{
    if (levels.high & VLCD_BIT(VLCD_HOLE)) {
        *i2c = (vlcd_i2c){0};
        return VLCD_I2C_FRAME;
    }
    bool was_scl = i2c->scl, was_sda = i2c->sda, started = i2c->started;
    i2c->scl = vlcd_level_of(levels, VLCD_SCL) != VLCD_LOW; /* the lines have pull-ups */
    i2c->sda = vlcd_level_of(levels, VLCD_SDA) != VLCD_LOW;
    i2c->started = true;
    if (started && was_scl && i2c->scl && was_sda != i2c->sda) {
        i2c->framed = i2c->addressing = !i2c->sda;
        i2c->bits = 0;
        return VLCD_I2C_FRAME;
    }
    if (!i2c->framed || was_scl == i2c->scl)
        return VLCD_I2C_NOTHING;
    if (!i2c->scl)
        return VLCD_I2C_LOW;
    if (i2c->bits++ < 8) {
        i2c->byte = (uint8_t)(i2c->byte << 1 | i2c->sda);
        return VLCD_I2C_NOTHING;
    }
    i2c->bits = 0;
    if (!i2c->addressing)
        return VLCD_I2C_BYTE;
    i2c->addressing = false;
    i2c->address = i2c->byte >> 1;
    i2c->reading = i2c->byte & 1;
    return VLCD_I2C_ADDRESS;
}
