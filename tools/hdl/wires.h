/* What the host drives, from the wires that it shares with the display. */
#ifndef VLCD_HDL_WIRES_H
#define VLCD_HDL_WIRES_H

#include <vlcd/tooling/inspect.h>

/* Whether an HDL module with these `ports` suits the display; if not, `error` names the one that does. */
bool hdl_ports_fit(const vlcd_info *info, uint32_t ports, vlcd_error *error);
/* `connected` gathers the pins that have had a level; until then, one that boards strap is strapped. */
vlcd_levels hdl_host_levels(const vlcd_info *info, vlcd_levels wires, vlcd_drive own, bool host_drives,
                            uint32_t *connected);

#endif
