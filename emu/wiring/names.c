/* What people call an LCD's signals. */
#include "wiring/names.h"
#include "formats/vcd/writer.h"

#include <string.h>

enum { LONGEST = 48 };

static const struct {
    vlcd_pin pin;
    bool active_low;
    const char *names;
} pins[] = {
    {VLCD_RS, false, " rs di cd dc a0 regsel registerselect "},
    {VLCD_RW, false, " rw rnw rwn rwb readwrite "},
    {VLCD_E, false, " e en ena enable e1 en1 enable1 "},
    {VLCD_E2, false, " e2 en2 enable2 "},
    {VLCD_CS1, true, " cs1 csa "},
    {VLCD_CS2, true, " cs2 csb "},
    {VLCD_CS3, true, " cs3 csc "},
    {VLCD_CS4, true, " cs4 csd "},
    {VLCD_RST, true, " rst reset res "},
    {VLCD_WR, true, " wr we "},
    {VLCD_RD, true, " rd "},
    {VLCD_CE, true, " ce cs "},
    {VLCD_HALT, true, " halt "},
    {VLCD_SCL, false, " scl i2cscl "},
    {VLCD_SDA, false, " sda i2csda "},
};

/* These may be R/W in either sense, or something else; only the traffic can tell. */
static const char loose_rw_names[] = " w wr wrn nwr r rd read write we dir ";
static const char data_names[] = " d db dq dat data dbus databus ";
static const char *const prefixes[] = {"glcd", "lcd", "display_", "disp_", "o_", "i_", "io_", "pin_", "out_"};
static const char *const suffixes[] = {"_n",   "_b",   "_o",   "_i",    "_io",   "_out", "_in",
                                       "_pin", "_pad", "_lcd", "_obuf", "_ibuf", "~reg0"};

static bool listed(const char *list, const char *word, size_t length)
{
    char padded[LONGEST + 3];
    snprintf(padded, sizeof padded, " %.*s ", (int)length, word);
    return length && strstr(list, padded);
}

vlcd_pin vlcd_shifter_pin_named(const vlcd_signal *signal)
{
    static const struct {
        vlcd_pin pin;
        const char *names;
    } inputs[] = {{VLCD_SCK, " sck sclk srclk shcp clk clock "},
                  {VLCD_SER, " ser ds mosi copi sdo din dat data "},
                  {VLCD_RCK, " rck rclk stcp latch lat strobe stb cs ss "}};
    char word[LONGEST];
    size_t length = 0;
    const char *leaf = signal->name + signal->leaf, *last = strrchr(leaf, '_');
    for (const char *c = last && strlen(last) > 2 && !vlcd_same(last, "_cp") ? last : leaf;
         *c && length < sizeof word; c++)
        if (vlcd_is_letter(*c))
            word[length++] = vlcd_lower(*c);
    for (size_t i = 0; i < VLCD_COUNT(inputs) && signal->width == 1; i++)
        if (listed(inputs[i].names, word, length))
            return inputs[i].pin;
    return VLCD_DB0;
}

static uint32_t data_pins(const vlcd_signal *signal, const char *word, size_t length)
{
    if (signal->width > 1) {
        uint32_t lines = signal->width == 8 ? 0xFF : signal->width == 4 ? 0xF0 : 0;
        return listed(data_names, word, length) ? lines : 0;
    }
    if (signal->ranged && listed(data_names, word, length))
        return signal->left >= 0 && signal->left < 8 ? VLCD_BIT(signal->left) : 0;
    bool numbered = length && word[length - 1] >= '0' && word[length - 1] <= '7';
    return numbered && listed(data_names, word, length - 1) ? VLCD_BIT(word[length - 1] - '0') : 0;
}

