#include "harness.h"

#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

static TCase *cases;
static host hosts[8];
static size_t host_count;

static void close_hosts(void)
{
    while (host_count)
        vlcd_close(hosts[--host_count].lcd);
}

static void enter_new_folder(void)
{
    char name[] = "XXXXXX";
    ck_assert(mkdtemp(name) && !chdir(name));
}

void harness_add(const TTest *test, int count)
{
    if (!cases) {
        cases = tcase_create("vlcd");
        tcase_set_timeout(cases, 120);
        tcase_add_checked_fixture(cases, enter_new_folder, close_hosts);
    }
    tcase_add_loop_test(cases, test, 0, count);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int main(int count, char **arguments)
{
    (void)count;
    char folder[] = "/tmp/vlcd-test-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder))
        return EXIT_FAILURE;
    Suite *suite = suite_create(arguments[0]);
    suite_add_tcase(suite, cases);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && !fclose(file));
}

unsigned random_below(uint64_t *state, unsigned limit)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(*state >> 33) % limit;
}

static void set_strobe(host *self, bool read, bool active)
{
    if (self->intel) {
        vlcd_set_pin(self->lcd, VLCD_WR, active && !read ? VLCD_LOW : VLCD_HIGH);
        vlcd_set_pin(self->lcd, VLCD_RD, active && read ? VLCD_LOW : VLCD_HIGH);
        return;
    }
    vlcd_set_pin(self->lcd, VLCD_E1, active && self->enables & 1 ? VLCD_HIGH : VLCD_LOW);
    vlcd_set_pin(self->lcd, VLCD_E2, active && self->enables & 2 ? VLCD_HIGH : VLCD_LOW);
}

host *open_host(const char *module, const char *settings)
{
    char copy[400], *rest;
    const char *list[16] = {NULL};
    snprintf(copy, sizeof copy, "%s", settings);
    for (size_t i = 0; (list[i] = strtok_r(i ? NULL : copy, " ", &rest));)
        i++;
    vlcd_error error;
    vlcd *lcd = vlcd_open(module, list, &error);
    ck_assert_msg(lcd, "%s", error.message);
    host *self = &hosts[host_count++];
    const vlcd_info *info = vlcd_info_of(lcd);
    bool intel = info->pins & VLCD_BIT(VLCD_WR);
    *self = (host){.lcd = lcd,
                   .intel = intel,
                   .polls = intel,
                   .enables = 1,
                   .selects = 1,
                   .gap = info->character ? 5 * VLCD_MS : 50 * VLCD_US};
    set_strobe(self, false, false);
    vlcd_advance(lcd, 10 * VLCD_US);
    return self;
}

host *open_character(const char *module, const char *settings, bool four_bit)
{
    host *self = open_host(module, settings);
    send(self, four_bit ? "N3 N3 N3 N2" : "C38 C38");
    self->four_bit = four_bit;
    send(self, four_bit ? "C28 C0C C01 C06" : "C38 C0C C01 C06");
    return self;
}

/* Legal on every controller: 300 ns of set-up, a 600 ns pulse and 100 ns of hold. */
static uint8_t strobe_lines(host *self, bool data, bool read, uint8_t byte, uint8_t lines)
{
    vlcd *lcd = self->lcd;
    vlcd_advance(lcd, self->latched + (self->once ? self->once : self->gap) - 900 * VLCD_NS - vlcd_now(lcd));
    self->once = 0;
    vlcd_set_pin(lcd, VLCD_RS, data != self->intel ? VLCD_HIGH : VLCD_LOW);
    vlcd_set_pin(lcd, VLCD_RW, read ? VLCD_HIGH : VLCD_LOW);
    for (unsigned i = 0; i < 4; i++)
        vlcd_set_pin(lcd, (vlcd_pin)(VLCD_CS1 + i), self->selects >> i & 1 ? VLCD_HIGH : VLCD_LOW);
    vlcd_release_data(lcd);
    vlcd_set_data(lcd, read ? 0 : lines, byte);
    vlcd_advance(lcd, 300 * VLCD_NS);
    set_strobe(self, read, true);
    vlcd_advance(lcd, 600 * VLCD_NS);
    byte = read ? vlcd_get_data(lcd) & lines : 0;
    set_strobe(self, read, false);
    self->latched = vlcd_now(lcd);
    vlcd_advance(lcd, 100 * VLCD_NS);
    return byte;
}

