# Builds the examples for a Blue Pill. ks0108-72.elf is the same driver as ks0108.elf, at 72 MHz.
SOURCE := $(dir $(lastword $(MAKEFILE_LIST)))
BUILD = arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -std=gnu11 -Os -g -Wall -Wextra -ffreestanding -nostdlib \
	-T $(SOURCE)flash.ld -o $@ $^

all: character.elf backpack.elf ks0108.elf ks0108-72.elf

%.elf: $(SOURCE)%.c $(SOURCE)board.c
	$(BUILD)

%-72.elf: $(SOURCE)%.c $(SOURCE)board.c
	$(BUILD) -DMEGAHERTZ=72
