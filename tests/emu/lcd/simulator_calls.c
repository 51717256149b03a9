/* The calls for a simulator that resolves the wires itself. Times are from the ST7066U's sheet at 5 V. */
#include "harness.h"

enum { E = 1 << VLCD_E, RW = 1 << VLCD_RW, DB = 0xFF };

TEST(only_a_modules_own_pins_have_names)
{
    vlcd *lcd = open_host("wg12864a", "")->lcd;
    ck_assert_str_eq(vlcd_pin_name(lcd, VLCD_RS), "DI");
    ck_assert_str_eq(vlcd_pin_name(lcd, VLCD_CS2), "CS2");
    ck_assert_ptr_null(vlcd_pin_name(lcd, VLCD_CS3));
    ck_assert_ptr_null(vlcd_pin_name(lcd, (vlcd_pin)40));
}

TEST(a_glitch_within_one_instant_is_no_strobe)
{
    host *self = open_character("16x2", "", false);
    vlcd_time start = vlcd_now(self->lcd) + VLCD_MS;
    vlcd_set_pins(self->lcd, start, E, 0);
    vlcd_set_pins(self->lcd, start, 0, 0);
    vlcd_advance(self->lcd, VLCD_US);
    ck_assert_str_eq(found(self), "");
}

/* Follows the module as a simulator would, up to the next change of what it drives. */
static vlcd_drive next_drive(vlcd *lcd, uint32_t high)
{
    vlcd_drive before = vlcd_get_drive(lcd), drive = before;
    while (drive.driven == before.driven && drive.settling == before.settling && drive.high == before.high) {
        ck_assert_int_lt(drive.until, INT64_MAX);
        vlcd_set_pins(lcd, drive.until, high, DB);
        drive = vlcd_get_drive(lcd);
    }
    return drive;
}

TEST(the_drive_settles_follows_the_busy_flag_and_is_held)
{
    host *self = open_character("16x2", "", false);
    send(self, "C85");
    vlcd *lcd = self->lcd;
    vlcd_time rise = vlcd_now(lcd) + 2 * VLCD_US;
    vlcd_set_pins(lcd, rise - VLCD_US, RW, DB);
    vlcd_set_pins(lcd, rise, RW | E, DB);
    ck_assert_int_eq(next_drive(lcd, RW | E).settling, DB);
    vlcd_drive valid = next_drive(lcd, RW | E);
    ck_assert(valid.driven == DB && !valid.settling && valid.high == 0x85);
    ck_assert_int_eq(vlcd_now(lcd), rise + 100 * VLCD_NS);
    ck_assert_int_eq(next_drive(lcd, RW | E).high, 0x05);
    ck_assert_int_eq(vlcd_now(lcd), self->latched + 37 * VLCD_US);
    vlcd_time fall = vlcd_now(lcd) + VLCD_US;
    vlcd_set_pins(lcd, fall, RW, DB);
    ck_assert_int_eq(next_drive(lcd, RW).driven, 0);
    ck_assert_int_eq(vlcd_now(lcd), fall + 10 * VLCD_NS);
    ck_assert_int_eq(vlcd_get_drive(lcd).until, INT64_MAX);
}

static void keep_breach(void *context, const vlcd_finding *finding)
{
    vlcd_finding *kept = context;
    if (!strcmp(finding->rule, "busy"))
        *kept = *finding;
}

TEST(a_listener_hears_each_breach_until_it_is_removed)
{
    host *self = open_character("16x2", "", false);
    vlcd_finding kept = {0};
    vlcd_on_finding(self->lcd, keep_breach, &kept);
    send(self, "C01 +5000 D41 +5000 D42");
    ck_assert(kept.count == 2 && kept.time == self->latched && kept.severity == VLCD_ERROR);
    vlcd_on_finding(self->lcd, NULL, NULL);
    send(self, "+5000 D43");
    ck_assert_int_eq(kept.count, 2);
}
