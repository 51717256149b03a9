#include "hdl/foreign.h"

#include "hdl/display.h"

#include <string.h>

/* Verilator 5.006 wraps longer delays. */
#define LONGEST_WAIT VLCD_MS
/* GHDL does not tell when a simulation ends, so after a change the display looks at the time for this long,
 * which covers the slowest instruction and a frame. */
#define FOLLOW_UP (25 * VLCD_MS)

static struct {
    vlcd_drive drive;
    vlcd_levels wires;
    vlcd_time waking, changed;
} links[HDL_MAX_DISPLAYS];

int vlcd_hdl_open(const char *simulator, const char *instance, const char *module, const char *options,
                  int ports)
{
    bool verilator = !strcmp(simulator, "Verilator");
    char name[VLCD_PATH_MAX];
    vlcd_format(name, sizeof name, "%s",
                instance + (verilator ? strncmp(instance, "TOP.", 4) ? 0 : 4 : *instance == ':'));
    /* The name is that of the core within the display: tb.lcd.core, or tb:lcd:core: */
    char *core = vlcd_ends_with(name, ".core")    ? name + strlen(name) - 5
                 : vlcd_ends_with(name, ":core:") ? name + strlen(name) - 6
                                                  : NULL;
    if (core)
        *core = '\0';
    return hdl_number_of(hdl_open(
        &(hdl_request){verilator ? "Verilator" : "GHDL", name, module, options, (uint32_t)ports, verilator}));
}

static vlcd_time from_nanoseconds(double nanoseconds)
{
    return nanoseconds * 1000 < (double)VLCD_TIME_MAX ? (vlcd_time)__builtin_llround(nanoseconds * 1000)
                                                      : VLCD_TIME_MAX;
}

static int step(int number, vlcd_time now, vlcd_levels wires, vlcd_time follow_up)
{
    if (wires.high != links[number].wires.high || wires.unknown != links[number].wires.unknown)
        links[number].changed = now;
    links[number].wires = wires;
    links[number].drive = hdl_step(hdl_numbered(number), now, wires);
    vlcd_time until = links[number].drive.until;
    if (until >= VLCD_TIME_MAX && now >= links[number].changed + follow_up)
        return 0;
    until = vlcd_min(until, now + LONGEST_WAIT);
    if (links[number].waking > now && links[number].waking <= until)
        return 0;
    vlcd_time wait = (until - now + VLCD_NS - 1) / VLCD_NS;
    links[number].waking = now + wait * VLCD_NS;
    return (int)wait;
}

int vlcd_hdl_step(int number, double nanoseconds, int high, int unknown)
{
    return step(number, from_nanoseconds(nanoseconds), (vlcd_levels){(uint32_t)high, (uint32_t)unknown}, 0);
}

int vlcd_hdl_step_fs(int number, int64_t femtoseconds, int high, int unknown)
{
    links[number].waking = 0; /* a VHDL wait ends with any event */
    return step(number, femtoseconds / 1000, (vlcd_levels){(uint32_t)high, (uint32_t)unknown}, FOLLOW_UP);
}

int vlcd_hdl_drive(int number, int word)
{
    const vlcd_drive *drive = &links[number].drive;
    return (int)(word == 0 ? drive->driven : word == 1 ? drive->high : drive->settling);
}

void vlcd_hdl_end(int number, double nanoseconds)
{
    hdl_end(hdl_numbered(number), from_nanoseconds(nanoseconds));
}
