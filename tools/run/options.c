#include "run/options.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct option option;
typedef struct {
    cli_options *options;
    const option *row;
    const char *value;
    vlcd_error *error;
} request;

struct option {
    const char *name, *placeholder; /* no placeholder: a switch */
    unsigned commands;
    bool (*apply)(const request *given);
    size_t argument; /* an offset in cli_options, or an enumerator */
    const char *help;
};

static void *target(const request *given)
{
    return (char *)given->options + given->row->argument;
}

static const char *keep(cli_options *options, const char *first, const char *second, vlcd_error *error)
{
    char *copy = options->pool + options->pool_used;
    size_t size = strlen(first) + strlen(second) + 1;
    if (size > sizeof options->pool - options->pool_used) {
        vlcd_set_error(error, "the options are too long");
        return NULL;
    }
    snprintf(copy, size, "%s%s", first, second);
    options->pool_used += size;
    return copy;
}

static const char *keep_path(cli_options *options, const char *prefix, const char *path, vlcd_error *error)
{
    char resolved[VLCD_PATH_MAX + 1];
    if (options->beside && !strcmp(path, "-")) {
        vlcd_set_error(error, "a suite cannot use standard input or output");
        return NULL;
    }
    vlcd_path_beside(resolved, sizeof resolved, options->beside ? options->beside : "", path);
    return keep(options, prefix, resolved, error);
}

const char *cli_options_path(cli_options *options, const char *path, vlcd_error *error)
{
    return keep_path(options, "", path, error);
}

static bool has_room(const request *given, size_t count)
{
    return count < CLI_MAX_LIST || vlcd_fail(given->error, "more than the limit of %d", CLI_MAX_LIST);
}

static bool a_switch(const request *given)
{
    return vlcd_parse_flag(given->value, target(given)) || vlcd_fail(given->error, "expected true or false");
}

static bool a_word(const request *given)
{
    return (*(const char **)target(given) = keep(given->options, "", given->value, given->error));
}

static bool a_time(const request *given)
{
    return vlcd_parse_time(given->value, target(given)) ||
           vlcd_fail(given->error, "expected a time with a unit, such as 270ms, 1.5s or 40us");
}

static bool a_duration(const request *given)
{
    return a_time(given) &&
           (*(vlcd_time *)target(given) >= VLCD_US || vlcd_fail(given->error, "expected at least 1us"));
}

static bool a_count(const request *given)
{
    int64_t count = 0, most = target(given) == &given->options->scale ? VLCD_MAX_SCALE : 256;
    bool valid = vlcd_parse_integer(given->value, 1, most, &count);
    *(int *)target(given) = (int)count;
    return valid || vlcd_fail(given->error, "expected a whole number from 1 to %d", (int)most);
}

static bool a_module(const request *given)
{
    bool is_path = strpbrk(given->value, "./");
    return is_path ? (given->options->module =
                          cli_options_path(given->options, given->value, given->error)) != NULL
                   : a_word(given);
}

static bool a_map(const request *given)
{
    cli_options *options = given->options;
    bool is_file = *given->value == '@';
    if (options->map && (is_file || *options->map == '@'))
        return vlcd_fail(given->error, "a map file cannot be combined with another map");
    const char *before = options->map ? keep(options, options->map, ",", given->error) : "";
    if (before)
        options->map = is_file ? keep_path(options, "@", given->value + 1, given->error)
                               : keep(options, before, given->value, given->error);
    return before && options->map;
}

static bool add_setting(const request *given, const char *setting)
{
    if (!setting || !has_room(given, given->options->setting_count))
        return false;
    given->options->settings[given->options->setting_count++] = setting;
    return true;
}

static bool a_field(const request *given)
{
    const char *value = given->value;
    bool font_file = !strncmp(value, "rom=", 4) && strpbrk(value, "./");
    return add_setting(given, font_file ? keep_path(given->options, "rom=", value + 4, given->error)
                                        : keep(given->options, "", value, given->error));
}

/* --power-on X is the library's setting power_on=X. */
static bool a_setting(const request *given)
{
    vlcd_label key;
    vlcd_format(key.text, sizeof key.text, "%s=", given->row->name);
    for (char *dash; (dash = strchr(key.text, '-'));)
        *dash = '_';
    return add_setting(given, keep(given->options, key.text, given->value, given->error));
}

static bool an_output(const request *given)
{
    const char **path = &given->options->outputs[given->row->argument];
    if (*path && !given->options->beside)
        return vlcd_fail(given->error, "given twice");
    return (*path = cli_options_path(given->options, given->value, given->error));
}

