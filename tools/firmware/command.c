/* Runs firmware, reports like `vlcd run`, and may open the viewer afterwards. */
#include "command/command.h"
#include "firmware/processor.h"
#include "report/report.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

static int run(const cli_options *options, const fw_processor *processor)
{
    vlcd_error error;
    fw_image *image = fw_image_load(options->operand, &error);
    cli_session *session = image ? cli_session_open(options, &error) : NULL;
    void *core = session ? processor->open(session, image) : NULL;
    if (core)
        fw_run(session, processor, core);
    int status = session ? cli_session_end(session, core) : cli_refuse(options, &error, NULL);
    if (core)
        processor->close(core);
    fw_image_free(image);
    return status;
}

/* The viewer gets the recording on its standard input, so that no temporary file outlives the run. */
static int show(const cli_options *options, int recording)
{
    const char *arguments[2 * CLI_MAX_LIST + 5] = {"", "-", "-m", options->module}, **next = arguments + 4;
    for (size_t i = 0; i < options->setting_count; i++) {
        *next++ = "--set";
        *next++ = options->settings[i];
    }
    fflush(stdout);
    pid_t child = fork();
    if (!child)
        _exit(dup2(recording, STDIN_FILENO) < 0 ? CLI_UNUSABLE : cli_hand_over(CLI_VIEW, (char **)arguments));
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status)
                                                                                 : CLI_UNUSABLE;
}

int fw_command(const cli_options *given, const fw_processor *processor)
{
    if (!given->view)
        return run(given, processor);
    cli_options options = *given;
    char path[32];
    FILE *scratch = options.outputs[CLI_VCD] ? NULL : tmpfile();
    snprintf(path, sizeof path, "/dev/fd/%d", scratch ? fileno(scratch) : -1);
    options.outputs[CLI_VCD] = given->outputs[CLI_VCD] ? given->outputs[CLI_VCD] : path;
    int status = run(&options, processor),
        recording = status == CLI_UNUSABLE ? -1 : open(options.outputs[CLI_VCD], O_RDONLY | O_CLOEXEC);
    if (recording >= 0) {
        status = (int)vlcd_max(status, show(&options, recording));
        close(recording);
    }
    if (scratch)
        fclose(scratch);
    return status;
}
