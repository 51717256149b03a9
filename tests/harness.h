/* Test registration, and a host that drives a module's pins through the public header alone. */
#ifndef VLCD_TESTS_HARNESS_H
#define VLCD_TESTS_HARNESS_H

#include <check.h>
#include <string.h>
#include <vlcd/tooling/inspect.h>

void harness_add(const TTest *test, int count);

/* A test that runs with `_i` from 0 to count - 1. Each runs in an empty folder of its own. */
#define TEST_EACH(name, count)                                                                               \
    static void name##_body(int _i);                                                                         \
    START_TEST(name)                                                                                         \
    {                                                                                                        \
        name##_body(_i);                                                                                     \
    }                                                                                                        \
    END_TEST                                                                                                 \
    __attribute__((constructor)) static void name##_add(void)                                                \
    {                                                                                                        \
        harness_add(name, (int)(count));                                                                     \
    }                                                                                                        \
    static void name##_body(__attribute__((unused)) int _i)
#define TEST(name) TEST_EACH(name, 1)

#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

void write_file(const char *path, const char *text);
/* A seeded generator; the result is below `limit`. */
unsigned random_below(uint64_t *state, unsigned limit);

typedef struct {
    vlcd *lcd;
    bool intel, four_bit, polls; /* a T6963C's bus; bytes go as two nibbles; a status read precedes each */
    unsigned enables, selects;   /* bit 0 is E or E1; bit n is the level of CS(n+1) */
    vlcd_time latched, gap;      /* the last latching edge, and the usual time to the next */
    vlcd_time once;              /* if not 0, the time to the very next */
} host;

/* `settings` are parted by spaces. The instance is closed when the test ends. */
host *open_host(const char *module, const char *settings);
/* A character module after the 8-bit or the 4-bit initialisation, with two lines and the display on. */
host *open_character(const char *module, const char *settings, bool four_bit);

uint8_t strobe(host *self, bool data, bool read, uint8_t byte);
void put(host *self, bool data, uint8_t byte);
uint8_t get(host *self, bool data);
/* Cxx and Dxx write a byte, Nx and Mx an instruction or a data nibble; S and R read; "text" is data;
 * +N puts the next latching edge N ns after the last. */
void send(host *self, const char *traffic);
void pause_for(host *self, vlcd_time time);

/* The rules found, sorted and parted by spaces. An error has a ! after it, and a note a ?. The note on other
 * variants is left out. */
const char *found(host *self);
const vlcd_entry *entry_of(host *self, const char *rule);
/* The text without trailing spaces, with | between rows. */
const char *rows(host *self);
/* Dots as # and . */
const char *dots_at(host *self, int x, int y, int count);
int dots_on(host *self);

#endif
