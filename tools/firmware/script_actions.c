/* The statements that pass time and work the inputs. */
#include "firmware/inputs.h"
#include "firmware/pins.h"
#include "firmware/serial.h"
#include "firmware/statements.h"

#include <stdlib.h>
#include <string.h>

#define PRESS (100 * VLCD_MS)
#define LONGEST_DEAFNESS (5 * VLCD_S)
enum { MOST_DETENTS = 10000 };

static fw_circuit *circuit_of(const vlcd_script *script)
{
    return &((fw_operator *)script->context)->machine->circuit;
}

static bool acts(const vlcd_script *script)
{
    return fw_operator_judges(script->context);
}

bool fw_script_wait(vlcd_script *script)
{
    vlcd_time time;
    if (!vlcd_script_time(script, vlcd_script_word(script), &time))
        return false;
    fw_operator_wait(script->context, time);
    return true;
}

bool fw_script_at(vlcd_script *script)
{
    fw_operator *self = script->context;
    vlcd_time time;
    if (!vlcd_script_time(script, vlcd_script_word(script), &time))
        return false;
    if (acts(script) && time < self->now)
        return vlcd_fail(script->error, "it is already %s", vlcd_time_label(self->now).text);
    fw_operator_wait(self, time - self->now);
    return true;
}

static bool each_pair(vlcd_script *script,
                      bool (*take)(vlcd_script *script, const char *name, const char *value))
{
    char *word = vlcd_script_word(script);
    do {
        const char *value = vlcd_script_pair(script, word);
        if (!value || !take(script, word, value))
            return false;
    } while ((word = vlcd_script_word(script)));
    fw_inputs_settle(circuit_of(script));
    return true;
}

static bool take_level(vlcd_script *script, const char *name, const char *value)
{
    int pin;
    if (!fw_pin_find(circuit_of(script), name, &pin, script->error))
        return false;
    if (strlen(value) != 1 || !strchr("01zZ", *value))
        return vlcd_fail(script->error, "expected 0, 1 or z for %.40s", name);
    if (acts(script))
        circuit_of(script)->forced[pin] = *value > '1' ? VLCD_UNDRIVEN : (vlcd_level)(*value - '0');
    return true;
}

bool fw_script_pin(vlcd_script *script)
{
    return each_pair(script, take_level);
}

static bool take_voltage(vlcd_script *script, const char *name, const char *value)
{
    fw_circuit *circuit = circuit_of(script);
    const fw_input *input = fw_input_find(circuit, name, BOARD_ANALOG);
    int pin = input ? input->pin : 0, millivolts;
    if (!input && !fw_pin_find(circuit, name, &pin, script->error))
        return false;
    if (!vlcd_parse_volts(value, &millivolts))
        return vlcd_fail(script->error, "expected a voltage for %.40s, such as 2.5V", name);
    if (acts(script))
        circuit->analog[pin] = millivolts;
    return true;
}

bool fw_script_analog(vlcd_script *script)
{
    return each_pair(script, take_voltage);
}

static fw_input *take_key(vlcd_script *script)
{
    const char *name = vlcd_script_name(script);
    vlcd_set_error(script->error, "expected a key or a pin");
    return name ? fw_key_find(circuit_of(script), name, script->error) : NULL;
}

static bool set_key(vlcd_script *script, fw_input *key, bool closed)
{
    if (key && acts(script))
        key->closed = closed;
    fw_inputs_settle(circuit_of(script));
    return key;
}

bool fw_script_hold(vlcd_script *script)
{
    return set_key(script, take_key(script), true);
}

bool fw_script_release(vlcd_script *script)
{
    return set_key(script, take_key(script), false);
}

bool fw_script_press(vlcd_script *script)
{
    fw_input *key = take_key(script);
    const char *word = vlcd_script_word(script);
    vlcd_time time = PRESS;
    if (!key || (word && !vlcd_script_time(script, word, &time)))
        return false;
    for (int closed = 1; closed >= 0; closed--) {
        set_key(script, key, closed);
        fw_operator_wait(script->context, time);
    }
    return true;
}

bool fw_script_turn(vlcd_script *script)
{
    const char *name = vlcd_script_name(script), *word = vlcd_script_word(script);
    fw_input *encoder = name ? fw_input_find(circuit_of(script), name, BOARD_ENCODER) : NULL;
    int64_t detents;
    if (!encoder)
        return vlcd_fail(script->error, "the board has no encoder called \"%.40s\"", name ? name : "");
    if (!word || !vlcd_parse_integer(word + (*word == '-' || *word == '+'), 0, MOST_DETENTS, &detents))
        return vlcd_fail(script->error, "expected a number of detents, up to %d either way", MOST_DETENTS);
    for (int64_t edge = 0; edge < detents * encoder->is.edges && acts(script); edge++) {
        encoder->phase += *word == '-' ? 3 : 1;
        fw_inputs_settle(circuit_of(script));
        fw_operator_wait(script->context, encoder->is.edge_time);
    }
    return true;
}

/* A terminal's user would not type before the firmware has started, so the bytes wait for the receiver. */
bool fw_script_send(vlcd_script *script)
{
    fw_operator *self = script->context;
    fw_serial *serial = &circuit_of(script)->serial;
    size_t size;
    if (!circuit_of(script)->part.has_uart)
        return vlcd_fail(script->error, "the %s has no UART", circuit_of(script)->part.name.text);
    if (!fw_script_bytes(script, vlcd_script_word(script), serial->queue, sizeof serial->queue, &size))
        return false;
    serial->queued = size;
    serial->taken = 0;
    for (vlcd_time last = self->now;
         fw_serial_pending(serial) && acts(script) && self->now - last < LONGEST_DEAFNESS;) {
        size_t taken = serial->taken;
        fw_operator_wait(self, VLCD_MS);
        last = serial->taken > taken ? self->now : last;
    }
    if (fw_serial_pending(serial))
        fw_operator_judge(script, CLI_UNMET, "the UART's receiver is off");
    serial->queued = 0;
    return true;
}
