/* Hands strobes to the chips that their enable and selects address, and gathers the chips' answers. */
#include "lcd/dispatch.h"

static uint8_t select_chips(void *context, unsigned line, vlcd_levels levels)
{
    const vlcd_module *module = &((const vlcd *)context)->module;
    if (module->part_count == 1 && !module->parts[0].select_pins)
        return module->controller->protocol->line_is_direction || line == module->parts[0].line;
    unsigned chips = 0;
    for (unsigned i = 0; i < module->part_count; i++) {
        const vlcd_part *part = &module->parts[i];
        chips |= (unsigned)(part->line == line &&
                            !(((levels.high ^ part->select_high) | levels.unknown) & part->select_pins))
                 << i;
    }
    return (uint8_t)chips;
}

static uint8_t data_lines(void *context, const vlcd_transfer *transfer, uint8_t *needed)
{
    const vlcd *lcd = context;
    const vlcd_controller *controller = lcd->module.controller;
    if (transfer->chips && controller->data_lines)
        return controller->data_lines(vlcd_chip(lcd, (unsigned)__builtin_ctz(transfer->chips)), transfer,
                                      needed);
    return *needed = transfer->chips ? 0xFF : 0;
}

static vlcd_answer answer_of(const vlcd *lcd, unsigned chip, bool data, vlcd_time time)
{
    return lcd->module.controller->answer(vlcd_chip(lcd, chip), &lcd->module.config, data,
                                          lcd->state.bus.in_reset, time);
}

/* Where two chips fight, low is taken to win. */
static vlcd_answer combine(vlcd_answer a, vlcd_answer b)
{
    uint8_t driven = a.driven | b.driven;
    return (vlcd_answer){(uint8_t)((a.value | ~a.driven) & (b.value | ~b.driven) & driven), driven,
                         a.driven ? 0 : b.known};
}

vlcd_answer vlcd_chips_drive(const vlcd *lcd, vlcd_time time, bool early)
{
    const vlcd_bus *bus = &lcd->state.bus;
    const vlcd_timing *timing = lcd->bus.timing;
    vlcd_answer all = {0, 0, 0};
    for (unsigned index = 0; index < VLCD_LINES; index++) {
        const vlcd_line *line = &bus->lines[index];
        if (bus->reading >> index & 1 &&
            (early || time - line->start >= timing->limits[VLCD_READ_ACCESS].value)) {
            bool data = vlcd_bus_is_data(&lcd->bus, bus->levels);
            for (unsigned chips = select_chips((void *)lcd, index, bus->levels); chips; chips &= chips - 1)
                all = combine(all, answer_of(lcd, (unsigned)__builtin_ctz(chips), data, time));
        } else if (line->last.read && time - line->last_end < timing->output_hold &&
                   (early || line->last_end - line->last_start >= timing->limits[VLCD_READ_ACCESS].value)) {
            all = combine(all, lcd->state.last_answer);
        }
    }
    return all;
}

static vlcd_time sooner(vlcd_time best, vlcd_time candidate, vlcd_time after)
{
    return candidate > after ? vlcd_min(best, candidate) : best;
}

vlcd_time vlcd_chips_next_event(const vlcd *lcd, vlcd_time after)
{
    const vlcd_config *config = &lcd->module.config;
    vlcd_time next = sooner(VLCD_FOREVER, config->power_on + config->power_busy, after);
    for (const vlcd_line *line = lcd->state.bus.lines; line < lcd->state.bus.lines + VLCD_LINES; line++) {
        next = sooner(next, line->start + config->timing.limits[VLCD_READ_ACCESS].value, after);
        next = sooner(next, line->last_end + config->timing.output_hold, after);
    }
    for (unsigned chip = 0; chip < lcd->info.chips; chip++)
        next = sooner(next, ((const vlcd_busy *)vlcd_chip(lcd, chip))->until, after);
    return next;
}