static bool an_expectation(const request *given)
{
    cli_options *options = given->options;
    cli_expectation expectation = {(cli_when)given->row->argument, VLCD_FOREVER, given->value};
    if (expectation.when != CLI_AT_END) {
        vlcd_label time;
        size_t length = strcspn(given->value, "=");
        vlcd_format(time.text, sizeof time.text, "%.*s", (int)length, given->value);
        if (!given->value[length] || !vlcd_parse_time(time.text, &expectation.time))
            return vlcd_fail(given->error, "expected TIME=FILE, such as 250ms=splash.png");
        expectation.path += length + 1;
    }
    vlcd_still kind;
    if (!vlcd_still_of_path(expectation.path, &kind, given->error) ||
        !has_room(given, options->expectation_count))
        return false;
    expectation.path = cli_options_path(options, expectation.path, given->error);
    options->expectations[options->expectation_count++] = expectation;
    return expectation.path;
}

static bool a_region(const request *given)
{
    cli_region region = {.in_cells = given->row->argument};
    int *const parts[] = {&region.box.x, &region.box.y, &region.box.width, &region.box.height};
    const char *text = given->value;
    for (size_t i = 0; i < VLCD_COUNT(parts); i++) {
        vlcd_label part;
        int64_t number;
        size_t length = strcspn(text, ",");
        vlcd_format(part.text, sizeof part.text, "%.*s", (int)length, text);
        if (!vlcd_parse_integer(vlcd_trim(part.text), i >= 2 || region.in_cells, 10000, &number) ||
            (i == 3) != !text[length])
            return vlcd_fail(given->error, "expected %s, counted from %d", given->row->placeholder,
                             region.in_cells);
        *parts[i] = (int)number;
        text += length + (i < 3);
    }
    if (!has_room(given, given->options->ignored_count))
        return false;
    given->options->ignored[given->options->ignored_count++] = region;
    return true;
}

static bool allow(const request *given)
{
    for (const char *text = given->value;; text++) {
        vlcd_label name;
        vlcd_rule_id rule;
        size_t length = strcspn(text, ",");
        vlcd_format(name.text, sizeof name.text, "%.*s", (int)length, text);
        if (!vlcd_rule_find(vlcd_trim(name.text), &rule, given->error))
            return false;
        given->options->allowed[rule] = true;
        text += length;
        if (!*text)
            return true;
    }
}

static bool fail_on(const request *given)
{
    static const char *const levels[] = {"warning", "error", "never"};
    for (size_t i = 0; i < VLCD_COUNT(levels); i++) {
        given->options->fail_on = VLCD_WARNING + (int)i;
        if (!strcasecmp(given->value, levels[i]))
            return true;
    }
    return vlcd_fail(given->error, "expected error, warning or never");
}

static bool a_clock(const request *given)
{
    int64_t *hz = &given->options->clock;
    return (vlcd_parse_rate(given->value, hz) && *hz >= 1000 && *hz <= 100000000) ||
           vlcd_fail(given->error, "expected a frequency from 1kHz to 100MHz, such as 16MHz");
}

static bool a_speed(const request *given)
{
    int64_t *speed = &given->options->speed;
    const char *end = vlcd_take_decimal(given->value, 6, speed);
    return (end && !*end && *speed >= 1 && *speed <= 100000000) ||
           vlcd_fail(given->error, "expected a factor from 0.000001 to 100");
}

#define AT(member) offsetof(cli_options, member)
enum {
    JUDGE = CLI_RUN | CLI_AVR,
    TRACE = CLI_RUN | CLI_DECODE | CLI_VIEW,
    MODEL = TRACE | CLI_AVR,
    ALL = 0xFF
};

