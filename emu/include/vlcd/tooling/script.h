/* The syntax that all scripts share. Each kind of script brings its own statements. */
#ifndef VLCD_TOOLING_SCRIPT_H
#define VLCD_TOOLING_SCRIPT_H

#include <vlcd/tooling/replay.h>

typedef struct {
    vlcd *lcd;
    void *context; /* the statements' own */
    const char *name;
    uint64_t line;
    const vlcd_replay_hooks *hooks;
    vlcd_error *error;
    char *rest;  /* of the line */
    bool at_end; /* of the statement */
} vlcd_script;

typedef struct {
    const char *name, *brief;
    bool (*run)(vlcd_script *self);
} vlcd_statement;

/* Runs a line's statements, and cuts the line up as it goes. */
bool vlcd_script_line(vlcd_script *self, char *line, const vlcd_statement *statements, size_t count);

/* The next word or quoted string of the statement; NULL after its last. */
char *vlcd_script_word(vlcd_script *self);
/* Two hexadecimal digits, with or without 0x. Returns where they end, or NULL. */
const char *vlcd_script_hex(const char *text, uint8_t *byte);
/* One character of a quoted string, which `text` is inside of. A \xNN, \n, \r or \t is returned as -1 minus
 * its code. */
bool vlcd_script_character(vlcd_script *self, const char **text, int64_t *character);
/* Takes the next word too if `word` has no unit. */
bool vlcd_script_time(vlcd_script *self, const char *word, vlcd_time *time);
/* The next word without its quotes, which a name with a space or a # needs. */
const char *vlcd_script_name(vlcd_script *self);
/* The next name as a file, seen from the script's folder. */
bool vlcd_script_path(vlcd_script *self, char path[VLCD_PATH_MAX]);
/* Splits NAME=VALUE and returns the value. */
char *vlcd_script_pair(vlcd_script *self, char *word);
/* Takes one of up to three words. */
bool vlcd_script_choice(vlcd_script *self, const char *choices, const char *first, const char *second,
                        const char *third, int *choice);
/* Reports an expectation; the words are for an unmet one. What lies beyond --at is not judged. */
void vlcd_script_judge(vlcd_script *self, bool met, const char *format, ...) VLCD_PRINTF(3, 4);

/* Whether a quoted text stands anywhere in a row. False if it could never. */
bool vlcd_script_shows(vlcd_script *self, const char *quoted, bool *shown);

/* Statements that every script has. */
bool vlcd_script_version(vlcd_script *self);
bool vlcd_script_expect(vlcd_script *self);

#endif
