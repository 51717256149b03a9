/* Saleae Logic 2's binary export: a folder with one digital_N.bin per channel, in version 0 or 1. Analog
 * files and Logic 1's headerless binary export are not read. */
#include "formats/trace.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHANNELS = 64, ESTIMATE_FROM = 256 };

typedef struct {
    FILE *file;
    char name[24];
    uint32_t source;
    uint64_t version, chunks, edges; /* the last two: still to come */
    unsigned level;
    bool in_chunk;
    bool opening, closing; /* the next event is the beginning or the end of a chunk, not an edge */
    vlcd_time next, end;
    double hz, unit; /* picoseconds in what the file calls a second */
} channel;

typedef struct {
    size_t count;
    uint64_t missing; /* channels */
    channel channels[CHANNELS];
} saleae_reader;

static void path_of(const vlcd_trace *trace, int number, char path[VLCD_PATH_MAX])
{
    snprintf(path, VLCD_PATH_MAX, "%s/digital_%d.bin", trace->path, number);
}

static int rank(vlcd_trace *trace)
{
    char path[VLCD_PATH_MAX];
    for (int number = 0; !trace->input && number < CHANNELS; number++) {
        path_of(trace, number, path);
        if (!access(path, F_OK))
            return 9;
    }
    return 0;
}

static bool take_integer(channel *each, size_t size, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < size; i++)
        *value |= (uint64_t)(getc_unlocked(each->file) & 0xFF) << 8 * i;
    return !feof(each->file) && !ferror(each->file);
}

static bool take_real(channel *each, double *value)
{
    uint64_t bits = 0;
    bool taken = take_integer(each, 8, &bits);
    memcpy(value, &bits, sizeof *value);
    return taken;
}

static bool take_time(channel *each, vlcd_time *time)
{
    double seconds;
    if (!take_real(each, &seconds) || !(seconds > -2e6 && seconds < 2e6))
        return false;
    *time = (vlcd_time)(seconds * each->unit + (seconds < 0 ? -0.5 : 0.5));
    return true;
}

static bool begin_chunk(channel *each)
{
    uint64_t level = 0;
    each->chunks--;
    each->opening = true;
    bool taken = take_integer(each, 4, &level) && (!each->version || take_real(each, &each->hz)) &&
                 take_time(each, &each->next) && take_time(each, &each->end) &&
                 take_integer(each, 8, &each->edges);
    each->level = level & 1;
    return taken;
}

static bool open_channel(channel *each)
{
    char magic[8];
    uint64_t type;
    each->chunks = 1;
    each->next = VLCD_FOREVER;
    return fread(magic, 1, 8, each->file) == 8 && !memcmp(magic, "<SALEAE>", 8) &&
           take_integer(each, 4, &each->version) && each->version <= 1 && take_integer(each, 4, &type) &&
           !type && (!each->version || take_integer(each, 8, &each->chunks)) &&
           (!each->chunks || begin_chunk(each));
}

/* Version 0 does not give the sample rate. */
static void find_rate(vlcd_trace *trace, saleae_reader *reader)
{
    double hz = 0;
    for (size_t i = 0; i < reader->count && !(hz >= 1); i++)
        hz = reader->channels[i].hz;
    if (hz >= 1 && hz <= 1e12 && !trace->unit) {
        vlcd_trace_rate(trace, (int64_t)(hz + 0.5));
        return;
    }
    vlcd_time gaps[CHANNELS * ESTIMATE_FROM], origin = VLCD_NEVER, farthest = 0, time;
    size_t count = 0;
    for (channel *each = reader->channels; each < reader->channels + reader->count; each++) {
        long start = ftell(each->file);
        vlcd_time last = origin;
        for (uint64_t i = 0; i < each->edges && i < ESTIMATE_FROM && take_time(each, &time);
             i++, last = time) {
            if (last != VLCD_NEVER && time != last)
                gaps[count++] = llabs(time - last);
            origin = origin == VLCD_NEVER ? time : origin;
            farthest = vlcd_max(farthest, llabs(time - origin));
        }
        fseek(each->file, start, SEEK_SET);
    }
    vlcd_trace_estimate(trace, gaps, count, 1, count ? llabs(origin) + farthest : 0);
}

static bool open_folder(vlcd_trace *trace, vlcd_error *error)
{
    saleae_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    for (int number = 0; number < CHANNELS; number++) {
        char path[VLCD_PATH_MAX];
        path_of(trace, number, path);
        if (access(path, F_OK))
            continue;
        channel *each = &reader->channels[reader->count++];
        vlcd_format(each->name, sizeof each->name, "digital_%d.bin", number);
        each->source = (uint32_t)trace->source_count;
        each->unit = trace->unit ? (double)trace->unit : 1e12;
        each->file = fopen(path, "rbe");
        if (!each->file || !open_channel(each))
            return vlcd_fail(error, "%s: byte 0: not a readable Saleae digital export of version 0 or 1",
                             path);
        if (!vlcd_trace_declare_channel(trace, vlcd_decimal_label(number, 0).text, 1, error))
            return false;
    }
    find_rate(trace, reader);
    return true;
}

/* Applies the channel's event and finds its next. False if the file breaks off. */
static bool advance(vlcd_trace *trace, channel *each)
{
    bool closing = !each->opening && each->closing;
    each->level ^= !each->opening && !closing;
    each->in_chunk = !closing;
    each->opening = false;
    vlcd_trace_set(trace, each->source, each->level);
    if (closing) {
        each->next = VLCD_FOREVER;
        return !each->chunks || begin_chunk(each);
    }
    each->closing = !each->edges;
    if (each->closing) {
        each->next = vlcd_max(each->next, each->end);
        return true;
    }
    each->edges--;
    return take_time(each, &each->next);
}

static bool run(vlcd_trace *trace, vlcd_error *error)
{
    saleae_reader *reader = trace->reader;
    for (;;) {
        channel *first = NULL;
        for (channel *each = reader->channels; each < reader->channels + reader->count; each++)
            if ((trace->counting || trace->sources[each->source].tapped) &&
                (!first || each->next < first->next))
                first = each;
        if (!first || first->next == VLCD_FOREVER)
            return true;
        if (first->next < trace->time)
            return vlcd_fail(error, "%s/%s: byte %ld: time runs backwards", trace->name, first->name,
                             ftell(first->file) - 8);
        if (!vlcd_trace_instant(trace, first->next))
            return true;
        if (!advance(trace, first)) {
            if (!feof(first->file))
                return vlcd_fail(error, "%s/%s: byte %ld: not a time within the limit of 23 days",
                                 trace->name, first->name, ftell(first->file) - 8);
            vlcd_format(trace->cut, sizeof trace->cut,
                        "%s is cut off at byte %ld, and the capture is used up to there", first->name,
                        ftell(first->file));
            return true;
        }
        /* Between the chunks of a channel, its data is missing. */
        uint64_t bit = UINT64_C(1) << (first - reader->channels);
        reader->missing = !first->in_chunk && first->opening ? reader->missing | bit : reader->missing & ~bit;
        vlcd_trace_hole(trace, reader->missing);
    }
}

static void close_folder(void *context)
{
    saleae_reader *reader = context;
    for (size_t i = 0; i < reader->count; i++)
        if (reader->channels[i].file)
            fclose(reader->channels[i].file);
    free(reader);
}

const vlcd_trace_format vlcd_format_saleae = {
    .name = "Saleae binary export", .rank = rank, .open = open_folder, .run = run, .close = close_folder};
