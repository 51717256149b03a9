/* A module: chips, their wiring and their glass, as a JSON file and the run's settings give them. */
#ifndef VLCD_MODULE_MODULE_H
#define VLCD_MODULE_MODULE_H

#include "bus/backpack/expander.h"
#include "chips/chip.h"

enum { VLCD_MAX_CONNECTOR = 40 };

/* Files built into the binary. Each table ends with a NULL name. */
extern const vlcd_builtin vlcd_builtin_modules[], vlcd_builtin_fonts[];

typedef struct {
    int x, y; /* micrometres */
} vlcd_size;

typedef struct {
    const char *name;
    char letter; /* in a Winstar part number */
    bool negative;
    uint32_t filter; /* the colour of the bare glass in white light, */
    uint32_t ink;    /* and of a dark dot */
} vlcd_glass;

typedef struct {
    vlcd_size dot, pitch, char_size, char_pitch, view;
    const vlcd_glass *glass;
    uint32_t backlight; /* 0xRRGGBB; 0 for none */
} vlcd_look;

typedef struct {
    char name[64], description[200], notes[600], rom[VLCD_PATH_MAX];
    const vlcd_controller *controller;
    vlcd_config config, as_given; /* the second is before the controller filled it in */
    unsigned part_count;
    vlcd_part parts[VLCD_MAX_CHIPS];
    uint32_t pins;
    size_t connector_count;
    char connector[VLCD_MAX_CONNECTOR][8];
    vlcd_look look;
    vlcd_time rise, fall;
    vlcd_time time_unit; /* of a trace; 0: not given */

    const vlcd_backpack *backpack;
    uint8_t i2c_address; /* 0: not given */
    bool deserted;       /* nothing on the recorded I2C bus ever acknowledges */
    int bus_width;       /* 0: not given */
    bool strict_reads, other_phase, record_scan;
} vlcd_module;

/* Takes a part number's options too. */
const vlcd_builtin *vlcd_builtin_module(const char *name);

typedef struct {
    char json[1024]; /* a module file; empty if the name gives no size */
    bool winstar;    /* the name may go on with a part number's options */
} vlcd_shape;
bool vlcd_shape_find(const char *name, vlcd_shape *shape, vlcd_error *error);

bool vlcd_module_load(vlcd_module *module, const char *name, const char *const *settings, vlcd_error *error);
const vlcd_controller *vlcd_controller_find(const char *name, unsigned *variant, vlcd_error *error);

/* `name` is a built-in font, one of its other names, or a file. */
bool vlcd_font_load(vlcd_font *font, const char *name, vlcd_error *error);
bool vlcd_font_parse(vlcd_font *font, char *text, const char *name, vlcd_error *error);
const vlcd_builtin *vlcd_font_builtin(const char *name);
/* The lowest code that shows a character, or -1. */
int vlcd_font_code(const vlcd_font *font, uint32_t unicode);

/* Each takes a name or, if `name` is NULL, a letter from a part number. */
const vlcd_glass *vlcd_glass_find(const char *name, char letter, vlcd_error *error);
bool vlcd_backlight_find(const char *name, char letter, uint32_t *colour, vlcd_error *error);

/* The signal pin that a name from a datasheet stands for, or -1. */
int vlcd_pin_by_name(const char *name);
void vlcd_name_pins(const vlcd_module *module, const char *names[VLCD_PIN_COUNT]);

#endif
