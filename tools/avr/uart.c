/* The UARTs, at their programmed bit rates. One is connected to the terminal, whose rate always fits. */
#include "avr/chip.h"
#include "firmware/serial.h"

enum { MPCM = 0x01, U2X = 0x02, DOR = 0x08, UDRE = 0x20, TXC = 0x40, RXC = 0x80 };
enum { TXEN = 0x08, RXEN = 0x10, URSEL = 0x80, EIGHT_BITS = 0x06 };

static uint8_t *status_of(const chip_uart *uart)
{
    return &uart->chip->avr->data[uart->registers->r_ucsra];
}

static bool is_on(const chip_uart *uart, unsigned half)
{
    return uart->chip->avr->data[uart->registers->r_ucsrb] & half;
}

static avr_cycle_count_t frame_cycles(const chip_uart *uart)
{
    unsigned divisor = 1u + uart->chip->avr->data[uart->registers->ubrrl.reg] + 256u * uart->divisor_high;
    unsigned bits = 7u + (uart->frame >> 1 & 3) + (uart->frame >> 3 & 1) +
                    (uart->frame >> 5 & 1); /* size, stop, parity */
    return (avr_cycle_count_t)divisor * bits * (*status_of(uart) & U2X ? 8 : 16);
}

static avr_cycle_count_t on_sent(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    chip_uart *uart = context;
    uart->shifting = !(*status_of(uart) & UDRE);
    interrupts_raise(uart->chip, uart->shifting ? &uart->registers->udrc : &uart->registers->txc);
    return uart->shifting ? when + frame_cycles(uart) : 0;
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    chip_uart *uart = context;
    if (!is_on(uart, TXEN) || !(*status_of(uart) & UDRE))
        return;
    if (uart->connected)
        fw_serial_put(&uart->chip->circuit->serial, value);
    if (uart->shifting)
        *status_of(uart) &= (uint8_t)~UDRE;
    else
        avr_cycle_timer_register(avr, frame_cycles(uart), on_sent, uart);
    uart->shifting = true;
}

static avr_cycle_count_t on_received(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    chip_uart *uart = context;
    fw_serial *serial = &uart->chip->circuit->serial;
    int byte = is_on(uart, RXEN) ? fw_serial_take(serial) : -1;
    if (byte >= 0 && uart->waiting == sizeof uart->received) {
        *status_of(uart) |= DOR;
    } else if (byte >= 0) {
        uart->received[uart->waiting++] = (uint8_t)byte;
        interrupts_raise(uart->chip, &uart->registers->rxc);
    }
    uart->receiving = byte >= 0 && fw_serial_pending(serial);
    return uart->receiving ? when + frame_cycles(uart) : 0;
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    chip_uart *uart = context;
    uint8_t byte = uart->received[0];
    uart->received[0] = uart->waiting > 1 ? uart->received[1] : byte;
    if (uart->waiting)
        uart->waiting--;
    *status_of(uart) &= (uint8_t) ~(DOR | (uart->waiting ? 0 : RXC));
    interrupts_review(uart->chip);
    return byte;
}

void uart_listen(chip *self)
{
    for (chip_uart *uart = self->uarts; uart < self->uarts + CHIP_UARTS; uart++) {
        if (uart->connected && !uart->receiving && is_on(uart, RXEN) &&
            fw_serial_pending(&self->circuit->serial)) {
            uart->receiving = true;
            avr_cycle_timer_register(self->avr, frame_cycles(uart), on_received, uart);
        }
    }
}

/* The older parts have UCSRC and UBRRH at one address. */
static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip_uart *uart = context;
    const avr_uart_t *registers = uart->registers;
    chip *self = uart->chip;
    bool shared = registers->r_ucsrc == registers->ubrrh.reg;
    if (address == registers->r_ucsra)
        value = (uint8_t)((*status_of(uart) & ~(U2X | MPCM | (value & chip_written_bits(self) & TXC))) |
                          (value & (U2X | MPCM)));
    else if (address == registers->r_ucsrc && (!shared || value & URSEL))
        uart->frame = value;
    else if (address == registers->ubrrh.reg)
        uart->divisor_high = value & 15;
    avr->data[address] = value;
    if (address == registers->r_ucsrb && uart->first) {
        ports_take_pin(self, family_pin(self->family->uart, 0), value & RXEN ? 0 : -1, -1,
                       2 * chip_write_cycle(self));
        ports_take_pin(self, family_pin(self->family->uart, 1), value & TXEN ? 1 : -1, value & TXEN ? 1 : -1,
                       2 * chip_write_cycle(self));
    }
    uart_listen(self);
}

void uart_reset(chip *self)
{
    for (chip_uart *uart = self->uarts; uart < self->uarts + CHIP_UARTS; uart++) {
        if (!uart->registers)
            continue;
        *uart = (chip_uart){self, uart->registers, uart->first, uart->connected, .frame = EIGHT_BITS};
        *status_of(uart) = UDRE;
        self->avr->data[uart->registers->r_ucsrc] =
            uart->registers->r_ucsrc == uart->registers->ubrrh.reg ? 0 : EIGHT_BITS;
    }
}

void uart_attach(chip *self, int connected)
{
    for (avr_io_t *io = NULL; (io = part_peripheral(self->avr, "uart", io));)
        self->uarts[((avr_uart_t *)io)->name % CHIP_UARTS].registers = (avr_uart_t *)io;
    bool first = true;
    for (int i = 0; i < CHIP_UARTS; i++) {
        chip_uart *uart = &self->uarts[i];
        avr_uart_t *registers = uart->registers;
        if (!registers)
            continue;
        *uart = (chip_uart){self, registers, first, connected < 0 ? first : connected == i, .frame = 0};
        self->circuit->part.has_uart |= uart->connected;
        first = false;
        registers->io.reset = NULL;
        registers->rxc.raise_sticky = registers->udrc.raise_sticky = 1;
        const unsigned controls[] = {registers->r_ucsra, registers->r_ucsrb, registers->r_ucsrc,
                                     registers->ubrrh.reg, registers->ubrrl.reg};
        for (size_t n = 0; n < VLCD_COUNT(controls); n++)
            chip_handle(self, controls[n], on_control, NULL, uart);
        chip_handle(self, registers->r_udr, on_data_write, on_data_read, uart);
        chip_name(self, registers->r_udr, IS_RESTLESS | IS_CONTROL, "UDR%d", i);
        chip_name(self, registers->r_ucsra, IS_INPUT, "the UART (UCSR%dA)", i);
    }
}
