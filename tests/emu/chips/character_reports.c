/* Faults that people have met on real character modules, and in other emulators. Each test rebuilds the
 * traffic and expects both the screen that was seen and the finding that explains it. */
#include "harness.h"

/* duinoWitchery/hd44780 issue 12 */
TEST(a_slow_module_loses_the_first_character_after_clear)
{
    host *self = open_character("20x4", "osc=150kHz", false);
    send(self, "C01 +2400000 \"A\" +500000 \"2\" +500000 \"3\"");
    ck_assert_str_eq(rows(self), "23");
    ck_assert_str_eq(found(self), "busy!");
}

/* johnrickman/LiquidCrystal_I2C issue 14 */
TEST_EACH(two_milliseconds_is_too_little_for_the_slowest_clear, 2)
{
    host *self = open_character("16x2", _i ? "osc=slow" : "", true);
    send(self, "C01 +2000000 M4 +200000 M8 \"i\"");
    vlcd_finish(self->lcd);
    ck_assert_str_eq(rows(self), _i ? "" : "Hi"); /* the halves make 86, which is blank */
    ck_assert_str_eq(found(self), _i ? "busy!" : "busy-marginal");
}

/* piface/libpifacecad issue 1 */
TEST(no_wait_after_clear_garbles_a_four_bit_bus)
{
    host *self = open_character("16x2", "", true);
    self->gap = 400 * VLCD_US;
    send(self, "C01 N8 N0 M4 M8 M6 M5 M6 MC");
    vlcd_finish(self->lcd);
    ck_assert_str_eq(rows(self), " V");
    ck_assert_int_eq(entry_of(self, "busy")->summary.count, 3);
    ck_assert_ptr_nonnull(entry_of(self, "nibble-desync"));
}

/* lcdproc/lcdproc issue 140 */
TEST(a_lost_nibble_garbles_everything_until_a_resync)
{
    host *self = open_character("16x2", "", true);
    send(self, "M8 M6 M5 M6 MC M6 MC M6 MF");
    ck_assert_str_eq(rows(self), " Vﾆﾆ");
    send(self, "N3 +4100000 N3 +100000 N3 N2 C28 C80");
    for (size_t i = 0; i < 4; i++)
        ck_assert_int_eq(get(self, true), (uint8_t) "\x86\x56\xC6\xC6"[i]);
    ck_assert_ptr_nonnull(entry_of(self, "nibble-desync"));
    send(self, "C01 \"Hello\"");
    ck_assert_str_eq(rows(self), "Hello");
}

/* MarlinFirmware/Marlin pull 9986 */
TEST(a_stray_nibble_in_cgram_damages_a_glyph_across_a_new_initialisation)
{
    host *self = open_character("16x2", "", true);
    send(self, "D00 C40 D11 D11 D11 D11 D11 D11 D11 D11 C40 M0 M4 M1");
    send(self, "N3 N3 N3 N2 C28 C80");
    ck_assert_str_eq(dots_at(self, 0, 0, 5), "..#..");
    ck_assert_str_eq(dots_at(self, 0, 1, 5), "#...#");
    ck_assert_ptr_nonnull(entry_of(self, "nibble-desync"));
}

/* UncleRus/esp-idf-lib pull 9 */
TEST(the_switch_to_four_bits_needs_its_own_wait)
{
    host *self = open_host("20x4", "controller=SPLC780D");
    send(self, "N3 N3 N3 N2 +30000 N2 +30000 N8");
    self->four_bit = true;
    send(self, "C0C \"Hi\"");
    ck_assert_str_eq(rows(self), "");
    assert_contains(entry_of(self, "busy")->summary.message,
                    "Function Set at 20 ms needs 37 us; the next write came after 30 us");
}

/* roboterclubaachen/xpcc pull 336. A transfer that breaks a bus limit is still latched. */
TEST(an_optimised_build_loses_its_cycle_and_hold_times)
{
    host *self = open_character("16x4", "", true);
    pause_for(self, VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_RS, VLCD_HIGH);
    vlcd_set_data(self->lcd, 0xF0, 0x40);
    for (int i = 0; i < 2; i++) {
        pause_for(self, 100 * VLCD_NS);
        vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
        pause_for(self, 100 * VLCD_NS);
        vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
        vlcd_set_data(self->lcd, 0xF0, 0x10);
    }
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "cycle-time! data-hold! pulse-width!");
}

/* PICList, January 2000: "BF stays 1 after 8th col." */
TEST(a_busy_flag_taken_from_the_second_nibble_sticks_after_eight_characters)
{
    host *self = open_character("16x2", "", true);
    send(self, "C80 \"12345678\"");
    for (int i = 0; i < 100; i++)
        ck_assert_int_eq(get(self, false), 0x08);
    ck_assert_str_eq(rows(self), "12345678");
    ck_assert_str_eq(found(self), "stuck-poll");
}

/* flutterby.com, entry 11227 */
TEST_EACH(raising_rw_with_e_suits_the_st7066u_but_not_the_hd44780u, 2)
{
    host *self = open_character("16x2", _i ? "controller=HD44780U" : "", false);
    send(self, "\"A\" C81");
    vlcd_release_data(self->lcd);
    pause_for(self, VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_RW, VLCD_HIGH);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    pause_for(self, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), _i ? "address-setup!" : "");
}

/* modm-io/modm issue 159 */
TEST(rw_left_high_after_a_poll_turns_a_write_into_contention)
{
    host *self = open_host("16x2", "");
    send(self, "N3 N3 N3 S");
    vlcd_set_data(self->lcd, 0xF0, 0x20);
    for (int level = 1; level >= 0; level--) {
        pause_for(self, 2 * VLCD_US);
        vlcd_set_pin(self->lcd, VLCD_E, (vlcd_level)level);
    }
    pause_for(self, VLCD_US);
    send(self, "N2 N8 N0 NC M4 M8 M6 M9"); /* 28, 0C and "Hi", one nibble out of step */
    ck_assert_str_eq(rows(self), "");
    ck_assert_ptr_nonnull(entry_of(self, "bus-contention"));
}

