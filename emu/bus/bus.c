#include "bus/limits.h"

#include <string.h>

/* A read of the port this soon after a strobe that nobody sampled was meant for that strobe. */
#define LATE_SAMPLE_WINDOW (2 * VLCD_US)

static void forget_edges(vlcd_bus *bus)
{
    bus->address_changed = bus->data_changed[0] = bus->data_changed[1] = bus->reset_began = VLCD_NEVER;
    bus->active = bus->reading = 0;
    bus->held_pins = 0;
    bus->started = false;
    for (vlcd_line *line = bus->lines; line < bus->lines + VLCD_LINES; line++) {
        line->last_start = line->last_end = VLCD_NEVER;
        line->held_pins = 0;
        line->awaits_sample = false;
    }
}

void vlcd_bus_init(vlcd_bus *bus)
{
    memset(bus, 0, sizeof *bus);
    bus->raw.unknown = bus->levels.unknown = VLCD_WIRES;
    for (int limit = 0; limit < VLCD_LIMIT_COUNT; limit++)
        bus->worst[limit].slack = bus->notable[limit] = INT64_MAX;
    forget_edges(bus);
}

/* Pins float while an MCU boots, so a line's first strobe and strobes under reset prove nothing. */
static vlcd_leniency leniency_of(const vlcd_bus_config *config, const vlcd_line *line)
{
    if (line->start == VLCD_NEVER && (line->used || config->starts_anywhere))
        return VLCD_MUTED;
    return !line->used || line->touched_reset ? VLCD_EXCUSED : VLCD_STRICT;
}

static vlcd_time data_settled(const vlcd_time nibbles[2], uint8_t lines)
{
    return lines & 0x0F ? vlcd_max(nibbles[0], nibbles[1]) : nibbles[1];
}

static void judge_address(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_line *line, vlcd_time end)
{
    vlcd_time changed = bus->address_changed;
    if (config->protocol->setup_to_end) {
        config->findings->site = bus->site;
        vlcd_measure(bus, config, VLCD_ADDRESS_SETUP, changed, end);
        return;
    }
    vlcd_measure(bus, config, VLCD_ADDRESS_SETUP, line->address_settled, line->start);
    if (line->start == VLCD_NEVER || changed <= line->start)
        return;
    /* A change inside the pulse is a negative set-up or hold time, whichever edge is nearer. */
    config->findings->site = bus->address_site;
    if (changed - line->start <= end - changed)
        vlcd_measure(bus, config, VLCD_ADDRESS_SETUP, changed, line->start);
    else
        vlcd_measure(bus, config, VLCD_ADDRESS_HOLD, end, changed);
}

static void judge_timing(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_line *line,
                         const vlcd_transfer *transfer, uint8_t lines)
{
    vlcd_findings *findings = config->findings;
    vlcd_leniency own = findings->leniency;
    findings->site = line->start_site;
    if (line->last_excused && own == VLCD_STRICT)
        findings->leniency = VLCD_EXCUSED;
    vlcd_measure(bus, config, VLCD_CYCLE_TIME, line->last_start, line->start);
    vlcd_measure(bus, config, VLCD_PULSE_GAP, line->last_end, line->start);
    findings->leniency = own;
    if (!transfer->read && config->timing->limits[VLCD_DATA_LEAD].symbol)
        vlcd_measure(bus, config, VLCD_DATA_LEAD, data_settled(bus->data_changed, lines), line->start);
    judge_address(bus, config, line, transfer->time);

    findings->site = bus->site;
    vlcd_interval width = {line->start, transfer->time, config->timing->limits[VLCD_PULSE_WIDTH].value};
    if (transfer->read) {
        width.required = vlcd_max(width.required, config->timing->read_width);
        vlcd_measure(bus, config, VLCD_READ_ACCESS, line->start, transfer->time);
    } else {
        vlcd_measure(bus, config, VLCD_DATA_SETUP, data_settled(bus->data_changed, lines), transfer->time);
    }
    vlcd_measure_against(bus, config, VLCD_PULSE_WIDTH, width);
}

