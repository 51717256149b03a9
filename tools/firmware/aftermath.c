#include "firmware/aftermath.h"

#include "firmware/polls.h"

#include <string.h>

#define LONG_READY (100 * VLCD_MS)
#define TRIAL_STEP (20 * VLCD_US)
enum { TRIAL_STEPS = 500, TRIAL_POLLS = 16, ADDRESSES_LISTED = 12 };

typedef struct {
    const fw_circuit *circuit;
    unsigned answer;
} forgery;

static unsigned forge(void *context, unsigned port, unsigned levels)
{
    const forgery *self = context;
    unsigned lines = self->circuit->ports[port].data;
    return (levels & ~lines) | (self->answer & lines);
}

static bool writes_soon(fw_machine *machine)
{
    const vlcd *lcd = machine->circuit.lcd;
    vlcd_polling before = vlcd_polling_of(lcd);
    for (int i = 0; i < TRIAL_STEPS && vlcd_polling_of(lcd).polls < before.polls + TRIAL_POLLS; i++)
        fw_machine_step(machine, machine->state.now + TRIAL_STEP);
    return vlcd_polling_of(lcd).writes > before.writes;
}

/* A driver with nothing to send may poll for ever too. One that is stuck has a write waiting, which comes as
 * soon as the data lines read otherwise. That is tried on a copy of the module. */
static bool waits_on_answer(fw_machine *machine)
{
    fw_circuit *circuit = &machine->circuit;
    vlcd *lcd = circuit->lcd;
    forgery forged = {circuit, 0};
    circuit->lcd = vlcd_clone(lcd);
    bool waits = circuit->lcd && !writes_soon(machine);
    circuit->tap = (fw_tap){&forged, NULL, forge};
    if (waits && !writes_soon(machine)) {
        forged.answer = ~0u;
        waits = writes_soon(machine);
    }
    vlcd_close(circuit->lcd);
    circuit->lcd = lcd;
    circuit->tap = (fw_tap){0};
    return waits;
}

static void judge_hang(cli_session *session, fw_machine *machine)
{
    const fw_polls *polls = &machine->circuit.polls;
    vlcd_polling polling = vlcd_polling_of(session->lcd);
    vlcd_time now = machine->state.now;
    bool held = polling.reading_since <= now - LONG_READY,
         repeated = polling.polls && now - polling.last_poll < 2 * FW_SLICE;
    bool looks = fw_polls_lately(polls, FW_POLL_MODULE);
    fw_poll_kind kind = looks ? FW_POLL_MODULE : FW_POLL_LATCH;
    uint64_t site = polls->last[kind].site;
    if (now - polling.last_access < LONG_READY || polling.in_reset || !(held || repeated) ||
        !fw_polls_lately(polls, kind) || (looks && !waits_on_answer(machine)))
        return;
    char what[400];
    vlcd_format(
        what, sizeof what,
        "The firmware is stuck in a poll%s, and has sent nothing since %s; the chip has long been ready",
        looks ? "" : " that reads the port's output latch", vlcd_time_label(polling.last_access).text);
    vlcd_set_site(session->lcd, site);
    vlcd_report(session->lcd, VLCD_FIRMWARE_HANG, what);
}

static void list_addresses(const fw_circuit *circuit, char *notes, size_t size)
{
    char list[8 * ADDRESSES_LISTED] = "";
    int count = 0;
    for (unsigned address = 0; address < VLCD_COUNT(circuit->i2c.calls); address++)
        if (circuit->i2c.calls[address] && count++ < ADDRESSES_LISTED)
            vlcd_append(list, sizeof list, " 0x%02X", address);
    if (count)
        vlcd_append(
            notes, size,
            "The firmware called these I2C addresses:%s%s. --backpack and --i2c-address say what is there\n",
            list, count > ADDRESSES_LISTED ? " and more" : "");
}

void fw_look_back(cli_session *session, fw_machine *machine)
{
    fw_circuit *circuit = &machine->circuit;
    const fw_state *state = &machine->state;
    char *notes = session->facts.notes;
    circuit->serial.out = NULL;
    vlcd_append_lines(notes, sizeof session->facts.notes, circuit->notes);
    if (!vlcd_totals_of(session->lcd).strobes)
        list_addresses(circuit, notes, sizeof session->facts.notes);
    if (state->stopped && !state->crash && vlcd_blank_reason(session->lcd))
        fw_polls_describe_halt(circuit, state->address, session->waiting, sizeof session->waiting);
    if (state->stopped)
        return;
    if (vlcd_blank_reason(session->lcd) || strstr(session->ending, "--idle"))
        fw_polls_describe(circuit, state->address, state->asleep, session->waiting, sizeof session->waiting);
    judge_hang(session, machine);
}
