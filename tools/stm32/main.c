/* vlcd-stm32: the STM32 as a processor. It links Unicorn, which is GPL. */
#include "firmware/command.h"
#include "stm32/program.h"

#include <stdlib.h>

enum { USUAL_SUPPLY = 3300, USUAL_CRYSTAL = 8000000, FASTEST_CRYSTAL = 50000000 };

static void close_chip(void *core)
{
    chip *self = core;
    if (self->at_reset)
        uc_context_free(self->at_reset);
    if (self->uc)
        uc_close(self->uc);
    memory_free(self);
    free(self->code);
    free(self->trace);
    free(self->threads);
    free(self);
}

/* UC_MODE_MCLASS would force a Cortex-M33. */
static bool make_core(chip *self)
{
    self->code = calloc(self->family->flash_size / 2, sizeof *self->code);
    self->trace = skip_new();
    self->threads = threads_new();
    return self->code && self->trace && self->threads && !uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &self->uc) &&
           !uc_ctl_set_cpu_model(self->uc, self->family->model) && memory_attach(self) && core_attach(self) &&
           !uc_context_alloc(self->uc, &self->at_reset) && !uc_context_save(self->uc, self->at_reset);
}

static bool build(chip *self, const fw_setup *setup, vlcd_error *error)
{
    const cli_options *options = setup->options;
    fw_part *part = &self->circuit->part;
    self->family = program_family(setup->image, options->mcu, error);
    if (!self->family)
        return false;
    if (setup->eeprom || self->crystal > FASTEST_CRYSTAL)
        return vlcd_fail(
            error, setup->eeprom
                       ? "an STM32F1 or F4 has no EEPROM; a board can have one on I2C"
                       : "--clock is an STM32's crystal, and at most 50 MHz; the firmware sets the PLL");
    *part = (fw_part){.scl = FW_NO_PIN,
                      .sda = FW_NO_PIN,
                      .sck = FW_PIN('A', 5),
                      .mosi = FW_PIN('A', 7),
                      .has_i2c = true,
                      .has_uart = true,
                      .supply = USUAL_SUPPLY};
    vlcd_format(part->name.text, sizeof part->name.text, "%s", self->family->name);
    if (!make_core(self))
        return vlcd_fail(error, "Unicorn cannot be set up");
    if (options->board->uart >= 0 && !self->terminal)
        return vlcd_fail(error, "%s: uart: the %s has no USART%d", options->board->name, part->name.text,
                         options->board->uart);
    return program_load(self, setup->image, error);
}

static void *open_chip(const fw_setup *setup, fw_circuit *circuit, vlcd_error *error)
{
    const cli_options *options = setup->options;
    chip *self = calloc(1, sizeof *self);
    if (!self) {
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    *self = (chip){.circuit = circuit,
                   .fast = setup->fast,
                   .may_skip = !options->no_skip,
                   .crystal = options->clock ? options->clock : USUAL_CRYSTAL,
                   .next_event = NEVER};
    if (build(self, setup, error)) {
        core_reset(self);
        return self;
    }
    vlcd_set_error(error, "%s: %s", options->operand, error->message);
    close_chip(self);
    return NULL;
}

static void run(void *core, vlcd_time time, fw_state *state)
{
    chip *self = core;
    core_run(self, time);
    *state = (fw_state){chip_time(self, self->cycle),
                        self->asleep ? self->next - 2 : self->next,
                        self->asleep,
                        self->stopped,
                        self->crash[0] ? self->crash : NULL,
                        self->crash_site};
    self->circuit->part.hz = self->hz;
}

int main(int count, char **arguments)
{
    static const fw_processor stm32 = {
        "stm32", "STM32 firmware", FW_PROGRAM_OR_RAW, open_chip, close_chip, run, true};
    return fw_main(&stm32, CLI_RUN, count, arguments);
}
