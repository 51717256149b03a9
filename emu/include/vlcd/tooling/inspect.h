/* A view into a running instance, for reports, the viewer and live firmware. */
#ifndef VLCD_TOOLING_INSPECT_H
#define VLCD_TOOLING_INSPECT_H

#include <vlcd/tooling/events.h>

typedef struct {
    const char *name, *description, *controller;
    const char *backpack;                  /* NULL on a parallel bus */
    bool i2c;                              /* the backpack is on I2C, not a shift register */
    const char *const *keys;               /* the backpack's, up to a NULL; NULL if it has none */
    const char *pin_names[VLCD_PIN_COUNT]; /* as this controller's datasheets name them */
    uint32_t pins;                         /* the module's signal pins */
    uint32_t inputs;                       /* the pins a host drives: those, or the backpack's */
    uint32_t optional;                     /* inputs that a board may strap, */
    vlcd_levels straps;                    /* and the levels it straps them to */
    uint32_t strobes;                      /* the pins that make a strobe */
    unsigned chips;
    int width, height; /* dots */
    int columns, rows; /* text; 0 if there is none */
    int cell_width, cell_height;
    bool character, mid_run;
    bool hdl;             /* the host is a simulated design */
    vlcd_time rise, fall; /* of the liquid crystal */
} vlcd_info;

const vlcd_info *vlcd_info_of(const vlcd *lcd);
/* The built-in modules; NULL past the last. */
const char *vlcd_module_name(size_t index);
/* The same for backpacks. */
const char *vlcd_backpack_name(size_t index);
typedef void vlcd_file_visitor(void *context, const char *path);
/* The module and font files that vlcd_open() would read. */
void vlcd_module_files(const char *name, const char *const *settings, vlcd_file_visitor *visit,
                       void *context);
/* Everything the module file and the controller's tables say, as lines of text. */
void vlcd_describe_module(const vlcd *lcd, char *out, size_t size);
/* One of the parts that a module may be built with. The texts are values for the settings of the same names.
 */
typedef struct {
    const char *controller;
    vlcd_label vdd;
    const char *osc;  /* NULL for a crystal, which has no corners */
    bool known_clock; /* otherwise the corner is a guess */
} vlcd_grade;
enum { VLCD_MAX_GRADES = 24 };
/* By variant, then supply, then corner. */
size_t vlcd_grades_of(const vlcd *lcd, vlcd_grade grades[VLCD_MAX_GRADES]);
/* Accepts every name of a pin, so RS, DI and CD are one. */
bool vlcd_pin_find(const vlcd *lcd, const char *name, vlcd_pin *pin);

/* Each may be NULL. */
typedef struct {
    void *context;
    void (*step)(void *context, const vlcd_step *step); /* before the host's levels are applied */
    void (*transfer)(void *context, const vlcd_transfer *transfer);
    void (*finding)(void *context, const vlcd_entry *entry, uint64_t serial, const vlcd_place *place);
    void (*alarm)(void *context); /* the time set by vlcd_set_alarm() has come */
    vlcd_listener *listener;
    void *listener_context, *site_context;
    const char *(*name_site)(void *site_context, uint64_t token);
} vlcd_hooks;

vlcd_hooks *vlcd_hooks_of(vlcd *lcd);
/* It rings after every step at or before `time` has been applied, and before any later one. */
void vlcd_set_alarm(vlcd *lcd, vlcd_time time);
/* Like vlcd_set_source(), with a token other than 0 that the `name_site` hook turns into words. */
void vlcd_set_site(vlcd *lcd, uint64_t token);
/* For a copy of a live run. In the `step` hook: the tokens behind the strobe and the other lines, and the way
 * to hand them on before vlcd_feed(). In the `transfer` and `finding` hooks: the token, or a script's line.
 */
void vlcd_get_step_sites(const vlcd *lcd, uint64_t tokens[2]);
void vlcd_set_step_sites(vlcd *lcd, const uint64_t tokens[2]);
uint64_t vlcd_present_site(const vlcd *lcd);
vlcd_levels vlcd_host_levels(const vlcd *lcd);
/* What a probe would show at `time`, no earlier than now: the module's pins with its answers, and a
 * backpack's. `until` is when that next changes by itself. */
