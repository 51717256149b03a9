/* Port pins. simavr's pin callbacks cannot say "undriven" and come at the start of an instruction, so this
 * follows the DDR and PORT registers themselves and works out when each access really happens. */
#include "board.h"

enum { PIN_REGISTER, DDR_REGISTER, PORT_REGISTER };

static bool is_in_or_out(uint16_t opcode)
{
    return opcode >> 12 == 0xB;
}

static bool is_bit_test(uint16_t opcode)
{
    return (opcode & 0xFD00) == 0x9900; /* SBIC, SBIS */
}

static void pass_on(board_port *self, avr_cycle_count_t half_cycles)
{
    const uint8_t *data = self->board->avr->data;
    uint8_t ddr = data[self->registers->r_ddr], port = data[self->registers->r_port];
    unsigned moved = (unsigned)((ddr ^ self->ddr) | (port ^ self->port)) & self->wired;
    if (!moved || (self->i2c && self->board->twi.enabled))
        return;
    self->ddr = ddr;
    self->port = port;
    for (size_t i = 0; i < self->link_count; i++) {
        if (!(moved >> self->links[i].bit & 1))
            continue;
        bool driven = ddr >> self->links[i].bit & 1, high = port >> self->links[i].bit & 1;
        vlcd_level level = driven ? (vlcd_level)high : high ? VLCD_PULLED_UP : VLCD_UNDRIVEN;
        if (self->links[i].inverted && level != VLCD_UNDRIVEN)
            level = level == VLCD_LOW ? VLCD_HIGH : VLCD_LOW;
        self->levels = vlcd_with_level(self->levels, VLCD_BIT(self->links[i].pin), level);
    }
    board_touch(self->board, half_cycles);
    vlcd_set_levels(self->board->lcd, self->pins, self->levels);
}

void board_sync_ports(board *self)
{
    for (size_t i = 0; i < self->port_count; i++)
        pass_on(&self->ports[i], 2 * self->avr->cycle);
}

/* A write reaches the pin as its instruction ends: OUT takes one cycle; SBI, CBI and the stores take two. */
static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board_port *self = context;
    const board_writer *writer =
        &self->writers[address == self->registers->r_port ? PORT_REGISTER
                                                          : address == self->registers->r_ddr];
    writer->call(avr, address, value, writer->context);
    pass_on(self, 2 * (avr->cycle + (is_in_or_out(board_opcode(self->board)) ? 1 : 2)));
}

/* The synchroniser latches a pin half a cycle before the cycle that reads it. For a load, that is the second.
 */
static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    board_port *self = context;
    vlcd *lcd = self->board->lcd;
    uint16_t opcode = board_opcode(self->board);
    unsigned wanted =
        (self->data | self->i2c) & ~(unsigned)self->ddr & (is_bit_test(opcode) ? 1u << (opcode & 7) : 0xFF);
    if (wanted) {
        avr_cycle_count_t reading = avr->cycle + !(is_in_or_out(opcode) || is_bit_test(opcode));
        board_touch(self->board, reading ? 2 * reading - 1 : 0);
        uint32_t pins = wanted & self->data ? vlcd_get_data(lcd) : 0, high = 0;
        for (vlcd_pin pin = VLCD_SCL; self->i2c && pin <= VLCD_SDA; pin++)
            pins |= (uint32_t)(vlcd_get_pin(lcd, pin) == VLCD_HIGH) << pin;
        for (size_t i = 0; i < self->link_count; i++)
            high |= ((pins >> self->links[i].pin & 1) ^ self->links[i].inverted) << self->links[i].bit;
        avr->data[address] = (uint8_t)((avr->data[address] & ~wanted) | (high & wanted));
    }
    return self->reader(avr, address, self->reader_context);
}

static board_port *port_named(board *self, char letter)
{
    avr_t *avr = self->avr;
    for (size_t i = 0; i < self->port_count; i++)
        if (self->ports[i].registers->name == letter)
            return &self->ports[i];
    avr_ioport_t *registers = NULL;
    while (
        (registers = (avr_ioport_t *)part_peripheral(self->avr, "port", registers ? &registers->io : NULL)) &&
        registers->name != letter)
        continue;
    if (!registers || self->port_count == BOARD_PORTS)
        return NULL;
    board_port *port = &self->ports[self->port_count++];
    *port = (board_port){.board = self, .registers = registers};
    const avr_io_addr_t addresses[] = {registers->r_pin, registers->r_ddr, registers->r_port};
    for (size_t i = 0; i < VLCD_COUNT(addresses); i++) { /* simavr can share only four registers by itself */
        int io = AVR_DATA_TO_IO(addresses[i]);
        port->writers[i] = (board_writer){avr->io[io].w.c, avr->io[io].w.param};
        avr->io[io].w.c = on_write;
        avr->io[io].w.param = port;
    }
    int io = AVR_DATA_TO_IO(registers->r_pin);
    port->reader = avr->io[io].r.c;
    port->reader_context = avr->io[io].r.param;
    avr->io[io].r.c = on_read;
    avr->io[io].r.param = port;
    return port;
}

