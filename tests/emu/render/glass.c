/* The picture's edges, and the instants at which the glass changes. */
#include "harness.h"

#include <vlcd/tooling/picture.h>

TEST(no_dot_lies_beyond_either_edge_of_the_picture)
{
    vlcd *lcd = open_host("wg12864a", "")->lcd;
    int width, height, x = -1, y = -1;
    vlcd_painter *painter = vlcd_painter_new(lcd, 2, NULL);
    vlcd_picture_size(lcd, 2, &width, &height);
    ck_assert(!vlcd_dot_under(painter, width, height / 2, &x, &y) &&
              !vlcd_dot_under(painter, width / 2, height, &x, &y));
    ck_assert(x == -1 && y == -1);
    ck_assert(vlcd_dot_under(painter, width / 2, height / 2, &x, &y) && x == 64 && y == 32);
    vlcd_painter_free(painter);
}

TEST(the_dots_show_a_strobe_that_ends_in_this_instant)
{
    host *self = open_character("16x2", "", false);
    vlcd_advance(self->lcd, 5 * VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_RS, VLCD_HIGH);
    vlcd_set_data(self->lcd, 0xFF, 0xFF);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    vlcd_advance(self->lcd, VLCD_US);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
    ck_assert_int_eq(vlcd_dots(self->lcd, NULL, NULL)[0], 1);
}

/* At 200 kHz a frame is 16 ms, and the first row's turn comes as it begins. */
TEST(a_row_that_begins_just_at_a_look_is_not_passed_over)
{
    vlcd *lcd = vlcd_open("16x2", (const char *const[]){"osc=200kHz", "response_ms=[0,0]", NULL}, NULL);
    vlcd_eye *eye = vlcd_eye_new(lcd);
    for (const char *byte = "\x38\x0C\xFF"; *byte; byte++) {
        vlcd_advance(lcd, VLCD_MS);
        vlcd_write(lcd, 1, byte[1] ? VLCD_CONTROL : VLCD_DATA, (uint8_t)*byte);
        if (*byte == 0x0C)
            vlcd_eye_settle(eye);
    }
    ck_assert_int_lt(vlcd_eye_look(eye, 16 * VLCD_MS)[0], 32);
    ck_assert_int_eq(vlcd_eye_look(eye, 17 * VLCD_MS)[0], 255);
    vlcd_eye_free(eye);
    vlcd_close(lcd);
}
