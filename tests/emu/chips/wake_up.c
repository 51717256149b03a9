/* Which faults of a 4-bit host's wake-up are excused, and which transfer a finding blames. */
#include "harness.h"

static host *wake(const char *module, const char *settings, const char *nibbles, const char *bytes)
{
    host *self = open_host(module, settings);
    send(self, nibbles);
    self->four_bit = true;
    send(self, bytes);
    vlcd_finish(self->lcd);
    return self;
}

static const struct {
    const char *nibbles, *bytes, *found, *rows;
} wakes[] = {
    /* whole bytes, of which each second nibble is lost */
    {"", "C33 C33 C33 C28 C28 C02 C0C \"A\"", "wake-up", "A"},
    /* one lost nibble too many leaves the chip out of phase */
    {"N3 N3 N3 N2 +5000 N2 N8", "C0C C01 \"A\"", "busy! display-off", ""},
    {"N3 N3 N3 N2 +5000 N2 N8", "C0C C01", "busy!", ""},
    /* what is lost afterwards, or is data, is not excused */
    {"N3 N2 +5000 N8", "C28 C0C +5000 C01 \"A\"", "busy! wake-up", "A"},
    {"N3 N2 +5000 N8", "C28 +5000 D41", "busy! wake-up", ""},
    /* a wake-up that never ends */
    {"N3 N2 +5000 N8", "C28 C02", "busy!", ""},
    /* nothing to excuse */
    {"N3 N3 N3 N2", "C28 C0C \"A\"", "", "A"},
};

TEST_EACH(a_wake_up_is_excused_if_it_ends_in_phase, VLCD_COUNT(wakes))
{
    host *self = wake("16x2", "", wakes[_i].nibbles, wakes[_i].bytes);
    ck_assert_str_eq(found(self), wakes[_i].found);
    ck_assert_str_eq(rows(self), wakes[_i].rows);
}

TEST(an_eight_bit_host_has_no_wake_up_and_its_losses_are_one_finding)
{
    host *self = open_host("16x2", "");
    send(self, "C38 +5000 C06 C0C D41 +6000 D42");
    const vlcd_entry *entry = entry_of(self, "busy");
    ck_assert_str_eq(found(self), "busy!");
    ck_assert_int_eq(entry->summary.count, 2);
    ck_assert_int_eq(entry->place_count, 2);
    ck_assert_int_eq(entry->places[0].transfer.byte, 0x06);
    ck_assert_int_eq(entry->places[1].transfer.byte, 0x42);
}

TEST(the_headline_is_the_first_loss_after_the_wake_up)
{
    host *self = wake("16x2", "", "N3 N2 +5000 N8", "C28 C0C C01 +7000 C80");
    assert_contains(entry_of(self, "busy")->summary.message, "Clear Display at");
    assert_contains(entry_of(self, "wake-up")->summary.message,
                    "the chip ignoring 1 strobe that came while it was busy");
}

TEST_EACH(limits_broken_in_a_wake_up_leave_the_margins_only_if_it_is_excused, 2)
{
    host *self = wake("16x2", "", "N3 N3 N3 N2 N2 +1100 N8", _i ? "C0C" : "");
    ck_assert_str_eq(found(self), _i ? "wake-up" : "cycle-time!");
    ck_assert_int_eq(vlcd_margin_of(self->lcd, VLCD_CYCLE_TIME).worst, (_i ? 2000 : 1100) * VLCD_NS);
}

TEST(each_chip_has_its_own_wake_up)
{
    host *self = wake("wh4004a", "", "N3 N3 N3 N2", "C28 C0C \"A\"");
    self->enables = 2;
    send(self, "C33 C28 C28 C0C \"B\"");
    ck_assert_str_eq(rows(self), "A||B");
    ck_assert_str_eq(found(self), "wake-up");
    assert_contains(entry_of(self, "wake-up")->summary.message, "chip 2 ignoring 2 strobes");
}

TEST(the_power_on_wait_is_not_excused)
{
    ck_assert_str_eq(found(wake("16x2", "power_on=-20ms", "N3 N3 N3 N2", "C28 C0C")), "power-on-wait!");
}

static const struct {
    const char *settings, *traffic, *rule;
    unsigned byte;
} culprits[] = {
    {"", "C38 C0C C30 C80", "init-sequence", 0x30},
    {"controller=HD44780U", "C30 +1000000 C34 C38", "init-sequence", 0x34},
    {"controller=HD44780U", "C30 C34 +60000 C38", "init-sequence", 0x38},
    {"", "C38 C40 D01 D02 D03 D04 D05 D06 D07 D08 D09 D0A C80", "address-in-cgram", 0x09},
    {"", "C38 C40 D01 D02 D03 D04 D05 D06 D07 D08 D00 \" Pulse \" C80", "address-in-cgram", 'P'},
    {"", "C38 C0C +10000 S C80", "early-poll", 0x80},
};

TEST_EACH(a_finding_names_the_transfer_at_fault, VLCD_COUNT(culprits))
{
    host *self = open_host("16x2", culprits[_i].settings);
    send(self, culprits[_i].traffic);
    const vlcd_entry *entry = entry_of(self, culprits[_i].rule);
    ck_assert(entry && entry->summary.severity == VLCD_WARNING && entry->places[0].in_transfer);
    ck_assert_int_eq(entry->places[0].transfer.byte, culprits[_i].byte);
    ck_assert_int_eq(entry->places[0].transfer.time, entry->summary.time);
}

static const char *const harmless[] = {
    "C3C C0C C38 C80", /* with two lines, F means nothing */
    "C38 C0C C40 D70 D71 D72 D73 D74 D75 D76 D77 D78 D79 D7A D7B D7C D7D D7E D70 C80", /* bits 7 to 5 are free
                                                                                        */
    "C38 C0C \"Nozzle 200/200      Fan\"",
    "C38 C0C \"Nozzle 200/200  100%Fan 100%          ok\"",
};

TEST_EACH(sound_habits_draw_no_remark, VLCD_COUNT(harmless))
{
    host *self = open_host("20x4", "");
    send(self, harmless[_i]);
    ck_assert_str_eq(found(self), "");
}

TEST(an_early_poll_is_a_note_if_the_driver_polls_until_ready)
{
    host *self = open_character("16x2", "", false);
    send(self, "C80 +10000 S +40000 S +2000 D41");
    ck_assert_str_eq(found(self), "early-poll?");
}

TEST(a_nibble_that_is_lost_later_does_not_reopen_the_wake_up)
{
    host *self = wake("16x2", "", "N3 N2 +5000 N8", "C28 C0C \"A\" N8 \"B\"");
    ck_assert_ptr_nonnull(entry_of(self, "wake-up"));
}

TEST(a_hold_time_that_is_broken_in_the_wake_up_is_excused_with_it)
{
    host *self = open_host("16x2", "");
    send(self, "N3 N3");
    vlcd_advance(self->lcd, VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    vlcd_advance(self->lcd, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    vlcd_set_data(self->lcd, 0xF0, 0x20);
    vlcd_advance(self->lcd, 5 * VLCD_MS);
    send(self, "N2");
    self->four_bit = true;
    send(self, "C28 C0C \"A\"");
    ck_assert_str_eq(found(self), "wake-up");
}
