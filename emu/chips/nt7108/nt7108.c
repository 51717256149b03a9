/* Neotec NT7108 (KS0108, HD61202), with the NT7107 common driver as its clock and scan.
 *
 * Pins: D/I, R/W, E, selects, /RST, DB0 to DB7; none has a pull-up.
 * Not emulated: the phase of the free-running clock, the damage a reset may do to RAM, and the drive
 * waveforms. */
#include "chips/nt7108/nt7107.h"

enum { SIDE = 64, PAGES = 8, RAM = SIDE * PAGES };
enum { STATUS_BUSY = 0x80, STATUS_OFF = 0x20, STATUS_RESET = 0x10 };
enum { DUMMY_READ = 1 }; /* in a transfer's `detail` */

#define FASTEST (2500 * VLCD_NS) /* one clock of the fastest legal part */

typedef struct {
    vlcd_busy busy;
    uint8_t ram[RAM];
    bool written[RAM];
    uint8_t page, y, output;
    bool display;
    uint8_t start_line, old_start_line; /* the old one holds until the frame ends */
    vlcd_time frame_end;

    /* Not in the chip: for the findings. */
    bool page_known, y_known, output_known, was_on, has_data;
    unsigned reads; /* since the address was set or a byte written */
    vlcd_culprit last_read;
} nt7108;

static const char *const variants[] = {"NT7108", "KS0108", "NT7108C", NULL};
enum { NT7108C = 2 };

static const vlcd_timing timing = {
    .limits = {[VLCD_CYCLE_TIME] = {"tcyc", 1000 * VLCD_NS, false},
               [VLCD_PULSE_WIDTH] = {"twhE", 450 * VLCD_NS, false},
               [VLCD_PULSE_GAP] = {"twlE", 450 * VLCD_NS, false},
               [VLCD_ADDRESS_SETUP] = {"tas", 140 * VLCD_NS, false},
               [VLCD_ADDRESS_HOLD] = {"tah", 10 * VLCD_NS, false},
               [VLCD_DATA_SETUP] = {"tdsw", 200 * VLCD_NS, false},
               [VLCD_DATA_HOLD] = {"tdhw", 10 * VLCD_NS, false},
               [VLCD_READ_ACCESS] = {"tddr", 320 * VLCD_NS, false},
               [VLCD_RESET_WIDTH] = {"tRS", 1000 * VLCD_NS, false}},
    .output_hold = 20 * VLCD_NS,
};

static void configure(vlcd_config *config)
{
    int64_t clock[3];
    vlcd_nt7107_configure(config, clock);
    vlcd_timing limits = timing;
    if (config->variant == NT7108C)
        limits.limits[VLCD_DATA_LEAD] = (vlcd_limit){"tDSU", 140 * VLCD_NS, false};
    vlcd_config_adopt(config, &limits);
    /* No module's sheet gives the clock, and a cycle of 2.8 us works on real glass. */
    vlcd_time two = 2 * VLCD_S / (config->typical_hz ? config->typical_hz : clock[VLCD_TYPICAL]);
    vlcd_config_clock(config, clock, (vlcd_time[]){two, two, two, two},
                      (vlcd_time[]){FASTEST, FASTEST, FASTEST, FASTEST});
    /* Busy lasts one to three clocks: two in the model, three at the worst. */
    for (int work = 0; work < VLCD_WORK_COUNT; work++) {
        config->slowest_work[work] = config->slowest_work[work] * 3 / 2;
        if (config->corner == VLCD_SLOW)
            config->least_work[work] = config->work[work] = config->slowest_work[work];
    }
}

static void power_on(void *state, const vlcd_config *config, unsigned index)
{
    nt7108 *chip = state;
    *chip = (nt7108){.display = config->mid_run, .was_on = config->mid_run, .frame_end = VLCD_NEVER};
    vlcd_busy_init(&chip->busy, config);
    vlcd_fill_unwritten(chip->ram, RAM, config, index);
    chip->output = chip->ram[RAM - 1];
}

static void reset(void *state, vlcd_time time)
{
    nt7108 *chip = state;
    chip->display = chip->was_on = chip->page_known = chip->y_known = false;
    chip->start_line = chip->old_start_line = 0;
    chip->reads = 0;
    vlcd_busy_end(&chip->busy, time);
}

