#include "targets.h"

#include "report/report.h"
#include "suite/suite.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#ifdef VLCD_HAVE_AVR
#include "firmware/script.h"
#endif

static const char *const modules[] = {"16x2", "wg12864a", "wg160128b", "wh4004a"};

static const char *put(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(name, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file))
        abort();
    return name;
}

/* Whatever the input, a message says something and is fit to print. */
static void check_message(const vlcd_error *error)
{
    const char *next = error->message;
    do {
        uint32_t character = vlcd_utf8_take(&next);
        if (character != '\n' && !vlcd_printable(character))
            abort();
    } while (*next);
}

static void ignore_signal(void *context, const char *name, int width, uint64_t edges)
{
    (void)context, (void)name, (void)width, (void)edges;
}

/* The run of `vlcd run`, with its reports. */
static void replay(const char *path, const char *module, const char *map, const char *option,
                   const char *value)
{
    static cli_options options;
    vlcd_error error = {""};
    cli_options_init(&options, CLI_RUN);
    options.operand = path;
    options.module = module;
    options.map = map;
    options.quiet = true;
    if (option)
        cli_options_apply(&options, option, value, &error);
    cli_session *session = cli_session_open(&options, &error);
    if (session && cli_session_replay(session) && cli_session_conclude(session)) {
        FILE *sink = fopen("/dev/null", "w");
        cli_print_report(sink, session, false);
        cli_json_report.run(sink, session);
        cli_junit_report.run(sink, session);
        fclose(sink);
    } else {
        check_message(&error);
    }
    cli_session_close(session);
}

/* The input's length picks the way it is read, so that every seed is a plain file. */
static void read_trace(const char *path, size_t size, const char *map)
{
    vlcd_error error = {""};
    vlcd_trace_facts facts;
    if (size % 4 == 1 && !vlcd_list_signals(path, ignore_signal, NULL, &facts, &error))
        check_message(&error);
    else if (size % 4 != 1)
        replay(path, size % 16 == 2 ? modules[size / 16 % 4] : "16x2", map,
               size % 4 == 3 ? "mid-run" : "resolution", size % 4 == 3 ? NULL : "1us");
}

static void text_trace(const uint8_t *bytes, size_t size)
{
    read_trace(put("trace", bytes, size), size, NULL);
}

static void script(const uint8_t *bytes, size_t size)
{
    replay(put("script", bytes, size), modules[size % 4], NULL, "at", "100ms");
}

/* A checksum would stop nearly every mutation, so unless the input is a ZIP it is packed into one: the
 * settings up to the first NUL, and the rest as each of the data members. */
