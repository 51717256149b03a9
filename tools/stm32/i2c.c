/* The I2C master of the F1 and F4. All instances share the circuit's one bus. */
#include "firmware/i2c.h"
#include "stm32/chip.h"

enum { CR1, CR2, DR = 4, SR1, SR2, CCR };
enum { PE = 1, START = 0x100, STOP = 0x200, ACK = 0x400, POS = 0x800, SWRST = 0x8000 };
enum { ERROR_IRQ = 0x100, EVENT_IRQ = 0x200, BUFFER_IRQ = 0x400, FAST = 0x8000, DUTY = 0x4000 };
enum { SB = 1, ADDR = 2, BTF = 4, RXNE = 0x40, TXE = 0x80, AF = 0x400, ERRORS = 0xFF00 };
enum { MSL = 1, BUSY = 2, TRA = 4, RECEIVER = 0x10000 }; /* the last is vlcd's own, beyond the register */
enum { NOTHING, STARTING, ADDRESSING, SENDING, RECEIVING, ANSWERING, STOPPING };

static void begin(device *self, uint8_t what)
{
    chip *own = self->chip;
    fw_circuit *circuit = own->circuit;
    uint32_t timing = self->r[CCR];
    cycles bit = vlcd_max(1, timing & 0xFFF) *
                 (!(timing & FAST) ? 2
                  : timing & DUTY  ? 25
                                   : 3) *
                 own->dividers[APB1];
    fw_i2c_resume(circuit, chip_time(own, own->now), vlcd_ticks_to_time(bit, own->hz));
    if (what == STARTING) {
        fw_i2c_start(circuit);
    } else if (what == STOPPING) {
        fw_i2c_stop(circuit);
    } else if (what == RECEIVING) {
        self->i2c.shift = fw_i2c_byte(circuit, 0xFF);
    } else if (what == ANSWERING) {
        fw_i2c_bit(circuit, !(self->r[CR1] & POS ? self->i2c.next_ack : self->r[CR1] & ACK));
    } else {
        fw_i2c_byte(circuit, self->i2c.shift = (uint8_t)self->r[DR]);
        self->i2c.acknowledged = !fw_i2c_bit(circuit, true);
        self->i2c.full = false;
        self->r[SR1] |= what == SENDING ? TXE : 0;
    }
    self->i2c.doing = what;
    device_schedule(self, vlcd_max(own->now + 1, chip_cycle_at(own, circuit->i2c.clock)));
}

/* A START or a STOP waits for the byte under way. The clock is stretched while a flag waits for the firmware.
 */
static uint8_t next_action(const device *self)
{
    const uint32_t *r = self->r;
    bool receives = r[SR2] & RECEIVER && !(r[SR1] & (ADDR | BTF));
    if (self->i2c.owes_byte)
        return receives ? RECEIVING : NOTHING;
    if (r[CR1] & STOP && r[SR2] & MSL)
        return STOPPING;
    if (r[CR1] & START)
        return STARTING;
    if (self->i2c.full && r[SR2] & TRA && !(r[SR1] & (ADDR | AF)))
        return SENDING;
    return receives ? RECEIVING : NOTHING;
}

static void go_on(device *self)
{
    const uint32_t *r = self->r;
    uint8_t action = r[CR1] & PE && !self->i2c.doing ? next_action(self) : NOTHING;
    if (action)
        begin(self, action);
    uint32_t events = SB | ADDR | BTF | (r[CR2] & BUFFER_IRQ ? TXE | RXNE : 0);
    device_request(self, self->row->irq, r[CR2] & EVENT_IRQ && r[SR1] & events);
    device_request(self, self->row->second_irq, r[CR2] & ERROR_IRQ && r[SR1] & ERRORS);
}

