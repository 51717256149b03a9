/* All that is outside the processor: its pins, and the module, inputs, I2C devices and terminal on them. */
#ifndef VLCD_FIRMWARE_CIRCUIT_H
#define VLCD_FIRMWARE_CIRCUIT_H

#include "board/board.h"
#include "firmware/calls.h"

#include <vlcd/tooling/i2c.h>
#include <vlcd/tooling/replay.h>

/* A pin is its port times 16, plus its bit. Ports A to L are followed by two that are none: what glue logic
 * makes of an external memory bus (XA0 to XA7, and XE), and ADC inputs with no port pin. */
enum { FW_BUS_PORT = 12, FW_ADC_PORT, FW_PORTS, FW_PINS = 16 * FW_PORTS, FW_NO_PIN = -1, FW_XE = 8 };
#define FW_PIN(letter, bit) (16 * ((letter) - 'A') + (bit))

/* What a processor says of itself. */
typedef struct {
    vlcd_label name;
    uint16_t ports[FW_PORTS]; /* the pins that exist */
    int scl, sda, sck, mosi;  /* the usual pins of its I2C and SPI, or FW_NO_PIN */
    bool has_i2c, has_uart;
    int supply; /* millivolts */
    int64_t hz; /* at present, if the firmware chooses it */
} fw_part;

/* What it does to a port, a bit for each pin. `high` counts only for outputs. */
typedef struct {
    uint16_t output, high, pull_up, pull_down;
    uint16_t released; /* open drains, which are among those pulled up */
} fw_drive;

typedef struct {
    fw_drive drive;
    uint16_t strong, strong_high, weak, weak_high; /* what the board does */
    uint16_t levels;                               /* as last found; a floating pin keeps its own */
    uint16_t wired, data, i2c;                     /* to the module; those that it can drive; SCL and SDA */
    uint32_t pins;                                 /* the module's */
    vlcd_levels module;                            /* what `drive` makes of those */
    size_t link_count;
    struct {
        uint8_t bit, pin;
        bool inverted;
    } links[VLCD_PIN_COUNT];
} fw_port;

typedef struct {
    board_input is;
    int pin, other;
    unsigned backpack_key; /* its bit, for a key that is on no pin */
    bool closed;
    unsigned phase; /* an encoder's */
} fw_input;

/* Registers behind an address, which a write sets and each byte moves on. */
typedef struct {
    const board_input *is;
    uint8_t *bytes;
    unsigned pointer;
} fw_device;

enum { FW_MAX_DEVICES = 16, FW_MAX_INPUTS = BOARD_MAX_INPUTS + 64 };

typedef struct {
    bool backpack;     /* is on it */
    int pins[2];       /* SCL and SDA, for bit-banging */
    bool low[2];       /* the master pulls them */
    bool device_pulls; /* SDA */
    vlcd_i2c decoder;
    fw_device devices[FW_MAX_DEVICES], *addressed;
    size_t device_count;
    int pointer_bytes;   /* still to come */
    uint32_t calls[128]; /* to each address */
    /* A processor's own I2C master. */
    vlcd_time clock, period;
    uint64_t site;
    bool owned;
} fw_i2c;

typedef struct {
    FILE *out; /* may be NULL */
    uint64_t count;
    size_t length, unread; /* in `recent`; awaits look from `unread` on */
    char recent[1 << 16];
    uint8_t queue[1 << 12]; /* for the firmware */
    size_t queued, taken;
} fw_serial;

typedef enum { FW_POLL_OTHER, FW_POLL_LATCH, FW_POLL_MODULE, FW_POLL_INPUT, FW_POLL_KINDS } fw_poll_kind;

/* What the firmware has lately been reading, outside interrupts. */
typedef struct {
    uint64_t inputs; /* how often it has read one */
    int hunger;      /* how many more reads are noted in this slice of time */
    vlcd_time now, pins_at[FW_PINS];
    struct {
        vlcd_time at;
        uint64_t site;
        vlcd_label name; /* of a register; empty for pins */
    } last[FW_POLL_KINDS];
} fw_polls;

/* Stands in for the module in a trial. Either function may be NULL. */
typedef struct {
    void *context;
    void (*drive)(void *context, unsigned port, fw_drive drive, vlcd_time time);
    unsigned (*sense)(void *context, unsigned port, unsigned levels);
} fw_tap;

typedef struct {
    vlcd *lcd; /* NULL in a trial run */
    const board_description *board;
    fw_part part;
    fw_port ports[FW_PORTS];
    fw_input inputs[FW_MAX_INPUTS];
    size_t input_count;
    bool bridged;                          /* a closed key joins two pins */
    vlcd_level forced[FW_PINS];            /* by a script; VLCD_UNDRIVEN if not */
    int analog[FW_PINS], voltage[FW_PINS]; /* millivolts as set, and as keys make them; negative if none */
    fw_i2c i2c;
    fw_serial serial;
    fw_polls polls;
    fw_tap tap;
    calls calls;
    char notes[2048];
    const char *noted[16];
} fw_circuit;

/* For processors. `address` is that of the instruction, and times never go back. */
void fw_circuit_drive(fw_circuit *self, unsigned port, fw_drive drive, vlcd_time time, uint32_t address);
/* The firmware reads a port, and seems to want the pins in `wanted`. The module takes that as a sample. */
unsigned fw_circuit_sense(fw_circuit *self, unsigned port, unsigned wanted, vlcd_time time, uint32_t address);
int fw_circuit_millivolts(fw_circuit *self, int pin);
/* Adds a line to the report, with the source of the instruction; the second only once for each format. */
void fw_circuit_tell(fw_circuit *self, uint32_t address, const char *text);
void fw_circuit_remark(fw_circuit *self, uint32_t address, const char *format, ...) VLCD_PRINTF(3, 4);

/* The pins as the processor and the board make them, without the module's answers. */
static inline unsigned fw_port_levels(fw_port *port)
{
    const fw_drive *drive = &port->drive;
    unsigned levels = (port->levels & ~(unsigned)drive->pull_down) | drive->pull_up;
    levels = (levels & ~(unsigned)port->weak) | port->weak_high;
    levels = (levels & ~(unsigned)port->strong) | port->strong_high;
    return port->levels = (uint16_t)((levels & ~(unsigned)drive->output) | (drive->high & drive->output));
}

#endif
