/* An instance's life: opening, time, steps and snapshots. */
#include "lcd/dispatch.h"

#include <stdlib.h>
#include <string.h>

static void fill_info(vlcd *lcd)
{
    const vlcd_module *module = &lcd->module;
    const vlcd_config *config = &module->config;
    const vlcd_controller *controller = module->controller;
    uint32_t optional = module->backpack ? 0 : controller->optional_pins;
    uint32_t high = VLCD_BIT(VLCD_RD) | VLCD_BIT(VLCD_RST) | VLCD_BIT(VLCD_HALT);
    bool i2c = module->backpack && module->backpack->chip != VLCD_74HC595;
    lcd->info = (vlcd_info){
        .name = module->name,
        .description = module->description,
        .controller = controller->variants[config->variant],
        .backpack = module->backpack ? module->backpack->name : NULL,
        .pins = module->pins,
        .i2c = i2c,
        .keys = module->backpack ? module->backpack->keys : NULL,
        .inputs = i2c                ? VLCD_I2C_PINS
                  : module->backpack ? VLCD_SHIFTER_PINS
                                     : module->pins,
        .optional = optional,
        .straps = {optional & high, VLCD_WIRES & (~optional | VLCD_DB_PINS)},
        .strobes = (controller->protocol->lines[0].pins | controller->protocol->lines[1].pins) & module->pins,
        .chips = module->part_count,
        .width = config->width,
        .height = config->height,
        .columns = config->columns,
        .rows = config->rows,
        .cell_width = config->cell_width,
        .cell_height = config->cell_height,
        .character = controller->keys & VLCD_KEYS_CELLS,
        .mid_run = config->mid_run,
        .hdl = config->hdl,
        .rise = module->rise,
        .fall = module->fall,
    };
    vlcd_name_pins(module, lcd->info.pin_names);
}

void vlcd_restart(vlcd *lcd, bool recorded)
{
    const vlcd_module *module = &lcd->module;
    const vlcd_config *config = &module->config;
    fill_info(lcd);
    lcd->module.config.recorded = recorded;
    lcd->bus = (vlcd_bus_config){
        .protocol = module->controller->protocol,
        .timing = &config->timing,
        .pin_names = lcd->info.pin_names,
        .findings = &lcd->findings,
        .device = vlcd_device_of(lcd),
        .pins = module->pins,
        .pull_ups = module->controller->pull_ups,
        .resolution = config->resolution,
        .power_on = config->power_on,
        .recorded = recorded && !module->backpack,
        .two_state = config->two_state,
        .starts_anywhere = config->mid_run || module->backpack,
    };
    lcd->expander = (vlcd_expander_config){module->backpack, &lcd->findings, module->deserted, recorded};
    lcd->state = (vlcd_state){
        .now = recorded ? -VLCD_TIME_MAX : 0,
        .host = lcd->info.straps,
        .host_started = recorded,
        .traffic = {.least_lost_gap = VLCD_FOREVER, .last_data = VLCD_NEVER, .least_data_gap = VLCD_FOREVER},
        .totals = {.resolution = config->resolution, .last_change = VLCD_NEVER}};
    lcd->pending = lcd->state.host;
    lcd->sampled_at = VLCD_NEVER;
    lcd->previewed = false;
    vlcd_bus_init(&lcd->state.bus);
    lcd->state.bus.waking =
        (uint8_t)(module->controller->wake && !config->mid_run ? (1u << module->part_count) - 1 : 0);
    if (module->backpack)
        vlcd_expander_init(&lcd->state.expander, module->backpack, module->i2c_address, config->mid_run);
    for (unsigned i = 0; i < module->part_count; i++)
        module->controller->power_on(vlcd_chip(lcd, i), config, i);
    lcd->epoch++;
}

vlcd *vlcd_open_module(const vlcd_module *module)
{
    vlcd *lcd = calloc(1, sizeof *lcd);
    if (!lcd)
        return NULL;
    const vlcd_config *config = &module->config;
    size_t dots = (size_t)config->width * (size_t)config->height,
           cells = (size_t)config->columns * (size_t)config->rows;
    lcd->module = *module;
    lcd->chips = calloc(module->part_count, module->controller->size);
    lcd->writers = calloc(module->part_count * module->controller->ram_size, sizeof *lcd->writers);
    lcd->marks = calloc(module->part_count * module->controller->ram_size, sizeof *lcd->marks);
    lcd->frame.dots = calloc(dots, 1);
    lcd->frame.cells = calloc(cells + 1, sizeof *lcd->frame.cells);
    lcd->dots = malloc(dots);
    lcd->text = malloc(cells * 4 + (size_t)config->rows + 1);
    lcd->before_preview = malloc(vlcd_snapshot_size(lcd));
    if (!lcd->before_preview || !lcd->chips || !lcd->writers || !lcd->marks || !lcd->frame.dots ||
        !lcd->frame.cells || !lcd->dots || !lcd->text) {
        vlcd_close(lcd);
        return NULL;
    }
    lcd->alarm = VLCD_FOREVER;
    lcd->until = VLCD_TIME_MAX;
    lcd->findings.hooks = &lcd->hooks;
    vlcd_restart(lcd, false);
    return lcd;
}

