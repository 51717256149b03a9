#include "firmware/command.h"

#include "command/command.h"
#include "firmware/aftermath.h"
#include "firmware/loop.h"
#include "firmware/script.h"
#include "firmware/trial.h"
#include "suite/job.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const fw_processor *own_processor;

typedef struct {
    fw_setup setup;
    fw_machine *machine;
    char *script;
    char notes[400];
} firmware;

static void release(void *context)
{
    firmware *self = context;
    fw_machine_close(self->machine);
    fw_image_free(self->setup.image);
    fw_image_free(self->setup.eeprom);
    free(self->script);
    free(self);
}

static bool load(firmware *self, cli_options *options, vlcd_error *error)
{
    fw_setup *setup = &self->setup;
    *setup = (fw_setup){.processor = own_processor, .options = options};
    if (!options->program || strcmp(options->program, own_processor->program) != 0)
        return vlcd_fail(error, "%s is not %s; `vlcd run` takes it", options->operand, own_processor->format);
    return (setup->image = fw_image_load(options->operand, own_processor->content, error)) &&
           (!options->eeprom || (setup->eeprom = fw_image_load(options->eeprom, FW_DATA, error))) &&
           (!options->script || (self->script = vlcd_read_file(options->script, NULL, error))) &&
           fw_trial(setup, options, self->notes, sizeof self->notes, error);
}

static bool operate(firmware *self, cli_session *session)
{
    vlcd_trace_facts *facts = &session->facts;
    fw_machine *machine = self->machine = fw_machine_open(&self->setup, session->lcd, facts, session->error);
    if (!machine)
        return false;
    vlcd_append_lines(facts->notes, sizeof facts->notes, self->notes);
    cli_session_note_module(session);
    if (self->setup.image->elf && !machine->circuit.calls.symbols.has_lines)
        vlcd_append(facts->notes, sizeof facts->notes,
                    "The firmware has no DWARF; build it with -gdwarf-4 to get source lines\n");
    if (session->outputs[CLI_SERIAL])
        machine->circuit.serial.out = vlcd_output_stream(session->outputs[CLI_SERIAL]);
    if (!self->script)
        fw_run_freely(session, machine);
    else if (!fw_script_run(session, machine, self->script))
        return false;
    fw_look_back(session, machine);
    return true;
}

static bool play(cli_options *options, cli_session **session, vlcd_error *error)
{
    firmware *self = calloc(1, sizeof *self);
    if (!self)
        return vlcd_fail(error, "out of memory");
    *session = load(self, options, error) ? cli_session_open(options, error) : NULL;
    if (!*session) {
        release(self);
        return false;
    }
    (*session)->driver = self;
    (*session)->release = release;
    return operate(self, *session);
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

int fw_main(const fw_processor *processor, cli_command command, int count, char **arguments)
{
    int status;
    own_processor = processor;
    return cli_job_serve(count, arguments, play, &status) ? status
                                                          : cli_main(command, count - 1, arguments + 1, run);
}
