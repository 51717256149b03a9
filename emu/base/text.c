/* Bounded formatting and UTF-8. Users' text reaches a message only through here, so it cannot carry a
 * terminal escape, a line break or a broken sequence into a report. */
#include <string.h>
#include <vlcd/tooling/base.h>

const char *vlcd_version(void)
{
    return VLCD_VERSION;
}

uint32_t vlcd_utf8_take(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return VLCD_NOT_UTF8;
    int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t character = bytes[0] & (0x3Fu >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return VLCD_NOT_UTF8;
        character = character << 6 | (bytes[i] & 0x3Fu);
    }
    if (character < least[more] || character > 0x10FFFF || (character >= 0xD800 && character < 0xE000))
        return VLCD_NOT_UTF8;
    *text += more;
    return character;
}

size_t vlcd_utf8_put(char *out, uint32_t character)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = more; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(lead[more] | character);
    return more + 1;
}

bool vlcd_printable(uint32_t c)
{
    static const uint32_t barred[][2] = {
        {0, 0x1F},        {0x7F, 0x9F},           /* controls */
        {0x061C, 0x061C}, {0x200E, 0x200F},       /* direction marks */
        {0x2028, 0x202E}, {0x2066, 0x2069},       /* line separators, direction overrides and isolates */
        {0xFFFE, 0xFFFF}, {0x110000, UINT32_MAX}, /* not allowed in XML */
    };
    for (size_t i = 0; i < VLCD_COUNT(barred) && c >= barred[i][0]; i++)
        if (c <= barred[i][1])
            return false;
    return true;
}

/* Puts back the line breaks that the format itself asks for. Each lies where the text before it ends. */
static void restore_line_breaks(char *buffer, const char *format, va_list arguments)
{
    char before[1024];
    for (const char *at = format; (at = strchr(at, '\n')) && (size_t)(at - format) < sizeof before; at++) {
        memcpy(before, format, (size_t)(at - format));
        before[at - format] = '\0';
        va_list copy;
        va_copy(copy, arguments);
        /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller starts the list */
        size_t length = (size_t)vsnprintf(NULL, 0, before, copy);
        va_end(copy);
        if (length < strlen(buffer))
            buffer[length] = '\n';
    }
}

void vlcd_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller starts the list */
    vsnprintf(buffer, size, format, copy);
    va_end(copy);
    for (const char *next = buffer; *next;) {
        size_t at = (size_t)(next - buffer);
        if (!vlcd_printable(vlcd_utf8_take(&next)))
            memset(buffer + at, buffer[at] == '\t' ? ' ' : '?', (size_t)(next - buffer) - at);
    }
    restore_line_breaks(buffer, format, arguments);
}

void vlcd_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(buffer, size, format, arguments);
    va_end(arguments);
}

void vlcd_append(char *buffer, size_t size, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

void vlcd_append_lines(char *buffer, size_t size, const char *lines)
{
    size_t used = strlen(buffer);
    snprintf(buffer + used, size - used, "%s", lines);
    for (const char *next = buffer + used, *at; *(at = next);) /* the cut may have split a character */
        if (vlcd_utf8_take(&next) == VLCD_NOT_UTF8)
            buffer[at - buffer] = '?';
}

void vlcd_print_quoted(FILE *out, const char *word)
{
    putc('\'', out);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", out);
        else
            putc(*word, out);
    }
    putc('\'', out);
}

void vlcd_set_error(vlcd_error *error, const char *format, ...)
{
    if (!error)
        return;
    vlcd_error fresh; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    memcpy(error->message, fresh.message, strlen(fresh.message) + 1);
}

char *vlcd_trim(char *text)
{
    /* C2 A0 is the no-break space that pasting from a web page leaves behind. */
    while (*text == ' ' || *text == '\t' || (text[0] == '\xC2' && text[1] == '\xA0'))
        text += *text == '\xC2' ? 2 : 1;
    size_t length = strlen(text);
    while (length) {
        char last = text[length - 1];
        if (last == ' ' || last == '\t' || last == '\r' || last == '\n')
            length--;
        else if (length > 1 && last == '\xA0' && text[length - 2] == '\xC2')
            length -= 2;
        else
            break;
    }
    text[length] = '\0';
    return text;
}

char *vlcd_take_line(char **text)
{
    char *line = *text, *end = line + strcspn(line, "\r\n");
    if (!*line)
        return NULL;
    *text = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    return line;
}

bool vlcd_starts_with(const char *text, const char *prefix)
{
    while (*prefix && vlcd_lower(*text++) == vlcd_lower(*prefix))
        prefix++;
    return !*prefix;
}

bool vlcd_same(const char *a, const char *b)
{
    return vlcd_starts_with(a, b) && !a[strlen(b)];
}

const char *vlcd_contains(const char *text, const char *part)
{
    while (*text && !vlcd_starts_with(text, part))
        text++;
    return *text ? text : NULL;
}

bool vlcd_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && vlcd_same(text + length - tail, suffix);
}

static size_t edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 63 };
    int64_t row[LONGEST + 1];
    size_t length = strnlen(b, LONGEST);
    for (size_t j = 0; j <= length; j++)
        row[j] = (int64_t)j;
    for (size_t i = 0; a[i] && i < LONGEST; i++) {
        int64_t diagonal = row[0]++;
        for (size_t j = 0; j < length; j++) {
            int64_t replace = diagonal + ((a[i] | 0x20) != (b[j] | 0x20));
            diagonal = row[j + 1];
            row[j + 1] = vlcd_min(replace, vlcd_min(row[j], row[j + 1]) + 1);
        }
    }
    return (size_t)row[length];
}

void vlcd_guess_offer(vlcd_guess *guess, const char *candidate)
{
    size_t distance = edit_distance(guess->word, candidate);
    if (!guess->best || distance < guess->distance) {
        guess->best = candidate;
        guess->distance = distance;
    }
}

void vlcd_path_beside(char *out, size_t size, const char *file, const char *path)
{
    const char *slash = strrchr(file, '/');
    int folder = slash && path[0] != '/' ? (int)(slash - file) + 1 : 0;
    snprintf(out, size, "%.*s%s", folder, file, path);
}
