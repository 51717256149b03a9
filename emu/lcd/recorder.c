/* Records a run as a VCD: the host's levels, the chips' answers and their busy flags. */
#include "chips/nt7108/nt7107.h"
#include "formats/vcd/writer.h"
#include "lcd/dispatch.h"

#include <stdlib.h>

typedef struct {
    vlcd *lcd;
    vlcd_output *output;
    vlcd_vcd_writer writer;
    uint32_t pins;
} recorder;

static void begin(recorder *self, vlcd_time first)
{
    static const char *const busy[VLCD_MAX_CHIPS] = {"busy1", "busy2", "busy3", "busy4",
                                                     "busy5", "busy6", "busy7", "busy8"};
    const vlcd *lcd = self->lcd;
    vlcd_vcd_writer *writer = &self->writer;
    self->pins = lcd->info.pins | lcd->info.inputs;
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (self->pins >> pin & 1)
            writer->names[writer->count++] = lcd->info.pin_names[pin];
    writer->names[writer->count++] = VLCD_SAMPLE_NAME;
    for (unsigned chip = 0; chip < lcd->info.chips; chip++)
        writer->names[writer->count++] = lcd->info.chips > 1 ? busy[chip] : "busy";
    for (size_t i = 0; i < VLCD_SCAN_SIGNALS && lcd->module.record_scan; i++)
        writer->names[writer->count++] = vlcd_nt7107_names[i];
    vlcd_vcd_begin(writer, first, lcd->module.config.resolution);
}

/* Returns when a signal next changes by itself. */
static vlcd_time put(recorder *self, vlcd_time time)
{
    const vlcd *lcd = self->lcd;
    vlcd_time event, until = VLCD_FOREVER;
    vlcd_levels levels = vlcd_wires_at(lcd, time, &event);
    char values[VLCD_VCD_SIGNALS], *next = values;
    if (!self->writer.count)
        begin(self, time);
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++)
        if (self->pins >> pin & 1)
            *next++ = "01zx"[vlcd_level_of(levels, pin)];
    *next++ = levels.high & VLCD_BIT(VLCD_SAMPLE) ? '1' : '0';
    for (unsigned chip = 0; chip < lcd->info.chips; chip++)
        *next++ = vlcd_busy_now(vlcd_chip(lcd, chip), &lcd->module.config, time) ? '1' : '0';
    unsigned scan = lcd->module.record_scan ? vlcd_nt7107_signals(&lcd->module.config, time, &until) : 0;
    for (size_t i = 0; i < VLCD_SCAN_SIGNALS; i++)
        *next++ = scan >> i & 1 ? '1' : '0';
    vlcd_vcd_put(&self->writer, time, levels.high & VLCD_BIT(VLCD_HOLE) ? NULL : values);
    return vlcd_min(until, event);
}

static void pass(void *context, vlcd_time until)
{
    recorder *self = context;
    vlcd_time now = self->lcd->state.now;
    if (now == -VLCD_TIME_MAX) /* before a trace's first step */
        return;
    for (vlcd_time time = now; time < until;)
        time = put(self, time);
}

static void discard(void *context)
{
    recorder *self = context;
    vlcd_output_discard(self->output);
    free(self);
}

bool vlcd_record(vlcd *lcd, const char *path, vlcd_error *error)
{
    if (lcd->recorder.context)
        return vlcd_fail(error, "%s: a recording is already under way", path);
    recorder *self = calloc(1, sizeof *self);
    if (!self)
        return vlcd_fail(error, "%s: out of memory", path);
    self->lcd = lcd;
    self->output = vlcd_output_open(path, error);
    if (!self->output) {
        free(self);
        return false;
    }
    self->writer.out = vlcd_output_stream(self->output);
    lcd->recorder.context = self;
    lcd->recorder.pass = pass;
    lcd->recorder.discard = discard;
    return true;
}

bool vlcd_record_end(vlcd *lcd, vlcd_error *error)
{
    recorder *self = lcd->recorder.context;
    if (!self)
        return vlcd_fail(error, "no recording is under way");
    vlcd_commit(lcd);
    put(self, lcd->state.now);
    vlcd_vcd_end(&self->writer, lcd->state.now);
    bool written = vlcd_output_commit(self->output, error);
    free(self);
    lcd->recorder.context = NULL;
    return written;
}
