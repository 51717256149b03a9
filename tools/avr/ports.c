/* Port pins, and the interrupts that they raise. */
#include "avr/chip.h"

enum { LOW_LEVEL, ANY_EDGE, FALLING, RISING };

static void sense_edges(chip_port *port, unsigned moved)
{
    chip *self = port->chip;
    for (unsigned i = 0; i < EXTINT_COUNT; i++) {
        unsigned bit = 1u << self->extint->eint[i].port_pin;
        if ((self->extint->eint[i].port_ioctl & 0xFF) != 'A' + port->index)
            continue;
        avr_int_vector_t *vector = &self->extint->eint[i].vector;
        avr_regbit_t *control = self->extint->eint[i].isc;
        unsigned mode = avr_regbit_get(self->avr, control[0]) |
                        (control[1].reg ? 2u * avr_regbit_get(self->avr, control[1]) : FALLING);
        bool high = port->levels & bit, held = mode == LOW_LEVEL && !high;
        if (held != (self->held_low >> i & 1)) {
            self->held_low ^= 1u << i;
            if (avr_regbit_get(self->avr, vector->enable))
                interrupts_review(self);
        }
        if (moved & bit && (mode == ANY_EDGE || mode == (high ? RISING : FALLING)))
            interrupts_raise(self, vector);
    }
}

static void notice(chip_port *port, bool anew)
{
    chip *self = port->chip;
    unsigned moved = (port->levels ^ fw_port_levels(&self->circuit->ports[port->index])) & 0xFF;
    port->levels ^= (uint8_t)moved;
    if ((anew ? 0xFF : moved) & port->edge_pins)
        sense_edges(port, moved);
    if (port->registers->r_pcint && moved & self->avr->data[port->registers->r_pcint])
        interrupts_raise(self, &port->registers->pcint);
}

void ports_update(chip_port *port, avr_cycle_count_t half_cycle)
{
    chip *self = port->chip;
    const uint8_t *data = self->avr->data;
    unsigned latch = data[port->registers->r_port],
             output = (data[port->registers->r_ddr] & ~(unsigned)port->directed) | port->output;
    fw_drive drive = {(uint16_t)output, (uint16_t)((latch & ~(unsigned)port->driven) | port->high),
                      (uint16_t)(chip_bit(self, self->family->pud) ? 0 : latch), 0, 0};
    fw_circuit_drive(self->circuit, port->index, drive, chip_time(self, half_cycle), self->avr->pc);
    notice(port, false);
    for (size_t i = 0; self->circuit->bridged && i < VLCD_COUNT(self->ports); i++)
        if (self->ports[i].registers)
            notice(&self->ports[i], false);
}

void ports_update_all(chip *self, avr_cycle_count_t half_cycle)
{
    for (chip_port *port = self->ports; port < self->ports + VLCD_COUNT(self->ports); port++) {
        if (port->registers) {
            ports_update(port, half_cycle);
            notice(port, true);
        }
    }
}

void ports_take_pin(chip *self, int pin, int output, int high, avr_cycle_count_t half_cycle)
{
    if (pin == FW_NO_PIN)
        return;
    chip_port *port = &self->ports[pin / 16];
    unsigned bit = 1u << pin % 16;
    port->directed = (uint8_t)((port->directed & ~bit) | (output < 0 ? 0 : bit));
    port->output = (uint8_t)((port->output & ~bit) | (output > 0 ? bit : 0));
    port->driven = (uint8_t)((port->driven & ~bit) | (high < 0 ? 0 : bit));
    port->high = (uint8_t)((port->high & ~bit) | (high > 0 ? bit : 0));
    ports_update(port, half_cycle);
}

void ports_on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip_port *port = context;
    chip *self = port->chip;
    if (address == port->registers->r_pin) { /* a one toggles the latch */
        if (self->family->classic)
            fw_circuit_remark(self->circuit, avr->pc,
                              "the firmware writes to PIN%c, which is read-only on this part",
                              port->registers->name);
        address = port->registers->r_port;
        value = avr->data[address] ^ (self->family->classic ? 0 : value & chip_written_bits(self));
    }
    if (avr->data[address] == value)
        return;
    avr->data[address] = value;
    chip_stir(self);
    ports_update(port, 2 * chip_write_cycle(self));
}

