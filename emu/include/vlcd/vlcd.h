/* libvlcd: a virtual LCD module for driver tests and other emulators.
 *
 * This header is the whole stable interface. Instances share nothing, so different threads may use
 * different instances. No function prints or exits. */
#ifndef VLCD_VLCD_H
#define VLCD_VLCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define VLCD_API __attribute__((visibility("default")))
#else
#define VLCD_API
#endif

typedef struct vlcd vlcd;

/* Virtual time in picoseconds. It passes only in vlcd_advance() and vlcd_set_pins(). */
typedef int64_t vlcd_time;
#define VLCD_NS INT64_C(1000)
#define VLCD_US INT64_C(1000000)
#define VLCD_MS INT64_C(1000000000)
#define VLCD_S INT64_C(1000000000000)

/* Filled in by a call that fails. Every `error` argument may be NULL. */
typedef struct {
    char message[4096];
} vlcd_error;

typedef enum {
    VLCD_DB0,
    VLCD_DB1,
    VLCD_DB2,
    VLCD_DB3,
    VLCD_DB4,
    VLCD_DB5,
    VLCD_DB6,
    VLCD_DB7,
    VLCD_RS,
    VLCD_RW,
    VLCD_E,
    VLCD_E2,
    VLCD_CS1,
    VLCD_CS2,
    VLCD_CS3,
    VLCD_CS4,
    VLCD_RST,
    VLCD_WR,
    VLCD_RD,
    VLCD_CE,
    VLCD_HALT,
    VLCD_SCL,
    VLCD_SDA,
    VLCD_DI = VLCD_RS,
    VLCD_CD = VLCD_RS,
    VLCD_E1 = VLCD_E,
    /* A 74HC595 backpack's clock, data and latch. */
    VLCD_SCK = VLCD_SCL,
    VLCD_SER = VLCD_SDA,
    VLCD_RCK = VLCD_CE,
} vlcd_pin;

/* Voltage levels, not logical ones: /RST is active at VLCD_LOW. */
typedef enum { VLCD_LOW, VLCD_HIGH, VLCD_UNDRIVEN, VLCD_UNKNOWN, VLCD_PULLED_UP } vlcd_level;

/* VLCD_CONTROL takes instructions and gives status, whatever level selects that on the chip. */
typedef enum { VLCD_CONTROL, VLCD_DATA } vlcd_register;

typedef enum { VLCD_WARNING = 1, VLCD_ERROR = 2 } vlcd_severity;

/* All breaches of one rule at one severity. Fields may be added at the end. */
typedef struct {
    const char *rule;
    vlcd_severity severity;
    uint64_t count;      /* strobes */
    vlcd_time time;      /* of the first */
    const char *message; /* about the first */
    const char *source;  /* "driver.c:42" from vlcd_set_source(), or "" */
} vlcd_finding;

VLCD_API const char *vlcd_version(void);

/* `module` is a built-in name or a JSON file. `settings` is NULL or a NULL-terminated list of "key=value".
 * Returns NULL on failure. RW, RD, CE, RST and HALT start as boards strap them; other pins start undriven. */
VLCD_API vlcd *vlcd_open(const char *module, const char *const *settings, vlcd_error *error);
/* Discards a recording that was not ended. NULL is allowed. */
VLCD_API void vlcd_close(vlcd *lcd);

/* Time never runs backwards and stops at about 26 days. */
VLCD_API void vlcd_advance(vlcd *lcd, vlcd_time duration);
VLCD_API vlcd_time vlcd_now(const vlcd *lcd);

