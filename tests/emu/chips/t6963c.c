/* The T6963C's commands, then faults that people have met on real modules. */
#include "harness.h"

static void fill(host *self, unsigned address, int count)
{
    put(self, true, (uint8_t)address);
    put(self, true, (uint8_t)(address >> 8));
    send(self, "C24 CB0");
    while (count--)
        send(self, "D00");
    send(self, "CB2");
}

/* 32 bytes a row, as the straps scan: text at 0000, graphics at 0200, CG RAM at 1800. Both layers are on. */
static host *open_on(const char *settings)
{
    host *self = open_host("wg160128b", settings);
    fill(self, 0, 0x1200);
    send(self, "D00 D00 C40 D20 D00 C41 D00 D02 C42 D20 D00 C43 D03 D00 C22 C80 C9C D00 D00 C24");
    return self;
}

static uint8_t peek_at(host *self, unsigned address)
{
    put(self, true, (uint8_t)address);
    put(self, true, (uint8_t)(address >> 8));
    send(self, "C24 CC5");
    return get(self, true);
}

TEST(data_commands_step_up_down_or_not_at_all)
{
    host *self = open_on("");
    send(self, "D21 CC0 D22 CC0 D23 CC4 D24 CC6 D25 CC2 D00 D26 CC0");
    ck_assert_str_eq(rows(self), "AFE");
    const uint8_t codes[] = {0xC3, 0xC5, 0xC7, 0xC3, 0xC1, 0xC1},
                  values[] = {0x25, 0x26, 0x26, 0x26, 0x21, 0x26};
    for (size_t i = 0; i < sizeof codes; i++) {
        put(self, false, codes[i]);
        ck_assert_int_eq(get(self, true), values[i]);
    }
    ck_assert_str_eq(found(self), "");
}

TEST(the_stack_keeps_the_last_two_bytes)
{
    host *self = open_on("");
    send(self, "D55 D66 D21 D00 C24 D21 CC0");
    ck_assert_str_eq(rows(self), "| A");
    ck_assert_str_eq(found(self), "");
    send(self, "CC0 D00 C24 D22 CC0");
    ck_assert_str_eq(rows(self), "| BA");
    ck_assert_int_eq(entry_of(self, "missing-operand")->summary.count, 2);
}

TEST(auto_mode_needs_no_dummy_read_and_takes_no_commands)
{
    host *self = open_on("");
    send(self, "CB0 \"auto\" CB3 \"!\" CC0 D01 D00 C24 CB1");
    ck_assert_int_eq(get(self, true), 'u' - ' ');
    ck_assert_int_eq(get(self, true), 't' - ' ');
    ck_assert_str_eq(found(self), "");
    send(self, "C90 D00 CB2 CC5");
    ck_assert_str_eq(rows(self), "auto!");
    ck_assert_str_eq(found(self), "auto-mode-command! undefined-command unknown-address");
}

/* The top row of an A is .###. in the right five dots; the graphic byte is ######.. with its last bit set. */
static const struct {
    const char *traffic, *dots, *text;
} combinations[] = {{"C80", "#######.", "A"},        {"C81", "####..#.", "A"},    {"C83", "....##..", "A"},
                    {"C83 C94", "....###.", "A"},    {"C83 C98", "######..", ""}, {"C90", "........", ""},
                    {"CF0 CF7 CF8", ".#######", "A"}};

TEST_EACH(layers_combine_and_bits_are_set_in_place, VLCD_COUNT(combinations))
{
    host *self = open_on("");
    send(self, "D21 CC0 D00 D02 C24 DFC CC4");
    send(self, combinations[_i].traffic);
    ck_assert_str_eq(dots_at(self, 0, 0, 8), combinations[_i].dots);
    ck_assert_str_eq(rows(self), combinations[_i].text);
}

