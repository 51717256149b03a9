/* Numbers, text and files. */
#include "harness.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *text;
    vlcd_time time;
} times[] = {{"270ms", 270 * VLCD_MS},
             {"1.5s", 1500 * VLCD_MS},
             {"1,5 s", 1500 * VLCD_MS},
             {"40µs", 40 * VLCD_US},
             {"-2.5e3ns", -2500 * VLCD_NS},
             {"0", 0},
             {"1499fs", 1},
             {"1500fs", 2},
             {".5ns", 500},
             {"0.000000000000000000000001e24s", VLCD_S}};

TEST_EACH(times_are_read_exactly, VLCD_COUNT(times))
{
    vlcd_time time;
    ck_assert(vlcd_parse_time(times[_i].text, &time));
    ck_assert_int_eq(time, times[_i].time);
}

static const char *const bad_times[] = {"",          "5",        "ms",    "1.2.3ms", "1e999s",
                                        "99999999s", "1 parsec", "--1ms", "nan s"};

TEST_EACH(bad_times_are_refused, VLCD_COUNT(bad_times))
{
    vlcd_time time;
    ck_assert(!vlcd_parse_time(bad_times[_i], &time));
}

TEST(rates_ignore_the_case_of_their_prefix)
{
    int64_t hz;
    ck_assert(vlcd_parse_rate("24 mHz", &hz) && hz == 24000000);
    ck_assert(vlcd_parse_rate("2e+06Hz", &hz) && hz == 2000000);
    ck_assert(vlcd_parse_rate("14.7456M", &hz) && hz == 14745600);
    ck_assert(!vlcd_parse_rate("0", &hz) && !vlcd_parse_rate("1 kg", &hz));
    ck_assert_int_eq(vlcd_ticks_to_time(INT64_C(24000000) * 3600 + 1, 24000000), 3600 * VLCD_S + 41666);
}

TEST(a_rate_is_at_most_one_terahertz)
{
    int64_t hz;
    ck_assert(vlcd_parse_rate("1000GHz", &hz) && !vlcd_parse_rate("1000.001GHz", &hz));
}

TEST(labels_tell_a_nanosecond_apart)
{
    ck_assert_str_eq(vlcd_time_label(1520 * VLCD_US).text, "1.52 ms");
    ck_assert_str_eq(vlcd_time_label(1520 * VLCD_US - VLCD_NS).text, "1.519999 ms");
    ck_assert_str_eq(vlcd_time_label(-62500).text, "-62.5 ns");
    ck_assert_str_eq(vlcd_time_label(0).text, "0 ns");
    ck_assert_str_eq(vlcd_rate_label(100).text, "100 Hz");
}

TEST(formatting_disarms_text)
{
    char text[16];
    vlcd_format(text, sizeof text, "%s", "a\033[2J\xFF\xC2\x9B\té");
    ck_assert_str_eq(text, "a?[2J??? é");
    vlcd_format(text, 3, "%s", "aé");
    ck_assert_str_eq(text, "a?");
}

static int files_here(void)
{
    int count = -2;
    DIR *folder = opendir(".");
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

static void assert_holds(const char *path, const char *text)
{
    char *content = vlcd_read_file(path, NULL, NULL);
    ck_assert_pstr_eq(content, text);
    free(content);
}

TEST(an_output_is_replaced_whole_or_not_at_all)
{
    write_file("old", "old");
    ck_assert(!chmod("old", 0640) && !symlink("old", "link"));
    vlcd_output *output = vlcd_output_open("link", NULL);
    fputs("half", vlcd_output_stream(output));
    ck_assert(vlcd_output_flush(output, NULL));
    assert_holds("old", "old");
    vlcd_output_discard(output);
    assert_holds("old", "old");

    struct stat status;
    ck_assert(vlcd_output_save("link", "new", 3, NULL));
    assert_holds("old", "new");
    ck_assert(!stat("old", &status) && (status.st_mode & 0777) == 0640);
    ck_assert(!lstat("link", &status) && S_ISLNK(status.st_mode));
    ck_assert_int_eq(files_here(), 2);
}

TEST(utf16_and_utf32_become_utf8)
{
    ck_assert(vlcd_output_save("le",
                               "\xFF\xFE"
                               "a\0\xE9\0\x3D\xD8\x14\xDD",
                               10, NULL));
    assert_holds("le", "aé\xF0\x9F\x94\x94");
    ck_assert(vlcd_output_save("be", "\0a\0b", 4, NULL));
    assert_holds("be", "ab");
    ck_assert(vlcd_output_save("wide", "\xFF\xFE\0\0a\0\0\0", 8, NULL));
    assert_holds("wide", "a");
}

TEST(only_the_format_breaks_a_line_or_turns_the_text_round)
{
    char text[80];
    const char name[] = {'b',    '\n',   '\xE2', '\x80', '\xAE', 'c', '\xE2',
                         '\x80', '\xA8', '\xE2', '\x81', '\xA6', 0};
    vlcd_format(text, sizeof text, "a\n%s\n%d\n", name, 7);
    ck_assert_str_eq(text, "a\nb????c??????\n7\n");
    vlcd_format(text, 3, "%s\nb", "abc");
    ck_assert_str_eq(text, "ab");
    vlcd_append_lines(text, 5, "\n\xC3\xA9");
    ck_assert_str_eq(text, "ab\n?");
}

TEST(case_is_folded_for_ascii_letters_alone)
{
    ck_assert(vlcd_same("AZ-DI", "az-di") && vlcd_ends_with("A.PNG", ".png") &&
              vlcd_contains("myLCD", "lcd"));
    ck_assert(!vlcd_same("@[", "`{") && !vlcd_same("\xC9", "\xE9") && !vlcd_same("ab", "a") &&
              !vlcd_same("a", "ab"));
}

TEST(a_nul_in_a_json_string_is_refused)
{
    vlcd_error error;
    write_file("m.json", "{\"extends\": \"16x2\\u0000x\"}");
    ck_assert_ptr_null(vlcd_open("m.json", NULL, &error));
    assert_contains(error.message, "m.json:1:18: a string cannot hold \\u0000");
    ck_assert_ptr_null(vlcd_open("16x2", (const char *const[]){"pins=[\"E\\u0000\"]", NULL}, &error));
    assert_contains(error.message, "cannot hold");
    write_file("m.json", "{\"extends\": \"16x2\", \"notes\": \"\\\\u0000\"}");
    open_host("m.json", "");
}
