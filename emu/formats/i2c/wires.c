/* Turns bytes back into the levels of SCL and SDA, with each acknowledge at its byte's time. */
#include "formats/i2c/i2c.h"

#define UNTIMED_BYTE (10 * VLCD_MS)
enum { SCL, SDA, EDGES = 32 };

bool vlcd_i2c_hold(i2c_reader *reader, i2c_byte byte)
{
    if (reader->held_count == I2C_LONGEST)
        return false;
    reader->held[reader->held_count++] = byte;
    return true;
}

static void put(vlcd_trace *trace, vlcd_time *time, uint32_t line, unsigned level)
{
    if (!trace->stopped && vlcd_trace_instant(trace, *time += VLCD_NS))
        vlcd_trace_set(trace, line, level);
}

static void play(vlcd_trace *trace, i2c_byte each)
{
    vlcd_time time = vlcd_max(each.time - EDGES * VLCD_NS, trace->time);
    if (trace->time == VLCD_NEVER && vlcd_trace_instant(trace, time)) {
        vlcd_trace_set(trace, SCL, 1);
        vlcd_trace_set(trace, SDA, 1);
    }
    if (each.begins) {
        put(trace, &time, SCL, 0);
        put(trace, &time, SDA, 1);
        put(trace, &time, SCL, 1);
        put(trace, &time, SDA, 0);
    }
    for (int bit = 7; bit >= -1; bit--) {
        put(trace, &time, SCL, 0);
        put(trace, &time, SDA, bit < 0 ? each.refused : (unsigned)each.byte >> bit & 1);
        time = bit < 0 ? vlcd_max(time, each.time - VLCD_NS) : time;
        put(trace, &time, SCL, 1);
    }
}

void vlcd_i2c_release(i2c_reader *reader)
{
    for (i2c_byte *each = reader->held; each < reader->held + reader->held_count; each++) {
        reader->untimed |= each->time == VLCD_NEVER;
        if (each->time == VLCD_NEVER)
            each->time = vlcd_min(vlcd_max(reader->last, 0) + UNTIMED_BYTE, VLCD_TIME_MAX);
        if (reader->last != VLCD_NEVER && each->time > reader->last)
            reader->shortest = vlcd_min(reader->shortest, each->time - reader->last);
        reader->last = each->time;
        if (!reader->surveying)
            play(reader->trace, *each);
    }
    reader->held_count = 0;
}
