/* Plays a trace to a module. */
#include "replay/look_ahead.h"
#include "replay/script.h"
#include "wiring/wiring.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* How far to look ahead: through a backpack, a strobe takes some 60 steps. */
enum { HELD_STEPS = 1 << 14, HELD_I2C_STEPS = 1 << 18 };

static const vlcd_replay_hooks no_hooks = {0};

typedef struct {
    vlcd *lcd;
    const vlcd_replay_hooks *hooks;
    vlcd_step *held; /* the first steps, until they have been looked at */
    size_t held_count, held_room;
    bool refused;
    vlcd_error refusal; /* the reader's thread has the caller's */
    char notes[400];
} player;

void vlcd_end_at(vlcd *lcd, vlcd_time until)
{
    lcd->until = vlcd_min(until, VLCD_TIME_MAX);
}

bool vlcd_imply_backpack(vlcd *lcd, vlcd_error *error)
{
    vlcd_module *module = &lcd->module;
    if (lcd->info.chips > 1)
        return vlcd_fail(error, "a backpack has one enable line, and the %s needs more", module->name);
    module->backpack = module->backpack ? module->backpack : vlcd_backpack_at(0);
    module->config.four_bit = true;
    vlcd_restart(lcd, false);
    return true;
}

static bool needs_phase(const vlcd_module *module)
{
    return module->config.mid_run && module->config.four_bit;
}

static bool look_ahead(player *self)
{
    vlcd_module *module = &self->lcd->module;
    module->config.two_state = !module->backpack && !module->config.resolution &&
                               vlcd_looks_two_state(module, self->held, self->held_count);
    return (!self->lcd->info.i2c ||
            vlcd_find_backpack_address(module, self->held, self->held_count, self->notes, sizeof self->notes,
                                       &self->refusal)) &&
           (!needs_phase(module) || vlcd_find_nibble_phase(module, self->held, self->held_count, self->notes,
                                                           sizeof self->notes, &self->refusal));
}

/* What the trace has shown of the module holds for the others too. */
static void restart_like(vlcd *other, const vlcd *lcd)
{
    vlcd_module *to = &other->module;
    const vlcd_module *from = &lcd->module;
    to->backpack = from->backpack;
    to->i2c_address = from->i2c_address;
    to->deserted = from->deserted;
    to->config.four_bit = from->config.four_bit;
    to->config.second_nibble = from->config.second_nibble;
    to->config.resolution = from->config.resolution;
    to->config.two_state = from->config.two_state;
    to->config.hdl = from->config.hdl;
    vlcd_restart(other, true);
}

static void feed(const player *self, const vlcd_step *steps, size_t count)
{
    vlcd_feed(self->lcd, steps, count);
    for (size_t i = 0; i < self->hooks->other_count; i++)
        vlcd_feed(self->hooks->others[i], steps, count);
}

static void release_held(player *self)
{
    vlcd *lcd = self->lcd;
    self->refused = !look_ahead(self);
    vlcd_restart(lcd, true);
    for (size_t i = 0; i < self->hooks->other_count; i++)
        restart_like(self->hooks->others[i], lcd);
    feed(self, self->held, self->refused ? 0 : self->held_count);
    free(self->held);
    self->held = NULL;
}

static bool play(void *context, const vlcd_step *steps, size_t count, double fraction)
{
    player *self = context;
    if (self->held && self->held_count + count <= self->held_room) {
        memcpy(self->held + self->held_count, steps, count * sizeof *steps);
        self->held_count += count;
        return true;
    }
    if (self->held)
        release_held(self);
    if (self->refused)
        return false;
    feed(self, steps, count);
    if (self->hooks->progress)
        self->hooks->progress(self->hooks->context, fraction, vlcd_now(self->lcd));
    return vlcd_now(self->lcd) <= self->lcd->until; /* a hook may have ended the run */
}

static bool wire_up(vlcd *lcd, vlcd_trace *trace, const char *map_text, vlcd_wiring *wiring,
                    vlcd_error *error)
{
    const vlcd_info *info = &lcd->info;
    const vlcd_wire *wires = wiring->wires;
    vlcd_map map;
    const vlcd_socket socket = {info, lcd->module.controller, &lcd->module.config};
    if (!vlcd_map_parse(&map, lcd, map_text, error) ||
        !vlcd_wiring_apply_map(wiring, trace, info, &map, error) ||
        !vlcd_wiring_complete(wiring, trace, &socket, error))
        return false;
    if (wiring->i2c && !vlcd_imply_backpack(lcd, error))
        return vlcd_fail(error, "%s has only I2C signals; %s", trace->name, error->message);
    if (wiring->doubtful || vlcd_wiring_unsettled(wiring, info)) {
        vlcd_wiring_explain(wiring, trace, info, error);
        return false;
    }
    if (info->character && !info->backpack && !lcd->module.bus_width)
        lcd->module.config.four_bit = !wires[VLCD_DB0].signal;
    vlcd_wiring_bind(wiring, trace, info);
    return true;
}

