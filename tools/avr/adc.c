/* The ADC. Every auto trigger counts as free running. */
#include "avr/chip.h"

enum { PRESCALER = 0x07, ADIF = 0x10, ADATE = 0x20, ADSC = 0x40, ADEN = 0x80 };
enum { FIRST_CLOCKS = 25, CLOCKS = 13, FULL_SCALE = 1024, AT_25_DEGREES = 314 /* mV */ };

static int channel_millivolts(chip *self, unsigned channel)
{
    int pin = family_pin(self->family->adc, channel);
    return pin == FW_NO_PIN ? 0 : fw_circuit_millivolts(self->circuit, pin);
}

static unsigned convert(chip *self)
{
    avr_adc_t *registers = self->adc.registers;
    avr_adc_mux_t source =
        registers->muxmode[avr_regbit_get_array(self->avr, registers->mux, (int)VLCD_COUNT(registers->mux))];
    int choice =
        registers
            ->ref_values[avr_regbit_get_array(self->avr, registers->ref, (int)VLCD_COUNT(registers->ref)) %
                         VLCD_COUNT(registers->ref_values)];
    int supply = self->circuit->part.supply,
        external = self->circuit->board->reference ? self->circuit->board->reference : supply;
    int64_t reference = choice == ADC_VREF_AREF ? external : choice <= ADC_VREF_AVCC ? supply : choice;
    if (source.kind == ADC_MUX_DIFF) { /* in two's complement, but on the ATtinys only if asked for */
        int64_t difference =
            (int64_t)(channel_millivolts(self, source.src) - channel_millivolts(self, source.diff)) *
            vlcd_max(1, (int)source.gain);
        if (!registers->bin.reg || avr_regbit_get(self->avr, registers->bin))
            return (unsigned)vlcd_max(-FULL_SCALE / 2,
                                      vlcd_min(FULL_SCALE / 2 - 1, difference * FULL_SCALE / 2 / reference)) %
                   FULL_SCALE;
        return (unsigned)vlcd_max(0, vlcd_min(FULL_SCALE - 1, difference * FULL_SCALE / reference));
    }
    int64_t millivolts = source.kind == ADC_MUX_SINGLE ? channel_millivolts(self, source.src)
                         : source.kind == ADC_MUX_REF  ? source.src
                         : source.kind == ADC_MUX_TEMP ? AT_25_DEGREES
                         : source.kind == ADC_MUX_VCC4 ? supply / 4
                                                       : 0;
    return (unsigned)vlcd_min(FULL_SCALE - 1, millivolts * FULL_SCALE / reference);
}

/* Samples the input, and returns how long the conversion takes. */
static avr_cycle_count_t begin(chip *self)
{
    uint8_t *control = &self->avr->data[self->adc.registers->r_adcsra];
    avr_cycle_count_t clocks = self->adc.warm ? CLOCKS : FIRST_CLOCKS;
    *control |= ADSC;
    self->adc.converting = self->adc.warm = true;
    self->adc.result = convert(self);
    return clocks << vlcd_max(1, *control & PRESCALER);
}

static avr_cycle_count_t on_done(avr_t *avr, avr_cycle_count_t when, void *context)
{
    chip *self = context;
    avr_adc_t *registers = self->adc.registers;
    unsigned result = self->adc.result << (avr_regbit_get(avr, registers->adlar) ? 6 : 0);
    avr->data[registers->r_adcl] = (uint8_t)result;
    avr->data[registers->r_adch] = (uint8_t)(result >> 8);
    avr->data[registers->r_adcsra] &= (uint8_t)~ADSC;
    self->adc.converting = false;
    interrupts_raise(self, &registers->adc);
    return avr->data[registers->r_adcsra] & ADATE ? when + begin(self) : 0;
}

void adc_start(chip *self)
{
    if (self->adc.registers && !self->adc.converting && self->avr->data[self->adc.registers->r_adcsra] & ADEN)
        avr_cycle_timer_register(self->avr, begin(self), on_done, self);
}

static void on_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    chip *self = context;
    if (!(value & ADEN)) {
        avr_cycle_timer_cancel(avr, on_done, self);
        self->adc.converting = self->adc.warm = false;
    }
    unsigned flag = avr->data[address] & ADIF & ~(unsigned)(value & chip_written_bits(self));
    avr->data[address] =
        (uint8_t)((value & ~(unsigned)(ADIF | ADSC)) | flag | (self->adc.converting ? ADSC : 0));
    if (value & ADSC)
        adc_start(self);
}

void adc_attach(chip *self)
{
    avr_adc_t *registers = self->adc.registers = (avr_adc_t *)part_peripheral(self->avr, "adc", NULL);
    if (!registers)
        return;
    registers->io.reset = NULL;
    chip_handle(self, registers->r_adcsra, on_control, NULL, self);
    chip_handle(self, registers->r_adcsrb, NULL, NULL, NULL);
    chip_handle(self, registers->r_adcl, NULL, NULL, NULL);
    chip_handle(self, registers->r_adch, NULL, NULL, NULL);
    chip_name(self, registers->r_adcsra, IS_INPUT, "the ADC");
    chip_name(self, registers->r_adch, IS_INPUT, "the ADC");
    for (size_t i = 0; family_pin(self->family->adc, i) != FW_NO_PIN; i++)
        if (family_pin(self->family->adc, i) / 16 == FW_ADC_PORT)
            self->circuit->part.ports[FW_ADC_PORT] |= (uint16_t)(1u << i);
}
