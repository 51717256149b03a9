/* Registers, RAM and instructions. */
#include "chips/st7066u/st7066u.h"

#include <string.h>

static unsigned ram_index(const st7066u *chip)
{
    return chip->in_cgram ? (unsigned)ST_DDRAM + chip->ac : st_cell(chip, chip->ac);
}

static void step_ac(st7066u *chip, bool up)
{
    if (chip->in_cgram)
        chip->ac = (uint8_t)((chip->ac + (up ? 1 : ST_CGRAM - 1)) % ST_CGRAM);
    else
        chip->ac = st_address(chip, st_wrap(st_cell(chip, chip->ac) + (up ? 1u : ST_DDRAM - 1u)));
}

static void shift_display(st7066u *chip, bool left)
{
    chip->shift = (uint8_t)((chip->shift + (left ? 1 : ST_DDRAM - 1)) % ST_DDRAM);
    chip->driver.shifted = true;
}

static void prefetch(st7066u *chip)
{
    unsigned index = ram_index(chip);
    chip->dr = chip->ram[index];
    chip->dr_state = chip->written[index] && !chip->driver.ac_unknown ? ST_DR_FRESH : ST_DR_UNSURE;
}

static void set_address(st7066u *chip, bool cgram, unsigned address)
{
    if (chip->driver.ac_unknown) /* what a mid-run capture wrote so far went to places unknown */
        memset(chip->written, 0, sizeof chip->written);
    chip->driver.ac_unknown = false;
    chip->in_cgram = cgram;
    chip->ac = cgram ? (uint8_t)address : st_address(chip, st_cell(chip, address));
    prefetch(chip);
}

static void clear_ddram(st7066u *chip)
{
    memset(chip->ram, ' ', ST_DDRAM);
    memset(chip->written, true, ST_DDRAM);
}

static void power_on(void *state, const vlcd_config *config, unsigned index)
{
    st7066u *chip = state;
    *chip =
        (st7066u){.increment = true, .eight_bit = true, .dr_state = ST_DR_STALE, .old_ac_until = VLCD_NEVER};
    chip->driver.instruction_at = VLCD_NEVER;
    vlcd_busy_init(&chip->busy, config);
    vlcd_fill_unwritten(chip->ram, ST_RAM, config, index);
    if (!config->mid_run) {
        clear_ddram(chip);
        return;
    }
    chip->display = chip->driver.was_on = chip->driver.configured = chip->driver.ac_unknown = true;
    chip->wake.verdict = VLCD_NO_EXCUSE;
    chip->eight_bit = !config->four_bit;
    chip->two_lines = config->duty == 16;
    chip->tall = config->duty == 11;
    chip->dr_state = ST_DR_UNSURE;
    chip->half = chip->driver.lost_nibble = config->four_bit && config->second_nibble;
}

static void function_set(st7066u *chip, uint8_t code)
{
    chip->eight_bit = code & 0x10;
    chip->two_lines = code & 0x08;
    chip->tall = code & 0x04;
    if (!chip->in_cgram)
        chip->ac = st_address(chip, st_cell(chip, chip->ac));
}

static void cursor_or_display_shift(st7066u *chip, uint8_t code)
{
    bool right = code & 0x04;
    if (code & 0x08) {
        shift_display(chip, !right);
        return;
    }
    step_ac(chip, right);
    if (chip->in_cgram)
        chip->dr_state = ST_DR_STALE;
    else
        prefetch(chip);
}

static void note_code(const st7066u *chip, const vlcd_access *access, unsigned cell, uint8_t code)
{
    vlcd_note_ink(access, cell, chip->written[cell] ? chip->ram[cell] ^ ' ' : 0, code ^ ' ');
}

static void home(st7066u *chip, vlcd_access *access, bool clear)
{
    set_address(chip, false, 0);
    chip->shift = 0;
    if (clear) {
        for (unsigned cell = 0; cell < ST_DDRAM; cell++)
            note_code(chip, access, cell, ' ');
        clear_ddram(chip);
        chip->increment = true;
        chip->dr = ' ';
        access->wrote_count = ST_DDRAM;
    }
    chip->dr_state = ST_DR_UNSURE; /* no sheet says whether these refill it */
}