TEST_EACH(attributes_reverse_hide_and_blink, 2)
{
    host *self = open_on(_i ? "blink=other" : "");
    send(self, "D20 D00 C24 CB0 \"AAAAAA\" CB2 D20 D02 C24 CB0 DF0 D05 D03 D08 D0D D0B CB2 C84");
    ck_assert_str_eq(dots_at(self, 0, 8, 48), _i ? "....###.####...#................................"
                                                 : "....###.####...#............###.####...#........");
    ck_assert_str_eq(dots_at(self, 0, 1, 8), "........");
    ck_assert_str_eq(rows(self), _i ? "|AA" : "|AA AA");
}

TEST(the_offset_register_places_cg_ram)
{
    host *self = open_on("");
    fill(self, 0x1000, 0x800);
    send(self, "D02 D00 C22 D00 D14 C24 DAA CC0 D08 D11 C24 DF0 CC0 D00 D00 C24 D80 CC0 D21 CC0 C94");
    ck_assert_str_eq(dots_at(self, 0, 0, 16), "#.#.#.#.....###.");
    ck_assert_str_eq(rows(self), "▒A");
    send(self, "C88");
    ck_assert_str_eq(dots_at(self, 0, 0, 16), "#.#.#.#.####....");
}

TEST_EACH(the_cursor_grows_from_the_bottom, 8)
{
    host *self = open_on("");
    send(self, "D02 D01 C21 D00 CC0 C9F");
    put(self, false, (uint8_t)(0xA0 + _i));
    ck_assert_str_eq(dots_at(self, 15, 15 - _i, 10), ".########.");
    ck_assert_int_eq(dots_on(self), 8L * (_i + 1));
    ck_assert_int_eq(vlcd_scan(self->lcd, VLCD_PHASE_OTHER)->dots[15 * 160 + 16], 0);
    send(self, "C9E");
    ck_assert_int_eq(vlcd_scan(self->lcd, VLCD_PHASE_OTHER)->dots[15 * 160 + 16], 1);
}

TEST(peek_and_copy_combine_the_layers_or_set_sta6)
{
    host *self = open_on("");
    send(self, "D21 CC0 D21 CC0 D00 D02 C24 D80 CC4 CE0");
    ck_assert_int_eq(get(self, true), 0x8E);
    send(self, "CE8 C98");
    ck_assert_str_eq(dots_at(self, 0, 0, 16), "#...###.....###.");
    ck_assert_int_eq(dots_on(self), 7);
    ck_assert_int_eq(get(self, false) & 0x40, 0);
    send(self, "D00 D12 C24 CE0");
    ck_assert_int_eq(get(self, false) & 0x40, 0x40);
    send(self, "DFF D11 C24 CE8");
    ck_assert_int_eq(get(self, false) & 0x40, 0);
    ck_assert_str_eq(found(self), "");
    send(self, "D14 D00 C43 D00 D02 C24 CE0 C84 CE8");
    ck_assert_str_eq(found(self), "area-mismatch undefined-command");
}

TEST(status_shows_ready_running_and_the_blink_phase)
{
    host *self = open_on("");
    vlcd_advance_to(self->lcd, VLCD_S);
    send(self, "C9C +2000");
    ck_assert_int_eq(get(self, false), 0xA0);
    ck_assert_int_eq(get(self, false), 0xAF);
    pause_for(self, 500 * VLCD_MS);
    ck_assert_int_eq(get(self, false), 0x2F);
}

static const uint8_t documented[] = {0x40, 0x41, 0x42, 0x43, 0x80, 0x8C, 0x9C, 0xA3, 0xB0, 0xB2};

TEST_EACH(commands_of_32_clocks_drop_what_comes_sooner, VLCD_COUNT(documented) * 2)
{
    host *self = open_host("wg160128b", "oscillator=4MHz");
    send(self, "D00 D00");
    put(self, false, documented[_i / 2]);
    send(self, _i % 2 ? "+7999 D00" : "+8000 D00");
    ck_assert_int_eq(vlcd_totals_of(self->lcd).dropped, _i % 2);
    ck_assert_int_eq(strstr(found(self), "busy!") != NULL, _i % 2);
}

