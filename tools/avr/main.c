/* vlcd-avr: runs firmware until it is done, then reports like `vlcd run`. It links simavr, which is GPL. */
#include "board.h"
#include "report/report.h"
#include "run/command.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOOKS_PER_SECOND = 100 };

static board *build_board(cli_session *session, const fw_image *file)
{
    static avr_program program;
    const avr_program *image = &program;
    if (!program_load(&program, file, session->error)) {
        vlcd_set_error(session->error, "%s: %s", session->input, session->error->message);
        return NULL;
    }
    const cli_options *options = session->options;
    const char *mcu = options->mcu ? options->mcu : image->mcu;
    int64_t hz = options->clock ? options->clock : image->hz;
    vlcd_map map;
    if (!*mcu || hz < 1000 || hz > 100000000) {
        vlcd_set_error(session->error, "%s does not give its %s", session->input,
                       *mcu ? "clock; add --clock, such as --clock 16MHz"
                            : "part; add --mcu, such as --mcu atmega328p");
        return NULL;
    }
    if (!vlcd_map_parse(&map, session->lcd, options->map, session->error))
        return NULL;
    for (size_t i = 0; i < map.count; i++)
        if (VLCD_BIT(map.links[i].pin) & VLCD_I2C_PINS && !vlcd_imply_backpack(session->lcd, session->error))
            return NULL;
    board *self = board_open(image, file->elf, mcu, hz, session->lcd, session->error);
    if (!self) {
        vlcd_set_error(session->error, "%s: %s", session->input, session->error->message);
        return NULL;
    }
    vlcd_trace_facts *facts = &session->facts;
    facts->format = "AVR firmware";
    if (image->mcu[0] && strcasecmp(image->mcu, mcu) != 0)
        vlcd_append(facts->notes, sizeof facts->notes, "The firmware was built for the %s, not the %s\n",
                    image->mcu, mcu);
    if (file->elf && !self->calls.symbols.has_lines)
        vlcd_append(facts->notes, sizeof facts->notes,
                    "The firmware has no DWARF; build it with -gdwarf-4 to get source lines\n");
    if (board_wire(self, &map, facts->wiring, sizeof facts->wiring, session->error))
        return self;
    board_close(self);
    return NULL;
}

typedef struct {
    uint64_t picture;
    vlcd_time change, since;
} stillness;

/* Firmware may redraw the same picture for ever, so it is the picture that counts, not the traffic. */
static bool has_settled(cli_session *session, stillness *still)
{
    vlcd *lcd = session->lcd;
    vlcd_time change = vlcd_totals_of(lcd).last_change;
    uint64_t picture = change == still->change ? still->picture : cli_picture_hash(lcd);
    if (picture != still->picture)
        still->since = vlcd_now(lcd);
    *still = (stillness){picture, change, still->since};
    return vlcd_now(lcd) - still->since >= session->options->idle && !cli_checks_waiting(session) &&
           !vlcd_blank_reason(lcd);
}

static void report_stop(cli_session *session, board *self)
{
    vlcd_time time = board_time(self, 2 * self->avr->cycle);
    vlcd_advance_to(session->lcd, time);
    if (!self->crash[0]) {
        vlcd_format(session->ending, sizeof session->ending, "the firmware halted at %s",
                    vlcd_time_label(time).text);
        vlcd_finish(session->lcd);
        return;
    }
    char what[400];
    vlcd_format(session->ending, sizeof session->ending, "the firmware crashed at %s",
                vlcd_time_label(time).text);
    vlcd_format(what, sizeof what, "The firmware crashed: %s", self->crash);
    vlcd_set_site(session->lcd, self->crash_site);
    vlcd_report(session->lcd, VLCD_FIRMWARE_CRASH, what);
}

static void run_firmware(cli_session *session, board *self)
{
    const cli_options *options = session->options;
    vlcd *lcd = session->lcd;
    bool timed = options->at != VLCD_FOREVER;
    vlcd_time end = timed ? options->at : options->time_limit;
    for (size_t i = 0; i < options->expectation_count && !timed; i++)
        if (options->expectations[i].when != CLI_AT_END)
            end = vlcd_max(end, options->expectations[i].time);
    vlcd_end_at(lcd, end);
    vlcd_format(session->ending, sizeof session->ending, "%s was reached",
                timed ? "--at" : "the time limit (--time-limit)");
    stillness still = {.change = VLCD_NEVER};
    avr_cycle_count_t last = (avr_cycle_count_t)((double)vlcd_max(0, end) / 1e12 * (double)self->hz) + 2;
    while (self->avr->cycle < last && !session->broken) {
        avr_cycle_count_t look = self->avr->cycle + (avr_cycle_count_t)(self->hz / LOOKS_PER_SECOND);
        if (!board_run(self, look < last ? look : last)) {
            if (self->avr->cycle <= last) /* a batch may overrun the end */
                report_stop(session, self);
            break;
        }
        vlcd_advance_to(lcd, board_time(self, 2 * self->avr->cycle - 1));
        cli_session_progress(session, -1, vlcd_now(lcd));
        if (!timed && has_settled(session, &still)) {
            vlcd_format(session->ending, sizeof session->ending, "the screen had stood still for %s (--idle)",
                        vlcd_time_label(options->idle).text);
            break;
        }
    }
    if (timed)
        vlcd_advance_to(lcd, end);
}

static int run(const cli_options *options)
{
    vlcd_error error;
    fw_image *image = fw_image_load(options->operand, &error);
    cli_session *session = image ? cli_session_open(options, &error) : NULL;
    board *self = session ? build_board(session, image) : NULL;
    if (self)
        run_firmware(session, self);
    int status = session ? cli_session_end(session, self) : cli_refuse(&error);
    board_close(self);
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

static int run_and_show(const cli_options *given)
{
    if (!given->view)
        return run(given);
    cli_options options = *given;
    char path[32];
    FILE *scratch = options.outputs[CLI_VCD] ? NULL : tmpfile();
    snprintf(path, sizeof path, "/dev/fd/%d", scratch ? fileno(scratch) : -1);
    options.outputs[CLI_VCD] = given->outputs[CLI_VCD] ? given->outputs[CLI_VCD] : path;
    int status = run(&options),
        recording = status == CLI_UNUSABLE ? -1 : open(options.outputs[CLI_VCD], O_RDONLY | O_CLOEXEC);
    if (recording >= 0) {
        status = (int)vlcd_max(status, show(&options, recording));
        close(recording);
    }
    if (scratch)
        fclose(scratch);
    return status;
}

int main(int count, char **arguments)
{
    return cli_main(CLI_AVR, count - 1, arguments + 1, run_and_show);
}
