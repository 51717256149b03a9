/* Seeking and playback, which need no window. */
#include "view/model/player.h"

#include "harness.h"

#include <stdlib.h>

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
        vlcd_describe_registers(self.head.lcd, seeking, sizeof seeking);
        vlcd_describe_registers(straight, replaying, sizeof replaying);
        ck_assert_str_eq(seeking, replaying);
        ck_assert_str_eq(vlcd_text(self.head.lcd), vlcd_text(straight));
    }
    player_close(&self);
}

TEST(stepping_and_finding_go_both_ways)
{
    static player self;
    open_script(&self, "cmd 38 0C; data \"ab\"; wait 1us; data \"X\"; data \"cd\"; wait 1us; data \"Y\"");
    player_step(&self, 4);
    ck_assert_int_eq(tape_transfer_at(&self.tape, player_position(&self))->transfer.byte, 'b');
    player_step(&self, -1);
    ck_assert(!strncmp(vlcd_text(self.head.lcd), "a ", 2));
    const int directions[] = {1, 1, 1, -1};
    for (size_t i = 0; i < VLCD_COUNT(directions); i++) {
        player_find(&self, directions[i]);
        ck_assert_int_eq(tape_transfer_at(&self.tape, player_position(&self))->transfer.byte, "XYYX"[i]);
        ck_assert_int_eq(self.head.finding.time, vlcd_now(self.head.lcd));
        assert_contains(self.head.finding.text, "busy: Write Data");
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

TEST(a_probe_shows_the_chips_answer_after_its_delay_and_its_busy_time)
{
    static player self;
    open_script(&self, "cmd 38 0C 85; status 05; wait 1ms");
    const vlcd_transfer *set = &((tape_transfer *)list_at(&self.tape.transfers, 2))->transfer,
                        *poll = &((tape_transfer *)list_at(&self.tape.transfers, 3))->transfer;
    timed_list wires = {.size = sizeof(vlcd_step)};
    ck_assert(head_probe(&self.head, set->start, self.tape.end, &wires));
    const struct {
        vlcd_time time;
        uint32_t high, unknown;
    } expected[] = {{set->time + 37 * VLCD_US - 1, VLCD_BIT(VLCD_ANY_BUSY) | 0x85, 0},
                    {set->time + 37 * VLCD_US, 0x85, 0},
                    {poll->start + 100 * VLCD_NS - 1, 0, 0xFF},
                    {poll->start + 100 * VLCD_NS, 0x05, 0}};
    for (size_t i = 0; i < VLCD_COUNT(expected); i++) {
        vlcd_levels levels = ((vlcd_step *)list_at(&wires, list_count(&wires, expected[i].time) - 1))->levels;
        ck_assert_int_eq(levels.high & (VLCD_BIT(VLCD_ANY_BUSY) | 0xFF), expected[i].high);
        ck_assert_int_eq(levels.unknown & 0xFF, expected[i].unknown);
    }
    free(wires.items);
    player_close(&self);
}

TEST(a_writer_is_the_last_up_to_the_position_and_may_be_a_clear)
{
    static player self;
    open_script(&self, "cmd 38 0C\ndata \"ab\"\ncmd 01\ndata \"c\"");
    const struct {
        size_t transfers;
        uint32_t address;
        const char *source;
    } expected[] = {{4, 1, "script:2"}, {6, 1, "script:3"}, {6, 0, "script:4"}, {6, 79, "script:3"}};
    for (size_t i = 0; i < VLCD_COUNT(expected); i++) {
        const tape_transfer *writer =
            tape_writer(&self.tape, list_time(&self.tape.transfers, expected[i].transfers - 1), 0,
                        &expected[i].address, 1);
        vlcd_words source = tape_site_words(&self.tape, writer->site);
        ck_assert_str_eq(source.text, expected[i].source);
    }
    ck_assert_ptr_null(tape_writer(&self.tape, self.tape.end, 0, &(uint32_t){80}, 1));
    player_close(&self);
}

TEST(a_live_tape_keeps_only_its_latest_part_and_still_seeks)
{
    static tape run;
    tape_head head;
    ck_assert(tape_open_live(&run, "16x2", (const char *const[]){"mid_run=true", NULL}, NULL) &&
              head_open(&head, &run));
    const int64_t writes = TAPE_LIVE_STEPS * 3 / 4;
    for (int64_t i = 0; i < writes; i++) {
        uint32_t word = i % 2 ? VLCD_BIT(VLCD_RS) | (uint32_t)('A' + i / 2 % 26) : 0x80;
        const vlcd_step steps[] = {{i * 100 * VLCD_US, {word, 0}},
                                   {(i * 100 + 1) * VLCD_US, {word | VLCD_BIT(VLCD_E), 0}},
                                   {(i * 100 + 2) * VLCD_US, {word, 0}}};
        vlcd_feed(run.lcd, steps, VLCD_COUNT(steps));
        if (i == 9)
            head_seek(&head, vlcd_now(run.lcd));
    }
    ck_assert(run.steps.room <= TAPE_LIVE_STEPS && run.transfers.room <= TAPE_LIVE_STEPS / 2);
    ck_assert_int_eq(run.lost_transfers + run.transfers.count, writes);
    for (int64_t write = writes - 1; write > writes - 300000; write -= 99998) {
        head_seek(&head, (write * 100 + 2) * VLCD_US);
        ck_assert_int_eq(vlcd_text(head.lcd)[0], 'A' + write / 2 % 26);
    }
    head_close(&head);
    tape_free(&run);
}
