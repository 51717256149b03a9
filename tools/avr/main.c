/* vlcd-avr: the AVR as a processor. It links simavr, which is GPL. */
#include "avr/chip.h"
#include "firmware/command.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_SUPPLY = 5000 };

static void close_chip(void *core)
{
    chip *self = core;
    if (self) {
        part_close(self->avr);
        free(self->code);
    }
    free(self);
}

static bool make_part(chip *self, const avr_program *program, const cli_options *options, vlcd_error *error)
{
    const char *mcu = options->mcu ? options->mcu : program->mcu;
    fw_circuit *circuit = self->circuit;
    self->hz = options->clock ? options->clock : program->hz;
    if (!*mcu || self->hz < 1000 || self->hz > 100000000)
        return vlcd_fail(error, "%s does not give its %s, or a --board", options->operand,
                         *mcu ? "clock; add --clock, such as --clock 16MHz"
                              : "part; add --mcu, such as --mcu atmega328p");
    self->avr = part_open(mcu, program, error);
    if (!self->avr)
        return vlcd_fail(error, "%s: %s", options->operand, error->message);
    vlcd_format(circuit->part.name.text, sizeof circuit->part.name.text, "%s", mcu);
    if (program->mcu[0] && strcmp(part_stem(program->mcu).text, part_stem(mcu).text) != 0)
        vlcd_append(circuit->notes, sizeof circuit->notes, "The firmware was built for the %s, not the %s\n",
                    program->mcu, mcu);
    self->family = family_of(self->avr->mmcu);
    self->ram_end = self->avr->ramend;
    self->code = calloc(self->avr->flashend / 2 + 2, sizeof *self->code);
    return self->code || vlcd_fail(error, "out of memory");
}

static bool attach(chip *self, const avr_program *program, const fw_setup *setup, vlcd_error *error)
{
    const board_description *board = setup->options->board;
    for (unsigned address = 32; address < R_SPL || (address <= self->avr->ioend && address < CHIP_IO_END);
         address++) {
        self->traits[address] =
            address - 32 < MAX_IOs && self->avr->io[AVR_DATA_TO_IO(address)].r.c ? IS_RESTLESS : 0;
        if (address < R_SPL || address > R_SREG)
            chip_name(self, address, 0, "the register at 0x%02X", address);
    }
    self->skip.allowed = !setup->options->no_skip;
    self->circuit->part.supply = USUAL_SUPPLY;
    self->circuit->part.ports[FW_BUS_PORT] = self->family->sre.address ? (2 << FW_XE) - 1 : 0;
    self->traits[self->family->sre.address] |= IS_PIN_MODE;
    self->traits[self->family->xmcrb] |= IS_PIN_MODE;
    clock_attach(self);
    ports_attach(self);
    uart_attach(self, board->uart);
    adc_attach(self);
    spi_attach(self);
    twi_attach(self);
    watchdog_attach(self);
    interrupts_attach(self);
    if (board->uart >= 0 && !self->circuit->part.has_uart)
        return vlcd_fail(error, "%s: uart: the %s has no UART %d", board->name, self->circuit->part.name.text,
                         board->uart);
    return eeprom_attach(self, program, setup, error);
}

static void *open_chip(const fw_setup *setup, fw_circuit *circuit, vlcd_error *error)
{
    avr_program *program = malloc(sizeof *program);
    chip *self = calloc(1, sizeof *self);
    bool opened = (program && self) || vlcd_fail(error, "out of memory");
    if (opened) {
        self->circuit = circuit;
        opened = (program_load(program, setup->image, error) ||
                  vlcd_fail(error, "%s: %s", setup->options->operand, error->message)) &&
                 make_part(self, program, setup->options, error) && attach(self, program, setup, error);
    }
    free(program);
    if (!opened) {
        close_chip(self);
        return NULL;
    }
    core_reset(self, false);
    return self;
}

static void run(void *core, vlcd_time time, fw_state *state)
{
    chip *self = core;
    core_run(self, time);
    *state = (fw_state){
        chip_now(self),  self->avr->pc, self->asleep, self->stopped, self->crash[0] ? self->crash : NULL,
        self->crash_site};
}

int main(int count, char **arguments)
{
    static const fw_processor avr = {"avr", "AVR firmware", FW_PROGRAM, open_chip, close_chip, run, false};
    return fw_main(&avr, CLI_AVR, count, arguments);
}
