/* The rest of the public header: bytes, sources, goldens, recording and independence. */
#include "harness.h"

#include <pthread.h>
#include <unistd.h>
#include <vlcd/tooling/replay.h>

static void write_slowly(vlcd *lcd, vlcd_register target, const char *bytes)
{
    for (; *bytes; bytes++) {
        vlcd_write(lcd, 1, target, (uint8_t)*bytes);
        vlcd_advance(lcd, 3 * VLCD_MS);
    }
}

TEST(bytes_take_no_time_but_keep_the_chip_busy)
{
    host *self = open_host("16x2", "");
    write_slowly(self->lcd, VLCD_CONTROL, "\x38\x0C");
    vlcd_time before = vlcd_now(self->lcd);
    vlcd_write(self->lcd, 1, VLCD_DATA, 'A');
    ck_assert_int_eq(vlcd_read(self->lcd, 1, VLCD_CONTROL), 0x81);
    vlcd_write(self->lcd, 1, VLCD_DATA, 'B');
    ck_assert_int_eq(vlcd_now(self->lcd), before);
    ck_assert_str_eq(rows(self), "A");
    ck_assert_str_eq(found(self), "busy!");
    ck_assert_ptr_null(vlcd_finding_at(self->lcd, 1));
}

TEST(findings_are_grouped_by_source_line)
{
    host *self = open_character("16x2", "", false);
    for (int i = 0; i < 5; i++) {
        send(self, "C01");
        vlcd_set_source(self->lcd, "driver.c", i < 3 ? 10 : 20);
        send(self, "+5000 D41");
    }
    const vlcd_entry *entry = entry_of(self, "busy");
    ck_assert_str_eq(entry->summary.source, "driver.c:10");
    ck_assert_int_eq(entry->place_count, 2);
    ck_assert(entry->places[0].count == 3 && entry->places[1].count == 2);
    ck_assert_str_eq(entry->places[1].source, "driver.c:20");
}

static const char *const goldens[] = {"g.txt", "g.pbm", "g.png"};

TEST_EACH(a_saved_screen_matches_until_it_changes, VLCD_COUNT(goldens))
{
    vlcd_error error;
    host *self = open_character("16x2", "", false);
    send(self, "\"Hello\"");
    ck_assert(!vlcd_matches(self->lcd, goldens[_i], &error));
    assert_contains(error.message, "No such file");
    ck_assert(vlcd_save(self->lcd, goldens[_i], &error) && vlcd_matches(self->lcd, goldens[_i], &error));
    vlcd_set_source(self->lcd, "menu.c", 3);
    send(self, "C81 \"a\"");
    ck_assert(!vlcd_matches(self->lcd, goldens[_i], &error));
    assert_contains(error.message,
                    "(DDRAM 01 = 61) was last written at 65 ms: Write 61 to DDRAM 01 ('a'), from menu.c:3");
}

TEST(a_recording_replays_to_the_same_result)
{
    vlcd_error error;
    vlcd_trace_facts facts;
    host *self = open_host("16x2", ""), *again = open_host("16x2", "");
    ck_assert(vlcd_record(self->lcd, "run.vcd", &error) && !vlcd_record(self->lcd, "other.vcd", NULL));
    send(self, "C38 C0C \"Hi\" +10000 D21 C80 R S");
    ck_assert_int_eq(access("run.vcd", F_OK), -1);
    ck_assert(vlcd_record_end(self->lcd, &error) && !vlcd_record_end(self->lcd, NULL));
    ck_assert_msg(vlcd_replay(again->lcd, "run.vcd", NULL, VLCD_FOREVER, NULL, &facts, &error), "%s",
                  error.message);
    ck_assert_str_eq(rows(again), "Hi");
    ck_assert_str_eq(found(again), "busy!");
    ck_assert_str_eq(vlcd_finding_at(again->lcd, 0)->message, vlcd_finding_at(self->lcd, 0)->message);
}

