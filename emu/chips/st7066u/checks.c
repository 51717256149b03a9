/* What a driver does wrong although every strobe is legal. Nothing here changes the chip's behaviour. */
#include "chips/st7066u/st7066u.h"

enum { STUCK_POLLS = 32, STRAY_LETTERS = 3, HELD_SAMPLES = 3 };

static void check_wait(const vlcd_access *access, vlcd_interval wait, const vlcd_culprit *hasty)
{
    if (vlcd_judge(wait.to - wait.from, wait.required, access->config->resolution) != VLCD_FAIL ||
        !vlcd_raise_about(access->findings, VLCD_INIT_SEQUENCE, hasty))
        return;
    access->findings->open_place->measured = true;
    access->findings->open_place->interval = wait;
    vlcd_say(access->findings, "Initialising by instruction needs %s after the Function Set at %s; it got %s",
             vlcd_time_label(wait.required).text, vlcd_time_label(wait.from).text,
             vlcd_time_label(wait.to - wait.from).text);
}

static void check_function_set(st7066u *chip, const vlcd_access *access)
{
    uint8_t code = access->transfer->byte;
    vlcd_interval wait = {chip->driver.instruction_at, access->transfer->time, 100 * VLCD_US};
    vlcd_culprit present = vlcd_culprit_of(access);
    bool eight_bit = code & 0x10, two_lines = code & 0x08, tall = code & 0x04;
    bool same_font = two_lines == chip->two_lines && (two_lines || tall == chip->tall);
    /* A lone Function Set on a working display; several in a row are a new initialisation. */
    chip->driver.mode_changed =
        !chip->driver.function_sets++ && chip->driver.working && eight_bit == chip->eight_bit && !same_font;
    chip->driver.configured = true;
    chip->driver.wakes = eight_bit ? chip->driver.wakes + 1 : 0;
    chip->driver.polled_in_wake &= chip->driver.wakes > 1;
    if (chip->driver.wakes == 2) {
        chip->driver.first_wait = (vlcd_interval){wait.from, wait.to, 4100 * VLCD_US};
        chip->driver.second_wake = present;
    }
    if (chip->driver.wakes == 3 && !chip->driver.working && vlcd_st_variant(access->config)->long_wake) {
        check_wait(access, chip->driver.first_wait, &chip->driver.second_wake);
        check_wait(access, wait, &present);
        if (chip->driver.polled_in_wake &&
            vlcd_raise_about(access->findings, VLCD_INIT_SEQUENCE, &chip->driver.wake_poll))
            vlcd_say(access->findings,
                     "The busy flag was read before the third Function Set at %s, when it is not yet valid",
                     vlcd_time_label(wait.to).text);
    }
}

static void check_mode_change(st7066u *chip, const vlcd_access *access)
{
    vlcd_time time = chip->driver.instruction_at;
    if (chip->driver.mode_changed &&
        vlcd_raise_about(access->findings, VLCD_INIT_SEQUENCE, &chip->driver.instruction))
        vlcd_say(access->findings,
                 "The Function Set at %s changed N or F after initialisation, which Hitachi rules out",
                 vlcd_time_label(time).text);
    chip->driver.working |= chip->driver.configured;
    chip->driver.mode_changed = false;
    chip->driver.wakes = chip->driver.function_sets = 0;
}

static void check_cgram_run(const st7066u *chip, vlcd_findings *findings)
{
    unsigned run = chip->driver.cgram_run;
    /* Leaving out the last glyph's cursor row is harmless, and tall glyphs have no fixed length. */
    bool ragged = run > 8 && run % 8 && run % 8 != 7 && (chip->two_lines || !chip->tall);
    bool text = chip->driver.cgram_letters >= STRAY_LETTERS;
    if (!(ragged || text) || !vlcd_raise_about(findings, VLCD_ADDRESS_IN_CGRAM, &chip->driver.stray_text))
        return;
    if (text)
        vlcd_say(
            findings,
            "Text went to CGRAM behind a glyph: %u of the %u bytes are characters, not rows of five dots",
            chip->driver.cgram_letters, run);
    else
        vlcd_say(findings, "%u bytes in a row went to CGRAM, %u more than whole glyphs take", run, run % 8);
}

