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
        ck_assert_int_eq(frame(self, 0x27, NULL, 0), nibble ? 0x7E : 0x4E);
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