static void report_gaps(vlcd *lcd, const vlcd_trace *trace)
{
    char what[200];
    vlcd_format(what, sizeof what, "The trace has no data for %s from %s on",
                vlcd_time_label(trace->gaps.first_length).text, vlcd_time_label(trace->gaps.first).text);
    if (trace->gaps.count > 1)
        vlcd_append(what, sizeof what, ", and has %" PRIu64 " such gaps in all", trace->gaps.count);
    vlcd_report_at(lcd, VLCD_TRACE_GAP, trace->gaps.first, what);
}

static bool play_trace(vlcd *lcd, vlcd_trace *trace, const char *map, const vlcd_replay_hooks *hooks,
                       vlcd_error *error)
{
    vlcd_trace_facts *facts = trace->facts;
    vlcd_wiring wiring;
    if (trace->lacks_rate)
        return vlcd_fail(
            error,
            "%s: the file counts samples but gives no sample rate; give the sample period with --resolution",
            trace->name);
    if (!wire_up(lcd, trace, map, &wiring, error))
        return false;
    lcd->module.config.resolution = facts->resolution;
    lcd->module.config.hdl = trace->hdl;
    vlcd_restart(lcd, true);
    player self = {
        .lcd = lcd, .hooks = hooks, .held_room = lcd->module.backpack ? HELD_I2C_STEPS : HELD_STEPS};
    self.held = malloc(self.held_room * sizeof *self.held);
    if (!self.held)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    trace->until = lcd->until;
    bool read = vlcd_trace_pump(trace, play, &self, error);
    if (self.held)
        release_held(&self);
    if (self.refused)
        return vlcd_fail(error, "%s: %s", trace->name, self.refusal.message);
    if (!read)
        return false;
    vlcd_wiring_name_bystanders(&wiring, trace, &lcd->info);
    vlcd_append_lines(facts->notes, sizeof facts->notes, self.notes);
    if (lcd->module.backpack && !lcd->info.i2c)
        vlcd_append(facts->wiring, sizeof facts->wiring, " to a %s backpack", lcd->info.backpack);
    else if (lcd->module.backpack && lcd->state.expander.address)
        vlcd_append(facts->wiring, sizeof facts->wiring, " to a %s backpack at 0x%02X", lcd->info.backpack,
                    lcd->state.expander.address);
    vlcd_advance_to(lcd, trace->time); /* past the end, if --at stopped the reader */
    if (trace->gaps.count)
        report_gaps(lcd, trace);
    if (trace->odd_unit[0])
        vlcd_report(lcd, VLCD_TIME_UNIT, trace->odd_unit);
    if (trace->cut[0])
        vlcd_report(lcd, VLCD_TRACE_CUT, trace->cut);
    return true;
}

static bool play_script(vlcd *lcd, vlcd_trace *trace, vlcd_time until, const vlcd_replay_hooks *hooks,
                        vlcd_error *error)
{
    bool played = vlcd_script_run(lcd, trace->input, hooks, trace->facts, error);
    vlcd_time end = trace->facts->end;
    for (size_t i = 0; played && i < hooks->other_count; i++) {
        vlcd_end_at(hooks->others[i], until);
        played = vlcd_input_rewind(trace->input, error);
        if (played) /* on a slower part, an `at` may have passed; what came before it stands */
            vlcd_script_run(hooks->others[i], trace->input, &no_hooks, trace->facts, &(vlcd_error){""});
    }
    trace->facts->end = end;
    return played;
}

bool vlcd_replay(vlcd *lcd, const char *path, const char *map, vlcd_time until,
                 const vlcd_replay_hooks *hooks, vlcd_trace_facts *facts, vlcd_error *error)
{
    hooks = hooks ? hooks : &no_hooks;
    vlcd_trace *trace =
        vlcd_trace_open(path, lcd->module.config.resolution, lcd->module.time_unit, facts, error);
    if (!trace)
        return false;
    vlcd_end_at(lcd, until);
    bool played;
    if (trace->format->run)
        played = play_trace(lcd, trace, map, hooks, error);
    else if (map || lcd->info.backpack || lcd->module.time_unit)
        played = vlcd_fail(
            error,
            "%s: a script drives the module's own pins, so --map, --backpack and --time-unit do not apply",
            trace->name);
    else
        played = play_script(lcd, trace, until, hooks, error);
    /* A run that --at cuts short stops in mid-air; one that ends by itself is over. */
    bool over = !lcd->ended;
    if (played && until != VLCD_FOREVER)
        vlcd_advance_to(lcd, until);
    for (size_t i = 0; played && over && !trace->cut[0] && i <= hooks->other_count; i++)
        vlcd_finish(i ? hooks->others[i - 1] : lcd);
    vlcd_trace_close(trace);
    return played;
}
