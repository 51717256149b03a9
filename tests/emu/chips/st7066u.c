/* The ST7066U's instructions, from its datasheet and Hitachi's. */
#include "harness.h"

static const struct {
    const char *module, *traffic, *rows;
    uint8_t ac;
} sequences[] = {
    {"16x2", "\"AB\" CC3 \"C\"", "AB|   C", 0x44},
    {"16x2", "\"AB\" C18 C04 C01 \"CD\"", "CD", 0x02}, /* Clear undoes shift and decrement */
    {"16x2", "\"AB\" C18 C04 C03 \"C\"", "CB", 0x67},  /* Home keeps RAM and I/D; 00 steps down to 67 */
    {"16x2", "C04 CC0 \"A\"", "|A", 0x27},
    {"16x2", "CE7 \"AB\"", "B", 0x01},
    {"16x2", "\"A\" C14 \"B\" C10 C10 \"C\"", "ACB", 0x02},
    {"16x2", "\"AB\" CC0 \"CD\" C1C", " AB| CD", 0x42},
    {"16x2", "C90 C07 \"AB\"", "              AB", 0x12}, /* entry shift */
    {"16x2", "C05 \"A\"", " A", 0x67},
    {"16x2", "C07 C01 C90 \"A\"", "               A", 0x11}, /* Clear keeps S */
    {"16x2", "\"A\" C07 C80 R C40 D00", "A", 0x01},          /* reads and CGRAM never shift */
    {"16x2", "\"A\" C08", "", 0x01},
    {"16x2", "C7F D00", "", 0x00},
    {"16x2", "C04 C40 D00", "", 0x3F},
    {"16x2", "CA8 \"A\" CE9 \"B\"", " B|A", 0x02}, /* 28 folds to 40, and 69 to 01 */
    {"16x2", "D00 D07 D08 D0F D10 DB1 D5C", "₀₇₀₇ ｱ¥", 0x07},
    {"20x4", "C30 CCF \"AB\"", "B", 0x01}, /* one line runs to 4F */
    {"20x4", "C30 CA7 \"AB\" C18", "||                  AB", 0x29},
};

TEST_EACH(instructions_move_text_and_the_address_counter, VLCD_COUNT(sequences) * 2)
{
    bool four_bit = _i % 2 && !strstr(sequences[_i / 2].traffic, "C30");
    host *self = open_character(sequences[_i / 2].module, "", four_bit);
    send(self, sequences[_i / 2].traffic);
    ck_assert_str_eq(rows(self), sequences[_i / 2].rows);
    ck_assert_int_eq(get(self, false), sequences[_i / 2].ac);
}

TEST_EACH(reads_go_through_the_data_register, 2)
{
    host *self = open_character("16x2", "", _i);
    send(self, "\"ABCD\" C81");
    ck_assert_int_eq(get(self, true), 'B');
    ck_assert_int_eq(get(self, true), 'C');
    send(self, "C10 C10 C10");
    ck_assert_int_eq(get(self, true), 'A');
    send(self, "C48 DFF C48");
    ck_assert_int_eq(get(self, true), 0xFF); /* CGRAM keeps all eight bits */
    ck_assert_str_eq(found(self), "");
    send(self, "C80 \"x\"");
    ck_assert_int_eq(get(self, true), 'x');
    ck_assert_int_eq(get(self, true), 'C');
    ck_assert_str_eq(found(self), "missing-dummy-read");
}

static const struct {
    const char *module, *settings, *first;
    int ns, slowest_ns;
} busy_times[] = {
    {"wh0802a", "", "C80", 37000, 52579},
    {"wh0802a", "", "D20", 37000, 52579},
    {"wh0802a", "", "C80 R", 37000, 52579},
    {"wh0802a", "", "C01", 1520000, 2160000},
    {"wh0802a", "", "C02", 800000, 2160000},
    {"wh4004a", "", "C03", 800000, 2174211},
    {"wh0802a", "osc=typ", "C02", 1520000, 2160000},
    {"wh0802a", "oscillator=270kHz", "C02", 1520000, 2160000},
    {"wh0802a", "timing.home=1900us", "C02", 1900000, 2700000},
    {"wh0802a", "timing.home=1900us", "C01", 1520000, 2160000},
    {"wh0802a", "osc=slow", "C01", 2160000, 2160000},
    {"wh0802a", "osc=fast", "C01", 1172572, 2160000},
    {"wh0802a", "osc=135kHz", "C80", 74000, 74000},
    {"wh4004a", "", "C80", 39000, 55422},
    {"wh4004a", "", "D20", 43000, 61106},
    {"wh4004a", "", "C01", 1530000, 2174211},
};

