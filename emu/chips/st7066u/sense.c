/* Scores traffic by how much it looks like what drivers send. */
#include "chips/st7066u/st7066u.h"

#include <string.h>

static int score_instruction(unsigned code)
{
    if (!code)
        return -2;
    if (strchr("\x01\x06\x0C\x28\x38", (int)code))
        return 6;
    if (strchr("\x02\x08\x0E\x0F\x20\x30\x80\xC0", (int)code))
        return 4;
    return strchr("\x0D\x18\x1C\x2C\x34\x3C\x3F\x40\x94\xD4", (int)code) ? 2 : 0;
}

static int score_data(unsigned byte, bool in_cgram)
{
    if (in_cgram && byte < ' ')
        return 1;
    if (byte < 8 || byte >= 0xA0) /* a custom character, or not Latin */
        return 1;
    if (byte < ' ' || byte >= 0x7F)
        return -2;
    char character = vlcd_lower((char)byte);
    if (strchr(" etaoinsrl", character))
        return 3;
    if (strchr("jqxz", character))
        return 0;
    return vlcd_is_letter(character) || vlcd_is_digit(character) ? 2
                                                                 : strchr(".,:!?%-+=/", character) != NULL;
}

typedef struct {
    vlcd_sense sense;
    bool seen[256], in_cgram;
    unsigned last;
} listener;

static void hear(listener *self, unsigned byte, bool data)
{
    vlcd_sense_note(&self->sense, byte, data);
    /* A clock that is taken for the strobe latches everything several times. */
    bool repeated = self->last == 2 * byte + data + 1;
    self->last = 2 * byte + data + 1;
    self->sense.text -= repeated && !data && byte >> 5 != 1 && byte >> 4 != 1;
    if (data) {
        self->sense.text += repeated ? 0 : score_data(byte, self->in_cgram);
        self->sense.characters++;
        return;
    }
    self->sense.commands += self->seen[byte] ? 0 : score_instruction(byte);
    self->seen[byte] = true;
    self->in_cgram = byte < 0x40 && byte > 3 ? self->in_cgram : byte >> 6 == 1;
}

/* With `skip`, the first strobe in 4-bit mode is lost, as in many a working wake-up. */
static vlcd_sense listen(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading,
                         bool skip)
{
    listener self = {0};
    bool eight_bit = reading != VLCD_AS_NIBBLES;
    const vlcd_heard *first = NULL;
    for (const vlcd_heard *each = writes; each < writes + count; each++) {
        unsigned byte = each->byte & lines;
        self.sense.commands -= 4 * each->floating;
        if (!eight_bit && (skip || !first || first->data != each->data)) {
            first = skip ? NULL : each;
            skip = false;
            continue;
        }
        byte = eight_bit ? byte : (first->byte & 0xF0u) | byte >> 4;
        first = NULL;
        bool function_set = !each->data && byte >> 5 == 1;
        /* On four lines, nothing but a Function Set makes sense until the mode is switched. */
        if (eight_bit && lines != 0xFF && !function_set)
            self.sense.commands -= 2;
        else
            hear(&self, byte, each->data);
        if (function_set && reading == VLCD_AS_SET)
            eight_bit = byte & 0x10;
    }
    return self.sense;
}

vlcd_sense vlcd_st_sense(const vlcd_heard *writes, size_t count, uint8_t lines, vlcd_reading reading)
{
    vlcd_sense plain = listen(writes, count, lines, reading, false),
               late = listen(writes, count, lines, reading, true);
    return vlcd_sense_total(late) > vlcd_sense_total(plain) ? late : plain;
}