TEST(guessed_times_and_missing_polls_only_warn)
{
    host *self = open_on("");
    send(self, "+50000 D21 +2000 CC0 +2000 D22 +2000 CC0");
    ck_assert_str_eq(rows(self), "AB");
    ck_assert_str_eq(found(self), "busy no-status-check wait-state");
}

TEST(a_poll_that_says_busy_is_no_status_check)
{
    host *self = open_on("");
    send(self, "C9C +2000 S +50000 C9C");
    ck_assert_str_eq(found(self), "no-status-check");
}

TEST_EACH(font_widths_show_the_low_bits, 4)
{
    static const char *const expected[] = {".###.#...#", "..###.##...#", "...###..##...#",
                                           "....###...##...#"};
    vlcd_label settings;
    vlcd_format(settings.text, sizeof settings.text, "font_width=%d", 5 + _i);
    host *self = open_on(settings.text);
    send(self, "D21 CC0 D01 D02 C24 D31 CC0");
    ck_assert_str_eq(dots_at(self, 0, 0, 2 * (5 + _i)), expected[_i]);
    ck_assert_int_eq(vlcd_info_of(self->lcd)->columns, 160 / (5 + _i));
}

TEST(small_ram_mirrors_and_the_pointer_wraps)
{
    host *self = open_on("");
    send(self, "DFF DFF C24 D55 CC0 D21 CC0 D01 D20 C24 D22 CC0");
    ck_assert_str_eq(rows(self), "AB");
    ck_assert_int_eq(peek_at(self, 0x1FFF), 0x55);
    ck_assert_str_eq(found(self), "illegal-address");
    self = open_on("ram_bytes=32768");
    send(self, "D00 D20 C24 D21 CC0");
    ck_assert_str_eq(rows(self), "");
}

TEST(with_dual_scan_the_lower_half_is_at_8000)
{
    host *self = open_on("dual_scan=true ram_bytes=16384");
    fill(self, 0x8000, 0xA00);
    send(self, "D00 D82 C24 D80 CC0 D01 D80 C24 D21 CC0 D02 D10 C21 CA7 C9E");
    ck_assert_str_eq(dots_at(self, 0, 64, 24), "#...........###.########");
    ck_assert_str_eq(rows(self), "|||||||| A");
    ck_assert_str_eq(found(self), "");
}

TEST_EACH(reset_and_halt_blank_the_screen_and_keep_the_registers, 2)
{
    host *self = open_on("");
    send(self, "CB0 \"A\"");
    vlcd_set_pin(self->lcd, _i ? VLCD_HALT : VLCD_RST, VLCD_LOW);
    send(self, "+50000 S"); /* the bus floats */
    ck_assert_int_eq(vlcd_get_pin(self->lcd, VLCD_DB5), VLCD_UNDRIVEN);
    vlcd_set_pin(self->lcd, _i ? VLCD_HALT : VLCD_RST, VLCD_HIGH);
    ck_assert_str_eq(rows(self), "");
    send(self, "C9C");
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "");
}

TEST_EACH(only_the_ra6963_has_the_extra_commands, 2)
{
    host *self = open_on(_i ? "controller=RA6963" : "");
    send(self, "D00 D00 C50 D01 D00 C60 D02 D00 C70 D21 CC0 CA7 C9E D01 CD0");
    ck_assert_str_eq(dots_at(self, 0, 0, 17), _i ? "####...#........#" : "########.........");
    ck_assert_str_eq(found(self), _i ? "" : "undefined-command");
    send(self, "D00 CD0 C9C D00 D02 C24 D07 CC0 C84");
    ck_assert_str_eq(dots_at(self, 0, 0, 8), _i ? "...####." : "....###.");
    vlcd_advance_to(self->lcd, 10 * VLCD_S + 100 * VLCD_MS); /* phases of 4 frames, or of 30 */
    ck_assert_int_eq(get(self, false) & 0x80, _i ? 0 : 0x80);
}

