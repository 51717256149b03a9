/* The run loop and its endings. */
#include "firmware/processor.h"

#define LOOK_EVERY (10 * VLCD_MS)

typedef struct {
    uint64_t picture;
    vlcd_time change, since;
} stillness;

/* Firmware may redraw the same picture for ever, so it is the picture that counts, not the traffic. */
static bool has_settled(cli_session *session, stillness *still)
{
    vlcd *lcd = session->lcd;
    vlcd_time change = vlcd_totals_of(lcd).last_change;
    uint64_t picture = change == still->change ? still->picture : cli_picture_hash(lcd);
    if (picture != still->picture)
        still->since = vlcd_now(lcd);
    *still = (stillness){picture, change, still->since};
    return vlcd_now(lcd) - still->since >= session->options->idle && !cli_checks_waiting(session) &&
           !vlcd_blank_reason(lcd);
}

static void report_stop(cli_session *session, const fw_stop *stop, vlcd_time time)
{
    vlcd_advance_to(session->lcd, time);
    vlcd_format(session->ending, sizeof session->ending, "the firmware %s at %s",
                stop->crash ? "crashed" : "halted", vlcd_time_label(time).text);
    if (!stop->crash) {
        vlcd_finish(session->lcd);
        return;
    }
    char what[400];
    vlcd_format(what, sizeof what, "The firmware crashed: %s", stop->crash);
    vlcd_set_site(session->lcd, stop->site);
    vlcd_report(session->lcd, VLCD_FIRMWARE_CRASH, what);
}

void fw_run(cli_session *session, const fw_processor *processor, void *core)
{
    const cli_options *options = session->options;
    vlcd *lcd = session->lcd;
    bool timed = options->at != VLCD_FOREVER;
    vlcd_time end = timed ? options->at : options->time_limit;
    for (size_t i = 0; i < options->expectation_count && !timed; i++)
        if (options->expectations[i].when != CLI_AT_END)
            end = vlcd_max(end, options->expectations[i].time);
    vlcd_end_at(lcd, end);
    vlcd_format(session->ending, sizeof session->ending, "%s was reached",
                timed ? "--at" : "the time limit (--time-limit)");
    stillness still = {.change = VLCD_NEVER};
    while (processor->now(core) <= end && !session->broken) {
        fw_stop stop;
        if (!processor->run(core, vlcd_min(processor->now(core) + LOOK_EVERY, end + 1), &stop)) {
            if (processor->now(core) <= end)
                report_stop(session, &stop, processor->now(core));
            break;
        }
        vlcd_advance_to(lcd, processor->now(core));
        cli_session_progress(session, -1, vlcd_now(lcd));
        if (!timed && has_settled(session, &still)) {
            vlcd_format(session->ending, sizeof session->ending, "the screen had stood still for %s (--idle)",
                        vlcd_time_label(options->idle).text);
            break;
        }
    }
    if (timed)
        vlcd_advance_to(lcd, end);
}
