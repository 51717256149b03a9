#include "firmware/command.h"

#include "command/command.h"
#include "firmware/live.h"
#include "firmware/runs.h"
#include "run/live.h"
#include "suite/job.h"

#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const fw_processor *own_processor;
static int64_t viewer_socket;

static bool play(cli_options *options, cli_session **session, vlcd_error *error)
{
    return fw_play(own_processor, options, session, error);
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
        _exit(dup2(recording, STDIN_FILENO) < 0 ? CLI_UNUSABLE : cli_hand_over("view", (char **)arguments));
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status)
                                                                                 : CLI_UNUSABLE;
}

static int run(cli_options *options)
{
    char path[32];
    FILE *scratch = options->view && !options->outputs[CLI_VCD] ? tmpfile() : NULL;
    snprintf(path, sizeof path, "/dev/fd/%d", scratch ? fileno(scratch) : -1);
    const char *given = options->outputs[CLI_VCD];
    options->outputs[CLI_VCD] = given || !options->view ? given : path;
    int status = cli_judge(options, play), recording = status == CLI_UNUSABLE || !options->view
                                                           ? -1
                                                           : open(given ? given : path, O_RDONLY | O_CLOEXEC);
    options->outputs[CLI_VCD] = given;
    if (recording >= 0) {
        status = (int)vlcd_max(status, show(options, recording));
        close(recording);
    }
    if (scratch)
        fclose(scratch);
    return status;
}

static int serve_viewer(cli_options *options)
{
    return fw_live_serve(own_processor, options, (int)viewer_socket);
}

static int begin_for_viewer(int count, char **arguments)
{
    vlcd_error error;
    if (!strcmp(arguments[2], vlcd_version()) && vlcd_parse_integer(arguments[3], 0, INT_MAX, &viewer_socket))
        return cli_main(CLI_VIEW, count - 4, arguments + 4, serve_viewer);
    vlcd_set_error(&error, "%s is of release %s, and the viewer is not", arguments[0], vlcd_version());
    return cli_refuse(NULL, &error, NULL);
}

int fw_main(const fw_processor *processor, cli_command command, int count, char **arguments)
{
    int status;
    own_processor = processor;
    if (count > 4 && !strcmp(arguments[1], LIVE_OPTION))
        return begin_for_viewer(count, arguments);
    return cli_job_serve(count, arguments, play, &status) ? status
                                                          : cli_main(command, count - 1, arguments + 1, run);
}