/* A row with no function is a heading in the help. */
static const option table[] = {
    {"Firmware", .commands = CLI_AVR},
    {"mcu", "NAME", CLI_AVR, a_word, AT(mcu), "the part, such as atmega328p (default: from the ELF file)"},
    {"clock", "FREQ", CLI_AVR, a_clock, 0, "its clock, such as 16MHz"},
    {"idle", "TIME", CLI_AVR, a_duration, AT(idle), "end once the screen has stood this long (default 3s)"},
    {"time-limit", "TIME", CLI_AVR, a_duration, AT(time_limit),
     "end here at the latest, unless --at is given (default 30s)"},
    {"strict-reads", NULL, CLI_AVR, a_setting, 0, "withhold read data until the data delay is over"},
    {"view", NULL, CLI_AVR, a_switch, AT(view), "open the viewer on the run afterwards"},
    {"Module and wiring", .commands = MODEL | CLI_MODULES},
    {"module", "NAME|FILE", MODEL, a_module, AT(module), "a built-in module, a part number or a JSON file"},
    {"set", "KEY=VALUE", MODEL | CLI_MODULES, a_field, 0,
     "override a field: controller, vdd, rom, font_width, ..."},
    {"map", "PIN=SIGNAL,...", MODEL, a_map, 0,
     "wiring: RW=0 ties, CS1=!cs inverts, DB=data is a bus; or @FILE"},
    {"backpack", "NAME", MODEL, a_setting, 0, "the module is behind this I2C board, such as pcf8574"},
    {"i2c-address", "HEX", MODEL, a_setting, 0, "the backpack's address"},
    {"The run", .commands = MODEL},
    {"at", "TIME", MODEL, a_time, AT(at), "stop at this time: 270ms, 1.5s, 40us"},
    {"power-on", "TIME", MODEL, a_setting, 0, "when the supply came up (default: long before)"},
    {"osc", "slow|typ|fast|FREQ", MODEL, a_setting, 0, "the controller's oscillator (default typ)"},
    {"resolution", "TIME", TRACE, a_setting, 0, "the sample period, where the file does not give it"},
    {"mid-run", NULL, TRACE, a_setting, 0, "the trace begins after the initialisation"},
    {"bus-width", "4|8", TRACE, a_setting, 0, "the bus mode for --mid-run (default: from the wiring)"},
    {"ideal", NULL, MODEL, a_setting, 0, "execute even what a busy chip would drop"},
    {"ram", "noise|zero", MODEL, a_setting, 0, "what unwritten RAM holds (default noise)"},
    {"Exit status", .commands = JUDGE | CLI_DECODE | CLI_TEST},
    {"allow", "RULE,...", JUDGE | CLI_DECODE, allow, 0, "report this rule, but do not fail on it"},
    {"fail-on", "error|warning|never", JUDGE | CLI_DECODE, fail_on, 0,
     "which findings fail the run (default error)"},
    {"expect", "FILE", JUDGE, an_expectation, CLI_AT_END,
     "compare the last screen with a .txt, .pbm or .png"},
    {"expect-at", "TIME=FILE", JUDGE, an_expectation, CLI_AT_TIME, "compare the screen at a time"},
    {"expect-by", "TIME=FILE", JUDGE, an_expectation, CLI_BY_TIME,
     "require the screen to appear before a deadline"},
    {"ignore", "X,Y,W,H", JUDGE, a_region, false, "leave these dots out of comparisons; from 0"},
    {"ignore-cells", "COL,ROW,W,H", JUDGE, a_region, true,
     "leave these characters out of comparisons; from 1"},
    {"update", NULL, JUDGE | CLI_TEST, a_switch, AT(update), "rewrite the goldens instead of comparing"},
    {"Outputs (- is standard output)", .commands = JUDGE | CLI_TEST},
    {"text", "FILE", JUDGE, an_output, CLI_TEXT, "the screen as text"},
    {"dots", "FILE", JUDGE, an_output, CLI_DOTS, "the screen as a PBM bitmap"},
    {"png", "FILE", JUDGE, an_output, CLI_PNG, "a picture of the module"},
    {"diff", "FILE", JUDGE, an_output, CLI_DIFF, "a PNG of expected, actual and their difference"},
    {"gif", "FILE", JUDGE, an_output, CLI_GIF, "the run as an animation"},
    {"frames", "FOLDER", JUDGE, an_output, CLI_FRAMES, "each settled screen as a numbered PNG"},
    {"vcd", "FILE", JUDGE, an_output, CLI_VCD, "the pins, with the chips' answers and busy flags"},
    {"json", "FILE", JUDGE | CLI_TEST, an_output, CLI_JSON, "the report for programs"},
    {"junit", "FILE", JUDGE | CLI_TEST, an_output, CLI_JUNIT, "the report for a CI server"},
    {"html", "FILE", JUDGE | CLI_TEST, an_output, CLI_HTML,
     "the report as one web page, with timing diagrams"},
    {"Options", .commands = ALL},
    {"scale", "N", JUDGE | CLI_VIEW, a_count, AT(scale), "pixels per dot in pictures"},
    {"blink", "plain|other", JUDGE, a_setting, 0, "the phase in which stills show blinking things"},
    {"settle", "TIME", JUDGE, a_duration, AT(settle),
     "how long a screen must stand for --frames (default 20ms)"},
    {"unfolded", NULL, CLI_DECODE, a_switch, AT(unfolded), "one line for every strobe"},
    {"paused", NULL, CLI_VIEW, a_switch, AT(paused), "open paused"},
    {"speed", "FACTOR", CLI_VIEW, a_speed, 0, "of playback; 0.01 is a hundred times slower than life"},
    {"jobs", "N", CLI_TEST, a_count, AT(jobs), "tests at a time (default: one per core)"},
    {"markdown", NULL, CLI_EXPLAIN, a_switch, AT(markdown), "every rule in full, as Markdown"},
    {"quiet", NULL, JUDGE | CLI_TEST, a_switch, AT(quiet), "print nothing unless the run fails"},
    {"help", NULL, ALL, a_switch, AT(help), "show this help"},
};

