/* Tests the driver against three controllers, each with the slowest oscillator its datasheet allows. */
#include "lcd.h"

#include <check.h>

vlcd *board;

static const char *const controllers[] = {"controller=ST7066U", "controller=HD44780U", "controller=SPLC780D"};

START_TEST(prints_two_rows_within_the_limits)
{
    vlcd_error error;
    board = vlcd_open("16x2", (const char *const[]){controllers[_i], "osc=slow", "power_on=0", NULL}, &error);
    ck_assert_msg(board, "%s", error.message);

    lcd_init();
    lcd_print(0, 0, "Battery");
    lcd_print(1, 10, "12.6 V");

    ck_assert_str_eq(vlcd_text(board), "Battery         \n"
                                       "          12.6 V\n");
    const vlcd_finding *finding = vlcd_finding_at(board, 0);
    if (finding)
        ck_abort_msg("%s: %s: %s", finding->source, finding->rule, finding->message);
    vlcd_close(board);
}
END_TEST

int main(void)
{
    TCase *cases = tcase_create("driver");
    tcase_add_loop_test(cases, prints_two_rows_within_the_limits, 0, 3);
    Suite *suite = suite_create("lcd");
    suite_add_tcase(suite, cases);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
