#include "hdl/options.h"

#include "command/command.h"

#include <string.h>

enum { MAX_WORDS = 256 };
static const char PLUSARG[] = "+vlcd-";

static char **command_line;

/* GHDL has no call for plusargs, but the C library shows the command line to every constructor. */
__attribute__((constructor)) static void keep_command_line(int count, char **arguments)
{
    (void)count;
    command_line = arguments;
}

/* Parts the text at spaces, but not within quotes. Returns the end of the list, or NULL. */
static char **split(char *text, char **word, char **full, vlcd_error *error)
{
    for (char *to = text; *(text += strspn(text, " \t\n")); *to++ = '\0') {
        char quote = 0;
        if (word == full) {
            vlcd_set_error(error, "OPTIONS has more than the limit of %d words", MAX_WORDS);
            return NULL;
        }
        for (*word++ = to; *text && (quote || !strchr(" \t\n", *text)); text++) {
            if (quote ? *text == quote : *text == '\'' || *text == '"')
                quote = (char)(quote ? '\0' : *text);
            else
                *to++ = *text;
        }
        if (quote) {
            vlcd_set_error(error, "OPTIONS has a quote that is not closed");
            return NULL;
        }
        text += *text != '\0';
    }
    return word;
}

static bool take_plusarg(cli_options *options, const char *argument, vlcd_error *error)
{
    const char *name = argument + strlen(PLUSARG), *value = strchr(name, '=');
    vlcd_label option;
    bool takes_value;
    vlcd_format(option.text, sizeof option.text, "%.*s", (int)strcspn(name, "="), name);
    bool taken = cli_options_find(options->command, option.text, &takes_value, error) &&
                 (value || !takes_value || vlcd_fail(error, "it needs = and a value")) &&
                 cli_options_apply(options, option.text, value ? value + 1 : NULL, error);
    return taken || vlcd_fail(error, "%s%s: %s", PLUSARG, option.text, error->message);
}

bool hdl_options_read(cli_options *options, char *words, vlcd_error *error)
{
    char *list[MAX_WORDS], **next = list, **end = split(words, list, list + MAX_WORDS, error);
    bool read = end;
    while (read && next < end)
        read = **next == '-' && (*next)[1] ? cli_take_option(options, &next, end, error) ||
                                                 vlcd_fail(error, "OPTIONS: %s", error->message)
                                           : vlcd_fail(error, "OPTIONS: \"%s\" is not an option", *next);
    /* Even after a fault, so that a JUnit file named there is known. */
    vlcd_error later;
    for (char **argument = command_line; argument && *argument; argument++)
        if (!strncmp(*argument, PLUSARG, strlen(PLUSARG)))
            read &= take_plusarg(options, *argument, read ? error : &later);
    return read;
}
