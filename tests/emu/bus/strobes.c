/* How strobes are taken from the pins, and what counts against them. */
#include "harness.h"

static void set(host *self, int after_ns, vlcd_pin pin, vlcd_level level)
{
    vlcd_advance(self->lcd, after_ns * VLCD_NS);
    vlcd_set_pin(self->lcd, pin, level);
}

static void begin_write(host *self, uint8_t byte)
{
    set(self, 100000, VLCD_RS, VLCD_HIGH);
    vlcd_set_data(self->lcd, 0xFF, byte);
    set(self, 1000, VLCD_E, VLCD_HIGH);
}

TEST_EACH(an_edge_latches_the_levels_from_before_its_instant, 2)
{
    host *self = open_character("16x2", "", false);
    begin_write(self, 'A');
    vlcd_advance(self->lcd, VLCD_US);
    for (int turn = 0; turn < 2; turn++) {
        if (turn == _i)
            vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
        else
            vlcd_set_data(self->lcd, 0xFF, 'B');
    }
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "data-hold!");
    ck_assert_int_eq(vlcd_margin_of(self->lcd, VLCD_DATA_HOLD).worst, 0);
}

TEST_EACH(an_address_change_in_the_pulse_goes_to_the_nearer_edge, 2)
{
    host *self = open_character("16x2", "", false);
    set(self, 100000, VLCD_E, VLCD_HIGH);
    vlcd_set_data(self->lcd, 0xFF, 'A');
    set(self, _i ? 900 : 100, VLCD_RS, VLCD_HIGH);
    set(self, _i ? 100 : 900, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), _i ? "address-hold!" : "address-setup!");
    ck_assert_int_eq(vlcd_margin_of(self->lcd, _i ? VLCD_ADDRESS_HOLD : VLCD_ADDRESS_SETUP).worst,
                     -100 * VLCD_NS);
    ck_assert_str_eq(rows(self), "A");
}

TEST(a_pulse_with_no_delay_is_reported_not_lost)
{
    host *self = open_character("16x2", "", false);
    begin_write(self, 'A');
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), "pulse-width!");
    ck_assert_str_eq(rows(self), "A");
}

TEST(the_first_strobe_on_each_enable_is_excused)
{
    host *self = open_host("wh4004a", "");
    vlcd_set_data(self->lcd, 0xFF, 0x38);
    set(self, 0, VLCD_RS, VLCD_LOW);
    for (int i = 0; i < 3; i++) {
        set(self, 100000, i == 1 ? VLCD_E2 : VLCD_E1, VLCD_HIGH);
        set(self, 50, i == 1 ? VLCD_E2 : VLCD_E1, VLCD_LOW);
        ck_assert_int_eq(entry_of(self, "startup-glitch")->summary.count, i ? 2 : 1);
        ck_assert_int_eq(entry_of(self, "pulse-width") != NULL, i == 2);
    }
}

TEST(pull_ups_give_open_pins_a_level_but_not_unknown_ones)
{
    host *self = open_character("16x2", "", false);
    for (int i = 0; i < 2; i++) {
        begin_write(self, 0x40);
        vlcd_set_pin(self->lcd, VLCD_DB0, i ? VLCD_UNKNOWN : VLCD_UNDRIVEN);
        set(self, 1000, VLCD_E, VLCD_LOW);
        ck_assert_str_eq(found(self), i ? "floating-input!" : "");
    }
    ck_assert_str_eq(rows(self), "A@");
}

TEST(the_low_lines_do_not_count_in_four_bit_mode)
{
    host *self = open_character("16x2", "", true);
    for (int i = 0; i < 2; i++) {
        begin_write(self, i ? 0x10 : 0x40);
        set(self, 999, VLCD_DB0, VLCD_UNKNOWN);
        set(self, 1, VLCD_E, VLCD_LOW);
        set(self, 1, VLCD_DB1, VLCD_HIGH);
    }
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "");
}

TEST(an_enable_that_loses_its_level_latches_nothing)
{
    host *self = open_character("16x2", "", false);
    begin_write(self, 'A');
    set(self, 1000, VLCD_E, VLCD_UNKNOWN);
    ck_assert_str_eq(rows(self), "");
    ck_assert_str_eq(found(self), "floating-input");
}

