/* The TWI as a single master. simavr's own passes whole bytes at a fixed pace; this one takes its place and
 * plays SCL and SDA at the programmed bit rate, which is what gives a backpack's strobes their spacing.
 * Slave modes and arbitration are not modelled. */
#include "board.h"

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

static unsigned bit_period(const board *self)
{
    const avr_twi_t *registers = self->twi.registers;
    const uint8_t *data = self->avr->data;
    return 16u + (2u * data[registers->r_twbr] << 2 * (data[registers->r_twsr] & 3));
}

/* Waits some quarters of a bit, then sets a line. The module's time runs up to a byte ahead of the core's. */
static void drive(board *self, unsigned quarters, vlcd_pin pin, bool high)
{
    self->twi.clock += quarters * bit_period(self) / 2;
    vlcd_advance_to(self->lcd, board_time(self, self->twi.clock));
    vlcd_set_site(self->lcd, self->twi.site);
    vlcd_set_pin(self->lcd, pin, high ? VLCD_HIGH : VLCD_LOW);
}

/* Returns what SDA was while SCL was high. */
static bool clock_bit(board *self, bool high)
{
    drive(self, 1, VLCD_SDA, high);
    drive(self, 1, VLCD_SCL, true);
    bool seen = vlcd_get_pin(self->lcd, VLCD_SDA) == VLCD_HIGH;
    drive(self, 2, VLCD_SCL, false);
    return seen;
}

static void start(board *self)
{
    board_twi *twi = &self->twi;
    twi->status = twi->owns_bus ? RESTARTED : STARTED;
    if (twi->owns_bus) {
        drive(self, 1, VLCD_SDA, true);
        drive(self, 1, VLCD_SCL, true);
    }
    drive(self, 2, VLCD_SDA, false);
    drive(self, 2, VLCD_SCL, false);
    twi->owns_bus = twi->addressing = true;
    twi->receiving = false;
}

static void stop(board *self)
{
    if (self->twi.owns_bus) {
        drive(self, 1, VLCD_SDA, false);
        drive(self, 1, VLCD_SCL, true);
        drive(self, 2, VLCD_SDA, true);
    }
    self->twi.owns_bus = false;
    self->twi.status = IDLE;
}

static void transfer(board *self, bool acknowledge)
{
    board_twi *twi = &self->twi;
    uint8_t byte = twi->receiving ? 0xFF : self->avr->data[twi->registers->r_twdr];
    for (int bit = 7; bit >= 0; bit--)
        twi->received = (uint8_t)(twi->received << 1 | clock_bit(self, byte >> bit & 1));
    bool refused = clock_bit(self, !(twi->receiving && acknowledge));
    unsigned status = twi->receiving ? RECEIVED : !twi->addressing ? SENT : byte & 1 ? READING : WRITING;
    twi->status = (uint8_t)(status + (refused ? REFUSED : 0));
    twi->receiving |= twi->addressing && byte & 1;
    twi->addressing = false;
}

static avr_cycle_count_t on_done(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    board_twi *twi = &((board *)context)->twi;
    avr_twi_t *registers = twi->registers;
    avr->data[registers->r_twsr] = (uint8_t)(twi->status | (avr->data[registers->r_twsr] & 3));
    avr->data[registers->r_twcr] &= (uint8_t)~TWSTO;
    if (twi->status >= RECEIVED && twi->status != IDLE)
        avr->data[registers->r_twdr] = twi->received;
    if (twi->status != IDLE)
        avr_raise_interrupt(avr, &registers->twi);
    return 0;
}

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board *self = context;
    board_twi *twi = &self->twi;
    bool go = value & TWINT, flagged = avr->data[address] & TWINT && !go;
    if (go)
        avr_clear_interrupt(avr, &twi->registers->twi);
    avr->data[address] = (uint8_t)((value & ~(TWINT | TWWC)) | (flagged ? TWINT : 0));
    twi->clock = (avr_cycle_count_t)vlcd_max((int64_t)twi->clock, 2 * (int64_t)(avr->cycle + 2));
    /* An interrupt handler only works off a buffer, so its bytes count for the code that made the start. */
    if (!(value & TWIE) || !twi->owns_bus)
        twi->site = calls_token(&self->calls, avr->pc);
    twi->enabled = value & TWEN;
    if (!twi->enabled) {
        avr_cycle_timer_cancel(avr, on_done, self);
        stop(self);
        return;
    }
    if (flagged && value & TWIE)
        avr_raise_interrupt(avr, &twi->registers->twi);
    if (!go || !(twi->owns_bus || value & (TWSTA | TWSTO)))
        return;
    if (value & TWSTO)
        stop(self);
    if (value & TWSTA)
        start(self);
    if (!(value & (TWSTA | TWSTO)))
        transfer(self, value & TWEA);
    avr_cycle_timer_register(avr, twi->clock / 2 - avr->cycle, on_done, self);
}

bool board_attach_twi(board *self)
{
    avr_t *avr = self->avr;
    avr_twi_t *registers = self->twi.registers = (avr_twi_t *)part_peripheral(self->avr, "twi", NULL);
    if (!registers)
        return false;
    avr->io[AVR_DATA_TO_IO(registers->r_twcr)].w.c = on_control;
    avr->io[AVR_DATA_TO_IO(registers->r_twcr)].w.param = self;
    avr->io[AVR_DATA_TO_IO(registers->r_twdr)].w.c = NULL;
    avr->io[AVR_DATA_TO_IO(registers->r_twdr)].r.c = NULL;
    return true;
}
