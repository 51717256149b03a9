/* The small things that the models share. */
#include "chips/chip.h"

void vlcd_config_adopt(vlcd_config *config, const vlcd_timing *timing)
{
    vlcd_timing own = config->timing;
    config->timing = *timing;
    for (int id = 0; id < VLCD_LIMIT_COUNT; id++) {
        if (!own.limits[id].symbol)
            continue;
        vlcd_limit *limit = &config->timing.limits[id];
        *limit =
            (vlcd_limit){limit->symbol ? limit->symbol : own.limits[id].symbol, own.limits[id].value, false};
        if (id == VLCD_PULSE_WIDTH)
            config->timing.read_width = 0;
    }
}

static vlcd_time rescale(vlcd_time time, int64_t from_hz, int64_t to_hz)
{
    return time / to_hz * from_hz + time % to_hz * from_hz / to_hz;
}

void vlcd_config_clock(vlcd_config *config, const int64_t range[3], const vlcd_time typical[VLCD_WORK_COUNT],
                       const vlcd_time least[VLCD_WORK_COUNT])
{
    /* A module with another resistor keeps the chip's tolerance, and its times are quoted at its own rate. */
    config->clock_stated |= config->typical_hz != 0;
    int64_t usual = config->typical_hz = config->typical_hz ? config->typical_hz : range[VLCD_TYPICAL];
    int64_t slow = usual * range[VLCD_SLOW] / range[VLCD_TYPICAL];
    if (!config->hz)
        config->hz = usual * range[config->corner] / range[VLCD_TYPICAL];
    for (int work = 0; work < VLCD_WORK_COUNT; work++) {
        vlcd_time given = config->typical_work[work], time = given ? given : typical[work];
        config->work[work] = rescale(time, usual, config->hz);
        config->slowest_work[work] = rescale(time, usual, vlcd_min(slow, config->hz));
        config->least_work[work] =
            given || config->clock_stated ? config->work[work] : vlcd_min(least[work], time);
    }
}

vlcd_time vlcd_clocks(const vlcd_config *config, int64_t clocks)
{
    return vlcd_ticks_to_time(clocks, config->hz);
}

static vlcd_time origin(const vlcd_config *config)
{
    return config->power_on == VLCD_NEVER ? 0 : config->power_on;
}

vlcd_time vlcd_uptime(const vlcd_config *config, vlcd_time now)
{
    return vlcd_max(0, now - origin(config));
}

int64_t vlcd_row_at(const vlcd_config *config, vlcd_raster raster, vlcd_time time)
{
    vlcd_time since = time - origin(config);
    return vlcd_floor_divide(since, raster.frame) * raster.rows +
           vlcd_modulo(since, raster.frame) * raster.rows / raster.frame;
}

vlcd_time vlcd_row_start(const vlcd_config *config, vlcd_raster raster, int64_t row)
{
    return origin(config) + vlcd_floor_divide(row, raster.rows) * raster.frame +
           (vlcd_modulo(row, raster.rows) * raster.frame + raster.rows - 1) / raster.rows;
}

vlcd_time vlcd_next_period(const vlcd_config *config, vlcd_time period, vlcd_time after)
{
    vlcd_raster periods = {period, 1, 0};
    return vlcd_row_start(config, periods, vlcd_row_at(config, periods, after) + 1);
}

bool vlcd_blinked(const vlcd_config *config, vlcd_phase phase, vlcd_time now, vlcd_time period)
{
    return phase == VLCD_PHASE_LIVE ? vlcd_uptime(config, now) / period & 1 : phase == VLCD_PHASE_OTHER;
}

void vlcd_fill_unwritten(uint8_t *ram, size_t size, const vlcd_config *config, unsigned chip)
{
    /* Goldens may contain this noise, so the generator must never change. */
    uint32_t state = 0x6C636421 + chip * 0x9E3779B9;
    for (size_t i = 0; i < size; i++) {
        state = state * 1664525 + 1013904223;
        ram[i] = config->zero_ram || config->mid_run ? 0 : (uint8_t)(state >> 24);
    }
}

void vlcd_compare_read(const vlcd_access *access, uint8_t lines)
{
    const vlcd_strobe *strobe = access->strobe;
    uint8_t model = access->answer.value;
    lines &= strobe->seen_lines & access->answer.known & ~strobe->clashed;
    vlcd_time time = access->transfer->time;
    if ((strobe->seen ^ model) & lines && vlcd_raise(access->findings, VLCD_READ_MISMATCH, time))
        vlcd_say(access->findings, "The recorded chip answered %02X at %s; the model has %02X",
                 (model & ~lines) | (strobe->seen & lines), vlcd_time_label(time).text, model);
}

const char *vlcd_late_hint(const vlcd_config *config)
{
    return config->recorded ? "; if the trace begins after the initialisation, use --mid-run" : "";
}

void vlcd_report_undefined(const vlcd_access *access)
{
    const vlcd_transfer *transfer = access->transfer;
    if (vlcd_raise(access->findings, VLCD_UNDEFINED_COMMAND, transfer->time))
        vlcd_say(access->findings, "Instruction %02X at %s is not defined", transfer->byte,
                 vlcd_time_label(transfer->time).text);
}

void vlcd_report_display_off(const vlcd_view *view, vlcd_findings *findings, const char *command)
{
    if (vlcd_raise(findings, VLCD_DISPLAY_OFF, view->now))
        vlcd_say(findings, "Data was written to %s, but %s never reached it", view->name, command);
}
