/* Chooses among the candidates. Where there is a choice or a gap, it listens to the traffic first. */
#include "wiring/names.h"
#include "wiring/search.h"

#include <stdlib.h>
#include <string.h>

/* In points of sense: what overrules the names, and what sets an answer clear of the next. */
enum { OVERRULES = 4, CLEAR_LEAD = 3, WIDEST_PORT = 32, SOME_FRAMES = 4 };

typedef struct {
    const vlcd_socket *socket;
    vlcd_candidates candidates;
    vlcd_probe probe;
    bool named, i2c_named, may_be_i2c; /* the first two: no needed pin lacks a candidate */
} chooser;

typedef struct {
    vlcd_wire scl, sda;
    unsigned frames;
} i2c_fit;

static const vlcd_candidate_list *list_of(const chooser *self, unsigned pin)
{
    return &self->candidates.pins[pin];
}

static vlcd_wire wire_of(const chooser *self, int channel)
{
    return (vlcd_wire){.signal = self->probe.channels[channel].signal,
                       .bit = self->probe.channels[channel].bit};
}

static bool is_listed(const chooser *self, unsigned pin, int channel)
{
    for (size_t i = 0; i < list_of(self, pin)->count; i++)
        if (vlcd_probe_find(&self->probe, &list_of(self, pin)->wires[i]) == channel)
            return true;
    return false;
}

static i2c_fit best_i2c(const chooser *self)
{
    const vlcd_probe *probe = &self->probe;
    i2c_fit best = {0};
    if (self->i2c_named)
        best = (i2c_fit){list_of(self, VLCD_SCL)->wires[0], list_of(self, VLCD_SDA)->wires[0], 0};
    for (int a = 0; a < probe->i2c_count; a++) {
        for (int b = 0; b < probe->i2c_count; b++) {
            const vlcd_pair *pair = &probe->pairs[a][b];
            int scl = probe->i2c_channels[a], sda = probe->i2c_channels[b];
            bool allowed = (!list_of(self, VLCD_SCL)->count || is_listed(self, VLCD_SCL, scl)) &&
                           (!list_of(self, VLCD_SDA)->count || is_listed(self, VLCD_SDA, sda));
            if (allowed && pair->frames >= SOME_FRAMES && pair->frames > pair->broken &&
                pair->frames > best.frames + 1)
                best = (i2c_fit){wire_of(self, scl), wire_of(self, sda), pair->frames};
        }
    }
    return best;
}

/* With `only` as the strobe, or with any if that is VLCD_NO_CHANNEL. */
static vlcd_search search(const chooser *self, vlcd_trust trust, int only)
{
    vlcd_search result = {
        .probe = &self->probe, .candidates = &self->candidates, .socket = self->socket, .trust = trust};
    const vlcd_candidate_list *named = list_of(self, vlcd_strobe_pin(self->socket));
    bool listed = named->count && (trust != VLCD_TRUST_NONE || named->wires[0].mapped);
    for (size_t i = 0; listed && i < named->count; i++)
        if (only == VLCD_NO_CHANNEL || vlcd_probe_find(&self->probe, &named->wires[i]) == only)
            vlcd_search_strobe(&result, named->wires[i]);
    for (int i = 0; !listed && i < self->probe.count; i++)
        if ((only == VLCD_NO_CHANNEL || i == only) && self->probe.channels[i].count >= 4)
            vlcd_search_strobe(&result, wire_of(self, i));
    return result;
}

/* The names that there are count, unless nothing makes sense with them. */
static vlcd_search search_all(const chooser *self, int only)
{
    vlcd_search result = search(self, VLCD_TRUST_ALL, only);
    for (vlcd_trust trust = VLCD_TRUST_CONTROLS;
         trust <= VLCD_TRUST_NONE && !self->named && !vlcd_fit_convinces(&result.best, self->socket); trust++)
        result = search(self, trust, only);
    return result;
}

