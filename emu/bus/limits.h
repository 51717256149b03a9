/* Holds one measured interval against its limit, keeps the worst, and words a breach. */
#ifndef VLCD_BUS_LIMITS_H
#define VLCD_BUS_LIMITS_H

#include "bus/bus.h"

/* An interval with an edge that was not seen is not measured. */
void vlcd_limit_judge(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                      vlcd_interval interval);

/* Most intervals neither break the limit nor come closer to it than one before, and cost one comparison. */
static inline void vlcd_measure_against(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                                        vlcd_interval interval)
{
    if (interval.to - interval.from - interval.required < bus->notable[limit])
        vlcd_limit_judge(bus, config, limit, interval);
}

static inline void vlcd_measure(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                                vlcd_time from, vlcd_time to)
{
    vlcd_measure_against(bus, config, limit, (vlcd_interval){from, to, config->timing->limits[limit].value});
}

#endif
