#include "lcd/causes.h"

#include <inttypes.h>
#include <limits.h>

enum { CLEAR_GAIN = 8 }; /* more than one usual command */

/* On a bus shared with memory, /WR pulses without /CE are normal. They matter if little else got through. */
bool vlcd_enable_looks_inverted(const vlcd *lcd)
{
    return lcd->state.bus.deselected_pulses > 2 && lcd->state.totals.strobes <= 2;
}

static void review_selects(const vlcd *lcd, vlcd_findings *findings)
{
    const vlcd_state *state = &lcd->state;
    if (vlcd_enable_looks_inverted(lcd) && vlcd_raise(findings, VLCD_NO_CHIP_SELECTED, state->now))
        vlcd_say(findings,
                 "/WR pulsed %" PRIu64 " times while /CE was high. If the driver was written for the other "
                 "select polarity, --map 'CE=!CE' shows what it meant",
                 state->bus.deselected_pulses);
    unsigned left_out = state->traffic.left_out_alone;
    if (lcd->info.chips > 2 && !state->traffic.drawn_alone && left_out & (left_out - 1)) {
        if (vlcd_raise(findings, VLCD_UNEVEN_CHIPS, state->now))
            vlcd_say(findings,
                     "Each part of the picture went to all chips but one. The driver seems written for the "
                     "other select polarity; a ! before each select in --map shows what it meant");
        return;
    }
    unsigned all = (1u << lcd->info.chips) - 1;
    for (unsigned i = 0; i < lcd->info.chips && state->drawn && lcd->module.parts[i].select_pins; i++) {
        unsigned shadows = all & ~(unsigned)state->drawn_without[i] & ~(1u << i);
        findings->serial++;
        if (!(state->ever_selected >> i & 1)) {
            if (vlcd_raise_as(findings, VLCD_UNEVEN_CHIPS, VLCD_NOTE, state->now))
                vlcd_say(findings, "Chip %u was never selected", i + 1);
        } else if (state->drawn >> i & 1 && shadows &&
                   vlcd_raise_as(findings, VLCD_UNEVEN_CHIPS, VLCD_NOTE, state->now)) {
            vlcd_say(findings, "Everything drawn on chip %u also went to chip %d", i + 1,
                     __builtin_ctz(shadows) + 1);
        }
    }
}

void vlcd_describe_idle_lines(const vlcd *lcd, char *out, size_t size)
{
    const vlcd_bus *bus = &lcd->state.bus;
    out[0] = '\0';
    for (unsigned pin = 0; pin < VLCD_PIN_COUNT; pin++) {
        bool high = bus->was_high >> pin & 1, low = bus->was_low >> pin & 1;
        bool strapped = lcd->info.optional >> pin & 1 &&
                        vlcd_level_of(lcd->info.straps, pin) == (high ? VLCD_HIGH : VLCD_LOW);
        bool hanging =
            lcd->bus.protocol->lines[0].high >> pin & 1 && bus->active & 1 && !lcd->state.totals.strobes;
        const char *state = !high && !low ? vlcd_level_of(bus->raw, pin) == VLCD_UNDRIVEN
                                                ? "was undriven throughout, as if open"
                                                : "never had a known level"
                            : hanging     ? "went high and never fell"
                            : strapped    ? NULL
                            : !low        ? "was never low"
                            : !high && !lcd->state.totals.strobes ? "was never high"
                                                                  : NULL;
        if (lcd->info.strobes >> pin & 1 && state)
            vlcd_append(out, size, "%s%s %s", out[0] ? "; " : "", lcd->info.pin_names[pin], state);
    }
}

static bool review_direction(const vlcd *lcd, vlcd_findings *findings)
{
    static const vlcd_rule_id explained[] = {
        VLCD_UNKNOWN_ADDRESS, VLCD_READ_MISMATCH,   VLCD_MISSING_DUMMY_READ, VLCD_INIT_SEQUENCE,
        VLCD_NIBBLE_DESYNC,   VLCD_MISSING_OPERAND, VLCD_NO_STATUS_CHECK,    VLCD_STUCK_POLL};
    const vlcd_traffic *traffic = &lcd->state.traffic;
    uint64_t reads = traffic->polls + traffic->data_reads;
    /* A host that waits for its first answer has had no chance to write. */
    if (traffic->writes || reads < 4 || traffic->unanswered_polls == reads ||
        (!traffic->data_reads && !lcd->state.finished))
        return false;
    for (size_t i = 0; i < VLCD_COUNT(explained); i++)
        vlcd_findings_withdraw(findings, explained[i]);
    char lines[200] = "R/W was high for each, as if stuck or open";
    if (lcd->bus.protocol->line_is_direction)
        vlcd_describe_idle_lines(lcd, lines, sizeof lines);
    if (vlcd_raise(findings, VLCD_NEVER_WRITTEN, traffic->first))
        vlcd_say(findings, "All %" PRIu64 " strobes were reads%s%s", reads, lines[0] ? ": " : "", lines);
    return true;
}

