/* What the EEPROM holds at the start, and a hint if that is nothing. */
#include "avr/chip.h"

#include <inttypes.h>
#include <string.h>

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    avr_eeprom_t *registers = self->eeprom.registers;
    unsigned cell = (avr->data[registers->r_eearl] |
                     (registers->r_eearh ? (unsigned)avr->data[registers->r_eearh] << 8 : 0)) %
                    registers->size;
    if (value >> registers->eepe.bit & 1)
        self->eeprom.written[cell / 8] |= (uint8_t)(1 << cell % 8);
    if (value >> registers->eere.bit & 1 && !self->eeprom.loaded &&
        !(self->eeprom.written[cell / 8] >> cell % 8 & 1))
        fw_circuit_remark(self->circuit, avr->pc,
                          "the firmware reads an EEPROM that nothing was loaded into; if it comes with an "
                          ".eep file, give that with --eeprom");
    self->eeprom.write(avr, address, value, registers);
}

bool eeprom_attach(chip *self, const avr_program *program, const fw_setup *setup, vlcd_error *error)
{
    avr_eeprom_t *registers = self->eeprom.registers =
        (avr_eeprom_t *)part_peripheral(self->avr, "eeprom", NULL);
    const fw_image *image = setup->eeprom;
    size_t size = registers ? registers->size : 0;
    if (registers) {
        memcpy(registers->eeprom, program->eeprom, size);
        self->eeprom.write = self->avr->io[AVR_DATA_TO_IO(registers->r_eecr)].w.c;
        chip_handle(self, registers->r_eecr, on_control, NULL, self);
    }
    self->eeprom.loaded = image || program->eeprom_end;
    for (size_t i = 0; image && i < image->segment_count; i++) {
        const fw_segment *each = &image->segments[i];
        uint64_t first =
            each->address - (each->address >> 16 == PROGRAM_EEPROM_BASE >> 16 ? PROGRAM_EEPROM_BASE : 0);
        if (image->elf && first == each->address)
            continue;
        if (!registers || first + each->size > size)
            return vlcd_fail(
                error, "%s: the data reaches up to byte %" PRIu64 ", and the %s has %zu bytes of EEPROM",
                setup->options->eeprom, first + each->size, self->circuit->part.name.text, size);
        memcpy(registers->eeprom + first, image->content + each->offset, each->size);
    }
    return true;
}