void vlcd_report_under_reset(vlcd_findings *findings, vlcd_time time)
{
    if (vlcd_raise(findings, VLCD_STARTUP_GLITCH, time))
        vlcd_say(findings, "The strobe at %s came during reset and was lost", vlcd_time_label(time).text);
}

/* False if the strobe cannot be executed. */
static bool judge_levels(const vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_line *line,
                         const vlcd_transfer *transfer, uint32_t latched)
{
    vlcd_findings *findings = config->findings;
    vlcd_time time = transfer->time;
    bool usable = true;
    if (config->protocol->line_is_direction && bus->active == 3) {
        usable = false;
        if (vlcd_raise(findings, VLCD_BUS_CONTENTION, time))
            vlcd_say(findings, "/RD and /WR were low together until %s", vlcd_time_label(time).text);
    }
    uint32_t floating = bus->levels.unknown & latched;
    if (floating) {
        usable &= findings->leniency == VLCD_STRICT;
        if (vlcd_raise(findings, VLCD_FLOATING_INPUT, time))
            vlcd_say(findings, "%s had no valid level when the strobe ended at %s",
                     vlcd_pin_list(config->pin_names, floating).text, vlcd_time_label(time).text);
    }
    if (line->start == VLCD_NEVER && vlcd_raise(findings, VLCD_STARTUP_GLITCH, time))
        vlcd_say(findings, "A strobe was under way when the trace began; it ended at %s",
                 vlcd_time_label(time).text);
    if (bus->in_reset && (!transfer->read || transfer->data)) {
        usable = false;
        vlcd_report_under_reset(findings, time);
    }
    return usable;
}

/* A recorded answer counts only on driven lines, and only if the chip had time to give it. */
static void take_answer(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_line *line,
                        vlcd_strobe *strobe)
{
    strobe->clashed = line->clashed;
    strobe->samples = line->samples;
    strobe->seen = bus->relayed;
    strobe->seen_lines = bus->relayed_lines;
    vlcd_time access = config->timing->limits[VLCD_READ_ACCESS].value;
    if (config->recorded && strobe->transfer.time - line->start >= access) {
        strobe->seen = (uint8_t)bus->raw.high;
        strobe->seen_lines = (uint8_t)(~bus->raw.unknown & config->pins);
        bus->answered |= (strobe->seen & strobe->seen_lines) != 0;
        strobe->seen_lines = config->two_state && !bus->answered ? 0 : strobe->seen_lines;
        strobe->unanswered = !(strobe->seen_lines & 0xF0) && !line->clashed;
    }
}

static inline void remember_strobe(vlcd_bus *bus, vlcd_line *line, const vlcd_transfer *transfer,
                                   vlcd_leniency leniency, uint32_t held_pins)
{
    line->used = true;
    line->last = *transfer;
    line->last_start = line->start;
    line->last_end = transfer->time;
    line->last_excused = leniency != VLCD_STRICT;
    line->held_leniency = leniency;
    line->held_pins = held_pins;
    bus->held_pins |= held_pins;
    bus->relayed_lines = 0;
}

/* The strobe ends now; the bus still holds the levels from just before. */
static void end_strobe(vlcd_bus *bus, const vlcd_bus_config *config, unsigned index, vlcd_time time)
{
    const vlcd_device *device = &config->device;
    vlcd_findings *findings = config->findings;
    vlcd_line *line = &bus->lines[index];
    vlcd_strobe strobe = {
        .transfer = {.start = line->start,
                     .time = time,
                     .serial = line->serial,
                     .chips = device->select(device->context, index, bus->levels),
                     .byte = (uint8_t)(bus->levels.high & ~bus->levels.unknown),
                     .read = bus->reading >> index & 1,
                     .data = vlcd_bus_is_data(config, bus->levels)},
    };
    vlcd_transfer *transfer = &strobe.transfer;
    vlcd_leniency leniency = leniency_of(config, line);
    vlcd_findings_begin(config->findings, line->serial, leniency);
    findings->waking = line->held_waking = vlcd_bus_waking(bus, transfer);
    findings->site = bus->site;

    uint8_t needed = 0;
    uint8_t lines = transfer->read ? 0 : device->data_lines(device->context, transfer, &needed);
    uint32_t address = config->protocol->address & config->pins;
    uint64_t raised = findings->raised;
    bool addressed = transfer->chips || line->chips_at_start;
    if (!judge_levels(bus, config, line, transfer, address | needed))
        transfer->outcome = VLCD_DROPPED;
    if (addressed)
        judge_timing(bus, config, line, transfer, lines);
    if (transfer->read)
        take_answer(bus, config, line, &strobe);

    /* A clean first strobe is the driver's own, so the chip judges it like any other. */
    if (findings->raised == raised && !line->touched_reset)
        findings->leniency = VLCD_STRICT;
    device->transfer(device->context, &strobe);
    if (findings->fresh_count)
        vlcd_findings_attach(findings, transfer);

    line->awaits_sample = transfer->read && transfer->chips && !line->samples;
    remember_strobe(bus, line, transfer, leniency, addressed ? address | lines : 0);
}