static uint8_t moving_lines(const vlcd_traffic *traffic)
{
    unsigned moving = 0;
    for (size_t i = 1; i < traffic->opening_count; i++)
        moving |= traffic->opening[i].byte ^ traffic->opening[i - 1].byte;
    return (uint8_t)moving;
}

/* A 4-bit host may write whole ports, so that each low nibble comes again on the high lines. */
static bool low_lines_echo(const vlcd_traffic *traffic)
{
    size_t echoes = 0;
    for (size_t i = 1; i < traffic->opening_count; i++) {
        unsigned low = traffic->opening[i - 1].byte & 0x0Fu;
        echoes += low && low == traffic->opening[i].byte >> 4u;
    }
    return echoes * 4 >= traffic->opening_count;
}

/* False if it finds nothing that makes more sense than `rival`. */
static bool review_width(const vlcd *lcd, vlcd_findings *findings, int rival)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    if (!lcd->info.character || lcd->info.mid_run || !traffic->data_lines)
        return false;
    bool wide = moving_lines(traffic) & 0x0F, four_bit = traffic->data_lines != 0xFF;
    vlcd_sense set =
        lcd->module.controller->sense(traffic->opening, traffic->opening_count, 0xFF, VLCD_AS_SET);
    vlcd_sense other = lcd->module.controller->sense(traffic->opening, traffic->opening_count, 0xFF,
                                                     four_bit ? VLCD_AS_BYTES : VLCD_AS_NIBBLES);
    bool misfit = four_bit ? wide && other.commands >= set.commands + 6 && other.text >= set.text &&
                                 !low_lines_echo(traffic)
                           : !wide && set.characters >= 2 &&
                                 (traffic->open_lines & 0x0F || other.commands >= set.commands + CLEAR_GAIN);
    if (!misfit || vlcd_sense_total(other) < rival)
        return false;
    if (vlcd_raise(findings, VLCD_BUS_WIDTH, lcd->state.now))
        vlcd_say(findings, "%s%s",
                 four_bit ? "The chip was set to 4-bit mode, but whole bytes arrive on DB7 to DB0"
                          : "The chip is in 8-bit mode, but only DB7 to DB4 carry data",
                 four_bit ? "" : vlcd_late_hint(&lcd->module.config));
    return true;
}

/* Exchanges lines `a` and `b` or, if they are the same, reverses the lines from that one up. */
static vlcd_sense sense_if_crossed(const vlcd *lcd, uint8_t lines, unsigned a, unsigned b)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    vlcd_heard writes[VLCD_OPENING];
    for (size_t i = 0; i < traffic->opening_count; i++) {
        writes[i] = (vlcd_heard){.data = traffic->opening[i].data};
        for (unsigned line = 0; line < 8; line++) {
            unsigned from = a == b ? line < a ? line : 7 + a - line : line == a ? b : line == b ? a : line;
            writes[i].byte |= (uint8_t)((traffic->opening[i].byte >> from & 1) << line);
        }
    }
    return lcd->module.controller->sense(writes, traffic->opening_count, lines, VLCD_AS_SET);
}

static void review_data_lines(const vlcd *lcd, vlcd_findings *findings)
{
    const vlcd_traffic *traffic = &lcd->state.traffic;
    uint8_t lines = lcd->info.character && !(moving_lines(traffic) & 0x0F) ? 0xF0 : 0xFF;
    unsigned lowest = (unsigned)__builtin_ctz(lines), best_a = 0, best_b = 0;
    vlcd_sense own =
        lcd->module.controller->sense(traffic->opening, traffic->opening_count, lines, VLCD_AS_SET);
    int most = 0;
    for (unsigned a = lowest; a < 8 && !lcd->info.mid_run; a++) {
        for (unsigned b = a + (a > lowest); b < 8; b++) {
            vlcd_sense other = sense_if_crossed(lcd, lines, a, b);
            int commands = other.commands - own.commands, text = other.text - own.text;
            /* Odd commands alone may be meant, and so may odd text. */
            bool clear = commands >= 0 && text >= 0 && commands + text >= 12 &&
                         (commands >= 14 || !lcd->info.character ||
                          (commands >= 4 ? text >= 3 : text >= other.characters));
            if (clear && other.commands >= 2 * CLEAR_GAIN && commands + text > most) {
                most = commands + text;
                best_a = a;
                best_b = b;
            }
        }
    }
    if (!review_width(lcd, findings, most ? vlcd_sense_total(own) + most : INT_MIN) && most &&
        vlcd_raise(findings, VLCD_CROSSED_LINES, lcd->state.now))
        vlcd_say(findings,
                 best_a == best_b ? "The traffic makes sense with DB%u to DB%u in reverse order"
                                  : "The traffic makes sense with DB%u and DB%u exchanged",
                 best_a, best_a == best_b ? 7 : best_b);
}

void vlcd_find_wiring_causes(const vlcd *lcd, vlcd_findings *findings)
{
    if (review_direction(lcd, findings))
        return;
    review_selects(lcd, findings);
    review_data_lines(lcd, findings);
}
