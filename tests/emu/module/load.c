/* Module files, settings and fonts. */
#include "harness.h"
#include "module/module.h"

#include <sys/stat.h>
#include <zlib.h>

static const struct {
    const char *name, *controller;
    int width, height;
} builtins[] = {{"wh0802a", "ST7066U", 40, 16},
                {"wh4004a", "ST7066U", 200, 32},
                {"16x1", "ST7066U", 80, 8},
                {"16x2", "ST7066U", 80, 16},
                {"16x4", "ST7066U", 80, 32},
                {"20x2", "ST7066U", 100, 16},
                {"20x4", "ST7066U", 100, 32},
                {"40x2", "ST7066U", 200, 16},
                {"wg12864a", "NT7108", 128, 64},
                {"wg12864b", "NT7108", 128, 64},
                {"192x64", "NT7108", 192, 64},
                {"wg160128b", "T6963C", 160, 128},
                {"240x64", "T6963C", 240, 64},
                {"240X128", "T6963C", 240, 128},
                {"WH4004A-YYH-CT#", "ST7066U", 200, 32},
                {"WG160128B-TMI-TZ", "T6963C", 160, 128},
                {"WG12864B-YGH-V", "NT7108", 128, 64},
                {"WG12864A-WGH-TN", "NT7108", 128, 64}};

TEST_EACH(built_in_modules_have_their_sizes, VLCD_COUNT(builtins))
{
    const vlcd_info *info = vlcd_info_of(open_host(builtins[_i].name, "")->lcd);
    ck_assert_str_eq(info->controller, builtins[_i].controller);
    ck_assert_int_eq(info->width, builtins[_i].width);
    ck_assert_int_eq(info->height, builtins[_i].height);
}

TEST(a_part_number_gives_the_glass_and_the_rom)
{
    static vlcd_module module;
    ck_assert(vlcd_module_load(&module, "wh0802a-tmi-et", NULL, NULL));
    ck_assert_str_eq(module.look.glass->name, "stn-blue");
    ck_assert_str_eq(module.rom, "european");
    ck_assert(!vlcd_module_load(&module, "WH0802A-NYG-QQ", NULL, NULL));
}

TEST(a_file_extends_another_and_finds_its_font_beside_it)
{
    ck_assert(!mkdir("board", 0777));
    write_file("board/own.font", "\xEF\xBB\xBFvlcd-font 1\r\n41 U+263A ; a face\r\n#...#\r\n.###.\r\n");
    write_file("board/base.json",
               "{\"extends\": \"16x2\", \"rom\": \"own.font\", \"timing\": {\"pulse-width\": \"700ns\"}}");
    write_file(
        "board/panel.json",
        "{\"format\": 1, \"extends\": \"base.json\", \"columns\": 12, \"timing\": {\"clear\": \"3ms\"}}");
    host *self = open_character("board/panel.json", "", false);
    send(self, "C01 +2999999 \"B\" \"A\"");
    ck_assert_str_eq(vlcd_text(self->lcd), "☺           \n            \n");
    ck_assert_str_eq(dots_at(self, 0, 1, 5), ".###.");
    ck_assert_str_eq(found(self), "busy! pulse-width! startup-glitch");
    ck_assert_str_eq(vlcd_info_of(self->lcd)->name, "panel");
}