static void archive(const uint8_t *bytes, size_t size, const char *const *members)
{
    if (size >= 2 && !memcmp(bytes, "PK", 2)) {
        text_trace(bytes, size);
        return;
    }
    zip_t *zip = zip_open("trace.zip", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    size_t head = strnlen((const char *)bytes, size), skip = head + (head < size);
    for (size_t i = 0; members[i]; i++) {
        size_t from = i ? (size_t)vlcd_min((int64_t)size, (int64_t)(skip + i - 1)) : 0;
        zip_int64_t index =
            zip_file_add(zip, members[i], zip_source_buffer(zip, bytes + from, i ? size - from : head, 0), 0);
        zip_set_file_compression(zip, (zip_uint64_t)index, i == 1 ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
    }
    zip_close(zip);
    read_trace("trace.zip", size, NULL);
}

static void sigrok(const uint8_t *bytes, size_t size)
{
    archive(bytes, size, (const char *const[]){"metadata", "logic-1-1", "logic-1-2", NULL});
}

static void dsview(const uint8_t *bytes, size_t size)
{
    archive(bytes, size,
            (const char *const[]){"header", "L-0/0", "L-0/1", "L-2/0", "L-4/0", "L-6/0", "L-8/0", "L-10/0",
                                  NULL});
}

static void sal(const uint8_t *bytes, size_t size)
{
    archive(bytes, size, (const char *const[]){"meta.json", "digital-0.bin", NULL});
}

/* The input is the channels' files, one after another. */
static void saleae(const uint8_t *bytes, size_t size)
{
    mkdir("export", 0777);
    const uint8_t *next = bytes, *end = bytes + size;
    for (int channel = 0; channel < 3; channel++) {
        char name[32];
        snprintf(name, sizeof name, "export/digital_%d.bin", channel);
        const uint8_t *stop =
            end - next > 8 ? memmem(next + 1, (size_t)(end - next - 1), "<SALEAE>", 8) : NULL;
        put(name, next, (size_t)((stop ? stop : end) - next));
        next = stop ? stop : next;
    }
    read_trace("export", size, size % 8 ? "E=Channel 1,RS=Channel 0,DB4=Channel 2,DB5=1,DB6=0,DB7=0" : NULL);
}

static void map(const uint8_t *bytes, size_t size)
{
    static const char trace[] =
        "$scope module a $end $var wire 1 ! e $end $var wire 1 \" rs $end $var wire 8 # data [7:0] $end "
        "$var wire 4 $ up[0:3] $end $var real 64 % r $end $scope module b $end $var wire 1 & e $end "
        "$var wire 1 ' d [1] $end $var wire 1 ( d [0] $end $var wire 1 ) scl $end $var wire 1 * sda $end "
        "$upscope $end $upscope $end $enddefinitions $end #0 0! 0\" b0 # #10 1! b1x1 $ #20 0! #30 1! #40 "
        "0!\n";
    put("map", bytes, size);
    replay(put("trace", trace, sizeof trace - 1), modules[size % 4], "@map", NULL, NULL);
}

static void exercise(const char *module, const char *const *settings)
{
    static char text[4 * VLCD_PATH_MAX];
    vlcd_error error = {""};
    vlcd *lcd = vlcd_open(module, settings, &error);
    if (!lcd) {
        check_message(&error);
        return;
    }
    static const uint8_t switch_on[] = {0x3F, 0x0F, 0x9F, 0x38};
    for (size_t i = 0; i < sizeof switch_on; i++) {
        vlcd_write(lcd, 0xFF, VLCD_CONTROL, switch_on[i]);
        vlcd_advance(lcd, 2 * VLCD_S);
        vlcd_write(lcd, 0xFF, VLCD_DATA, 'A');
        vlcd_advance(lcd, 2 * VLCD_S);
    }
    vlcd_describe_module(lcd, text, sizeof text);
    vlcd_text(lcd);
    vlcd_finding_count(lcd);
    vlcd_painter *painter = vlcd_painter_new(lcd, 1, NULL);
    if (painter)
        vlcd_paint(painter, vlcd_scan(lcd, VLCD_PHASE_LIVE));
    vlcd_painter_free(painter);
    vlcd_close(lcd);
}

static void module(const uint8_t *bytes, size_t size)
{
    exercise(put("./module.json", bytes, size), NULL);
}

static void font(const uint8_t *bytes, size_t size)
{
    put("user.font", bytes, size);
    exercise("wh0802a", (const char *const[]){"rom=./user.font", NULL});
}

static void suite(const uint8_t *bytes, size_t size)
{
    cli_suite loaded;
    vlcd_error error = {""};
    if (!cli_suite_load(&loaded, put("./suite.json", bytes, size), &error))
        check_message(&error);
    cli_suite_free(&loaded);
}

static void board(const uint8_t *bytes, size_t size)
{
    vlcd_error error = {""};
    board_description *loaded = board_load(put("./board.json", bytes, size), &error);
    if (!loaded)
        check_message(&error);
    free(loaded);
}

static void golden(const uint8_t *bytes, size_t size)
{
    vlcd_error error = {""};
    vlcd *lcd = vlcd_open("wh0802a", NULL, NULL);
    bool picture = size && (bytes[0] == 'P' || bytes[0] == 0x89);
    vlcd_golden *loaded =
        vlcd_golden_load(lcd, put(picture ? "golden.png" : "golden.txt", bytes, size), &error);
    if (!loaded || !vlcd_golden_matches(loaded, lcd, &error))
        check_message(&error);
    FILE *sink = loaded && size % 8 == 0 ? fopen("/dev/null", "w") : NULL;
    if (sink) {
        vlcd_golden_write_diff(loaded, lcd, 1, sink, NULL);
        fclose(sink);
    }
    vlcd_golden_free(loaded);
    vlcd_close(lcd);
}

static void call(vlcd *lcd, unsigned operation, uint8_t value)
{
    unsigned variant = operation >> 3;
    switch (operation & 7) {
    case 0:
    case 1:
        vlcd_set_pin(lcd, (vlcd_pin)variant, (vlcd_level)(operation & 1 ? value & 1 : value & 7));
        break;
    case 2:
        vlcd_advance(lcd,
                     variant == 31 ? INT64_MAX - value : (vlcd_time)(value - 1) * (INT64_C(1) << variant));
        break;
    case 3:
        vlcd_set_data(lcd, variant & 1 ? 0xF0 : 0xFF, value);
        break;
    case 4:
        vlcd_write(lcd, variant >> 1, (vlcd_register)(variant & 1), value);
        vlcd_advance(lcd, variant & 16 ? 0 : 3 * VLCD_MS);
        break;
    case 5:
        vlcd_read(lcd, value, (vlcd_register)(variant & 1));
        break;
    case 6:
        vlcd_set_source(lcd, value ? "driver.c" : NULL, value);
        vlcd_get_pin(lcd, (vlcd_pin)variant);
        break;
    default:
        if (variant)
            vlcd_release_data(lcd);
        else if (!value)
            vlcd_blank_reason(lcd);
        break;
    }
}

static void pins(const uint8_t *bytes, size_t size)
{
    static const char *const settings[][3] = {{NULL},
                                              {"power_on=1ms", "strict_reads=1"},
                                              {"mid_run=1", "ideal=1"},
                                              {"backpack=pcf8574"},
                                              {"backpack=widehk"},
                                              {"controller=RA6963", "font_width=5"},
                                              {"dual_scan=1"},
                                              {"osc=10kHz"}};
    vlcd *lcd = size > 1 ? vlcd_open(modules[bytes[0] % 4], settings[bytes[1] % 8], NULL) : NULL;
    if (!lcd)
        return;
    if (bytes[1] & 8)
        vlcd_record(lcd, "/dev/null", NULL);
    for (size_t i = 2; i + 1 < size; i += 2)
        call(lcd, bytes[i], bytes[i + 1]);
    char registers[2000];
    vlcd_describe_registers(lcd, registers, sizeof registers);
    vlcd_origin_of(lcd, bytes[0] % vlcd_info_of(lcd)->width, bytes[1] % vlcd_info_of(lcd)->height);
    vlcd_finish(lcd);
    vlcd_finding_count(lcd);
    vlcd_record_end(lcd, NULL);
    vlcd_close(lcd);
}

#ifdef VLCD_HAVE_AVR
static void program(const uint8_t *bytes, size_t size)
{
    vlcd_error error = {""};
    fw_image *image = fw_image_load(put("firmware", bytes, size), (fw_content)(size % 3), &error);
    if (!image)
        check_message(&error);
    fw_image_free(image);
}

static void *open_idler(const fw_setup *setup, fw_circuit *circuit, vlcd_error *error)
{
    (void)setup, (void)error;
    circuit->part = (fw_part){
        {"idler"}, {0, 0xFF, 0xFF, 0xFF}, FW_NO_PIN, FW_NO_PIN, FW_NO_PIN, FW_NO_PIN, true, true, 5000, 0};
    return circuit;
}

static void close_idler(void *core)
{
    (void)core;
}

static void run_idler(void *core, vlcd_time time, fw_state *state)
{
    (void)core;
    state->now = time;
}

/* On a processor that does nothing. A script names files to write, so it may not name any outside the scratch
 * folder. */
static void operation(const uint8_t *bytes, size_t size)
{
    static const fw_processor idler = {"avr",       "firmware", FW_PROGRAM, open_idler,
                                       close_idler, run_idler,  false};
    static const char inputs[] = "{\"extends\": \"lcd-keypad-shield\", \"inputs\": {\"knob\": {\"type\": "
                                 "\"encoder\", \"a\": 2, \"b\": 3}}}";
    static cli_options options;
    if (memchr(bytes, '/', size))
        return;
    vlcd_error error = {""};
    cli_options_init(&options, CLI_RUN);
    options.operand = options.script = put("script", bytes, size);
    options.module = "16x2";
    options.at = 2 * VLCD_S;
    options.quiet = options.board_wired = true;
    options.board = board_load(put("./board.json", inputs, sizeof inputs - 1), &error);
    cli_session *session = cli_session_open(&options, &error);
    fw_machine *machine = fw_machine_open(&(fw_setup){&idler, &options, &(fw_image){0}, NULL, false},
                                          session->lcd, &session->facts, &error);
    char *text = vlcd_read_file("script", NULL, &error);
    if (!text || !fw_script_run(session, machine, text))
        check_message(&error);
    free(text);
    cli_session_close(session);
    fw_machine_close(machine);
    cli_options_release(&options);
}
#endif

const fuzz_target fuzz_targets[] = {
    {"vcd", text_trace},   {"csv", text_trace},
    {"sigrok", sigrok},    {"dsview", dsview},
    {"saleae", saleae},    {"script", script},
    {"map", map},          {"module", module},
    {"font", font},        {"suite", suite},
    {"golden", golden},    {"pins", pins},
    {"board", board},      {"sal", sal},
    {"fst", text_trace},   {"i2c", text_trace},
#ifdef VLCD_HAVE_AVR
    {"firmware", program}, {"operation", operation},
#endif
    {NULL, NULL},
};
