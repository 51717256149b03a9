thermostat.elf: thermostat.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -Os -gdwarf-4 -Wall -Wextra -o $@ $<
