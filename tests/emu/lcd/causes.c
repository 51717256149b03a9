/* The guesses at why a screen is wrong: each speaks up for its cause, and for nothing else. */
#include "harness.h"

static const uint8_t start[] = {0x38, 0x38, 0x08, 0x01, 0x06, 0x0C, 0x80};

static uint8_t crossed(unsigned byte, unsigned a, unsigned b)
{
    unsigned differ = (byte >> a ^ byte >> b) & 1;
    return (uint8_t)(byte ^ differ << a ^ differ << b);
}

TEST_EACH(two_crossed_lines_are_named, 64)
{
    unsigned a = (unsigned)_i / 8, b = (unsigned)_i % 8;
    host *self = open_host("16x2", "");
    for (size_t i = 0; i < sizeof start; i++)
        put(self, false, crossed(start[i], a, b));
    for (const char *text = "Water level low"; *text; text++)
        put(self, true, crossed((uint8_t)*text, a, b));
    char expected[40];
    snprintf(expected, sizeof expected, "DB%u and DB%u exchanged", a < b ? a : b, a < b ? b : a);
    /* With DB7 and DB0 crossed, Clear and Set Address 0 change places and the text may be Japanese. With DB4
     * and DB3, letters stay letters. */
    if (a == b || (a + b == 7 && (a * b == 0 || a * b == 12)))
        ck_assert_ptr_null(entry_of(self, "crossed-lines"));
    else
        assert_contains(entry_of(self, "crossed-lines") ? entry_of(self, "crossed-lines")->message
                                                        : found(self),
                        expected);
}

TEST(four_lines_in_reverse_order_are_named)
{
    host *self = open_host("16x2", "");
    send(self, "NC NC NC N4 N4 N1 N0 N3 N0 N8 N0 N6 M2 M1 M6 M9");
    assert_contains(entry_of(self, "crossed-lines")->message, "DB4 to DB7 in reverse order");
}

TEST_EACH(sound_traffic_draws_no_guess, 200)
{
    static const char *const starts[] = {"C06 C0C C01",         "C0E C01 C06 C80",         "C01 C02 C0F",
                                         "C08 C01 C04 C0C C8F", "C0C C48 D0E D11 D1F C80", "C0D C07 C90"};
    static const char *const alphabets[] = {"0123456789:. ", "etaoin SHRDLU", "\xB1\xB6\xC0\xDD\xA2\xE0 ",
                                            "\x01\x02\x03\xFF", "<>-=*#[]"};
    uint64_t seed = (uint64_t)_i;
    host *self = open_host("16x2", "");
    bool four_bit = random_below(&seed, 2);
    send(self, four_bit ? "N3 N3 N3 N2" : "");
    self->four_bit = four_bit;
    put(self, false, (uint8_t)((four_bit ? 0x20 : 0x30) | random_below(&seed, 4) << 2));
    send(self, starts[random_below(&seed, VLCD_COUNT(starts))]);
    const char *alphabet = alphabets[random_below(&seed, VLCD_COUNT(alphabets))];
    for (unsigned left = random_below(&seed, 30); left--;)
        put(self, true, (uint8_t)alphabet[random_below(&seed, (unsigned)strlen(alphabet))]);
    ck_assert_msg(!entry_of(self, "crossed-lines") && !entry_of(self, "bus-width"), "%s", found(self));
}

TEST(the_mode_must_fit_the_lines_that_carry_data)
{
    host *self = open_host("16x2", "");
    send(self, "C28 C0C C01 C06 \"Hello\"");
    assert_contains(entry_of(self, "bus-width")->message, "set to 4-bit mode");
    self = open_host("16x2", "");
    send(self, "N3 N3 N3 N3 N8 N0 NC M4 M8 M6 M9");
    assert_contains(entry_of(self, "bus-width")->message, "only DB7 to DB4 carry data");
    self = open_host("16x2", ""); /* whole ports: the byte, then the byte shifted up */
    send(self, "C30 C30 C30 C20 C28 C80 C0C CC0 C01 C10 C06 C60 D48 D80 D69 D90");
    ck_assert_str_eq(rows(self), "Hi");
    ck_assert_str_eq(found(self), "");
}