static void execute(st7066u *chip, vlcd_access *access)
{
    uint8_t code = access->transfer->byte;
    vlcd_st_check_instruction(chip, access);
    if (code & 0x80) {
        set_address(chip, false, code & 0x7F);
    } else if (code & 0x40) {
        set_address(chip, true, code & 0x3F);
    } else if (code & 0x20) {
        function_set(chip, code);
    } else if (code & 0x10) {
        cursor_or_display_shift(chip, code);
    } else if (code & 0x08) {
        chip->display = code & 4;
        chip->cursor = code & 2;
        chip->blink = code & 1;
        chip->driver.was_on |= chip->display;
    } else if (code & 0x04) {
        chip->increment = code & 2;
        chip->shift_on_write = code & 1;
    } else if (code) {
        home(chip, access, code == 1);
    } else {
        vlcd_report_undefined(access);
        return; /* unconfirmed: taken as a no-op */
    }
    vlcd_busy_begin(&chip->busy, access, vlcd_st_instruction_name(code),
                    code == 1  ? VLCD_CLEAR
                    : code < 4 ? VLCD_HOME
                               : VLCD_INSTRUCTION);
}

static void access_ram(st7066u *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    transfer->operand = chip->old_ac = chip->ac;
    transfer->detail = chip->in_cgram ? ST_TO_CGRAM : 0;
    vlcd_st_check_data(chip, access);
    if (transfer->read) {
        step_ac(chip, chip->increment);
        prefetch(chip);
    } else {
        access->wrote = ram_index(chip);
        access->wrote_count = 1;
        if (!chip->in_cgram && !chip->driver.ac_unknown)
            note_code(chip, access, access->wrote, transfer->byte);
        chip->ram[access->wrote] = chip->dr = transfer->byte;
        chip->written[access->wrote] = true;
        chip->dr_state = ST_DR_STALE;
        step_ac(chip, chip->increment);
        if (chip->shift_on_write && !chip->in_cgram)
            shift_display(chip, chip->increment);
    }
    vlcd_busy_begin(&chip->busy, access, transfer->read ? "Read Data" : "Write Data", VLCD_RAM_ACCESS);
    if (vlcd_st_variant(access->config)->has_tadd)
        chip->old_ac_until = chip->busy.until + vlcd_clocks(access->config, 3) / 2;
}

static vlcd_answer answer(const void *state, const vlcd_config *config, bool data, bool in_reset,
                          vlcd_time time)
{
    (void)in_reset;
    const st7066u *chip = state;
    unsigned value = chip->dr, known = chip->dr_state == ST_DR_FRESH ? 0xFF : 0;
    if (!data) {
        bool busy = vlcd_busy_now(&chip->busy, config, time), lagging = time < chip->old_ac_until;
        value = (unsigned)busy << 7 | (lagging ? chip->old_ac : chip->ac);
        known = busy || lagging || chip->driver.ac_unknown ? 0 : 0x7F;
    }
    if (chip->eight_bit)
        return (vlcd_answer){(uint8_t)value, 0xFF, (uint8_t)known};
    unsigned up = chip->half ? 4 : 0;
    return (vlcd_answer){(uint8_t)(value << up & 0xF0), 0xF0, (uint8_t)(known << up & 0xF0)};
}

static uint8_t data_lines(const void *state, const vlcd_transfer *transfer, uint8_t *needed)
{
    const st7066u *chip = state;
    uint8_t lines = chip->eight_bit ? 0xFF : 0xF0;
    /* A 4-bit host has to send its first Function Sets in 8-bit mode, whatever DB3 to DB0 do. */
    *needed = !transfer->data && (transfer->byte & 0xE0) == 0x20 ? 0xF0 : lines;
    return lines;
}