/* A burst inside a design may carry the whole initialisation long before the pins do. */
static bool enough(void *context, int channel)
{
    const chooser *self = context;
    if (best_i2c(self).frames >= 4 * SOME_FRAMES)
        return true;
    if (self->socket->info->backpack ||
        (!self->named && self->probe.channels[channel].count < VLCD_PROBED_STROBES))
        return false;
    vlcd_search result = search_all(self, channel);
    const vlcd_candidate_list *named = list_of(self, vlcd_strobe_pin(self->socket));
    bool likeliest = named->count && vlcd_probe_find(&self->probe, &named->wires[0]) == channel;
    return vlcd_fit_convinces(&result.best, self->socket) && result.best.legal &&
           !(self->i2c_named && !likeliest);
}

static void add_list(chooser *self, const vlcd_candidate_list *list, size_t index, bool i2c, bool idle_high)
{
    if (index >= list->count)
        return;
    int channel = vlcd_probe_add(&self->probe, list->wires[index].signal, list->wires[index].bit);
    if (i2c)
        vlcd_probe_add_i2c(&self->probe, channel);
    if (channel != VLCD_NO_CHANNEL && idle_high != list->wires[index].inverted)
        self->probe.idle_high |= UINT64_C(1) << channel;
}

static void add_unnamed(chooser *self, const vlcd_trace *trace)
{
    vlcd_probe *probe = &self->probe;
    bool more = true;
    for (int depth = 0; more && probe->count < VLCD_CHANNELS; depth++) {
        more = false;
        for (const vlcd_signal *signal = trace->signals;
             signal < trace->signals + trace->signal_count && probe->count < VLCD_CHANNELS; signal++) {
            more |= vlcd_scope_depth(signal) > depth;
            if (vlcd_scope_depth(signal) != depth || signal->width > WIDEST_PORT || vlcd_names_clock(signal))
                continue;
            for (int bit = 0; bit < signal->width; bit++) {
                int before = probe->count, channel = vlcd_probe_add(probe, signal, (size_t)bit);
                if (self->may_be_i2c)
                    vlcd_probe_add_i2c(probe, channel);
                if (channel >= before && vlcd_strobe_pin(self->socket) == VLCD_WR)
                    probe->idle_high |= UINT64_C(1) << channel;
            }
        }
    }
}

static bool listen(chooser *self, vlcd_trace *trace, vlcd_error *error)
{
    const vlcd_candidates *candidates = &self->candidates;
    vlcd_probe *probe = &self->probe;
    probe->enough = enough;
    probe->context = self;
    probe->folds = !self->socket->info->character;
    probe->least_width = self->socket->config->timing.limits[VLCD_PULSE_WIDTH].value;
    /* Signals that are declared together must stay neighbours, so a search among all takes them in order. */
    if (!self->named && !self->i2c_named && trace->signal_count <= VLCD_I2C_CHANNELS)
        add_unnamed(self, trace);
    for (size_t i = 0; i < VLCD_MAX_CANDIDATES; i++) {
        for (unsigned pin = VLCD_RS; pin < VLCD_PIN_COUNT; pin++)
            add_list(self, list_of(self, pin), i, VLCD_BIT(pin) & VLCD_I2C_PINS, pin == VLCD_WR);
        add_list(self, &candidates->loose_rw, i, false, false);
        for (unsigned line = 0; line < 8 && i < candidates->bus_count && (self->named || !i); line++)
            vlcd_probe_add(probe, candidates->buses[i][line].signal, candidates->buses[i][line].bit);
    }
    if (!self->named && !self->i2c_named)
        add_unnamed(self, trace);
    return vlcd_probe_run(probe, trace, error);
}

static bool behave_alike(const chooser *self, const vlcd_wire *a, const vlcd_wire *b)
{
    int first = vlcd_probe_find(&self->probe, a), second = vlcd_probe_find(&self->probe, b);
    return first != VLCD_NO_CHANNEL && second != VLCD_NO_CHANNEL &&
           self->probe.channels[first].history == self->probe.channels[second].history;
}

/* For a pin that the traffic says nothing about: the candidate nearest to the strobe. */
static vlcd_wire nearest(const chooser *self, unsigned pin, const vlcd_signal *strobe)
{
    const vlcd_candidate_list *list = list_of(self, pin);
    vlcd_wire best = {0};
    int most = INT32_MIN;
    for (size_t i = 0; i < list->count; i++) {
        const vlcd_wire *wire = &list->wires[i];
        int merit =
            list->merits[i] + (wire->signal && strobe && vlcd_same_scope(wire->signal, strobe) ? 1000000 : 0);
        if (merit > most)
            best = *wire;
        else if (merit == most && !behave_alike(self, wire, &best))
            best.rival = wire->signal;
        most = (int)vlcd_max(most, merit);
    }
    return best;
}

