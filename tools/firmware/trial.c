#include "firmware/trial.h"

#include "firmware/maps.h"
#include "firmware/pins.h"
#include "firmware/selects.h"

#include <stdlib.h>
#include <string.h>

#define BACKPACK_TRIAL (5 * VLCD_S)
enum { MAP = 600, SHOWS = 1000, SOME_STROBES = 8, FLAWS = 1 };

typedef struct {
    const char *module;
    vlcd_label backpack, address;
    char map[MAP];
    bool guessed_rs, doubtful; /* the second must prove itself by a flawless screen */
    int score; /* 0 if it does not fit at all, and SHOWS if it shows something without a finding */
} candidate;

typedef struct {
    const fw_setup *setup;
    const cli_options *options;
    const char *backpack; /* the user's */
    fw_pin_log log;
    vlcd_trace_facts facts;
    candidate best;
    vlcd_label size; /* of the module, as guessed under `best` */
    char doubtful[MAP];
    bool moved[FW_PINS];
    char ending[sizeof(fw_pin_log){0}.ending];
} trial;

static vlcd *open_module(const trial *self, const candidate *each, const char *settings[CLI_MAX_LIST + 3],
                         vlcd_label extra[2])
{
    size_t count = self->options->setting_count;
    memcpy(settings, self->options->settings, count * sizeof *settings);
    vlcd_format(extra[0].text, sizeof extra[0].text, "backpack=%s", each->backpack.text);
    vlcd_format(extra[1].text, sizeof extra[1].text, "i2c_address=%s", each->address.text);
    settings[count] = each->backpack.text[0] ? extra[0].text : NULL;
    settings[count + 1] = each->address.text[0] ? extra[1].text : NULL;
    settings[count + 2] = NULL;
    return vlcd_open(each->module, settings, NULL);
}

static int score_of(vlcd *lcd)
{
    bool blank = vlcd_blank_reason(lcd);
    int score = vlcd_totals_of(lcd).strobes < SOME_STROBES ? 0 : blank ? SHOWS / 2 : SHOWS;
    const vlcd_entry *entry;
    for (size_t i = 0; score && (entry = vlcd_entry_at(lcd, i)); i++) {
        if (entry->id == VLCD_UNDEFINED_COMMAND && blank)
            return 0;
        score -= entry->id == VLCD_NIBBLE_DESYNC ? score * 3 / 5
                 : entry->id == VLCD_INIT_SEQUENCE
                     ? 10
                     : entry->summary.severity != VLCD_NOTE &&
                           (entry->id > VLCD_WAKE_UP || entry->id == VLCD_BUS_CONTENTION);
    }
    return score && !vlcd_scan(lcd, VLCD_PHASE_PLAIN)->lit ? score - 1 : score;
}

/* Replays a recording under a candidate, and keeps that if it is the best so far. */
static void weigh(trial *self, candidate each, FILE *recording)
{
    const char *settings[CLI_MAX_LIST + 3];
    vlcd_label extra[2], path;
    vlcd_error error;
    vlcd_format(path.text, sizeof path.text, "/proc/self/fd/%d", fileno(recording));
    vlcd *lcd = open_module(self, &each, settings, extra);
    const char *map = each.map[0] ? each.map : NULL;
    each.score =
        lcd && vlcd_replay(lcd, path.text, map, VLCD_FOREVER, NULL, &self->facts, &error) ? score_of(lcd) : 0;
    vlcd_close(lcd);
    if (each.score <= self->best.score || (each.doubtful && each.score < SHOWS - FLAWS))
        return;
    self->best = each;
    if (!self->options->module)
        vlcd_guess_module(path.text, map, settings, &self->size, &self->facts, &error);
}

