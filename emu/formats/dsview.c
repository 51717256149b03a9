/* DSView captures (.dsl) from version 2 on, in which each channel is a bit stream of its own. Version 1
 * files and oscilloscope captures are not read. */
#include "formats/archive.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 64, BLOCK = 1 << 13 };

typedef struct {
    char name[128];
    uint32_t source;
    vlcd_member *member;
    uint64_t word, changes; /* 64 samples, and which differ from the one before */
    unsigned char bytes[BLOCK];
} channel;

typedef struct {
    int64_t hz, samples, version, mode, blocks;
    size_t open_count;
    channel *open[CHANNELS], channels[CHANNELS];
} dsview_reader;

static int rank(vlcd_trace *trace)
{
    return trace->archive && vlcd_archive_has(trace->archive, "header") ? 9 : 0;
}

static bool take_setting(void *context, const char *section, const char *key, const char *value)
{
    (void)section;
    dsview_reader *reader = context;
    int64_t probe;
    if (!strcmp(key, "samplerate"))
        return vlcd_parse_rate(value, &reader->hz);
    if (!strcmp(key, "total samples"))
        return vlcd_parse_integer(value, 0, VLCD_TIME_MAX, &reader->samples);
    if (!strcmp(key, "total blocks"))
        return vlcd_parse_integer(value, 0, INT32_MAX, &reader->blocks);
    if (!strcmp(key, "version") || !strcmp(key, "device mode"))
        return vlcd_parse_integer(value, 0, 100, *key == 'v' ? &reader->version : &reader->mode);
    if (vlcd_starts_with(key, "probe") && vlcd_parse_integer(key + 5, 0, CHANNELS - 1, &probe))
        vlcd_format(reader->channels[probe].name, sizeof reader->channels[0].name, "%s", value);
    return true;
}

static bool open_capture(vlcd_trace *trace, vlcd_error *error)
{
    dsview_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    if (!vlcd_archive_settings(trace->archive, "header", take_setting, reader, error))
        return false;
    if (reader->mode || reader->version < 2)
        return vlcd_fail(error, "%s: member header: this is %s; export it from DSView as CSV or VCD",
                         trace->name, reader->mode ? "not a logic capture" : "a version 1 file");
    for (channel *each = reader->channels; each < reader->channels + CHANNELS; each++) {
        each->source = (uint32_t)trace->source_count;
        if (each->name[0] && !vlcd_trace_declare_channel(trace, each->name, 1, error))
            return false;
    }
    vlcd_trace_rate(trace, reader->hz);
    return (trace->signal_count && reader->samples) ||
           vlcd_fail(error, "%s: member header names no probes or no total samples", trace->name);
}

static bool scan_word(vlcd_trace *trace, size_t at, int64_t sample, vlcd_error *error)
{
    dsview_reader *reader = trace->reader;
    uint64_t any = 0;
    for (size_t i = 0; i < reader->open_count; i++) {
        channel *each = reader->open[i];
        uint64_t word;
        memcpy(&word, each->bytes + at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        word = __builtin_bswap64(word);
#endif
        each->changes = (word ^ (word << 1 | each->word >> 63)) | (sample == 0);
        each->word = word;
        any |= each->changes;
    }
    for (; any && sample + __builtin_ctzll(any) < reader->samples; any &= any - 1) {
        int bit = __builtin_ctzll(any);
        vlcd_time time;
        if (!vlcd_trace_sample_time(trace, (uint64_t)(sample + bit), &time, error))
            return false;
        if (!vlcd_trace_instant(trace, time))
            break;
        for (size_t i = 0; i < reader->open_count; i++)
            if (reader->open[i]->changes >> bit & 1)
                vlcd_trace_set(trace, reader->open[i]->source, reader->open[i]->word >> bit & 1);
    }
    return true;
}

static bool open_channels(vlcd_trace *trace, vlcd_error *error)
{
    dsview_reader *reader = trace->reader;
    for (int i = 0; i < CHANNELS; i++) {
        channel *each = &reader->channels[i];
        if (!each->name[0] || !(trace->counting || trace->sources[each->source].tapped))
            continue;
        vlcd_label prefix;
        vlcd_format(prefix.text, sizeof prefix.text, "L-%d/", i);
        reader->open[reader->open_count++] = each;
        each->member = vlcd_member_open(trace->archive, prefix.text, 0, error);
        if (!each->member)
            return false;
    }
    return true;
}

static bool has_last_block(const vlcd_trace *trace, const channel *each)
{
    const dsview_reader *reader = trace->reader;
    vlcd_label name;
    vlcd_format(name.text, sizeof name.text, "L-%d/%d", (int)(each - reader->channels),
                (int)reader->blocks - 1);
    return vlcd_archive_has(trace->archive, name.text);
}

/* A file that was saved between cursors keeps the whole capture's count of samples. It has all its blocks,
 * and its channels end together. */
static bool read_blocks(vlcd_trace *trace, int64_t sample, vlcd_error *error)
{
    dsview_reader *reader = trace->reader;
    size_t least = BLOCK, most = 0, got;
    const channel *shortest = reader->open[0];
    for (size_t i = 0; i < reader->open_count; i++) {
        if (!vlcd_member_read(reader->open[i]->member, reader->open[i]->bytes, BLOCK, &got, error))
            return false;
        shortest = got < least ? reader->open[i] : shortest;
        least = got < least ? got : least;
        most = got > most ? got : most;
    }
    int64_t end = sample + (int64_t)least * 8;
    if (least < BLOCK && end < reader->samples / 8 * 8 && (least < most || !has_last_block(trace, shortest)))
        vlcd_format(trace->cut, sizeof trace->cut,
                    "Channel \"%.60s\" is cut off, and the capture is used up to there", shortest->name);
    reader->samples = least < BLOCK ? vlcd_min(reader->samples, end) : reader->samples;
    trace->done = (uint64_t)sample;
    return true;
}

static bool run(vlcd_trace *trace, vlcd_error *error)
{
    dsview_reader *reader = trace->reader;
    if (!open_channels(trace, error))
        return false;
    trace->total = (uint64_t)reader->samples;
    for (int64_t sample = 0; sample < reader->samples && reader->open_count && !trace->stopped;
         sample += 64) {
        size_t at = (size_t)(sample / 8 % BLOCK);
        if (!at && !read_blocks(trace, sample, error))
            return false;
        if (!scan_word(trace, at, sample, error))
            return false;
    }
    vlcd_time end;
    if (!vlcd_trace_sample_time(trace, (uint64_t)reader->samples, &end, error))
        return false;
    if (!trace->stopped)
        vlcd_trace_instant(trace, end);
    return true;
}

static void close_capture(void *context)
{
    dsview_reader *reader = context;
    for (size_t i = 0; i < reader->open_count; i++)
        vlcd_member_close(reader->open[i]->member);
    free(reader);
}

const vlcd_trace_format vlcd_format_dsview = {
    .name = "DSView capture", .rank = rank, .open = open_capture, .run = run, .close = close_capture};
