#include "firmware/polls.h"

#include "firmware/pins.h"

#include <string.h>

#define LATELY (100 * VLCD_MS)
enum { READS_PER_SLICE = 64 };

void fw_polls_begin_slice(fw_polls *polls, vlcd_time now)
{
    polls->now = now + LATELY; /* so that a time of 0 is long ago */
    polls->hunger = READS_PER_SLICE;
}

void fw_polls_keep(fw_circuit *circuit, fw_poll_kind kind, const char *name, uint32_t address)
{
    fw_polls *polls = &circuit->polls;
    polls->hunger--;
    polls->last[kind].at = polls->now;
    polls->last[kind].site = calls_token(&circuit->calls, address);
    memcpy(polls->last[kind].name.text, name, strnlen(name, sizeof(vlcd_label) - 1) + 1);
}

void fw_polls_note_pins(fw_circuit *circuit, unsigned port, unsigned pins, uint32_t address)
{
    for (unsigned rest = fw_polls_hungry(circuit) ? pins : 0; rest; rest &= rest - 1)
        circuit->polls.pins_at[16 * port + (unsigned)__builtin_ctz(rest)] = circuit->polls.now;
    fw_polls_note(circuit, FW_POLL_INPUT, "", address);
}

bool fw_polls_lately(const fw_polls *polls, fw_poll_kind kind)
{
    return polls->now - polls->last[kind].at < LATELY;
}

static void add_pins(const fw_circuit *circuit, char *out, size_t size)
{
    enum { MOST = 8 };
    int count = 0;
    for (int pin = 0; pin < FW_PINS; pin++) {
        if (circuit->polls.now - circuit->polls.pins_at[pin] >= LATELY || count++ >= MOST)
            continue;
        vlcd_append(out, size, "%s %s", count > 1 ? "," : "", fw_pin_name(pin).text);
        for (const fw_input *input = circuit->inputs; input < circuit->inputs + circuit->input_count;
             input++) {
            if ((input->pin == pin || input->other == pin) && input->is.group.text[0]) {
                vlcd_append(out, size, " (%s)", input->is.group.text);
                break;
            }
        }
    }
    vlcd_append(out, size, "%s", count > MOST ? " and more" : "");
}

void fw_polls_describe(fw_circuit *circuit, uint32_t address, bool asleep, char *out, size_t size)
{
    const fw_polls *polls = &circuit->polls;
    int kind = FW_POLL_KINDS - 1;
    while (kind >= 0 && !fw_polls_lately(polls, (fw_poll_kind)kind))
        kind--;
    if (kind < 0 || (asleep && kind < FW_POLL_MODULE)) {
        vlcd_format(out, size, "The firmware is %s at %s.",
                    asleep ? "asleep, waiting for an interrupt," : "in a loop that reads no pin or register,",
                    calls_name(&circuit->calls, calls_main_token(&circuit->calls, address)));
        return;
    }
    const char *name = polls->last[kind].name.text;
    vlcd_format(out, size, "The firmware is polling%s%s", *name ? " " : "", name);
    if (kind == FW_POLL_MODULE)
        vlcd_append(out, size, " the module's data lines");
    else if (kind == FW_POLL_LATCH)
        vlcd_append(out, size, ", the output latch and not the pins,");
    else if (!*name)
        add_pins(circuit, out, size);
    vlcd_append(out, size, " at %s.", calls_name(&circuit->calls, polls->last[kind].site));
}

/* A library that waits in vain often gives up in its error handler. */
void fw_polls_describe_halt(fw_circuit *circuit, uint32_t address, char *out, size_t size)
{
    const fw_polls *polls = &circuit->polls;
    vlcd_format(out, size, "The firmware halted at %s.",
                calls_name(&circuit->calls, calls_token(&circuit->calls, address)));
    if (fw_polls_lately(polls, FW_POLL_OTHER))
        vlcd_append(out, size, " It last read %s at %s.", polls->last[FW_POLL_OTHER].name.text,
                    calls_name(&circuit->calls, polls->last[FW_POLL_OTHER].site));
}
