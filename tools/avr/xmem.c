/* The external memory bus. Every address on it is RAM, unless the module answers. As the datasheets' timing
 * tables have it, the address leads the strobe by a cycle, and the strobe lasts a cycle and the wait states.
 */
#include "avr/chip.h"

enum { DATA_PORT = 0, ADDRESS_PORT = 2, STROBE_PORT = 6, WR = 1, RD = 2, ALE = 4 };

static void put(chip *self, unsigned index, unsigned pins, unsigned output, unsigned high,
                avr_cycle_count_t cycle)
{
    chip_port *port = &self->ports[index];
    port->directed = port->driven = (uint8_t)pins;
    port->output = (uint8_t)(output & pins);
    port->high = (uint8_t)(high & pins);
    ports_update(port, 2 * cycle);
}

/* XMM gives port C's upper pins back. */
static unsigned address_pins(const chip *self)
{
    unsigned released = self->avr->data[self->family->xmcrb] & 7;
    return released == 7 ? 0 : 0xFFu >> released;
}

void xmem_update(chip *self)
{
    bool on = chip_bit(self, self->family->sre);
    if (!self->family->sre.address || (!on && !self->ports[STROBE_PORT].directed))
        return;
    avr_cycle_count_t cycle = self->avr->cycle;
    put(self, STROBE_PORT, on ? WR | RD | ALE : 0, 0xFF, WR | RD, cycle);
    put(self, ADDRESS_PORT, on ? address_pins(self) : 0, 0xFF, self->ports[ADDRESS_PORT].high, cycle);
    put(self, DATA_PORT, on ? 0xFF : 0, 0, 0, cycle);
}

/* The ATmega128 has the upper sector's low bit in MCUCR. */
static unsigned wait_states(const chip *self, unsigned address)
{
    enum { SECTOR = 0x2000, SRW10 = 6 };
    unsigned control = self->avr->data[self->family->xmcra];
    bool lower = address < (control >> 4 & 7) * SECTOR;
    if (self->family->classic && !lower)
        return (control & 2) | (self->avr->data[self->family->sre.address] >> SRW10 & 1);
    return (self->family->classic == lower ? control >> 2 : control) & 3;
}

static void glue(chip *self, unsigned address, bool strobing, avr_cycle_count_t cycle)
{
    const int64_t *window = self->circuit->board->window;
    unsigned high = (address & 0xFF) | (unsigned)(strobing && address >= window[0] && address <= window[1])
                                           << FW_XE;
    fw_circuit_drive(self->circuit, FW_BUS_PORT,
                     (fw_drive){self->circuit->part.ports[FW_BUS_PORT], (uint16_t)high, 0, 0, 0},
                     chip_time(self, 2 * cycle), self->avr->pc);
}

unsigned xmem_access(chip *self, unsigned address, bool write, avr_cycle_count_t cycle)
{
    uint8_t *cell = &self->avr->data[address];
    unsigned waits = wait_states(self, address), strobes = WR | RD | ALE;
    avr_cycle_count_t end =
        cycle + 3 + (waits < 2 ? waits : 2); /* the third wait state comes after the strobe */
    put(self, ADDRESS_PORT, address_pins(self), 0xFF, address >> 8, cycle + 1);
    glue(self, address, false, cycle + 1);
    put(self, DATA_PORT, 0xFF, write ? 0xFF : 0, *cell, cycle + 1 + write);
    put(self, STROBE_PORT, strobes, 0xFF, write ? RD : WR, cycle + 2);
    glue(self, address, true, cycle + 2);
    vlcd *lcd = self->circuit->lcd;
    if (!write && lcd && self->circuit->ports[DATA_PORT].data) {
        vlcd_advance_to(lcd, chip_time(self, 2 * end - 1));
        if (vlcd_polling_of(lcd).reading_since != VLCD_FOREVER)
            *cell = (uint8_t)ports_read(&self->ports[DATA_PORT], 0xFF, 2 * end - 1);
    }
    put(self, STROBE_PORT, strobes, 0xFF, WR | RD, end);
    glue(self, address, false, end);
    chip_stir(self);
    return 1 + waits;
}
