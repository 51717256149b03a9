# Builds each example twice: NAME.elf, and NAME-bug.elf with its planted bug.
SOURCE := $(dir $(lastword $(MAKEFILE_LIST)))
NAMES := character ks0108 t6963c backpack
FLAGS := -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -Os -gdwarf-4 -Wall -Wextra

all: $(NAMES:=.elf) $(NAMES:=-bug.elf)

%.elf: $(SOURCE)%.c
	avr-gcc $(FLAGS) -o $@ $<

%-bug.elf: $(SOURCE)%.c
	avr-gcc $(FLAGS) -DBUG -o $@ $<
