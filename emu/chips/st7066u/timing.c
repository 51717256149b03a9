/* The family's timing tables. docs/st7066u.md gives the source of each. */
#include "chips/st7066u/st7066u.h"

#define TIMING(unsure, tC, tPW, tPW_read, tAS, tAH, tDSW, tH, tDDR, tDHR)                                    \
    {                                                                                                        \
        .limits = {[VLCD_CYCLE_TIME] = {"tC", (tC)*VLCD_NS, unsure},                                         \
                   [VLCD_PULSE_WIDTH] = {"tPW", (tPW)*VLCD_NS, unsure},                                      \
                   [VLCD_ADDRESS_SETUP] = {"tAS", (tAS)*VLCD_NS, unsure},                                    \
                   [VLCD_ADDRESS_HOLD] = {"tAH", (tAH)*VLCD_NS, unsure},                                     \
                   [VLCD_DATA_SETUP] = {"tDSW", (tDSW)*VLCD_NS, unsure},                                     \
                   [VLCD_DATA_HOLD] = {"tH", (tH)*VLCD_NS, unsure},                                          \
                   [VLCD_READ_ACCESS] = {"tDDR", (tDDR)*VLCD_NS, unsure}},                                   \
        .read_width = (tPW_read)*VLCD_NS, .output_hold = (tDHR)*VLCD_NS                                      \
    }

static const vlcd_timing st7066u_5v = TIMING(false, 1200, 140, 140, 0, 10, 40, 10, 100, 10);
static const vlcd_timing st7066u_3v = TIMING(true, 1200, 460, 480, 0, 10, 80, 10, 320, 10);
static const vlcd_timing hd44780u_5v = TIMING(false, 500, 230, 230, 40, 10, 80, 10, 160, 5);
static const vlcd_timing hd44780u_3v = TIMING(false, 1000, 450, 450, 60, 20, 195, 10, 360, 5);
static const vlcd_timing splc780d_5v = TIMING(false, 400, 150, 150, 30, 10, 40, 10, 100, 5);
static const vlcd_timing ks0066u_5v = TIMING(true, 500, 230, 230, 40, 10, 80, 10, 120, 5);
static const vlcd_timing clone_3v = TIMING(true, 1000, 450, 450, 60, 20, 195, 10, 360, 5);

#define WAIT(ms, unsure)                                                                                     \
    {                                                                                                        \
        "power-on wait", (ms)*VLCD_MS, unsure                                                                \
    }

const char *const vlcd_st_names[] = {"ST7066U", "HD44780U", "KS0066U", "SPLC780D", NULL};

static const st_variant variants[] = {
    {&st7066u_5v, &st7066u_3v, WAIT(40, false), WAIT(40, false), 40 * VLCD_MS, 80 * VLCD_US, false, false},
    {&hd44780u_5v, &hd44780u_3v, WAIT(15, false), WAIT(40, false), 10 * VLCD_MS, 0, true, true},
    {&ks0066u_5v, &clone_3v, WAIT(30, true), WAIT(30, true), 10 * VLCD_MS, 0, true, false},
    {&splc780d_5v, &clone_3v, WAIT(15, false), WAIT(40, false), 10 * VLCD_MS, 0, true, true},
};

const st_variant *vlcd_st_variant(const vlcd_config *config)
{
    return &variants[config->variant];
}

static void configure_work(vlcd_config *config)
{
    static const int64_t oscillator[] = {[VLCD_TYPICAL] = 270000, [VLCD_SLOW] = 190000, [VLCD_FAST] = 350000};
    /* 10 and 410 cycles, as the sheets print them for 270 kHz: a driver that waits exactly that passes. Home
     * was timed at under 0.8 ms, and working drivers rely on that. */
    static const vlcd_time least[] = {37 * VLCD_US, 37 * VLCD_US, 1520 * VLCD_US, 800 * VLCD_US};
    vlcd_time typical[VLCD_WORK_COUNT];
    for (int work = 0; work < VLCD_HOME; work++)
        typical[work] = least[work] * oscillator[VLCD_TYPICAL] /
                        (config->typical_hz ? config->typical_hz : oscillator[VLCD_TYPICAL]);
    typical[VLCD_HOME] =
        config->typical_work[VLCD_CLEAR] ? config->typical_work[VLCD_CLEAR] : typical[VLCD_CLEAR];
    vlcd_config_clock(config, oscillator, typical, least);
}

void vlcd_st_configure(vlcd_config *config)
{
    const st_variant *variant = vlcd_st_variant(config);
    bool low_voltage = config->millivolts < 4500;
    vlcd_config_adopt(config, low_voltage ? variant->at_3v : variant->at_5v);
    configure_work(config);
    if (!config->power_wait.symbol)
        config->power_wait = low_voltage ? variant->wait_3v : variant->wait_5v;
    config->power_busy = vlcd_min(variant->power_busy, config->power_wait.value);
    /* Hitachi's 10 ms is the only reset time on record, so nothing is dropped after it. */
    config->power_deaf = config->power_wait.inferred ? 0 : 10 * VLCD_MS;
}