void vlcd_st_check_instruction(st7066u *chip, const vlcd_access *access)
{
    uint8_t code = access->transfer->byte;
    vlcd_time time = access->transfer->time;
    if ((code & 0xE0) == 0x20)
        check_function_set(chip, access);
    else
        check_mode_change(chip, access);
    chip->driver.instruction_at = time;
    chip->driver.instruction = vlcd_culprit_of(access);
    if (code >= 0x40 || code < 4) {
        check_cgram_run(chip, access->findings);
        chip->driver.cgram_run = chip->driver.glyph_rows = chip->driver.cgram_letters =
            chip->driver.ddram_run = 0;
    }
    if (!(code & 0x80))
        return;
    unsigned address = code & 0x7F, folded = st_address(chip, st_cell(chip, address));
    chip->driver.addressed[address] = true;
    if (folded != address && vlcd_raise(access->findings, VLCD_ILLEGAL_ADDRESS, time))
        vlcd_say(access->findings,
                 "DDRAM address %02X, set at %s, does not exist in %d-line mode; taken as %02X", address,
                 vlcd_time_label(time).text, 1 + chip->two_lines, folded);
}

static void follow_cgram_run(st7066u *chip, const vlcd_access *access)
{
    uint8_t byte = access->transfer->byte;
    bool letter = byte > ' ' && byte < 0x7F && chip->driver.glyph_rows >= 7;
    if (!chip->driver.cgram_letters && (letter || chip->driver.cgram_run % 8 == 0))
        chip->driver.stray_text = vlcd_culprit_of(access);
    chip->driver.cgram_letters += letter;
    chip->driver.glyph_rows += byte < ' ' && chip->driver.glyph_rows == chip->driver.cgram_run;
    chip->driver.cgram_run++;
}

/* A driver that sends two whole rows in one run knows their order. */
static void follow_ddram_run(st7066u *chip, const vlcd_access *access)
{
    unsigned cell = st_cell(chip, chip->ac);
    chip->driver.ran_into[cell] = chip->driver.ddram_run++ && access->transfer->byte != ' ' &&
                                  chip->ram[(cell ? cell : ST_DDRAM) - 1] != ' ';
    chip->driver.whole_frames |= chip->driver.ddram_run >= ST_LINE;
}

void vlcd_st_check_data(st7066u *chip, const vlcd_access *access)
{
    vlcd_findings *findings = access->findings;
    vlcd_time time = access->transfer->time;
    check_mode_change(chip, access);
    chip->driver.instruction_at = VLCD_NEVER;
    if (access->transfer->read) {
        if (chip->dr_state == ST_DR_STALE && vlcd_raise(findings, VLCD_MISSING_DUMMY_READ, time))
            vlcd_say(
                findings,
                "The read at %s returned the stale data register: no address was set since the last write",
                vlcd_time_label(time).text);
        return;
    }
    chip->driver.has_data = true;
    (chip->in_cgram ? follow_cgram_run : follow_ddram_run)(chip, access);
    if (chip->driver.ac_unknown && vlcd_raise(findings, VLCD_UNKNOWN_ADDRESS, time))
        vlcd_say(findings, "Data at %s came before any address; it is shown from 00 until one is set",
                 vlcd_time_label(time).text);
    if (!chip->driver.configured && vlcd_raise(findings, VLCD_INIT_SEQUENCE, time))
        vlcd_say(findings, "Data was written at %s before any Function Set%s", vlcd_time_label(time).text,
                 vlcd_late_hint(access->config));
}

/* Nobody knows what an early poll returns, which matters little to a driver that polls on until ready. */
void vlcd_st_check_early_poll(st7066u *chip, const vlcd_access *access, bool ready)
{
    vlcd_findings *findings = access->findings;
    vlcd_time time = chip->driver.early_poll.transfer.time;
    if (ready ? vlcd_raise_as(findings, VLCD_EARLY_POLL, VLCD_NOTE, time)
              : vlcd_raise_about(findings, VLCD_EARLY_POLL, &chip->driver.early_poll))
        vlcd_say(findings,
                 "The busy flag was read %s after the instruction at %s; Sitronix asks for %s. The driver %s",
                 vlcd_time_label(chip->driver.early_by).text,
                 vlcd_time_label(time - chip->driver.early_by).text,
                 vlcd_time_label(vlcd_st_variant(access->config)->poll_delay).text,
                 ready ? "polls until the chip is ready" : "went on although the chip was not ready");
    chip->driver.early_by = 0;
}