TEST(repeats_are_one_entry_with_the_first_few_places)
{
    host *self = open_character("16x2", "", false);
    vlcd_time first = 0;
    for (int i = 0; i < 100000; i++) {
        begin_write(self, ' ');
        set(self, 100, VLCD_E, VLCD_LOW);
        first = i ? first : vlcd_now(self->lcd);
    }
    ck_assert_int_eq(vlcd_finding_count(self->lcd), 1);
    const vlcd_entry *entry = entry_of(self, "pulse-width");
    ck_assert_int_eq(entry->summary.count, 100000);
    ck_assert_int_eq(entry->summary.time, first);
    ck_assert_int_eq(entry->place_count, 5);
    assert_contains(entry->summary.message,
                    "was 100 ns; tPW is at least 140 ns. Transfer: Write 20 to DDRAM 00 (' '). Add a delay");
}

TEST_EACH(the_chip_drives_the_bus_after_its_data_delay, 2)
{
    host *self = open_character("16x2", _i ? "strict_reads=true" : "", false);
    send(self, "C85");
    vlcd_release_data(self->lcd);
    set(self, 100000, VLCD_RW, VLCD_HIGH);
    set(self, 1000, VLCD_E, VLCD_HIGH);
    vlcd_advance(self->lcd, 100 * VLCD_NS);
    ck_assert_int_eq(vlcd_get_data(self->lcd), 0x05);
    set(self, 500, VLCD_E, VLCD_LOW);
    vlcd_advance(self->lcd, 9 * VLCD_NS);
    ck_assert_int_eq(vlcd_get_pin(self->lcd, VLCD_DB1), VLCD_LOW);
    vlcd_advance(self->lcd, VLCD_NS);
    ck_assert_int_eq(vlcd_get_data(self->lcd), 0xFF);
    ck_assert_str_eq(found(self), "");

    set(self, 2000, VLCD_E, VLCD_HIGH);
    vlcd_advance(self->lcd, 99 * VLCD_NS);
    ck_assert_int_eq(vlcd_get_data(self->lcd), _i ? 0xFF : 0x05);
    set(self, 500, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), "read-access!");
}

TEST(sampling_after_the_strobe_is_a_warning)
{
    host *self = open_character("16x2", "", false);
    vlcd_release_data(self->lcd);
    set(self, 100000, VLCD_RW, VLCD_HIGH);
    set(self, 1000, VLCD_E, VLCD_HIGH);
    set(self, 500, VLCD_E, VLCD_LOW);
    vlcd_advance(self->lcd, 200 * VLCD_NS);
    vlcd_get_data(self->lcd);
    ck_assert_str_eq(found(self), "late-sample");
}

TEST_EACH(only_a_driven_line_contends_with_a_read, 2)
{
    host *self = open_character("16x2", "", false);
    vlcd_release_data(self->lcd);
    set(self, 100000, VLCD_DB7, _i ? VLCD_HIGH : VLCD_PULLED_UP);
    set(self, 1000, VLCD_RW, VLCD_HIGH);
    set(self, 1000, VLCD_E, VLCD_HIGH);
    set(self, 500, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), _i ? "bus-contention!" : "");
}

TEST_EACH(on_the_t6963c_the_strobe_is_the_overlap, 2)
{
    host *self = open_host("wg160128b", "");
    send(self, "D00 D00 C24 S");
    vlcd_pin outer = _i ? VLCD_CE : VLCD_WR, inner = _i ? VLCD_WR : VLCD_CE;
    set(self, 50000, VLCD_CE, VLCD_HIGH);
    vlcd_set_data(self->lcd, 0xFF, 0x5A);
    set(self, 0, VLCD_CD, VLCD_LOW);
    set(self, 1000, outer, VLCD_LOW);
    set(self, 1000, inner, VLCD_LOW);
    set(self, 90, inner, VLCD_HIGH);
    vlcd_advance(self->lcd, 50 * VLCD_NS);
    vlcd_set_data(self->lcd, 0xFF, 0xFF);
    set(self, 1000, outer, VLCD_HIGH);
    set(self, 1000, VLCD_WR, VLCD_HIGH);
    set(self, 1000, VLCD_CE, VLCD_LOW);
    send(self, "+50000 S CC4 CC5");
    ck_assert_int_eq(get(self, true), 0x5A);
    ck_assert_int_eq(vlcd_margin_of(self->lcd, VLCD_PULSE_WIDTH).worst, 90 * VLCD_NS);
    ck_assert_str_eq(found(self), "display-off");
}

