/* Every rule, as reports, `vlcd explain` and docs/rules.md describe it. */
#include <vlcd/tooling/events.h>

const vlcd_rule vlcd_rules[VLCD_RULE_COUNT] = {
    [VLCD_CYCLE_TIME] = {"cycle-time", VLCD_ERROR,
                         "Two rising edges of E were closer together than the enable cycle time.",
                         "The second strobe can be missed. In 4-bit mode that shifts every later nibble.",
                         "Wait longer between strobes, also between the two nibbles of a byte."},
    [VLCD_PULSE_WIDTH] =
        {"pulse-width", VLCD_ERROR, "A strobe was shorter than the minimum pulse width.",
         "Transfers are lost at random, often only in an optimised build or at a low supply voltage.",
         "Add a delay while the strobe is active."},
    [VLCD_PULSE_GAP] = {"pulse-gap", VLCD_ERROR,
                        "E was low for less than the minimum time between two strobes.",
                        "Two strobes can merge into one, so that later bytes land one column early.",
                        "Add a delay after E falls."},
    [VLCD_ADDRESS_SETUP] =
        {"address-setup", VLCD_ERROR,
         "RS, R/W, a select or C/D settled too late. On an E bus the set-up ends as E rises, so a change "
         "early "
         "in the pulse is a negative time. On the T6963C it ends with the strobe.",
         "The transfer can reach the wrong register or chip, or go in the wrong direction.",
         "Set the address lines earlier, and leave them alone during the strobe."},
    [VLCD_ADDRESS_HOLD] =
        {"address-hold", VLCD_ERROR,
         "RS, R/W, a select or C/D changed too soon after the strobe ended, or late in the pulse.",
         "Data is sometimes taken for an instruction, or the reverse.",
         "End the strobe in a port write of its own, then change the address lines."},
    [VLCD_DATA_SETUP] = {"data-setup", VLCD_ERROR,
                         "A data line changed too shortly before the edge that ends a write.",
                         "Some bits of the previous byte are latched.",
                         "Put the data on the bus earlier, or lengthen the strobe."},
    [VLCD_DATA_HOLD] = {"data-hold", VLCD_ERROR,
                        "A data line changed too soon after the edge that ends a write.",
                        "Some bits of the next byte are latched, more often with a long cable.",
                        "End the strobe first and change or release the data afterwards."},
    [VLCD_DATA_LEAD] =
        {"data-lead", VLCD_WARNING,
         "Write data was not ready before E rose. Only the NT7108C sheet asks for that, so only that variant "
         "checks it.",
         "Parts built to the older sheets are not affected.", "Put the data on the bus before raising E."},
    [VLCD_READ_ACCESS] =
        {"read-access", VLCD_ERROR,
         "A read strobe ended, or the firmware sampled the bus, before the chip's data was valid.",
         "Most parts beat their limit. A slow one returns what was on the bus before, so a busy poll can "
         "fall "
         "through.",
         "Wait for the data delay between starting the strobe and reading the port."},
    [VLCD_RESET_WIDTH] = {"reset-width", VLCD_ERROR, "The reset pulse was shorter than the minimum.",
                          "The chip may be reset only in part, or not at all.",
                          "Hold the reset line low for longer."},
    [VLCD_BUSY] =
        {"busy", VLCD_ERROR,
         "A transfer ended while the chip was still executing the one before. Where the busy time is a "
         "guess, "
         "this is a warning and nothing is dropped.",
         "The transfer is lost: a missing character, columns pulled to the left, or lasting garbage in 4-bit "
         "mode.",
         "Poll the status until it says ready, or wait for the slowest part."},
    [VLCD_POWER_ON_WAIT] =
        {"power-on-wait", VLCD_ERROR,
         "The first transfers came before the chip's power-on wait was over. Checked only with --power-on.",
         "The display works after a warm reset and stays blank or garbled after a cold start.",
         "Wait longer before the first instruction."},
    [VLCD_BUS_CONTENTION] =
        {"bus-contention", VLCD_ERROR,
         "Two drivers were on the data bus at once: the host and a chip, or two chips. /RD and /WR low "
         "together counts too.",
         "Reads return garbage, and the outputs carry a short-circuit current.",
         "Release the data lines before a read, read one chip at a time, and lower R/W before a write."},
    [VLCD_FLOATING_INPUT] = {"floating-input", VLCD_ERROR,
                             "A strobe latched a line that was unknown, or undriven with no pull-up.",
                             "The chip sees either level, and the screen fills with random garbage.",
                             "Drive the line or tie it. An unused R/W belongs on ground."},
    [VLCD_AUTO_MODE_COMMAND] = {"auto-mode-command", VLCD_ERROR,
                                "The T6963C got a command other than Auto Reset while in auto mode.",
                                "The command is not executed, and its operands are stored as display data.",
                                "Send Auto Reset (B2) at the end of every auto write or auto read."},
    [VLCD_FIRMWARE_CRASH] = {"firmware-crash", VLCD_ERROR,
                             "The firmware left its program or its memory, or ran an invalid instruction.",
                             "The screen freezes or starts over.",
                             "Check --mcu, then the stack depth, function pointers and interrupt vectors."},
    [VLCD_FIRMWARE_HANG] =
        {"firmware-hang", VLCD_ERROR,
         "The run ended with the firmware stuck in a poll of a chip that had long been ready.",
         "Output stops, or never begins.",
         "Read the port's input register, not its output latch, while the strobe is active, and test the "
         "right bit."},
    [VLCD_BUSY_MARGINAL] =
        {"busy-marginal", VLCD_WARNING,
         "The modelled chip was ready, but the slowest part the datasheet allows would not have been, and "
         "the "
         "driver did not poll.",
         "It works on the bench and loses transfers on some modules of a batch.",
         "Lengthen the delay or poll the status. --osc slow shows the result on a slow part."},
    [VLCD_STARTUP_GLITCH] =
        {"startup-glitch", VLCD_WARNING,
         "Something was odd about the first strobe on an enable line, or about a strobe under reset. Pins "
         "float "
         "while an MCU boots, so these are left out of the bus timing.",
         "Nothing, as long as a full initialisation follows.",
         "Set each pin's idle level before making it an output, and send nothing until reset is over."},
    [VLCD_WAKE_UP] =
        {"wake-up", VLCD_WARNING,
         "A 4-bit host lost strobes or broke bus limits while it woke the chip, and still ended in phase. "
         "The wake-up lasts until the chip, in 4-bit mode and before any data, executes something other than "
         "Function Set or Return Home.",
         "It works, until a slower host or another chip takes a strobe that used to be lost.",
         "Send the single nibbles 3, 3, 3 and 2, each with its wait, before the first whole byte."},
    [VLCD_ILLEGAL_ADDRESS] =
        {"illegal-address", VLCD_WARNING,
         "An address has no memory of its own: DDRAM 28-3F or 68-7F with two lines, 50-7F with one, or past "
         "the end of a T6963C's RAM.",
         "It aliases another cell, and clones differ in which.",
         "Use the addresses that `vlcd modules MODULE` lists."},
    [VLCD_UNKNOWN_ADDRESS] = {"unknown-address", VLCD_WARNING,
                              "RAM was accessed before the address was set, after a reset or an auto read "
                              "left it undefined, or at "
                              "the start of a mid-run capture.",
                              "The data lands wherever the counter happens to point.",
                              "Set the address first."},
    [VLCD_UNDEFINED_COMMAND] = {"undefined-command", VLCD_WARNING,
                                "The datasheet does not define this code or access. It is ignored.",
                                "Usually nothing, but it often means that data was sent as an instruction.",
                                "Check the register select line and the order of the data lines."},
    [VLCD_NIBBLE_DESYNC] =
        {"nibble-desync", VLCD_WARNING,
         "In 4-bit mode the two halves of a byte differed in RS or R/W, or the run ended on half a byte.",
         "Every later byte is made of the wrong halves, until power-off or a 3-3-3-2 sequence.",
         "Look for a lost or extra strobe before this one. A read takes two strobes too."},
    [VLCD_INIT_SEQUENCE] = {"init-sequence", VLCD_WARNING,
                            "Initialisation was missing or cut a wait short, or it left a line mode that "
                            "does not suit the glass.",
                            "A row of dark boxes, or a blank second line.",
                            "Send the datasheet's whole sequence to every controller on the module."},
    [VLCD_EARLY_POLL] =
        {"early-poll", VLCD_WARNING,
         "The busy flag of an ST7066U was read within 80 us of an instruction. Sitronix is cited for that "
         "wait; "
         "what an earlier read returns is not documented. It is only a note if the driver polls on until "
         "ready.",
         "Usually nothing.",
         "Wait 80 us before the first poll, or use --set controller=HD44780U if that is your chip."},
    [VLCD_HELD_POLL] = {"held-poll", VLCD_WARNING,
                        "Firmware waited for an ST7066U's busy flag inside one long E pulse.",
                        "The flag may not follow while E stays high, and then the loop never ends.",
                        "Give each poll its own E pulse."},
    [VLCD_STUCK_POLL] =
        {"stuck-poll", VLCD_WARNING,
         "A 4-bit driver kept polling a ready chip while bit 3 of the address counter was set.",
         "Output stops after eight characters.",
         "Take the busy flag from DB7 of the first nibble; in the second, DB7 is AC3."},
    [VLCD_ADDRESS_IN_CGRAM] =
        {"address-in-cgram", VLCD_WARNING,
         "Data ran on past a complete glyph, and stopped partway through another or looks like text.",
         "Text goes missing, and the next custom character is damaged.",
         "Send Set DDRAM Address after defining a glyph."},
    [VLCD_MISSING_DUMMY_READ] = {"missing-dummy-read", VLCD_WARNING,
                                 "A read returned a stale register: the only read after setting an NT7108's "
                                 "address, or an ST7066U read "
                                 "straight after a write.",
                                 "Values come back one access late, so read-modify-write smears the picture.",
                                 "On the NT7108, read twice and use the second byte. On the ST7066U, set the "
                                 "address before reading."},
    [VLCD_READ_MISMATCH] =
        {"read-mismatch", VLCD_WARNING, "The recorded chip answered a read differently from the model.",
         "The real screen may differ from the one shown.",
         "Check the module type and the wiring, and that the trace includes the initialisation."},
    [VLCD_LATE_SAMPLE] =
        {"late-sample", VLCD_WARNING,
         "Firmware read the data lines just after a read strobe instead of during it.",
         "The bus holds its charge for a while, so this works until a pull-up or a longer cable is added.",
         "Read the port before ending the strobe."},
    [VLCD_UNWRITTEN_RAM] =
        {"unwritten-ram", VLCD_WARNING,
         "The screen shows RAM that nobody wrote. The model fills it with fixed noise; --ram zero blanks it.",
         "Random dots or characters, different at each power-up.",
         "Clear the RAM, or define the glyph, before showing it."},
    [VLCD_DISPLAY_OFF] = {"display-off", VLCD_WARNING, "A chip was given data but was never switched on.",
                          "Its part of the glass stays blank.",
                          "Send the display-on command to every chip, after the last reset."},
    [VLCD_NO_CHIP_SELECTED] =
        {"no-chip-selected", VLCD_WARNING, "A strobe reached no chip.", "Nothing, or only one half responds.",
         "Check the select polarity: it differs between modules with the same controller."},
    [VLCD_MISSING_OPERAND] =
        {"missing-operand", VLCD_WARNING,
         "A T6963C command came with fewer data bytes than it takes, or data was read with nothing fetched.",
         "Stale bytes are used.", "Send the operands first, low byte first, then the command."},
    [VLCD_NO_STATUS_CHECK] =
        {"no-status-check", VLCD_WARNING, "The T6963C was accessed without a status read that said ready.",
         "Slow drivers get away with it; fast ones lose bytes.",
         "Poll STA0 and STA1 before each transfer; in auto mode STA2 (read) or STA3 (write)."},
    [VLCD_WAIT_STATE] = {"wait-state", VLCD_WARNING,
                         "A T6963C command below 80 was not followed by a status read. Arriving at the end "
                         "of a scan line, such "
                         "a command parks the chip until the status is read.",
                         "The next command or byte is lost now and then, however long the delay.",
                         "Read the status after each command below 80."},
    [VLCD_AREA_MISMATCH] =
        {"area-mismatch", VLCD_WARNING,
         "A T6963C text or graphic area does not fit the scan, or the data does not fit the font width.",
         "An echo of the picture at the right edge, or a picture that is squeezed or cut off.",
         "Make the area at least the panel width divided by the font width, and match the FS strap."},
    [VLCD_NO_ANSWER] =
        {"no-answer", VLCD_WARNING,
         "The trace holds status reads, but nothing answered any of them: the bus floated, or a two-state "
         "simulator dumped 00. The host then acts on an answer that no chip gave.",
         "A real chip would answer, and the host would go another way than it does in this trace.",
         "Record with the display attached, or run the firmware itself in vlcd."},
    [VLCD_NEVER_WRITTEN] = {"never-written", VLCD_WARNING, "Every strobe was a read.",
                            "The display stays as it powered up.",
                            "Ground R/W or drive it low for a write; on a T6963C, check /WR."},
    [VLCD_BUS_WIDTH] = {"bus-width", VLCD_WARNING,
                        "The chip is in 4-bit mode while whole bytes arrive on eight lines, or in 8-bit mode "
                        "while only four lines carry data.",
                        "Garbage, at half or twice the length of the text.",
                        "Match Function Set to the wiring: 38 for eight lines; the nibbles 3, 3, 3, 2 and "
                        "then 28 for four."},
    [VLCD_CROSSED_LINES] =
        {"crossed-lines", VLCD_WARNING,
         "The traffic makes much more sense with two data lines exchanged, or with their order reversed. "
         "This is a guess.",
         "The wrong mode, or text in which some characters are always wrong in the same way.",
         "Check those wires, the pin definitions and the probes."},
    [VLCD_PLAIN_ASCII] = {"plain-ascii", VLCD_WARNING,
                          "A T6963C's text looks like plain ASCII, but the ROM's codes are ASCII less 20 "
                          "hex. This is a guess.",
                          "Capitals show in lower case, lower case as accented letters, and spaces as @.",
                          "Subtract 0x20 from each character."},
    [VLCD_TIME_UNIT] =
        {"time-unit", VLCD_WARNING,
         "The trace's times are not believable: it counts in whole seconds, as a simulation with no "
         "timescale does, or its strobes are picoseconds apart.",
         "The timing verdicts mean nothing.",
         "Give the testbench a `timescale directive, or say what one tick is with --time-unit."},
    [VLCD_I2C_NACK] =
        {"i2c-nack", VLCD_WARNING,
         "An address that a backpack could have, or a byte sent to the backpack, was not acknowledged.",
         "Nothing reaches the display.",
         "Check the address: PCF8574 boards usually answer at 27, PCF8574A boards at 3F."},
    [VLCD_TRACE_CUT] = {"trace-cut", VLCD_WARNING,
                        "The trace file stops in the middle of a record. It is used up to there.",
                        "The screen shown may be unfinished.", "Let the simulation or the export finish."},
    [VLCD_TRACE_GAP] =
        {"trace-gap", VLCD_WARNING,
         "The trace has a stretch with no data: a gap in the capture, rows of X, a second trigger window or "
         "$dumpoff.",
         "Nothing; but transfers in the gap are not seen, so the screen and the later findings may be wrong.",
         "Capture again without the gap, at a lower sample rate if the analyzer could not keep up."},
    [VLCD_ROW_ADDRESS] =
        {"row-address", VLCD_NOTE, "Text on a four-row module followed the addresses rather than the rows.",
         "A long line carries on two rows down, or rows 3 and 4 of a 16x4 start four cells in.",
         "Set the address for each row: 00, 40, 14, 54 on a 20x4 and 00, 40, 10, 50 on a 16x4."},
    [VLCD_OFFSCREEN_TEXT] = {"offscreen-text", VLCD_NOTE,
                             "DDRAM holds text at addresses that this glass does not show.",
                             "Lines are cut short, or the right half of a 16x1 stays blank.",
                             "Use the addresses that `vlcd modules MODULE` lists."},
    [VLCD_FLICKER] = {"flicker", VLCD_NOTE,
                      "The host clears the screen and draws the same picture again, over and over.",
                      "The picture flickers or looks pale. --gif and --exposure show it.",
                      "Clear once, then overwrite only what changes; pad shorter text with spaces."},
    [VLCD_UNEVEN_CHIPS] = {"uneven-chips", VLCD_WARNING,
                           "On a module with three selects or more, everything went to all chips but one. It "
                           "is a note where one chip was merely never selected, or never without another.",
                           "Part of the glass is blank, or repeats another part.",
                           "Check that each select line moves, and its polarity."},
    [VLCD_SCALED_DELAYS] =
        {"scaled-delays", VLCD_NOTE,
         "A simulation lost much of its traffic and did not wait for power-on either, as when its delays are "
         "shortened to save time.",
         "Nothing, if the real design has the full delays.",
         "Simulate with the real delays, or check the screen alone with --ideal --allow busy."},
    [VLCD_OTHER_VARIANTS] =
        {"other-variants", VLCD_NOTE,
         "The run breaks only limits of the chosen controller, and meets those of another in its family.",
         "It works on some modules and not on others that look the same.",
         "Meet the stricter limit, or name your chip with --set controller=NAME."},
};

