/* Holds the options against each other. */
#include "run/options.h"

#include <string.h>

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

bool cli_options_check(const cli_options *options, vlcd_error *error)
{
    if (!options->module && options->expectation_count)
        return vlcd_fail(
            error, "no module is given, and a golden needs one; name it with -m. `vlcd modules` lists them");
    int to_stdout = 0;
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        to_stdout += is_stdout(options->outputs[i]);
    if (to_stdout > 1 || is_stdout(options->outputs[CLI_FRAMES]))
        return vlcd_fail(error,
                         to_stdout > 1 ? "two outputs go to standard output" : "--frames needs a folder");
    for (size_t i = 0; i < options->expectation_count; i++)
        if (options->expectations[i].when == CLI_AT_TIME && options->expectations[i].time > options->at)
            return vlcd_fail(error, "%s is expected after --at has ended the run",
                             options->expectations[i].path);
    bool wants_golden =
        options->outputs[CLI_DIFF] || (options->update && !options->beside && options->command != CLI_TEST);
    return !wants_golden || options->expectation_count || options->script ||
           vlcd_fail(error, "--diff and --update need a golden; name one with --expect");
}
