/* Recognises a script. replay/script.c runs it, since a script needs the module's answers. */
#include "formats/trace.h"

#include <string.h>

static bool starts_with_any(const char *text, const char *const *prefixes, size_t count)
{
    while (count && !vlcd_starts_with(text, prefixes[count - 1]))
        count--;
    return count;
}

/* Without its header line, a script is known by its first statement. That must outrank CSV, whose rows a
 * statement such as "nibble 3 3 3 2" resembles, but not take in a table's title. */
static bool is_statement(const char *text)
{
    static const char *const writes[] = {"cmd ", "c ", "data ", "d ", "nibble ", "n "};
    static const char *const others[] = {"bus 4",   "bus 8",   "bus auto", "pace on",    "pace off",
                                         "reset\n", "reset\r", "reset;",   "select all", "select none"};
    static const char *const numbers[] = {"wait ", "at ", "select "}, *const pairs[] = {"pin ", "timing "};
    const char *word = text + strcspn(text, " \r\n");
    word += strspn(word, " ");
    size_t digits = strspn(word, "0123456789abcdefABCDEFx");
    bool is_byte = *word == '"' ||
                   (digits && digits <= (word[1] == 'x' ? 4u : 2u) && strchr(" \t\r\n,;*#", word[digits]));
    return (is_byte && starts_with_any(text, writes, VLCD_COUNT(writes))) ||
           starts_with_any(text, others, VLCD_COUNT(others)) ||
           (*word >= '0' && *word <= '9' && starts_with_any(text, numbers, VLCD_COUNT(numbers))) ||
           (word[strcspn(word, "= \r\n")] == '=' && starts_with_any(text, pairs, VLCD_COUNT(pairs)));
}

static int rank(vlcd_trace *trace)
{
    if (!trace->input)
        return 0;
    const char *text = trace->input->next;
    for (text += strspn(text, " \t\r\n"); *text == '#'; text += strspn(text, " \t\r\n"))
        text += strcspn(text, "\r\n");
    if (vlcd_starts_with(text, "vlcd-script"))
        return 9;
    return is_statement(text) || strstr(text, "\nvlcd-script") ? 4 : 0;
}

const vlcd_trace_format vlcd_format_script = {.name = "script", .rank = rank};
