/* A run that cannot be judged. */
#include "report/report.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *cli_refusal_text(const vlcd_error *error, const vlcd_trace_facts *facts)
{
    cli_buffer text = {0};
    FILE *out = open_memstream(&text.bytes, &text.size);
    if (!out)
        return NULL;
    fputs(error->message, out);
    if (facts && facts->offer) {
        fprintf(out, "\n%s:\n  --map ", facts->offer);
        vlcd_print_quoted(out, facts->wiring);
    }
    fclose(out);
    return text.bytes;
}

static bool holds_junit(const char *path)
{
    char start[512] = "";
    FILE *file = fopen(path, "re");
    size_t length = file ? fread(start, 1, sizeof start - 1, file) : 0;
    if (file)
        fclose(file);
    return length && start[strspn(start, " \t\r\n\xEF\xBB\xBF")] == '<' && strstr(start, "<testsuite");
}

void cli_spoil_junit(const cli_options *options, const char *name, const char *message)
{
    const char *path = options->outputs[CLI_JUNIT];
    struct stat status;
    if (!path)
        return;
    /* Until the files have been checked, the path may be that of an input. */
    bool regular = !stat(path, &status) && S_ISREG(status.st_mode), earlier = regular && holds_junit(path);
    if (regular && status.st_size && !earlier && !options->files_checked)
        return;
    vlcd_output *output = vlcd_output_open(path, NULL);
    if (output) {
        cli_junit_report.begin(vlcd_output_stream(output), NULL);
        cli_junit_report.unusable(vlcd_output_stream(output), name, message);
        cli_junit_report.end(vlcd_output_stream(output), NULL);
    }
    if (!(output && vlcd_output_commit(output, NULL)) && earlier)
        unlink(path);
}

int cli_refuse(const cli_options *options, const vlcd_error *error, const vlcd_trace_facts *facts)
{
    char *text = cli_refusal_text(error, facts), name[VLCD_PATH_MAX];
    fflush(stdout);
    fprintf(stderr, "vlcd: %s\n", text ? text : error->message);
    if (options) {
        vlcd_format(name, sizeof name, "%s", options->operand ? options->operand : "vlcd");
        cli_spoil_junit(options, name, text ? text : error->message);
    }
    free(text);
    return CLI_UNUSABLE;
}
