/* Every bus limit of every table, at the limit and 1 ns under it. The figures are the datasheets'. */
#include "harness.h"

#include <stdlib.h>

enum { NONE = -1 };

static const struct {
    const char *module, *settings;
    bool inferred;
    int ns[VLCD_LIMIT_COUNT]; /* cycle, width, gap, address set-up and hold, data set-up, hold and lead,
                                 access, reset */
    int read_width;
} tables[] = {
    {"wh0802a", "", false, {1200, 140, NONE, 0, 10, 40, 10, NONE, 100, NONE}, 140},
    {"wh4004a", "", false, {1200, 140, NONE, 0, 10, 40, 10, NONE, 100, NONE}, 140},
    {"16x2", "vdd=3.3", true, {1200, 460, NONE, 0, 10, 80, 10, NONE, 320, NONE}, 480},
    {"16x2", "controller=HD44780U", false, {500, 230, NONE, 40, 10, 80, 10, NONE, 160, NONE}, 230},
    {"16x2", "controller=HD44780U vdd=3.3", false, {1000, 450, NONE, 60, 20, 195, 10, NONE, 360, NONE}, 450},
    {"16x2", "controller=SPLC780D", false, {400, 150, NONE, 30, 10, 40, 10, NONE, 100, NONE}, 150},
    {"16x2", "controller=SPLC780D vdd=3.3", true, {1000, 450, NONE, 60, 20, 195, 10, NONE, 360, NONE}, 450},
    {"16x2", "controller=KS0066U", true, {500, 230, NONE, 40, 10, 80, 10, NONE, 120, NONE}, 230},
    {"16x2", "controller=KS0066U vdd=3.3", true, {1000, 450, NONE, 60, 20, 195, 10, NONE, 360, NONE}, 450},
    {"wg12864a", "", false, {1000, 450, 450, 140, 10, 200, 10, NONE, 320, 1000}, 450},
    {"wg12864a", "controller=NT7108C", false, {1000, 450, 450, 140, 10, 200, 10, 140, 320, 1000}, 450},
    {"wg160128b", "oscillator=4MHz", false, {NONE, 80, NONE, 100, 10, 80, 40, NONE, 150, 1250}, 80},
};

typedef struct {
    int ns;
    vlcd_pin pin;
    vlcd_level level;
} edge;

static int by_time(const void *a, const void *b)
{
    return ((const edge *)a)->ns - ((const edge *)b)->ns;
}

/* Two strobes, generous in everything but the one limit. */
static void strobe_twice(host *self, vlcd_rule_id limit, int ns, bool read)
{
    int width = limit == VLCD_PULSE_WIDTH || limit == VLCD_READ_ACCESS ? ns
                : limit == VLCD_CYCLE_TIME                             ? ns / 2
                                                                       : 2000;
    int start = 100000, end = start + width,
        earlier = start - (limit == VLCD_CYCLE_TIME  ? ns
                           : limit == VLCD_PULSE_GAP ? width + ns
                                                     : 50000);
    int settled = limit != VLCD_ADDRESS_SETUP ? 1000 : (self->intel ? end : start) - ns;
    int data = limit == VLCD_DATA_SETUP ? end - ns : limit == VLCD_DATA_LEAD ? start - ns : 1000;
    vlcd_pin line = !self->intel ? VLCD_E : read ? VLCD_RD : VLCD_WR;
    vlcd_level on = self->intel ? VLCD_LOW : VLCD_HIGH, off = self->intel ? VLCD_HIGH : VLCD_LOW;
    edge edges[] = {
        {0, VLCD_RW, read ? VLCD_HIGH : VLCD_LOW},
        {earlier, line, on},
        {earlier + width, line, off},
        {settled, VLCD_RS, self->intel ? VLCD_LOW : VLCD_HIGH},
        {data, VLCD_DB7, read ? VLCD_UNDRIVEN : VLCD_HIGH},
        {start, line, on},
        {end, line, off},
        {end + (limit == VLCD_ADDRESS_HOLD ? ns : 5000), VLCD_RS, self->intel ? VLCD_HIGH : VLCD_LOW},
        {end + (limit == VLCD_DATA_HOLD ? ns : 5000), VLCD_DB7, VLCD_LOW},
        {200000, VLCD_RST, VLCD_LOW},
        {200000 + (limit == VLCD_RESET_WIDTH ? ns : 9000), VLCD_RST, VLCD_HIGH}};
    qsort(edges, VLCD_COUNT(edges), sizeof edges[0], by_time);
    vlcd_time zero = vlcd_now(self->lcd) + VLCD_MS;
    if (read)
        vlcd_release_data(self->lcd);
    for (size_t i = 0; i < VLCD_COUNT(edges); i++) {
        vlcd_advance(self->lcd, zero + edges[i].ns * VLCD_NS - vlcd_now(self->lcd));
        vlcd_set_pin(self->lcd, edges[i].pin, edges[i].level);
    }
}

