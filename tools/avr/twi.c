/* The TWI as a single master, at the programmed bit rate, which is what gives a backpack's strobes their
 * spacing. Slave modes and arbitration are not modelled. */
#include "avr/chip.h"
#include "firmware/i2c.h"

enum { TWIE = 0x01, TWEN = 0x04, TWWC = 0x08, TWSTO = 0x10, TWSTA = 0x20, TWEA = 0x40, TWINT = 0x80 };
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITING = 0x18,
    SENT = 0x28,
    READING = 0x40,
    RECEIVED = 0x50,
    REFUSED = 8,
    IDLE = 0xF8
};

static vlcd_time cycle_time(const chip *self, unsigned cycles)
{
    return vlcd_ticks_to_time((int64_t)cycles << self->prescaler, self->hz);
}

static vlcd_time bit_period(const chip *self)
{
    const avr_twi_t *registers = self->twi.registers;
    const uint8_t *data = self->avr->data;
    return cycle_time(self, 16u + (2u * data[registers->r_twbr] << 2 * (data[registers->r_twsr] & 3)));
}

static void transfer(chip *self, bool acknowledge)
{
    uint8_t byte = self->twi.receiving ? 0xFF : self->avr->data[self->twi.registers->r_twdr];
    self->twi.received = fw_i2c_byte(self->circuit, byte);
    bool refused = fw_i2c_bit(self->circuit, !(self->twi.receiving && acknowledge));
    unsigned status = self->twi.receiving     ? RECEIVED
                      : !self->twi.addressing ? SENT
                      : byte & 1              ? READING
                                              : WRITING;
    self->twi.status = (uint8_t)(status + (refused ? REFUSED : 0));
    self->twi.receiving |= self->twi.addressing && byte & 1;
    self->twi.addressing = false;
}

static avr_cycle_count_t on_done(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    chip *self = context;
    avr_twi_t *registers = self->twi.registers;
    self->twi.busy = false;
    avr->data[registers->r_twsr] = (uint8_t)(self->twi.status | (avr->data[registers->r_twsr] & 3));
    avr->data[registers->r_twcr] &= (uint8_t)~TWSTO;
    if (self->twi.status >= RECEIVED && self->twi.status != IDLE)
        avr->data[registers->r_twdr] = self->twi.received;
    if (self->twi.status != IDLE)
        interrupts_raise(self, &registers->twi);
    return 0;
}

static void act(chip *self, uint8_t value)
{
    fw_i2c *bus = &self->circuit->i2c;
    if (value & TWSTO) {
        fw_i2c_stop(self->circuit);
        self->twi.status = IDLE;
    }
    if (value & TWSTA) {
        self->twi.status = bus->owned ? RESTARTED : STARTED;
        self->twi.addressing = true;
        self->twi.receiving = false;
        fw_i2c_start(self->circuit);
    }
    if (!(value & (TWSTA | TWSTO)))
        transfer(self, value & TWEA);
    self->twi.busy = self->twi.status != IDLE; /* a start may be asked for during a stop */
    vlcd_time duration = bus->clock - chip_time(self, 2 * self->avr->cycle), cycle = cycle_time(self, 1);
    avr_cycle_timer_register(self->avr, (avr_cycle_count_t)((duration + cycle - 1) / cycle), on_done, self);
}

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    fw_circuit *circuit = self->circuit;
    bool go = value & TWINT, switched = (value ^ avr->data[address]) & TWEN;
    unsigned kept = avr->data[address] & (TWWC | (go ? 0 : TWINT));
    avr->data[address] = (uint8_t)((value & ~(unsigned)(TWINT | TWWC)) | kept);
    fw_i2c_resume(circuit, chip_time(self, 2 * chip_write_cycle(self)), bit_period(self));
    /* An interrupt handler only works off a buffer, so its bytes count for the code that made the start. */
    if (!circuit->calls.interrupts || !circuit->i2c.owned)
        circuit->i2c.site = calls_token(&circuit->calls, avr->pc);
    if (switched && !(value & TWEN)) {
        avr_cycle_timer_cancel(avr, on_done, self);
        fw_i2c_stop(circuit);
        self->twi.busy = false;
    }
    for (size_t line = 0; switched && line < 2; line++)
        ports_take_pin(self, family_pin(self->family->twi, line), value & TWEN ? 0 : -1, -1,
                       2 * chip_write_cycle(self));
    if (go && self->twi.busy)
        fw_circuit_remark(circuit, avr->pc, "the firmware does not wait for TWINT, so the TWI loses bytes");
    else if (go && value & TWEN && (circuit->i2c.owned || value & (TWSTA | TWSTO)))
        act(self, value);
}

static void on_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const chip *self = context;
    uint8_t *control = &avr->data[self->twi.registers->r_twcr];
    if (*control & TWINT)
        avr->data[address] = value;
    *control = (uint8_t)(*control & TWINT ? *control & ~TWWC : *control | TWWC);
}

static void on_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~3) | (value & 3));
}

void twi_reset(chip *self)
{
    if (!self->twi.registers)
        return;
    fw_i2c_resume(self->circuit, chip_now(self), 0);
    fw_i2c_stop(self->circuit);
    self->twi.busy = false;
    self->avr->data[self->twi.registers->r_twsr] = IDLE;
    self->avr->data[self->twi.registers->r_twdr] = 0xFF;
}

void twi_attach(chip *self)
{
    avr_twi_t *registers = self->twi.registers = (avr_twi_t *)part_peripheral(self->avr, "twi", NULL);
    fw_part *part = &self->circuit->part;
    part->has_i2c = registers;
    part->scl = family_pin(registers ? self->family->twi : NULL, 0);
    part->sda = family_pin(registers ? self->family->twi : NULL, 1);
    if (!registers)
        return;
    registers->twi.raise_sticky = 1;
    chip_handle(self, registers->r_twcr, on_control, NULL, self);
    chip_handle(self, registers->r_twdr, on_data, NULL, self);
    chip_handle(self, registers->r_twsr, on_status, NULL, self);
    chip_name(self, registers->r_twcr, 0, "the TWI (TWCR)");
}