TEST(read_and_write_together_is_contention)
{
    host *self = open_host("wg160128b", "");
    send(self, "C90");
    set(self, 50000, VLCD_RD, VLCD_LOW);
    set(self, 0, VLCD_WR, VLCD_LOW);
    set(self, 1000, VLCD_RD, VLCD_HIGH);
    set(self, 0, VLCD_WR, VLCD_HIGH);
    ck_assert_str_eq(found(self), "bus-contention!");
    ck_assert_int_eq(vlcd_finding_at(self->lcd, 0)->count, 1);
}

/* Single steps, each toggling a pin that the module lacks, keep the second module off the fast paths. */
TEST_EACH(the_fast_paths_agree_with_the_general_one, 30)
{
    static const char *const modules[] = {"wh4004a", "wg12864a", "wg160128b"};
    static const vlcd_pin pins[] = {VLCD_E,   VLCD_E,   VLCD_E,   VLCD_E2,  VLCD_RS, VLCD_RW, VLCD_DB0,
                                    VLCD_DB3, VLCD_DB5, VLCD_DB7, VLCD_CS1, VLCD_WR, VLCD_RD};
    host *both[] = {open_host(modules[_i % 3], ""), open_host(modules[_i % 3], "")};
    uint64_t seed = (uint64_t)_i;
    vlcd_step step = {VLCD_MS, {VLCD_BIT(VLCD_RST) | VLCD_BIT(VLCD_HALT), 0}};
    vlcd_step batch[50];
    for (uint32_t i = 0; i < 5000; i++) {
        step.time += (vlcd_time)random_below(&seed, 2000) * (random_below(&seed, 4) ? VLCD_NS : VLCD_US);
        vlcd_pin pin = pins[random_below(&seed, VLCD_COUNT(pins))];
        step.levels =
            vlcd_with_level(step.levels, VLCD_BIT(pin), (vlcd_level)random_below(&seed, i % 64 ? 2 : 4));
        batch[i % VLCD_COUNT(batch)] = step;
        if ((i + 1) % VLCD_COUNT(batch) == 0)
            vlcd_feed(both[0]->lcd, batch, VLCD_COUNT(batch));
        vlcd_feed(both[1]->lcd,
                  &(vlcd_step){step.time, {step.levels.high | (i & 1) << VLCD_SCL, step.levels.unknown}}, 1);
    }
    ck_assert_int_eq(vlcd_now(both[0]->lcd), step.time);
    ck_assert_int_gt(vlcd_totals_of(both[0]->lcd).strobes, 50);
    ck_assert_str_eq(vlcd_text(both[0]->lcd), vlcd_text(both[1]->lcd));
    ck_assert_int_eq(vlcd_finding_count(both[0]->lcd), vlcd_finding_count(both[1]->lcd));
    for (size_t i = 0; i < vlcd_finding_count(both[0]->lcd); i++) {
        ck_assert_str_eq(vlcd_finding_at(both[0]->lcd, i)->message,
                         vlcd_finding_at(both[1]->lcd, i)->message);
        ck_assert_int_eq(vlcd_finding_at(both[0]->lcd, i)->count, vlcd_finding_at(both[1]->lcd, i)->count);
    }
    for (vlcd_rule_id id = 0; id < VLCD_LIMIT_COUNT; id++)
        ck_assert_int_eq(vlcd_margin_of(both[0]->lcd, id).worst, vlcd_margin_of(both[1]->lcd, id).worst);
}

TEST_EACH(every_select_is_timed_as_an_address_line, 4)
{
    write_file("m.json",
               "{\"extends\": \"wg12864a\", \"pins\": [], \"chips\": [{\"select\": {\"CS1\": 1, \"CS2\": 1}},"
               "{\"x\": 64, \"select\": {\"CS3\": 1, \"CS4\": 1}}]}");
    host *self = open_host("m.json", "");
    self->selects = 0x0F & ~(1u << _i);
    send(self, "C3E C3E");
    pause_for(self, VLCD_MS);
    vlcd_set_pin(self->lcd, (vlcd_pin)(VLCD_CS1 + _i), VLCD_HIGH);
    pause_for(self, 139 * VLCD_NS);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    pause_for(self, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), "address-setup!");
}
