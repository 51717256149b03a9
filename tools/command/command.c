#include "command/command.h"

#include "command/programs.h"
#include "run/files.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const cli_verb verbs[] = {
    {"run", CLI_RUN, "INPUT", " [-m MODULE]",
     "Replay a trace or run firmware; print the screen, the findings and the margins",
     "  vlcd run boot.vcd -m wh0802a --png screen.png\n"
     "  vlcd run capture.sr -m 20x4 --map RS=D0,E=D1,DB4=D2,DB5=D3,DB6=D4,DB7=D5\n"
     "  vlcd run sim.vcd -m wg12864a --expect menu.png --diff diff.png --junit report.xml\n"
     "  vlcd run menu.elf --board lcd-keypad-shield --script walk.vlcd\n"
     "  vlcd run sim.fst -m 16x2 --text -\n"},
    {"decode", CLI_DECODE, "TRACE", " [-m MODULE]", "List the transfers, with their meaning and findings",
     "  vlcd decode boot.vcd -m 16x2\n  vlcd decode boot.vcd -m 16x2 --unfolded --at 60ms\n"},
    {"view", CLI_VIEW, "INPUT", " [-m MODULE]",
     "Debug a trace or live firmware in a window; H shows the keys",
     "  vlcd view boot.vcd -m 16x2\n  vlcd view boot.vcd -m wg12864a --speed 0.01\n"
     "  vlcd view menu.elf --board lcd-keypad-shield --pause-on error\n"},
    {"avr", CLI_AVR, "FIRMWARE", " [-m MODULE]", "The same as run, for AVR firmware only",
     "  vlcd avr fw.elf -m 16x2 --mcu atmega328p --clock 16MHz \\\n"
     "      --map RS=PB0,RW=PB1,E=PB2,DB4=PD4,DB5=PD5,DB6=PD6,DB7=PD7\n"
     "  vlcd avr fw.elf -m 20x4 --clock 16MHz --backpack pcf8574 --at 2s --view\n"},
    {"test", CLI_TEST, "SUITE", "", "Run a JSON suite of traces and firmware on all cores",
     "  vlcd test suite.json --junit report.xml --html report.html\n  vlcd test suite.json --update\n"},
    {"signals", CLI_SIGNALS, "TRACE", "", "List the signals in a trace, with their edge counts",
     "  vlcd signals capture.sr\n"},
    {"modules", CLI_MODULES, "[MODULE]", "", "List the built-in modules, or show one in full",
     "  vlcd modules\n  vlcd modules 16x2 --set controller=HD44780U --set vdd=3.3\n"},
    {"boards", CLI_BOARDS, "[BOARD]", "", "List the built-in boards, or print one as JSON",
     "  vlcd boards\n  vlcd boards lcd-keypad-shield\n"},
    {"explain", CLI_EXPLAIN, "[RULE]", "", "List the rules, or explain one", "  vlcd explain busy\n"},
};

const cli_verb *cli_verb_at(size_t index)
{
    return index < VLCD_COUNT(verbs) ? &verbs[index] : NULL;
}

static const cli_verb *verb_of(cli_command command)
{
    const cli_verb *verb = verbs;
    while (verb->command != command)
        verb++;
    return verb;
}

bool cli_take_option(cli_options *options, char ***next, char **end, vlcd_error *error)
{
    static const struct {
        char letter;
        const char *name;
    } letters[] = {{'m', "module"}, {'h', "help"}, {'q', "quiet"}, {'j', "jobs"}};
    const char *argument = *(*next)++, *value = strchr(argument, '=');
    vlcd_label name;
    if (argument[1] == '-') {
        vlcd_format(name.text, sizeof name.text, "%.*s", (int)strcspn(argument + 2, "="), argument + 2);
        value = value ? value + 1 : NULL;
    } else {
        size_t i = 0;
        while (i < VLCD_COUNT(letters) && letters[i].letter != argument[1])
            i++;
        if (i == VLCD_COUNT(letters))
            return vlcd_fail(error, "unknown option %.40s", argument);
        vlcd_format(name.text, sizeof name.text, "%s", letters[i].name);
        value = argument[2] ? argument + 2 + (argument[2] == '=') : NULL;
    }
    bool takes_value;
    if (!cli_options_find(options->command, name.text, &takes_value, error))
        return false;
    if (takes_value && !value && (*next == end || !strncmp(**next, "--", 2)))
        return vlcd_fail(error, "--%s needs a value", name.text);
    return cli_options_apply(options, name.text, takes_value && !value ? *(*next)++ : value, error);
}