static const struct {
    const char *json, *message;
} faults[] = {
    {"", "m.json:1:1: the file is empty"},
    {"{\n  \"rows\": 2,\n}", "m.json:2:12: JSON allows no comma"},
    {"{\n\"rows\" 2}", "m.json:2:8: not valid JSON"},
    {"[]", "m.json: expected a JSON object"},
    {"{\"format\": 2}", "reads format 1 only"},
    {"{\"a\": [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "limit of 32 levels"},
    {"{\"rows\": 1, \"rows\": 2}", "\"rows\" appears twice"},
    {"{\"extends\": \"16x2\", \"colums\": 8}", "m.json: unknown key \"colums\"; did you mean \"columns\"?"},
    {"{\"extends\": \"16x2\", \"columns\": 8.5}", "m.json: columns: expected a whole number from 1 to 80"},
    {"{\"extends\": \"16x2\", \"columns\": 41}", "runs past the end of its DDRAM line"},
    {"{\"extends\": \"16x2\", \"rows\": 4}", "2 row addresses do not divide 4 rows"},
    {"{\"extends\": \"16x2\", \"font_width\": 6}", "\"font_width\" does not apply to the ST7066U"},
    {"{\"extends\": \"16x2\", \"chips\": [{\"row_adresses\": []}]}",
     "chips: chip 1: unknown key \"row_adresses\"; did you mean \"row_addresses\"?"},
    {"{\"extends\": \"16x2\", \"chips\": [{\"enable\": \"E2\", \"row_addresses\": [0, 64]}]}",
     "pins: the connector lacks E2"},
    {"{\"extends\": \"16x2\", \"timing\": {\"pulse_width\": \"1us\"}}", "did you mean \"pulse-width\"?"},
    {"{\"extends\": \"16x2\", \"timing\": {\"clear\": 2}}", "timing: clear: expected a time"},
    {"{\"extends\": \"16x2\", \"dot_size\": [2, 2]}", "dot_size: must be between"},
    {"{\"extends\": \"16x2\", \"rom\": \"klingon\"}", "neither a file nor one of"},
    {"{\"extends\": \"l6x\"}", "m.json: extends: unknown module \"l6x\"; did you mean"},
    {"{\"extends\": \"m.json\"}", "goes in a circle"},
    {"{\"columns\": 8}", "\"controller\" is missing"},
    {"{\"controller\": \"T6963C\", \"width\": 64}", "\"height\" is missing"},
    {"{\"controller\": \"ST7920\"}", "these are known: ST7066U"},
    {"{\"extends\": \"240x64\", \"width\": 100000}", "from 8 to 640"},
    {"{\"extends\": \"240x64\", \"scan_columns\": 33, \"font_width\": 6}", "must be 32, 40, 64 or 80"},
    {"{\"extends\": \"wg12864a\", \"width\": 192}", "leave part of the 192x64 panel undriven"},
    {"{\"extends\": \"wg12864a\", \"chips\": [{}, {\"x\": 32}]}", "chips 1 and 2 overlap"},
};

TEST_EACH(a_faulty_file_is_refused_with_the_place_and_the_cause, VLCD_COUNT(faults))
{
    vlcd_error error;
    write_file("m.json", faults[_i].json);
    ck_assert_ptr_null(vlcd_open("m.json", NULL, &error));
    assert_contains(error.message, "m.json");
    assert_contains(error.message, faults[_i].message);
}

TEST(a_flood_of_values_is_refused_before_it_is_parsed)
{
    vlcd_error error;
    FILE *file = fopen("m.json", "w");
    fputs("{\"rows\": [0", file);
    for (int i = 0; i < 1000000; i++)
        fputs(",0", file);
    fclose(file);
    ck_assert_ptr_null(vlcd_open("m.json", NULL, &error));
    assert_contains(error.message, "m.json:1:2000008: more than the limit of 1000000 values");
}

static const struct {
    const char *font, *message;
} bad_fonts[] = {{"41\n#####\n", "f.font:1: expected \"vlcd-font 1\""},
                 {"vlcd-font 1\n41\n####\n", "f.font:3: a row of dots is five"},
                 {"vlcd-font 1\n41\n41\n", "f.font:3: this code is already"},
                 {"vlcd-font 1\n41 U+001B\n", "not a printable character"},
                 {"vlcd-font 1\n#####\n", "dots before the first code"},
                 {"vlcd-font 1\n", "no glyphs"}};

TEST_EACH(a_faulty_font_is_refused, VLCD_COUNT(bad_fonts))
{
    vlcd_error error;
    write_file("f.font", bad_fonts[_i].font);
    ck_assert_ptr_null(vlcd_open("16x2", (const char *const[]){"rom=f.font", NULL}, &error));
    assert_contains(error.message, bad_fonts[_i].message);
}

/* The CRC-32 that MAME lists for each mask, over 16 bytes per code. */
TEST_EACH(the_roms_match_their_published_checksums, 2)
{
    static vlcd_font font;
    uint8_t mask[256][16] = {{0}};
    ck_assert(vlcd_font_load(&font, _i ? "a02" : "a00", NULL));
    for (size_t code = 0; code < 256; code++)
        memcpy(mask[code], font.rows[code], VLCD_GLYPH_ROWS);
    ck_assert_uint_eq(crc32(0, mask[0], sizeof mask), _i ? 0x6D522B42 : 0xE459877C);
}

TEST(a_character_maps_to_its_lowest_code_or_a_look_alike)
{
    static vlcd_font font;
    ck_assert(vlcd_font_load(&font, "japanese", NULL));
    ck_assert_int_eq(vlcd_font_code(&font, 'g'), 0x67);
    ck_assert_int_eq(vlcd_font_code(&font, 0xB0), 0xDF);
    ck_assert(vlcd_font_load(&font, "cyrillic", NULL));
    ck_assert_int_eq(vlcd_font_code(&font, 0x0412), 'B');
    ck_assert(vlcd_font_load(&font, "european", NULL));
    ck_assert_int_eq(vlcd_font_code(&font, 0xB1), 0x10);
}

static const struct {
    const char *given, *name, *controller;
    int width, height;
    unsigned chips;
} shapes[] = {
    {"1602", "16x2", "ST7066U", 80, 16, 1},
    {"LCD2004A", "20x4", "ST7066U", 100, 32, 1},
    {"JHD162A", "16x2", "ST7066U", 80, 16, 1},
    {"0802", "8x2", "ST7066U", 40, 16, 1},
    {"802", "8x2", "ST7066U", 40, 16, 1},
    {"24X2", "24x2", "ST7066U", 120, 16, 1},
    {"40x4", "40x4", "ST7066U", 200, 32, 2},
    {"12×3", "12x3", "ST7066U", 60, 24, 1},
    {"80x1", "80x1", "ST7066U", 400, 8, 1},
    {"WH2004A-TMI-ET#", "20x4", "ST7066U", 100, 32, 1},
    {"hd44780:16x2", "16x2", "HD44780U", 80, 16, 1},
    {"ks0108:128x64", "ks0108:128x64", "KS0108", 128, 64, 2},
    {"nt7108:128x128", "nt7108:128x128", "NT7108", 128, 128, 4},
    {"t6963c:128x64", "t6963c:128x64", "T6963C", 128, 64, 1},
};

TEST_EACH(a_module_may_be_named_by_its_size, VLCD_COUNT(shapes))
{
    const vlcd_info *info = vlcd_info_of(open_host(shapes[_i].given, "")->lcd);
    ck_assert_str_eq(info->name, shapes[_i].name);
    ck_assert_str_eq(info->controller, shapes[_i].controller);
    ck_assert(info->width == shapes[_i].width && info->height == shapes[_i].height &&
              info->chips == shapes[_i].chips);
}

TEST(rows_three_and_four_follow_one_and_two_in_ddram)
{
    host *self = open_character("12x4", "", false);
    send(self, "C80 D31 CC0 D32 C8C D33 CCC D34");
    ck_assert_str_eq(rows(self), "1|2|3|4");
    self = open_character("1601", "", false);
    send(self, "CC0 D31");
    ck_assert_str_eq(rows(self), "        1");
}

static const char *const unclear[][2] = {{"128x64", "write ks0108:128x64 or t6963c:128x64"},
                                         {"WG12864C", "which controller"},
                                         {"st7920:128x64", "unknown controller"},
                                         {"40x6", "more chips than there are enable lines"},
                                         {"ks0108:320x64", "selects"},
                                         {"banana", "give a size"}};

TEST_EACH(a_size_that_is_not_enough_is_refused, VLCD_COUNT(unclear))
{
    vlcd_error error;
    ck_assert_ptr_null(vlcd_open(unclear[_i][0], NULL, &error));
    assert_contains(error.message, unclear[_i][1]);
}
