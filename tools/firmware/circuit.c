#include "firmware/circuit.h"

#include "firmware/i2c.h"
#include "firmware/inputs.h"
#include "firmware/polls.h"

#include <string.h>

static void touch(fw_circuit *self, vlcd_time time, uint32_t address)
{
    vlcd_advance_to(self->lcd, time);
    vlcd_set_site(self->lcd, calls_token(&self->calls, address));
}

static vlcd_level level_of(fw_drive drive, unsigned bit, bool inverted)
{
    vlcd_level level = drive.output >> bit & 1      ? (vlcd_level)(drive.high >> bit & 1)
                       : drive.pull_up >> bit & 1   ? VLCD_PULLED_UP
                       : drive.pull_down >> bit & 1 ? VLCD_LOW
                                                    : VLCD_UNDRIVEN;
    return !inverted || level == VLCD_UNDRIVEN ? level : level == VLCD_LOW ? VLCD_HIGH : VLCD_LOW;
}

/* A pull-down is no match for the module's outputs or its pull-ups, so a data line with one counts as free.
 */
static void drive_module(fw_circuit *self, fw_port *port, unsigned moved)
{
    fw_drive drive = port->drive;
    drive.pull_down &= (uint16_t)~port->data;
    for (size_t i = 0; i < port->link_count; i++)
        if (moved >> port->links[i].bit & 1)
            port->module = vlcd_with_level(port->module, VLCD_BIT(port->links[i].pin),
                                           level_of(drive, port->links[i].bit, port->links[i].inverted));
    vlcd_set_levels(self->lcd, port->pins, port->module);
}

static bool pulls_low(const fw_circuit *self, int pin)
{
    fw_drive drive = pin == FW_NO_PIN ? (fw_drive){0} : self->ports[pin / 16].drive;
    return (unsigned)(drive.output & ~drive.high) >> (pin & 15) & 1;
}

void fw_circuit_drive(fw_circuit *self, unsigned port, fw_drive drive, vlcd_time time, uint32_t address)
{
    fw_port *own = &self->ports[port];
    drive.high &= drive.output;
    drive.pull_up &= (uint16_t)~drive.output;
    unsigned moved =
        (unsigned)((drive.output ^ own->drive.output) | (drive.high ^ own->drive.high) |
                   (drive.pull_up ^ own->drive.pull_up) | (drive.pull_down ^ own->drive.pull_down));
    if (!moved)
        return;
    own->drive = drive;
    if (moved & own->wired) {
        touch(self, time, address);
        drive_module(self, own, moved);
    }
    if (moved & own->i2c)
        fw_i2c_pull(self, pulls_low(self, self->i2c.pins[0]), pulls_low(self, self->i2c.pins[1]), time,
                    calls_token(&self->calls, address));
    if (self->bridged)
        fw_inputs_settle(self);
    if (self->tap.drive)
        self->tap.drive(self->tap.context, port, drive, time);
    fw_port_levels(own);
}

unsigned fw_circuit_sense(fw_circuit *self, unsigned port, unsigned wanted, vlcd_time time, uint32_t address)
{
    fw_port *own = &self->ports[port];
    unsigned levels = fw_port_levels(own),
             inputs = wanted & self->part.ports[port] & ~(unsigned)own->drive.output;
    if (inputs & own->data) {
        touch(self, time, address);
        unsigned data = vlcd_get_data(self->lcd), high = 0,
                 lines = own->data & ~(unsigned)(own->drive.output | own->strong);
        for (size_t i = 0; i < own->link_count; i++)
            high |= ((data >> own->links[i].pin & 1) ^ own->links[i].inverted) << own->links[i].bit;
        levels = (levels & ~lines) | (high & lines);
        fw_polls_note(self, FW_POLL_MODULE, "", address);
    } else if (inputs & ~(unsigned)own->i2c) {
        fw_polls_note_pins(self, port, inputs, address);
    }
    int sda = self->i2c.pins[1];
    if (own->i2c && sda / 16 == (int)port && sda != FW_NO_PIN && !fw_i2c_sda(self))
        levels &= ~(1u << sda % 16);
    return self->tap.sense ? self->tap.sense(self->tap.context, port, levels) : levels;
}

/* The charge on a floating pin leaks away. */
int fw_circuit_millivolts(fw_circuit *self, int pin)
{
    fw_port *port = &self->ports[pin / 16];
    if (self->voltage[pin] >= 0 && !(port->drive.output >> pin % 16 & 1))
        return self->voltage[pin];
    unsigned held = port->drive.output | port->drive.pull_up | port->weak;
    return (fw_port_levels(port) & held) >> pin % 16 & 1 ? self->part.supply : 0;
}

void fw_circuit_tell(fw_circuit *self, uint32_t address, const char *text)
{
    const char *source = calls_name(&self->calls, calls_token(&self->calls, address)),
               *callers = strstr(source, ", from ");
    vlcd_append(self->notes, sizeof self->notes, "At %.*s, %s\n", (int)(callers ? callers - source : 200),
                source, text);
}

void fw_circuit_remark(fw_circuit *self, uint32_t address, const char *format, ...)
{
    size_t slot = 0;
    while (slot < VLCD_COUNT(self->noted) && self->noted[slot] && self->noted[slot] != format)
        slot++;
    if (slot == VLCD_COUNT(self->noted) || self->noted[slot])
        return;
    self->noted[slot] = format;
    char text[300];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    fw_circuit_tell(self, address, text);
}
