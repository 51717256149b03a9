/* The bus side: status, the data stack and auto mode. */
#include "chips/t6963c/t6963c.h"

#include <string.h>

enum { STA_COMMAND_AND_DATA = 0x03, STA_AUTO_READ = 0x04, STA_AUTO_WRITE = 0x08, STA_READY = 0x0F };
enum { STA_RUNNING = 0x20, STA_ERROR = 0x40, STA_BLINK_SHOWN = 0x80 };

static const char *const variants[] = {"T6963C", "RA6963", NULL};

static const vlcd_timing timing = {
    .limits = {[VLCD_PULSE_WIDTH] = {"tCE", 80 * VLCD_NS, false},
               [VLCD_ADDRESS_SETUP] = {"tCDS", 100 * VLCD_NS, false},
               [VLCD_ADDRESS_HOLD] = {"tCDH", 10 * VLCD_NS, false},
               [VLCD_DATA_SETUP] = {"tDS", 80 * VLCD_NS, false},
               [VLCD_DATA_HOLD] = {"tDH", 40 * VLCD_NS, false},
               [VLCD_READ_ACCESS] = {"tACC", 150 * VLCD_NS, false}},
    .output_hold = 10 * VLCD_NS,
};

static void configure(vlcd_config *config)
{
    /* A crystal, chosen for 60 frames a second: fosc = 128 x 60 x columns x lines. */
    int64_t crystal = INT64_C(128) * 60 * config->scan_columns * ((config->height + 7) / 8);
    const int64_t range[] = {crystal, crystal, crystal};
    const int64_t clocks[VLCD_WORK_COUNT] = {32, T_MACHINE_CYCLE, 32, 32};
    /* No module's crystal is confirmed, so only the variant's fastest is sure to be too slow. */
    int64_t fastest = config->variant == T_RA6963 ? 18000000 : 5500000;
    vlcd_time typical[VLCD_WORK_COUNT], least[VLCD_WORK_COUNT];
    for (int work = 0; work < VLCD_WORK_COUNT; work++) {
        typical[work] = clocks[work] * VLCD_S / (config->typical_hz ? config->typical_hz : crystal);
        least[work] = clocks[work] * VLCD_S / fastest;
    }
    vlcd_config_clock(config, range, typical, least);
    memcpy(config->slowest_work, config->work, sizeof config->work); /* a crystal has no slow corner */
    vlcd_timing limits = timing;
    limits.limits[VLCD_RESET_WIDTH] =
        (vlcd_limit){"5 clocks", vlcd_ticks_to_time(5, config->clock_stated ? config->hz : fastest), false};
    vlcd_config_adopt(config, &limits);
}

static void power_on(void *state, const vlcd_config *config, unsigned index)
{
    t6963c *chip = state;
    memset(chip, 0, offsetof(t6963c, ram));
    vlcd_busy_init(&chip->busy, config);
    vlcd_fill_unwritten(chip->ram, T_RAM, config, index);
    chip->cursor_rows = 1;
    chip->blink_frames = config->blink_frames;
    if (config->mid_run) { /* the layout of a plain frame buffer */
        chip->display = T_GRAPHICS;
        chip->graphic.area = (uint8_t)((config->width + config->cell_width - 1) / config->cell_width);
        chip->was_on = true;
    }
}

/* Homes, areas and the other registers survive. That auto mode ends is unconfirmed. */
static void reset(void *state, vlcd_time time)
{
    t6963c *chip = state;
    chip->display = 0;
    chip->auto_mode = T_MANUAL;
    chip->was_on = chip->waiting = false;
    vlcd_busy_end(&chip->busy, time);
}

static vlcd_answer answer(const void *state, const vlcd_config *config, bool data, bool in_reset,
                          vlcd_time time)
{
    const t6963c *chip = state;
    if (in_reset)
        return (vlcd_answer){0, 0, 0};
    if (data)
        return (vlcd_answer){chip->output, 0xFF, chip->output_known ? 0xFF : 0};
    /* The bits that are invalid in this mode are undocumented; all four follow the ready state. */
    unsigned status = STA_RUNNING | (vlcd_busy_now(&chip->busy, config, time) ? 0 : STA_READY) |
                      (chip->error ? STA_ERROR : 0) |
                      (vlcd_t_blanked(chip, config, VLCD_PHASE_LIVE, time) ? 0 : STA_BLINK_SHOWN);
    return (vlcd_answer){(uint8_t)status, 0xFF, 0};
}

static void read_status(t6963c *chip, const vlcd_access *access)
{
    static const uint8_t valid[] = {
        [T_MANUAL] = STA_COMMAND_AND_DATA, [T_AUTO_WRITE] = STA_AUTO_WRITE, [T_AUTO_READ] = STA_AUTO_READ};
    uint8_t bits = valid[chip->auto_mode];
    /* The model's busy times are mostly guesses, so a recording that hides the answer gets the benefit of the
     * doubt. */
    chip->checked = vlcd_busy_poll(&chip->busy, access, bits, bits) ||
                    (access->config->recorded && (access->strobe->seen_lines & bits) != bits);
    chip->waiting = false;
    chip->ever_polled = true;
}

static void check_polling(t6963c *chip, const vlcd_access *access)
{
    vlcd_findings *findings = access->findings;
    vlcd_time time = access->transfer->time;
    if (!chip->checked && vlcd_raise(findings, VLCD_NO_STATUS_CHECK, time))
        vlcd_say(findings, "No status read said ready before the transfer at %s", vlcd_time_label(time).text);
    if (chip->waiting && vlcd_raise(findings, VLCD_WAIT_STATE, time))
        vlcd_say(findings, "No status read came between %s at %s and the transfer at %s", chip->busy.cause,
                 vlcd_time_label(chip->busy.since).text, vlcd_time_label(time).text);
    chip->checked = chip->waiting = false;
    chip->unchecked += !chip->ever_polled;
}

