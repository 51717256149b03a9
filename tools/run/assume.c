/* A run for which no module is named. */
#include "run/options.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Makes a pipe into a file on standard input, which can be read more than once. */
static bool keep_pipe(cli_options *options, vlcd_error *error)
{
    struct stat status;
    bool piped = !strcmp(options->operand, "-");
    if ((piped ? fstat(STDIN_FILENO, &status) : stat(options->operand, &status)) || S_ISREG(status.st_mode) ||
        S_ISDIR(status.st_mode))
        return true;
    FILE *in = piped ? stdin : fopen(options->operand, "re"), *copy = in ? tmpfile() : NULL;
    char block[1 << 16];
    for (size_t size; copy && !ferror(copy) && (size = fread(block, 1, sizeof block, in));)
        fwrite(block, 1, size, copy);
    bool kept = copy && !ferror(in) && !ferror(copy) && !fseek(copy, 0, SEEK_SET) &&
                dup2(fileno(copy), STDIN_FILENO) >= 0;
    vlcd_set_error(error, "%s: cannot keep a temporary copy: %s; name the module with -m", options->operand,
                   strerror(errno));
    if (copy)
        fclose(copy);
    if (in && !piped)
        fclose(in);
    options->operand = "-";
    return kept;
}

bool cli_options_assume_module(cli_options *options, vlcd_trace_facts *facts, vlcd_error *error)
{
    facts->offer = NULL;
    if (options->module || options->program || !(options->command & CLI_WITH_MODULE))
        return true;
    options->module = options->assumed.text;
    return keep_pipe(options, error) && vlcd_guess_module(options->operand, options->map, options->settings,
                                                          &options->assumed, facts, error);
}
