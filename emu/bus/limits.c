#include "bus/limits.h"

static const char *const subjects[VLCD_LIMIT_COUNT] = {
    [VLCD_CYCLE_TIME] = "The enable cycle",
    [VLCD_PULSE_WIDTH] = "The strobe",
    [VLCD_PULSE_GAP] = "The gap between strobes",
    [VLCD_ADDRESS_SETUP] = "The address set-up",
    [VLCD_ADDRESS_HOLD] = "The address hold",
    [VLCD_DATA_SETUP] = "The data set-up",
    [VLCD_DATA_HOLD] = "The data hold",
    [VLCD_DATA_LEAD] = "The data set-up before E rose",
    [VLCD_READ_ACCESS] = "The wait for read data",
    [VLCD_RESET_WIDTH] = "The reset pulse",
};

void vlcd_limit_judge(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                      vlcd_interval interval)
{
    const vlcd_limit *row = &config->timing->limits[limit];
    vlcd_findings *findings = config->findings;
    if (!row->symbol)
        bus->notable[limit] = INT64_MIN;
    if (!row->symbol || interval.from == VLCD_NEVER || interval.to == VLCD_NEVER)
        return;
    vlcd_time measured = interval.to - interval.from;
    bool broken = vlcd_judge(measured, interval.required, config->resolution) == VLCD_FAIL;
    vlcd_worst *worst =
        broken && findings->waking ? &bus->worst_waking[findings->waking - 1][limit] : &bus->worst[limit];
    if (findings->leniency == VLCD_STRICT && measured - interval.required < worst->slack) {
        *worst = (vlcd_worst){measured - interval.required, interval.required, interval.to};
        bus->notable[limit] = vlcd_max(bus->worst[limit].slack, 0);
    }
    if (broken && vlcd_raise_interval(findings, limit, row->inferred, interval))
        vlcd_say(findings, "%s at %s was %s%s; %s is at least %s%s", subjects[limit],
                 vlcd_time_label(interval.to).text, vlcd_time_label(measured).text,
                 measured < 0 ? " (a line changed during the strobe)" : "", row->symbol,
                 vlcd_time_label(interval.required).text, row->inferred ? " (an unconfirmed figure)" : "");
}

vlcd_margin vlcd_bus_margin(const vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                            unsigned excused)
{
    const vlcd_limit *row = &config->timing->limits[limit];
    vlcd_margin margin = {.symbol = row->symbol, .limit = row->value, .inferred = row->inferred};
    vlcd_worst worst = bus->worst[limit];
    for (unsigned chip = 0; chip < VLCD_MAX_CHIPS; chip++) {
        vlcd_worst early = bus->worst_waking[chip][limit];
        if (!(excused >> chip & 1) && early.slack &&
            (early.slack < worst.slack || (early.slack == worst.slack && early.at < worst.at)))
            worst = early;
    }
    if (worst.slack != INT64_MAX) {
        margin.limit = worst.limit;
        margin.worst = worst.limit + worst.slack;
        margin.at = worst.at;
        margin.verdict = vlcd_judge(margin.worst, margin.limit, config->resolution);
    }
    return margin;
}
