/* What all peripherals need. */
#include "avr/chip.h"

void chip_handle(chip *self, unsigned address, avr_io_write_t write, avr_io_read_t read, void *context)
{
    if (address < 32 || address - 32 >= MAX_IOs)
        return;
    self->avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    self->avr->io[AVR_DATA_TO_IO(address)].w.param = context;
    self->avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    self->avr->io[AVR_DATA_TO_IO(address)].r.param = context;
    self->traits[address] &= (uint8_t)~IS_RESTLESS;
}

void chip_name(chip *self, unsigned address, unsigned traits, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(self->names[address].text, sizeof self->names[address].text, format, arguments);
    va_end(arguments);
    self->traits[address] |= (uint8_t)traits;
}

void chip_crash(chip *self, const char *cause, uint32_t address)
{
    vlcd_format(self->crash, sizeof self->crash, "%s at address 0x%04x", cause, address);
    self->crash_site = calls_token(&self->circuit->calls, address);
    self->stopped = true;
    self->until = 0;
}