static const uint8_t undefined[] = {0x00, 0x20, 0x23, 0x44, 0x82, 0x85, 0xA8, 0xB4, 0xC8, 0xE1};

TEST_EACH(other_codes_are_undefined, sizeof undefined)
{
    host *self = open_host("wg160128b", "");
    put(self, false, undefined[_i]);
    ck_assert_str_eq(found(self), "undefined-command");
}

TEST(a_blank_screen_names_the_layer_that_is_off)
{
    host *self = open_on("");
    send(self, "D21 CC0 C98");
    ck_assert_str_eq(vlcd_blank_reason(self->lcd), "the text area has content, but only graphics are on");
}

/* olikraus/u8g2 issue 1276 */
TEST(an_area_narrower_than_the_scan_echoes_the_next_row)
{
    host *self = open_host("240x128", "font_width=6");
    fill(self, 0, 0x1000);
    send(self, "D00 D00 C42 D1E D00 C43 C98 D1E D00 C24 D3F CC0");
    ck_assert_str_eq(dots_at(self, 0, 1, 7), "######.");
    ck_assert_str_eq(dots_at(self, 179, 0, 8), ".######.");
    ck_assert_int_eq(dots_on(self), 12);
    assert_contains(entry_of(self, "area-mismatch")->summary.message, "suit font_width=8");
}

TEST(an_area_meant_for_a_narrower_font_is_cut_off)
{
    host *self = open_host("240x128", "");
    fill(self, 0, 0x1400);
    send(self, "D00 D00 C42 D28 D00 C43 C98");
    ck_assert_str_eq(found(self), "");
    send(self, "D27 D00 C24 D01 CC0");
    assert_contains(entry_of(self, "area-mismatch")->summary.message, "suit font_width=6");
}

/* forum.crystalfontz.com, thread 3829 */
TEST(an_eight_bit_bitmap_loses_bits_at_width_six)
{
    host *self = open_on("font_width=6");
    send(self, "D00 D02 C24 CB0 DC0 DFF CB2");
    ck_assert_str_eq(dots_at(self, 0, 0, 13), "......######.");
    ck_assert_str_eq(found(self), "area-mismatch");
}

/* olikraus/u8g2 issue 1380 */
TEST(an_inverted_ce_leaves_the_screen_empty)
{
    host *self = open_host("240x64", "");
    self->polls = false;
    vlcd_set_pin(self->lcd, VLCD_CE, VLCD_HIGH);
    send(self, "D00 D00 C42 D1E D00 C43 C98");
    assert_contains(vlcd_blank_reason(self->lcd), "select polarity");
    ck_assert_str_eq(found(self), "no-chip-selected");
}

/* olikraus/u8g2 issue 2427 */
TEST(data_that_moves_before_a_slow_wr_edge_loses_dots)
{
    host *self = open_on("");
    send(self, "D00 D02 C24 CB0 S");
    vlcd_set_pin(self->lcd, VLCD_CD, VLCD_LOW);
    vlcd_set_data(self->lcd, 0xFF, 0xFF);
    vlcd_set_pin(self->lcd, VLCD_WR, VLCD_LOW);
    pause_for(self, VLCD_US);
    vlcd_set_data(self->lcd, 0x0F, 0x00);
    pause_for(self, 10 * VLCD_NS);
    vlcd_set_pin(self->lcd, VLCD_WR, VLCD_HIGH);
    pause_for(self, 10 * VLCD_NS);
    vlcd_set_data(self->lcd, 0xF0, 0x00);
    ck_assert_str_eq(dots_at(self, 0, 0, 8), "####....");
    ck_assert_str_eq(found(self), "data-hold! data-setup!");
}

