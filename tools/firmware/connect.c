#include "firmware/connect.h"

#include "firmware/pins.h"

#include <stdlib.h>

typedef struct {
    fw_circuit *circuit;
    uint32_t taken; /* the module's pins */
    char *wiring;
    size_t size;
    vlcd_error *error;
} connector;

static void add_link(connector *self, int own, unsigned pin, bool inverted)
{
    fw_circuit *circuit = self->circuit;
    fw_port *port = &circuit->ports[own / 16];
    uint16_t bit = (uint16_t)(1u << own % 16);
    self->taken |= VLCD_BIT(pin);
    if (circuit->i2c.backpack && !inverted) {
        circuit->i2c.pins[pin == VLCD_SDA] = own;
        return;
    }
    port->links[port->link_count].bit = (uint8_t)(own % 16);
    port->links[port->link_count].pin = (uint8_t)pin;
    port->links[port->link_count++].inverted = inverted;
    port->pins |= VLCD_BIT(pin);
    port->module = vlcd_with_level(port->module, VLCD_BIT(pin), VLCD_UNDRIVEN);
    port->wired |= bit;
    port->data |= pin <= VLCD_DB7 ? bit : 0;
    vlcd_set_pin(circuit->lcd, (vlcd_pin)pin, VLCD_UNDRIVEN);
}

static bool wire_link(connector *self, const vlcd_link *link, bool yields)
{
    vlcd *lcd = self->circuit->lcd;
    const vlcd_info *info = vlcd_info_of(lcd);
    int own = 0, width = 1;
    if (link->is_bus ? !fw_bus_find(self->circuit, link->target, &own, &width, self->error)
                     : !link->tied && !fw_pin_find(self->circuit, link->target, &own, self->error))
        return false;
    unsigned first = link->is_bus ? 8 - (unsigned)width : link->pin;
    uint32_t pins = ((UINT32_C(1) << width) - 1) << first;
    if (pins & (self->taken | ~info->inputs))
        return yields || vlcd_fail(self->error, pins & self->taken
                                                    ? "this pin is mapped twice"
                                                    : "behind a backpack, only its own pins can be mapped");
    self->taken |= pins;
    if (link->tied)
        vlcd_set_pin(lcd, link->pin, link->level);
    for (int i = 0; i < width && !link->tied; i++)
        add_link(self, own + i, first + (unsigned)i, link->inverted);
    vlcd_append(self->wiring, self->size, "%s%s=%s%s", self->wiring[0] ? "," : "",
                link->is_bus ? "DB" : info->pin_names[link->pin], link->inverted ? "!" : "",
                link->is_bus || link->tied ? link->target : fw_pin_name(own).text);
    return true;
}

static bool wire_map(connector *self, const char *text, const char *origin)
{
    vlcd *lcd = self->circuit->lcd;
    vlcd_map *map = malloc(sizeof *map);
    bool wired =
        (map || vlcd_fail(self->error, "out of memory")) && vlcd_map_parse(map, lcd, text, self->error);
    for (size_t i = 0; wired && i < map->count && !vlcd_info_of(lcd)->backpack && !self->taken; i++)
        if (VLCD_BIT(map->links[i].pin) & VLCD_I2C_PINS)
            wired = vlcd_imply_backpack(lcd, self->error);
    self->circuit->i2c.backpack = vlcd_info_of(lcd)->i2c;
    for (size_t i = 0; wired && i < map->count; i++)
        wired = wire_link(self, &map->links[i], origin) ||
                vlcd_fail(self->error, "%s: %s", map->links[i].place, self->error->message);
    free(map);
    const char *place = wired || !origin ? NULL : vlcd_contains(self->error->message, "map: ");
    return wired || (place && vlcd_fail(self->error, "%s: %s", origin, place));
}

static void default_to(connector *self, vlcd_pin pin, int own)
{
    if (self->taken & VLCD_BIT(pin) || own == FW_NO_PIN)
        return;
    add_link(self, own, pin, false);
    vlcd_append(self->wiring, self->size, "%s%s=%s", self->wiring[0] ? "," : "",
                vlcd_info_of(self->circuit->lcd)->pin_names[pin], fw_pin_name(own).text);
}

bool fw_connect(fw_circuit *circuit, const char *map, const char *fallback, char *wiring, size_t size,
                vlcd_error *error)
{
    connector self = {circuit, 0, wiring, size, error};
    const vlcd_info *info = vlcd_info_of(circuit->lcd);
    if (!wire_map(&self, map, NULL) || !wire_map(&self, fallback, circuit->board->name))
        return false;
    if (info->i2c) /* the backpack has the pull-ups */
        vlcd_set_levels(circuit->lcd, VLCD_I2C_PINS, (vlcd_levels){VLCD_I2C_PINS, 0});
    if (info->backpack && !info->i2c) {
        default_to(&self, VLCD_SCK, circuit->part.sck);
        default_to(&self, VLCD_SER, circuit->part.mosi);
    }
    bool on_master = info->i2c && circuit->part.has_i2c && !self.taken;
    if (info->backpack)
        vlcd_append(wiring, size, "%s to a %s backpack", on_master ? "the I2C master" : "", info->backpack);
    char missing[200] = "";
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT && !on_master; pin++) {
        if ((info->inputs & ~self.taken & ~info->optional) >> pin & 1)
            vlcd_append(missing, sizeof missing, "%s%s", missing[0] ? ", " : "", info->pin_names[pin]);
        else if ((info->inputs & ~self.taken) >> pin & 1 && pin > VLCD_DB7)
            vlcd_append(wiring, size, ",%s=%d", info->pin_names[pin], vlcd_level_of(info->straps, pin));
    }
    return !missing[0] || vlcd_fail(error, "--map gives no port pin for %s; write each like E=PB2%s", missing,
                                    info->character && !info->backpack ? ", or use --backpack" : "");
}