/* arduino/Arduino issue 4809 */
TEST(text_after_a_glyph_goes_to_cgram)
{
    host *self = open_character("16x2", "", false);
    send(self, "C8F C48 D04 D04 D04 D04 D04 D04 D04 D04 D01");
    vlcd_finish(self->lcd);
    ck_assert_str_eq(rows(self), "");
    ck_assert_str_eq(found(self), "address-in-cgram");
    ck_assert_str_eq(vlcd_blank_reason(self->lcd), "the last data went to CGRAM, not to DDRAM");
    send(self, "C50");
    ck_assert_int_eq(get(self, true), 0x01);
}

/* WiringPi/WiringPi issue 125 */
TEST(four_row_modules_have_their_own_row_addresses)
{
    host *self = open_character("16x4", "", false);
    send(self, "C94 D41");
    ck_assert_str_eq(rows(self), "||    A");
    ck_assert_str_eq(found(self), "row-address?");
    self = open_character("20x4", "", false);
    send(self, "C80 \"abcdefghijklmnopqrstu\"");
    ck_assert_str_eq(rows(self), "abcdefghijklmnopqrst||u");
    ck_assert_str_eq(found(self), "row-address?");
    ck_assert_int_eq(vlcd_finding_count(self->lcd), 0);
}

/* harbaum/LCD2USB issue 3 */
TEST(a_16x1_is_wired_as_8x2)
{
    host *self = open_character("16x1", "", false);
    send(self, "C80 \"0123456789ABCDEF\"");
    ck_assert_str_eq(rows(self), "01234567");
    ck_assert_str_eq(found(self), "offscreen-text?");
    send(self, "CC0 \"abcdefgh\"");
    ck_assert_str_eq(rows(self), "01234567abcdefgh");
}

/* A # for each row that shows boxes. */
static void assert_boxes(host *self, const char *expected)
{
    const vlcd_info *info = vlcd_info_of(self->lcd);
    const uint8_t *dots = vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->dots;
    for (int i = 0; i < info->width * info->height; i++)
        ck_assert_int_eq((dots[i] & VLCD_DOT_OVERDRIVEN) != 0, expected[i / info->width / 8] == '#');
}

/* duinoWitchery/hd44780 issue 38 */
TEST(a_40x4_with_one_enable_shows_boxes_on_row_three)
{
    host *self = open_character("wh4004a", "", false);
    send(self, "\"one\" CC0 \"two\"");
    ck_assert_str_eq(rows(self), "one|two");
    assert_boxes(self, "..#.");
    assert_contains(entry_of(self, "init-sequence")->summary.message, "No Function Set reached chip 2");
}

/* dbrgn/RPLCD issue 119 */
TEST_EACH(a_module_with_power_alone_shows_boxes, 2)
{
    host *self = open_host(_i ? "20x4" : "16x2", "");
    assert_boxes(self, "#.#.");
    ck_assert_int_eq(dots_on(self), 0);
    ck_assert_str_eq(found(self), "init-sequence");
}

/* buserror/simavr issue 582 */
TEST(status_reads_between_nibble_pairs_leave_clean_text)
{
    host *self = open_character("16x2", "", true);
    send(self, "S D48 S D69 S D21");
    ck_assert_str_eq(rows(self), "Hi!");
    ck_assert_str_eq(found(self), "");
}

/* buserror/simavr pull 406, duinoWitchery/hd44780 issue 35 */
TEST(the_address_counter_jumps_the_gap_and_can_be_read)
{
    host *self = open_character("16x2", "", false);
    send(self, "CA7 D41 D42");
    ck_assert_str_eq(rows(self), "|B");
    send(self, "C04 C01 \"AB\" C85");
    ck_assert_str_eq(rows(self), "AB");
    ck_assert_int_eq(get(self, false), 0x05);
    ck_assert_str_eq(found(self), "");
}

/* wokwi/wokwi-features issue 117 */
TEST(each_line_rotates_within_its_forty_cells)
{
    host *self = open_character("16x2", "", false);
    send(self, "\"top\" CC0 \"low\"");
    for (int i = 0; i < 38; i++)
        send(self, "C18");
    ck_assert_str_eq(rows(self), "  top|  low");
    ck_assert_str_eq(found(self), "");
}

/* mamedev/mame pull 15458, lcgamboa/picsimlab issue 5 */
TEST_EACH(two_line_mode_ignores_the_font_bit, 2)
{
    host *self = open_host("16x2", "");
    send(self, _i ? "C3C C0C C48" : "C38 C0C C40");
    send(self, "D10 D08 D04 D02 D01 D02 D04 D08 C80");
    put(self, true, (uint8_t)_i);
    ck_assert_str_eq(dots_at(self, 0, 0, 5), "#....");
    ck_assert_str_eq(dots_at(self, 0, 7, 5), ".#...");
    ck_assert_int_eq(dots_on(self), 8);
    ck_assert_str_eq(found(self), "");
}

/* UncleRus/esp-idf-lib issue 504 */
TEST(data_may_change_after_e_rises)
{
    host *self = open_character("16x2", "", false);
    pause_for(self, VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_RS, VLCD_HIGH);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    pause_for(self, 500 * VLCD_NS);
    vlcd_set_data(self->lcd, 0xFF, 'A');
    pause_for(self, 500 * VLCD_NS);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "");
}
