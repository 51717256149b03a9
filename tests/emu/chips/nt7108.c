/* The NT7108's instructions, then faults that people have met on real modules. */
#include "harness.h"

static host *open_on(const char *module, const char *settings, unsigned both, unsigned first)
{
    host *self = open_host(module, settings);
    self->selects = both;
    for (unsigned page = 0; page < 8; page++) {
        put(self, false, (uint8_t)(0xB8 + page));
        send(self, "C40");
        for (int y = 0; y < 64; y++)
            send(self, "D00");
    }
    send(self, "C3F CB8");
    self->selects = first;
    return self;
}

static host *open_usual(void)
{
    return open_on("wg12864a", "", 3, 1);
}

static void pulse_reset(host *self, vlcd_level level)
{
    vlcd_set_pin(self->lcd, VLCD_RST, level);
    pause_for(self, 10 * VLCD_US);
}

TEST(a_byte_is_a_column_with_db0_on_top_and_y_wraps_in_its_page)
{
    host *self = open_usual();
    send(self, "CBA C7F D81 D02");
    ck_assert_str_eq(dots_at(self, 62, 16, 3), ".#.");
    ck_assert_str_eq(dots_at(self, 62, 23, 3), ".#.");
    ck_assert_str_eq(dots_at(self, 0, 17, 2), "#.");
    ck_assert_int_eq(dots_on(self), 3);
    ck_assert_str_eq(found(self), "");
    send(self, "C3E");
    ck_assert_str_eq(vlcd_blank_reason(self->lcd), "the display was switched off");
}

TEST(reads_lag_by_one_through_the_output_register)
{
    host *self = open_usual();
    send(self, "C45 D11 D22 D33 C45 R");
    ck_assert_int_eq(get(self, true), 0x11);
    send(self, "S");
    ck_assert_int_eq(get(self, true), 0x22);
    send(self, "DFF C40");
    ck_assert_str_eq(dots_at(self, 7, 7, 3), ".#.");
    ck_assert_int_eq(get(self, true), 0x33);
    send(self, "R");
    ck_assert_str_eq(found(self), "");
}

TEST(status_shows_busy_off_and_reset)
{
    host *self = open_usual();
    ck_assert_int_eq(get(self, false), 0x00);
    send(self, "C3E +9302");
    ck_assert_int_eq(get(self, false), 0xA0);
    ck_assert_int_eq(get(self, false), 0x20);
    send(self, "C3F C41 DFF CC1");
    pulse_reset(self, VLCD_LOW);
    ck_assert_int_eq(get(self, false), 0x30);
    pulse_reset(self, VLCD_HIGH);
    ck_assert_int_eq(get(self, false), 0x20);
    send(self, "C3F");             /* RAM survives, and the start line is 0 */
    pause_for(self, 30 * VLCD_MS); /* two frames */
    ck_assert_str_eq(dots_at(self, 0, 7, 2), ".#");
    send(self, "D00");
    ck_assert_ptr_nonnull(entry_of(self, "unknown-address"));
}

