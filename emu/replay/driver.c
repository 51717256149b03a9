#include "replay/driver.h"

#define SPARE (50 * VLCD_NS)
/* The longest waits that a character controller asks for beyond its busy time. */
#define WAKE_WAIT (4100 * VLCD_US)
#define POLL_WAIT (80 * VLCD_US)

static vlcd_time limit(const vlcd *lcd, vlcd_rule_id id)
{
    return lcd->bus.timing->limits[id].value;
}

static uint32_t select_pins(const vlcd *lcd)
{
    uint32_t pins = 0;
    for (unsigned i = 0; i < lcd->info.chips; i++)
        pins |= lcd->module.parts[i].select_pins;
    return pins;
}

static void set(vlcd *lcd, uint32_t pins, uint32_t high)
{
    vlcd_set_levels(lcd, pins & lcd->info.pins, (vlcd_levels){high, 0});
}

static void set_lines(vlcd *lcd, unsigned lines, bool active)
{
    for (unsigned i = 0; i < VLCD_LINES; i++)
        if (lines >> i & 1)
            set(lcd, lcd->bus.protocol->lines[i].pins,
                active ? lcd->bus.protocol->lines[i].high : ~lcd->bus.protocol->lines[i].high);
}

bool vlcd_driver_select(vlcd_driver *driver, unsigned chips)
{
    const vlcd_device *device = &driver->lcd->bus.device;
    for (unsigned lines = 1; lines < 1u << VLCD_LINES; lines++) {
        for (uint32_t high = 0; high < VLCD_BIT(VLCD_CS4 + 1); high += VLCD_BIT(VLCD_CS1)) {
            unsigned reached = 0;
            for (unsigned i = 0; i < VLCD_LINES; i++)
                reached |= lines >> i & 1 ? device->select(device->context, i, (vlcd_levels){high, 0}) : 0;
            if (reached == chips) {
                driver->chips = chips;
                driver->lines = lines;
                driver->select_high = high;
                return true;
            }
        }
    }
    return false;
}

void vlcd_driver_start(vlcd_driver *driver, vlcd *lcd)
{
    const vlcd_timing *timing = lcd->bus.timing;
    *driver = (vlcd_driver){.lcd = lcd, .paced = true, .earliest = VLCD_NEVER};
    driver->setup = vlcd_max(limit(lcd, VLCD_ADDRESS_SETUP), limit(lcd, VLCD_DATA_LEAD)) + SPARE;
    driver->width = vlcd_max(vlcd_max(limit(lcd, VLCD_PULSE_WIDTH), timing->read_width),
                             vlcd_max(limit(lcd, VLCD_DATA_SETUP), limit(lcd, VLCD_READ_ACCESS))) +
                    SPARE;
    driver->hold = vlcd_max(limit(lcd, VLCD_ADDRESS_HOLD), limit(lcd, VLCD_DATA_HOLD)) + SPARE;
    vlcd_time low = vlcd_max(limit(lcd, VLCD_PULSE_GAP), limit(lcd, VLCD_CYCLE_TIME) - driver->width);
    driver->gap = vlcd_max(0, low - driver->setup - driver->hold) + SPARE;
    if (!vlcd_driver_select(driver, (1u << lcd->info.chips) - 1))
        vlcd_driver_select(driver, 1);
    set_lines(lcd, 3, false);
    set(lcd, lcd->bus.protocol->address, driver->select_high);
    vlcd_advance(lcd, VLCD_US);
}

static uint8_t strobe(vlcd_driver *driver, bool data, bool read, uint8_t byte, uint8_t lines)
{
    vlcd *lcd = driver->lcd;
    const vlcd_protocol *protocol = lcd->bus.protocol;
    unsigned strobes = protocol->line_is_direction ? 1u << read : driver->lines;
    set(lcd, VLCD_BIT(VLCD_RS) | VLCD_BIT(VLCD_RW) | select_pins(lcd),
        (data == protocol->rs_high_is_data ? VLCD_BIT(VLCD_RS) : 0) | (read ? VLCD_BIT(VLCD_RW) : 0) |
            driver->select_high);
    vlcd_set_levels(lcd, VLCD_DB_PINS,
                    read ? (vlcd_levels){0, VLCD_DB_PINS} : (vlcd_levels){byte & lines, (uint8_t)~lines});
    vlcd_advance(lcd, driver->setup);
    set_lines(lcd, strobes, true);
    vlcd_advance(lcd, driver->width);
    byte = read ? vlcd_get_data(lcd) : 0;
    set_lines(lcd, strobes, false);
    vlcd_advance(lcd, driver->hold + driver->gap);
    return byte & lines;
}

static void pace(vlcd_driver *driver, bool status)
{
    vlcd *lcd = driver->lcd;
    const vlcd_config *config = &lcd->module.config;
    vlcd_commit(lcd);
    vlcd_time ready = vlcd_max(driver->earliest, config->power_on + config->power_wait.value);
    for (unsigned chip = 0; chip < lcd->info.chips; chip++) {
        const vlcd_busy *busy = vlcd_chip(lcd, chip);
        if (driver->chips >> chip & 1)
            ready =
                vlcd_max(ready, vlcd_max(busy->slowest_until,
                                         status && lcd->info.character ? busy->since + POLL_WAIT : ready));
    }
    if (driver->paced && !driver->waited)
        vlcd_advance_to(lcd, (ready + VLCD_NS - 1) / VLCD_NS * VLCD_NS);
    if (driver->paced && !status && lcd->module.controller->needs_polls)
        strobe(driver, false, true, 0, 0xFF);
    driver->waited = false;
}

static bool in_nibbles(const vlcd_driver *driver)
{
    const vlcd_device *device = &driver->lcd->bus.device;
    uint8_t needed;
    if (driver->bus_width)
        return driver->bus_width == 4;
    return device->data_lines(device->context, &(vlcd_transfer){.chips = (uint8_t)driver->chips}, &needed) ==
           0xF0;
}

uint8_t vlcd_driver_transfer(vlcd_driver *driver, bool data, bool read, uint8_t byte, bool nibble)
{
    vlcd *lcd = driver->lcd;
    bool status = read && !data;
    if (lcd->ended)
        return 0;
    pace(driver, status);
    bool pair = !nibble && in_nibbles(driver);
    uint8_t got = strobe(driver, data, read, byte, nibble || pair ? 0xF0 : 0xFF);
    if (pair)
        got |= strobe(driver, data, read, (uint8_t)(byte << 4), 0xF0) >> 4;
    if (lcd->info.character && !data && !read && byte >> 4 == 3)
        driver->earliest = vlcd_now(lcd) + WAKE_WAIT;
    return got;
}

void vlcd_driver_reset(vlcd_driver *driver)
{
    vlcd *lcd = driver->lcd;
    set(lcd, VLCD_BIT(VLCD_RST), 0);
    vlcd_advance(lcd, (2 * limit(lcd, VLCD_RESET_WIDTH) / VLCD_US + 1) * VLCD_US);
    set(lcd, VLCD_BIT(VLCD_RST), VLCD_BIT(VLCD_RST));
    vlcd_advance(lcd, VLCD_US);
}
