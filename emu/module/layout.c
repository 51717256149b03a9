/* Checks a module's keys against each other and derives what the file left out. */
#include "module/fields.h"

static bool lay_out_cells(vlcd_module *module, vlcd_error *error)
{
    vlcd_config *config = &module->config;
    int runs = 0, cells = config->columns * config->rows;
    for (unsigned i = 0; i < module->part_count; i++) {
        if (!module->parts[i].run_count)
            return vlcd_fail(error, "chips: chip %u: the key \"row_addresses\" is missing or empty", i + 1);
        runs += module->parts[i].run_count;
    }
    if (!runs || runs % config->rows || cells % runs)
        return vlcd_fail(error, "chips: %d row addresses do not divide %d rows of %d columns evenly", runs,
                         config->rows, config->columns);
    config->run_length = cells / runs;
    config->cell_width = 5;
    config->width = config->columns * 5;
    config->height = config->rows * config->cell_height;
    config->duty = config->cell_height;
    int first = 0, reach = 0;
    for (vlcd_part *part = module->parts; part < module->parts + module->part_count; part++) {
        part->first_cell = first;
        first += part->run_count * config->run_length;
        for (int run = 0; run < part->run_count; run++) {
            config->duty = part->runs[run] >= 0x40 ? 16 : config->duty;
            reach = (int)vlcd_max(reach, (part->runs[run] & 0x3F) + config->run_length);
        }
    }
    if (reach > (config->duty == 16 ? 40 : 80))
        return vlcd_fail(error, "chips: a row of %d cells runs past the end of its DDRAM line",
                         config->run_length);
    return config->duty != 16 || config->cell_height == 8 ||
           vlcd_fail(error, "font_height: 11 needs one-line glass, with addresses below 0x40");
}

static bool lay_out_tiles(vlcd_module *module, vlcd_error *error)
{
    const vlcd_config *config = &module->config;
    int side = module->controller->tile, area = 0;
    for (unsigned i = 0; i < module->part_count; i++) {
        const vlcd_part *part = &module->parts[i];
        if (part->x >= config->width || part->y >= config->height)
            return vlcd_fail(error, "chips: chip %u lies outside the %dx%d panel", i + 1, config->width,
                             config->height);
        for (const vlcd_part *other = module->parts; other < part; other++)
            if (other->x < part->x + side && part->x < other->x + side && other->y < part->y + side &&
                part->y < other->y + side)
                return vlcd_fail(error,
                                 "chips: chips %d and %u overlap; each drives %dx%d dots from its x and y",
                                 (int)(other - module->parts) + 1, i + 1, side, side);
        area += (int)(vlcd_min(side, config->width - part->x) * vlcd_min(side, config->height - part->y));
    }
    return area == config->width * config->height ||
           vlcd_fail(error, "chips: they leave part of the %dx%d panel undriven", config->width,
                     config->height);
}

static bool lay_out_straps(vlcd_module *module, vlcd_error *error)
{
    static const int straps[] = {32, 40, 64, 80};
    vlcd_config *config = &module->config;
    module->part_count = 1;
    config->columns = config->width / config->cell_width;
    config->rows = config->height / 8;
    int needed = (config->width + config->cell_width - 1) / config->cell_width, chosen = 0;
    for (size_t i = VLCD_COUNT(straps); i-- > 0;)
        if (config->scan_columns ? straps[i] == config->scan_columns : straps[i] >= needed)
            chosen = straps[i];
    if (!chosen)
        return vlcd_fail(
            error, "scan_columns: must be 32, 40, 64 or 80, and %d dots at font width %d need at least %d",
            config->width, config->cell_width, needed);
    config->scan_columns = chosen;
    if (config->height % (config->dual_scan ? 16 : 8) || (!config->dual_scan && config->height > 128))
        return vlcd_fail(error,
                         "height: must be a multiple of 8 up to 128, or with dual_scan a multiple of 16");
    return !(config->ram_bytes & (config->ram_bytes - 1)) ||
           vlcd_fail(error, "ram_bytes: must be a power of two");
}