static vlcd_answer answer(const void *state, const vlcd_config *config, bool data, bool in_reset,
                          vlcd_time time)
{
    const nt7108 *chip = state;
    if (data)
        return (vlcd_answer){chip->output, 0xFF, chip->output_known ? 0xFF : 0};
    unsigned status = (vlcd_busy_now(&chip->busy, config, time) ? STATUS_BUSY : 0) |
                      (chip->display ? 0 : STATUS_OFF) | (in_reset ? STATUS_RESET : 0);
    /* Until it is switched on, the trace may simply have begun late. */
    unsigned unsure = STATUS_BUSY | STATUS_RESET | (chip->was_on ? 0 : STATUS_OFF);
    return (vlcd_answer){(uint8_t)status, 0xFF, (uint8_t)~unsure};
}

static void check_lone_read(const nt7108 *chip, vlcd_findings *findings)
{
    if (chip->reads == 1 && vlcd_raise_about(findings, VLCD_MISSING_DUMMY_READ, &chip->last_read))
        vlcd_say(findings,
                 "The read at %s was the only one at its address, so it returned the old output register",
                 vlcd_time_label(chip->last_read.transfer.time).text);
}

static void end_reads(nt7108 *chip, vlcd_findings *findings)
{
    check_lone_read(chip, findings);
    chip->reads = 0;
}

static const char *instruction_name(unsigned code)
{
    if (code >= 0xC0)
        return "Display Start Line";
    if (code >= 0xB8)
        return "Set Page";
    if (code >> 6 == 1)
        return "Set Y Address";
    return code >> 1 == 0x3E >> 1 ? "Display On/Off" : NULL;
}

static unsigned shown_start_line(const nt7108 *chip, vlcd_time time)
{
    return time < chip->frame_end ? chip->old_start_line : chip->start_line;
}

static void execute(nt7108 *chip, vlcd_access *access)
{
    uint8_t code = access->transfer->byte;
    vlcd_time time = access->transfer->time;
    const char *name = instruction_name(code);
    if (!name) {
        vlcd_report_undefined(access);
        return;
    }
    if (code >= 0xC0) {
        chip->old_start_line = (uint8_t)shown_start_line(chip, time);
        chip->start_line = code & 0x3F;
        chip->frame_end = vlcd_nt7107_next_frame(access->config, time);
    } else if (code >= 0xB8) {
        end_reads(chip, access->findings);
        chip->page = code & 7;
        chip->page_known = true;
    } else if (code >= 0x40) {
        end_reads(chip, access->findings);
        chip->y = code & 0x3F;
        chip->y_known = true;
    } else {
        chip->display = code & 1;
        chip->was_on |= chip->display;
    }
    vlcd_busy_begin(&chip->busy, access, name, VLCD_INSTRUCTION);
}

static void access_ram(nt7108 *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    unsigned address = chip->page * (unsigned)SIDE + chip->y;
    bool known = chip->page_known && chip->y_known;
    if (!known && vlcd_raise(access->findings, VLCD_UNKNOWN_ADDRESS, transfer->time))
        vlcd_say(access->findings, "RAM was accessed at %s before the %s was set",
                 vlcd_time_label(transfer->time).text, chip->page_known ? "Y address" : "page");
    transfer->operand = (uint16_t)address;
    if (transfer->read) {
        vlcd_compare_read(access, 0xFF);
        transfer->detail = chip->reads ? 0 : DUMMY_READ;
        chip->reads += chip->reads < 2;
        chip->last_read = vlcd_culprit_of(access);
        chip->output = chip->ram[address];
        chip->output_known = known && chip->written[address];
    } else {
        end_reads(chip, access->findings);
        chip->has_data = true;
        if (known || !access->config->mid_run) {
            vlcd_note_ink(access, address, chip->written[address] ? chip->ram[address] : 0, transfer->byte);
            chip->ram[address] = transfer->byte;
            chip->written[address] = true;
            access->wrote = address;
            access->wrote_count = 1;
        }
    }
    chip->y = (chip->y + 1) & (SIDE - 1);
    vlcd_busy_begin(&chip->busy, access, transfer->read ? "Read Data" : "Write Data", VLCD_RAM_ACCESS);
}