/* The traffic gives the strobe, RS, R/W and the data lines, with the other pins tied meanwhile. */
static bool infer(trial *self, candidate *each, FILE *dump, int rs)
{
    const char *settings[CLI_MAX_LIST + 3];
    vlcd_label extra[2], path;
    vlcd_error error;
    char ties[MAP] = "", *rest;
    vlcd *lcd = open_module(self, each, settings, extra);
    if (!lcd)
        return false;
    const vlcd_info *info = vlcd_info_of(lcd);
    for (unsigned pin = VLCD_E2; pin <= VLCD_CS4; pin++)
        if (info->pins >> pin & 1)
            vlcd_append(ties, sizeof ties, "%s=0,", info->pin_names[pin]);
    if (rs != FW_NO_PIN)
        vlcd_append(ties, sizeof ties, "RS=%s,", fw_pin_name(rs).text);
    vlcd_format(path.text, sizeof path.text, "/proc/self/fd/%d", fileno(dump));
    bool found = vlcd_replay(lcd, path.text, ties, 0, NULL, &self->facts, &error);
    each->doubtful = !found && self->facts.offer && !strchr(self->facts.wiring, '?');
    found |= each->doubtful;
    if (each->doubtful && !ties[0])
        vlcd_format(self->doubtful, sizeof self->doubtful, "%s", self->facts.wiring);
    self->facts.wiring[strcspn(self->facts.wiring, " ")] = '\0';
    for (char *link = strtok_r(self->facts.wiring, ",", &rest); found && link;
         link = strtok_r(NULL, ",", &rest))
        if (!vlcd_is_digit(strchr(link, '=')[1]))
            vlcd_append(each->map, MAP, "%s%s", each->map[0] ? "," : "", link);
    found = found && (info->backpack || fw_find_selects(&self->log, info, each->map, MAP));
    vlcd_close(lcd);
    return found;
}

/* Under a wrong wiring, a driver that polls gets stuck once a module answers. */
static bool gets_going(trial *self, const candidate *each)
{
    const char *settings[CLI_MAX_LIST + 3];
    vlcd_label extra[2];
    vlcd_error error;
    cli_options options = *self->options;
    fw_setup setup = *self->setup;
    options.map = each->map;
    setup.options = &options;
    vlcd *lcd = open_module(self, each, settings, extra);
    fw_machine *machine = lcd ? fw_machine_open(&setup, lcd, &self->facts, &error) : NULL;
    while (machine && !vlcd_polling_of(lcd).writes && machine->state.now < self->log.end)
        if (!fw_machine_step(machine, self->log.end))
            break;
    bool going = machine && vlcd_polling_of(lcd).writes;
    vlcd_close(lcd);
    fw_machine_close(machine);
    return going;
}

static void try_parallel(trial *self, const char *module)
{
    for (fw_order order = 0; order < FW_ORDERS && self->best.score < SHOWS / 2; order++) {
        candidate each = {.module = module};
        FILE *dump = fw_pin_log_dump(&self->log, order);
        bool found = dump && infer(self, &each, dump, FW_NO_PIN);
        for (int descending = 0; found && each.doubtful && descending < 2;
             descending++) { /* boards mostly keep the order */
            candidate sorted = each;
            if (fw_map_sort_data(sorted.map, MAP, descending) && gets_going(self, &sorted))
                weigh(self, sorted, dump);
        }
        if (found && gets_going(self, &each))
            weigh(self, each, dump);
        if (dump)
            fclose(dump);
    }
}

/* Firmware that only initialises the module, and then waits for its user, never moves RS. Of the outputs that
 * stay low, the one nearest to E is taken. */
static void try_still_rs(trial *self, const char *module)
{
    const fw_pin_log *log = &self->log;
    FILE *dump = fw_pin_log_dump(log, FW_AS_DRIVEN);
    int nearest = FW_PINS;
    for (size_t i = 0; dump && i < log->count; i++) {
        int rs = log->changes[i].pin;
        candidate each = {.module = module, .guessed_rs = true};
        if (log->edges[rs] != 1 || log->changes[i].level != VLCD_LOW || !infer(self, &each, dump, rs))
            continue;
        int strobe = fw_map_pin(each.map, "E");
        if (abs(rs - strobe) >= nearest)
            continue;
        self->best.score -= self->best.guessed_rs; /* a nearer one wins a tie */
        weigh(self, each, dump);
        nearest = strcmp(self->best.map, each.map) ? nearest : abs(rs - strobe);
    }
    if (dump)
        fclose(dump);
}

