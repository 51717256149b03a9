#include "firmware/loop.h"

/* Firmware that neither reads an input nor strobes the module for longer than this is in a delay. */
#define LONGEST_PAUSE (250 * VLCD_MS)

typedef struct {
    uint64_t picture, activity, sent;
    vlcd_time change, since, active_at;
    bool active; /* in the last slice */
} stillness;

/* Firmware may redraw the same picture for ever, so it is the picture that counts, not the traffic. */
static bool is_still(cli_session *session, const fw_machine *machine, stillness *still)
{
    vlcd *lcd = session->lcd;
    vlcd_totals totals = vlcd_totals_of(lcd);
    vlcd_time now = machine->state.now, idle = session->options->idle;
    uint64_t picture = totals.last_change == still->change ? still->picture : cli_picture_hash(lcd);
    uint64_t activity = totals.strobes + machine->circuit.polls.inputs, sent = machine->circuit.serial.count;
    bool active = activity != still->activity,
         woke = active && now - still->active_at > vlcd_min(LONGEST_PAUSE, idle + FW_SLICE);
    vlcd_time since = picture != still->picture || woke ? now : still->since;
    *still = (stillness){picture,
                         activity,
                         sent,
                         totals.last_change,
                         since,
                         active ? now : still->active_at,
                         active && sent == still->sent};
    return now - since >= idle && !cli_checks_waiting(session) && !vlcd_blank_reason(lcd);
}

static void report_stop(cli_session *session, const fw_state *state)
{
    vlcd_advance_to(session->lcd, state->now);
    vlcd_format(session->ending, sizeof session->ending, "the firmware %s at %s",
                state->crash ? "crashed" : "halted", vlcd_time_label(state->now).text);
    if (!state->crash) {
        vlcd_finish(session->lcd);
        return;
    }
    char what[400];
    vlcd_format(what, sizeof what, "The firmware crashed: %s", state->crash);
    vlcd_set_site(session->lcd, state->crash_site);
    vlcd_report(session->lcd, VLCD_FIRMWARE_CRASH, what);
}

static bool step(cli_session *session, fw_machine *machine, vlcd_time time, vlcd_time end)
{
    bool was_running = !machine->state.stopped, running = fw_machine_step(machine, time);
    if (was_running && !running && machine->state.now <= end)
        report_stop(session, &machine->state);
    cli_session_progress(session, -1, machine->state.now);
    return running && !session->broken;
}

void fw_run_to(cli_session *session, fw_machine *machine, vlcd_time time)
{
    while (machine->state.now < time && step(session, machine, time, session->options->at))
        vlcd_advance_to(session->lcd, vlcd_min(time, machine->state.now));
    vlcd_advance_to(session->lcd, time);
}

/* Once the screen is still, the module's clock waits while the firmware runs on. If that turns out to be in
 * an endless loop and not in a delay, the run has ended where the screen became still. */
void fw_run_freely(cli_session *session, fw_machine *machine)
{
    const cli_options *options = session->options;
    bool timed = options->at != VLCD_FOREVER, idle = false;
    vlcd_time end = timed ? options->at : options->time_limit;
    for (size_t i = 0; i < options->expectation_count && !timed; i++)
        if (options->expectations[i].when != CLI_AT_END)
            end = vlcd_max(end, options->expectations[i].time);
    vlcd_end_at(session->lcd, end);
    stillness still = {.change = VLCD_NEVER};
    while (machine->state.now <= end && !(idle && still.active) && step(session, machine, end + 1, end)) {
        if (!idle)
            vlcd_advance_to(session->lcd, machine->state.now);
        idle = !timed && is_still(session, machine, &still);
    }
    if (timed || (!idle && !machine->state.stopped))
        vlcd_advance_to(session->lcd, end);
    if (!session->ending[0] && idle)
        vlcd_format(session->ending, sizeof session->ending, "the screen had stood still for %s (--idle)",
                    vlcd_time_label(options->idle).text);
    else if (!session->ending[0])
        vlcd_format(session->ending, sizeof session->ending, "%s was reached",
                    timed ? "--at" : "the time limit (--time-limit)");
}
