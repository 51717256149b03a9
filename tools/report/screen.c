/* The screen in a terminal: text in a frame, and dots as Braille, two by four to a character. */
#include "report/report.h"

#include <string.h>

static void print_rule(FILE *out, const char *left, int width, const char *right)
{
    fputs(left, out);
    for (int i = 0; i < width; i++)
        fputs("─", out);
    fprintf(out, "%s\n", right);
}

static void print_character(FILE *out, uint32_t character)
{
    char bytes[4];
    fwrite(bytes, 1, vlcd_utf8_put(bytes, vlcd_printable(character) ? character : '?'), out);
}

static void print_text(FILE *out, const vlcd_info *info, const vlcd_frame *frame, bool blank)
{
    enum { DARK_SHADE = 0x2593 };
    print_rule(out, "┌", info->columns, "┐");
    for (int row = 0; row < info->rows; row++) {
        fputs("│", out);
        for (int column = 0; column < info->columns; column++) {
            int corner = row * info->cell_height * info->width + column * info->cell_width;
            bool box = blank && frame->dots[corner] & VLCD_DOT_OVERDRIVEN;
            print_character(out, box ? DARK_SHADE : frame->cells[row * info->columns + column]);
        }
        fputs("│\n", out);
    }
    print_rule(out, "└", info->columns, "┘");
}

static void print_dots(FILE *out, const vlcd_info *info, const vlcd_frame *frame)
{
    static const uint32_t bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    print_rule(out, "┌", (info->width + 1) / 2, "┐");
    for (int top = 0; top < info->height; top += 4) {
        fputs("│", out);
        for (int left = 0; left < info->width; left += 2) {
            uint32_t pattern = 0;
            for (int y = top; y < top + 4 && y < info->height; y++)
                for (int x = left; x < left + 2 && x < info->width; x++)
                    pattern |= frame->dots[y * info->width + x] & VLCD_DOT_ON ? bits[y - top][x - left] : 0;
            print_character(out, pattern ? 0x2800 + pattern : ' ');
        }
        fputs("│\n", out);
    }
    print_rule(out, "└", (info->width + 1) / 2, "┘");
}

void cli_print_screen(FILE *out, vlcd *lcd)
{
    const vlcd_info *info = vlcd_info_of(lcd);
    const char *reason = vlcd_blank_reason(lcd), *text = vlcd_text(lcd);
    const vlcd_frame *frame = vlcd_scan(lcd, vlcd_still_phase(lcd));
    if (!info->character)
        print_dots(out, info, frame);
    if (info->character || text[strspn(text, " \n")])
        print_text(out, info, frame, reason);
    if (info->mid_run && strstr(text, "░"))
        fputs("░ marks cells that the trace never wrote.\n", out);
}