static void end_frame(device *self, bool starts)
{
    uint32_t *r = self->r;
    r[SR1] = (r[SR1] & (r[SR2] & RECEIVER ? ERRORS | RXNE | BTF : ERRORS)) | (starts ? SB : 0);
    r[SR2] = starts ? MSL | BUSY : 0;
    r[CR1] &= ~(uint32_t)(starts ? START : STOP);
    self->i2c.full = self->i2c.owes_byte = false;
}

static void on_done(device *self)
{
    uint32_t *r = self->r;
    uint8_t done = self->i2c.doing;
    self->i2c.doing = NOTHING;
    if (done == STARTING || done == STOPPING) {
        end_frame(self, done == STARTING);
    } else if (done == RECEIVING) {
        begin(self, ANSWERING);
    } else if (done == ANSWERING) {
        r[DR] = r[SR1] & RXNE ? r[DR] : self->i2c.shift;
        r[SR1] |= r[SR1] & RXNE ? BTF : RXNE;
        self->i2c.owes_byte = false;
    } else if (!self->i2c.acknowledged) {
        r[SR1] |= AF;
    } else if (done == ADDRESSING) {
        self->i2c.owes_byte = self->i2c.shift & 1;
        r[SR1] |= self->i2c.owes_byte ? ADDR : ADDR | TXE;
        r[SR2] |= self->i2c.owes_byte ? RECEIVER : TRA;
    } else if (!self->i2c.full) {
        r[SR1] |= BTF;
    }
    if (done == ADDRESSING || done == ANSWERING)
        self->i2c.next_ack = r[CR1] & ACK;
    go_on(self);
}

static uint32_t read_i2c(device *self, unsigned offset)
{
    uint32_t *r = self->r, value = r[offset / 4] & 0xFFFF, before = r[SR1];
    if (offset / 4 == SR1) {
        self->i2c.address_seen = value & ADDR;
    } else if (offset / 4 == SR2 && self->i2c.address_seen) {
        r[SR1] &= ~(uint32_t)ADDR;
        self->i2c.address_seen = false;
    } else if (offset / 4 == DR && r[SR1] & RXNE) {
        r[DR] = self->i2c.shift;
        r[SR1] &= ~(uint32_t)(r[SR1] & BTF ? BTF : RXNE);
    } else if (offset / 4 == DR) {
        r[SR1] &= ~(uint32_t)BTF;
    }
    if (r[SR1] != before) {
        chip_stir(self->chip);
        go_on(self);
    }
    return value;
}

static void let_go(device *self)
{
    if (self->r[SR2] & MSL || self->i2c.doing)
        fw_i2c_stop(self->chip->circuit);
}

static void write_i2c(device *self, unsigned offset, uint32_t value)
{
    uint32_t *r = self->r;
    unsigned index = offset / 4;
    calls *chain = &self->chip->circuit->calls;
    if (!chain->interrupts && (index == DR || (index == CR1 && value & START)))
        self->chip->circuit->i2c.site = calls_token(chain, self->chip->address);
    if (index == CR1 && (value & SWRST || (r[CR1] & PE && !(value & PE)))) {
        let_go(self);
        device_schedule(self, NEVER);
        r[SR1] = r[SR2] = 0;
        self->i2c.doing = NOTHING;
        self->i2c.full = self->i2c.owes_byte = false;
    }
    if (index == CR1 && !(r[SR2] & MSL) && !self->i2c.doing)
        value &= ~(uint32_t)(value & PE ? STOP : START | STOP | ACK);
    if (index != SR2)
        r[index] = index == SR1 ? r[SR1] & (value | ~(uint32_t)ERRORS) : value & 0xFFFF;
    if (index == DR) {
        bool addresses = r[SR1] & SB;
        r[SR1] &= ~(uint32_t)(SB | TXE | BTF);
        self->i2c.full = true;
        if (addresses && !self->i2c.doing)
            begin(self, ADDRESSING);
    }
    go_on(self);
}

const device_kind i2c_kind = {.read = read_i2c, .write = write_i2c, .event = on_done};