static bool wire(vlcd_module *module, vlcd_error *error)
{
    const vlcd_controller *controller = module->controller;
    module->pins = controller->pins;
    for (const vlcd_part *part = module->parts; part < module->parts + module->part_count; part++)
        module->pins |= controller->protocol->lines[part->line].pins | part->select_pins;
    if (module->backpack && module->pins & ~controller->pins & ~VLCD_BIT(VLCD_E))
        return vlcd_fail(
            error, "backpack: a backpack has one enable line and no selects, and this module needs more");

    uint32_t missing = module->connector_count ? module->pins & ~controller->optional_pins : 0;
    for (size_t i = 0; i < module->connector_count; i++) {
        int pin = vlcd_pin_by_name(module->connector[i]);
        missing &= pin < 0 ? missing : ~VLCD_BIT(pin);
    }
    const char *names[VLCD_PIN_COUNT];
    vlcd_name_pins(module, names);
    return !missing || vlcd_fail(error, "pins: the connector lacks %s; list every pin, or give an empty list",
                                 vlcd_pin_list(names, missing).text);
}

static bool size_up(vlcd_module *module, vlcd_error *error)
{
    const vlcd_config *config = &module->config;
    vlcd_look *look = &module->look;
    if (!look->pitch.x)
        look->pitch = look->dot.x ? (vlcd_size){look->dot.x + 40, look->dot.y + 40} : (vlcd_size){600, 600};
    if (!look->dot.x)
        look->dot = (vlcd_size){look->pitch.x * 92 / 100, look->pitch.y * 92 / 100};
    if (look->dot.x > look->pitch.x || look->dot.y > look->pitch.y || look->dot.x * 2 < look->pitch.x ||
        look->dot.y * 2 < look->pitch.y)
        return vlcd_fail(error, "dot_size: must be between half of dot_pitch and all of it");
    if (look->pitch.y > 3 * look->pitch.x || look->pitch.x > 3 * look->pitch.y)
        return vlcd_fail(error, "dot_pitch: one side is more than three times the other");
    if (!(module->controller->keys & VLCD_KEYS_CELLS))
        return true;
    vlcd_size cell = {4 * look->pitch.x + look->dot.x,
                      (config->cell_height - 1) * look->pitch.y + look->dot.y};
    if (!look->char_size.x)
        look->char_size = cell;
    if (!look->char_pitch.x)
        look->char_pitch = (vlcd_size){6 * look->pitch.x, (config->cell_height + 1) * look->pitch.y};
    if (look->char_pitch.x < look->char_size.x || look->char_pitch.y < look->char_size.y ||
        look->char_pitch.x > 3 * cell.x || look->char_pitch.y > 3 * cell.y)
        return vlcd_fail(error, "char_pitch: must be at least char_size and at most three characters");
    return true;
}

bool vlcd_module_complete(vlcd_loader *loader)
{
    static const struct {
        unsigned group;
        bool (*step)(vlcd_module *module, vlcd_error *error);
    } steps[] = {{VLCD_KEYS_CELLS, lay_out_cells},
                 {VLCD_KEYS_TILES, lay_out_tiles},
                 {VLCD_KEYS_STRAPS, lay_out_straps},
                 {0, wire},
                 {0, size_up}};
    vlcd_module *module = loader->module;
    const vlcd_controller *controller = module->controller;
    for (size_t i = 0; i < VLCD_COUNT(steps); i++)
        if ((!steps[i].group || steps[i].group & controller->keys) && !steps[i].step(module, loader->error))
            return false;
    if (controller->default_rom && !module->rom[0])
        vlcd_format(module->rom, sizeof module->rom, "%s", controller->default_rom);
    if (module->rom[0] && !vlcd_font_load(&module->config.font, module->rom, loader->error))
        return vlcd_fail(loader->error, "rom: %s", loader->error->message);
    module->config.four_bit = module->bus_width ? module->bus_width == 4 : module->backpack != NULL;
    module->as_given = module->config;
    controller->configure(&module->config);
    return true;
}
