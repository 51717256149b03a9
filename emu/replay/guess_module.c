/* With no module named: its family from the pins, and a size from the addresses that are written. */
#include "lcd/lcd.h"
#include "wiring/names.h"

#include <stdlib.h>
#include <string.h>

enum { ENOUGH_TRANSFERS = 200000 };

typedef struct {
    vlcd *lcd;
    uint64_t transfers;
    bool addressed[128], written[128], shifted; /* DDRAM */
    unsigned selections;                        /* a bit for each set of chips that got data */
    unsigned home[2], area[2], rows[2];         /* text and graphics */
} evidence;

static void watch_cells(evidence *self, const vlcd_transfer *transfer)
{
    uint32_t character = vlcd_transfer_character(self->lcd, transfer);
    if (character && character != ' ')
        self->written[transfer->operand & 0x7F] = true;
    if (!transfer->data && transfer->byte & 0x80)
        self->addressed[transfer->byte & 0x7F] = true;
    self->shifted |= !transfer->data && (transfer->byte >> 3 == 0x18 >> 3 || (transfer->byte & 0xFD) == 0x05);
}

static void size_cells(const evidence *self, char *name, size_t size)
{
    static const int widths[] = {16, 20, 24, 40};
    int reach = 0, width = 0;
    for (int address = 0; address < 128; address++)
        reach = self->written[address] ? (int)vlcd_max(reach, (address & 0x3F) + 1) : reach;
    while (width < 3 && widths[width] < reach && !self->shifted)
        width++;
    if (self->lcd->info.chips > 1)
        vlcd_format(name, size, "40x4");
    else if (self->addressed[0x54] || (self->addressed[0x14] && self->written[0x14] && !self->written[0x13]))
        vlcd_format(name, size, "20x4");
    else if (self->addressed[0x50] && (self->addressed[0x10] || !self->written[0x4F]) && reach <= 32 &&
             reach > 16)
        vlcd_format(name, size, "16x4");
    else
        vlcd_format(name, size, "%dx2", widths[width]);
}

static void watch_tiles(evidence *self, const vlcd_transfer *transfer)
{
    self->selections |= (unsigned)transfer->data << (transfer->chips & 0x0F);
}

/* The trial module's selects are active high. */
static void size_tiles(const evidence *self, char *name, size_t size)
{
    unsigned chips = self->lcd->info.chips;
    bool one_high = self->selections & (1 << 1 | 1 << 2 | 1 << 4);
    if (chips == 3 && !one_high)
        vlcd_format(name, size, "192x64");
    else if (chips == 2 && self->selections & 1 << 0)
        vlcd_format(name, size, "wg12864b");
    else
        vlcd_format(name, size, "ks0108:%ux64", 64 * chips);
}

static void watch_layers(evidence *self, const vlcd_transfer *transfer)
{
    if (!transfer->data && transfer->byte >> 2 == 0x40 >> 2)
        (transfer->byte & 1 ? self->area : self->home)[transfer->byte >> 1 & 1] = transfer->operand;
    if (!transfer->stored || !(transfer->data ? transfer->byte : transfer->argument))
        return;
    /* The layer with the nearest home below the address. */
    unsigned offsets[2] = {(uint16_t)(transfer->operand - self->home[0]),
                           (uint16_t)(transfer->operand - self->home[1])};
    unsigned layer = self->area[1] && (!self->area[0] || offsets[1] <= offsets[0]);
    unsigned rows = self->area[layer] ? (offsets[layer] / self->area[layer] + 1) * (layer ? 1 : 8) : 0;
    self->rows[layer] = rows <= 128 && rows > self->rows[layer] ? rows : self->rows[layer];
}

static void size_layers(const evidence *self, char *name, size_t size)
{
    unsigned area = self->area[1] ? self->area[1] : self->area[0];
    vlcd_format(name, size, "t6963c:%ux%d", area >= 16 && area < 30 ? 8 * area : 240,
                self->rows[0] > 64 || self->rows[1] > 64 ? 128 : 64);
}