/* Without an edge to a valid level nobody knows when, or whether, the chip latched. */
static void abandon_strobe(vlcd_bus *bus, const vlcd_bus_config *config, unsigned index, vlcd_time time)
{
    vlcd_line *line = &bus->lines[index];
    vlcd_findings_begin(config->findings, line->serial, leniency_of(config, line));
    config->findings->site = bus->site;
    if (vlcd_raise_interval(config->findings, VLCD_FLOATING_INPUT, true, (vlcd_interval){time, time, 0}))
        vlcd_say(config->findings, "%s lost its level during a strobe at %s; nothing was latched",
                 config->protocol->lines[index].name, vlcd_time_label(time).text);
    vlcd_findings_attach(config->findings, NULL);
    line->used = true;
}

static void begin_strobe(vlcd_bus *bus, const vlcd_bus_config *config, unsigned index, vlcd_time time,
                         uint8_t was_known)
{
    vlcd_line *line = &bus->lines[index];
    line->start = time;
    line->start_site = bus->site;
    line->serial = bus->serial;
    line->address_settled = bus->address_changed;
    line->chips_at_start = config->device.select(config->device.context, index, bus->levels);
    line->was_known = was_known;
    line->clashed = 0;
    line->samples = 0;
    line->touched_reset = bus->in_reset;
    bus->lines[0].awaits_sample = bus->lines[1].awaits_sample = false;
}

static inline bool ample(const vlcd_bus *bus, const vlcd_bus_config *config, vlcd_rule_id limit,
                         vlcd_time from, vlcd_time to)
{
    return to - from - config->timing->limits[limit].value >= bus->notable[limit];
}

static void judge_holds(vlcd_bus *bus, const vlcd_bus_config *config, uint32_t changed, vlcd_time time)
{
    bus->held_pins = 0;
    config->findings->site = bus->lines_site;
    for (vlcd_line *line = bus->lines; line < bus->lines + VLCD_LINES; line++) {
        uint32_t moved = changed & line->held_pins;
        if (moved) {
            vlcd_findings_begin(config->findings, line->last.serial, line->held_leniency);
            config->findings->waking = line->held_waking;
            if (moved & VLCD_DB_PINS) {
                vlcd_measure(bus, config, VLCD_DATA_HOLD, line->last_end, time);
                line->held_pins &= ~VLCD_DB_PINS;
            }
            if (moved & ~VLCD_DB_PINS) {
                vlcd_measure(bus, config, VLCD_ADDRESS_HOLD, line->last_end, time);
                line->held_pins &= VLCD_DB_PINS;
            }
            if (config->findings->fresh_count)
                vlcd_findings_attach(config->findings, &line->last);
        }
        bus->held_pins |= line->held_pins;
    }
}

/* Notes a second driver on the data lines, for the levels that lasted until `time`. A live host shows its
 * own drive. A recording shows only the sum, where a clash turns a line from known to unknown. */