static bool take_arguments(cli_options *options, char **next, char **end, vlcd_error *error)
{
    const cli_verb *verb = verb_of(options->command);
    for (bool only_operands = false; next < end && !options->help;) {
        if (!only_operands && !strcmp(*next, "--")) {
            only_operands = true;
            next++;
        } else if (!only_operands && **next == '-' && (*next)[1]) {
            if (!cli_take_option(options, &next, end, error))
                return false;
        } else if (options->operand) {
            return vlcd_fail(error, "\"%s\" is one argument too many", *next);
        } else {
            options->operand = *next++;
        }
    }
    if (!options->help && !options->operand && *verb->operand != '[')
        return vlcd_fail(error, "no %s is given", verb->operand);
    return true;
}

/* For a command line that is not read to its end. */
static void find_junit(cli_options *options, char **arguments)
{
    for (; *arguments; arguments++) {
        if (!strncmp(*arguments, "--junit=", 8))
            options->outputs[CLI_JUNIT] = *arguments + 8;
        else if (!strcmp(*arguments, "--junit") && arguments[1] && strncmp(arguments[1], "--", 2) != 0)
            options->outputs[CLI_JUNIT] = arguments[1];
    }
}

static int begin(cli_options *options, int (*run)(cli_options *options))
{
    vlcd_error error;
    vlcd_trace_facts facts;
    cli_files files = {0};
    if (!cli_options_identify(options, &error) || !cli_options_check(options, &error))
        return cli_refuse(options, &error, NULL);
    cli_files_add_run(&files, options);
    if (!cli_files_check(&files, &error))
        return cli_refuse(options, &error, NULL);
    options->files_checked = options->command != CLI_TEST; /* a suite names more */
    return cli_options_assume_module(options, &facts, &error) ? run(options)
                                                              : cli_refuse(options, &error, &facts);
}

int cli_main(cli_command command, int count, char **arguments, int (*run)(cli_options *options))
{
    /* A closed pipe or a full quota must come back as an error, so that outputs are cleaned up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const cli_verb *verb = verb_of(command);
    cli_options options;
    vlcd_error error;
    cli_options_init(&options, command);
    options.arguments = arguments - 1;
    if (!take_arguments(&options, arguments, arguments + count, &error)) {
        vlcd_append(error.message, sizeof error.message, "\nUsage: vlcd %s %s%s; --help tells more",
                    verb->name, verb->operand, verb->usage);
        find_junit(&options, arguments);
        return cli_refuse(&options, &error, NULL);
    }
    int status = CLI_PASSED;
    if (options.help) {
        printf("Usage: vlcd %s %s%s [OPTIONS]\n\n%s.\n", verb->name, verb->operand, verb->usage,
               verb->summary);
        cli_options_list(command, stdout);
        printf("\nExamples:\n%s", verb->examples);
    } else {
        status = begin(&options, run);
        cli_options_release(&options);
    }
    /* A reader such as `head` that has seen enough is no fault of the run. */
    if ((!fflush(stdout) && !ferror(stdout)) || errno == EPIPE || status == CLI_UNUSABLE)
        return status;
    vlcd_set_error(&error, "standard output: cannot write: %s", strerror(errno));
    return cli_refuse(&options, &error, NULL);
}

int cli_hand_over(const char *program, char **arguments)
{
    char path[VLCD_PATH_MAX];
    vlcd_error error;
    if (cli_program_find(program, path, &error)) {
        arguments[0] = path;
        fflush(stdout);
        execv(path, arguments);
        vlcd_set_error(&error, "%s: cannot run: %s", path, strerror(errno));
    }
    cli_options options;
    cli_options_init(&options, CLI_RUN);
    find_junit(&options, arguments + 1);
    return cli_refuse(&options, &error, NULL);
}