static void report_unselected(vlcd *lcd, const vlcd_transfer *transfer)
{
    vlcd_levels levels = lcd->state.bus.levels;
    lcd->state.unselected++;
    if (!vlcd_raise(&lcd->findings, VLCD_NO_CHIP_SELECTED, transfer->time))
        return;
    char state[80] = "", map[80] = "";
    for (unsigned pin = VLCD_CS1; pin <= VLCD_CS4; pin++) {
        const char *name = lcd->info.pin_names[pin];
        if (!(lcd->module.pins >> pin & 1))
            continue;
        vlcd_append(state, sizeof state, " %s=%c", name, "01zx"[vlcd_level_of(levels, pin)]);
        vlcd_append(map, sizeof map, "%s%s=!%s", map[0] ? "," : "", name, name);
    }
    vlcd_say(&lcd->findings,
             "The strobe at %s, with%s, reached no chip. If the driver was written for the other "
             "select polarity, --map '%s' shows what it meant",
             vlcd_time_label(transfer->time).text, state, map);
}

static void judge_read(vlcd *lcd, vlcd_strobe *strobe)
{
    vlcd_transfer *transfer = &strobe->transfer;
    vlcd_findings *findings = &lcd->findings;
    vlcd_answer all = {0, 0, 0};
    for (unsigned chips = transfer->chips; chips; chips &= chips - 1)
        all = combine(all, answer_of(lcd, (unsigned)__builtin_ctz(chips), transfer->data, transfer->time));
    lcd->state.last_answer = all;
    /* A simulated chip may answer "unknown" for RAM that nobody wrote. */
    strobe->clashed &= lcd->bus.recorded && transfer->data && !all.known ? 0 : all.driven;
    if (transfer->chips & (transfer->chips - 1) || lcd->state.bus.reading == 3) {
        strobe->seen_lines = 0;
        if (vlcd_raise(findings, VLCD_BUS_CONTENTION, transfer->time))
            vlcd_say(findings, "Two chips drove the bus in the read at %s",
                     vlcd_time_label(transfer->time).text);
    } else if (strobe->clashed && vlcd_raise(findings, VLCD_BUS_CONTENTION, transfer->time)) {
        vlcd_say(findings, "The host drove %s while the chip answered the read at %s",
                 vlcd_pin_list(lcd->info.pin_names, strobe->clashed).text,
                 vlcd_time_label(transfer->time).text);
    }
    strobe->seen_lines &= all.driven;
    transfer->byte = (uint8_t)((all.value & ~strobe->seen_lines) | (strobe->seen & strobe->seen_lines));
}

static inline void access_chip(vlcd *lcd, unsigned chip, vlcd_strobe *strobe)
{
    const vlcd_controller *controller = lcd->module.controller;
    vlcd_transfer *transfer = &strobe->transfer;
    vlcd_access access = {&lcd->module.config,
                          &lcd->findings,
                          strobe,
                          transfer,
                          {0, 0, 0},
                          0,
                          0,
                          &lcd->state.flicker,
                          lcd->marks + chip * controller->ram_size};
    if (transfer->read)
        access.answer = answer_of(lcd, chip, transfer->data, transfer->time);
    controller->access(vlcd_chip(lcd, chip), &access);
    if (lcd->state.bus.waking >> chip & 1 && controller->wake(vlcd_chip(lcd, chip), false) != VLCD_WAKING)
        lcd->state.bus.waking &= (uint8_t) ~(1u << chip);
    transfer->wrote = (uint16_t)access.wrote;
    transfer->stored = (uint8_t)access.wrote_count;
    for (size_t at = access.wrote;
         lcd->writers && at < access.wrote + access.wrote_count && at < controller->ram_size; at++)
        lcd->writers[chip * controller->ram_size + at] = (vlcd_culprit){*transfer, lcd->findings.site};
    if (transfer->stored && transfer->byte) {
        unsigned others = ((1u << lcd->info.chips) - 1) & ~(unsigned)transfer->chips;
        lcd->state.traffic.drawn_alone |= transfer->chips == 1u << chip ? transfer->chips : 0;
        lcd->state.traffic.left_out_alone |= (uint8_t)(others & (others - 1) ? 0 : others);
        lcd->state.drawn |= (uint8_t)(1 << chip);
        lcd->state.drawn_without[chip] |= (uint8_t)~transfer->chips;
    }
}

/* Each chip gets the transfer as it came. It counts as lost if any of them dropped it. */
static void access_chips(vlcd *lcd, vlcd_strobe *strobe)
{
    unsigned chips = strobe->transfer.chips;
    bool dropped = false;
    for (; chips & (chips - 1); chips &= chips - 1) {
        vlcd_strobe copy = *strobe;
        access_chip(lcd, (unsigned)__builtin_ctz(chips), &copy);
        dropped |= copy.transfer.outcome == VLCD_DROPPED;
    }
    access_chip(lcd, (unsigned)__builtin_ctz(chips), strobe);
    if (dropped)
        strobe->transfer.outcome = VLCD_DROPPED;
}