TEST_EACH(busy_is_judged_at_the_latching_edge, VLCD_COUNT(busy_times))
{
    int limit = busy_times[_i].ns, slowest = busy_times[_i].slowest_ns;
    const int gaps[] = {limit - 1, limit, slowest - 1, slowest};
    for (size_t i = 0; i < VLCD_COUNT(gaps); i++) {
        host *self = open_character(busy_times[_i].module, busy_times[_i].settings, false);
        send(self, busy_times[_i].first);
        self->once = gaps[i] * VLCD_NS;
        send(self, "\"A\"");
        ck_assert_int_eq(strchr(rows(self), 'A') != NULL, gaps[i] >= limit);
        ck_assert_int_eq(entry_of(self, "busy") != NULL, gaps[i] < limit);
        ck_assert_int_eq(entry_of(self, "busy-marginal") != NULL, gaps[i] >= limit && gaps[i] < slowest);
    }
}

TEST(a_dropped_write_changes_nothing_and_says_so)
{
    host *self = open_character("16x2", "", false);
    send(self, "C01 +1490000 \"A\" +30000 \"B\"");
    ck_assert_str_eq(rows(self), "B");
    assert_contains(entry_of(self, "busy")->summary.message,
                    "Clear Display at 35 ms needs 1.52 ms; the next write came after 1.49 ms and was lost");
}

TEST(ideal_executes_it_and_still_reports)
{
    host *self = open_character("16x2", "ideal=true", false);
    send(self, "C01 +100000 \"A\" +100000 \"B\"");
    ck_assert_str_eq(rows(self), "AB");
    ck_assert_int_eq(entry_of(self, "busy")->summary.count, 2);
}

TEST(polling_shows_busy_and_excuses_a_short_wait)
{
    host *self = open_character("16x2", "", false);
    send(self, "\"A\" +36000");
    ck_assert_int_eq(get(self, false), 0x81);
    send(self, "+2000");
    ck_assert_int_eq(get(self, false), 0x01);
    send(self, "+2000 \"B\"");
    ck_assert_str_eq(found(self), "");
    send(self, "C80 +79999 S");
    ck_assert_str_eq(found(self), "early-poll?");
}

TEST(the_hd44780u_shows_the_old_address_for_tadd)
{
    host *self = open_character("16x2", "controller=HD44780U", false);
    send(self, "\"A\" +42500");
    ck_assert_int_eq(get(self, false), 0x00);
    send(self, "+1500");
    ck_assert_int_eq(get(self, false), 0x01);
}