vlcd *vlcd_open(const char *module, const char *const *settings, vlcd_error *error)
{
    vlcd_module loaded;
    if (!vlcd_module_load(&loaded, module ? module : "", settings, error))
        return NULL;
    vlcd *lcd = vlcd_open_module(&loaded);
    if (!lcd)
        vlcd_set_error(error, "%s: out of memory", module);
    return lcd;
}

void vlcd_close(vlcd *lcd)
{
    if (!lcd)
        return;
    if (lcd->recorder.context)
        lcd->recorder.discard(lcd->recorder.context);
    free(lcd->before_preview);
    free(lcd->chips);
    free(lcd->writers);
    free(lcd->marks);
    free(lcd->frame.dots);
    free(lcd->frame.cells);
    free(lcd->dots);
    free(lcd->text);
    free(lcd);
}

const vlcd_info *vlcd_info_of(const vlcd *lcd)
{
    return &lcd->info;
}

vlcd_hooks *vlcd_hooks_of(vlcd *lcd)
{
    return &lcd->hooks;
}

vlcd_totals vlcd_totals_of(const vlcd *lcd)
{
    return lcd->state.totals;
}

vlcd_polling vlcd_polling_of(const vlcd *lcd)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    const vlcd_bus *bus = &lcd->state.bus;
    return (vlcd_polling){traffic->polls,
                          traffic->writes,
                          traffic->last,
                          traffic->last_poll,
                          bus->reading ? bus->lines[!(bus->reading & 1)].start : VLCD_FOREVER,
                          bus->in_reset};
}

vlcd_time vlcd_now(const vlcd *lcd)
{
    return lcd->state.now;
}

void vlcd_set_alarm(vlcd *lcd, vlcd_time time)
{
    lcd->alarm = time;
}

static void pass_to(vlcd *lcd, vlcd_time time)
{
    if (time <= lcd->state.now)
        return;
    if (lcd->recorder.context)
        lcd->recorder.pass(lcd->recorder.context, time);
    lcd->state.now = time;
}

static void ring_alarms(vlcd *lcd, vlcd_time before)
{
    while (lcd->alarm < before) {
        pass_to(lcd, lcd->alarm);
        lcd->alarm = VLCD_FOREVER;
        lcd->epoch++;
        lcd->hooks.alarm(lcd->hooks.context);
    }
}

static void step_backpack(vlcd *lcd, const vlcd_step *step)
{
    vlcd_state *state = &lcd->state;
    const vlcd_backpack *board = lcd->module.backpack;
    vlcd_step pins = {step->time, {0, 0}};
    if (!state->bus.started || step->levels.high & VLCD_BIT(VLCD_HOLE)) {
        pins.levels = vlcd_port_pins(&state->expander.port, board);
        pins.levels.high |= step->levels.high & VLCD_BIT(VLCD_HOLE);
        vlcd_bus_feed(&state->bus, &lcd->bus, &pins, 1);
    }
    lcd->findings.site = state->bus.site;
    vlcd_expander_event event = VLCD_EXPANDER_QUIET;
    if (lcd->info.i2c)
        event = vlcd_expander_step(&state->expander, &lcd->expander, step);
    else if (vlcd_shifter_step(&state->shifter, &state->expander.port, step->levels))
        event = VLCD_EXPANDER_OUTPUT;
    switch (event) {
    case VLCD_EXPANDER_OUTPUT:
        pins.levels = vlcd_port_pins(&state->expander.port, board);
        vlcd_bus_feed(&state->bus, &lcd->bus, &pins, 1);
        break;
    case VLCD_EXPANDER_INPUT: {
        vlcd_answer answer = vlcd_chips_drive(lcd, step->time, true);
        vlcd_expander_send(&state->expander, board, (uint8_t)(answer.value | ~answer.driven));
        break;
    }
    case VLCD_EXPANDER_RELAYED:
        if (state->bus.reading)
            state->bus.relayed =
                vlcd_port_relayed(&state->expander.port, board, (uint16_t)(state->expander.i2c.byte * 0x101),
                                  &state->bus.relayed_lines);
        break;
    case VLCD_EXPANDER_QUIET:
        break;
    }
}

static inline void take_step(vlcd *lcd, const vlcd_step *step)
{
    if (lcd->alarm < step->time)
        ring_alarms(lcd, step->time);
    pass_to(lcd, step->time);
    if (lcd->hooks.step)
        lcd->hooks.step(lcd->hooks.context, step);
    if (lcd->module.backpack)
        step_backpack(lcd, step);
    else
        vlcd_bus_feed(&lcd->state.bus, &lcd->bus, step, 1);
    lcd->state.host = lcd->pending = step->levels;
}