static void watch_read(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_time time)
{
    vlcd_levels raw = bus->raw;
    for (unsigned index = 0; index < VLCD_LINES; index++) {
        vlcd_line *line = &bus->lines[index];
        if (!(bus->reading >> index & 1))
            continue;
        uint32_t other = config->recorded ? raw.unknown & raw.high & line->was_known
                                          : ~raw.unknown & ~(raw.unknown >> VLCD_WEAK_SHIFT);
        if (time - line->start > config->timing->limits[VLCD_READ_ACCESS].value)
            line->clashed |= (uint8_t)other;
        line->was_known |= (uint8_t)~raw.unknown;
    }
}

bool vlcd_bus_wants_sample(const vlcd_bus *bus)
{
    return bus->reading || bus->lines[0].awaits_sample || bus->lines[1].awaits_sample;
}

static void judge_sample(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_time time)
{
    vlcd_findings *findings = config->findings;
    findings->site = bus->site;
    for (unsigned index = 0; index < VLCD_LINES; index++) {
        vlcd_line *line = &bus->lines[index];
        if (bus->reading >> index & 1 && line->chips_at_start) {
            vlcd_findings_begin(config->findings, line->serial, leniency_of(config, line));
            findings->waking =
                vlcd_bus_waking(bus, &(vlcd_transfer){.chips = line->chips_at_start, .read = true});
            line->samples++;
            vlcd_measure(bus, config, VLCD_READ_ACCESS, line->start, time);
        } else if (line->awaits_sample) {
            vlcd_time late = time - line->last_end;
            vlcd_findings_begin(config->findings, line->last.serial, line->held_leniency);
            if (late > config->timing->output_hold && late <= LATE_SAMPLE_WINDOW &&
                vlcd_raise(findings, VLCD_LATE_SAMPLE, time))
                vlcd_say(findings,
                         "The bus was sampled at %s, %s after the read strobe ended; the data lasts %s",
                         vlcd_time_label(time).text, vlcd_time_label(late).text,
                         vlcd_time_label(config->timing->output_hold).text);
            vlcd_findings_attach(findings, &line->last);
        }
        line->awaits_sample = false;
    }
}

static void follow_reset(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_levels before, vlcd_time time)
{
    uint32_t pins = config->protocol->reset & config->pins;
    bool low = ~bus->levels.high & ~bus->levels.unknown & pins;
    if (low && !bus->in_reset) {
        bus->in_reset = bus->lines[0].touched_reset = bus->lines[1].touched_reset = true;
        bus->reset_began = time;
        if (!bus->started) /* low from the outset: the width counts from power-on, if that is known */
            bus->reset_began = bus->serial ? VLCD_NEVER : config->power_on;
        bus->reset_from_float = bus->started && before.unknown & pins && !bus->serial;
        config->device.reset(config->device.context, time);
    } else if (!low && bus->in_reset && !(bus->levels.unknown & bus->levels.high & pins)) {
        bus->in_reset = false;
        vlcd_findings_begin(config->findings, ++bus->serial,
                            bus->reset_from_float ? VLCD_EXCUSED : VLCD_STRICT);
        config->findings->site = bus->site;
        vlcd_measure(bus, config, VLCD_RESET_WIDTH, bus->reset_began, time);
        vlcd_findings_attach(config->findings, NULL);
    }
}

static inline unsigned lines_where(const vlcd_protocol *protocol, uint32_t high, uint32_t unknown)
{
    unsigned first = !(((high ^ protocol->lines[0].high) | unknown) & protocol->lines[0].pins);
    unsigned second = !(((high ^ protocol->lines[1].high) | unknown) & protocol->lines[1].pins);
    return first | second << 1;
}

static void end_strobes(vlcd_bus *bus, const vlcd_bus_config *config, unsigned ended, vlcd_levels after,
                        vlcd_time time)
{
    for (unsigned index = 0; index < VLCD_LINES; index++) {
        if (!(ended >> index & 1))
            continue;
        uint32_t left = (after.high ^ config->protocol->lines[index].high) & ~after.unknown;
        if (left & config->protocol->lines[index].pins)
            end_strobe(bus, config, index, time);
        else
            abandon_strobe(bus, config, index, time);
    }
}