static void note_pace(vlcd_traffic *traffic, const vlcd_transfer *transfer)
{
    bool data = transfer->data && !transfer->read;
    if (transfer->outcome == VLCD_FIRST_NIBBLE)
        return;
    if (data && traffic->last_data != VLCD_NEVER) {
        traffic->least_data_gap = vlcd_min(traffic->least_data_gap, transfer->time - traffic->last_data);
        traffic->data_gaps++;
    }
    traffic->last_data = data ? transfer->time : VLCD_NEVER;
}

static void note_traffic(vlcd *lcd, const vlcd_strobe *strobe, uint8_t byte)
{
    vlcd_traffic *traffic = &lcd->state.traffic;
    const vlcd_transfer *transfer = &strobe->transfer;
    if (!lcd->state.totals.strobes)
        traffic->first = transfer->time;
    else if (transfer->outcome == VLCD_DROPPED)
        traffic->least_lost_gap = vlcd_min(traffic->least_lost_gap, transfer->time - traffic->last);
    traffic->last = transfer->read && !transfer->data ? traffic->last : transfer->time;
    if (transfer->read) {
        traffic->data_reads += transfer->data;
        traffic->polls += !transfer->data;
        traffic->last_poll = transfer->data ? traffic->last_poll : transfer->time;
        if (!transfer->data && strobe->unanswered && !traffic->unanswered_polls++)
            traffic->first_unanswered = transfer->time;
        return;
    }
    traffic->writes += lcd->findings.leniency == VLCD_STRICT;
    if (traffic->opening_count == VLCD_OPENING || !(transfer->chips & 1) || transfer->outcome == VLCD_DROPPED)
        return;
    traffic->opening[traffic->opening_count++] = (vlcd_heard){byte, transfer->data, false};
    if (transfer->data) {
        vlcd_levels raw = lcd->state.bus.raw;
        uint8_t needed;
        traffic->data_lines = data_lines(lcd, transfer, &needed);
        traffic->open_lines = (uint8_t)(raw.unknown & ~raw.high);
    }
}

static void take_strobe(void *context, vlcd_strobe *strobe)
{
    vlcd *lcd = context;
    vlcd_state *state = &lcd->state;
    vlcd_transfer *transfer = &strobe->transfer;
    uint8_t byte = transfer->byte;
    state->finished = false;
    state->ever_selected |= transfer->chips;
    if (!transfer->chips) {
        transfer->outcome = VLCD_UNSELECTED;
        state->last_answer.driven = 0;
        report_unselected(lcd, transfer);
    } else if (transfer->outcome != VLCD_DROPPED) {
        if (transfer->read)
            judge_read(lcd, strobe);
        if (lcd->before_change && (transfer->data || !transfer->read))
            lcd->before_change(lcd, transfer->time);
        access_chips(lcd, strobe);
    }
    note_traffic(lcd, strobe, byte);
    note_pace(&state->traffic, transfer);
    /* The pulse that an expander's power-up leaves under way is none of the host's doing. */
    state->totals.strobes += transfer->start != VLCD_NEVER || !lcd->module.backpack;
    state->totals.dropped += transfer->outcome == VLCD_DROPPED;
    state->written_since_loss = transfer->outcome != VLCD_DROPPED &&
                                (state->written_since_loss || (transfer->data && !transfer->read));
    if (transfer->outcome == VLCD_EXECUTED && (transfer->data || !transfer->read)) {
        state->totals.last_change = transfer->time;
        state->data_writes += transfer->data && !transfer->read;
    }
    lcd->epoch++;
    if (lcd->hooks.transfer)
        lcd->hooks.transfer(lcd->hooks.context, transfer);
}

static void reset_chips(void *context, vlcd_time time)
{
    vlcd *lcd = context;
    if (lcd->before_change)
        lcd->before_change(lcd, time);
    for (unsigned i = 0; i < lcd->module.part_count; i++)
        lcd->module.controller->reset(vlcd_chip(lcd, i), time);
    lcd->state.totals.last_change = time;
    lcd->epoch++;
}

vlcd_device vlcd_device_of(vlcd *lcd)
{
    return (vlcd_device){lcd, select_chips, data_lines, take_strobe, reset_chips};
}
