/* A module, its registers and its transfers in words. */
#include "chips/nt7108/nt7107.h"
#include "lcd/lcd.h"

bool vlcd_pin_find(const vlcd *lcd, const char *name, vlcd_pin *pin)
{
    int found = vlcd_pin_by_name(name);
    *pin = (vlcd_pin)(found < 0 ? 0 : found);
    return found >= 0 &&
           (lcd->info.pins | lcd->info.inputs | (lcd->info.character ? VLCD_I2C_PINS : 0)) >> found & 1;
}

uint32_t vlcd_transfer_character(const vlcd *lcd, const vlcd_transfer *transfer)
{
    const vlcd_controller *controller = lcd->module.controller;
    bool wrote = transfer->outcome == VLCD_EXECUTED && !transfer->read;
    return wrote && controller->character ? controller->character(&lcd->module.config, transfer) : 0;
}

vlcd_words vlcd_transfer_words(const vlcd *lcd, const vlcd_transfer *transfer)
{
    static const char *const kinds[2][2] = {{"instruction write", "status read"},
                                            {"data write", "data read"}};
    const char *kind = kinds[transfer->data][transfer->read];
    vlcd_words words;
    if (transfer->nibble) {
        vlcd_format(words.text, sizeof words.text, "%s nibble %X, %s",
                    transfer->outcome == VLCD_DROPPED ? "Lost" : "First", transfer->byte >> 4, kind);
    } else if (transfer->outcome != VLCD_EXECUTED) {
        vlcd_format(words.text, sizeof words.text, "%s %s",
                    transfer->outcome == VLCD_DROPPED ? "Lost" : "Unselected", kind);
        if (!transfer->read)
            vlcd_append(words.text, sizeof words.text, " %02X", transfer->byte);
    } else {
        words = lcd->module.controller->words(&lcd->module.config, transfer);
    }
    char character[5] = "";
    if (vlcd_utf8_put(character, vlcd_transfer_character(lcd, transfer)) && character[0])
        vlcd_append(words.text, sizeof words.text, " ('%s')", character);
    return words;
}

void vlcd_describe_registers(const vlcd *lcd, char *out, size_t size)
{
    out[0] = '\0';
    for (unsigned i = 0; i < lcd->info.chips; i++) {
        vlcd_view view = vlcd_view_of(lcd, i);
        bool busy = vlcd_busy_now(view.state, view.config, view.now);
        vlcd_append(out, size, "%s: %s\n", lcd->info.chips > 1 ? view.name : lcd->info.controller,
                    lcd->state.bus.in_reset ? "in reset"
                    : busy                  ? "busy"
                                            : "ready");
        lcd->module.controller->registers(&view, out, size);
    }
    const vlcd_config *config = &lcd->module.config;
    if (config->commons)
        vlcd_append(out, size, "NT7107: row %d of %d\n",
                    (int)vlcd_modulo(vlcd_row_at(config, vlcd_nt7107_raster(config), lcd->state.now),
                                     config->commons),
                    config->commons);
}

static void describe_chip(const vlcd *lcd, unsigned index, char *out, size_t size)
{
    const vlcd_part *part = &lcd->module.parts[index];
    vlcd_append(out, size, "Chip %u       %s", index + 1,
                lcd->info.pin_names[part->line ? VLCD_E2 : VLCD_E1]);
    for (unsigned pin = VLCD_CS1; pin <= VLCD_CS4; pin++)
        if (part->select_pins >> pin & 1)
            vlcd_append(out, size, ", %s=%u", lcd->info.pin_names[pin], part->select_high >> pin & 1);
    if (!part->run_count)
        vlcd_append(out, size, "; from x=%d y=%d%s", part->x, part->y, part->mirror ? ", mirrored" : "");
    for (int run = 0; run < part->run_count; run++)
        vlcd_append(out, size, "%s%02X-%02X", run ? ", " : "; DDRAM ", part->runs[run],
                    part->runs[run] + lcd->module.config.run_length - 1);
    vlcd_append(out, size, "\n");
}

static void describe_size(char *out, size_t size, const char *name, vlcd_size value)
{
    if (value.x)
        vlcd_append(out, size, "%-12s %s x %s mm\n", name, vlcd_decimal_label(value.x, 3).text,
                    vlcd_decimal_label(value.y, 3).text);
}

