#include "wiring/search.h"

#include <string.h>

/* Every order of four lines is tried only among this many moving ones. A candidate is first tried on a few
 * strobes, and the wake-up's 3 or 2 must be among the very first. */
enum { MOST_PERMUTED = 16, FEW_STROBES = 16, FIRST_STROBES = 4, SOME_TEXT = 6 };
/* Taking a line for R/W hides the strobes in which it is high, so that must pay. */
enum { LOOSE_RW = -1, UNNAMED_RW = -5, POLLS = 8, LEGAL_PULSES = 6, UNSTEADY = 3, NO_STROBES = 1000 };

typedef struct {
    vlcd_search *search;
    const vlcd_channel *strobe;
    vlcd_fit fit;
    int rs, rw, data[8]; /* channels */
    int bias;
    bool guessing;
    uint64_t moving; /* between strobes */
} attempt;

vlcd_pin vlcd_strobe_pin(const vlcd_socket *socket)
{
    return socket->controller->protocol->line_is_direction ? VLCD_WR : VLCD_E;
}

bool vlcd_fit_convinces(const vlcd_fit *fit, const vlcd_socket *socket)
{
    if (socket->config->mid_run)
        return fit->found && vlcd_sense_total(fit->sense) >= vlcd_max(16, 2 * (int64_t)fit->sense.characters);
    return fit->found && fit->sense.commands >= 16 && vlcd_sense_total(fit->sense) >= 12;
}

static bool level_of(uint64_t levels, int channel, const vlcd_wire *wire)
{
    return channel == VLCD_NO_CHANNEL ? wire->tied && wire->level == VLCD_HIGH
                                      : (levels >> channel & 1) != wire->inverted;
}

static vlcd_sense sense_of(const attempt *self, size_t strobes, bool *polls)
{
    const vlcd_socket *socket = self->search->socket;
    vlcd_heard writes[VLCD_PROBED_STROBES];
    size_t count = 0, status_reads = 0;
    bool nibbles = !self->fit.data[0].signal && !self->fit.data[0].tied;
    for (size_t i = 0; i < strobes; i++) {
        uint64_t high = self->strobe->high[i];
        vlcd_heard heard = {.data = level_of(high, self->rs, &self->fit.rs) ==
                                    socket->controller->protocol->rs_high_is_data};
        if (level_of(high, self->rw, &self->fit.rw)) {
            status_reads += !heard.data;
            continue;
        }
        for (unsigned line = nibbles ? 4 : 0; line < 8; line++)
            heard.byte |= (uint8_t)(level_of(high, self->data[line], &self->fit.data[line]) << line);
        heard.floating =
            i && self->data[7] != VLCD_NO_CHANNEL && self->strobe->floating[i] >> self->data[7] & 1;
        writes[count++] = heard;
    }
    *polls = status_reads + count == strobes && status_reads * 3 >= strobes;
    vlcd_reading reading = !socket->config->mid_run              ? VLCD_AS_SET
                           : nibbles || socket->config->four_bit ? VLCD_AS_NIBBLES
                                                                 : VLCD_AS_BYTES;
    return socket->controller->sense(writes, count, nibbles ? 0xF0 : 0xFF, reading);
}

/* R/W or a select may have a pulse for every transfer too, but other control lines move within those. */
static bool controls_move(const attempt *self)
{
    uint64_t lines = self->search->socket->info->character ? 0 : UINT64_MAX;
    for (unsigned line = 0; line < 8; line++)
        lines &= self->data[line] == VLCD_NO_CHANNEL ? UINT64_MAX : ~(UINT64_C(1) << self->data[line]);
    return self->strobe->unsteady & (lines | (self->rs == VLCD_NO_CHANNEL ? 0 : UINT64_C(1) << self->rs));
}

