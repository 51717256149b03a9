/* Holds one measured interval against its limit, keeps the worst, and words a breach. */
#ifndef VLCD_BUS_LIMITS_H
#define VLCD_BUS_LIMITS_H

#include "bus/bus.h"

void vlcd_limit_judge(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                      vlcd_interval interval);

/* An interval whose beginning was not seen is not measured. */
static inline void vlcd_measure_against(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                                        vlcd_interval interval)
{
    if (interval.from == VLCD_NEVER || interval.to == VLCD_NEVER)
        return;
    vlcd_time slack = interval.to - interval.from - interval.required;
    if ((slack < bus->worst[limit].slack || slack < 0) && config->timing->limits[limit].symbol)
        vlcd_limit_judge(bus, config, limit, interval);
}

static inline void vlcd_measure(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                                vlcd_time from, vlcd_time to)
{
    vlcd_measure_against(bus, config, limit, (vlcd_interval){from, to, config->timing->limits[limit].value});
}

#endif