TEST(reads_alone_are_one_warning)
{
    host *self = open_host("wg12864a", "");
    send(self, "S S R R R");
    ck_assert_str_eq(found(self), "never-written");
    ck_assert_str_eq(vlcd_blank_reason(self->lcd), "every strobe was a read");
    send(self, "C3E");
    ck_assert_ptr_null(entry_of(self, "never-written"));
}

TEST_EACH(three_selects_of_the_wrong_polarity, 2)
{
    host *self = open_host("192x64", "ram=zero");
    for (unsigned chip = 0; chip < 3; chip++) {
        self->selects = _i ? 1u << chip : 7 & ~(1u << chip);
        send(self, "C3F CB8 C40 DFF");
    }
    ck_assert_str_eq(found(self), _i ? "uneven-chips unwritten-ram" : "unwritten-ram");
}

static const struct {
    const char *traffic;
    bool ascii;
} texts[] = {{"D48 D65 D6C D6C D6F", true},
             {"D4E D4F D20 D47 D4F D20", true},
             {"\"Hello, WORLD me@home\"", false},
             {"\"ok\"", false},
             {"\"Men\" D61 \" w\" D64 \"hlen\"", false}};

TEST_EACH(plain_ascii_on_a_t6963c, VLCD_COUNT(texts))
{
    host *self = open_host("240x64", "ram=zero");
    send(self, "D00 D00 C40 D1E D00 C41 C94 D00 D00 C24 CB0");
    send(self, texts[_i].traffic);
    ck_assert_int_eq(entry_of(self, "plain-ascii") != NULL, texts[_i].ascii);
}

TEST(a_write_only_t6963c_driver_gets_one_warning)
{
    host *self = open_host("240x64", "");
    self->polls = false;
    send(self, "D00 D00 C40 D1E D00 C41 C80");
    ck_assert_str_eq(found(self), "no-status-check");
    ck_assert_int_eq(entry_of(self, "no-status-check")->summary.count, 1);
    assert_contains(entry_of(self, "no-status-check")->message, "all 7 transfers");
    send(self, "S");
    ck_assert_str_eq(found(self), "no-status-check wait-state");
}

TEST(dots_beyond_the_strapped_columns_stay_blank)
{
    host *self = open_host("240x64", "font_width=6 scan_columns=32 ram=zero");
    send(self, "D00 D00 C42 D28 D00 C43 C98 D1F D00 C24 CB0 D3F D3F CB2");
    ck_assert_str_eq(dots_at(self, 190, 0, 4), "##..");
    assert_contains(entry_of(self, "area-mismatch")->message, "from x = 192 on");
}

static const struct {
    const char *module, *settings, *traffic, *passes;
} variants[] = {
    {"16x2", "", "N3 N3 N3 N2 N0 NC N8 +1100 N0", "passes on: HD44780U, KS0066U, SPLC780D."},
    {"16x2", "", "N3 N3 N3 N2 N0 NC N8 +1100 N0 +5000 N8", NULL},
    {"16x2", "timing.cycle-time=1150ns", "N3 N3 N3 N2 N0 NC N8 +1100 N0", NULL},
    {"16x2", "power_on=-12ms", "C38", "passes on: HD44780U, SPLC780D."},
    {"240x64", "", "C80 +3000 C98", "passes on: RA6963."},
    {"240x64", "", "C80 +1500 C98", NULL},
};

TEST_EACH(the_variants_on_which_a_run_passes_are_named, VLCD_COUNT(variants))
{
    host *self = open_host(variants[_i].module, variants[_i].settings);
    send(self, variants[_i].traffic);
    const vlcd_entry *entry = entry_of(self, "other-variants");
    ck_assert_ptr_nonnull(strchr(found(self), '!'));
    ck_assert_int_eq(entry != NULL, variants[_i].passes != NULL);
    if (entry)
        assert_contains(entry->message, variants[_i].passes);
}
