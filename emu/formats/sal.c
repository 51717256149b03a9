/* Saleae Logic 2's sessions. The format is undocumented, so every length is checked.
 *
 * A ZIP holds meta.json and a digital-N.bin per channel. After a header, a channel is chunks of run lengths;
 * the level flips after each run but a chunk's last. */
#include "formats/archive.h"

#include <cjson/cJSON.h>
#include <inttypes.h>
#include <stdlib.h>

enum { CHANNELS = 64, DIGITAL = 100, INDEX_ENTRY = 20, LARGEST_CHUNK = 1 << 24, LARGEST_META = 32 << 20 };
#define INSTEAD "in Logic 2 choose File > Export Raw Data, as CSV or binary"

typedef struct {
    vlcd_member *member;
    vlcd_label name;
    uint32_t source;
    uint64_t version, chunks, offset; /* the second are still to come */
    uint64_t next, end;               /* the samples of its next event, and of its chunk's end */
    unsigned level;                   /* from `next` on */
    bool lapses;                      /* at `next` its data stops */
    uint8_t *runs;
    size_t at, size;
} channel;

typedef struct {
    double hz;
    vlcd_time zero; /* the trigger, if Logic counts from it */
    size_t count;
    channel channels[CHANNELS];
} sal_reader;

static int rank(vlcd_trace *trace)
{
    return trace->archive && vlcd_archive_has(trace->archive, "meta.json") ? 9 : 0;
}

static bool broken(const vlcd_trace *trace, const channel *each, const char *cause, vlcd_error *error)
{
    return vlcd_fail(error, "%s: member %s, before byte %" PRIu64 ": %s; " INSTEAD, trace->name,
                     each->name.text, each->offset, cause);
}

static bool take_bytes(const vlcd_trace *trace, channel *each, void *out, size_t size, vlcd_error *error)
{
    size_t got;
    each->offset += size;
    return vlcd_member_read(each->member, out, size, &got, error) &&
           (got == size || broken(trace, each, "it is cut off", error));
}

