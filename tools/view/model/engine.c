#include "view/model/engine.h"

#include "command/programs.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void take_steps(engine *self, const live_step *steps, size_t count)
{
    for (const live_step *each = steps; each < steps + count; each++) {
        vlcd_set_step_sites(self->tape->lcd, (uint64_t[]){each->sites[0], each->sites[1]});
        vlcd_feed(self->tape->lcd, &each->step, 1);
    }
}

static void take_serial(engine *self, const char *bytes, size_t size)
{
    size_t half = sizeof self->serial / 2;
    for (const char *byte = bytes; byte < bytes + size; byte++) {
        if (self->serial_length == sizeof self->serial) {
            memcpy(self->serial, self->serial + half, half);
            self->serial_length = half;
        }
        self->serial[self->serial_length++] = *byte;
    }
}

static void take_stop(engine *self, const live_stop *stop)
{
    vlcd *lcd = self->tape->lcd;
    vlcd_format(self->stop, sizeof self->stop, "%s", stop->words);
    if (!stop->crashed)
        return;
    vlcd_advance_to(lcd, stop->time);
    vlcd_set_site(lcd, stop->site);
    vlcd_report(lcd, VLCD_FIRMWARE_CRASH, stop->words);
}

static bool take_message(engine *self, live_kind kind, const void *body, size_t size, vlcd_error *error)
{
    if (kind == LIVE_SETTING)
        return cli_options_apply(&self->module, "set", body, error);
    if (kind == LIVE_MODULE)
        return tape_open_live(self->tape, body, self->module.settings, error);
    if (kind == LIVE_REMARK) {
        fputs(body, stdout);
        fflush(stdout);
    } else if (kind == LIVE_INPUT && self->input_count < ENGINE_INPUTS) {
        self->inputs[self->input_count++] = *(const live_input *)body;
    } else if (kind == LIVE_SITE) {
        tape_name_site(self->tape, body);
    } else if (kind == LIVE_STEPS) {
        take_steps(self, body, size / sizeof(live_step));
    } else if (kind == LIVE_SERIAL) {
        take_serial(self, body, size);
    } else if (kind == LIVE_STOP) {
        take_stop(self, body);
    } else if (kind == LIVE_DONE) {
        self->done = *(const live_done *)body;
        self->working = false;
        vlcd_advance_to(self->tape->lcd, self->done.module_time);
    }
    self->has_uart |= kind == LIVE_UART;
    self->tape->end = vlcd_now(self->tape->lcd);
    return true;
}

/* Reads on in the present message, and takes it if it is then whole. */
static bool receive(engine *self, vlcd_error *error)
{
    const live_head *head = (const live_head *)self->message;
    size_t whole = sizeof *head + (self->held < sizeof *head ? 0 : head->size);
    ssize_t got =
        whole < sizeof self->message ? read(self->socket, self->message + self->held, whole - self->held) : 0;
    if (got <= 0)
        return got < 0 && errno == EINTR;
    self->held += (size_t)got;
    if (self->held < sizeof *head || self->held < sizeof *head + head->size)
        return true;
    self->held = 0;
    return take_message(self, (live_kind)head->kind, head + 1, head->size, error);
}

static int64_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool await(engine *self, int milliseconds, vlcd_error *error)
{
    int64_t deadline = milliseconds_now() + milliseconds;
    for (int left = milliseconds; self->working && !self->lost;) {
        if (poll(&(struct pollfd){self->socket, POLLIN, 0}, 1, left) > 0)
            self->lost = !receive(self, error);
        if (milliseconds >= 0 && (left = (int)(deadline - milliseconds_now())) <= 0)
            break;
    }
    return !self->working;
}

bool engine_listen(engine *self, int milliseconds)
{
    return await(self, milliseconds, &(vlcd_error){""});
}

void engine_send(engine *self, const char *line)
{
    self->working = true;
    self->lost |= dprintf(self->socket, "%s\n", line) < 0;
}

static bool start(engine *self, const cli_options *options, char *path, int socket)
{
    size_t count = 0;
    while (options->arguments[count])
        count++;
    vlcd_label number = vlcd_decimal_label(socket, 0);
    char **arguments = calloc(count + 4, sizeof *arguments);
    if (!arguments)
        return false;
    memcpy(arguments, (char *[]){path, LIVE_OPTION, (char *)vlcd_version(), number.text},
           4 * sizeof *arguments);
    memcpy(arguments + 4, options->arguments + 1, (count - 1) * sizeof *arguments);
    fflush(stdout);
    self->process = fork();
    if (!self->process) {
        fcntl(socket, F_SETFD, 0);
        execv(path, arguments);
        _exit(EXIT_FAILURE);
    }
    free(arguments);
    return self->process > 0;
}

bool engine_open(engine *self, tape *run, const cli_options *options, vlcd_error *error)
{
    char path[VLCD_PATH_MAX];
    int ends[2], status;
    *self = (engine){.tape = run, .socket = -1, .working = true};
    cli_options_init(&self->module, CLI_VIEW);
    if (!cli_program_find(options->program, path, error))
        return false;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
        return vlcd_fail(error, "%s: cannot run: %s", path, strerror(errno));
    self->socket = ends[0];
    bool started = start(self, options, path, ends[1]);
    vlcd_set_error(error, "%s: cannot run: %s", path, started ? "it ended at once" : strerror(errno));
    close(ends[1]);
    if (!started || await(self, -1, error))
        return started;
    shutdown(self->socket, SHUT_RDWR);
    self->refused =
        waitpid(self->process, &status, 0) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == CLI_UNUSABLE;
    self->process = 0;
    return false;
}

void engine_close(engine *self)
{
    if (self->socket >= 0)
        close(self->socket);
    if (self->process > 0 && self->working)
        kill(self->process, SIGTERM);
    if (self->process > 0)
        waitpid(self->process, NULL, 0);
}
