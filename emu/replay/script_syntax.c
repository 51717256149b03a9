#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <vlcd/tooling/script.h>

char *vlcd_script_word(vlcd_script *self)
{
    char *word = self->rest;
    while (*word == ' ' || *word == '\t' || *word == ',' || !strncmp(word, "\xC2\xA0", 2))
        word += *word == '\xC2' ? 2 : 1;
    if (self->at_end || !*word || *word == '#' || *word == ';') {
        self->rest = self->at_end ? self->rest : word + (*word == '#' ? strlen(word) : *word == ';');
        self->at_end = true;
        return NULL;
    }
    char *end = word;
    if (*word == '"')
        for (end++; *end && *end != '"'; end++)
            end += *end == '\\' && end[1];
    while (*end && !strchr(" \t,;#", *end) && strncmp(end, "\xC2\xA0", 2) != 0)
        end++;
    self->at_end = *end == ';' || *end == '#';
    self->rest = end + (*end == '#' ? strlen(end) : *end == '\xC2' ? 2 : *end != '\0');
    *end = '\0';
    return word;
}

const char *vlcd_script_hex(const char *text, uint8_t *byte)
{
    text += vlcd_starts_with(text, "0x") ? 2 : 0;
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    *byte = (uint8_t)strtoul(text, NULL, 16);
    return digits == 1 || digits == 2 ? text + digits : NULL;
}

bool vlcd_script_character(vlcd_script *self, const char **text, int64_t *character)
{
    if (!**text)
        return vlcd_fail(self->error, "the string has no closing quote");
    if (**text == '\\' && (*text)[1] == 'x') {
        char digits[3];
        vlcd_format(digits, sizeof digits, "%.2s", *text + 2);
        uint8_t code;
        if (vlcd_script_hex(digits, &code) != digits + 2)
            return vlcd_fail(self->error, "\\x needs two hexadecimal digits");
        *text += 4;
        *character = -1 - code;
        return true;
    }
    if (**text == '\\' && (*text)[1] && strchr("nrt", (*text)[1])) {
        *character = -1 - ((*text)[1] == 'n' ? '\n' : (*text)[1] == 'r' ? '\r' : '\t');
        *text += 2;
        return true;
    }
    if (**text == '\\' && (*text)[1] != '"' && (*text)[1] != '\\')
        return vlcd_fail(self->error, "a string knows only \\\", \\\\, \\n, \\r, \\t and \\xNN");
    *text += **text == '\\';
    *character = vlcd_utf8_take(text);
    return *character != VLCD_NOT_UTF8 || vlcd_fail(self->error, "not UTF-8; save the file as UTF-8");
}

bool vlcd_script_time(vlcd_script *self, const char *word, vlcd_time *time)
{
    vlcd_label joined; /* "2 ms" is two words */
    const char *unit = word && *word && word[strspn(word, "0123456789.")] == '\0' && strcmp(word, "0") != 0
                           ? vlcd_script_word(self)
                           : NULL;
    vlcd_format(joined.text, sizeof joined.text, "%s%s", word ? word : "", unit ? unit : "");
    return (vlcd_parse_time(joined.text, time) && *time >= 0) ||
           vlcd_fail(self->error, "expected a time with a unit, such as 40us or 1.5ms");
}

const char *vlcd_script_name(vlcd_script *self)
{
    char *word = vlcd_script_word(self);
    size_t length = word ? strlen(word) : 0;
    if (length < 3 || word[0] != '"' || word[length - 1] != '"')
        return word;
    word[length - 1] = '\0';
    return word + 1;
}

bool vlcd_script_path(vlcd_script *self, char path[VLCD_PATH_MAX])
{
    const char *word = vlcd_script_name(self);
    if (!word || *word == '"')
        return vlcd_fail(self->error, "expected a file");
    vlcd_path_beside(path, VLCD_PATH_MAX, self->name, word);
    return true;
}

char *vlcd_script_pair(vlcd_script *self, char *word)
{
    char *equals = word ? strchr(word, '=') : NULL;
    if (!equals) {
        vlcd_set_error(self->error, "expected NAME=VALUE");
        return NULL;
    }
    *equals = '\0';
    return equals + 1;
}

bool vlcd_script_choice(vlcd_script *self, const char *choices, const char *first, const char *second,
                        const char *third, int *choice)
{
    const char *word = vlcd_script_word(self), *const words[] = {first, second, third};
    for (*choice = 0; word && *choice < 3; ++*choice)
        if (words[*choice] && vlcd_same(word, words[*choice]))
            return true;
    return vlcd_fail(self->error, "expected %s", choices);
}

bool vlcd_script_version(vlcd_script *self)
{
    int choice;
    return vlcd_script_choice(self, "version 1, the only one this release reads", "1", NULL, NULL, &choice);
}

static bool run_statement(vlcd_script *self, const char *name, const vlcd_statement *statements, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!vlcd_same(name, statements[i].name) && !vlcd_same(name, statements[i].brief))
            continue;
        if (!statements[i].run(self))
            return vlcd_fail(self->error, "%s: %s", statements[i].name, self->error->message);
        const char *extra = vlcd_script_word(self);
        return !extra ||
               vlcd_fail(self->error, "%s: \"%.40s\" is one word too many", statements[i].name, extra);
    }
    vlcd_guess guess = {.word = name};
    for (size_t i = 0; i < count; i++)
        vlcd_guess_offer(&guess, statements[i].name);
    return vlcd_fail(self->error, "unknown statement \"%.40s\"; did you mean \"%s\"?", name, guess.best);
}

bool vlcd_script_line(vlcd_script *self, char *line, const vlcd_statement *statements, size_t count)
{
    for (self->rest = line; *self->rest;) {
        self->at_end = false;
        const char *name = vlcd_script_word(self);
        if (name && !run_statement(self, name, statements, count))
            return vlcd_fail(self->error, "%s:%" PRIu64 ": %s", self->name, self->line, self->error->message);
    }
    return true;
}