static void access_chip(void *state, vlcd_access *access)
{
    nt7108 *chip = state;
    const vlcd_transfer *transfer = access->transfer;
    if (transfer->read && !transfer->data) {
        if (vlcd_busy_poll(&chip->busy, access, STATUS_BUSY, 0))
            vlcd_compare_read(access, 0xFF);
    } else if (vlcd_busy_admit(&chip->busy, access)) {
        (transfer->data ? access_ram : execute)(chip, access);
    }
}

/* The RAM address behind a dot of this chip's tile, and its bit. */
static unsigned address_at(const vlcd_view *view, int x, int y, unsigned *bit)
{
    unsigned line =
        (shown_start_line(view->state, view->finished ? VLCD_FOREVER : view->now) + (unsigned)y) % SIDE;
    *bit = line % 8;
    return line / 8 * SIDE + (unsigned)(view->part->mirror ? SIDE - 1 - x : x);
}

static int tile_width(const vlcd_view *view)
{
    return (int)vlcd_min(SIDE, view->config->width - view->part->x);
}

static void row_dots(const vlcd_view *view, int y, uint8_t *dots)
{
    const nt7108 *chip = view->state;
    for (int x = 0; x < tile_width(view); x++) {
        unsigned bit, address = address_at(view, x, y, &bit);
        unsigned dot = (chip->ram[address] >> bit & 1u) | (chip->written[address] ? 0 : VLCD_DOT_UNWRITTEN);
        dots[x] = y >= view->config->commons ? VLCD_DOT_UNSCANNED : chip->display ? (uint8_t)dot : 0;
    }
}

static void scan(const vlcd_view *view, vlcd_phase phase, vlcd_frame *frame)
{
    (void)phase;
    const vlcd_part *part = view->part;
    for (int y = 0; y < SIDE && part->y + y < view->config->height; y++)
        row_dots(view, y, &frame->dots[(part->y + y) * view->config->width + part->x]);
}

static vlcd_raster raster(const vlcd_view *view)
{
    return vlcd_nt7107_raster(view->config);
}

/* The output latch is loaded at CL, which is also when on and off act. */
static void scan_row(const vlcd_view *view, int row, vlcd_dot_sink *sink, void *context)
{
    uint8_t dots[SIDE];
    if (row >= SIDE || view->part->y + row >= view->config->height)
        return;
    row_dots(view, row, dots);
    sink(context, (view->part->y + row) * view->config->width + view->part->x, dots, tile_width(view));
}

static bool locate(const vlcd_view *view, int x, int y, vlcd_location *location)
{
    const nt7108 *chip = view->state;
    x -= view->part->x;
    y -= view->part->y;
    if (x < 0 || x >= SIDE || y < 0 || y >= SIDE)
        return false;
    unsigned bit, address = location->addresses[location->count++] = address_at(view, x, y, &bit);
    vlcd_format(location->text, sizeof location->text, "page %u Y %u = %02X, bit %u", address / SIDE,
                address % SIDE, chip->ram[address], bit);
    return true;
}

static size_t areas(const vlcd_view *view, vlcd_area *list)
{
    (void)view;
    *list = (vlcd_area){"RAM", 0, 0, SIDE, PAGES, 1, 8, false};
    return 1;
}

static vlcd_cell cell(const vlcd_view *view, int kind, int y, int page, vlcd_label *words)
{
    (void)kind;
    const nt7108 *chip = view->state;
    uint32_t address = (uint32_t)(page * SIDE + y);
    int x = view->part->mirror ? SIDE - 1 - y : y, row = (page * 8 + SIDE - chip->start_line) % SIDE;
    vlcd_cell byte = {address,
                      1,
                      chip->written[address],
                      x < tile_width(view) && view->part->y + row < view->config->height,
                      {0}};
    for (int bit = 0; bit < 8; bit++)
        byte.rows[bit] = chip->ram[address] >> bit & 1;
    if (words)
        vlcd_format(words->text, sizeof words->text, "page %d Y %d = %02X", page, y, chip->ram[address]);
    return byte;
}

