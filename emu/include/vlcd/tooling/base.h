/* Text, numbers and files, as both the emulator and its front ends need them.
 *
 * Headers under tooling/ serve the programs in tools/. They are not installed and may change. */
#ifndef VLCD_TOOLING_BASE_H
#define VLCD_TOOLING_BASE_H

#include <stdarg.h>
#include <stdio.h>
#include <vlcd/vlcd.h>

#define VLCD_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define VLCD_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define VLCD_PATH_MAX 4096

/* Times lie within +-VLCD_TIME_MAX, so the distance from either marker to a time cannot overflow. */
#define VLCD_TIME_MAX (INT64_C(1) << 61)
#define VLCD_NEVER (-(INT64_C(1) << 62))
#define VLCD_FOREVER (INT64_C(1) << 62)

static inline int64_t vlcd_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t vlcd_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* Text. The formatters truncate, and leave only printable UTF-8 and the line breaks of the format itself. */
bool vlcd_printable(uint32_t character);
void vlcd_vformat(char *buffer, size_t size, const char *format, va_list arguments) VLCD_PRINTF(3, 0);
void vlcd_format(char *buffer, size_t size, const char *format, ...) VLCD_PRINTF(3, 4);
void vlcd_append(char *buffer, size_t size, const char *format, ...) VLCD_PRINTF(3, 4);
/* For text that the formatters made, whose line breaks are meant. */
void vlcd_append_lines(char *buffer, size_t size, const char *lines);
/* As one word for a shell. Every suggested command goes through here. */
void vlcd_print_quoted(FILE *out, const char *word);
void vlcd_set_error(vlcd_error *error, const char *format, ...) VLCD_PRINTF(2, 3);
/* Sets the message and is false, for `return vlcd_fail(...)`. */
#define vlcd_fail(...) (vlcd_set_error(__VA_ARGS__), false)

#define VLCD_NOT_UTF8 UINT32_MAX
/* Takes one character from a NUL-terminated text, or one byte if that is VLCD_NOT_UTF8. */
uint32_t vlcd_utf8_take(const char **text);
/* Writes up to four bytes, unterminated, and returns how many. */
size_t vlcd_utf8_put(char *out, uint32_t character);
char *vlcd_trim(char *text);
/* Cuts the next line, with its LF, CRLF or CR, off a text in place. NULL at the end. */
char *vlcd_take_line(char **text);
/* These ignore the case of ASCII letters, whatever the locale. */
bool vlcd_same(const char *a, const char *b);
const char *vlcd_contains(const char *text, const char *part); /* where, or NULL */
bool vlcd_starts_with(const char *text, const char *prefix);
bool vlcd_ends_with(const char *text, const char *suffix);

static inline char vlcd_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool vlcd_is_letter(char c)
{
    return vlcd_lower(c) >= 'a' && vlcd_lower(c) <= 'z';
}

static inline bool vlcd_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Finds the nearest of some candidates to a misspelt word. Start as {.word = ...}. */
typedef struct {
    const char *word, *best;
    size_t distance;
} vlcd_guess;
void vlcd_guess_offer(vlcd_guess *guess, const char *candidate);

/* Numbers. None of this depends on the locale. */
typedef struct {
    char text[40];
} vlcd_label;
vlcd_label vlcd_time_label(vlcd_time time); /* "1.52 ms" */
vlcd_label vlcd_rate_label(int64_t hz);     /* "270 kHz" */
vlcd_label vlcd_decimal_label(int64_t value, int decimals);
/* Reads a decimal with a point or comma and an optional exponent, times 10^scale, rounded. Returns where
 * it ends, or NULL if there is none or it exceeds VLCD_TIME_MAX. */
const char *vlcd_take_decimal(const char *text, int scale, int64_t *value);
/* The power of ten from a unit such as "ms" to picoseconds. */
bool vlcd_parse_time_unit(const char *unit, int *scale);
bool vlcd_parse_time(const char *text, vlcd_time *time);
bool vlcd_parse_rate(const char *text, int64_t *hz);
/* "2.5V", "700 mV", or a bare number of volts; from 0 to 50 V. */
bool vlcd_parse_volts(const char *text, int *millivolts);
/* Rounds down. The rate is at most 1 THz, and the result must fit. */
vlcd_time vlcd_ticks_to_time(int64_t ticks, int64_t hz);
/* Decimal, or hexadecimal after 0x. */
bool vlcd_parse_integer(const char *text, int64_t low, int64_t high, int64_t *value);
bool vlcd_parse_flag(const char *text, bool *value);

/* A file that is built into the program. A table of them ends with a NULL name. */
typedef struct {
    const char *name, *text;
} vlcd_builtin;

/* Reads a whole file, unpacked and as UTF-8 if it was UTF-16 or UTF-32. The caller frees the result, which
 * is NUL-terminated. With a NULL `size` the file must be text. */
char *vlcd_read_file(const char *path, size_t *size, vlcd_error *error);
/* `path` as seen from the folder that holds `file`. */
void vlcd_path_beside(char *out, size_t size, const char *file, const char *path);

/* The caller frees the result with cJSON_Delete(). It is an object whose "format" this release can read. */
struct cJSON *vlcd_json_parse(const char *text, const char *name, vlcd_error *error);
struct cJSON *vlcd_json_load(const char *path, vlcd_error *error);
/* The same for a value of any kind. */
struct cJSON *vlcd_json_value(const char *text, const char *name, vlcd_error *error);
/* The text of a string, number or boolean; NULL for anything else. A number is written to `scratch`. */
const char *vlcd_json_scalar(const struct cJSON *item, vlcd_label *scratch);

/* An output file. A regular file is replaced whole at the commit; "-", pipes and devices are written in
 * place. Commit and discard both free it. */
typedef struct vlcd_output vlcd_output;
vlcd_output *vlcd_output_open(const char *path, vlcd_error *error);
FILE *vlcd_output_stream(vlcd_output *output);
/* False if anything written so far has failed. */
bool vlcd_output_flush(vlcd_output *output, vlcd_error *error);
bool vlcd_output_commit(vlcd_output *output, vlcd_error *error);
void vlcd_output_discard(vlcd_output *output);
bool vlcd_output_save(const char *path, const void *bytes, size_t size, vlcd_error *error);

#endif
