#include "firmware/inputs.h"

#include "firmware/pins.h"

#include <string.h>

static void set_bit(uint16_t *which, uint16_t *levels, int pin, bool high)
{
    uint16_t bit = (uint16_t)(1u << pin % 16);
    *which |= bit;
    *levels = (uint16_t)(high ? *levels | bit : *levels & ~bit);
}

static void pull(fw_circuit *self, int pin, bool high)
{
    if (pin != FW_NO_PIN)
        set_bit(&self->ports[pin / 16].weak, &self->ports[pin / 16].weak_high, pin, high);
}

static void hold(fw_circuit *self, int pin, bool high)
{
    set_bit(&self->ports[pin / 16].strong, &self->ports[pin / 16].strong_high, pin, high);
    self->voltage[pin] = high ? self->part.supply : 0;
}

/* Where two outputs meet on one line of a matrix, low wins. */
static void bridge(fw_circuit *self, int from, int to)
{
    const fw_drive *drive = &self->ports[from / 16].drive;
    if (drive->output >> from % 16 & 1 && self->voltage[to] != 0)
        hold(self, to, drive->high >> from % 16 & 1);
}

static void close_contacts(fw_circuit *self, const fw_input *input)
{
    const board_input *is = &input->is;
    if (is->kind == BOARD_ENCODER) { /* clockwise, A closes first */
        if (input->phase % 4 == 1 || input->phase % 4 == 2)
            hold(self, input->pin, false);
        if (input->phase % 4 >= 2)
            hold(self, input->other, false);
    } else if (!input->closed || input->pin == FW_NO_PIN) {
        return;
    } else if (is->kind == BOARD_TAP) { /* the key nearest to the ladder's foot decides */
        int rest = self->analog[input->pin], *voltage = &self->voltage[input->pin];
        *voltage = is->millivolts < rest ? (int)vlcd_min(*voltage, is->millivolts)
                                         : (int)vlcd_max(*voltage, is->millivolts);
    } else if (input->other == FW_NO_PIN) {
        hold(self, input->pin, is->to_supply);
    } else {
        self->bridged = true;
        bridge(self, input->pin, input->other);
        bridge(self, input->other, input->pin);
    }
}

void fw_inputs_settle(fw_circuit *circuit)
{
    unsigned backpack_keys = 0;
    for (fw_port *port = circuit->ports; port < circuit->ports + FW_PORTS; port++) {
        port->strong = port->strong_high = 0;
        port->weak = port->weak_high = port->i2c;
    }
    circuit->bridged = false;
    memcpy(circuit->voltage, circuit->analog, sizeof circuit->voltage);
    for (const fw_input *input = circuit->inputs; input < circuit->inputs + circuit->input_count; input++) {
        if (input->is.pulled) {
            pull(circuit, input->pin, !input->is.to_supply);
            pull(circuit, input->other, true);
        }
        close_contacts(circuit, input);
        backpack_keys |= input->closed ? input->backpack_key : 0;
    }
    for (int pin = 0; pin < FW_PINS; pin++) {
        fw_port *port = &circuit->ports[pin / 16];
        if (circuit->forced[pin] != VLCD_UNDRIVEN)
            hold(circuit, pin, circuit->forced[pin] == VLCD_HIGH);
        else if (circuit->voltage[pin] >= 0)
            set_bit(&port->strong, &port->strong_high, pin,
                    2 * circuit->voltage[pin] >= circuit->part.supply);
    }
    if (circuit->lcd)
        vlcd_set_keys(circuit->lcd, backpack_keys);
}

fw_input *fw_input_find(fw_circuit *circuit, const char *name, board_kind kind)
{
    for (fw_input *input = circuit->inputs; input < circuit->inputs + circuit->input_count; input++)
        if (input->is.kind == kind && vlcd_same(input->is.name.text, name))
            return input;
    return NULL;
}

static fw_input *add_key(fw_circuit *circuit, const char *name, int pin)
{
    fw_input *key = &circuit->inputs[circuit->input_count++];
    *key = (fw_input){.is = {.kind = BOARD_KEY, .pulled = true}, .pin = pin, .other = FW_NO_PIN};
    vlcd_format(key->is.name.text, sizeof key->is.name.text, "%s", name);
    return key;
}

fw_input *fw_key_find(fw_circuit *circuit, const char *name, vlcd_error *error)
{
    fw_input *key = fw_input_find(circuit, name, BOARD_KEY);
    key = key ? key : fw_input_find(circuit, name, BOARD_TAP);
    int pin;
    if (key)
        return key;
    if (fw_pin_find(circuit, name, &pin, error) &&
        (circuit->input_count < FW_MAX_INPUTS ||
         vlcd_fail(error, "more than the limit of %d inputs", FW_MAX_INPUTS)))
        return add_key(circuit, name, pin);
    char keys[600] = "";
    for (const fw_input *input = circuit->inputs; input < circuit->inputs + circuit->input_count; input++)
        if (input->is.kind == BOARD_KEY || input->is.kind == BOARD_TAP)
            vlcd_append(keys, sizeof keys, " %s", input->is.name.text);
    if (keys[0] && pin == FW_PINS)
        vlcd_set_error(error, "\"%.40s\" is neither a key nor a pin; the keys are:%s", name, keys);
    return NULL;
}

bool fw_inputs_connect(fw_circuit *circuit, vlcd_error *error)
{
    const board_description *board = circuit->board;
    for (const board_input *is = board->inputs; is < board->inputs + board->input_count; is++) {
        if (is->kind == BOARD_DEVICE)
            continue;
        fw_input *input = &circuit->inputs[circuit->input_count++];
        *input = (fw_input){.is = *is, .other = FW_NO_PIN};
        if (!fw_pin_find(circuit, is->pin.text, &input->pin, error) ||
            (is->other.text[0] && !fw_pin_find(circuit, is->other.text, &input->other, error)))
            return vlcd_fail(error, "%s: inputs: %s: %s", board->name, is->group.text, error->message);
        if (is->kind == BOARD_ANALOG)
            circuit->analog[input->pin] = is->millivolts;
    }
    const char *const *keys = circuit->lcd ? vlcd_info_of(circuit->lcd)->keys : NULL;
    for (unsigned i = 0; keys && keys[i]; i++)
        add_key(circuit, keys[i], FW_NO_PIN)->backpack_key = 1u << i;
    fw_inputs_settle(circuit);
    return true;
}