static void add_link(board_port *port, unsigned bit, unsigned pin, bool inverted)
{
    port->links[port->link_count].bit = (uint8_t)bit;
    port->links[port->link_count].pin = (uint8_t)pin;
    port->links[port->link_count++].inverted = inverted;
    port->pins |= VLCD_BIT(pin);
    port->levels = vlcd_with_level(port->levels, VLCD_BIT(pin), VLCD_UNDRIVEN);
    port->wired |= (uint8_t)(1u << bit);
    port->data |= (uint8_t)((unsigned)(pin <= VLCD_DB7) << bit);
    port->i2c |= (uint8_t)((unsigned)(pin >= VLCD_SCL) << bit);
}

/* PB2 for a pin; PD or PORTD for the whole data bus. `taken` gathers the module's pins. */
static bool wire_link(board *self, const vlcd_link *link, uint32_t *taken, vlcd_error *error)
{
    uint32_t pins = link->is_bus ? VLCD_DB_PINS : VLCD_BIT(link->pin);
    if (pins & (*taken | ~vlcd_info_of(self->lcd)->inputs))
        return vlcd_fail(error, pins & *taken ? "this pin is mapped twice"
                                              : "behind a backpack, only SCL and SDA can be mapped");
    *taken |= pins;
    vlcd_set_levels(self->lcd, pins,
                    vlcd_with_level((vlcd_levels){0, 0}, pins, link->tied ? link->level : VLCD_UNDRIVEN));
    if (link->tied)
        return true;
    const char *name = link->target + (vlcd_starts_with(link->target, "PORT") ? 4 : 1);
    bool well_formed = vlcd_starts_with(link->target, "P") && *name &&
                       (link->is_bus ? !name[1] : name[1] >= '0' && name[1] <= '7' && !name[2]);
    if (!well_formed)
        return vlcd_fail(error, link->is_bus ? "expected a whole port, such as PD"
                                             : "expected a port pin, such as PB2");
    board_port *port = port_named(self, (char)(*name & ~0x20));
    if (!port)
        return vlcd_fail(error, "the %s has no port %c", self->avr->mmcu, *name);
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (pins >> pin & 1)
            add_link(port, link->is_bus ? pin : (unsigned)(name[1] - '0'), pin, link->inverted);
    return true;
}

bool board_wire(board *self, const vlcd_map *map, char *wiring, size_t size, vlcd_error *error)
{
    const vlcd_info *info = vlcd_info_of(self->lcd);
    uint32_t taken = 0;
    for (const vlcd_link *link = map->links; link < map->links + map->count; link++) {
        if (!wire_link(self, link, &taken, error))
            return vlcd_fail(error, "%s: %s", link->place, error->message);
        vlcd_append(wiring, size, "%s%s=%s%s", wiring[0] ? "," : "",
                    link->is_bus ? "DB" : info->pin_names[link->pin], link->inverted ? "!" : "",
                    link->target);
    }
    bool on_twi = info->backpack && board_attach_twi(self);
    if (on_twi) /* a bus that idles high from the outset */
        vlcd_set_levels(self->lcd, VLCD_I2C_PINS, (vlcd_levels){VLCD_I2C_PINS, 0});
    if (info->backpack)
        vlcd_append(wiring, size, "%s to a %s backpack", taken ? "" : "the TWI", info->backpack);
    char missing[200] = "";
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT && !(on_twi && !taken); pin++) {
        if ((info->inputs & ~taken & ~info->optional) >> pin & 1)
            vlcd_append(missing, sizeof missing, "%s%s", missing[0] ? ", " : "", info->pin_names[pin]);
        else if ((info->inputs & ~taken) >> pin & 1 && pin > VLCD_DB7)
            vlcd_append(wiring, size, ",%s=%d", info->pin_names[pin], vlcd_level_of(info->straps, pin));
    }
    return !missing[0] || vlcd_fail(error, "--map gives no port pin for %s; write each like E=PB2%s", missing,
                                    info->character && !info->backpack ? ", or use --backpack" : "");
}
