#include "firmware/i2c.h"

#include <stdlib.h>
#include <string.h>

enum { SCL, SDA };

bool fw_i2c_connect(fw_circuit *circuit, vlcd_error *error)
{
    const board_description *board = circuit->board;
    fw_i2c *bus = &circuit->i2c;
    vlcd_i2c_step(&bus->decoder, (vlcd_levels){VLCD_I2C_PINS, 0});
    for (const board_input *is = board->inputs; is < board->inputs + board->input_count; is++) {
        if (is->kind != BOARD_DEVICE)
            continue;
        if (bus->device_count == FW_MAX_DEVICES)
            return vlcd_fail(error, "%s: more than the limit of %d I2C devices", board->name, FW_MAX_DEVICES);
        fw_device *device = &bus->devices[bus->device_count++];
        *device = (fw_device){is, malloc((size_t)is->size), 0};
        if (!device->bytes)
            return vlcd_fail(error, "out of memory");
        memset(device->bytes, is->address_bytes == 2 ? 0xFF : 0,
               (size_t)is->size); /* an EEPROM starts erased */
        memcpy(device->bytes, is->data, is->data_size);
    }
    return true;
}

void fw_i2c_close(fw_circuit *circuit)
{
    for (size_t i = 0; i < circuit->i2c.device_count; i++)
        free(circuit->i2c.devices[i].bytes);
}

static fw_device *device_at(fw_i2c *bus, int address)
{
    for (fw_device *device = bus->devices; device < bus->devices + bus->device_count; device++)
        if (device->is->address == address)
            return device;
    return NULL;
}

static void take_byte(fw_i2c *bus, fw_device *device, bool acknowledged)
{
    unsigned size = (unsigned)device->is->size;
    if (!bus->decoder.reading && bus->pointer_bytes) {
        device->pointer = ((bus->pointer_bytes-- == device->is->address_bytes ? 0 : device->pointer << 8) |
                           bus->decoder.byte) %
                          size;
        return;
    }
    if (!bus->decoder.reading)
        device->bytes[device->pointer] = bus->decoder.byte;
    device->pointer = (device->pointer + 1) % size;
    bus->addressed = acknowledged ? device : NULL;
}

static void step_devices(fw_circuit *circuit)
{
    fw_i2c *bus = &circuit->i2c;
    const vlcd_i2c *decoder = &bus->decoder;
    bool sda = !bus->low[SDA] && !bus->device_pulls;
    fw_device *device = bus->addressed;
    switch (vlcd_i2c_step(
        &bus->decoder,
        (vlcd_levels){(bus->low[SCL] ? 0 : VLCD_BIT(VLCD_SCL)) | (sda ? VLCD_BIT(VLCD_SDA) : 0), 0})) {
    case VLCD_I2C_FRAME:
        bus->addressed = NULL;
        break;
    case VLCD_I2C_LOW:
        if (decoder->addressing)
            bus->device_pulls = decoder->bits == 8 && device_at(bus, decoder->byte >> 1);
        else if (device && decoder->reading)
            bus->device_pulls =
                decoder->bits < 8 && !(device->bytes[device->pointer] << decoder->bits & 0x80);
        else
            bus->device_pulls = device && decoder->bits == 8;
        break;
    case VLCD_I2C_ADDRESS:
        bus->calls[decoder->address]++;
        circuit->polls.inputs += decoder->reading;
        bus->addressed = device_at(bus, decoder->address);
        bus->pointer_bytes = bus->addressed ? bus->addressed->is->address_bytes : 0;
        break;
    case VLCD_I2C_BYTE:
        if (device)
            take_byte(bus, device, !sda);
        break;
    case VLCD_I2C_NOTHING:
        break;
    }
}

void fw_i2c_pull(fw_circuit *circuit, bool scl, bool sda, vlcd_time time, uint64_t site)
{
    fw_i2c *bus = &circuit->i2c;
    if (bus->low[SCL] == scl && bus->low[SDA] == sda)
        return;
    bus->low[SCL] = scl;
    bus->low[SDA] = sda;
    step_devices(circuit);
    if (!bus->backpack)
        return;
    vlcd_advance_to(circuit->lcd, time);
    vlcd_set_site(circuit->lcd, site);
    vlcd_set_levels(
        circuit->lcd, VLCD_I2C_PINS,
        (vlcd_levels){(scl ? 0 : VLCD_BIT(VLCD_SCL)) | (sda || bus->device_pulls ? 0 : VLCD_BIT(VLCD_SDA)),
                      0});
}

bool fw_i2c_sda(fw_circuit *circuit)
{
    const fw_i2c *bus = &circuit->i2c;
    return !bus->low[SDA] && !bus->device_pulls &&
           (!bus->backpack || vlcd_get_pin(circuit->lcd, VLCD_SDA) == VLCD_HIGH);
}

void fw_i2c_resume(fw_circuit *circuit, vlcd_time time, vlcd_time bit_period)
{
    circuit->i2c.clock = vlcd_max(circuit->i2c.clock, time);
    circuit->i2c.period = bit_period;
}

/* Waits some quarters of a bit, then sets a line. */
static void play(fw_circuit *circuit, int quarters, int line, bool high)
{
    fw_i2c *bus = &circuit->i2c;
    bus->clock += quarters * bus->period / 4;
    fw_i2c_pull(circuit, line == SCL ? !high : bus->low[SCL], line == SDA ? !high : bus->low[SDA], bus->clock,
                bus->site);
}

void fw_i2c_start(fw_circuit *circuit)
{
    if (circuit->i2c.owned) {
        play(circuit, 1, SDA, true);
        play(circuit, 1, SCL, true);
    }
    play(circuit, 2, SDA, false);
    play(circuit, 2, SCL, false);
    circuit->i2c.owned = true;
}

void fw_i2c_stop(fw_circuit *circuit)
{
    if (circuit->i2c.owned) {
        play(circuit, 1, SDA, false);
        play(circuit, 1, SCL, true);
        play(circuit, 2, SDA, true);
    }
    circuit->i2c.owned = false;
}

bool fw_i2c_bit(fw_circuit *circuit, bool high)
{
    play(circuit, 1, SDA, high);
    play(circuit, 1, SCL, true);
    bool seen = fw_i2c_sda(circuit);
    play(circuit, 2, SCL, false);
    return seen;
}

uint8_t fw_i2c_byte(fw_circuit *circuit, uint8_t byte)
{
    unsigned seen = 0;
    for (int bit = 7; bit >= 0; bit--)
        seen = seen << 1 | fw_i2c_bit(circuit, byte >> bit & 1);
    return (uint8_t)seen;
}
