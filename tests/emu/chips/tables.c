/* What the controllers' tables and scores hold, beyond what traffic shows of them elsewhere. */
#include "harness.h"
#include "lcd/lcd.h"

static const struct {
    const char *settings;
    int delay, hold; /* of read data, in nanoseconds */
} outputs[] = {{"", 100, 10},
               {"vdd=3.3", 320, 10},
               {"controller=HD44780U", 160, 5},
               {"controller=HD44780U vdd=3.3", 360, 5},
               {"controller=SPLC780D", 100, 5},
               {"controller=KS0066U", 120, 5},
               {"controller=KS0066U vdd=3.3", 360, 5}};

TEST_EACH(each_variant_has_its_output_times, VLCD_COUNT(outputs))
{
    const vlcd_timing *timing = open_host("16x2", outputs[_i].settings)->lcd->bus.timing;
    ck_assert_int_eq(timing->limits[VLCD_READ_ACCESS].value, outputs[_i].delay * VLCD_NS);
    ck_assert_int_eq(timing->output_hold, outputs[_i].hold * VLCD_NS);
}

static int score_after(uint8_t address, uint8_t byte)
{
    const vlcd_heard writes[] = {{0x38, false, false}, {address, false, false}, {byte, true, false}};
    return vlcd_st7066u.sense(writes, VLCD_COUNT(writes), 0xFF, VLCD_AS_SET).text;
}

TEST(glyph_rows_make_sense_only_in_cgram)
{
    ck_assert_int_gt(score_after(0x40, 0x1B), score_after(0x80, 0x1B));
}