uint8_t strobe(host *self, bool data, bool read, uint8_t byte)
{
    return strobe_lines(self, data, read, byte, self->four_bit ? 0xF0 : 0xFF);
}

static uint8_t transfer(host *self, bool data, bool read, uint8_t byte)
{
    if (self->polls && (data || !read) && !self->once)
        while ((strobe(self, false, true, 0) & 0x0F) != 0x0F)
            continue;
    uint8_t got = strobe(self, data, read, byte);
    self->once = self->four_bit ? 2 * VLCD_US : 0;
    return self->four_bit ? got | strobe(self, data, read, (uint8_t)(byte << 4)) >> 4 : got;
}

void put(host *self, bool data, uint8_t byte)
{
    transfer(self, data, false, byte);
}

uint8_t get(host *self, bool data)
{
    return transfer(self, data, true, 0);
}

void send(host *self, const char *traffic)
{
    for (char *next = (char *)traffic; *next;) {
        char kind = *next++;
        if (kind == 'C' || kind == 'D')
            put(self, kind == 'D', (uint8_t)strtoul(next, &next, 16));
        else if (kind == 'N' || kind == 'M')
            strobe_lines(self, kind == 'M', false, (uint8_t)(strtoul(next, &next, 16) << 4), 0xF0);
        else if (kind == 'S' || kind == 'R')
            get(self, kind == 'R');
        else if (kind == '+')
            self->once = strtol(next, &next, 10) * VLCD_NS;
        else
            ck_assert(kind == ' ' || kind == '"');
        while (kind == '"' && *next++ != '"')
            put(self, true, (uint8_t)(next[-1] - (self->intel ? ' ' : 0)));
    }
}

void pause_for(host *self, vlcd_time time)
{
    vlcd_advance(self->lcd, time);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(a, b);
}

const char *found(host *self)
{
    static char text[1000];
    vlcd_label names[2 * VLCD_RULE_COUNT];
    size_t count = 0;
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = vlcd_entry_at(self->lcd, i)); i++) {
        if (entry->id == VLCD_OTHER_VARIANTS)
            continue;
        const char *const marks[] = {"?", "", "!"};
        vlcd_format(names[count++].text, sizeof names[0].text, "%s%s", entry->summary.rule,
                    marks[entry->summary.severity]);
    }
    qsort(names, count, sizeof names[0], by_name);
    text[0] = '\0';
    for (size_t i = 0; i < count; i++)
        vlcd_append(text, sizeof text, "%s%s", i ? " " : "", names[i].text);
    return text;
}

const vlcd_entry *entry_of(host *self, const char *rule)
{
    const vlcd_entry *entry;
    for (size_t i = 0; (entry = vlcd_entry_at(self->lcd, i)) && strcmp(entry->summary.rule, rule) != 0;)
        i++;
    return entry;
}

const char *rows(host *self)
{
    static char text[8000];
    size_t length = 0;
    for (const char *c = vlcd_text(self->lcd); *c; c++) {
        while (*c == '\n' && length && text[length - 1] == ' ')
            length--;
        text[length++] = (char)(*c == '\n' ? '|' : *c);
    }
    while (length && text[length - 1] == '|')
        length--;
    text[length] = '\0';
    return text;
}

const char *dots_at(host *self, int x, int y, int count)
{
    static char text[700];
    int width;
    const uint8_t *dots = vlcd_dots(self->lcd, &width, NULL);
    for (int i = 0; i < count; i++)
        text[i] = dots[y * width + x + i] ? '#' : '.';
    text[count] = '\0';
    return text;
}

int dots_on(host *self)
{
    int width, height, count = 0;
    const uint8_t *dots = vlcd_dots(self->lcd, &width, &height);
    for (int i = 0; i < width * height; i++)
        count += dots[i];
    return count;
}
