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
        bus->worst[limit].notable = INT64_MIN;
    if (!row->symbol || interval.from == VLCD_NEVER || interval.to == VLCD_NEVER)
        return;
    vlcd_time measured = interval.to - interval.from;
    if (findings->leniency == VLCD_STRICT && measured - interval.required < bus->worst[limit].slack) {
        bus->worst[limit].slack = measured - interval.required;
        bus->worst[limit].notable = vlcd_max(bus->worst[limit].slack, 0);
        bus->worst[limit].limit = interval.required;
        bus->worst[limit].at = interval.to;
    }
    if (vlcd_judge(measured, interval.required, config->resolution) == VLCD_FAIL &&
        vlcd_raise_interval(findings, limit, row->inferred, interval))
        vlcd_say(findings, "%s at %s was %s%s; %s is at least %s%s", subjects[limit],
                 vlcd_time_label(interval.to).text, vlcd_time_label(measured).text,
                 measured < 0 ? " (a line changed during the strobe)" : "", row->symbol,
                 vlcd_time_label(interval.required).text, row->inferred ? " (an unconfirmed figure)" : "");
}

vlcd_margin vlcd_bus_margin(const vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit)
{
    const vlcd_limit *row = &config->timing->limits[limit];
    vlcd_margin margin = {.symbol = row->symbol, .limit = row->value, .inferred = row->inferred};
    if (bus->worst[limit].slack != INT64_MAX) {
        margin.limit = bus->worst[limit].limit;
        margin.worst = margin.limit + bus->worst[limit].slack;
        margin.at = bus->worst[limit].at;
        margin.verdict = vlcd_judge(margin.worst, margin.limit, config->resolution);
    }
    return margin;
}