void vlcd_feed(vlcd *lcd, const vlcd_step *steps, size_t count)
{
    if (!count)
        return;
    const vlcd_step *last = steps + count - 1;
    const vlcd_hooks *hooks = &lcd->hooks;
    bool watched = hooks->step || hooks->transfer || vlcd_hears_findings(hooks) || lcd->recorder.context ||
                   lcd->alarm < last->time;
    /* If nothing looks at the module between the steps, only the last one has to move its clock. */
    if (count > 1 && !watched && !lcd->module.backpack) {
        vlcd_bus_feed(&lcd->state.bus, &lcd->bus, steps, count - 1);
        steps = last;
    }
    for (; steps <= last; steps++)
        take_step(lcd, steps);
    lcd->state.host_started = true;
    lcd->epoch++;
}

bool vlcd_has_pending(const vlcd *lcd)
{
    return !lcd->ended &&
           (lcd->pending.high != lcd->state.host.high || lcd->pending.unknown != lcd->state.host.unknown);
}

void vlcd_commit(vlcd *lcd)
{
    if (lcd->previewed && lcd->hooks.listener) /* it has not heard of the preview */
        vlcd_undo_preview(lcd);
    vlcd_state *state = &lcd->state;
    const vlcd_step step = {state->now, lcd->pending};
    lcd->previewed = false;
    if (!vlcd_has_pending(lcd))
        return;
    /* The levels before the host's first change come first, so that the change is an edge. */
    if (!state->host_started)
        vlcd_feed(lcd, &(vlcd_step){state->now, state->host}, 1);
    take_step(lcd, &step);
    lcd->epoch++;
}

void vlcd_preview(vlcd *lcd)
{
    if (!vlcd_has_pending(lcd))
        return;
    /* On I2C the order within an instant is meaning, and what a hook has been told cannot be taken back. */
    bool revocable = !lcd->module.backpack && !lcd->hooks.transfer && !lcd->hooks.finding;
    if (revocable && !lcd->previewed) {
        vlcd_snapshot_save(lcd, lcd->before_preview);
        vlcd_findings_copy(&lcd->findings_before_preview, &lcd->findings);
    }
    vlcd_listener *listener = lcd->hooks.listener;
    lcd->hooks.listener = revocable ? NULL : listener;
    vlcd_commit(lcd);
    lcd->hooks.listener = listener;
    lcd->previewed = revocable;
}

void vlcd_undo_preview(vlcd *lcd)
{
    vlcd_levels pending = lcd->pending;
    vlcd_snapshot_load(lcd, lcd->before_preview);
    vlcd_findings_copy(&lcd->findings, &lcd->findings_before_preview);
    lcd->pending = pending;
    lcd->previewed = false;
}

void vlcd_advance_to(vlcd *lcd, vlcd_time time)
{
    vlcd_commit(lcd);
    lcd->ended |= time > lcd->until;
    time = vlcd_min(time, lcd->until);
    ring_alarms(lcd, time);
    pass_to(lcd, time);
    lcd->epoch++;
}

void vlcd_advance(vlcd *lcd, vlcd_time duration)
{
    if (duration > 0)
        vlcd_advance_to(lcd, lcd->state.now + vlcd_min(duration, VLCD_FOREVER));
}

void vlcd_finish(vlcd *lcd)
{
    vlcd_commit(lcd);
    lcd->state.finished = true;
    lcd->epoch++;
}

static size_t chips_size(const vlcd *lcd)
{
    return lcd->module.part_count * lcd->module.controller->size;
}

vlcd *vlcd_clone(const vlcd *lcd)
{
    vlcd *clone = vlcd_open_module(&lcd->module);
    if (clone) {
        vlcd_restart(clone, lcd->module.config.recorded);
        clone->state = lcd->state;
        clone->pending = lcd->pending;
        memcpy(clone->chips, lcd->chips, chips_size(lcd));
    }
    return clone;
}

size_t vlcd_snapshot_size(const vlcd *lcd)
{
    return sizeof lcd->state + chips_size(lcd);
}

void vlcd_snapshot_save(const vlcd *lcd, void *snapshot)
{
    memcpy(snapshot, &lcd->state, sizeof lcd->state);
    memcpy((char *)snapshot + sizeof lcd->state, lcd->chips, chips_size(lcd));
}

void vlcd_snapshot_load(vlcd *lcd, const void *snapshot)
{
    memcpy(&lcd->state, snapshot, sizeof lcd->state);
    memcpy(lcd->chips, (const char *)snapshot + sizeof lcd->state, chips_size(lcd));
    lcd->pending = lcd->state.host;
    for (size_t i = 0; i < lcd->findings.count; i++) /* strobes that were counted may come again */
        lcd->findings.entries[i].last_serial = UINT64_MAX;
    lcd->epoch++;
}
