/* The calls with which a live host drives the module, pin by pin or byte by byte. */
#include "lcd/dispatch.h"

void vlcd_set_source(vlcd *lcd, const char *file, int line)
{
    lcd->site = file && line > 0 ? (vlcd_site){file, (uint64_t)line} : (vlcd_site){0};
}

void vlcd_set_site(vlcd *lcd, uint64_t token)
{
    lcd->site = (vlcd_site){NULL, token};
}

void vlcd_get_step_sites(const vlcd *lcd, uint64_t tokens[2])
{
    tokens[0] = lcd->state.bus.site.id;
    tokens[1] = lcd->state.bus.lines_site.id;
}

void vlcd_set_step_sites(vlcd *lcd, const uint64_t tokens[2])
{
    lcd->state.bus.site = (vlcd_site){NULL, tokens[0]};
    lcd->state.bus.lines_site = (vlcd_site){NULL, tokens[1]};
}

uint64_t vlcd_present_site(const vlcd *lcd)
{
    return lcd->findings.site.id;
}

vlcd_levels vlcd_host_levels(const vlcd *lcd)
{
    return lcd->state.host;
}

static uint32_t differing(vlcd_levels a, vlcd_levels b)
{
    return (a.high ^ b.high) | (a.unknown ^ b.unknown);
}

static void change(vlcd *lcd, vlcd_levels levels)
{
    vlcd_bus *bus = &lcd->state.bus;
    if (lcd->previewed)
        vlcd_undo_preview(lcd);
    uint32_t moved = differing(levels, lcd->pending), waiting = differing(lcd->pending, lcd->state.host);
    uint32_t edges = lcd->info.strobes | lcd->bus.protocol->reset;
    if (!moved)
        return;
    /* A pulse with no delay in it is a fault to report, not one to merge away; and for a backpack, order is
     * meaning. */
    if (moved & waiting & edges || (waiting && lcd->module.backpack)) {
        vlcd_commit(lcd);
        waiting = 0;
    }
    if (moved & edges || !(waiting & edges))
        bus->site = lcd->site;
    if (moved & ~edges)
        bus->lines_site = lcd->site;
    lcd->pending = levels;
}

void vlcd_set_pin(vlcd *lcd, vlcd_pin pin, vlcd_level level)
{
    if ((unsigned)pin < VLCD_PIN_COUNT && (unsigned)level <= VLCD_PULLED_UP)
        change(lcd, vlcd_with_level(lcd->pending, VLCD_BIT(pin), level));
}

void vlcd_set_levels(vlcd *lcd, uint32_t pins, vlcd_levels levels)
{
    uint32_t with_weak = pins | (pins & VLCD_DB_PINS) << VLCD_WEAK_SHIFT;
    change(lcd, (vlcd_levels){(lcd->pending.high & ~pins) | (levels.high & pins),
                              (lcd->pending.unknown & ~with_weak) | (levels.unknown & with_weak)});
}

void vlcd_set_keys(vlcd *lcd, unsigned closed)
{
    lcd->state.expander.port.grounded = (uint16_t)closed;
}

void vlcd_set_data(vlcd *lcd, uint8_t mask, uint8_t value)
{
    vlcd_set_levels(lcd, mask, (vlcd_levels){value, 0});
}

void vlcd_release_data(vlcd *lcd)
{
    vlcd_set_levels(lcd, VLCD_DB_PINS, (vlcd_levels){0, VLCD_DB_PINS});
}

/* The data lines as the host finds them. */
static vlcd_levels sample(vlcd *lcd)
{
    vlcd_state *state = &lcd->state;
    vlcd_preview(lcd);
    if (!lcd->module.backpack && vlcd_bus_wants_sample(&state->bus) &&
        (lcd->sampled_at != state->now || lcd->sampled_serial != state->bus.serial)) {
        lcd->sampled_at = state->now;
        lcd->sampled_serial = state->bus.serial;
        lcd->pending.high ^= VLCD_BIT(VLCD_SAMPLE);
        state->bus.site = lcd->site;
        if (lcd->previewed)
            vlcd_preview(lcd);
        else
            vlcd_commit(lcd);
    }
    vlcd_answer answer = vlcd_chips_drive(lcd, state->now, !lcd->module.strict_reads);
    vlcd_levels host = state->host;
    uint32_t chip = answer.driven & (host.unknown | host.unknown >> VLCD_WEAK_SHIFT); /* a host output wins */
    uint32_t pulled = host.unknown & ~host.high & lcd->bus.pull_ups;
    return (vlcd_levels){((host.high | pulled) & ~chip) | (answer.value & chip),
                         host.unknown & ~pulled & ~chip};
}

uint8_t vlcd_get_data(vlcd *lcd)
{
    vlcd_levels levels = sample(lcd);
    return (uint8_t)(levels.high & ~levels.unknown);
}

vlcd_level vlcd_get_pin(vlcd *lcd, vlcd_pin pin)
{
    if ((unsigned)pin >= VLCD_PIN_COUNT)
        return VLCD_UNDRIVEN;
    if (pin <= VLCD_DB7)
        return vlcd_level_of(sample(lcd), pin);
    if (!(VLCD_BIT(pin) & VLCD_I2C_PINS) || (lcd->module.backpack && !lcd->info.i2c))
        return vlcd_level_of(lcd->pending, pin);
    vlcd_commit(lcd);
    bool low =
        vlcd_level_of(lcd->state.host, pin) == VLCD_LOW || (pin == VLCD_SDA && lcd->state.expander.pulls_sda);
    return low ? VLCD_LOW : VLCD_HIGH;
}

static uint8_t transfer_byte(vlcd *lcd, unsigned chips, vlcd_register target, bool read, uint8_t byte)
{
    vlcd_state *state = &lcd->state;
    vlcd_commit(lcd);
    vlcd_strobe strobe = {.transfer = {.start = state->now,
                                       .time = state->now,
                                       .serial = ++state->bus.serial,
                                       .chips = (uint8_t)(chips & ((1u << lcd->info.chips) - 1)),
                                       .byte = byte,
                                       .outcome = state->bus.in_reset && (!read || target == VLCD_DATA)
                                                      ? VLCD_DROPPED
                                                      : VLCD_EXECUTED,
                                       .read = read,
                                       .data = target == VLCD_DATA}};
    vlcd_findings_begin(&lcd->findings, state->bus.serial, VLCD_STRICT);
    lcd->findings.waking = vlcd_bus_waking(&state->bus, &strobe.transfer);
    lcd->findings.site = lcd->site;
    if (strobe.transfer.outcome == VLCD_DROPPED)
        vlcd_report_under_reset(&lcd->findings, state->now);
    state->last_answer.value = 0;
    lcd->bus.device.transfer(lcd, &strobe);
    vlcd_findings_attach(&lcd->findings, &strobe.transfer);
    return state->last_answer.value;
}

void vlcd_write(vlcd *lcd, unsigned chips, vlcd_register target, uint8_t byte)
{
    transfer_byte(lcd, chips, target, false, byte);
}

uint8_t vlcd_read(vlcd *lcd, unsigned chips, vlcd_register source)
{
    return transfer_byte(lcd, chips, source, true, 0);
}