void cli_options_init(cli_options *options, cli_command command)
{
    *options = (cli_options){.command = command,
                             .at = VLCD_FOREVER,
                             .settle = 20 * VLCD_MS,
                             .fail_on = VLCD_ERROR,
                             .speed = 1000000,
                             .idle = 3 * VLCD_S,
                             .time_limit = 30 * VLCD_S};
}

static const option *find(cli_command command, const char *name, const char *dashes, vlcd_error *error)
{
    vlcd_guess guess = {.word = name};
    for (const option *row = table; row < table + VLCD_COUNT(table); row++) {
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
    const option *row = find(command, name, "--", error);
    *takes_value = row && row->placeholder;
    return row;
}

bool cli_options_apply(cli_options *options, const char *name, const char *value, vlcd_error *error)
{
    const char *dashes = options->beside ? "" : "--";
    request given = {options, find(options->command, name, dashes, error), value ? value : "true", error};
    if (!given.row)
        return false;
    if (!*given.value)
        return vlcd_fail(error, "%s%s: the value is empty", dashes, name);
    return given.row->apply(&given) ||
           vlcd_fail(error, "%s%s %.200s: %s", dashes, name, given.value, error->message);
}

void cli_options_list(cli_command command, FILE *out)
{
    for (const option *row = table; row < table + VLCD_COUNT(table); row++) {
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

static bool is_stdout(const char *path)
{
    return path && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"));
}

bool cli_options_use_stdout(const cli_options *options)
{
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        if (is_stdout(options->outputs[i]))
            return true;
    return false;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    if (!a || !b || is_stdout(a) || !strcmp(b, "-"))
        return false;
    if (stat(a, &first))
        return !strcmp(a, b);
    return S_ISREG(first.st_mode) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_output(const cli_options *options, int index, vlcd_error *error)
{
    const char *path = options->outputs[index];
    bool clobbers = same_file(path, options->operand) || same_file(path, options->module) ||
                    (options->map && *options->map == '@' && same_file(path, options->map + 1));
    for (size_t i = 0; i < options->expectation_count; i++)
        clobbers |= same_file(path, options->expectations[i].path);
    if (clobbers)
        return vlcd_fail(error, "%s is an input of this run, and an output would overwrite it", path);
    for (int other = 0; other < index; other++)
        if (same_file(path, options->outputs[other]) ||
            (is_stdout(path) && is_stdout(options->outputs[other])))
            return vlcd_fail(error, "two outputs go to %s", is_stdout(path) ? "standard output" : path);
    return index != CLI_FRAMES || !is_stdout(path) || vlcd_fail(error, "--frames needs a folder");
}

bool cli_options_check(const cli_options *options, vlcd_error *error)
{
    if (options->command & MODEL && !options->module)
        return vlcd_fail(error, "no module is given; name one with -m. `vlcd modules` lists them");
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        if (options->outputs[i] && !check_output(options, i, error))
            return false;
    for (size_t i = 0; i < options->expectation_count; i++)
        if (options->expectations[i].when == CLI_AT_TIME && options->expectations[i].time > options->at)
            return vlcd_fail(error, "%s is expected after --at has ended the run",
                             options->expectations[i].path);
    bool wants_golden =
        options->outputs[CLI_DIFF] || (options->update && !options->beside && options->command != CLI_TEST);
    return !wants_golden || options->expectation_count ||
           vlcd_fail(error, "--diff and --update need a golden; name one with --expect");
}