static void judge(attempt *self)
{
    vlcd_search *search = self->search;
    vlcd_fit *fit = &self->fit;
    bool polls;
    if (self->guessing && !search->socket->config->mid_run && self->strobe->count > FEW_STROBES &&
        self->rw == VLCD_NO_CHANNEL && sense_of(self, FEW_STROBES, &polls).commands <= 0)
        return;
    fit->sense = sense_of(self, self->strobe->count, &polls);
    vlcd_time needed = (vlcd_time)self->strobe->count * search->probe->least_width;
    fit->legal = self->strobe->width * 2 > needed;
    /* Named strobes may have been heard for different lengths, so it is the text's quality that counts. */
    int text = self->guessing || fit->sense.characters <= SOME_TEXT
                   ? fit->sense.text
                   : fit->sense.text * SOME_TEXT / fit->sense.characters;
    fit->score = fit->sense.commands + text + (polls && self->bias ? POLLS : self->bias) +
                 (needed ? (int)(LEGAL_PULSES * self->strobe->width / needed) : 0);
    fit->score -= self->strobe->count ? 0 : NO_STROBES;
    fit->score -= self->guessing && controls_move(self) ? UNSTEADY : 0;
    fit->found = true;
    if (self->guessing && !vlcd_fit_convinces(fit, search->socket))
        return;
    if (!search->first.found)
        search->first = *fit;
    bool better = !search->best.found || fit->score > search->best.score;
    const vlcd_fit *loser = better ? &search->best : fit;
    if (search->best.found && fit->sense.meaning != search->best.sense.meaning &&
        (better || !search->second.found || loser->score > search->second.score))
        search->second = *loser;
    if (better)
        search->best = *fit;
}

static vlcd_wire wire_of(const attempt *self, int channel)
{
    const vlcd_channel *each = &self->search->probe->channels[channel];
    return (vlcd_wire){.signal = each->signal, .bit = each->bit};
}

static void set_line(attempt *self, unsigned line, int channel)
{
    self->data[line] = channel;
    self->fit.data[line] = channel == VLCD_NO_CHANNEL ? (vlcd_wire){0} : wire_of(self, channel);
}

/* `alive` has the first strobes that can still be a 3 or a 2: DB7 and DB6 low, DB5 high. */
static void try_every_order(attempt *self, uint64_t spare, unsigned line, unsigned alive)
{
    if (line < 4) {
        judge(self);
        return;
    }
    for (uint64_t rest = spare; rest; rest &= rest - 1) {
        int channel = __builtin_ctzll(rest) & (VLCD_CHANNELS - 1);
        unsigned still = alive;
        for (unsigned i = 0; i < FIRST_STROBES && line > 4; i++)
            still &= ~((unsigned)((self->strobe->high[i] >> channel & 1) != (line == 5)) << i);
        set_line(self, line, channel);
        if (still)
            try_every_order(self, spare & ~(UINT64_C(1) << channel), line - 1, still);
    }
}

static void try_neighbours(attempt *self, uint64_t spare, unsigned width)
{
    for (; __builtin_popcountll(spare) >= (int)width; spare &= spare - 1) {
        for (unsigned down = 0; down < 2; down++) {
            uint64_t rest = spare;
            for (unsigned i = 0; i < width; i++, rest &= rest - 1)
                set_line(self, down ? 7 - i : 8 - width + i, __builtin_ctzll(rest));
            judge(self);
        }
    }
}

static uint64_t spare_channels(const attempt *self)
{
    const vlcd_probe *probe = self->search->probe;
    uint64_t spare = 0;
    for (int i = 0; i < probe->count; i++) {
        const vlcd_channel *each = &probe->channels[i];
        spare |= (uint64_t)(each->signal && each != self->strobe && i != self->rs && i != self->rw) << i;
    }
    return spare;
}

