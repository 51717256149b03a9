/* A board: the part, the names of its pins, and what is wired to them. Pins stay names here. */
#ifndef VLCD_BOARD_BOARD_H
#define VLCD_BOARD_BOARD_H

#include <vlcd/tooling/base.h>

enum { BOARD_MAX_ALIASES = 256, BOARD_MAX_INPUTS = 160, BOARD_MAX_FILES = 16, BOARD_MAX_SETTINGS = 16 };

typedef enum {
    BOARD_KEY,     /* from `pin` to a rail or, in a matrix, to `other` */
    BOARD_TAP,     /* a ladder's key: it puts `millivolts` on `pin` */
    BOARD_ENCODER, /* on `pin` and `other` */
    BOARD_ANALOG,
    BOARD_DEVICE, /* on I2C */
} board_kind;

typedef struct {
    board_kind kind;
    vlcd_label name, group; /* the second is its key in the file */
    vlcd_label pin, other;
    bool to_supply, pulled;
    int millivolts;
    int edges;           /* an encoder's, per detent */
    vlcd_time edge_time; /* and between them */
    int address, address_bytes, size;
    size_t data_size;
    uint8_t data[256];
} board_input;

typedef struct {
    char name[VLCD_PATH_MAX];
    char description[200];
    vlcd_label mcu, backpack, i2c_address;
    int64_t clock;
    int supply, reference; /* millivolts; 0 if not given */
    int uart;              /* -1 if not given */
    char module[VLCD_PATH_MAX], eeprom[VLCD_PATH_MAX], map[1024];
    size_t setting_count;
    char settings[BOARD_MAX_SETTINGS][VLCD_PATH_MAX];
    int64_t window[2]; /* the module's first and last address on an external memory bus */
    size_t alias_count, input_count, file_count;
    struct {
        vlcd_label name, pin;
    } aliases[BOARD_MAX_ALIASES];
    board_input inputs[BOARD_MAX_INPUTS];
    char files[BOARD_MAX_FILES][VLCD_PATH_MAX]; /* that were read */
} board_description;

/* `name` is built in or a JSON file; NULL gives a board that says nothing. The caller frees the result. */
board_description *board_load(const char *name, vlcd_error *error);
/* The built-in boards; NULL past the last. */
const vlcd_builtin *board_builtin(size_t index);
/* What a board calls "12", "D12" or "A0"; any other name comes back as it is. */
const char *board_pin(const board_description *board, const char *name);

#endif