static uint32_t look_up(const vlcd_signal *signal, const char *name, bool loosely)
{
    char word[LONGEST + 1];
    size_t length = 0;
    for (; *name; name++)
        if (vlcd_is_letter(*name) || vlcd_is_digit(*name) || *name == '?')
            word[length++] = vlcd_lower(*name);
    if (loosely)
        return signal->width == 1 && listed(loose_rw_names, word, length) ? VLCD_BIT(VLCD_RW) : 0;
    uint32_t found = data_pins(signal, word, length);
    for (size_t i = 0; i < VLCD_COUNT(pins) && !found && signal->width == 1 && length; i++) {
        bool negated =
            pins[i].active_low && ((word[0] == 'n' && listed(pins[i].names, word + 1, length - 1)) ||
                                   (word[length - 1] == 'n' && listed(pins[i].names, word, length - 1)));
        if (negated || listed(pins[i].names, word, length))
            found = VLCD_BIT(pins[i].pin);
    }
    return found;
}

/* Takes off one prefix or suffix. False if there is none. */
static bool undress(char **name)
{
    size_t digits = vlcd_starts_with(*name, "ch") ? strspn(*name + 2, "0123456789") : 0;
    if (digits && (*name)[2 + digits] == ' ') { /* ScanaStudio's "CH1 RS" */
        *name += 3 + digits;
        return true;
    }
    for (size_t i = 0; i < VLCD_COUNT(prefixes); i++) {
        if (vlcd_starts_with(*name, prefixes[i])) {
            *name += strlen(prefixes[i]);
            *name += strspn(*name, "_- ");
            return true;
        }
    }
    for (size_t i = 0; i < VLCD_COUNT(suffixes); i++) {
        if (vlcd_ends_with(*name, suffixes[i])) {
            (*name)[strlen(*name) - strlen(suffixes[i])] = '\0';
            return true;
        }
    }
    return false;
}

static uint32_t match(const vlcd_signal *signal, const char *text, bool loosely)
{
    char copy[LONGEST + 1], *name = copy;
    if (strlen(text) > LONGEST)
        return 0;
    memcpy(copy, text, strlen(text) + 1);
    uint32_t found;
    while (!(found = look_up(signal, name, loosely)) && undress(&name))
        continue;
    return found;
}

uint32_t vlcd_pins_named(const vlcd_signal *signal, bool loosely)
{
    const char *leaf = signal->name + signal->leaf;
    if (!signal->width)
        return 0;
    if (signal->width == 1 && !loosely && !strcmp(leaf, VLCD_SAMPLE_NAME))
        return VLCD_BIT(VLCD_SAMPLE);
    uint32_t found = match(signal, leaf, loosely);
    /* Vivado and SignalTap write whole paths as names. R/W and D/I have matched by now. */
    const char *last = NULL;
    for (const char *at = leaf; (at = strpbrk(at, "/.|")); at++)
        last = at;
    return !found && last && last - leaf > 1 ? match(signal, last + 1, loosely) : found;
}

int vlcd_name_rank(const vlcd_signal *signal)
{
    const char *leaf = signal->name + signal->leaf, *slash = strrchr(leaf, '/');
    return vlcd_contains(slash && slash - leaf > 1 && slash[1] && slash[2] ? slash : leaf, "lcd")
               ? 2
               : vlcd_contains(signal->name, "lcd") != NULL;
}

bool vlcd_names_clock(const vlcd_signal *signal)
{
    const char *leaf = signal->name + signal->leaf;
    return (vlcd_contains(leaf, "clk") || vlcd_contains(leaf, "clock")) && !vlcd_contains(leaf, "scl") &&
           !vlcd_contains(leaf, "i2c");
}

int vlcd_scope_depth(const vlcd_signal *signal)
{
    int depth = 0;
    for (size_t i = 0; i < signal->leaf; i++)
        depth += signal->name[i] == '.';
    return depth;
}

bool vlcd_same_scope(const vlcd_signal *a, const vlcd_signal *b)
{
    return a->leaf == b->leaf && !strncmp(a->name, b->name, a->leaf);
}

bool vlcd_is_inner_twin(const vlcd_signal *outer, const vlcd_signal *inner)
{
    return outer->leaf < inner->leaf && !strncmp(outer->name, inner->name, outer->leaf) &&
           vlcd_same(outer->name + outer->leaf, inner->name + inner->leaf);
}
