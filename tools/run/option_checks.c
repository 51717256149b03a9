/* Holds the options against each other. */
#include "run/options.h"

#include <string.h>
#include <sys/stat.h>

static bool is_stdout(const char *path)
{
    return path && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"));
}

bool cli_options_use_stdout(const cli_options *options)
{
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        if (is_stdout(options->outputs[i]))
            return true;
    return false;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    if (!a || !b || is_stdout(a) || !strcmp(b, "-"))
        return false;
    if (stat(a, &first))
        return !strcmp(a, b);
    return S_ISREG(first.st_mode) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_output(const cli_options *options, int index, vlcd_error *error)
{
    const char *path = options->outputs[index];
    bool clobbers = same_file(path, options->operand) || same_file(path, options->module) ||
                    (options->map && *options->map == '@' && same_file(path, options->map + 1));
    for (size_t i = 0; i < options->expectation_count; i++)
        clobbers |= same_file(path, options->expectations[i].path);
    if (clobbers)
        return vlcd_fail(error, "%s is an input of this run, and an output would overwrite it", path);
    for (int other = 0; other < index; other++)
        if (same_file(path, options->outputs[other]) ||
            (is_stdout(path) && is_stdout(options->outputs[other])))
            return vlcd_fail(error, "two outputs go to %s", is_stdout(path) ? "standard output" : path);
    return index != CLI_FRAMES || !is_stdout(path) || vlcd_fail(error, "--frames needs a folder");
}

bool cli_options_check(const cli_options *options, vlcd_error *error)
{
    if (!options->module && (options->command == CLI_AVR || options->expectation_count))
        return vlcd_fail(error, "no module is given%s; name one with -m. `vlcd modules` lists them",
                         options->expectation_count ? ", and a golden needs one" : "");
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        if (options->outputs[i] && !check_output(options, i, error))
            return false;
    for (size_t i = 0; i < options->expectation_count; i++)
        if (options->expectations[i].when == CLI_AT_TIME && options->expectations[i].time > options->at)
            return vlcd_fail(error, "%s is expected after --at has ended the run",
                             options->expectations[i].path);
    bool wants_golden =
        options->outputs[CLI_DIFF] || (options->update && !options->beside && options->command != CLI_TEST);
    return !wants_golden || options->expectation_count ||
           vlcd_fail(error, "--diff and --update need a golden; name one with --expect");
}