static void review(const vlcd_view *view, vlcd_findings *findings)
{
    const nt7108 *chip = view->state;
    if (chip->has_data && !chip->was_on)
        vlcd_report_display_off(view, findings, "Display On (3F)");
    if (view->finished)
        check_lone_read(chip, findings);
}

static const char *blank_reason(const vlcd_view *view, bool *never_on)
{
    const nt7108 *chip = view->state;
    if (chip->display)
        return NULL;
    *never_on = !chip->was_on;
    return chip->was_on ? "the display was switched off" : "the display was never switched on";
}

static void registers(const vlcd_view *view, char *out, size_t size)
{
    const nt7108 *chip = view->state;
    vlcd_append(out, size, "page %d  Y %d  start line %d\ndisplay %s  output %02X\n", chip->page, chip->y,
                chip->start_line, chip->display ? "on" : "off", chip->output);
}

static vlcd_words describe(const vlcd_config *config, const vlcd_transfer *transfer)
{
    (void)config;
    vlcd_words words;
    char *out = words.text;
    unsigned byte = transfer->byte, page = transfer->operand / SIDE, y = transfer->operand % SIDE;
    if (transfer->data && !transfer->read)
        vlcd_format(out, sizeof words.text, "Write %02X to page %u Y %u", byte, page, y);
    else if (transfer->data && transfer->detail == DUMMY_READ)
        vlcd_format(out, sizeof words.text, "Dummy read at page %u Y %u", page, y);
    else if (transfer->data)
        vlcd_format(out, sizeof words.text, "Read %02X from page %u Y %u", byte, page, (y + SIDE - 1) % SIDE);
    else if (transfer->read)
        vlcd_format(out, sizeof words.text, "Read Status: %s, %s%s", byte & STATUS_BUSY ? "busy" : "ready",
                    byte & STATUS_OFF ? "off" : "on", byte & STATUS_RESET ? ", in reset" : "");
    else if (!instruction_name(byte))
        vlcd_format(out, sizeof words.text, "Undefined instruction");
    else if (byte < 0x40)
        vlcd_format(out, sizeof words.text, "Display %s", byte & 1 ? "On" : "Off");
    else
        vlcd_format(out, sizeof words.text, "%s %u", instruction_name(byte),
                    byte & (byte >> 6 == 2 ? 7 : 0x3F));
    return words;
}

static vlcd_sense sense(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading)
{
    (void)lines, (void)reading;
    vlcd_sense total = {0};
    bool seen[256] = {false};
    for (const vlcd_heard *each = writes; each < writes + count; each++) {
        unsigned code = each->byte;
        bool usual = code == 0x3F || code == 0x40 || code == 0xB8 || code == 0xC0;
        vlcd_sense_note(&total, code, each->data);
        total.commands -= 4 * each->floating;
        if (!each->data && !seen[code])
            total.commands += usual ? 6 : instruction_name(code) ? code >> 6 == 2 : -6;
        else if (!each->data && !instruction_name(code))
            total.commands -= 2;
        seen[code] |= !each->data;
    }
    return total;
}

const vlcd_controller vlcd_nt7108 = {
    .variants = variants,
    .protocol = &vlcd_protocol_6800,
    .rs_name = "DI",
    .keys = VLCD_KEYS_DOTS | VLCD_KEYS_TILES,
    .pins = VLCD_DB_PINS | VLCD_BIT(VLCD_DI) | VLCD_BIT(VLCD_RW) | VLCD_BIT(VLCD_RST),
    .optional_pins = VLCD_BIT(VLCD_RW) | VLCD_BIT(VLCD_RST),
    .tile = SIDE,
    .rc_clock = true,
    .size = sizeof(nt7108),
    .ram_size = RAM,
    .configure = configure,
    .power_on = power_on,
    .reset = reset,
    .answer = answer,
    .access = access_chip,
    .scan = scan,
    .raster = raster,
    .scan_row = scan_row,
    .locate = locate,
    .areas = areas,
    .cell = cell,
    .review = review,
    .blank_reason = blank_reason,
    .registers = registers,
    .sense = sense,
    .words = describe,
};
