/* vlcd: picks the command. */
#include "vlcd/commands.h"

#include <string.h>

/* The commands that are not here have executables of their own. */
static const struct {
    cli_command command;
    int (*run)(cli_options *options);
} runners[] = {{CLI_RUN, cli_run},         {CLI_DECODE, cli_decode},   {CLI_TEST, cli_test},
               {CLI_SIGNALS, cli_signals}, {CLI_MODULES, cli_modules}, {CLI_BOARDS, cli_boards},
               {CLI_EXPLAIN, cli_explain}};

static void overview(FILE *out)
{
    fputs("vlcd runs bus traffic or firmware against a virtual LCD: it shows the screen and says why it is "
          "wrong.\n\n"
          "Usage: vlcd COMMAND [OPTIONS]\n\n",
          out);
    const cli_verb *verb;
    for (size_t i = 0; (verb = cli_verb_at(i)); i++)
        fprintf(out, "  %-7s %-9s %s\n", verb->name, verb->operand, verb->summary);
    fprintf(out,
            "\nExamples:\n%s\n`vlcd COMMAND --help` lists the options; `vlcd --version` prints the version.\n"
            "Exit status: 0 passed, 1 an error finding or a mismatch, 2 bad usage or unusable input.\n",
            cli_verb_at(0)->examples);
}

static int dispatch(const cli_verb *verb, int count, char **arguments)
{
    for (size_t i = 0; i < VLCD_COUNT(runners); i++)
        if (runners[i].command == verb->command)
            return cli_main(verb->command, count - 1, arguments + 1, runners[i].run);
    bool help = count == 2 && (!strcmp(arguments[1], "--help") || !strcmp(arguments[1], "-h"));
    return help ? cli_main(verb->command, 1, arguments + 1, NULL) : cli_hand_over(verb->name, arguments);
}

int main(int count, char **arguments)
{
    const char *word = count > 1 ? arguments[1] : "";
    if (!strcmp(word, "--version") || !strcmp(word, "-V")) {
        printf("vlcd %s\n", vlcd_version());
        return CLI_PASSED;
    }
    if (!strcmp(word, "help") && count == 3) {
        word = arguments[2];
        arguments[2] = "--help";
    } else if (count < 2 || !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help")) {
        overview(count < 2 ? stderr : stdout);
        return count < 2 ? CLI_UNUSABLE : CLI_PASSED;
    }
    vlcd_guess guess = {.word = word};
    const cli_verb *verb;
    for (size_t i = 0; (verb = cli_verb_at(i)); i++) {
        if (!strcmp(word, verb->name))
            return dispatch(verb, count - 1, arguments + 1);
        vlcd_guess_offer(&guess, verb->name);
    }
    vlcd_error error;
    vlcd_set_error(&error, "unknown command \"%s\"; did you mean \"%s\"? `vlcd --help` lists them", word,
                   guess.best);
    return cli_refuse(NULL, &error, NULL);
}
