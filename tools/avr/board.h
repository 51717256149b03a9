/* A simulated AVR with a module wired to it. docs/avr.md lists what is corrected in simavr 1.6, and why. */
#ifndef VLCD_AVR_BOARD_H
#define VLCD_AVR_BOARD_H

#include "firmware/calls.h"
#include "part.h"

#include <avr_ioport.h>
#include <avr_twi.h>
#include <sim_avr.h>
#include <vlcd/tooling/replay.h>

typedef struct board board;

/* One of simavr's register handlers, which ours wraps. */
typedef struct {
    avr_io_write_t call;
    void *context;
} board_writer;

typedef struct {
    board *board;
    avr_ioport_t *registers;
    board_writer writers[3]; /* PIN, DDR, PORT */
    avr_io_read_t reader;
    void *reader_context;
    uint8_t ddr, port;        /* as last passed on */
    uint8_t wired, data, i2c; /* port bits: all that are wired, and those that the module can drive */
    uint32_t pins;
    vlcd_levels levels; /* what `ddr` and `port` make of those */
    size_t link_count;
    struct {
        uint8_t bit, pin;
        bool inverted;
    } links[VLCD_PIN_COUNT];
} board_port;

typedef struct {
    avr_twi_t *registers;
    avr_cycle_count_t clock; /* up to where the bus has been played */
    uint64_t site;           /* the code that answers for the traffic */
    bool enabled, owns_bus, addressing, receiving;
    uint8_t status, received;
} board_twi;

enum { BOARD_PORTS = 12 };

struct board {
    avr_io_t peripheral; /* first, so that simavr's reset call finds the board */
    avr_t *avr;
    vlcd *lcd;
    int64_t hz;
    vlcd_time half_cycle; /* 0 if that is no whole number of picoseconds */
    size_t port_count;
    board_port ports[BOARD_PORTS];
    board_twi twi;
    calls calls;
    uint32_t last_jump, stack_set_at; /* addresses: of the last call or return, and of the start-up code */
    bool stopped;
    char crash[300];
    uint64_t crash_site;
};

board *board_open(const avr_program *image, Elf *elf, const char *mcu, int64_t hz, vlcd *lcd,
                  vlcd_error *error);
void board_close(board *self);
/* Runs until a cycle, a crash or a halt. False after the last two. */
bool board_run(board *self, avr_cycle_count_t until);
/* Moves the module's time on to a number of half cycles, and names the present instruction as the cause. */
void board_touch(board *self, avr_cycle_count_t half_cycles);
vlcd_time board_time(const board *self, avr_cycle_count_t half_cycles);

static inline uint16_t board_opcode(const board *self)
{
    const uint8_t *word = self->avr->flash + self->avr->pc;
    return (uint16_t)(word[0] | word[1] << 8);
}

/* Wires the ports as the map says, and describes that in `wiring`. */
bool board_wire(board *self, const vlcd_map *map, char *wiring, size_t size, vlcd_error *error);
void board_sync_ports(board *self);
/* Puts the backpack on the TWI. False if the part has none. */
bool board_attach_twi(board *self);

#endif
