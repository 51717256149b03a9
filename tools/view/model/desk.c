#include "view/model/desk.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A tap on the keyboard can be over within a frame, and firmware that debounces would miss it. */
#define SHORTEST_PRESS (100 * VLCD_MS)
#define SHORTEST_RELEASE (50 * VLCD_MS)
/* An action waits for the line before it. */
#define LONGEST_LINE (500 * VLCD_MS)

bool desk_open(desk *self, tape *run, const cli_options *options, char *notice, vlcd_error *error)
{
    memset(self, 0, sizeof *self);
    self->options = options;
    self->notice = notice;
    for (size_t i = 0; i < ENGINE_INPUTS; i++)
        self->keys[i].changed = VLCD_NEVER;
    return engine_open(&self->engine, run, options, error) &&
           ((self->script = tmpfile()) ||
            vlcd_fail(error, "cannot make a temporary file: %s", strerror(errno)));
}

void desk_close(desk *self)
{
    engine_close(&self->engine);
    if (self->script)
        fclose(self->script);
}

static bool queue(desk *self, const desk_action *action)
{
    if (self->queued == DESK_QUEUE)
        return false;
    self->queue[self->queued++] = *action;
    return true;
}

void desk_set_key(desk *self, size_t input, bool closed)
{
    if (self->keys[input].closed != closed && queue(self, &(desk_action){DESK_KEY, input, closed, ""}))
        self->keys[input].closed = closed;
}

void desk_turn(desk *self, size_t input, int detents)
{
    queue(self, &(desk_action){DESK_TURN, input, detents, ""});
}

void desk_set_level(desk *self, size_t input, int millivolts)
{
    live_input *slider = &self->engine.inputs[input];
    const desk_action *last = self->queued ? &self->queue[self->queued - 1] : NULL;
    millivolts = (int)vlcd_max(0, vlcd_min(slider->supply, millivolts));
    if (millivolts == slider->millivolts)
        return;
    self->queued -= last && last->verb == DESK_LEVEL && last->input == input;
    if (queue(self, &(desk_action){DESK_LEVEL, input, millivolts, ""}))
        slider->millivolts = millivolts;
}

void desk_send(desk *self, const char *text)
{
    desk_action action = {.verb = DESK_SEND};
    snprintf(action.text, sizeof action.text, "%s", text);
    queue(self, &action);
}

void desk_save(desk *self)
{
    queue(self, &(desk_action){.verb = DESK_SAVE});
}

vlcd_label desk_file_name(int number, const char *ending)
{
    vlcd_label name;
    vlcd_format(name.text, sizeof name.text, "vlcd-%04d.%s", number, ending);
    return name;
}

int desk_free_number(void)
{
    int number = 1;
    while (!access(desk_file_name(number, "png").text, F_OK) ||
           !access(desk_file_name(number, "vlcd").text, F_OK))
        number++;
    return number;
}

static void put_text(const char *text, char line[LIVE_LINE])
{
    char *out = stpcpy(line, "send \"");
    for (; *text; text++) {
        const char *special = "\n\r\"\\", *found = strchr(special, *text);
        if (found)
            *out++ = '\\';
        *out++ = (char)(found ? "nr\"\\"[found - special] : *text);
    }
    memcpy(out, "\"", 2);
}

static void put_line(const desk *self, const desk_action *action, char line[LIVE_LINE])
{
    const char *name = self->engine.inputs[action->input].name.text, *quote = strchr(name, '#') ? "\"" : "";
    if (action->verb == DESK_KEY)
        vlcd_format(line, LIVE_LINE, "%s %s%s%s", action->value ? "hold" : "release", quote, name, quote);
    else if (action->verb == DESK_TURN)
        vlcd_format(line, LIVE_LINE, "turn %s%s%s %d", quote, name, quote, action->value);
    else if (action->verb == DESK_LEVEL)
        vlcd_format(line, LIVE_LINE, "analog %s=%sV", name, vlcd_decimal_label(action->value, 3).text);
    else if (action->verb == DESK_SEND)
        put_text(action->text, line);
    else
        vlcd_format(line, LIVE_LINE, "screenshot %s", desk_file_name(action->value, "png").text);
}

/* The viewer's own options are left out. */
static void print_command(const desk *self, const char *script, FILE *out)
{
    static const char *const own[] = {"--paused", "--speed", "--scale", "--pause-on", "--at"};
    fprintf(out, "vlcd run --script %s", script);
    for (char **argument = self->options->arguments + 1; *argument; argument++) {
        size_t length = strcspn(*argument, "="), i = 0;
        while (i < VLCD_COUNT(own) && (strlen(own[i]) != length || strncmp(*argument, own[i], length) != 0))
            i++;
        if (i == VLCD_COUNT(own)) {
            putc(' ', out);
            vlcd_print_quoted(out, *argument);
        } else if (i && !(*argument)[length]) {
            argument++;
        }
    }
}

