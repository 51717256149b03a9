/* Random command streams, held against plain models that share nothing with emu/. */
#include "harness.h"

enum { SEEDS = 16, OPERATIONS = 1500, CHECK_EVERY = 100 };

/* ST7066U in two-line mode. Addresses are kept as the datasheet writes them. */
typedef struct {
    uint8_t ddram[128], cgram[64], dr;
    int ac, step, shift;
    bool in_cgram, shifts, on, cursor;
} character_model;

static uint8_t *character_cell(character_model *model)
{
    return model->in_cgram ? &model->cgram[model->ac] : &model->ddram[model->ac];
}

static void character_step(character_model *model, int step)
{
    int next = model->ac + step;
    if (model->in_cgram)
        model->ac = next & 63;
    else
        model->ac = next == 0x28 ? 0x40 : next == 0x68 ? 0x00 : next == 0x3F ? 0x27 : next < 0 ? 0x67 : next;
}

static void character_command(character_model *model, unsigned code)
{
    if (code >= 0x40) {
        model->in_cgram = code < 0x80;
        model->ac = (int)(code & (model->in_cgram ? 0x3F : 0x7F));
        model->dr = *character_cell(model);
    } else if (code >= 0x18) {
        model->shift = (model->shift + (code & 4 ? 39 : 1)) % 40;
    } else if (code >= 0x10) {
        character_step(model, code & 4 ? 1 : -1);
        model->dr = model->in_cgram ? model->dr : *character_cell(model);
    } else if (code >= 0x08) {
        model->on = code & 4;
        model->cursor = code & 2;
    } else if (code >= 0x04) {
        model->step = code & 2 ? 1 : -1;
        model->shifts = code & 1;
    } else {
        if (code == 1) {
            memset(model->ddram, ' ', sizeof model->ddram);
            model->step = 1;
        }
        model->ac = model->shift = model->in_cgram = 0;
        model->dr = model->ddram[0];
    }
}

static void character_compare(host *self, const character_model *model)
{
    static const int starts[] = {0x00, 0x40, 0x14, 0x54};
    const uint8_t *dots = vlcd_dots(self->lcd, NULL, NULL);
    int wrong = 0;
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 100; x++) {
            int address = (starts[y / 8] & 0x40) + ((starts[y / 8] & 0x3F) + x / 5 + model->shift) % 40,
                code = model->ddram[address];
            int cursor_at = model->in_cgram && model->ac >= 0x28 ? model->ac + 0x18 : model->ac;
            bool lit = code < 16 && model->cgram[code % 8 * 8 + y % 8] >> (4 - x % 5) & 1;
            wrong += dots[y * 100 + x] !=
                     (model->on && (lit || (model->cursor && address == cursor_at && y % 8 == 7)));
        }
    }
    ck_assert_int_eq(wrong, 0);
}

TEST_EACH(st7066u, SEEDS)
{
    uint64_t seed = (uint64_t)_i;
    host *self = open_character("20x4", "ram=zero", _i % 2);
    character_model model = {.step = 1, .on = true, .dr = ' '};
    memset(model.ddram, ' ', sizeof model.ddram);
    for (int i = 1; i <= OPERATIONS; i++) {
        unsigned kind = random_below(&seed, 10), value = random_below(&seed, 256);
        if (kind < 5) { /* only CGRAM codes, so that the model needs no ROM */
            uint8_t byte = (uint8_t)(model.in_cgram ? value : value & 15);
            put(self, true, byte);
            *character_cell(&model) = model.dr = byte;
            character_step(&model, model.step);
            model.shift = (model.shift + (model.shifts && !model.in_cgram ? 40 + model.step : 0)) % 40;
        } else if (kind == 5) {
            ck_assert_int_eq(get(self, true), model.dr);
            character_step(&model, model.step);
            model.dr = *character_cell(&model);
        } else {
            unsigned code = kind == 6   ? 0x80 | (value & 0x40) | value % 40
                            : kind == 7 ? 0x40 | (value & 0x3F)
                                        : 1 + value % 31;
            put(self, false, (uint8_t)code);
            character_command(&model, code);
        }
        ck_assert_int_eq(get(self, false), model.ac);
        if (i % CHECK_EVERY == 0)
            character_compare(self, &model);
    }
    ck_assert_ptr_null(strchr(found(self), '!'));
}

typedef struct {
    bool dots[64][64], on;
    int page, y, start;
    uint8_t output;
} column_model;

static void column_access(column_model *model, bool data, bool read, unsigned byte)
{
    if (!data) {
        model->on = byte < 0x40 ? byte & 1 : model->on;
        model->y = byte >> 6 == 1 ? (int)byte & 63 : model->y;
        model->page = byte >> 6 == 2 ? (int)byte & 7 : model->page;
        model->start = byte >> 6 == 3 ? (int)byte & 63 : model->start;
        return;
    }
    model->output = read ? 0 : model->output;
    for (int bit = 0; bit < 8; bit++) {
        bool *dot = &model->dots[model->page * 8 + bit][model->y];
        model->output |= (uint8_t)((read && *dot) << bit);
        *dot = read ? *dot : byte >> bit & 1;
    }
    model->y = (model->y + 1) % 64;
}

