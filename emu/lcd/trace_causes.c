#include "lcd/causes.h"

#include <inttypes.h>

/* No character controller is ready sooner after power-on. */
#define SHORTEST_POWER_UP (10 * VLCD_MS)
/* Nothing that drives a display has a strobe this often. */
#define IMPOSSIBLE_CYCLE (2 * VLCD_NS)

static void review_answers(const vlcd *lcd, vlcd_findings *findings)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    bool zeros = lcd->bus.two_state; /* 00 may have been a real answer, so it is not enough by itself */
    if (!traffic->polls || traffic->unanswered_polls < traffic->polls ||
        (zeros && !lcd->info.hdl && !lcd->state.totals.dropped) ||
        vlcd_findings_entry(findings, VLCD_NEVER_WRITTEN, VLCD_WARNING))
        return;
    if (vlcd_raise(findings, VLCD_NO_ANSWER, traffic->first_unanswered))
        vlcd_say(findings, "Nothing answered the %" PRIu64 " status read%s from %s on: the bus %s",
                 traffic->polls, traffic->polls == 1 ? "" : "s",
                 vlcd_time_label(traffic->first_unanswered).text,
                 zeros ? "read 00, as a two-state simulator dumps an open one" : "had no level");
}

void vlcd_find_trace_causes(const vlcd *lcd, vlcd_findings *findings)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    const vlcd_totals *totals = &lcd->state.totals;
    if (!lcd->module.config.recorded && !lcd->info.hdl)
        return;
    review_answers(lcd, findings);
    if (traffic->writes >= 4 &&
        (traffic->last - traffic->first) / (int64_t)traffic->writes < IMPOSSIBLE_CYCLE) {
        if (vlcd_raise(findings, VLCD_TIME_UNIT, traffic->first))
            vlcd_say(findings,
                     "All %" PRIu64 " strobes lie within %s, so the file's timescale seems too small",
                     totals->strobes, vlcd_time_label(traffic->last - traffic->first).text);
    } else if (lcd->info.hdl && traffic->first < SHORTEST_POWER_UP &&
               totals->dropped * 3 >= totals->strobes && totals->dropped >= 2 &&
               !vlcd_findings_entry(findings, VLCD_NO_ANSWER, VLCD_WARNING) &&
               vlcd_findings_entry(findings, VLCD_BUSY, VLCD_ERROR) &&
               vlcd_raise(findings, VLCD_SCALED_DELAYS, traffic->first)) {
        vlcd_say(findings,
                 "%" PRIu64 " of %" PRIu64 " strobes came too soon, and the first after only %s. If the "
                 "delays are scaled down for simulation, --ideal shows the screen",
                 totals->dropped, totals->strobes, vlcd_time_label(traffic->first).text);
    }
}