void vlcd_st_check_poll(st7066u *chip, const vlcd_access *access, bool ready)
{
    const st_variant *variant = vlcd_st_variant(access->config);
    const vlcd_transfer *transfer = access->transfer;
    vlcd_findings *findings = access->findings;
    vlcd_time time = transfer->time;
    chip->driver.poll_ready = ready;
    chip->driver.ready_polls = ready ? chip->driver.ready_polls + 1 : 0;

    vlcd_time waited = time - chip->driver.instruction_at;
    if (!chip->driver.early_by &&
        vlcd_judge(waited, variant->poll_delay, access->config->resolution) == VLCD_FAIL) {
        chip->driver.early_by = waited;
        chip->driver.early_poll = vlcd_culprit_of(access);
    }
    if (ready && chip->driver.early_by)
        vlcd_st_check_early_poll(chip, access, true);
    if (variant->poll_delay && access->strobe->samples >= HELD_SAMPLES && ready &&
        transfer->start < chip->busy.until && chip->busy.until - transfer->start > VLCD_US &&
        vlcd_raise(findings, VLCD_HELD_POLL, time))
        vlcd_say(findings, "The busy flag was sampled %u times in the one pulse that ended at %s",
                 access->strobe->samples, vlcd_time_label(time).text);
    if (!chip->eight_bit && chip->ac & 8 && chip->driver.ready_polls == STUCK_POLLS &&
        vlcd_raise(findings, VLCD_STUCK_POLL, time))
        vlcd_say(findings, "By %s the chip had answered ready %d times in a row, with AC at %02X",
                 vlcd_time_label(time).text, STUCK_POLLS, chip->ac);
    if (chip->driver.wakes && !chip->driver.polled_in_wake)
        chip->driver.wake_poll = vlcd_culprit_of(access);
    chip->driver.polled_in_wake |= chip->driver.wakes > 0;
}

static void review_rows(const vlcd_view *view, vlcd_findings *findings)
{
    const st7066u *chip = view->state;
    const vlcd_part *part = view->part;
    for (int run = 2; run < part->run_count; run++) {
        unsigned start = part->runs[run], common = (start & 0x40) + 0x14;
        int row = (part->first_cell + run * view->config->run_length) / view->config->columns + 1;
        if (chip->driver.ran_into[st_cell(chip, start)] && !chip->driver.whole_frames &&
            vlcd_raise(findings, VLCD_ROW_ADDRESS, view->now))
            vlcd_say(findings, "Text ran off the end of row %d and on to row %d, whose addresses follow",
                     row - 2, row);
        if ((start & 0x3F) == 0x10 && chip->driver.addressed[common] && !chip->driver.addressed[start] &&
            vlcd_raise(findings, VLCD_ROW_ADDRESS, view->now))
            vlcd_say(findings, "Row %d starts at %02X here; the driver set %02X, where a 20x4's starts", row,
                     start, common);
    }
}

static bool find_offscreen_text(const vlcd_view *view, unsigned *cell)
{
    const st7066u *chip = view->state;
    bool visible[ST_DDRAM] = {false};
    vlcd_st_visible(view, visible);
    for (*cell = 0; *cell < ST_DDRAM; ++*cell)
        if (!visible[*cell] && chip->written[*cell] && chip->ram[*cell] != ' ')
            return true;
    return false;
}

void vlcd_st_review(const vlcd_view *view, vlcd_findings *findings)
{
    const st7066u *chip = view->state;
    if (!chip->driver.configured) {
        if (!chip->driver.has_data && vlcd_raise(findings, VLCD_INIT_SEQUENCE, view->now))
            vlcd_say(findings, "No Function Set reached %s, so it is still in its one-line reset state%s",
                     view->name, vlcd_late_hint(view->config));
    } else if (view->config->duty == 16 && !chip->two_lines &&
               vlcd_raise(findings, VLCD_INIT_SEQUENCE, view->now)) {
        vlcd_say(findings, "The glass has two lines, but %s is in one-line mode (N=0)", view->name);
    }
    if (chip->driver.has_data && !chip->driver.was_on)
        vlcd_report_display_off(view, findings, "Display Control with D=1 (0C)");
    if (view->finished) {
        check_cgram_run(chip, findings);
        if (chip->half && !view->config->mid_run && vlcd_raise(findings, VLCD_NIBBLE_DESYNC, view->now))
            vlcd_say(findings, "The run ended with %s waiting for the second half of %X_", view->name,
                     chip->nibble >> 4);
    }
    unsigned cell;
    if (chip->driver.shifted || !chip->display)
        return;
    review_rows(view, findings);
    if (find_offscreen_text(view, &cell) && vlcd_raise(findings, VLCD_OFFSCREEN_TEXT, view->now))
        vlcd_say(findings, "Text from DDRAM %02X on is outside the glass", st_address(chip, cell));
}

const char *vlcd_st_blank_reason(const vlcd_view *view, bool *never_on)
{
    const st7066u *chip = view->state;
    unsigned cell;
    *never_on = !chip->driver.configured && !chip->display;
    if (*never_on)
        return "no initialisation was seen";
    if (!chip->display)
        return chip->driver.was_on ? "the display was switched off" : "the display was never switched on";
    if (find_offscreen_text(view, &cell))
        return "the text is at addresses that the glass does not show";
    return chip->driver.cgram_run ? "the last data went to CGRAM, not to DDRAM" : NULL;
}