static bool is_kind(const char *module, const char *backpack, bool i2c)
{
    vlcd_label setting;
    vlcd_format(setting.text, sizeof setting.text, "backpack=%s", backpack);
    vlcd *lcd = vlcd_open(module, (const char *[]){setting.text, NULL}, NULL);
    bool fits = lcd && vlcd_info_of(lcd)->i2c == i2c;
    vlcd_close(lcd);
    return fits;
}

/* A shift register's clock has eight pulses for each of its latch's. */
static void try_shifters(trial *self, const char *module)
{
    const fw_pin_log *log = &self->log;
    size_t count = log->pin_count;
    FILE *dump = NULL;
    for (size_t n = 0; n < count * count * count && self->best.score < SHOWS; n++) {
        int clock = log->pins[n % count], latch = log->pins[n / count % count],
            data = log->pins[n / count / count];
        if (log->edges[latch] < 4 * SOME_STROBES ||
            labs((long)log->edges[clock] - 8L * log->edges[latch]) > 64 || data == clock || data == latch ||
            log->edges[data] < SOME_STROBES)
            continue;
        dump = dump ? dump : fw_pin_log_dump(log, FW_AS_DRIVEN);
        for (size_t i = 0; dump && vlcd_backpack_name(i); i++) {
            candidate each = {.module = module};
            vlcd_format(each.backpack.text, sizeof each.backpack.text, "%s",
                        self->backpack ? self->backpack : vlcd_backpack_name(i));
            vlcd_format(each.map, MAP, "SCK=%s,SER=%s,RCK=%s", fw_pin_name(clock).text,
                        fw_pin_name(data).text, fw_pin_name(latch).text);
            if (is_kind(module, each.backpack.text, false))
                weigh(self, each, dump);
        }
    }
    if (dump)
        fclose(dump);
}

/* A backpack must answer before anything is sent to it, so each gets a run of its own. */
static void try_live(trial *self, candidate each)
{
    const char *settings[CLI_MAX_LIST + 3];
    vlcd_label extra[2], path;
    vlcd_error error;
    FILE *recording = tmpfile();
    vlcd *lcd = recording ? open_module(self, &each, settings, extra) : NULL;
    fw_machine *machine = lcd ? fw_machine_open(self->setup, lcd, &self->facts, &error) : NULL;
    vlcd_format(path.text, sizeof path.text, "/dev/fd/%d", recording ? fileno(recording) : -1);
    if (machine && vlcd_record(lcd, path.text, &error)) {
        vlcd_time end = self->log.end + BACKPACK_TRIAL;
        while (machine->state.now < end && fw_machine_step(machine, end))
            if (vlcd_totals_of(lcd).strobes >= SOME_STROBES)
                end = vlcd_min(end, machine->state.now +
                                        (vlcd_blank_reason(lcd) ? BACKPACK_TRIAL / 2 : BACKPACK_TRIAL / 20));
        if (vlcd_record_end(lcd, &error))
            weigh(self, each, recording);
    }
    vlcd_close(lcd);
    fw_machine_close(machine);
    if (recording)
        fclose(recording);
}

static void try_i2c(trial *self, const char *module)
{
    const uint32_t *called = self->log.i2c_calls;
    unsigned most = 0x27;
    for (unsigned address = 0x20; address < 0x40; address += address == 0x27 ? 0x11 : 1)
        most = called[address] > called[most] ? address : most;
    for (size_t i = 0; called[most] && vlcd_backpack_name(i) && self->best.score < SHOWS; i++) {
        candidate each = {.module = module};
        vlcd_format(each.backpack.text, sizeof each.backpack.text, "%s", vlcd_backpack_name(i));
        vlcd_format(each.address.text, sizeof each.address.text, "%02X", most);
        if (is_kind(module, each.backpack.text, true))
            try_live(self, each);
    }
}

