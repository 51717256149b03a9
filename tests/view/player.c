/* Seeking and playback, which need no window. */
#include "player.h"

#include "harness.h"

static cli_options options;

static void open_script(player *self, const char *script)
{
    vlcd_error error;
    write_file("script", script);
    cli_options_init(&options, CLI_VIEW);
    options.operand = "script";
    options.module = "16x2";
    ck_assert_msg(player_open(self, &options, &error), "%s", error.message);
}

/* Enough steps for the snapshots to be thinned out. */
TEST(seeking_anywhere_equals_replaying_to_there)
{
    static player self;
    open_script(&self, "cmd 38 0C; data 41*30011 42*30011 43*30011 44*30011 45*30011");
    ck_assert_int_gt(self.tape.spacing, 1024);
    uint64_t seed = 1;
    for (int i = 0; i < 6; i++) {
        vlcd_time time = self.tape.end / 1000 * random_below(&seed, 1000);
        char seeking[400], replaying[400];
        vlcd_trace_facts facts;
        vlcd *straight = open_host("16x2", "")->lcd;
        vlcd_time head_start = vlcd_now(straight);
        ck_assert(vlcd_replay(straight, "script", NULL, time + head_start, NULL, &facts, NULL));
        player_jump(&self, time);
        vlcd_describe_registers(self.tape.lcd, seeking, sizeof seeking);
        vlcd_describe_registers(straight, replaying, sizeof replaying);
        ck_assert_str_eq(seeking, replaying);
        ck_assert_str_eq(vlcd_text(self.tape.lcd), vlcd_text(straight));
    }
    player_close(&self);
}

TEST(stepping_and_finding_go_both_ways)
{
    static player self;
    open_script(&self, "cmd 38 0C; data \"ab\"; wait 1us; data \"X\"; data \"cd\"; wait 1us; data \"Y\"");
    player_step(&self, 4);
    ck_assert_int_eq(tape_current(&self.tape)->byte, 'b');
    player_step(&self, -1);
    ck_assert(!strncmp(vlcd_text(self.tape.lcd), "a ", 2));
    const int directions[] = {1, 1, 1, -1};
    for (size_t i = 0; i < VLCD_COUNT(directions); i++) {
        player_find(&self, directions[i]);
        ck_assert_int_eq(tape_current(&self.tape)->byte, "XYYX"[i]);
        ck_assert_int_eq(self.tape.finding.time, vlcd_now(self.tape.lcd));
        assert_contains(self.tape.finding.text, "busy: Write Data");
    }
    player_close(&self);
}

TEST(the_glass_takes_its_response_time_from_a_tenth_to_nine_tenths)
{
    static player self;
    open_script(&self, "cmd 38 0C; data FF; wait 2s");
    int faint = 16, tenth = 0, ms = 0;
    player_step(&self, 2);
    for (; self.shades[0] < faint + (255 - faint) * 9 / 10; ms++) {
        tenth = self.shades[0] < faint + (255 - faint) / 10 ? ms : tenth;
        player_play(&self, VLCD_MS);
    }
    ck_assert(ms - tenth >= 147 && ms - tenth <= 153);
    player_close(&self);
}

TEST_EACH(playback_stops_after_the_end_unless_something_blinks, 2)
{
    static player self;
    open_script(&self, _i ? "cmd 38 0D" : "cmd 38 0C; data 41");
    bool dark = false;
    for (int frame = 0; frame < 300 && self.playing; frame++) {
        player_play(&self, 16 * VLCD_MS);
        dark |= self.shades[0] > 200;
    }
    ck_assert_int_eq(self.playing, _i);
    ck_assert_int_eq(dark, _i);
    player_close(&self);
}