static const char *const hdl_fixes[VLCD_RULE_COUNT] = {
    [VLCD_CYCLE_TIME] = "Count more clocks from one rising edge of E to the next, also between nibbles.",
    [VLCD_PULSE_WIDTH] =
        "Hold the strobe for more clocks, and drive it from a register so that it cannot glitch.",
    [VLCD_PULSE_GAP] = "Keep E low for more clocks between strobes.",
    [VLCD_ADDRESS_SETUP] =
        "Register the address lines in a state of their own, enough clocks before the strobe.",
    [VLCD_ADDRESS_HOLD] = "End the strobe on one clock, and change the address lines on a later clock.",
    [VLCD_DATA_SETUP] = "Register the data more clocks before the strobe ends.",
    [VLCD_DATA_HOLD] = "End the strobe on one clock, and change or release the data on a later clock.",
    [VLCD_READ_ACCESS] = "Count more clocks between starting the strobe and registering the bus.",
    [VLCD_RESET_WIDTH] = "Stretch the reset with a counter.",
    [VLCD_BUSY] = "Poll the status, or let the state machine count more clocks after this command.",
    [VLCD_BUSY_MARGINAL] = "Size the delay counter for the slowest part, or poll the status.",
    [VLCD_POWER_ON_WAIT] = "Count more clocks in the power-up state.",
    [VLCD_BUS_CONTENTION] = "Make the data port an inout, and drive z on it while reading.",
    [VLCD_FLOATING_INPUT] = "Give the register a reset value, and assign it in every state.",
    [VLCD_STARTUP_GLITCH] = "Give the strobe and the address lines reset values.",
    [VLCD_NO_ANSWER] = "Put a model of the display on the bus in the testbench.",
};

const char *vlcd_rule_fix(vlcd_rule_id id, bool hdl)
{
    return hdl && hdl_fixes[id] ? hdl_fixes[id] : vlcd_rules[id].fix;
}

bool vlcd_rule_find(const char *name, vlcd_rule_id *id, vlcd_error *error)
{
    vlcd_guess guess = {.word = name};
    for (*id = 0; *id < VLCD_RULE_COUNT; ++*id) {
        if (vlcd_same(name, vlcd_rules[*id].name))
            return true;
        vlcd_guess_offer(&guess, vlcd_rules[*id].name);
    }
    return vlcd_fail(error, "unknown rule \"%s\"; did you mean \"%s\"? `vlcd explain` lists them", name,
                     guess.best);
}

const char *vlcd_severity_name(vlcd_severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}