/* The data and address lines in `changed` moved at `edge`. */
static inline void note_changes(vlcd_bus *bus, const vlcd_bus_config *config, uint32_t changed,
                                vlcd_time edge)
{
    /* A later change would be later still, so ample holds need no more watching. */
    if (!bus->lines[1].held_pins && ample(bus, config, VLCD_DATA_HOLD, bus->lines[0].last_end, edge) &&
        ample(bus, config, VLCD_ADDRESS_HOLD, bus->lines[0].last_end, edge))
        bus->held_pins = bus->lines[0].held_pins = 0;
    else if (changed & bus->held_pins)
        judge_holds(bus, config, changed, edge);
    bus->data_changed[0] = changed & 0x0F ? edge : bus->data_changed[0];
    bus->data_changed[1] = changed & 0xF0 ? edge : bus->data_changed[1];
    if (changed & config->protocol->address) {
        bus->address_changed = edge;
        bus->address_site = bus->lines_site;
    }
}

static inline void set_active(vlcd_bus *bus, const vlcd_protocol *protocol, unsigned active)
{
    bus->active = (uint8_t)active;
    if (protocol->line_is_direction)
        bus->reading = (uint8_t)(active & 2);
    else
        bus->reading = bus->levels.high & ~bus->levels.unknown & VLCD_BIT(VLCD_RW) ? (uint8_t)active : 0;
}

/* Any step at all. */
static void __attribute__((noinline))
take_step(vlcd_bus *bus, const vlcd_bus_config *config, vlcd_levels raw, vlcd_time time)
{
    const vlcd_protocol *protocol = config->protocol;
    vlcd_levels before = bus->raw;
    if (raw.high & VLCD_BIT(VLCD_HOLE)) {
        forget_edges(bus);
        return;
    }
    uint32_t pulled = raw.unknown & ~raw.high & config->pull_ups;
    vlcd_levels levels = {raw.high | pulled, (raw.unknown & ~pulled) | (VLCD_WIRES & ~config->pins)};
    uint32_t changed =
        ((levels.high ^ bus->levels.high) | (levels.unknown ^ bus->levels.unknown)) & config->pins;
    unsigned active = lines_where(protocol, levels.high, levels.unknown);
    unsigned began = active & ~(unsigned)bus->active, ended = bus->active & ~active;
    bool sampled = (raw.high ^ before.high) & VLCD_BIT(VLCD_SAMPLE) && bus->started;

    if (bus->reading) {
        watch_read(bus, config, time);
        if (sampled)
            judge_sample(bus, config, time);
        sampled = false;
    }
    if (ended)
        end_strobes(bus, config, ended, levels, time);
    vlcd_time edge = bus->started ? time : VLCD_NEVER; /* the first levels are a state, not edges */
    note_changes(bus, config, changed, edge);
    bus->raw = raw;
    bus->levels = levels;
    bus->was_high |= levels.high & ~levels.unknown;
    bus->was_low |= ~levels.high & ~levels.unknown;
    set_active(bus, protocol, active);
    if (levels.high & protocol->enable && changed & ~levels.high & protocol->lines[0].pins)
        bus->deselected_pulses++;
    if (changed & protocol->reset)
        follow_reset(bus, config, before, time);
    bus->serial += began != 0;
    for (unsigned index = 0; index < VLCD_LINES; index++)
        if (began >> index & 1)
            begin_strobe(bus, config, index, edge, (uint8_t)~before.unknown);
    if (sampled)
        judge_sample(bus, config, time);
    bus->started = true;
}

/* Most steps of a write move either the data and address lines or E alone, between known levels. Those take
 * the part of take_step() that applies to them. */
