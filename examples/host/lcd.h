/* A small driver for a character module on a 4-bit bus, and the two things it needs from a board. */
#ifndef LCD_H
#define LCD_H

#include <stdbool.h>

typedef enum { LCD_RS, LCD_E, LCD_D4, LCD_D5, LCD_D6, LCD_D7 } lcd_pin;

void lcd_init(void);
void lcd_print(int row, int column, const char *text);

#ifdef LCD_ON_HOST
#include "board_vlcd.h"
#else
void gpio_write(lcd_pin pin, bool high);
void delay_us(unsigned us);
#endif

#endif