/* Joins two strobes into a byte. False while it is incomplete. */
static bool join_nibbles(st7066u *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    chip->half = !chip->half;
    if (chip->half || chip->driver.lost_nibble) {
        chip->driver.lost_nibble = false;
        chip->nibble = transfer->byte & 0xF0;
        chip->half_data = transfer->data;
        chip->half_read = transfer->read;
        transfer->outcome = VLCD_FIRST_NIBBLE;
        return false;
    }
    /* Unconfirmed: one toggle counts all strobes, and the second one's RS and R/W decide. */
    transfer->byte = (uint8_t)(chip->nibble | transfer->byte >> 4);
    transfer->nibble = false;
    if ((chip->half_data != transfer->data || chip->half_read != transfer->read) &&
        vlcd_raise(access->findings, VLCD_NIBBLE_DESYNC, transfer->time))
        vlcd_say(access->findings,
                 "The byte that ended at %s began with RS=%d R/W=%d and ended with RS=%d R/W=%d",
                 vlcd_time_label(transfer->time).text, chip->half_data, chip->half_read, transfer->data,
                 transfer->read);
    return true;
}

static void read_status(st7066u *chip, vlcd_access *access)
{
    if (!chip->half) {
        bool ready = vlcd_busy_poll(&chip->busy, access, 0x80, 0);
        vlcd_st_check_poll(chip, access, ready);
    }
    /* A real chip may be slower than the model. Its address is settled once it is ready or, if it has a
     * tADD, one poll later. */
    if (chip->driver.poll_ready && chip->driver.ready_polls > (chip->old_ac_until != VLCD_NEVER))
        vlcd_compare_read(access, 0xFF);
}

static void take_strobe(st7066u *chip, vlcd_access *access)
{
    vlcd_transfer *transfer = access->transfer;
    bool status = transfer->read && !transfer->data;
    transfer->nibble = !chip->eight_bit;
    if (!status && chip->driver.early_by)
        vlcd_st_check_early_poll(chip, access, false);
    if (status)
        read_status(chip, access);
    else if (!vlcd_busy_admit(&chip->busy, access))
        return;
    else if (transfer->read)
        vlcd_compare_read(access, 0xFF);
    if ((!chip->eight_bit && !join_nibbles(chip, access)) || status)
        return;
    chip->driver.ready_polls = 0;
    if (transfer->data)
        access_ram(chip, access);
    else
        execute(chip, access);
}

static void access_chip(void *state, vlcd_access *access)
{
    st7066u *chip = state;
    bool four_bit = !chip->eight_bit;
    take_strobe(chip, access);
    if (chip->wake.verdict == VLCD_WAKING || chip->wake.counting)
        vlcd_st_follow_wake(chip, access, four_bit);
}

#define PULLED_UP (VLCD_DB_PINS | VLCD_BIT(VLCD_RS) | VLCD_BIT(VLCD_RW))

const vlcd_controller vlcd_st7066u = {
    .variants = vlcd_st_names,
    .protocol = &vlcd_protocol_6800,
    .rs_name = "RS",
    .default_rom = "japanese",
    .keys = VLCD_KEYS_CELLS | VLCD_KEYS_ROM,
    .pins = PULLED_UP,
    .optional_pins = VLCD_BIT(VLCD_RW) | 0x0F,
    .pull_ups = PULLED_UP,
    .low_voltage = true,
    .rc_clock = true,
    .known_clock = true,
    .size = sizeof(st7066u),
    .ram_size = ST_RAM,
    .configure = vlcd_st_configure,
    .power_on = power_on,
    .data_lines = data_lines,
    .answer = answer,
    .access = access_chip,
    .wake = vlcd_st_wake,
    .scan = vlcd_st_scan,
    .raster = vlcd_st_raster,
    .scan_row = vlcd_st_scan_row,
    .locate = vlcd_st_locate,
    .areas = vlcd_st_areas,
    .cell = vlcd_st_cell,
    .review = vlcd_st_review,
    .blank_reason = vlcd_st_blank_reason,
    .registers = vlcd_st_registers,
    .sense = vlcd_st_sense,
    .words = vlcd_st_words,
    .character = vlcd_st_character,
};
