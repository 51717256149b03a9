/* vlcd-avr: the AVR as a processor. It links simavr, which is GPL. */
#include "board.h"
#include "command/command.h"
#include "firmware/processor.h"

static void *open_core(cli_session *session, const fw_image *file)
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
    if (image->mcu[0] && !vlcd_same(image->mcu, mcu))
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

static void close_core(void *core)
{
    board_close(core);
}

static bool run_core(void *core, vlcd_time time, fw_stop *stop)
{
    board *self = core;
    bool running = board_run(self, (avr_cycle_count_t)((double)time / 1e12 * (double)self->hz) + 2);
    *stop = (fw_stop){self->crash[0] ? self->crash : NULL, self->crash_site};
    self->stopped = !running;
    return running;
}

/* The next instruction may sample a pin half a cycle before it begins. */
static vlcd_time now(const void *core)
{
    const board *self = core;
    return board_time(self, 2 * self->avr->cycle - (self->avr->cycle && !self->stopped));
}

static int run(const cli_options *options)
{
    static const fw_processor avr = {open_core, close_core, run_core, now};
    return fw_command(options, &avr);
}

int main(int count, char **arguments)
{
    return cli_main(CLI_AVR, count - 1, arguments + 1, run);
}