TEST(time_never_runs_backwards_or_overflows)
{
    host *self = open_host("16x2", "");
    vlcd_advance(self->lcd, -VLCD_S);
    ck_assert_int_eq(vlcd_now(self->lcd), 10 * VLCD_US);
    vlcd_advance(self->lcd, INT64_MAX);
    vlcd_advance(self->lcd, INT64_MAX);
    ck_assert_int_eq(vlcd_now(self->lcd), VLCD_TIME_MAX);
}

static void *write_own_name(void *context)
{
    char *name = context;
    vlcd *lcd = vlcd_open("wh0802a", NULL, NULL);
    write_slowly(lcd, VLCD_CONTROL, "\x38\x0C");
    for (int i = 0; i < 2000; i++) {
        write_slowly(lcd, VLCD_CONTROL, "\x80");
        write_slowly(lcd, VLCD_DATA, name);
    }
    bool intact = !strncmp(vlcd_text(lcd), name, strlen(name)) && !vlcd_finding_count(lcd);
    vlcd_close(lcd);
    return intact ? name : NULL;
}

TEST(instances_on_different_threads_are_independent)
{
    char names[4][8] = {"first", "second", "third", "fourth"};
    pthread_t threads[4];
    for (size_t i = 0; i < 4; i++)
        ck_assert(!pthread_create(&threads[i], NULL, write_own_name, names[i]));
    for (size_t i = 0; i < 4; i++) {
        void *result;
        pthread_join(threads[i], &result);
        ck_assert_ptr_eq(result, names[i]);
    }
}

static void ask(vlcd *lcd, unsigned question)
{
    if (question == 0)
        vlcd_text(lcd);
    if (question == 1)
        vlcd_dots(lcd, NULL, NULL);
    if (question == 2)
        vlcd_finding_count(lcd);
    if (question == 3)
        vlcd_matches(lcd, "none.txt", NULL);
    if (question == 4)
        vlcd_get_data(lcd);
}

TEST_EACH(a_query_between_two_changes_of_one_instant_changes_nothing, 12)
{
    host *self = open_character("16x2", "", false);
    send(self, "D41");
    pause_for(self, VLCD_MS);
    vlcd_set_pin(self->lcd, VLCD_E, VLCD_HIGH);
    pause_for(self, VLCD_US);
    for (int change = 0; change < 2; change++) {
        if (change == _i % 2)
            vlcd_set_data(self->lcd, 0xFF, 'B');
        else
            vlcd_set_pin(self->lcd, VLCD_E, VLCD_LOW);
        ask(self->lcd, (unsigned)_i / 2);
    }
    pause_for(self, VLCD_US);
    ck_assert_str_eq(rows(self), "AA");
    ck_assert_str_eq(found(self), "data-hold!");
    ck_assert_int_eq(vlcd_finding_at(self->lcd, 0)->count, 1);
}

TEST(finishing_shows_what_was_left_half_done_until_the_host_goes_on)
{
    host *self = open_character("16x2", "", true);
    send(self, "M4");
    ck_assert_int_eq(vlcd_finding_count(self->lcd), 0);
    vlcd_finish(self->lcd);
    ck_assert_str_eq(vlcd_finding_at(self->lcd, 0)->rule, "nibble-desync");
    send(self, "M1 M4");
    ck_assert_int_eq(vlcd_finding_count(self->lcd), 0);
}

TEST(a_byte_under_reset_is_reported)
{
    host *self = open_host("wg12864a", "");
    vlcd_set_pin(self->lcd, VLCD_RST, VLCD_LOW);
    vlcd_write(self->lcd, 3, VLCD_CONTROL, 0x3F);
    assert_contains(entry_of(self, "startup-glitch")->summary.message, "during reset and was lost");
}

TEST(no_golden_is_saved_that_could_not_be_matched)
{
    vlcd_error error;
    ck_assert(!vlcd_save(open_host("wg12864a", "")->lcd, "screen.txt", &error));
    assert_contains(error.message, "has no text");
    ck_assert(access("screen.txt", F_OK));
}
