/* RAM as grids of dots. */
#include "harness.h"

#include <vlcd/tooling/ram.h>

static vlcd_label words;

static vlcd_cell cell_in(host *self, const char *name, unsigned chip, int column, int row)
{
    vlcd_area areas[VLCD_MAX_AREAS];
    size_t count = vlcd_areas_of(self->lcd, areas), i = 0;
    while (i < count && (strcmp(areas[i].name, name) != 0 || areas[i].chip != chip))
        i++;
    ck_assert(i < count && column < areas[i].columns && row < areas[i].rows);
    return vlcd_cell_of(self->lcd, &areas[i], column, row, &words);
}

TEST(ddram_beyond_the_glass_and_cgram_are_glyphs)
{
    host *self = open_character("16x2", "", false);
    send(self, "C48 D11 D0A CD0 D01 \"T\"");
    vlcd_cell cell = cell_in(self, "DDRAM", 0, 17, 2);
    ck_assert_str_eq(words.text, "DDRAM 51 = 54");
    ck_assert(cell.rows[0] == 0x1F && cell.rows[1] == 0x04 && !cell.on_glass && cell.written);
    ck_assert(cell_in(self, "DDRAM", 0, 15, 2).on_glass && cell_in(self, "DDRAM", 0, 16, 2).rows[1] == 0x0A);
    cell = cell_in(self, "CGRAM", 0, 1, 0);
    ck_assert(cell.rows[0] == 0x11 && cell.address == 88 && cell.length == 8);
    ck_assert(!cell_in(self, "CGRAM", 0, 7, 0).written);
}

TEST(an_nt7108s_byte_stands_upright)
{
    host *self = open_host("wg12864a", "");
    self->selects = 2;
    send(self, "CBB C45 D82");
    vlcd_cell cell = cell_in(self, "RAM", 1, 5, 3);
    ck_assert_str_eq(words.text, "page 3 Y 5 = 82");
    ck_assert(cell.rows[1] && cell.rows[7] && !cell.rows[0] && cell.written);
    ck_assert(!cell_in(self, "RAM", 0, 5, 3).written);
}

TEST(graphic_ram_goes_on_below_the_glass)
{
    host *self = open_host("240x64", "");
    send(self, "D00 D01 C42 D1E D00 C43 D03 D00 C22 C98 D81 D08 C24 D5A CC0 D0A D1C C24 D3C CC0");
    vlcd_cell cell = cell_in(self, "Graphic RAM", 0, 1, 64);
    ck_assert_str_eq(words.text, "graphic 0881 = 5A");
    ck_assert(cell.rows[0] == 0x5A && !cell.on_glass && cell_in(self, "Graphic RAM", 0, 29, 63).on_glass);
    ck_assert_int_eq(cell_in(self, "CG RAM", 0, 1, 0).rows[2], 0x3C);
    ck_assert_str_eq(words.text, "CG 1C08, for code 81");
}
