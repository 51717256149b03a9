/* A backpack that answers a live host. Recorded I2C traffic is tested in tests/cli/test_formats.py. */
#include "harness.h"

static void line(host *self, vlcd_pin pin, bool high)
{
    vlcd_set_pin(self->lcd, pin, high ? VLCD_UNDRIVEN : VLCD_LOW);
    vlcd_advance(self->lcd, 3 * VLCD_US);
}

static bool clock_bit(host *self, bool high)
{
    line(self, VLCD_SDA, high);
    line(self, VLCD_SCL, true);
    bool seen = vlcd_get_pin(self->lcd, VLCD_SDA) == VLCD_HIGH;
    line(self, VLCD_SCL, false);
    return seen;
}

/* Nine clocks; the result has the acknowledge in bit 0. */
static unsigned exchange(host *self, unsigned byte)
{
    unsigned seen = 0;
    for (int bit = 8; bit >= 0; bit--)
        seen = seen << 1 | clock_bit(self, (byte << 1 | 1) >> bit & 1);
    return seen;
}

/* Writes `count` bytes or, with none, reads one. -1 if the address is not acknowledged. */
static int frame(host *self, unsigned address, const char *bytes, size_t count)
{
    line(self, VLCD_SDA, false);
    line(self, VLCD_SCL, false);
    int result = exchange(self, address << 1 | !count) & 1 ? -1 : 0;
    for (size_t i = 0; i < count && !result; i++)
        ck_assert(!(exchange(self, (unsigned char)bytes[i]) & 1));
    if (!count && !result)
        result = (int)(exchange(self, 0xFF) >> 1);
    line(self, VLCD_SDA, false);
    line(self, VLCD_SCL, true);
    line(self, VLCD_SDA, true);
    pause_for(self, 5 * VLCD_MS);
    return result;
}

static void write_nibbles(host *self, const char *nibbles, int rs)
{
    for (; *nibbles; nibbles++) {
        char port = (char)((*nibbles - (*nibbles > '9' ? 'A' - 10 : '0')) << 4 | 0x08 | rs);
        frame(self, 0x27, (const char[]){port, (char)(port | 4), port}, 3);
    }
}

