/* The table of options: a new option is one row. */
#include "run/option_values.h"

#include <string.h>

#define AT(member) offsetof(cli_options, member)
enum {
    JUDGE = CLI_RUN | CLI_AVR | CLI_HDL,
    TRACE = CLI_RUN | CLI_DECODE | CLI_VIEW,
    MODEL = CLI_WITH_MODULE,
    ALL = 0xFFF,
    FIRMWARE_ONLY = 0x1000,
    FIRMWARE = CLI_RUN | CLI_AVR | FIRMWARE_ONLY,
    CIRCUIT = FIRMWARE | CLI_VIEW,
};

/* A row with no function is a heading in the help. */
static const cli_option table[] = {
    {"Firmware", .commands = JUDGE | CLI_VIEW},
    {"board", "NAME|FILE", CIRCUIT, cli_take_name_or_path, AT(board_name),
     "the part, clock, pin names and inputs: uno, bluepill, ..."},
    {"mcu", "NAME", CIRCUIT, cli_take_word, AT(mcu),
     "the part, such as atmega328p (default: from the ELF file)"},
    {"clock", "FREQ", CIRCUIT, cli_take_clock, 0, "an AVR's clock or an STM32's crystal, such as 16MHz"},
    {"script", "FILE", FIRMWARE, cli_take_path, AT(script),
     "operate the firmware; the run ends with the script"},
    {"eeprom", "FILE", CIRCUIT, cli_take_path, AT(eeprom), "what the EEPROM holds, as Intel HEX or raw"},
    {"serial", "FILE", FIRMWARE, cli_take_output, CLI_SERIAL, "write what the UART sent"},
    {"idle", "TIME", FIRMWARE, cli_take_duration, AT(idle),
     "end once the screen has stood this long (default 3s)"},
    {"time-limit", "TIME", FIRMWARE, cli_take_duration, AT(time_limit),
     "end here, unless --at or --script is given (default 30s)"},
    {"strict-reads", NULL, CIRCUIT, cli_take_setting, 0, "withhold read data until the data delay is over"},
    {"no-skip", NULL, CIRCUIT, cli_take_switch, AT(no_skip), "run every turn of delay and idle loops"},
    {"view", NULL, FIRMWARE, cli_take_switch, AT(view), "open the viewer on the run afterwards"},
    {"Module and wiring", .commands = MODEL | CLI_MODULES},
    {"module", "NAME|FILE", MODEL, cli_take_name_or_path, AT(module),
     "a built-in module, a part number or a JSON file"},
    {"set", "KEY=VALUE", MODEL | CLI_MODULES, cli_take_field, 0,
     "override a field: controller, vdd, rom, font_width, ..."},
    {"map", "PIN=SIGNAL,...", CLI_WITH_INPUT, cli_take_map, 0,
     "wiring: RW=0 ties, CS1=!cs inverts, DB=data is a bus; or @FILE"},
    {"backpack", "NAME", MODEL, cli_take_setting, 0,
     "the module is behind this board: pcf8574, mcp23017, 74hc595, ..."},
    {"i2c-address", "HEX", MODEL, cli_take_setting, 0, "the backpack's address"},
    {"The run", .commands = MODEL},
    {"at", "TIME", CLI_WITH_INPUT, cli_take_time, AT(at), "stop at this time: 270ms, 1.5s, 40us"},
    {"power-on", "TIME", MODEL, cli_take_setting, 0, "when the supply came up (default: long before)"},
    {"osc", "slow|typ|fast|FREQ", MODEL, cli_take_setting, 0,
     "state the controller's clock; busy times then hold in full"},
    {"all-parts", NULL, CLI_RUN | CLI_AVR, cli_take_switch, AT(all_parts),
     "also judge it on every variant, supply and clock corner"},
    {"resolution", "TIME", TRACE, cli_take_setting, 0, "the sample period, where the file does not give it"},
    {"time-unit", "TIME", TRACE, cli_take_setting, 0,
     "what 1 on the file's time axis is, whatever the file says"},
    {"mid-run", NULL, TRACE, cli_take_setting, 0, "the trace begins after the initialisation"},
    {"bus-width", "4|8", TRACE, cli_take_setting, 0, "the bus mode for --mid-run (default: from the wiring)"},
    {"ideal", NULL, MODEL, cli_take_setting, 0, "execute even what a busy chip would drop"},
    {"ram", "noise|zero", MODEL, cli_take_setting, 0, "what unwritten RAM holds (default noise)"},
    {"Exit status", .commands = JUDGE | CLI_DECODE | CLI_TEST},
    {"allow", "RULE,...", JUDGE | CLI_DECODE, cli_take_allow, 0, "report this rule, but do not fail on it"},
    {"fail-on", "error|warning|never", JUDGE | CLI_DECODE, cli_take_fail_on, 0,
     "which findings fail the run (default error)"},
    {"expect", "FILE", JUDGE, cli_take_expectation, CLI_AT_END,
     "compare the last screen with a .txt, .pbm or .png"},
    {"expect-at", "TIME=FILE", JUDGE, cli_take_expectation, CLI_AT_TIME, "compare the screen at a time"},
    {"expect-by", "TIME=FILE", JUDGE, cli_take_expectation, CLI_BY_TIME,
     "require the screen to appear before a deadline"},
    {"ignore", "X,Y,W,H", JUDGE, cli_take_region, false, "leave these dots out of comparisons; from 0"},
    {"ignore-cells", "COL,ROW,W,H", JUDGE, cli_take_region, true,
     "leave these characters out of comparisons; from 1"},
    {"update", NULL, JUDGE | CLI_TEST, cli_take_switch, AT(update),
     "rewrite the goldens instead of comparing"},
    {"Outputs (- is standard output)", .commands = JUDGE | CLI_TEST},
    {"text", "FILE", JUDGE, cli_take_output, CLI_TEXT, "the screen as text"},
    {"dots", "FILE", JUDGE, cli_take_output, CLI_DOTS, "the screen as a PBM bitmap"},
    {"png", "FILE", JUDGE, cli_take_output, CLI_PNG, "a picture of the module"},
    {"diff", "FILE", JUDGE, cli_take_output, CLI_DIFF, "a PNG of expected, actual and their difference"},
    {"gif", "FILE", JUDGE, cli_take_output, CLI_GIF, "the run as an animation"},
    {"frames", "FOLDER", JUDGE, cli_take_output, CLI_FRAMES, "each settled screen as a numbered PNG"},
    {"vcd", "FILE", JUDGE, cli_take_output, CLI_VCD, "the pins, with the chips' answers and busy flags"},
    {"json", "FILE", JUDGE | CLI_TEST, cli_take_output, CLI_JSON, "the report for programs"},
    {"junit", "FILE", JUDGE | CLI_TEST, cli_take_output, CLI_JUNIT, "the report for a CI server"},
    {"html", "FILE", JUDGE | CLI_TEST, cli_take_output, CLI_HTML,
     "the report as one web page, with timing diagrams"},
    {"Options", .commands = ALL},
    {"scale", "N", JUDGE | CLI_VIEW, cli_take_count, AT(scale), "pixels per dot in pictures"},
    {"blink", "plain|other", JUDGE, cli_take_setting, 0, "the phase in which stills show blinking things"},
    {"exposure", "TIME", JUDGE, cli_take_exposure, AT(exposure),
     "average the picture over this much time before the end"},
    {"record-scan", NULL, JUDGE, cli_take_setting, 0, "add the NT7107's CL, FRM and M to --vcd"},
    {"settle", "TIME", JUDGE, cli_take_duration, AT(settle),
     "how long a screen must stand for --frames (default 20ms)"},
    {"unfolded", NULL, CLI_DECODE, cli_take_switch, AT(unfolded), "one line for every strobe"},
    {"paused", NULL, CLI_VIEW, cli_take_switch, AT(paused), "open paused"},
    {"pause-on", "error|warning|never", CLI_VIEW, cli_take_fail_on, 0,
     "which findings pause it (default never)"},
    {"speed", "FACTOR", CLI_VIEW, cli_take_speed, 0, "of playback; 0.01 is a hundred times slower than life"},
    {"jobs", "N", CLI_TEST, cli_take_count, AT(jobs), "tests at a time (default: one per core)"},
    {"markdown", NULL, CLI_EXPLAIN, cli_take_switch, AT(markdown), "every rule in full, as Markdown"},
    {"quiet", NULL, JUDGE | CLI_TEST, cli_take_switch, AT(quiet), "print nothing unless the run fails"},
    {"help", NULL, ALL & ~CLI_HDL, cli_take_switch, AT(help), "show this help"},
};