/* Two strobes with names as good, and traffic of their own, are two displays. */
static const vlcd_signal *second_display(const chooser *self, const vlcd_fit *fit)
{
    const vlcd_candidate_list *list = list_of(self, vlcd_strobe_pin(self->socket));
    size_t own = 0;
    while (own < list->count && list->wires[own].signal != fit->strobe.signal)
        own++;
    for (size_t i = 0; i < list->count && own < list->count; i++) {
        if (i == own || list->merits[i] != list->merits[own] ||
            behave_alike(self, &list->wires[i], &fit->strobe))
            continue;
        vlcd_fit other = search(self, VLCD_TRUST_ALL, vlcd_probe_find(&self->probe, &list->wires[i])).best;
        if (vlcd_fit_convinces(&other, self->socket) == vlcd_fit_convinces(fit, self->socket) &&
            other.legal == fit->legal && other.sense.meaning != fit->sense.meaning)
            return list->wires[i].signal;
    }
    return NULL;
}

/* In a design with a clock, a bare "rst" or "ce" beside "lcd_e" is the design's own. */
static void drop_strangers(vlcd_wiring *wiring, const vlcd_trace *trace, const vlcd_info *info)
{
    const vlcd_wire *rs = &wiring->wires[VLCD_RS];
    bool clocked = false;
    for (size_t i = 0; i < trace->signal_count && !clocked; i++)
        clocked = vlcd_names_clock(&trace->signals[i]);
    int rank = rs->mapped || wiring->inferred ? 1 : rs->signal ? vlcd_name_rank(rs->signal) : 0;
    for (unsigned pin = VLCD_RST; clocked && pin < VLCD_PIN_COUNT; pin++) {
        vlcd_wire *wire = &wiring->wires[pin];
        if (info->optional >> pin & 1 && wire->signal && !wire->mapped && vlcd_name_rank(wire->signal) < rank)
            *wire = (vlcd_wire){0};
    }
}

static bool choose_parallel(const chooser *self, vlcd_wiring *wiring)
{
    vlcd_pin strobe = vlcd_strobe_pin(self->socket);
    vlcd_search result = search_all(self, VLCD_NO_CHANNEL);
    bool convinced = vlcd_fit_convinces(&result.best, self->socket);
    bool overruled =
        result.best.score >= result.first.score + OVERRULES &&
        (convinced || result.first.score <= 0 || result.best.sense.commands > result.first.sense.commands);
    bool same_but_rw = result.best.rw.signal && !result.first.rw.signal &&
                       result.best.strobe.signal == result.first.strobe.signal;
    const vlcd_fit *fit = !self->named || overruled || same_but_rw ? &result.best : &result.first;
    bool use = self->named ? fit->found : convinced;
    for (unsigned pin = VLCD_RS; pin <= VLCD_SAMPLE; pin++)
        wiring->wires[pin] =
            nearest(self, pin, use ? fit->strobe.signal : list_of(self, strobe)->wires[0].signal);
    memcpy(wiring->wires, use ? fit->data : self->candidates.buses[0], sizeof fit->data);
    if (!use)
        return false;
    wiring->wires[strobe] = fit->strobe;
    wiring->wires[strobe].rival = second_display(self, fit);
    wiring->wires[VLCD_RS] = fit->rs;
    wiring->wires[VLCD_RW] = fit->rw;
    wiring->inferred = !self->named;
    wiring->doubtful = !self->named && result.second.found && result.second.score + CLEAR_LEAD > fit->score;
    return convinced;
}