/* Pins. Changes with no vlcd_advance() between them happen together. */
VLCD_API void vlcd_set_pin(vlcd *lcd, vlcd_pin pin, vlcd_level level);
/* Drives the DB lines in `mask` with those bits of `value`. */
VLCD_API void vlcd_set_data(vlcd *lcd, uint8_t mask, uint8_t value);
VLCD_API void vlcd_release_data(vlcd *lcd);
/* The level on the wire. Reading a DB line is the host sampling it, and is checked as such. */
VLCD_API vlcd_level vlcd_get_pin(vlcd *lcd, vlcd_pin pin);
VLCD_API uint8_t vlcd_get_data(vlcd *lcd);
/* Names the code behind the calls that follow. `file` must outlive the instance, as __FILE__ does. */
VLCD_API void vlcd_set_source(vlcd *lcd, const char *file, int line);

/* For a simulator that keeps the time and resolves the wires itself. In a word of pins, bit n is pin n. */
/* As the datasheet has it; NULL unless the pin is one that a host is wired to. */
VLCD_API const char *vlcd_pin_name(const vlcd *lcd, vlcd_pin pin);
/* Moves on to `time` and says what the host drives from then on. A pin in `unknown` is undriven or, if it is
 * in `high` too, at an unknown level. Of several calls with one time only the last counts. The first levels
 * are a state, not edges. */
VLCD_API void vlcd_set_pins(vlcd *lcd, vlcd_time time, uint32_t high, uint32_t unknown);

typedef struct {
    uint32_t driven, high;
    uint32_t settling; /* driven, but not yet at the level in `high` */
    vlcd_time until;   /* when to ask again if no pin changes before; INT64_MAX for never */
} vlcd_drive;
/* What the module itself drives now. It answers a pin change once time has moved on. This is not a sample. */
VLCD_API vlcd_drive vlcd_get_drive(const vlcd *lcd);

/* Is told of each breach as it is found, with that breach's time and message and the count so far. One that a
 * wake-up may yet excuse comes as a warning. It must make no call on the instance. NULL ends the calls. */
typedef void vlcd_listener(void *context, const vlcd_finding *finding);
VLCD_API void vlcd_on_finding(vlcd *lcd, vlcd_listener *listener, void *context);

/* Bytes, for emulators without pins. A call is one strobe that takes no time: busy times and the protocol
 * are checked, bus timing is not. Bit n of `chips` selects chip n. In 4-bit mode bits 7 to 4 count. */
VLCD_API void vlcd_write(vlcd *lcd, unsigned chips, vlcd_register target, uint8_t byte);
VLCD_API uint8_t vlcd_read(vlcd *lcd, unsigned chips, vlcd_register source);

/* Says that the host has finished, so that the results include what it left half done, such as half a byte.
 * More traffic takes that back. */
VLCD_API void vlcd_finish(vlcd *lcd);

/* Results. Asking for them changes nothing. A returned pointer is valid until the instance is next changed or
 * closed. */
/* UTF-8, one full-width line per row; "" on a module without text. */
VLCD_API const char *vlcd_text(vlcd *lcd);
/* One byte per dot, row by row; 1 is on. `width` and `height` may be NULL. */
VLCD_API const uint8_t *vlcd_dots(vlcd *lcd, int *width, int *height);
/* Errors come first. Findings about the picture, such as unwritten-ram, describe the present screen. */
VLCD_API size_t vlcd_finding_count(vlcd *lcd);
/* NULL past the last one. */
VLCD_API const vlcd_finding *vlcd_finding_at(vlcd *lcd, size_t index);

/* Goldens are .txt, .pbm or .png files. On false, `error` says what differs or why the file is unusable. */
VLCD_API bool vlcd_matches(vlcd *lcd, const char *path, vlcd_error *error);
VLCD_API bool vlcd_save(vlcd *lcd, const char *path, vlcd_error *error);

/* Records the pins, the chips' answers and their busy flags as VCD. The file appears when it is ended. */
VLCD_API bool vlcd_record(vlcd *lcd, const char *path, vlcd_error *error);
VLCD_API bool vlcd_record_end(vlcd *lcd, vlcd_error *error);

#ifdef __cplusplus
}
#endif
#endif
