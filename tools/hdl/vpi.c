/* Icarus Verilog: $vlcd_attach(MODULE, OPTIONS, PORTS, pins, drive). The waits are made here, so that vlcd.v
 * needs no `timescale, which would reach into the files that follow it. */
#include "hdl/display.h"

#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

/* Powers of ten, in seconds. */
enum { PICOSECOND = -12, COARSEST = -6 };

typedef struct {
    hdl_display *display;
    vpiHandle pins, drive;
    int64_t ps_per_tick, ticks_per_ps; /* one of them is 1 */
    vlcd_time waking;                  /* the next call that is asked for, if it is still to come */
} link;

static vlcd_time now_of(const link *self)
{
    s_vpi_time now = {.type = vpiSimTime};
    vpi_get_time(NULL, &now);
    uint64_t ticks = ((uint64_t)now.high << 32 | now.low) / (uint64_t)self->ticks_per_ps;
    return ticks < (uint64_t)(VLCD_TIME_MAX / self->ps_per_tick) ? (vlcd_time)ticks * self->ps_per_tick
                                                                 : VLCD_TIME_MAX;
}

static void call_back(link *self, PLI_INT32 reason, PLI_INT32 (*routine)(p_cb_data), uint64_t delay)
{
    s_vpi_time time = {reason == cbAfterDelay ? vpiSimTime : vpiSuppressTime, (PLI_UINT32)(delay >> 32),
                       (PLI_UINT32)delay, 0};
    s_vpi_value value = {.format = vpiSuppressVal};
    s_cb_data request = {reason, routine,     reason == cbValueChange ? self->pins : NULL, &time, &value,
                         0,      (char *)self};
    vpi_free_object(vpi_register_cb(&request));
}

static PLI_INT32 step(p_cb_data call)
{
    link *self = (link *)call->user_data;
    vlcd_time now = now_of(self);
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(self->pins, &value);
    vlcd_drive drive =
        hdl_step(self->display, now,
                 (vlcd_levels){(uint32_t)value.value.vector->aval, (uint32_t)value.value.vector->bval});
    if (drive.until < VLCD_TIME_MAX && (self->waking <= now || drive.until < self->waking)) {
        int64_t steps = (drive.until - now + self->ps_per_tick - 1) / self->ps_per_tick;
        self->waking = now + steps * self->ps_per_tick;
        call_back(self, cbAfterDelay, step, (uint64_t)(steps * self->ticks_per_ps));
    }
    s_vpi_vecval levels = {(PLI_INT32)(drive.high | drive.settling),
                           (PLI_INT32)((~drive.driven | drive.settling) & VLCD_WIRES)};
    value.value.vector = &levels;
    vpi_put_value(self->drive, &value, NULL, vpiNoDelay);
    return 0;
}

static PLI_INT32 end(p_cb_data call)
{
    link *self = (link *)call->user_data;
    hdl_end(self->display, now_of(self));
    return 0;
}

static char *text_of(vpiHandle handle)
{
    s_vpi_value value = {.format = vpiStringVal};
    vpi_get_value(handle, &value);
    return strdup(value.value.str ? value.value.str : "");
}

static PLI_INT32 attach(PLI_BYTE8 *unused) // NOLINT(readability-non-const-parameter): VPI's type
{
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL), list = vpi_iterate(vpiArgument, call);
    char *module = text_of(vpi_scan(list)), *options = text_of(vpi_scan(list));
    s_vpi_value ports = {.format = vpiIntVal};
    vpi_get_value(vpi_scan(list), &ports);
    link *self = malloc(sizeof *self);
    if (!self || !module || !options)
        abort();
    *self = (link){.ps_per_tick = 1, .ticks_per_ps = 1};
    self->pins = vpi_scan(list);
    self->drive = vpi_scan(list);
    vpi_free_object(list);
    const char *instance = vpi_get_str(vpiFullName, vpi_handle(vpiScope, vpi_handle(vpiScope, call)));
    self->display = hdl_open(
        &(hdl_request){"Icarus Verilog", instance, module, options, (uint32_t)ports.value.integer, false});
    free(module);
    free(options);

    int precision = vpi_get(vpiTimePrecision, NULL);
    if (precision > COARSEST)
        hdl_refuse(
            self->display,
            "the simulation's precision is coarser than 1 us; begin the testbench with `timescale 1ns/1ps");
    for (int power = PICOSECOND; power < precision; power++)
        self->ps_per_tick *= 10;
    for (int power = precision; power < PICOSECOND; power++)
        self->ticks_per_ps *= 10;
    call_back(self, cbValueChange, step, 0);
    call_back(self, cbEndOfSimulation, end, 0);
    return step(&(s_cb_data){.user_data = (char *)self});
}

static void start(void)
{
    vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysTask, .tfname = "$vlcd_attach", .calltf = attach});
}

VLCD_API void (*vlcd_startup[])(void) __asm__("vlog_startup_routines") = {start, NULL};