static void try_data(attempt *self)
{
    const vlcd_candidates *candidates = self->search->candidates;
    bool named =
        candidates->bus_count && (self->search->trust == VLCD_TRUST_ALL || candidates->buses[0][7].mapped);
    for (size_t i = 0; named && i < candidates->bus_count; i++) {
        memcpy(self->fit.data, candidates->buses[i], sizeof self->fit.data);
        for (unsigned line = 0; line < 8; line++)
            self->data[line] = vlcd_probe_find(self->search->probe, &self->fit.data[line]);
        judge(self);
    }
    if (named)
        return;
    uint64_t spare = spare_channels(self);
    self->guessing = true;
    /* Eight lines have too many orders for an initialisation to tell apart. */
    if (self->search->socket->info->character) {
        for (unsigned line = 0; line < 4; line++)
            set_line(self, line, VLCD_NO_CHANNEL);
        if (__builtin_popcountll(spare & self->moving) <= MOST_PERMUTED &&
            !self->search->socket->config->mid_run)
            try_every_order(self, spare & self->moving, 7,
                            (1u << vlcd_min(FIRST_STROBES, (int64_t)self->strobe->count)) - 1);
        else
            try_neighbours(self, spare, 4);
    }
    try_neighbours(self, spare, 8);
}

static void try_rw_as(attempt *self, vlcd_wire wire, int bias)
{
    self->fit.rw = wire;
    self->rw = vlcd_probe_find(self->search->probe, &wire);
    self->bias = bias;
    try_data(self);
}

static void try_rw(attempt *self)
{
    const vlcd_candidates *candidates = self->search->candidates;
    const vlcd_candidate_list *named = &candidates->pins[VLCD_RW];
    for (size_t i = 0; i < named->count; i++)
        try_rw_as(self, named->wires[i], 0);
    if (named->count && (self->search->trust != VLCD_TRUST_NONE || named->wires[0].mapped))
        return;
    try_rw_as(self, (vlcd_wire){0}, 0);
    for (size_t i = 0; i < candidates->loose_rw.count; i++)
        try_rw_as(self, candidates->loose_rw.wires[i], LOOSE_RW);
    if (!self->guessing || !(self->search->socket->info->pins & VLCD_BIT(VLCD_RW)))
        return;
    /* Of the first strobes, some are writes. Among many lines, only one that never reads data is tried. */
    uint64_t unlikely = UINT64_MAX;
    for (size_t i = 0; i < FIRST_STROBES; i++)
        unlikely &= self->strobe->high[i];
    for (size_t i = 0; i < self->strobe->count && __builtin_popcountll(self->moving) > MOST_PERMUTED; i++)
        unlikely |= level_of(self->strobe->high[i], self->rs, &self->fit.rs) ? self->strobe->high[i] : 0;
    self->rw = VLCD_NO_CHANNEL;
    for (uint64_t rest = spare_channels(self) & self->moving & ~unlikely; rest; rest &= rest - 1)
        try_rw_as(self, wire_of(self, __builtin_ctzll(rest)), UNNAMED_RW);
}

void vlcd_search_strobe(vlcd_search *search, vlcd_wire strobe)
{
    int channel = vlcd_probe_find(search->probe, &strobe);
    if (channel == VLCD_NO_CHANNEL)
        return;
    attempt self = {.search = search,
                    .strobe = &search->probe->channels[channel],
                    .fit.strobe = strobe,
                    .rs = VLCD_NO_CHANNEL,
                    .rw = VLCD_NO_CHANNEL};
    for (size_t i = 1; i < self.strobe->count; i++)
        self.moving |= self.strobe->high[i] ^ self.strobe->high[0];
    const vlcd_candidate_list *named = &search->candidates->pins[VLCD_RS];
    bool by_name = named->count && (search->trust != VLCD_TRUST_NONE || named->wires[0].mapped);
    for (size_t i = 0; by_name && i < named->count; i++) {
        self.fit.rs = named->wires[i];
        self.rs = vlcd_probe_find(search->probe, &self.fit.rs);
        try_rw(&self);
    }
    if (by_name)
        return;
    self.guessing = true;
    for (uint64_t rest = spare_channels(&self) & self.moving; rest; rest &= rest - 1) {
        self.rs = __builtin_ctzll(rest);
        self.fit.rs = wire_of(&self, self.rs);
        try_rw(&self);
    }
}