/* PICList: "T6963 / RA6963" */
TEST(address_bytes_in_the_wrong_order_land_rows_down)
{
    host *self = open_host("240x64", "");
    fill(self, 0, 0x800);
    send(self, "D00 D00 C42 D1E D00 C43 C98 D00 D01 C24 DFF CC0");
    ck_assert_str_eq(dots_at(self, 127, 8, 10), ".########.");
    ck_assert_str_eq(vlcd_transfer_words(self->lcd, &(vlcd_transfer){.byte = 0x24, .operand = 0x100}).text,
                     "Set Address Pointer 0100");
    ck_assert_str_eq(vlcd_origin_of(self->lcd, 128, 8).address, "graphic 0100 = FF");
}

/* PICList, 30 April 2012 */
TEST(a_home_of_20_hides_the_first_twenty_bytes)
{
    host *self = open_host("wg160128b", "");
    fill(self, 0, 0xA14);
    send(self, "D14 D00 C42 D14 D00 C43 C98 D00 D00 C24");
    for (int i = 0; i < 21; i++)
        send(self, "DFF CC0");
    ck_assert_str_eq(dots_at(self, 0, 0, 9), "########.");
    ck_assert_int_eq(dots_on(self), 8);
    ck_assert_str_eq(vlcd_origin_of(self->lcd, 0, 0).address, "graphic 0014 = FF");
}

static const struct {
    const char *settings;
    int least; /* 32 clocks, rounded up to the nanosecond */
} crystals[] = {{"", 5819}, {"controller=RA6963", 1778}, {"osc=2MHz", 16000}, {"osc=typ", 16277}};

TEST_EACH(only_a_stated_crystal_drops_what_the_fastest_would_take, 2 * VLCD_COUNT(crystals))
{
    host *self = open_host("240x64", crystals[_i / 2].settings);
    send(self, "C80");
    self->once = (crystals[_i / 2].least - _i % 2) * VLCD_NS;
    send(self, "C98");
    ck_assert_int_eq(vlcd_totals_of(self->lcd).dropped, _i % 2);
    ck_assert_int_eq(entry_of(self, "busy-marginal") != NULL, _i == 0 || _i == 2);
}

TEST(text_alone_has_its_cursor_and_unwritten_ram_is_noise)
{
    host *self = open_host("240x64", "ram=zero");
    send(self, "D00 D00 C21 CA7 C94");
    ck_assert_int_eq(dots_on(self), 0);
    send(self, "C96");
    ck_assert_int_eq(dots_on(self), 64);
    self = open_host("240x64", "controller=RA6963 ram=zero");
    send(self, "C94 D01 CD0");
    ck_assert_int_eq(dots_on(self), 240L * 64);
    self = open_host("240x64", "");
    send(self, "D1E D00 C43 C98");
    ck_assert(dots_on(self) > 240 * 64 * 45 / 100 && dots_on(self) < 240 * 64 * 55 / 100);
}

TEST(only_commands_below_80_need_a_status_read_behind_them)
{
    host *self = open_host("240x64", "");
    send(self, "C80 +50000 C90");
    ck_assert_str_eq(found(self), "no-status-check");
}

TEST_EACH(the_ra6963s_blink_times_are_its_sheets, 8)
{
    static const int milliseconds[] = {66, 250, 500, 750, 1000, 1250, 1500, 2000};
    host *self = open_host("240x64", "controller=RA6963");
    put(self, true, (uint8_t)_i);
    send(self, "D00 C50");
    pause_for(self, (milliseconds[_i] - 2) * VLCD_MS - vlcd_now(self->lcd));
    ck_assert_int_eq(get(self, false) & 0x80, 0x80);
    pause_for(self, 4 * VLCD_MS);
    ck_assert_int_eq(get(self, false) & 0x80, 0);
}