vlcd_levels vlcd_wires_at(const vlcd *lcd, vlcd_time time, vlcd_time *until);
/* Sets several pins at once. */
void vlcd_set_levels(vlcd *lcd, uint32_t pins, vlcd_levels levels);
/* Words the advice for an HDL design. */
void vlcd_set_hdl(vlcd *lcd);
/* Closes the backpack's keys, a bit for each, and opens the others. */
void vlcd_set_keys(vlcd *lcd, unsigned closed);
/* Applies whole steps, in time order, instead of single pins. */
void vlcd_feed(vlcd *lcd, const vlcd_step *steps, size_t count);
/* Applies pending pin changes and moves on to `time`, if that is later than now. */
void vlcd_advance_to(vlcd *lcd, vlcd_time time);
/* Adds a finding that a front end made. */
void vlcd_report(vlcd *lcd, vlcd_rule_id rule, const char *what);
void vlcd_report_at(vlcd *lcd, vlcd_rule_id rule, vlcd_time time, const char *what);

typedef struct {
    uint64_t strobes, dropped;
    vlcd_time resolution;  /* the sample period; 0 for a simulation */
    vlcd_time last_change; /* of the picture, at the latest */
} vlcd_totals;
vlcd_totals vlcd_totals_of(const vlcd *lcd);

typedef struct {
    uint64_t polls, writes;
    vlcd_time last_access, last_poll; /* the first is of any other transfer; 0 if there was none */
    vlcd_time reading_since;          /* VLCD_FOREVER unless a read is under way */
    bool in_reset;
} vlcd_polling;
vlcd_polling vlcd_polling_of(const vlcd *lcd);

/* Where fixed delays seem to set the pace of data writes. */
typedef struct {
    vlcd_time gap;    /* the shortest between two bytes; 0 if there is nothing to gain */
    vlcd_time needed; /* by the slowest part, or by the I2C bus */
} vlcd_pace;
vlcd_pace vlcd_pace_of(const vlcd *lcd);

/* Errors, then warnings, then notes; NULL past the last. */
const vlcd_entry *vlcd_entry_at(vlcd *lcd, size_t index);
vlcd_margin vlcd_margin_of(const vlcd *lcd, vlcd_rule_id limit);
/* The likely reason for a blank screen; NULL if it shows something. */
const char *vlcd_blank_reason(vlcd *lcd);
/* What the lines that make a strobe did instead; empty if each has been at both levels. */
void vlcd_describe_idle_lines(const vlcd *lcd, char *out, size_t size);

typedef struct {
    char text[400];
} vlcd_words;
vlcd_words vlcd_transfer_words(const vlcd *lcd, const vlcd_transfer *transfer);
/* The character that a transfer put into text RAM, or 0. */
uint32_t vlcd_transfer_character(const vlcd *lcd, const vlcd_transfer *transfer);
/* The registers of all chips, as lines of text. */
void vlcd_describe_registers(const vlcd *lcd, char *out, size_t size);

/* Where a dot comes from, and the transfer that last wrote there. */
typedef struct {
    char address[80];
    unsigned chip;
    size_t count;
    uint32_t addresses[3];
    bool written;
    vlcd_transfer transfer;
    char source[400];
} vlcd_origin;
vlcd_origin vlcd_origin_of(const vlcd *lcd, int x, int y);
/* Stops noting who wrote what, which makes a run with no golden a little faster. */
void vlcd_forget_writers(vlcd *lcd);

typedef enum {
    VLCD_PHASE_PLAIN, /* no block over a glyph; blinking text and cursors shown */
    VLCD_PHASE_OTHER,
    VLCD_PHASE_LIVE, /* whichever the time gives */
} vlcd_phase;

enum {
    VLCD_DOT_ON = 1,
    VLCD_DOT_OVERDRIVEN = 2, /* scanned at a higher duty than the glass is made for */
    VLCD_DOT_UNSCANNED = 4,
    VLCD_DOT_UNWRITTEN = 8, /* from RAM that nobody wrote, or in a mid-run capture was not seen written */
};

#define VLCD_LONGEST_EXPOSURE (10 * VLCD_S)

/* What the glass is told to show. */
typedef struct {
    uint8_t *dots;   /* VLCD_DOT_ flags */
    uint32_t *cells; /* Unicode */
    bool lit;        /* the backlight */
} vlcd_frame;

/* Valid until the instance is next changed or scanned in another phase. */
const vlcd_frame *vlcd_scan(vlcd *lcd, vlcd_phase phase);
/* The phase that still outputs use. */
vlcd_phase vlcd_still_phase(const vlcd *lcd);

/* The state of the bus and the chips is plain data. Findings are not part of it. */
/* A second instance in the same state, without hooks or findings. NULL if memory runs out. */
vlcd *vlcd_clone(const vlcd *lcd);
size_t vlcd_snapshot_size(const vlcd *lcd);
void vlcd_snapshot_save(const vlcd *lcd, void *snapshot);
void vlcd_snapshot_load(vlcd *lcd, const void *snapshot);

#endif