void cli_options_init(cli_options *options, cli_command command)
{
    *options = (cli_options){.command = command,
                             .at = VLCD_FOREVER,
                             .settle = 20 * VLCD_MS,
                             .fail_on = VLCD_ERROR + (command == CLI_VIEW),
                             .speed = 1000000,
                             .idle = 3 * VLCD_S,
                             .time_limit = 30 * VLCD_S};
}

void cli_options_copy_silently(cli_options *options, const cli_options *from)
{
    *options = *from;
    memset(options->outputs, 0, sizeof options->outputs);
    options->exposure = 0;
    options->all_parts = false;
    options->quiet = true;
}

static const cli_option *find(cli_command command, const char *name, const char *dashes, vlcd_error *error)
{
    vlcd_guess guess = {.word = name};
    for (const cli_option *row = table; row < table + VLCD_COUNT(table); row++) {
        if (row->apply && !strcmp(name, row->name)) {
            vlcd_set_error(error, "%s%s does not apply to this command", dashes, name);
            return row->commands & command ? row : NULL;
        }
        if (row->apply && row->commands & command)
            vlcd_guess_offer(&guess, row->name);
    }
    vlcd_set_error(error, "unknown option %s%s; did you mean %s%s?", dashes, name, dashes, guess.best);
    return NULL;
}

bool cli_options_find(cli_command command, const char *name, bool *takes_value, vlcd_error *error)
{
    const cli_option *row = find(command, name, "--", error);
    *takes_value = row && row->placeholder;
    return row;
}

bool cli_options_apply(cli_options *options, const char *name, const char *value, vlcd_error *error)
{
    const char *dashes = options->beside ? "" : "--";
    cli_request given = {options, find(options->command, name, dashes, error), value ? value : "true", error};
    if (!given.row)
        return false;
    if (given.row->commands & FIRMWARE_ONLY)
        options->for_firmware = given.row->name;
    else if (given.row->commands == TRACE)
        options->for_traces = given.row->name;
    if (!*given.value)
        return vlcd_fail(error, "%s%s: the value is empty", dashes, name);
    return given.row->apply(&given) ||
           vlcd_fail(error, "%s%s %.200s: %s", dashes, name, given.value, error->message);
}

void cli_options_list(cli_command command, FILE *out)
{
    for (const cli_option *row = table; row < table + VLCD_COUNT(table); row++) {
        if (!(row->commands & command))
            continue;
        vlcd_label left;
        vlcd_format(left.text, sizeof left.text, "%s--%s %s", strcmp(row->name, "module") ? "" : "-m, ",
                    row->name, row->placeholder ? row->placeholder : "");
        if (row->apply)
            fprintf(out, "  %-30s %s\n", left.text, row->help);
        else
            fprintf(out, "\n%s:\n", row->name);
    }
}
