/* With -DBUG the enable pulse has no delay in it. */
#include "lcd.h"

static void write_nibble(bool rs, unsigned nibble)
{
    gpio_write(LCD_RS, rs);
    for (int bit = 0; bit < 4; bit++)
        gpio_write(LCD_D4 + bit, nibble >> bit & 1);
    gpio_write(LCD_E, true);
#ifndef BUG
    delay_us(1);
#endif
    gpio_write(LCD_E, false); /* the bug */
    delay_us(1);
}

static void write_byte(bool rs, unsigned byte)
{
    write_nibble(rs, byte >> 4);
    write_nibble(rs, byte & 0x0F);
    delay_us(!rs && byte < 4 ? 2200 : 55);
}

void lcd_init(void)
{
    gpio_write(LCD_E, false);
    delay_us(50000);
    for (int i = 0; i < 4; i++) {
        write_nibble(false, i < 3 ? 3 : 2);
        delay_us(4200);
    }
    write_byte(false, 0x28);
    write_byte(false, 0x0C);
    write_byte(false, 0x01);
}

void lcd_print(int row, int column, const char *text)
{
    write_byte(false, (unsigned)(0x80 + 0x40 * row + column));
    while (*text)
        write_byte(true, (unsigned char)*text++);
}