TEST(a_pcf8574_writes_reads_and_switches_the_light)
{
    host *self = open_host("16x2", "backpack=pcf8574");
    write_nibbles(self, "3332280C01C5", 0);
    write_nibbles(self, "4F4B", 1);
    ck_assert_str_eq(rows(self), "|     OK");
    for (int nibble = 0; nibble < 2; nibble++) { /* the status is 47 */
        frame(self, 0x27, "\xFA\xFE", 2);
        ck_assert_int_eq(frame(self, 0x27, NULL, 0),
                         nibble ? 0x76 : 0x46); /* P3 is held down by the light's transistor */
        frame(self, 0x27, "\xFA", 1);
    }
    ck_assert(vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
    frame(self, 0x27, "\x00", 1);
    ck_assert(!vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
    ck_assert_str_eq(found(self), "");
}

TEST(only_its_own_address_is_acknowledged)
{
    host *self = open_host("16x2", "backpack=pcf8574 i2c_address=3F");
    ck_assert_int_eq(frame(self, 0x27, "\x08", 1), -1);
    ck_assert_int_eq(frame(self, 0x3F, "\x08", 1), 0);
    self = open_host("16x2", "backpack=pcf8574");
    ck_assert_int_eq(frame(self, 0x20, "\x08", 1), -1);
    assert_contains(entry_of(self, "i2c-nack")->summary.message, "address 20");
    ck_assert_int_eq(frame(self, 0x27, "\x08", 1), 0);
    ck_assert(!strstr(found(self), "i2c-nack")); /* that was a scan */
}

TEST(an_mcp23008_has_registers_and_starts_as_inputs)
{
    host *self = open_host("16x2", "backpack=adafruit");
    frame(self, 0x20, "\x0A\x84", 2);
    frame(self, 0x20, "\x0A\x80", 2);
    ck_assert_int_eq(vlcd_totals_of(self->lcd).strobes, 0);
    frame(self, 0x20, "\x00", 1);
    ck_assert_int_eq(frame(self, 0x20, NULL, 0), 0xFF);
    frame(self, 0x20, "\x00\x00", 2);
    frame(self, 0x20, "\x09\x9C\x98", 3); /* the pointer moves on from GPIO to OLAT */
    ck_assert_int_eq(vlcd_totals_of(self->lcd).strobes, 1);
    ck_assert(vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
}

TEST(the_mcp23008s_pointer_advances_unless_seqop_is_set)
{
    host *self = open_host("16x2", "backpack=adafruit");
    frame(self, 0x20, "\x02\x11\x22\x33", 4); /* GPINTEN, DEFVAL, INTCON */
    frame(self, 0x20, "\x03", 1);
    ck_assert_int_eq(frame(self, 0x20, NULL, 0), 0x22);
    ck_assert_int_eq(frame(self, 0x20, NULL, 0), 0x33);
    frame(self, 0x20, "\x0A\x00\x7F", 3); /* from OLAT it rolls over to IODIR */
    frame(self, 0x20, "\x05\x20", 2);
    frame(self, 0x20, "\x00", 1);
    ck_assert_int_eq(frame(self, 0x20, NULL, 0), 0x7F);
    ck_assert_int_eq(frame(self, 0x20, NULL, 0), 0x7F);
}

TEST_EACH(each_board_lights_from_its_own_bit, 4)
{
    static const struct {
        const char *settings, *on, *off;
    } boards[] = {{"backpack=pcf8574", "\x08", "\xF3"},
                  {"backpack=lcm1602", "\xF3", "\x08"},
                  {"backpack=mjkdz", "\x6F", "\x80"},
                  {"backpack=electrofun", "\x3F", "\x80"}};
    host *self = open_host("16x2", boards[_i].settings);
    frame(self, 0x27, boards[_i].on, 1);
    ck_assert(vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
    frame(self, 0x27, boards[_i].off, 1);
    ck_assert(!vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
}

TEST(a_light_that_is_active_low_does_not_load_its_pin)
{
    ck_assert_int_eq(frame(open_host("16x2", "backpack=lcm1602"), 0x27, NULL, 0) & 0x0F, 0x0F);
}

static int read_register(host *self, char index)
{
    frame(self, 0x20, &index, 1);
    return frame(self, 0x20, NULL, 0);
}

/* RS is GPB7, E is GPB5, and DB4 to DB7 run down from GPB4. */
static void write_to_shield(host *self, const char *nibbles, int rs)
{
    for (; *nibbles; nibbles++) {
        int value = *nibbles - (*nibbles > '9' ? 'A' - 10 : '0');
        int port = rs << 7 | (value & 1) << 4 | (value & 2) << 2 | (value & 4) | (value & 8) >> 2;
        for (int edge = 0; edge < 3; edge++)
            frame(self, 0x20, (const char[]){0x12, (char)0xC0, (char)(port | (edge & 1) << 5 | 1)}, 3);
    }
}

TEST(the_mcp23017_shield_has_a_display_lights_and_keys)
{
    host *self = open_host("16x2", "backpack=mcp23017");
    frame(self, 0x20, "\x00\x1F\x00", 3);
    write_to_shield(self, "3332280C01", 0);
    write_to_shield(self, "4F4B", 1);
    ck_assert_str_eq(rows(self), "OK");
    ck_assert(!vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
    frame(self, 0x20, "\x15\x00", 2); /* blue */
    ck_assert(vlcd_scan(self->lcd, VLCD_PHASE_PLAIN)->lit);
    vlcd_set_keys(self->lcd, 1 << 3);
    ck_assert_int_eq(read_register(self, 0x12) & 0x1F, 0x17);
    frame(self, 0x20, "\x02\x1F", 2); /* IPOLA */
    ck_assert_int_eq(read_register(self, 0x12) & 0x1F, 0x08);
    frame(self, 0x20, "\x0B\x80", 2); /* BANK moves GPIOA to 09, and IODIRB to 10 */
    ck_assert_int_eq(read_register(self, 0x09) & 0x1F, 0x08);
    ck_assert_int_eq(read_register(self, 0x10), 0x00);
    ck_assert_int_eq(read_register(self, 0x00), 0x1F);
}

static void shift_out(host *self, unsigned byte)
{
    for (int bit = 8; bit >= 0; bit--) {
        vlcd_set_pin(self->lcd, VLCD_SER, byte << 1 >> bit & 1);
        vlcd_set_pin(self->lcd, bit ? VLCD_SCK : VLCD_RCK, VLCD_LOW);
        vlcd_set_pin(self->lcd, bit ? VLCD_SCK : VLCD_RCK, VLCD_HIGH);
        vlcd_advance(self->lcd, 300 * VLCD_US);
    }
}

TEST(a_74hc595_shows_its_bits_only_when_latched)
{
    host *self = open_host("16x2", "backpack=74hc595");
    for (const char *next = "\x03\x03\x03\x02\x02\x08\x00\x0C\x00\x01\x44\x4F\x44\x4B\xFF"; *next != '\xFF';
         next++)
        for (unsigned edge = 0; edge < 3; edge++)
            shift_out(self, (unsigned)*next | (edge & 1) << 4);
    ck_assert_str_eq(rows(self), "OK");
    ck_assert_str_eq(found(self), "");
    ck_assert_int_eq(vlcd_totals_of(self->lcd).strobes, 14);
}