/* The caller frees it. It is one line, whatever the arguments hold. */
static char *replay_command(const desk *self, const char *script)
{
    char *raw = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&raw, &size);
    if (!out)
        return NULL;
    print_command(self, script, out);
    fclose(out);
    char *command = malloc(3 * size + 1);
    if (command)
        vlcd_format(command, 3 * size + 1, "%s", raw);
    free(raw);
    return command;
}

static bool copy_script(desk *self, FILE *out)
{
    rewind(self->script);
    for (int byte; (byte = getc(self->script)) != EOF;)
        putc(byte, out);
    return !ferror(self->script) && !fseek(self->script, 0, SEEK_END);
}

static void write_script(desk *self, int number)
{
    vlcd_error error = {"cannot keep the script in a temporary file"};
    vlcd_label name = desk_file_name(number, "vlcd");
    char *command = fflush(self->script) || ferror(self->script) ? NULL : replay_command(self, name.text);
    vlcd_output *output = command ? vlcd_output_open(name.text, &error) : NULL;
    FILE *out = output ? vlcd_output_stream(output) : NULL;
    bool saved = out && fprintf(out, "vlcd-script 1\n# %s\n", command) > 0 && copy_script(self, out);
    if (saved) {
        fprintf(out, "at %s\nexpect-screen %s\n", vlcd_time_label(self->begun).text,
                desk_file_name(number, "png").text);
        saved = vlcd_output_commit(output, &error);
    } else {
        vlcd_output_discard(output);
    }
    if (saved)
        printf("Saved %s. To replay it:\n  %s\n", name.text, command);
    fflush(stdout);
    vlcd_format(self->notice, VLCD_PATH_MAX, "%s%s", saved ? "Saved. To replay it: " : "",
                saved ? command : error.message);
    free(command);
}

static void finish(desk *self)
{
    const live_done *done = &self->engine.done;
    char line[LIVE_LINE];
    if (done->failure[0]) {
        vlcd_format(self->notice, VLCD_PATH_MAX, "Not done: %s", done->failure);
    } else if (self->present.verb == DESK_SAVE) {
        write_script(self, self->present.value);
    } else if (self->present.verb != DESK_WAIT) {
        put_line(self, &self->present, line);
        if (self->begun > self->scripted)
            fprintf(self->script, "at %s; ", vlcd_time_label(self->begun).text);
        fprintf(self->script, "%s\n", line);
        self->scripted = done->script_time;
    }
}

static vlcd_time earliest(const desk *self, const desk_action *action)
{
    return action->verb != DESK_KEY
               ? VLCD_NEVER
               : self->keys[action->input].changed + (action->value ? SHORTEST_RELEASE : SHORTEST_PRESS);
}

static bool has_due_action(const desk *self)
{
    return self->queued && earliest(self, self->queue) <= self->engine.done.script_time;
}

static void begin_next(desk *self)
{
    char line[LIVE_LINE];
    vlcd_time now = self->begun = self->engine.done.script_time;
    if (has_due_action(self)) {
        self->present = self->queue[0];
        memmove(self->queue, self->queue + 1, --self->queued * sizeof *self->queue);
        if (self->present.verb == DESK_KEY)
            self->keys[self->present.input].changed = now;
        if (self->present.verb == DESK_SAVE)
            self->present.value = desk_free_number();
        put_line(self, &self->present, line);
    } else {
        vlcd_time until = self->queued ? earliest(self, self->queue) : self->wanted;
        self->present.verb = DESK_WAIT;
        until = vlcd_min(until, now + LONGEST_LINE);
        vlcd_format(line, sizeof line, "at %s",
                    vlcd_time_label((until + VLCD_MS - 1) / VLCD_MS * VLCD_MS).text);
    }
    engine_send(&self->engine, line);
}

bool desk_is_busy(const desk *self)
{
    return !self->engine.lost &&
           (self->engine.working || self->queued || self->engine.done.script_time < self->wanted);
}

/* The engine is given its next line before the return, so that it works while the window is drawn. */
void desk_work(desk *self, int milliseconds)
{
    if (desk_is_busy(self) && !self->engine.working)
        begin_next(self);
    while (self->engine.working && engine_listen(&self->engine, milliseconds)) {
        finish(self);
        if (desk_is_busy(self))
            begin_next(self);
        if (self->present.verb == DESK_WAIT && milliseconds >= 0)
            break;
    }
    if (self->engine.lost)
        vlcd_format(self->notice, VLCD_PATH_MAX, "The program that ran the firmware has ended");
}

void desk_finish(desk *self)
{
    self->wanted = 0;
    desk_work(self, -1);
}