static bool applies(vlcd_rule_id limit, bool read)
{
    return read ? limit < VLCD_DATA_SETUP || limit > VLCD_DATA_LEAD : limit != VLCD_READ_ACCESS;
}

TEST_EACH(at_the_limit_passes_and_one_under_fails, VLCD_COUNT(tables) * VLCD_LIMIT_COUNT)
{
    size_t row = (size_t)_i / VLCD_LIMIT_COUNT;
    vlcd_rule_id limit = (vlcd_rule_id)(_i % VLCD_LIMIT_COUNT);
    for (int variant = 0; variant < 4; variant++) {
        bool read = variant & 1, under = variant & 2;
        int ns = read && limit == VLCD_PULSE_WIDTH ? tables[row].read_width : tables[row].ns[limit];
        host *self = open_host(tables[row].module, tables[row].settings);
        ck_assert_int_eq(vlcd_margin_of(self->lcd, limit).symbol != NULL, ns != NONE);
        if (ns == NONE || !applies(limit, read))
            continue;
        /* The first strobes on a line are left out, and these must not set the worst value. */
        vlcd_set_pin(self->lcd, VLCD_CS1, VLCD_HIGH);
        for (int i = 0; i < 1 + self->intel; i++)
            strobe(self, false, i, 0x3F);
        strobe_twice(self, limit, ns - under, read);

        const vlcd_entry *entry = entry_of(self, vlcd_rules[limit].name);
        vlcd_margin margin = vlcd_margin_of(self->lcd, limit);
        ck_assert_int_eq(margin.limit, ns * VLCD_NS);
        ck_assert_int_eq(margin.worst, (ns - under) * VLCD_NS);
        ck_assert_int_eq(margin.verdict, under ? VLCD_FAIL : VLCD_PASS);
        ck_assert_int_eq(entry != NULL, under);
        if (entry)
            ck_assert_int_eq(entry->summary.severity,
                             tables[row].inferred || limit == VLCD_DATA_LEAD ? VLCD_WARNING : VLCD_ERROR);
    }
}

static const struct {
    int width_ns;
    vlcd_verdict verdict;
} sampled[] = {
    {40, VLCD_FAIL}, {41, VLCD_UNRESOLVED}, {140, VLCD_UNRESOLVED}, {239, VLCD_UNRESOLVED}, {240, VLCD_PASS}};

TEST_EACH(a_sampled_capture_proves_only_so_much, VLCD_COUNT(sampled))
{
    host *self = open_character("16x2", "resolution=100ns", false);
    strobe_twice(self, VLCD_PULSE_WIDTH, sampled[_i].width_ns, false);
    ck_assert_int_eq(vlcd_margin_of(self->lcd, VLCD_PULSE_WIDTH).verdict, sampled[_i].verdict);
    ck_assert_int_eq(entry_of(self, "pulse-width") != NULL, sampled[_i].verdict == VLCD_FAIL);
}
