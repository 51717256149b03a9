/* sigrok and PulseView sessions (.sr), versions 1 and 2: the logic channels of the first device, up to 64.
 * Analog channels are not read. */
#include "formats/archive.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 64, MAX_UNIT = 8, BLOCK = 1 << 16 };

typedef struct {
    char capture[200], names[CHANNELS][128];
    int64_t hz, unit;
    uint32_t sources[CHANNELS];
    uint64_t declared, watched, last; /* channels */
    uint64_t sample;
    unsigned char bytes[MAX_UNIT + BLOCK + 64]; /* the sample before, a block, and slack for whole words */
} sigrok_reader;

static int rank(vlcd_trace *trace)
{
    return trace->archive && vlcd_archive_has(trace->archive, "metadata") ? 9 : 0;
}

/* GLib's key files escape a backslash, a leading space and control characters. */
static void take_name(char *name, size_t size, const char *value)
{
    vlcd_format(name, size, "%s", value);
    char *out = name;
    for (const char *in = name; *in; in++) {
        bool escaped = *in == '\\' && in[1] && strchr("\\stnr", in[1]);
        in += escaped;
        if (!escaped || *in == '\\')
            *out++ = *in;
        else if (out > name)
            *out++ = ' ';
    }
    *out = '\0';
}

static bool take_setting(void *context, const char *section, const char *key, const char *value)
{
    sigrok_reader *reader = context;
    int64_t probe;
    if (strcmp(section, "[device 1]") != 0)
        return true;
    if (!strcmp(key, "samplerate"))
        return vlcd_parse_rate(value, &reader->hz) || !strcmp(value, "0") || !strcmp(value, "0 Hz");
    if (!strcmp(key, "unitsize"))
        return vlcd_parse_integer(value, 1, MAX_UNIT, &reader->unit);
    if (!strcmp(key, "capturefile"))
        vlcd_format(reader->capture, sizeof reader->capture, "%s", value);
    if (vlcd_starts_with(key, "probe") && vlcd_parse_integer(key + 5, 1, CHANNELS, &probe))
        take_name(reader->names[probe - 1], sizeof reader->names[0], value);
    return true;
}

static bool open_session(vlcd_trace *trace, vlcd_error *error)
{
    sigrok_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    if (!vlcd_archive_settings(trace->archive, "metadata", take_setting, reader, error))
        return false;
    if (!reader->capture[0] || !reader->unit)
        return vlcd_fail(
            error, "%s: member metadata has no capturefile or no unitsize, so there are no logic channels",
            trace->name);
    for (int bit = 0; bit < reader->unit * 8; bit++) {
        if (!reader->names[bit][0])
            continue;
        reader->declared |= UINT64_C(1) << bit;
        reader->sources[bit] = (uint32_t)trace->source_count;
        if (!vlcd_trace_declare_channel(trace, reader->names[bit], 1, error))
            return false;
    }
    vlcd_trace_rate(trace, reader->hz);
    return reader->declared || vlcd_fail(error, "%s: member metadata names no probes", trace->name);
}

static uint64_t sample_at(const unsigned char *bytes, size_t unit)
{
    uint64_t value = 0;
    while (unit--)
        value = value << 8 | bytes[unit];
    return value;
}

/* Skips whole words in which no watched channel differs from the sample before. */
static size_t skip_equal(const unsigned char *bytes, size_t at, size_t size, size_t unit, uint64_t pattern)
{
    enum { WORDS = 4 };
    for (; at + WORDS * sizeof pattern <= size; at += WORDS * sizeof pattern) {
        uint64_t now[WORDS], before[WORDS], differences = 0;
        memcpy(now, bytes + at, sizeof now);
        memcpy(before, bytes + at - unit, sizeof before);
        for (int i = 0; i < WORDS; i++)
            differences |= now[i] ^ before[i];
        if (differences & pattern)
            break;
    }
    return at;
}

static bool scan_block(vlcd_trace *trace, const unsigned char *bytes, size_t size, vlcd_error *error)
{
    sigrok_reader *reader = trace->reader;
    size_t unit = (size_t)reader->unit;
    unsigned char repeated[sizeof(uint64_t)];
    uint64_t pattern;
    for (size_t i = 0; i < sizeof repeated; i++)
        repeated[i] = (unsigned char)(reader->watched >> i % unit * 8);
    memcpy(&pattern, repeated, sizeof pattern);

    for (size_t at = 0; at < size && !trace->stopped; at += unit) {
        bool first = !reader->sample && !at;
        if (at % 32 == 0 && !first && sizeof pattern % unit == 0 &&
            (at = skip_equal(bytes, at, size, unit, pattern)) == size)
            break;
        uint64_t value = sample_at(bytes + at, unit),
                 changed = first ? reader->watched : (value ^ reader->last) & reader->watched;
        vlcd_time time;
        if (!changed)
            continue;
        if (!vlcd_trace_sample_time(trace, reader->sample + at / unit, &time, error))
            return false;
        reader->last = value;
        for (changed &= vlcd_trace_instant(trace, time) ? changed : 0; changed; changed &= changed - 1) {
            int bit = __builtin_ctzll(changed);
            vlcd_trace_set(trace, reader->sources[bit], value >> bit & 1);
        }
    }
    reader->sample += size / unit;
    return true;
}

static bool scan_stream(vlcd_trace *trace, vlcd_member *member, vlcd_error *error)
{
    sigrok_reader *reader = trace->reader;
    unsigned char *block = reader->bytes + MAX_UNIT;
    size_t unit = (size_t)reader->unit, room = BLOCK / unit * unit, got = room;
    while (got == room && !trace->stopped) {
        if (!vlcd_member_read(member, block, room, &got, error) ||
            !scan_block(trace, block, got / unit * unit, error))
            return false;
        memmove(block - unit, block + room - unit, unit);
        trace->done += got;
    }
    vlcd_time end;
    if (!trace->stopped && !vlcd_trace_sample_time(trace, reader->sample, &end, error))
        return false;
    if (!trace->stopped)
        vlcd_trace_instant(trace, end);
    return true;
}

static bool run(vlcd_trace *trace, vlcd_error *error)
{
    sigrok_reader *reader = trace->reader;
    for (int bit = 0; bit < CHANNELS; bit++)
        if (reader->declared >> bit & 1 && (trace->counting || trace->sources[reader->sources[bit]].tapped))
            reader->watched |= UINT64_C(1) << bit;
    trace->total = vlcd_archive_size(trace->archive);
    bool whole = vlcd_archive_has(trace->archive, reader->capture); /* some version 2 files do this too */
    if (!whole)
        vlcd_append(reader->capture, sizeof reader->capture, "-");
    vlcd_member *member = vlcd_member_open(trace->archive, reader->capture, whole ? -1 : 1, error);
    bool scanned = member && scan_stream(trace, member, error);
    vlcd_member_close(member);
    return scanned;
}

const vlcd_trace_format vlcd_format_sigrok = {
    .name = "sigrok session", .rank = rank, .open = open_session, .run = run};
