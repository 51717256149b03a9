#include "hdl/wires.h"

bool hdl_ports_fit(const vlcd_info *info, uint32_t ports, vlcd_error *error)
{
    uint32_t selects = info->inputs & 0xFu << VLCD_CS1;
    if (!(info->inputs & ~info->optional & ~ports) && !(ports & ~info->inputs & ~VLCD_BIT(VLCD_RST)))
        return true;
    if (info->backpack)
        return vlcd_fail(error, "a %s backpack needs %s", info->backpack,
                         info->i2c ? "vlcd_i2c" : "a dump and `vlcd run`; it has no HDL module");
    if (info->character)
        return vlcd_fail(error, "%s needs vlcd_character%s", info->name,
                         info->inputs & VLCD_BIT(VLCD_E2) ? "_dual" : "");
    if (info->inputs & VLCD_BIT(VLCD_WR))
        return vlcd_fail(error, "%s needs vlcd_t6963c", info->name);
    return vlcd_fail(error, "%s needs vlcd_nt7108 with SELECTS = %d", info->name,
                     __builtin_popcount(selects));
}

vlcd_levels hdl_host_levels(const vlcd_info *info, vlcd_levels wires, vlcd_drive own, bool host_drives,
                            uint32_t *connected)
{
    *connected |= wires.high | ~wires.unknown;
    uint32_t strapped = info->optional & ~*connected;
    wires.high |= info->straps.high & strapped;
    wires.unknown &= info->straps.unknown | ~strapped;
    /* Under the display's own drive, the host shows only where the wire is not what the display makes it. */
    uint32_t shared = own.driven & VLCD_DB_PINS;
    uint32_t fought =
        host_drives ? shared : shared & ~own.settling & (wires.unknown | (wires.high ^ own.high));
    wires = vlcd_with_level(wires, shared, VLCD_UNDRIVEN);
    wires = vlcd_with_level(wires, fought & own.high, VLCD_LOW);
    return vlcd_with_level(wires, fought & ~own.high, VLCD_HIGH);
}
