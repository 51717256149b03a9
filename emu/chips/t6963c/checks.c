/* What is wrong with the picture although every transfer was legal. */
#include "chips/t6963c/t6963c.h"

#include <inttypes.h>

/* Whether a written byte in these columns of a layer has one of `bits` set. Solid fills do not count. */
static bool uses_bits(const vlcd_view *view, t_layer layer, int unit, int first, int end, unsigned bits)
{
    const t6963c *chip = view->state;
    for (int y = 0; y < view->config->height; y += unit) {
        for (int column = first; column < end; column++) {
            unsigned index = t_index(view->config, vlcd_t_address(view->config, layer, column, y, unit));
            if (t_written(chip, index) && chip->ram[index] & bits && chip->ram[index] != 0xFF)
                return true;
        }
    }
    return false;
}

static void review_layer(const vlcd_view *view, vlcd_findings *findings, const char *name, t_layer layer,
                         int unit)
{
    const vlcd_config *config = view->config;
    int font = config->cell_width, shown = (int)vlcd_min(config->columns, config->scan_columns);
    int meant = layer.area ? config->width / layer.area
                           : 0; /* the font width that this area would fill the panel with */
    bool fits_another = meant >= 5 && meant <= 8 && meant != font;
    if (layer.area < shown) {
        if (!vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now))
            return;
        vlcd_label hint = {""};
        if (fits_another)
            vlcd_format(hint.text, sizeof hint.text, " (it would suit font_width=%d)", meant);
        vlcd_say(findings,
                 "The %s area is %d bytes%s, but the glass shows %d columns of %d dots, so the next row "
                 "shows from x = %d",
                 name, layer.area, hint.text, shown, font, layer.area * font);
    } else if (fits_another && uses_bits(view, layer, unit, shown + 1, layer.area, 0xFF)) {
        if (vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now))
            vlcd_say(findings,
                     "The %s area holds data in %d columns, but only %d fit at font width %d; it would suit "
                     "font_width=%d",
                     name, layer.area, shown, font, meant);
    } else if (unit == 1 && uses_bits(view, layer, unit, 0, shown, 0xFFu << font) &&
               vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now)) {
        vlcd_say(findings,
                 "Graphic bytes use bits that font width %d does not show; they would suit font_width=8",
                 font);
    }
}

static void review_write_only(const t6963c *chip, vlcd_findings *findings)
{
    const vlcd_entry *entry = vlcd_findings_entry(findings, VLCD_NO_STATUS_CHECK, VLCD_WARNING);
    if (chip->ever_polled || !entry)
        return;
    vlcd_time first = entry->summary.time;
    vlcd_findings_withdraw(findings, VLCD_NO_STATUS_CHECK);
    vlcd_findings_withdraw(findings, VLCD_WAIT_STATE);
    if (vlcd_raise(findings, VLCD_NO_STATUS_CHECK, first))
        vlcd_say(findings,
                 "The status is never read, so all %" PRIu64
                 " transfers rely on delays. Only a status read ends the wait state that a command below 80 "
                 "can cause",
                 chip->unchecked);
}

/* ASCII's lower case and its space are the ROM's accented letters and @, which real text has few of. */
static void review_text_codes(const vlcd_view *view, vlcd_findings *findings)
{
    const t6963c *chip = view->state;
    const vlcd_config *config = view->config;
    char sample[25] = "";
    size_t length = 0;
    int shown = 0, strange = 0, letters = 0;
    for (int cell = 0; cell < config->columns * config->rows; cell++) {
        unsigned index = t_index(config, vlcd_t_address(config, chip->text, cell % config->columns,
                                                        cell / config->columns * 8, 8));
        char code = (char)(t_written(chip, index) ? chip->ram[index] : 0);
        shown += code != 0;
        strange += code == ' ' || (code >= 'a' && code <= 'z');
        letters += vlcd_is_letter(code);
        if (code >= ' ' && code < 0x7F && length + 1 < sizeof sample &&
            (code != ' ' || (length && sample[length - 1] != ' ')))
            sample[length++] = code;
    }
    bool table = shown >= 64 && strange * 2 < shown; /* the whole character set, as a demo shows it */
    if (letters >= 3 && strange >= 2 && strange * 4 >= shown && !table &&
        vlcd_raise(findings, VLCD_PLAIN_ASCII, view->now))
        vlcd_say(findings, "The text reads \"%s\" as plain ASCII, but the ROM's codes are ASCII less 20 hex",
                 vlcd_trim(sample));
}

void vlcd_t_review(const vlcd_view *view, vlcd_findings *findings)
{
    const t6963c *chip = view->state;
    if (chip->has_data && !chip->was_on)
        vlcd_report_display_off(view, findings, "Display Mode with text or graphics on (94, 98 or 9C)");
    review_write_only(chip, findings);
    int reach = view->config->scan_columns * view->config->cell_width;
    if (chip->was_on && reach < view->config->width && vlcd_raise(findings, VLCD_AREA_MISMATCH, view->now))
        vlcd_say(findings,
                 "The straps scan %d columns of %d dots, so the glass gets nothing of its own from x = %d on",
                 view->config->scan_columns, view->config->cell_width, reach);
    if (chip->display & T_TEXT && !(chip->mode & T_EXTERNAL_CG))
        review_text_codes(view, findings);
    if (chip->display & T_TEXT)
        review_layer(view, findings, "text", chip->text, 8);
    if (chip->display & T_GRAPHICS)
        review_layer(view, findings, "graphic", chip->graphic, (chip->mode & 7) == T_ATTRIBUTE ? 8 : 1);
}

const char *vlcd_t_blank_reason(const vlcd_view *view, bool *never_on)
{
    const t6963c *chip = view->state;
    *never_on = !chip->was_on;
    if (chip->display < T_TEXT)
        return chip->was_on ? "text and graphics were switched off"
                            : "neither text nor graphics was switched on";
    if (!(chip->display & T_TEXT) && uses_bits(view, chip->text, 8, 0, chip->text.area, 0xFF))
        return "the text area has content, but only graphics are on";
    if (!(chip->display & T_GRAPHICS) && uses_bits(view, chip->graphic, 1, 0, chip->graphic.area, 0xFF))
        return "the graphic area has content, but only text is on";
    return (chip->mode & 7) == T_AND ? "AND mode shows only dots that are set in both layers" : NULL;
}

vlcd_sense vlcd_t_sense(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading)
{
    (void)lines, (void)reading;
    vlcd_sense total = {0};
    bool seen[256] = {false};
    unsigned operands = 0;
    for (const vlcd_heard *each = writes; each < writes + count; each++) {
        vlcd_sense_note(&total, each->byte, each->data);
        total.commands -= 4 * each->floating;
        operands += each->data;
        if (each->data)
            continue;
        const t_command *command = vlcd_t_command(T_RA6963, each->byte);
        bool fits = command && (operands == command->operands || command->code == 0xB2);
        bool usual =
            fits && !command->extra && (command->documented || command->code == 0x24 || each->byte == 0xC0);
        total.commands += seen[each->byte] ? 0 : usual ? 6 : fits ? 2 : -6;
        seen[each->byte] = true;
        operands = 0;
    }
    return total;
}