static void describe_timing(const vlcd_config *config, char *out, size_t size)
{
    vlcd_append(out, size, "Busy         %s after an instruction, %s after data",
                vlcd_time_label(config->work[VLCD_INSTRUCTION]).text,
                vlcd_time_label(config->work[VLCD_RAM_ACCESS]).text);
    if (config->work[VLCD_CLEAR] != config->work[VLCD_INSTRUCTION])
        vlcd_append(out, size, ", %s after Clear, %s after Home",
                    vlcd_time_label(config->work[VLCD_CLEAR]).text,
                    vlcd_time_label(config->work[VLCD_HOME]).text);
    if (config->least_work[VLCD_INSTRUCTION] != config->work[VLCD_INSTRUCTION])
        vlcd_append(out, size,
                    "\nDrops        only within %s of an instruction, since the clock is not stated",
                    vlcd_time_label(config->least_work[VLCD_INSTRUCTION]).text);
    vlcd_append(out, size, "\nLimits\n");
    for (int id = 0; id < VLCD_LIMIT_COUNT; id++) {
        const vlcd_limit *limit = &config->timing.limits[id];
        if (limit->symbol)
            vlcd_append(out, size, "  %-14s %-9s %s%s\n", vlcd_rules[id].name, limit->symbol,
                        vlcd_time_label(limit->value).text,
                        limit->inferred ? " (unconfirmed: warns only)" : "");
    }
}

void vlcd_describe_module(const vlcd *lcd, char *out, size_t size)
{
    const vlcd_module *module = &lcd->module;
    const vlcd_config *config = &module->config;
    vlcd_format(out, size, "%s%s%s\n\n", module->name, module->description[0] ? ": " : "",
                module->description);
    vlcd_append(out, size, "Controller   %s at %s V, clock %s\n", lcd->info.controller,
                vlcd_decimal_label(config->millivolts, 3).text, vlcd_rate_label(config->hz).text);
    vlcd_append(out, size, "Dots         %d x %d\n", config->width, config->height);
    if (config->columns)
        vlcd_append(out, size, "Text         %d x %d cells of %d x %d dots, ROM %s\n", config->columns,
                    config->rows, config->cell_width, config->cell_height, module->rom);
    if (config->scan_columns)
        vlcd_append(out, size, "Straps       %d columns, %s scan, %d KB of RAM\n", config->scan_columns,
                    config->dual_scan ? "dual" : "single", config->ram_bytes / 1024);
    if (config->commons)
        vlcd_append(out, size, "NT7107       oscillator %s, duty 1/%d, FS %s, %s a frame\n",
                    vlcd_rate_label(2 * config->hz).text, config->commons, config->fs_low ? "low" : "high",
                    vlcd_time_label(vlcd_nt7107_raster(config).frame / VLCD_US * VLCD_US).text);
    for (unsigned i = 0; i < module->part_count && !config->scan_columns; i++)
        describe_chip(lcd, i, out, size);
    vlcd_append(out, size, "Signals      %s\n", vlcd_pin_list(lcd->info.pin_names, module->pins).text);
    for (size_t i = 0; i < module->connector_count; i++)
        vlcd_append(out, size,
                    i % 8 == 7 || i + 1 == module->connector_count ? "%s%2zu %-5s\n" : "%s%2zu %-5s ",
                    i % 8 ? ""
                    : i   ? "             "
                          : "Connector    ",
                    i + 1, module->connector[i]);
    describe_size(out, size, "Dot size", module->look.dot);
    describe_size(out, size, "Dot pitch", module->look.pitch);
    describe_size(out, size, "Char size", module->look.char_size);
    describe_size(out, size, "Char pitch", module->look.char_pitch);
    describe_size(out, size, "View area", module->look.view);
    vlcd_append(out, size, "Glass        %s, %s, response %s and %s\n", module->look.glass->name,
                module->look.backlight ? "backlit" : "no backlight", vlcd_time_label(module->rise).text,
                vlcd_time_label(module->fall).text);
    describe_timing(config, out, size);
    if (module->notes[0])
        vlcd_append(out, size, "\nNote: %s\n", module->notes);
}