typedef struct {
    vlcd_pin telltale;
    const char *trial;
    void (*watch)(evidence *self, const vlcd_transfer *transfer);
    void (*size)(const evidence *self, char *name, size_t size);
} family;

static const family families[] = {
    {VLCD_CS4, "ks0108:256x64", watch_tiles, size_tiles},
    {VLCD_CS3, "ks0108:192x64", watch_tiles, size_tiles},
    {VLCD_CS2, "ks0108:128x64", watch_tiles, size_tiles},
    {VLCD_WR, "t6963c:240x128", watch_layers, size_layers},
    {VLCD_E2, "40x4", watch_cells, size_cells},
    {VLCD_E, "40x2", watch_cells, size_cells},
};

typedef struct {
    const family *family;
    evidence evidence;
} trial;

static void watch(void *context, const vlcd_transfer *transfer)
{
    trial *self = context;
    if (!transfer->read && (transfer->outcome == VLCD_EXECUTED || transfer->outcome == VLCD_UNSELECTED))
        self->family->watch(&self->evidence, transfer);
    if (++self->evidence.transfers == ENOUGH_TRANSFERS)
        vlcd_end_at(self->evidence.lcd, transfer->time);
}

/* How surely each pin is there: 0 if not at all. */
static void rank_pins(const vlcd_trace *trace, const char *map, int ranks[VLCD_PIN_COUNT])
{
    for (const vlcd_signal *signal = trace->signals; signal < trace->signals + trace->signal_count;
         signal++) {
        uint32_t pins = vlcd_pins_named(signal, false) & VLCD_WIRES;
        if (pins)
            ranks[__builtin_ctz(pins)] =
                (int)vlcd_max(ranks[__builtin_ctz(pins)], 1 + vlcd_name_rank(signal));
    }
    char *text = !map ? NULL : *map == '@' ? vlcd_read_file(map + 1, NULL, NULL) : strdup(map), *rest;
    for (char *entry = text ? strtok_r(text, ",\r\n", &rest) : NULL; entry;
         entry = strtok_r(NULL, ",\r\n", &rest)) {
        entry[strcspn(entry, "=")] = '\0';
        int pin = vlcd_pin_by_name(vlcd_trim(entry));
        if (pin >= 0)
            ranks[pin] = 4;
    }
    free(text);
}

static const family *family_of(const int ranks[VLCD_PIN_COUNT])
{
    const family *each = families;
    for (; each->telltale != VLCD_E; each++) {
        int rank = ranks[each->telltale];
        if (each->telltale == VLCD_WR ? rank > ranks[VLCD_E] && ranks[VLCD_RS] && !ranks[VLCD_SCL]
                                      : rank && rank >= vlcd_min(ranks[VLCD_E], 3))
            break;
    }
    return each;
}

bool vlcd_guess_module(const char *path, const char *map, const char *const *settings, vlcd_label *name,
                       vlcd_trace_facts *facts, vlcd_error *error)
{
    int ranks[VLCD_PIN_COUNT] = {0};
    vlcd_trace *trace = vlcd_trace_open(path, 0, 1, facts, error);
    bool opened =
        trace &&
        (trace->format->run ||
         vlcd_fail(error, "%s: a script has no pins to tell the module by; name one with -m", trace->name));
    if (opened)
        rank_pins(trace, map, ranks);
    vlcd_trace_close(trace);
    trial self = {.family = family_of(ranks)};
    vlcd *lcd = self.evidence.lcd = opened ? vlcd_open(self.family->trial, settings, error) : NULL;
    if (!lcd)
        return false;
    lcd->hooks = (vlcd_hooks){.context = &self, .transfer = watch};
    bool played = vlcd_replay(lcd, path, map, VLCD_FOREVER, NULL, facts, error);
    self.family->size(&self.evidence, name->text, sizeof name->text);
    vlcd_close(lcd);
    return played;
}