static bool search(trial *self, vlcd_error *error)
{
    static const char *const families[] = {"40x2", "ks0108:128x64", "t6963c:240x128"};
    const char *named = self->options->module, *character = named ? named : families[0];
    for (fw_pretence pretence = 0; pretence <= FW_INPUTS_HIGH && self->best.score < SHOWS / 4; pretence++) {
        if (!fw_pin_log_record(&self->log, self->setup, pretence, error))
            return false;
        if (!pretence)
            memcpy(self->ending, self->log.ending, sizeof self->ending);
        for (int pin = 0; pin < FW_PINS; pin++)
            self->moved[pin] |= self->log.edges[pin] > 2;
        for (size_t i = 0; i < (named ? 1 : VLCD_COUNT(families)) && !self->backpack; i++)
            try_parallel(self, named ? named : families[i]);
        if (self->best.score < SHOWS / 4)
            try_shifters(self, character);
        if (self->best.score < SHOWS / 4 && !self->backpack)
            try_i2c(self, character);
        if (self->best.score < SHOWS / 2 - FLAWS && !self->backpack)
            try_still_rs(self, character);
    }
    return true;
}

static bool refuse(const trial *self, vlcd_error *error)
{
    char moved[MAP] = "";
    for (int pin = 0; pin < FW_PINS; pin++)
        if (self->moved[pin])
            vlcd_append(moved, sizeof moved, " %s", fw_pin_name(pin).text);
    vlcd_set_error(error,
                   "%s: a trial run does not show how the module is wired; give --map, as in "
                   "RS=PB0,E=PB2,DB4=PD4, or --backpack.\n%s%s",
                   self->options->operand, moved[0] ? "These pins move:" : "No pin moves.", moved);
    if (self->doubtful[0])
        vlcd_append(error->message, sizeof error->message,
                    "\nThe traffic fits more than one wiring, such as --map %s", self->doubtful);
    vlcd_append(error->message, sizeof error->message, "\n");
    vlcd_append_lines(error->message, sizeof error->message, self->ending);
    return false;
}

static bool adopt(const trial *self, cli_options *options, vlcd_error *error)
{
    const candidate *best = &self->best;
    if (!options->module) {
        options->assumed = self->size;
        options->module = options->assumed.text;
    }
    return (!best->map[0] || options->map || cli_options_apply(options, "map", best->map, error)) &&
           (!best->backpack.text[0] || cli_options_set(options, "backpack", best->backpack.text, error)) &&
           (!best->address.text[0] || cli_options_set(options, "i2c_address", best->address.text, error));
}

/* Whether the options leave the wiring open. `backpack` gets the name of a shift register that lacks its
 * pins. */
static bool lacks_wiring(const cli_options *options, vlcd_label *backpack, bool *lacks, vlcd_error *error)
{
    vlcd *lcd = options->module ? vlcd_open(options->module, options->settings, error)
                                : vlcd_open("40x2", options->settings, NULL);
    const vlcd_info *info = lcd ? vlcd_info_of(lcd) : &(vlcd_info){0};
    *lacks = !options->map && !(options->board_wired && options->board->map[0]) && !info->i2c;
    vlcd_format(backpack->text, sizeof backpack->text, "%s", info->backpack ? info->backpack : "");
    vlcd_close(lcd);
    return lcd || !options->module;
}

bool fw_trial(const fw_setup *setup, cli_options *options, char *notes, size_t size, vlcd_error *error)
{
    vlcd_label backpack;
    bool lacks;
    if (!lacks_wiring(options, &backpack, &lacks, error))
        return false;
    if (!lacks && options->module)
        return true;
    trial *self = calloc(1, sizeof *self);
    if (!self)
        return vlcd_fail(error, "out of memory");
    self->setup = setup;
    self->options = options;
    self->backpack = backpack.text[0] ? backpack.text : NULL;
    if (!lacks)
        try_live(self, (candidate){.module = "40x2"});
    bool done = !lacks || search(self, error);
    if (done && !self->best.score)
        done = lacks ? refuse(self, error)
                     : vlcd_fail(error, "no module is given, and a trial run does not show a character "
                                        "module; name one with -m");
    if (done && lacks)
        vlcd_append(notes, size, "The wiring was worked out from a trial run%s; --map overrides it\n",
                    strstr(self->best.map, "CS1") || strstr(self->best.map, "E2")
                        ? ", which cannot tell the chips' order"
                    : self->best.guessed_rs ? ", in which RS never moved"
                                            : "");
    done = done && adopt(self, options, error);
    free(self);
    return done;
}
