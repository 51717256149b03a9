#include "hdl/display.h"

#include "hdl/options.h"
#include "hdl/wires.h"
#include "report/report.h"
#include "run/files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PRINTED_PER_RULE = 10 };

struct hdl_display {
    int number;
    bool two_state;
    uint32_t connected;
    cli_session *session; /* NULL once it has ended */
    cli_options options;
    vlcd_error error;
    char instance[VLCD_PATH_MAX], module[VLCD_PATH_MAX], words[];
};

static hdl_display *displays[HDL_MAX_DISPLAYS];
static int display_count, worst_status;

int hdl_number_of(const hdl_display *display)
{
    return display->number;
}

hdl_display *hdl_numbered(int number)
{
    return displays[number];
}

_Noreturn static void leave(int status)
{
    fflush(NULL);
    _exit(status);
}

void hdl_refuse(hdl_display *display, const char *why)
{
    vlcd_set_error(&display->error, "%s: %s", display->instance, why);
    for (int i = 0; i < display_count; i++) {
        cli_session_close(displays[i]->session);
        if (displays[i] != display)
            cli_spoil_junit(&displays[i]->options, displays[i]->instance, display->error.message);
    }
    leave(cli_refuse(&display->options, &display->error, NULL));
}

void hdl_end(hdl_display *display, vlcd_time time)
{
    cli_session *session = display->session;
    if (!session)
        return;
    vlcd_advance_to(session->lcd, time);
    vlcd_finish(session->lcd);
    display->session = NULL;
    worst_status = (int)vlcd_max(worst_status, cli_session_end(session, true));
}

/* Only Icarus has a call that sets the exit status. A simulator's own failure stands. */
static void end_with_process(int status, void *context)
{
    (void)context;
    for (int i = 0; i < display_count; i++)
        hdl_end(displays[i], 0);
    if (worst_status && !status)
        leave(worst_status);
}

static void print_finding(void *context, const vlcd_finding *finding)
{
    const hdl_display *display = context;
    FILE *out = cli_options_use_stdout(&display->options) ? stderr : stdout;
    if (finding->count <= PRINTED_PER_RULE)
        fprintf(out, "vlcd: %s at %s: %s: %s: %s%s\n", display->instance, vlcd_time_label(finding->time).text,
                vlcd_severity_name(finding->severity), finding->rule, finding->message,
                finding->count == PRINTED_PER_RULE ? " More of these are only counted." : "");
}

static bool check_files(hdl_display *display)
{
    cli_files files = {0};
    for (int i = 0; i < display_count; i++)
        cli_files_add_run(&files, &displays[i]->options);
    return display->options.files_checked = cli_files_check(&files, &display->error);
}

static bool prepare(hdl_display *self, const hdl_request *request)
{
    cli_options *options = &self->options;
    cli_options_init(options, CLI_HDL);
    options->operand = self->instance;
    options->module = self->module;
    if (request->ports & VLCD_I2C_PINS && !cli_options_set(options, "backpack", "pcf8574", &self->error))
        return false;
    if (!hdl_options_read(options, self->words, &self->error) || !cli_options_check(options, &self->error) ||
        !check_files(self))
        return false;
    self->session = cli_session_open(options, &self->error);
    return self->session && hdl_ports_fit(vlcd_info_of(self->session->lcd), request->ports, &self->error);
}

hdl_display *hdl_open(const hdl_request *request)
{
    size_t size = strlen(request->options) + 1;
    hdl_display *self = display_count < HDL_MAX_DISPLAYS ? calloc(1, sizeof *self + size) : NULL;
    if (!self || (!display_count && on_exit(end_with_process, NULL))) {
        fprintf(stderr, "vlcd: no room for another display; the limit is %d\n", HDL_MAX_DISPLAYS);
        leave(CLI_UNUSABLE);
    }
    self->number = display_count;
    self->two_state = request->two_state;
    displays[display_count++] = self;
    vlcd_format(self->instance, sizeof self->instance, "%s", request->instance);
    snprintf(self->module, sizeof self->module, "%s", request->module);
    memcpy(self->words, request->options, size);
    if (!prepare(self, request))
        hdl_refuse(self, self->error.message);
    self->session->facts.format = request->simulator;
    vlcd_set_hdl(self->session->lcd);
    if (!self->options.quiet)
        vlcd_on_finding(self->session->lcd, print_finding, self);
    return self;
}

vlcd_drive hdl_step(hdl_display *display, vlcd_time time, vlcd_levels wires)
{
    if (!display->session)
        return (vlcd_drive){.until = INT64_MAX};
    vlcd *lcd = display->session->lcd;
    if (time > vlcd_now(lcd))
        vlcd_advance_to(lcd, time);
    /* If the wires change under a new drive, the simulator calls again in this instant. */
    vlcd_drive drive = vlcd_get_drive(lcd);
    vlcd_levels host =
        hdl_host_levels(vlcd_info_of(lcd), wires, drive, wires.high & HDL_HOST_DRIVES, &display->connected);
    vlcd_set_pins(lcd, time, host.high, host.unknown);
    drive.until = vlcd_get_drive(lcd).until;
    if (display->two_state)
        drive.high ^= drive.settling;
    return drive;
}
