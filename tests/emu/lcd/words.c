/* Transfers, registers, origins and modules in words. */
#include "harness.h"

static vlcd_transfer last;

static void keep(void *context, const vlcd_transfer *transfer)
{
    (void)context;
    last = *transfer;
}

#define ST "16x2", "C38 "
#define NT "wg12864a", "CBA C45 "
#define T "240x64", "D00 D01 C40 D1E D00 C41 D02 D01 C24 "

static const struct {
    const char *module, *start, *traffic, *words;
} transfers[] = {
    {ST, "C01", "Clear Display"},
    {ST, "C03", "Return Home"},
    {ST, "C05", "Entry Mode Set: decrement, shift on"},
    {ST, "C06", "Entry Mode Set: increment, shift off"},
    {ST, "C0D", "Display Control: display on, cursor off, blink on"},
    {ST, "C0A", "Display Control: display off, cursor on, blink off"},
    {ST, "C18", "Cursor or Display Shift: display left"},
    {ST, "C14", "Cursor or Display Shift: cursor right"},
    {ST, "C34", "Function Set: 8-bit, 1 line, 5x11"},
    {ST, "C2C", "Function Set: 4-bit, 2 lines, 5x8"},
    {ST, "C7F", "Set CGRAM Address 3F"},
    {ST, "CE7", "Set DDRAM Address 67"},
    {ST, "CC1 D41", "Write 41 to DDRAM 41 ('A')"},
    {ST, "C49 D41", "Write 41 to CGRAM 09"},
    {ST, "C81 R", "Read 20 from DDRAM 01"},
    {ST, "CC5 S", "Read Status: ready, AC 45"},
    {ST, "+2000 S", "Read Status: busy, AC 00"},
    {ST, "C00", "Undefined instruction"},
    {ST, "+2000 D41", "Lost data write 41"},
    {ST, "+2000 R", "Lost data read"},
    {ST, "C28 M4", "First nibble 4, data write"},
    {NT, "C3F", "Display On"},
    {NT, "C3E", "Display Off"},
    {NT, "CBF", "Set Page 7"},
    {NT, "C7F", "Set Y Address 63"},
    {NT, "CFF", "Display Start Line 63"},
    {NT, "CB0", "Undefined instruction"},
    {NT, "DA5", "Write A5 to page 2 Y 5"},
    {NT, "R", "Dummy read at page 2 Y 5"},
    {NT, "DA5 C45 R R", "Read A5 from page 2 Y 5"},
    {NT, "S", "Read Status: ready, off"},
    {NT, "C3F +2000 S", "Read Status: busy, on"},
    {T, "D21", "Operand 21"},
    {T, "D21 CC0", "Data Write 21 to 0102, then up ('A')"},
    {T, "D21 CC2", "Data Write 21 to 0102, then down ('A')"},
    {T, "DF0 D01 C24 D21 CC4", "Data Write 21 to 01F0"},
    {T, "CC1", "Data Read from 0102, then up"},
    {T, "CFB", "Bit Set 3 at 0102"},
    {T, "CB0", "Auto Write at 0102"},
    {T, "CB0 D22", "Write 22 to 0102 ('B')"},
    {T, "CA2", "Cursor Pattern: 3 high"},
    {T, "C9A", "Display Mode: graphics on, text off, cursor on, blink off"},
    {T, "C89", "Mode Set: XOR, CG RAM only"},
    {T, "D34 D12 C42", "Set Graphic Home 1234"},
    {T, "C10", "Undefined command"},
    {T, "S", "Read Status: ready"},
};

TEST_EACH(a_transfer_is_put_in_the_datasheets_words, VLCD_COUNT(transfers))
{
    host *self = open_host(transfers[_i].module, "");
    vlcd_hooks_of(self->lcd)->transfer = keep;
    send(self, transfers[_i].start);
    send(self, transfers[_i].traffic);
    ck_assert_str_eq(vlcd_transfer_words(self->lcd, &last).text, transfers[_i].words);
}

static const struct {
    const char *module, *start, *traffic;
    int x, y;
    const char *address;
} origins[] = {
    {ST, "CC1 D41", 5, 8, "DDRAM 41 = 41"},
    {ST, "C4A D15 C80 D01", 4, 2, "DDRAM 00 = 01, CGRAM 0A = 15"},
    {NT, "C40 D80", 0, 23, "chip 1, page 2 Y 0 = 80, bit 7"},
    {NT, "CB8 C7F D01", 63, 0, "chip 1, page 0 Y 63 = 01, bit 0"},
    {T, "C94 D21 CC0", 16, 7, "text 0102 = 21"},
};

TEST_EACH(a_dot_knows_its_address_and_its_writer, VLCD_COUNT(origins))
{
    host *self = open_host(origins[_i].module, "");
    send(self, origins[_i].start);
    send(self, origins[_i].traffic);
    vlcd_origin origin = vlcd_origin_of(self->lcd, origins[_i].x, origins[_i].y);
    ck_assert_str_eq(origin.address, origins[_i].address);
    ck_assert(origin.written && origin.transfer.time == self->latched);
}

static const char *const descriptions[][3] = {
    {"wh0802a", "description=X",
     "wh0802a: X\n\nController   ST7066U at 5 V, clock 270 kHz\nDots         40 x 16\n"},
    {"wh0802a", "", "Chip 1       E; DDRAM 00-07, 40-47\n"},
    {"wh0802a", "",
     "Dot size     0.56 x 0.66 mm\nDot pitch    0.6 x 0.7 mm\nChar size    2.96 x 5.56 mm\nChar pitch   3.55 "
     "x 5.94 mm\nView area    38 x 16 mm\n"},
    {"wh0802a", "",
     " 1 VSS    2 VDD    3 VO     4 RS     5 RW     6 E      7 DB0    8 DB1  \n              9 DB2 "},
    {"wh0802a", "", "37 us after an instruction, 37 us after data, 1.52 ms after Clear"},
    {"wh0802a", "vdd=3.3", "  pulse-width    tPW       460 ns (unconfirmed: warns only)\n"},
    {"wh4004a", "", "Chip 2       E2; DDRAM 00-27, 40-67\n"},
    {"wg12864b", "", "Chip 1       E, CS1=0; from x=0 y=0\nChip 2       E, CS2=0; from x=64 y=0\n"},
    {"wg160128b", "",
     "Text         20 x 16 cells of 8 x 8 dots, ROM t6963c-0101\nStraps       32 columns, single scan, 8 KB "
     "of RAM\n"},
    {"m.json", "", "Dot size     0.92 x 1.84 mm\n"},
};

TEST_EACH(a_module_is_described_as_its_sheet_has_it, VLCD_COUNT(descriptions))
{
    char text[4000];
    write_file("m.json",
               "{\"controller\": \"T6963C\", \"width\": 64, \"height\": 16, \"dot_pitch\": [1, 2]}");
    vlcd_describe_module(open_host(descriptions[_i][0], descriptions[_i][1])->lcd, text, sizeof text);
    assert_contains(text, descriptions[_i][2]);
}