TEST(waiting_inside_one_pulse_is_a_warning)
{
    host *self = open_character("16x2", "", false);
    send(self, "\"A\"");
    vlcd_release_data(self->lcd);
    vlcd_set_pin(self->lcd, VLCD_RS, VLCD_LOW);
    vlcd_set_pin(self->lcd, VLCD_RW, VLCD_HIGH);
    pause_for(self, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    do
        pause_for(self, VLCD_US);
    while (vlcd_get_data(self->lcd) & 0x80);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(found(self), "held-poll");
}

TEST(the_cursor_underlines_and_the_block_blinks)
{
    host *self = open_character("16x2", "", false);
    send(self, "\"A\" C80 C0F");
    ck_assert_str_eq(dots_at(self, 0, 0, 6), ".###..");
    ck_assert_str_eq(dots_at(self, 0, 7, 6), "#####.");
    for (int phase = 1; phase <= 2; phase++) { /* 102400 clocks of 270 kHz */
        vlcd_advance_to(self->lcd, phase * (379259 * VLCD_US));
        ck_assert_int_eq(vlcd_scan(self->lcd, VLCD_PHASE_LIVE)->dots[0], phase == 2);
        pause_for(self, VLCD_US);
        ck_assert_int_eq(vlcd_scan(self->lcd, VLCD_PHASE_LIVE)->dots[0], phase == 1);
        ck_assert_str_eq(dots_at(self, 0, 0, 5), ".###.");
    }
    self = open_character("16x2", "blink=other", false);
    send(self, "C0D");
    ck_assert_int_eq(dots_on(self), 40);
}

TEST(tall_characters_use_sixteen_bytes_of_cgram)
{
    host *self = open_host("16x2", "rows=1 font_height=11 view_area=[66,16] char_size=[2.95,7.65] "
                                   "char_pitch=[3.55,8] chips=[{\"row_addresses\":[0]}]");
    send(self, "C34 C34 C0E C50 D01 D00 D00 D00 D00 D00 D00 D00 D00 D10 D00 C80 D02 D03 DE7");
    ck_assert_str_eq(rows(self), "₁₁g");
    ck_assert_str_eq(dots_at(self, 0, 0, 10), "....#....#");
    ck_assert_str_eq(dots_at(self, 0, 9, 15), "#....#.....###.");
    ck_assert_str_eq(dots_at(self, 10, 10, 10), ".....#####");
}

TEST(one_line_of_tall_characters_spills_on_to_a_second_row)
{
    host *self = open_host("16x2", "");
    send(self, "C34 C34 C0C DE7");
    ck_assert_str_eq(dots_at(self, 0, 9, 5), ".###.");
    ck_assert_str_eq(rows(self), "g");
    ck_assert_str_eq(found(self), "init-sequence");
}

TEST(an_undefined_glyph_shows_noise_unless_ram_is_zeroed)
{
    for (int zero = 0; zero < 2; zero++) {
        host *self = open_character("16x2", zero ? "ram=zero" : "", false);
        send(self, "D03");
        ck_assert_int_eq(dots_on(self) == 0, zero);
        ck_assert_str_eq(found(self), "unwritten-ram");
    }
}

static const char *const before_resync[] = {"", "N2", "N2 N0", "N2 N3", "N2 N8"};

TEST_EACH(three_three_three_two_works_from_any_state, VLCD_COUNT(before_resync))
{
    host *self = open_host("16x2", "");
    send(self, before_resync[_i]);
    send(self, "N3 N3 N3 N2");
    self->four_bit = true;
    send(self, "C28 C0C C01 \"OK\"");
    ck_assert_str_eq(rows(self), "OK");
}

TEST(winstars_four_bit_sequence_works_because_a_nibble_is_dropped)
{
    host *self = open_host("wh0802a", "");
    send(self, "N3 +60000 N2 +2000 N8 +60000 N2 +2000 N8");
    self->four_bit = true;
    send(self, "C0C C01 \"OK\"");
    ck_assert_str_eq(rows(self), "OK");
    ck_assert_str_eq(found(self), "wake-up");
    assert_contains(entry_of(self, "wake-up")->summary.message, "ignoring 1 strobe");
}

static const struct {
    const char *settings;
    int wait_ms;
    const char *finding;
} power_waits[] = {{"", 40, "power-on-wait!"},
                   {"controller=HD44780U", 15, "power-on-wait!"},
                   {"controller=HD44780U vdd=3.3", 40, "power-on-wait!"},
                   {"controller=SPLC780D", 15, "power-on-wait!"},
                   {"controller=KS0066U", 30, "power-on-wait"}};

TEST_EACH(the_first_instruction_waits_for_power_on, VLCD_COUNT(power_waits) * 2)
{
    char settings[100];
    snprintf(settings, sizeof settings, "power_on=0 %s", power_waits[_i / 2].settings);
    host *self = open_host("16x2", settings);
    self->once = power_waits[_i / 2].wait_ms * VLCD_MS - _i % 2 * VLCD_NS;
    send(self, "C38");
    ck_assert_str_eq(found(self), _i % 2 ? power_waits[_i / 2].finding : "");
}

TEST(a_chip_in_its_power_on_reset_is_busy_and_deaf)
{
    host *self = open_host("16x2", "power_on=0");
    send(self, "+9000000 C0C");
    ck_assert_int_eq(get(self, false), 0x80);
    send(self, "+40000000 C38 \"A\"");
    ck_assert_str_eq(rows(self), "");
    ck_assert_str_eq(found(self), "display-off power-on-wait!");
    assert_contains(vlcd_blank_reason(self->lcd), "never switched on, and transfers were lost");
}

static const struct {
    const char *settings, *traffic, *found;
} protocols[] = {
    {"controller=HD44780U", "C30 +4100000 C30 +100000 C30 C38 C0C", ""},
    {"controller=HD44780U", "C30 +4099999 C30 +100000 C30 C38 C0C", "init-sequence"},
    {"controller=HD44780U", "C30 +4100000 C30 +99999 C30 C38 C0C", "init-sequence"},
    {"controller=HD44780U", "C30 S C30 C30 C38 C0C", "init-sequence"},
    {"controller=HD44780U", "C38 S C0C", ""},
    {"", "C38 +60000 C38 C0C", ""},
    {"", "C0C \"A\"", "init-sequence"},
    {"", "C30 C0C \"A\" C38 C80", "init-sequence"},
    {"", "C30 C0C \"A\" C30 C30 C30 C38 C80", ""},
    {"", "C38 C00", "undefined-command"},
    {"", "C38 CA8", "illegal-address"},
};

TEST_EACH(the_initialisation_is_checked, VLCD_COUNT(protocols))
{
    host *self = open_host("16x2", protocols[_i].settings);
    send(self, protocols[_i].traffic);
    ck_assert_str_eq(found(self), protocols[_i].found);
}

TEST(two_chips_take_one_write_but_not_one_read)
{
    host *self = open_host("wh4004a", "");
    self->enables = 3;
    send(self, "C38 C0C DA8");
    self->enables = 2;
    send(self, "\"2\"");
    ck_assert_str_eq(rows(self), "П||П2");
    ck_assert_str_eq(found(self), "");
    self->enables = 3;
    send(self, "S");
    ck_assert_str_eq(found(self), "bus-contention!");
}
