/* The SPI as a master, edge by edge. */
#include "avr/chip.h"

enum { RATE = 0x03, CPHA = 0x04, CPOL = 0x08, MSTR = 0x10, DORD = 0x20, SPE = 0x40 };
enum { SPI2X = 0x01, WCOL = 0x40, SPIF = 0x80 };
enum { SCK, MOSI, MISO, EDGES = 16 };

static unsigned control_of(const chip *self)
{
    return self->avr->data[self->spi.registers->r_spcr];
}

static bool is_master(const chip *self)
{
    return (control_of(self) & (SPE | MSTR)) == (SPE | MSTR);
}

static avr_cycle_count_t half_period(const chip *self)
{
    static const uint8_t halves[] = {2, 8, 32, 64};
    return (avr_cycle_count_t)halves[control_of(self) & RATE] >>
           (self->avr->data[self->spi.registers->r_spsr] & SPI2X);
}

static void set(chip *self, size_t line, int high, avr_cycle_count_t cycle)
{
    ports_take_pin(self, family_pin(self->family->spi, line), -1, high, 2 * cycle);
}

static unsigned place_of(const chip *self, unsigned bit)
{
    return control_of(self) & DORD ? bit : 7 - bit;
}

static avr_cycle_count_t on_edge(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    chip *self = context;
    unsigned edge = self->spi.edge++, late = control_of(self) & CPHA ? 1 : 0;
    int miso = family_pin(self->family->spi, MISO);
    set(self, SCK, (edge & 1) != !!(control_of(self) & CPOL), when);
    if ((edge & 1) != late && miso != FW_NO_PIN)
        self->spi.in |= (uint8_t)(((unsigned)self->ports[miso / 16].levels >> miso % 16 & 1u)
                                  << place_of(self, (edge - 1) / 2));
    else if ((edge & 1) == late && edge < EDGES)
        set(self, MOSI, self->spi.out >> place_of(self, edge / 2) & 1, when);
    if (edge < EDGES)
        return when + half_period(self);
    self->spi.edge = 0;
    self->spi.received = self->spi.in;
    interrupts_raise(self, &self->spi.registers->spi);
    return 0;
}

/* Reading the status with SPIF set, and then using the data register, clears the flags. */
static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    chip *self = context;
    uint8_t *status = &avr->data[self->spi.registers->r_spsr];
    if (address == self->spi.registers->r_spsr) {
        self->spi.flag_seen = *status & SPIF;
        return *status;
    }
    *status &= self->spi.flag_seen ? SPI2X : 0xFF;
    self->spi.flag_seen = false;
    interrupts_review(self);
    return self->spi.received;
}

static void on_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    on_read(avr, address, self);
    if (self->spi.edge) {
        avr->data[self->spi.registers->r_spsr] |= WCOL;
        fw_circuit_remark(self->circuit, avr->pc,
                          "the firmware writes SPDR before SPIF is set, and the byte is lost");
    } else if (is_master(self)) {
        self->spi.edge = 1;
        self->spi.out = value;
        self->spi.in = 0;
        if (!(control_of(self) & CPHA))
            set(self, MOSI, value >> place_of(self, 0) & 1, chip_write_cycle(self));
        avr_cycle_timer_register(avr, chip_write_cycle(self) - avr->cycle + half_period(self), on_edge, self);
    }
}

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    if (address == self->spi.registers->r_spsr) {
        avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (value & SPI2X));
        return;
    }
    avr->data[address] = value;
    if (!is_master(self)) {
        avr_cycle_timer_cancel(avr, on_edge, self);
        self->spi.edge = 0;
        set(self, MOSI, -1, chip_write_cycle(self));
    }
    if (!self->spi.edge)
        set(self, SCK, is_master(self) ? !!(value & CPOL) : -1, chip_write_cycle(self));
}

void spi_attach(chip *self)
{
    avr_spi_t *registers = self->spi.registers = (avr_spi_t *)part_peripheral(self->avr, "spi", NULL);
    self->circuit->part.sck = family_pin(self->family->spi, SCK);
    self->circuit->part.mosi = family_pin(self->family->spi, MOSI);
    if (!registers)
        return;
    chip_handle(self, registers->r_spcr, on_control, NULL, self);
    chip_handle(self, registers->r_spsr, on_control, on_read, self);
    chip_handle(self, registers->r_spdr, on_data, on_read, self);
    chip_name(self, registers->r_spsr, 0, "the SPI (SPSR)");
    chip_name(self, registers->r_spdr, IS_RESTLESS | IS_INPUT, "the SPI (SPDR)");
}