TEST_EACH(nt7108, SEEDS)
{
    uint64_t seed = (uint64_t)_i;
    host *self = open_host("192x64", "ram=zero");
    column_model models[3];
    memset(models, 0, sizeof models);
    for (int i = 1; i <= OPERATIONS; i++) {
        unsigned kind = random_below(&seed, 12), value = random_below(&seed, 256), alone = value % 3;
        const unsigned codes[] = {0x3E | (value % 8 != 0), 0x40 | (value & 63), 0xB8 | (value & 7),
                                  0xC0 | value};
        bool read = kind >= 10, data = kind >= 4;
        unsigned chips = read ? 1u << alone : 1 + random_below(&seed, 7), byte = data ? value : codes[kind];
        self->selects = ~chips;
        if (read) {
            ck_assert_int_eq(get(self, false), models[alone].on ? 0 : 0x20);
            ck_assert_int_eq(get(self, true), models[alone].output);
        } else {
            put(self, data, (uint8_t)byte);
        }
        for (unsigned chip = 0; chip < 3; chip++)
            if (chips >> chip & 1)
                column_access(&models[chip], data, read, byte);
        if (i % CHECK_EVERY)
            continue;
        pause_for(self, 20 * VLCD_MS);
        const uint8_t *dots = vlcd_dots(self->lcd, NULL, NULL);
        int wrong = 0;
        for (int at = 0; at < 192 * 64; at++) {
            const column_model *model = &models[at % 192 / 64];
            wrong += dots[at] != (model->on && model->dots[(at / 192 + model->start) % 64][at % 64]);
        }
        ck_assert_int_eq(wrong, 0);
    }
    ck_assert_ptr_null(strchr(found(self), '!'));
}

/* T6963C with all characters in CG RAM, so that the model needs no ROM. */
typedef struct {
    uint8_t ram[2048];
    unsigned registers[0x44], mode, display, cursor_rows;
} layered_model;

static bool layered_dot(const layered_model *model, unsigned x, unsigned y, unsigned font)
{
    const unsigned *r = model->registers, column = x / font, bit = font - 1 - x % font;
    bool text_on = model->display & 4, graphics_on = model->display & 8;
    unsigned code = model->ram[(r[0x40] + y / 8 * (r[0x41] & 255) + column) % 2048];
    bool text = model->ram[(code * 8 + y % 8) % 2048] >> bit & 1;
    bool graphic = model->ram[(r[0x42] + y * (r[0x43] & 255) + column) % 2048] >> bit & 1;
    unsigned attribute = model->ram[(r[0x42] + y / 8 * (r[0x43] & 255) + column) % 2048] & 7;
    if ((text_on || graphics_on) && model->display & 2 && column == (r[0x21] & 127) &&
        y / 8 == (r[0x21] >> 8 & 31) && y % 8 + model->cursor_rows >= 8)
        return true;
    if (!text_on || !graphics_on)
        return text_on ? text : graphics_on && graphic;
    if (model->mode == 4)
        return attribute == 5 ? !text : attribute != 3 && text;
    return model->mode == 0 ? text || graphic : model->mode == 1 ? text != graphic : text && graphic;
}

static void layered_operation(host *self, layered_model *model, uint64_t *seed)
{
    static const uint8_t registers[] = {0x21, 0x24, 0x24, 0x24, 0x40, 0x41, 0x42, 0x43},
                         modes[] = {0, 1, 3, 4};
    unsigned kind = random_below(seed, 8), value = random_below(seed, 256), *adp = &model->registers[0x24];
    uint8_t *cell = &model->ram[*adp % 2048];
    if (kind == 0) {
        unsigned code = registers[value % 8],
                 operand = random_below(seed, 0x10000) & (code == 0x21 ? 0x071F : 0xFFFF);
        put(self, true, (uint8_t)operand);
        put(self, true, (uint8_t)(operand >> 8));
        put(self, false, (uint8_t)code);
        model->registers[code] = operand;
    } else if (kind == 1) {
        put(self, false, (uint8_t)(0x88 | (model->mode = modes[value % 4])));
        put(self, false, (uint8_t)(0x90 | (model->display = value >> 4 | (value & 12))));
        put(self, false, (uint8_t)(0xA0 + (model->cursor_rows = 1 + value % 8) - 1));
    } else if (kind == 2) {
        put(self, false, (uint8_t)(0xF0 | value));
        *cell = (uint8_t)(value & 8 ? *cell | 1 << value % 8 : *cell & ~(1 << value % 8));
    } else if (kind == 3) {
        send(self, "CB0");
        for (unsigned i = 0; i < value / 4; i++)
            put(self, true, model->ram[(*adp)++ % 2048] = (uint8_t)random_below(seed, 256));
        send(self, "CB2");
    } else {
        unsigned code = 0xC0 + random_below(seed, 6);
        if (!(code & 1))
            put(self, true, *cell = (uint8_t)value);
        put(self, false, (uint8_t)code);
        if (code & 1)
            ck_assert_int_eq(get(self, true), *cell);
        *adp += code < 0xC2 ? 1 : code < 0xC4 ? 0xFFFF : 0;
    }
}

TEST_EACH(t6963c, SEEDS)
{
    uint64_t seed = (uint64_t)_i;
    unsigned font = 5 + (unsigned)_i % 4;
    char settings[60];
    snprintf(settings, sizeof settings, "ram=zero ram_bytes=2048 font_width=%u", font);
    host *self = open_host("240x64", settings);
    layered_model model = {.cursor_rows = 1};
    send(self, "C88");
    for (int i = 1; i <= OPERATIONS; i++) {
        layered_operation(self, &model, &seed);
        if (i % CHECK_EVERY)
            continue;
        const uint8_t *dots = vlcd_dots(self->lcd, NULL, NULL);
        int wrong = 0;
        for (unsigned at = 0; at < 240 * 64; at++)
            wrong += dots[at] != layered_dot(&model, at % 240, at / 240, font);
        ck_assert_int_eq(wrong, 0);
    }
    ck_assert_ptr_null(strchr(found(self), '!'));
}