static inline void take_likely_step(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_step *step)
{
    uint32_t moved = step->levels.high ^ bus->raw.high;
    bool plain = bus->started && !bus->reading && step->levels.unknown == bus->raw.unknown &&
                 !(moved & (bus->raw.unknown | ~config->pins));
    vlcd_findings_watch(config->findings, step);
    if (plain && !bus->active && !(moved & ~(VLCD_DB_PINS | config->protocol->address))) {
        note_changes(bus, config, moved, step->time);
    } else if (plain && moved == VLCD_BIT(VLCD_E) && bus->active == 1) {
        end_strobe(bus, config, 0, step->time);
        bus->active = 0;
    } else if (plain && moved == VLCD_BIT(VLCD_E) && !bus->active) {
        bus->serial++;
        set_active(bus, config->protocol, 1);
        begin_strobe(bus, config, 0, step->time, (uint8_t)~bus->raw.unknown);
    } else {
        take_step(bus, config, step->levels, step->time);
        return;
    }
    bus->raw = step->levels;
    vlcd_levels levels = {bus->levels.high ^ moved, bus->levels.unknown};
    memcpy(&bus->levels, &levels, sizeof levels); /* as one store, since it is loaded as one */
}

/* Whether two steps are a write pulse on E alone, in the thick of the traffic, with every level valid and no
 * time as short as one before. There is then nothing to judge. */
static inline bool is_sound_write(const vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_step *pulse)
{
    const vlcd_line *line = bus->lines;
    vlcd_levels idle = bus->raw, up = pulse[0].levels, down = pulse[1].levels;
    if (up.high != (idle.high ^ VLCD_BIT(VLCD_E)) || down.high != idle.high || up.unknown != idle.unknown ||
        down.unknown != idle.unknown)
        return false;
    vlcd_time start = pulse[0].time, end = pulse[1].time, data = data_settled(bus->data_changed, 0xFF);
    return !((bus->levels.unknown & config->pins) | (bus->levels.high & VLCD_BIT(VLCD_RW)) | bus->active |
             bus->in_reset | bus->waking | line->last_excused) &&
           bus->started && line->used && config->pins & VLCD_BIT(VLCD_E) &&
           ample(bus, config, VLCD_CYCLE_TIME, line->last_start, start) &&
           ample(bus, config, VLCD_PULSE_GAP, line->last_end, start) &&
           ample(bus, config, VLCD_PULSE_WIDTH, start, end) &&
           ample(bus, config, VLCD_ADDRESS_SETUP, bus->address_changed, start) &&
           ample(bus, config, VLCD_DATA_SETUP, data, end) &&
           (!config->timing->limits[VLCD_DATA_LEAD].symbol ||
            ample(bus, config, VLCD_DATA_LEAD, data, start));
}

static inline void take_sound_write(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_step *pulse)
{
    const vlcd_device *device = &config->device;
    vlcd_findings *findings = config->findings;
    vlcd_line *line = bus->lines;
    vlcd_findings_watch(findings, &pulse[0]);
    vlcd_findings_watch(findings, &pulse[1]);
    bus->serial++;
    begin_strobe(bus, config, 0, pulse[0].time, (uint8_t)~bus->raw.unknown);
    vlcd_strobe strobe = {.transfer = {.start = line->start,
                                       .time = pulse[1].time,
                                       .serial = line->serial,
                                       .chips = line->chips_at_start,
                                       .byte = (uint8_t)bus->levels.high,
                                       .data = vlcd_bus_is_data(config, bus->levels)}};
    vlcd_findings_begin(findings, line->serial, VLCD_STRICT);
    findings->site = bus->site;
    line->held_waking = 0;
    uint8_t needed, lines = device->data_lines(device->context, &strobe.transfer, &needed);
    device->transfer(device->context, &strobe);
    if (findings->fresh_count)
        vlcd_findings_attach(findings, &strobe.transfer);
    remember_strobe(bus, line, &strobe.transfer, VLCD_STRICT,
                    line->chips_at_start ? (config->protocol->address & config->pins) | lines : 0);
}

void vlcd_bus_feed(vlcd_bus *bus, const vlcd_bus_config *config, const vlcd_step *steps, size_t count)
{
    for (const vlcd_step *step = steps, *end = steps + count; step < end; step++) {
        __builtin_prefetch((const char *)step + 2048); /* the reader's core wrote these */
        if (step->levels.high & VLCD_BIT(VLCD_E) && step + 1 < end && is_sound_write(bus, config, step))
            take_sound_write(bus, config, step++);
        else
            take_likely_step(bus, config, step);
    }
}
