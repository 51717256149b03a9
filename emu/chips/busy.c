/* When a chip accepts a transfer: after power-on, and after the one before. */
#include "chips/chip.h"

void vlcd_busy_init(vlcd_busy *busy, const vlcd_config *config)
{
    *busy = (vlcd_busy){.since = VLCD_NEVER,
                        .until = VLCD_NEVER,
                        .deaf_until = VLCD_NEVER,
                        .slowest_until = VLCD_NEVER,
                        .powering = config->power_on != VLCD_NEVER};
}

static void begin(vlcd_busy *busy, vlcd_time time, const char *cause, vlcd_time least, vlcd_time duration,
                  vlcd_time slowest, bool guessed)
{
    /* With --ideal, a short job can begin inside a long one that still stands. */
    if (!busy->guessed && busy->until > time + duration)
        return;
    *busy = (vlcd_busy){time,  time + duration, time + least, time + slowest,
                        cause, guessed,         false,        busy->powering};
}

void vlcd_busy_begin(vlcd_busy *busy, const vlcd_access *access, const char *cause, vlcd_work work)
{
    const vlcd_config *config = access->config;
    begin(busy, access->transfer->time, cause, config->least_work[work], config->work[work],
          config->slowest_work[work], false);
}

void vlcd_busy_guess(vlcd_busy *busy, const vlcd_access *access, const char *cause, vlcd_time least,
                     vlcd_time duration)
{
    begin(busy, access->transfer->time, cause, least, duration, duration, true);
}

void vlcd_busy_end(vlcd_busy *busy, vlcd_time time)
{
    busy->until = vlcd_min(busy->until, time);
    busy->deaf_until = vlcd_min(busy->deaf_until, time);
    busy->slowest_until = vlcd_min(busy->slowest_until, time);
}

bool vlcd_busy_now(const vlcd_busy *busy, const vlcd_config *config, vlcd_time time)
{
    return time < busy->until || (busy->powering && time < config->power_on + config->power_busy);
}

static bool too_soon(const vlcd_access *access, vlcd_interval wait)
{
    return vlcd_judge(wait.to - wait.from, wait.required, access->config->resolution) == VLCD_FAIL;
}

static bool admit_after_power_on(vlcd_busy *busy, const vlcd_access *access)
{
    const vlcd_config *config = access->config;
    vlcd_interval wait = {config->power_on, access->transfer->time, config->power_wait.value};
    busy->powering = too_soon(access, wait);
    if (!busy->powering)
        return true;
    bool lost = !config->ideal && wait.to - wait.from < config->power_deaf;
    if (vlcd_raise_interval(access->findings, VLCD_POWER_ON_WAIT,
                            config->power_wait.inferred && wait.to >= wait.from, wait))
        vlcd_say(access->findings, "The chip needs %s after power-on; the transfer at %s came after %s%s",
                 vlcd_time_label(wait.required).text, vlcd_time_label(wait.to).text,
                 vlcd_time_label(wait.to - wait.from).text, lost ? " and was lost" : "");
    return !lost;
}

static bool admit_after_work(vlcd_busy *busy, const vlcd_access *access)
{
    vlcd_findings *findings = access->findings;
    const char *kind = access->transfer->read ? "read" : "write";
    vlcd_interval wait = {busy->since, access->transfer->time, busy->deaf_until - busy->since};
    if (too_soon(access, wait)) {
        bool lost = !busy->guessed && !access->config->ideal;
        if (vlcd_raise_interval(findings, VLCD_BUSY, busy->guessed, wait))
            vlcd_say(findings, "%s at %s needs %s%s; the next %s came after %s%s", busy->cause,
                     vlcd_time_label(wait.from).text, busy->guessed ? "an estimated " : "",
                     vlcd_time_label(wait.required).text, kind, vlcd_time_label(wait.to - wait.from).text,
                     lost ? " and was lost" : "");
        return !lost;
    }
    wait.required = busy->slowest_until - busy->since;
    if (!busy->polled && too_soon(access, wait) &&
        vlcd_raise_interval(findings, VLCD_BUSY_MARGINAL, false, wait))
        vlcd_say(findings, "%s at %s needs %s on the slowest part; the next %s came after %s", busy->cause,
                 vlcd_time_label(wait.from).text, vlcd_time_label(wait.required).text, kind,
                 vlcd_time_label(wait.to - wait.from).text);
    busy->until = vlcd_min(busy->until, wait.to);
    busy->deaf_until = vlcd_min(busy->deaf_until, wait.to);
    return true;
}

bool vlcd_busy_admit(vlcd_busy *busy, vlcd_access *access)
{
    if ((!busy->powering || admit_after_power_on(busy, access)) &&
        (access->transfer->time >= busy->slowest_until || admit_after_work(busy, access)))
        return true;
    access->transfer->outcome = VLCD_DROPPED;
    return false;
}

bool vlcd_busy_poll(vlcd_busy *busy, const vlcd_access *access, uint8_t lines, uint8_t ready)
{
    const vlcd_strobe *strobe = access->strobe;
    vlcd_time time = access->transfer->time;
    bool recorded = (strobe->seen_lines & lines) == lines;
    busy->polled = true;
    if (((recorded ? strobe->seen : access->answer.value) & lines) != ready)
        return false;
    vlcd_busy_end(busy, time);
    busy->powering &= time < access->config->power_on;
    return true;
}