static void transfer_in_auto_mode(t6963c *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    if (transfer->read != (chip->auto_mode == T_AUTO_READ)) {
        transfer->outcome = VLCD_DROPPED;
        if (vlcd_raise(access->findings, VLCD_UNDEFINED_COMMAND, transfer->time))
            vlcd_say(access->findings, "The data %s at %s goes against the auto mode in force",
                     transfer->read ? "read" : "write", vlcd_time_label(transfer->time).text);
        return;
    }
    transfer->detail = T_IN_AUTO;
    transfer->operand = chip->adp;
    if (!transfer->read)
        vlcd_t_store(chip, access, transfer->byte);
    vlcd_t_move(chip, access->config, 1);
    if (transfer->read)
        vlcd_t_fetch(chip, access);
}

static void transfer_data(t6963c *chip, vlcd_access *access)
{
    const vlcd_transfer *transfer = access->transfer;
    if (transfer->read) {
        vlcd_compare_read(access, 0xFF);
        if (!chip->fetched && chip->auto_mode == T_MANUAL &&
            vlcd_raise(access->findings, VLCD_MISSING_OPERAND, transfer->time))
            vlcd_say(access->findings, "Data was read at %s with no Data Read or Screen Peek before it",
                     vlcd_time_label(transfer->time).text);
        chip->fetched = chip->output_known = false;
    } else {
        chip->stack[0] = chip->stack[1];
        chip->stack[1] = transfer->byte;
        chip->operands += chip->operands < 2;
    }
    if (chip->auto_mode != T_MANUAL)
        transfer_in_auto_mode(chip, access);
    vlcd_busy_guess(&chip->busy, access, "A data byte", access->config->least_work[VLCD_RAM_ACCESS],
                    access->config->work[VLCD_RAM_ACCESS]);
}

static void execute(t6963c *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    vlcd_findings *findings = access->findings;
    const t_command *command = vlcd_t_command(access->config->variant, transfer->byte);
    if (chip->auto_mode != T_MANUAL && (transfer->byte & 0xFE) != 0xB2) {
        transfer->outcome = VLCD_DROPPED;
        if (vlcd_raise(findings, VLCD_AUTO_MODE_COMMAND, transfer->time))
            vlcd_say(findings, "%s (%02X) at %s came in auto mode and was ignored",
                     command ? command->name : "A command", transfer->byte,
                     vlcd_time_label(transfer->time).text);
        return;
    }
    if (!command) {
        vlcd_report_undefined(access);
        return;
    }
    if (chip->operands < command->operands && vlcd_raise(findings, VLCD_MISSING_OPERAND, transfer->time))
        vlcd_say(findings, "%s at %s got %u of its %d operands", command->name,
                 vlcd_time_label(transfer->time).text, chip->operands, command->operands);
    chip->operands = 0;
    chip->waiting = transfer->byte < 0x80;
    transfer->operand = (uint16_t)(command->operands == 2 ? chip->stack[1] << 8 | chip->stack[0] : chip->adp);
    if (command->documented)
        vlcd_busy_begin(&chip->busy, access, command->name, VLCD_INSTRUCTION);
    else
        vlcd_busy_guess(&chip->busy, access, command->name, access->config->least_work[VLCD_INSTRUCTION],
                        access->config->work[VLCD_INSTRUCTION]);
    command->execute(chip, access);
}

static void access_chip(void *state, vlcd_access *access)
{
    t6963c *chip = state;
    const vlcd_transfer *transfer = access->transfer;
    if (transfer->read && !transfer->data) {
        read_status(chip, access);
        return;
    }
    check_polling(chip, access);
    if (vlcd_busy_admit(&chip->busy, access))
        (transfer->data ? transfer_data : execute)(chip, access);
}

#define STRAPPABLE (VLCD_BIT(VLCD_RD) | VLCD_BIT(VLCD_CE) | VLCD_BIT(VLCD_RST) | VLCD_BIT(VLCD_HALT))

const vlcd_controller vlcd_t6963c = {
    .variants = variants,
    .protocol = &vlcd_protocol_8080,
    .rs_name = "CD",
    .default_rom = "t6963c-0101",
    .keys = VLCD_KEYS_DOTS | VLCD_KEYS_STRAPS | VLCD_KEYS_ROM,
    .pins = VLCD_DB_PINS | VLCD_BIT(VLCD_CD) | VLCD_BIT(VLCD_WR) | STRAPPABLE,
    .optional_pins = STRAPPABLE,
    .pull_ups = VLCD_BIT(VLCD_RST),
    .needs_polls = true,
    .size = sizeof(t6963c),
    .ram_size = T_RAM,
    .configure = configure,
    .power_on = power_on,
    .reset = reset,
    .answer = answer,
    .access = access_chip,
    .scan = vlcd_t_scan,
    .raster = vlcd_t_raster,
    .scan_row = vlcd_t_scan_row,
    .locate = vlcd_t_locate,
    .areas = vlcd_t_areas,
    .cell = vlcd_t_cell,
    .review = vlcd_t_review,
    .blank_reason = vlcd_t_blank_reason,
    .registers = vlcd_t_registers,
    .sense = vlcd_t_sense,
    .words = vlcd_t_words,
    .character = vlcd_t_character,
};