/* Returns whether the traffic bears the choice out. */
static bool choose(const chooser *self, vlcd_wiring *wiring)
{
    const vlcd_wire *wires = wiring->wires;
    bool asked = self->socket->info->backpack || wires[VLCD_SCL].mapped;
    bool convinced = !asked && choose_parallel(self, wiring);
    i2c_fit i2c = best_i2c(self);
    if (!self->may_be_i2c || !i2c.scl.signal) {
        wiring->i2c = asked;
        return convinced;
    }
    bool parallel = wires[VLCD_E].signal && (wires[VLCD_RS].signal || wires[VLCD_E].mapped);
    bool outside = parallel && vlcd_scope_depth(i2c.scl.signal) < vlcd_scope_depth(wires[VLCD_E].signal);
    wiring->i2c = asked || !parallel || (i2c.frames && !wires[VLCD_E].mapped && (outside || !convinced));
    if (!wiring->i2c)
        return convinced;
    wiring->wires[VLCD_SCL] = wires[VLCD_SCL].mapped ? wires[VLCD_SCL]
                              : i2c.frames           ? i2c.scl
                                                     : nearest(self, VLCD_SCL, NULL);
    wiring->wires[VLCD_SDA] = wires[VLCD_SDA].mapped ? wires[VLCD_SDA]
                              : i2c.frames           ? i2c.sda
                                                     : nearest(self, VLCD_SDA, i2c.scl.signal);
    wiring->inferred = !self->i2c_named;
    wiring->doubtful = false;
    return true;
}

static bool has_choice(const chooser *self)
{
    bool choice =
        self->candidates.bus_count > 1 || self->candidates.loose_rw.count || self->named == self->i2c_named;
    for (unsigned pin = VLCD_RS; pin < VLCD_PIN_COUNT; pin++)
        choice |= list_of(self, pin)->count > 1;
    /* Beside lcd_rs, a bare "data" may be the design's own. */
    const vlcd_signal *rs = list_of(self, VLCD_RS)->wires[0].signal,
                      *data = self->candidates.buses[0][7].signal;
    return choice || (rs && data && !self->candidates.buses[0][7].mapped &&
                      (vlcd_name_rank(data) < vlcd_name_rank(rs) || !vlcd_same_scope(rs, data)));
}

/* If the traffic makes no sense under the names, it may under signals that have none. */
static bool listen_and_choose(chooser *self, vlcd_wiring *wiring, vlcd_trace *trace, vlcd_error *error)
{
    vlcd_wiring second = *wiring;
    if (!listen(self, trace, error))
        return false;
    if (choose(self, wiring) || !self->named || self->socket->config->mid_run)
        return true;
    self->named = false;
    memset(&self->probe, 0, sizeof self->probe);
    if (!listen(self, trace, error))
        return false;
    if (choose(self, &second) && !second.doubtful)
        *wiring = second;
    return true;
}

/* A shift register's inputs go by name alone. A bare "clk" yields to any other name. */
static void name_shifter(vlcd_wiring *wiring, const vlcd_trace *trace)
{
    int best[VLCD_PIN_COUNT] = {0};
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count;
         signal++) {
        vlcd_pin pin = vlcd_shifter_pin_named(signal);
        vlcd_wire *wire = &wiring->wires[pin];
        int merit =
            INT16_MAX - 2 * vlcd_scope_depth(signal) - vlcd_starts_with(signal->name + signal->leaf, "cl");
        if (pin == VLCD_DB0 || wire->mapped || merit < best[pin])
            continue;
        if (merit > best[pin])
            *wire = (vlcd_wire){.signal = signal};
        else if (signal->source != wire->signal->source)
            wire->rival = signal;
        best[pin] = merit;
    }
}

bool vlcd_wiring_complete(vlcd_wiring *wiring, vlcd_trace *trace, const vlcd_socket *socket,
                          vlcd_error *error)
{
    if (socket->info->backpack && !socket->info->i2c) {
        name_shifter(wiring, trace);
        return true;
    }
    chooser *self = calloc(1, sizeof *self);
    bool done = self && vlcd_candidates_find(&self->candidates, trace, socket->info, wiring);
    vlcd_set_error(error, "%s: out of memory", trace->name);
    if (done) {
        self->socket = socket;
        self->may_be_i2c = socket->info->character;
        self->i2c_named = list_of(self, VLCD_SCL)->count && list_of(self, VLCD_SDA)->count;
        self->named = !socket->info->backpack && self->candidates.bus_count &&
                      list_of(self, VLCD_RS)->count && list_of(self, vlcd_strobe_pin(socket))->count;
        if (has_choice(self))
            done = listen_and_choose(self, wiring, trace, error);
        else
            choose(self, wiring);
        drop_strangers(wiring, trace, socket->info);
    }
    free(self);
    return done;
}
