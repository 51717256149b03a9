/* Reads the font format that docs/modules.md describes. */
#include "module/module.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *alias, *name;
} aliases[] = {{"a00", "japanese"},    {"0a", "japanese"},         {"jt", "japanese"},
               {"jp", "japanese"},     {"0b", "european"},         {"et", "european"},
               {"ep", "european"},     {"st7066u-0b", "european"}, {"a02", "european-a02"},
               {"0r", "european-a02"}, {"0t", "cyrillic"},         {"ct", "cyrillic"},
               {"cp", "cyrillic"},     {"0101", "t6963c-0101"}};

const vlcd_builtin *vlcd_font_builtin(const char *name)
{
    for (size_t i = 0; i < VLCD_COUNT(aliases); i++)
        if (vlcd_same(name, aliases[i].alias))
            name = aliases[i].name;
    for (const vlcd_builtin *font = vlcd_builtin_fonts; font->name; font++)
        if (vlcd_same(name, font->name))
            return font;
    return NULL;
}

typedef struct {
    vlcd_font *font;
    int code, row; /* the glyph being read, or -1 */
    bool versioned, defined[256];
} font_parser;

static bool take_hex(const char *word, size_t most, uint32_t *value)
{
    size_t digits = strspn(word, "0123456789abcdefABCDEF");
    *value = (uint32_t)strtoul(word, NULL, 16);
    return digits >= 2 && digits <= most && !word[digits];
}

/* Each returns what is wrong, or NULL. */
static const char *take_meaning(font_parser *parser, const char *word)
{
    vlcd_font *font = parser->font;
    uint32_t unicode;
    if (!vlcd_starts_with(word, "U+") || !take_hex(word + 2, 6, &unicode))
        return "expected a meaning such as U+0041 after the code";
    if (unicode < ' ' || (unicode >= 0x7F && unicode < 0xA0) || (unicode >= 0xD800 && unicode < 0xE000) ||
        unicode == 0xFFFE || unicode == 0xFFFF || unicode > 0x10FFFF)
        return "the meaning is not a printable character";
    if (!font->unicode[parser->code]) {
        font->unicode[parser->code] = unicode;
        return NULL;
    }
    if (font->alias_count == VLCD_MAX_ALIASES)
        return "more than the limit of 64 second meanings";
    font->aliases[font->alias_count].unicode = unicode;
    font->aliases[font->alias_count++].code = (uint8_t)parser->code;
    return NULL;
}

static const char *take_heading(font_parser *parser, char *line)
{
    char *rest;
    uint32_t code;
    if (!take_hex(strtok_r(line, " \t", &rest), 2, &code))
        return "expected a two-digit hexadecimal code, or a row of five of # and .";
    if (parser->defined[code])
        return "this code is already defined";
    parser->defined[code] = true;
    parser->code = (int)code;
    parser->row = 0;
    const char *fault = NULL;
    for (const char *word; !fault && (word = strtok_r(NULL, " \t", &rest));)
        fault = take_meaning(parser, word);
    return fault;
}

static const char *take_line(font_parser *parser, char *line)
{
    if (!parser->versioned) {
        parser->versioned = true;
        bool marked = vlcd_starts_with(line, "vlcd-font");
        return marked && !strcmp(vlcd_trim(line + 9), "1")
                   ? NULL
                   : "expected \"vlcd-font 1\", the only format this release reads";
    }
    if (*line != '#' && *line != '.')
        return take_heading(parser, line);
    if (strspn(line, "#.") != 5 || line[5])
        return "a row of dots is five of # and .";
    if (parser->code < 0 || parser->row == VLCD_GLYPH_ROWS)
        return parser->code < 0 ? "dots before the first code" : "a glyph has at most 11 rows";
    unsigned dots = 0;
    for (int x = 0; x < 5; x++)
        dots = dots << 1 | (line[x] == '#');
    parser->font->rows[parser->code][parser->row++] = (uint8_t)dots;
    return NULL;
}

bool vlcd_font_parse(vlcd_font *font, char *text, const char *name, vlcd_error *error)
{
    memset(font, 0, sizeof *font);
    font_parser parser = {.font = font, .code = -1};
    size_t number = 0;
    for (char *line; (line = vlcd_take_line(&text));) {
        number++;
        line[strcspn(line, ";")] = '\0';
        line = vlcd_trim(line);
        const char *fault = *line ? take_line(&parser, line) : NULL;
        if (fault)
            return vlcd_fail(error, "%s:%zu: %s", name, number, fault);
    }
    return parser.code >= 0 || vlcd_fail(error, "%s: the font has no glyphs", name);
}

bool vlcd_font_load(vlcd_font *font, const char *name, vlcd_error *error)
{
    const vlcd_builtin *builtin = vlcd_font_builtin(name);
    if (!builtin && access(name, F_OK)) {
        char known[200] = "";
        for (builtin = vlcd_builtin_fonts; builtin->name; builtin++)
            vlcd_append(known, sizeof known, "%s%s", known[0] ? ", " : "", builtin->name);
        return vlcd_fail(error, "\"%s\" is neither a file nor one of %s", name, known);
    }
    vlcd_set_error(error, "out of memory");
    char *text = builtin ? strdup(builtin->text) : vlcd_read_file(name, NULL, error);
    bool loaded = text && vlcd_font_parse(font, text, name, error);
    free(text);
    return loaded;
}

int vlcd_font_code(const vlcd_font *font, uint32_t unicode)
{
    for (int code = 0; code < 256; code++)
        if (unicode && font->unicode[code] == unicode)
            return code;
    for (size_t i = 0; i < font->alias_count; i++)
        if (font->aliases[i].unicode == unicode)
            return font->aliases[i].code;
    return -1;
}
