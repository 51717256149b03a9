/* What is wrong with the picture although every transfer was legal. */
#include "chips/t6963c/t6963c.h"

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
    int font = config->cell_width, shown = config->columns;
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

void vlcd_t_review(const vlcd_view *view, vlcd_findings *findings)
{
    const t6963c *chip = view->state;
    if (chip->has_data && !chip->was_on)
        vlcd_report_display_off(view, findings, "Display Mode with text or graphics on (94, 98 or 9C)");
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