TEST(status_is_live_while_e_is_high)
{
    host *self = open_usual();
    send(self, "C40");
    vlcd_release_data(self->lcd);
    vlcd_set_pin(self->lcd, VLCD_RW, VLCD_HIGH);
    pause_for(self, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    pause_for(self, VLCD_US);
    ck_assert_int_eq(vlcd_get_data(self->lcd), 0x80);
    pause_for(self, 8 * VLCD_US);
    ck_assert_int_eq(vlcd_get_data(self->lcd), 0x00);
}

static const struct {
    const char *settings, *traffic, *found;
} waits[] = {{"", "+2499 DFF", "busy!"},
             {"", "+2500 DFF", "busy-marginal"},
             {"osc=typ", "+9302 DFF", "busy!"},
             {"oscillator=215kHz", "+9302 DFF", "busy!"},
             {"timing.instruction=5us", "+4999 DFF", "busy!"},
             {"osc=typ", "+9303 DFF", "busy-marginal"},
             {"", "+19047 DFF", "busy-marginal"},
             {"", "+19048 DFF", ""},
             {"", "+9303 S +1500 DFF", ""},
             {"osc=slow", "+19047 DFF", "busy!"},
             {"osc=fast", "+6837 DFF", "busy!"},
             {"osc=fast", "+6838 DFF", "busy-marginal"}};

TEST_EACH(busy_lasts_two_clocks_and_three_at_the_worst, VLCD_COUNT(waits))
{
    host *self = open_on("wg12864a", waits[_i].settings, 3, 1);
    send(self, "C40");
    send(self, waits[_i].traffic);
    ck_assert_str_eq(found(self), waits[_i].found);
    ck_assert_int_eq(dots_on(self), strchr(waits[_i].found, '!') ? 0 : 8);
}

TEST(the_start_line_acts_from_the_next_frame)
{
    host *self = open_usual();
    vlcd_time frame = 3072 * VLCD_S / 215000;
    send(self, "C40 D01");
    vlcd_advance_to(self->lcd, 3 * frame);
    send(self, "CC2");
    vlcd_advance_to(self->lcd, 4 * frame - 1);
    ck_assert_str_eq(dots_at(self, 0, 0, 1), "#");
    pause_for(self, 1);
    ck_assert_str_eq(dots_at(self, 0, 0, 1), ".");
    ck_assert_str_eq(dots_at(self, 0, 62, 1), "#");
}

TEST(two_chips_read_together_contend_and_both_step)
{
    host *self = open_on("wg12864a", "", 3, 3);
    send(self, "C40 R R DFF");
    ck_assert_str_eq(dots_at(self, 0, 0, 4), "..#.");
    ck_assert_str_eq(dots_at(self, 64, 0, 4), "..#.");
    ck_assert_str_eq(found(self), "bus-contention! uneven-chips?");
}

static const struct {
    const char *module, *settings;
    unsigned selects;
    int x, y;
} wirings[] = {
    {"wg12864a", "", 2, 64, 0},
    {"wg12864b", "", 2, 0, 0},
    {"wg12864b", "", 1, 64, 0},
    {"192x64", "", 3, 128, 0},
    {"192x64",
     "chips=[{\"select\":{\"CS1\":0,\"CS2\":0}},{\"select\":{\"CS1\":1,\"CS2\":0},\"x\":64},{\"select\":{"
     "\"CS1\":0,\"CS2\":1},\"x\":128}]",
     1, 64, 0},
    {"wg12864a", "chips=[{\"select\":{\"CS1\":1},\"mirror\":true},{\"select\":{\"CS2\":1},\"x\":64}]", 1, 63,
     0},
    {"wg12864a", "width=64 height=128 chips=[{\"select\":{\"CS1\":1}},{\"select\":{\"CS2\":1},\"y\":64}]", 2,
     0, 64},
};

TEST_EACH(selects_and_mirroring_are_data, VLCD_COUNT(wirings))
{
    char settings[300];
    snprintf(settings, sizeof settings, "ram=zero %s", wirings[_i].settings);
    host *self = open_host(wirings[_i].module, settings);
    self->selects = wirings[_i].selects;
    send(self, "C3F CB8 C40 D01");
    ck_assert_str_eq(dots_at(self, wirings[_i].x, wirings[_i].y, 1), "#");
    ck_assert_int_eq(dots_on(self), 1);
}

TEST(the_screen_is_explained)
{
    host *self = open_host("wg12864a", "");
    self->selects = 3;
    send(self, "CB8 C40 D00 C00 C80");
    ck_assert_str_eq(found(self), "display-off undefined-command");
    ck_assert_int_eq(entry_of(self, "undefined-command")->summary.count, 2);
    send(self, "C3F");
    assert_contains(entry_of(self, "unwritten-ram")->summary.message, "8176 dots");
    ck_assert(dots_on(self) > 3500 && dots_on(self) < 4700);
}

/* olikraus/u8g2 issue 631 */
TEST(a_third_select_stuck_low_repeats_the_middle)
{
    host *self = open_on("192x64", "", 0, 1);
    send(self, "C3F CB8 C40 DFF");
    ck_assert_str_eq(dots_at(self, 64, 0, 1), "#");
    ck_assert_str_eq(dots_at(self, 128, 0, 1), "#");
    ck_assert_int_eq(dots_on(self), 16);
    assert_contains(entry_of(self, "uneven-chips")->summary.message,
                    "Everything drawn on chip 2 also went to chip 3");
}

/* PICAXE forum, thread 10409 */
TEST(the_wrong_select_polarity_reaches_nobody_or_the_other_half)
{
    host *self = open_host("wg12864a", "ram=zero");
    self->selects = 0;
    send(self, "C3F");
    assert_contains(vlcd_blank_reason(self->lcd), "select polarity");
    assert_contains(entry_of(self, "no-chip-selected")->summary.message, "--map 'CS1=!CS1,CS2=!CS2'");
    self->selects = 2;
    send(self, "C3F CB8 C40 DFF");
    ck_assert_str_eq(dots_at(self, 64, 0, 1), "#");
}

/* forum.lcdinfo.com, thread 128 */
TEST(crossed_selects_put_the_right_half_on_the_left)
{
    host *self = open_host("wg12864a", "ram=zero");
    send(self, "C3F CB8 C40 DFF");
    ck_assert_str_eq(dots_at(self, 0, 0, 1), "#");
    assert_contains(entry_of(self, "uneven-chips")->summary.message, "Chip 2 was never selected");
}

/* olikraus/u8g2 issue 1312 */
TEST(a_fast_host_loses_bytes_and_the_rest_moves_left)
{
    host *self = open_on("192x64", "osc=typ", 0, 6);
    send(self, "CB8 C40 D01");
    self->gap = 1100 * VLCD_NS;
    for (int i = 0; i < 63; i++)
        send(self, "D01");
    ck_assert_str_eq(dots_at(self, 0, 0, 10), "########.."); /* every ninth gets in */
    ck_assert_int_eq(entry_of(self, "busy")->summary.count, 56);
}

/* roboternetz.de, thread 44843 */
TEST(without_a_dummy_read_values_come_one_late)
{
    host *self = open_usual();
    send(self, "C40 D01 D02 C40 R");
    ck_assert_int_eq(get(self, true), 0x01);
    ck_assert_int_eq(get(self, true), 0x02);
    ck_assert_str_eq(found(self), ""); /* on the pins, this is just what a right driver does */
    vlcd_set_source(self->lcd, "glcd.c", 7);
    send(self, "C40 R");
    vlcd_set_source(self->lcd, "glcd.c", 8);
    send(self, "C41");
    ck_assert_int_eq(get(self, true), 0x01);
    ck_assert_str_eq(found(self), "missing-dummy-read");
    ck_assert_str_eq(vlcd_finding_at(self->lcd, 0)->source, "glcd.c:7");
}

/* olikraus/u8g2 issue 819 */
TEST_EACH(an_rw_pin_that_nobody_drives_floats_or_reads, 2)
{
    host *self = open_usual();
    send(self, "C40");
    vlcd_set_pin(self->lcd, VLCD_RW, _i ? VLCD_HIGH : VLCD_UNDRIVEN);
    for (int level = 1; level >= 0; level--) {
        pause_for(self, 30 * VLCD_US);
        vlcd_set_pin(self->lcd, VLCD_E, (vlcd_level)level);
    }
    ck_assert_str_eq(found(self), _i ? "bus-contention!" : "floating-input!");
}

/* The notes in SparkFun's SerialGLCD firmware */
TEST(polling_one_chip_says_nothing_of_the_other)
{
    host *self = open_on("wg12864a", "osc=typ", 3, 2);
    send(self, "C40");
    self->selects = 1;
    send(self, "+2000");
    ck_assert_int_eq(get(self, false), 0x00);
    self->selects = 2;
    send(self, "+2000 DFF");
    ck_assert_int_eq(dots_on(self), 0);
    ck_assert_str_eq(found(self), "busy!");
}

/* The notes in openGLCD */
TEST(commands_during_a_slow_reset_edge_are_lost)
{
    host *self = open_usual();
    send(self, "C40 DFF");
    pulse_reset(self, VLCD_LOW);
    pulse_reset(self, VLCD_UNKNOWN);
    send(self, "C3F");
    assert_contains(vlcd_blank_reason(self->lcd), "held in reset");
    pulse_reset(self, VLCD_HIGH);
    ck_assert_int_eq(dots_on(self), 0);
    assert_contains(entry_of(self, "startup-glitch")->summary.message, "during reset and was lost");
    ck_assert_ptr_nonnull(entry_of(self, "display-off"));
}

TEST(each_chip_powers_up_with_noise_of_its_own)
{
    host *self = open_host("wg12864a", "");
    self->selects = 3;
    send(self, "C3F");
    char left[65];
    snprintf(left, sizeof left, "%s", dots_at(self, 0, 0, 64));
    ck_assert_str_ne(left, dots_at(self, 64, 0, 64));
    ck_assert(strchr(left, '#') && strchr(left, '.'));
}