static uint64_t number_at(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static bool take_number(const vlcd_trace *trace, channel *each, size_t size, uint64_t *value,
                        vlcd_error *error)
{
    uint8_t bytes[8] = {0};
    bool taken = take_bytes(trace, each, bytes, size, error);
    *value = number_at(bytes, size);
    return taken;
}

static bool take_header(vlcd_trace *trace, channel *each, vlcd_error *error)
{
    enum { VERSION = 8, TYPE = 12, RATE = 17, FIXED = 41 };
    sal_reader *reader = trace->reader;
    uint8_t bytes[FIXED];
    if (!take_bytes(trace, each, bytes, sizeof bytes, error))
        return false;
    each->version = number_at(bytes + VERSION, 4);
    if (memcmp(bytes, "<SALEAE>", VERSION) != 0 || each->version < 1 || each->version > 2 ||
        number_at(bytes + TYPE, 4) != DIGITAL)
        return broken(trace, each, "vlcd reads the internal versions 1 and 2, and this is neither", error);
    double hz;
    uint64_t bits = number_at(bytes + RATE, 8), flag, trim;
    memcpy(&hz, &bits, sizeof hz);
    if (!(hz >= 1 && hz <= 1e12) || (reader->hz > 0 && hz != reader->hz))
        return broken(trace, each, "the sample rate is not believable, or not that of the other channels",
                      error);
    reader->hz = hz;
    for (int i = 0; i < 2; i++)
        if (!take_number(trace, each, 1, &flag, error) ||
            (flag > 1 && !broken(trace, each, "an unknown flag", error)) ||
            (flag && !take_number(trace, each, 8, &trim, error)))
            return false;
    return take_number(trace, each, 8, &each->chunks, error);
}

/* Version 1 has the first level in an index after the runs. */
static bool take_chunk(const vlcd_trace *trace, channel *each, vlcd_error *error)
{
    uint8_t head[48], entry[INDEX_ENTRY];
    size_t head_size = each->version == 1 ? 48 : 26;
    if (!take_bytes(trace, each, head, head_size, error))
        return false;
    uint64_t first = number_at(head, 8), end = number_at(head + 8, 8),
             size = number_at(head + head_size - 8, 8), entries = 0;
    if (first < each->end || end <= first || end > VLCD_TIME_MAX || !size || size > LARGEST_CHUNK ||
        (each->version == 1 && number_at(head + 16, 8) != end - first))
        return broken(trace, each, "a chunk's samples or size make no sense", error);
    free(each->runs);
    *each = (channel){each->member, each->name, each->source, each->version, each->chunks - 1,
                      each->offset, first,      end,          head[16] & 1,  false,
                      malloc(size), 0,          size};
    if (!each->runs)
        return broken(trace, each, "out of memory", error);
    if (!take_bytes(trace, each, each->runs, size, error) ||
        (each->version == 1 && !take_number(trace, each, 8, &entries, error)))
        return false;
    for (uint64_t i = 0; i < entries; i++) {
        if (!take_bytes(trace, each, entry, sizeof entry, error))
            return false;
        each->level = i ? each->level : entry[16] & 1;
    }
    return each->version != 1 || entries || broken(trace, each, "a chunk has no index", error);
}

/* The most significant group comes first: six bits and then sevens, each below a bit that says that more
 * follows. 0 if it is broken. */
static uint64_t take_run(channel *each)
{
    uint64_t value = each->runs[each->at] & 0x3F;
    bool more = each->runs[each->at] & 0x40;
    if (each->runs[each->at++] & 0x80)
        return 0;
    for (; more && each->at < each->size && !(value >> 55); more = each->runs[each->at++] & 0x80)
        value = value << 7 | (each->runs[each->at] & 0x7F);
    return more ? 0 : value + 1;
}

/* Finds the event after the present one. */
static bool advance(const vlcd_trace *trace, channel *each, vlcd_error *error)
{
    if (each->lapses) {
        each->next = UINT64_MAX;
        return !each->chunks || take_chunk(trace, each, error);
    }
    uint64_t run = take_run(each);
    each->next += run;
    each->level ^= 1;
    each->lapses = each->at == each->size;
    return (run && (each->lapses ? each->next == each->end : each->next < each->end)) ||
           broken(trace, each, "a chunk's runs do not add up to its length", error);
}

static const cJSON *item(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const char *name_of(const cJSON *data, int number)
{
    const cJSON *row;
    cJSON_ArrayForEach (row, item(data, "rowsSettings")) {
        const cJSON *own = item(row, "channel");
        const char *type = cJSON_GetStringValue(item(own, "type")),
                   *name = cJSON_GetStringValue(item(row, "name"));
        if (cJSON_GetNumberValue(item(own, "deviceChannel")) == number && name && *name &&
            !(type && vlcd_same(type, "analog")))
            return name;
    }
    return NULL;
}

static bool add_channel(vlcd_trace *trace, const cJSON *data, int number, vlcd_error *error)
{
    sal_reader *reader = trace->reader;
    channel *each = &reader->channels[reader->count];
    vlcd_format(each->name.text, sizeof each->name.text, "digital-%d.bin", number);
    if (!vlcd_archive_has(trace->archive, each->name.text))
        return true;
    reader->count++;
    each->source = (uint32_t)trace->source_count;
    each->lapses = true;
    each->member = vlcd_member_open(trace->archive, each->name.text, -1, error);
    const char *name = name_of(data, number);
    return each->member && take_header(trace, each, error) && advance(trace, each, error) &&
           vlcd_trace_declare_channel(trace, name ? name : vlcd_decimal_label(number, 0).text, 1, error);
}

static bool open_session(vlcd_trace *trace, vlcd_error *error)
{
    sal_reader *reader = trace->reader = calloc(1, sizeof *reader);
    char *text = reader ? vlcd_archive_text(trace->archive, "meta.json", LARGEST_META, error) : NULL;
    cJSON *meta = text ? vlcd_json_value(text, "member meta.json", error) : NULL;
    bool opened = meta || vlcd_fail(error, "%s: %s", trace->name, reader ? error->message : "out of memory");
    const cJSON *data = item(meta, "data");
    for (int number = 0; opened && number < CHANNELS; number++)
        opened = add_channel(trace, data, number, error);
    const char *origin = cJSON_GetStringValue(item(item(item(data, "timeManager"), "t0"), "type"));
    double trigger = cJSON_GetNumberValue(item(data, "digitalTriggerTime"));
    if (opened && origin && !strcmp(origin, "trigger") && trigger > 0 && trigger < 2e6 && !trace->unit)
        reader->zero = (vlcd_time)(trigger * 1e12 + 0.5);
    cJSON_Delete(meta);
    free(text);
    if (opened && reader->count)
        vlcd_trace_rate(trace, (int64_t)(reader->hz + 0.5));
    return opened && (reader->count ||
                      vlcd_fail(error, "%s: the session has no digital channel that vlcd knows; " INSTEAD,
                                trace->name));
}

static bool run(vlcd_trace *trace, vlcd_error *error)
{
    sal_reader *reader = trace->reader;
    for (uint64_t missing = 0;;) {
        channel *first = NULL;
        for (channel *each = reader->channels; each < reader->channels + reader->count; each++)
            if ((trace->counting || trace->sources[each->source].tapped) &&
                (!first || each->next < first->next))
                first = each;
        vlcd_time time;
        if (!first || first->next == UINT64_MAX)
            return true;
        if (!vlcd_trace_sample_time(trace, first->next, &time, error))
            return false;
        if (!vlcd_trace_instant(trace, time - reader->zero))
            return true;
        uint64_t bit = UINT64_C(1) << (first - reader->channels);
        if (!first->lapses)
            vlcd_trace_set(trace, first->source, first->level);
        missing = first->lapses && first->chunks ? missing | bit : missing & ~bit;
        vlcd_trace_hole(trace, missing);
        if (!advance(trace, first, error))
            return false;
    }
}

static void close_session(void *context)
{
    sal_reader *reader = context;
    for (size_t i = 0; i < reader->count; i++) {
        vlcd_member_close(reader->channels[i].member);
        free(reader->channels[i].runs);
    }
    free(reader);
}

const vlcd_trace_format vlcd_format_sal = {
    .name = "Saleae session", .rank = rank, .open = open_session, .run = run, .close = close_session};