/* The pins that the instruction after a read tests, or 0. `alone` is set if it destroys the others. */
static unsigned tested_pins(const chip *self, bool *alone)
{
    const avr_t *avr = self->avr;
    unsigned code = opcode_at(avr, avr->pc), own = code >> 4 & 31;
    unsigned next = opcode_at(avr, avr->pc + ((code & 0xFE0F) == 0x9000 ? 4 : 2)), first = next >> 4 & 31,
             second = (next >> 5 & 16) | (next & 15);
    *alone = next >> 12 == 7 || (next >> 10 == 8 && first == own);
    if (next >> 12 == 7 && (16 | first) == own) /* ANDI */
        return (next >> 4 & 0xF0) | (next & 15);
    if (next >> 10 == 8 && first != second && (first == own || second == own)) /* AND */
        return avr->data[first == own ? second : first];
    return next >> 10 == 0x3F && first == own ? 1u << (next & 7) : 0; /* SBRC, SBRS */
}

unsigned ports_tested_pin(const chip *self)
{
    unsigned pins = self->op->bit ? self->op->bit : tested_pins(self, &(bool){false});
    return pins & (pins - 1) ? 0 : pins;
}

static unsigned wanted_pins(const chip *self, const fw_port *port)
{
    if (self->op->bit)
        return self->op->kind == OP_LOAD ? self->op->bit : 0;
    bool alone;
    unsigned pins = tested_pins(self, &alone);
    return pins && (alone || !port->data) ? pins : 0xFF;
}

unsigned ports_read(chip_port *port, unsigned wanted, avr_cycle_count_t half_cycle)
{
    chip *self = port->chip;
    const fw_port *own = &self->circuit->ports[port->index];
    if (wanted & own->data & ~(unsigned)own->drive.output)
        chip_stir(self);
    return fw_circuit_sense(self->circuit, port->index, wanted, chip_time(self, half_cycle), self->avr->pc);
}

/* The synchroniser latches a pin half a cycle before the cycle that reads it. For a load, that is the second.
 */
uint8_t ports_on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)address;
    chip_port *port = context;
    avr_cycle_count_t cycle = avr->cycle + !port->chip->op->quick;
    return (uint8_t)ports_read(port, wanted_pins(port->chip, &port->chip->circuit->ports[port->index]),
                               cycle ? 2 * cycle - 1 : 0);
}

void ports_attach(chip *self)
{
    for (avr_io_t *io = NULL; (io = part_peripheral(self->avr, "port", io));) {
        avr_ioport_t *registers = (avr_ioport_t *)io;
        unsigned index = (unsigned)(registers->name - 'A');
        chip_port *port = &self->ports[index];
        *port = (chip_port){.chip = self, .registers = registers, .index = index};
        self->circuit->part.ports[index] = 0xFF;
        chip_handle(self, registers->r_pin, ports_on_write, ports_on_read, port);
        chip_handle(self, registers->r_ddr, ports_on_write, NULL, port);
        chip_handle(self, registers->r_port, ports_on_write, NULL, port);
        self->traits[registers->r_pin] = self->traits[registers->r_ddr] = IS_QUIET;
        chip_name(self, registers->r_port, IS_QUIET | IS_LATCH, "PORT%c", registers->name);
    }
    self->extint = (avr_extint_t *)part_peripheral(self->avr, "extint", NULL);
    for (int i = 0; self->extint && i < EXTINT_COUNT; i++) {
        unsigned index = (self->extint->eint[i].port_ioctl & 0xFF) - 'A';
        if (index < VLCD_COUNT(self->ports))
            self->ports[index].edge_pins |= (uint8_t)(1 << self->extint->eint[i].port_pin);
        self->traits[self->extint->eint[i].isc[0].reg] |= IS_PIN_MODE;
    }
    self->traits[self->family->pud.address] |= IS_PIN_MODE;
}
