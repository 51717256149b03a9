#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A chunk stays in the processor's cache between the read and the parse. */
enum { CHUNK = 1 << 17, WINDOW = VLCD_MAX_LINE + 4 * CHUNK };

static size_t stop(vlcd_input *input, const char *cause)
{
    if (!input->failed)
        vlcd_set_error(&input->error, "%s: %s", input->name, cause);
    input->failed = true;
    return 0;
}

/* Each layer fills `room` unless its source ends first. */
typedef size_t layer(vlcd_input *input, unsigned char *out, size_t room);

static size_t read_file(vlcd_input *input, unsigned char *out, size_t room)
{
    size_t done = input->rereading ? fread(out, 1, room, input->copy) : 0, old = done;
    input->rereading &= done == room;
    while (done < room && !input->file_ended) {
        ssize_t got = read(input->fd, out + done, room - done);
        if (got < 0 && errno == EINTR)
            continue;
        input->file_ended = got <= 0;
        done += got < 0 ? stop(input, strerror(errno)) : (size_t)got;
    }
    if (input->copying && done > old)
        input->copying =
            !fseek(input->copy, 0, SEEK_END) && fwrite(out + old, 1, done - old, input->copy) == done - old;
    input->bytes_read += done;
    return done;
}

static void top_up(vlcd_input *input, vlcd_queue *queue, layer *source)
{
    if (queue->held.left)
        memmove(queue->storage, queue->held.next, queue->held.left);
    queue->held.next = queue->storage;
    queue->held.left += source(input, queue->storage + queue->held.left, CHUNK - queue->held.left);
}

static bool is_padding(vlcd_span bytes)
{
    while (bytes.left && bytes.next[bytes.left - 1] <= ' ')
        bytes.left--;
    return !bytes.left;
}

static size_t read_unpacked(vlcd_input *input, unsigned char *out, size_t room)
{
    if (!input->gzip)
        return read_file(input, out, room);
    vlcd_span *in = &input->packed.held, space = {out, room};
    while (space.left && !input->failed && !input->cut) {
        if (in->left < (input->inflater ? 2 : CHUNK / 2)) /* a member's header must be in view whole */
            top_up(input, &input->packed, read_file);
        if (!input->inflater) { /* gzip members may follow one another; padding may follow the last */
            if (in->left < 2 || in->next[0] != 0x1F || in->next[1] != 0x8B) {
                input->cut = !is_padding(*in);
                break;
            }
            input->inflater = vlcd_inflater_new(true);
            if (!input->inflater)
                return stop(input, "out of memory");
        }
        size_t before = in->left + space.left;
        vlcd_inflate_state state = vlcd_inflate(input->inflater, in, &space);
        if (state == VLCD_INFLATE_BROKEN)
            return stop(input, "the gzip data is damaged");
        input->cut = state == VLCD_INFLATE_MORE && before == in->left + space.left;
        if (state == VLCD_INFLATE_END) {
            vlcd_inflater_free(input->inflater);
            input->inflater = NULL;
        }
    }
    input->unpacked += room - space.left;
    if (input->unpacked > VLCD_MAX_UNPACKED)
        return stop(input, "unpacks to more than the limit of 256 GiB");
    return room - space.left;
}

static uint32_t take_unit(vlcd_input *input)
{
    vlcd_span *in = &input->encoded.held;
    uint32_t unit = 0;
    for (size_t i = 0; i < input->unit; i++)
        unit = unit << 8 | in->next[input->big_endian ? i : input->unit - 1 - i];
    in->next += input->unit;
    in->left -= input->unit;
    return unit;
}

static size_t read_utf8(vlcd_input *input, unsigned char *out, size_t room)
{
    if (input->unit == 1)
        return read_unpacked(input, out, room);
    const vlcd_span *in = &input->encoded.held;
    size_t done = 0;
    while (done + 4 <= room) {
        if (in->left < 4)
            top_up(input, &input->encoded, read_unpacked);
        if (in->left < input->unit)
            break;
        uint32_t character = take_unit(input);
        if (character >> 10 == 0xD800 >> 10 && in->left >= input->unit)
            character = 0x10000 + ((character & 0x3FF) << 10 | (take_unit(input) & 0x3FF));
        done += vlcd_utf8_put((char *)out + done, character <= 0x10FFFF ? character : 0xFFFD);
    }
    return done;
}

static void set_window(vlcd_input *input, size_t size)
{
    input->next = input->window;
    input->end = input->window + size;
    memset(input->end, 0, VLCD_INPUT_PADDING);
}

bool vlcd_input_fill(vlcd_input *input)
{
    size_t kept = (size_t)(input->end - input->next);
    if (input->exhausted || kept > WINDOW - CHUNK)
        return false;
    memmove(input->window, input->next, kept);
    size_t added = read_utf8(input, (unsigned char *)input->window + kept, CHUNK);
    input->exhausted = added + 4 <= CHUNK;
    set_window(input, kept + added);
    return added > 0;
}

/* Hands what the window holds to a layer that turns out to be needed, and reads again through it. */
static void insert_layer(vlcd_input *input, vlcd_queue *queue)
{
    size_t size = (size_t)(input->end - input->next);
    memcpy(queue->storage, input->next, size);
    queue->held = (vlcd_span){queue->storage, size};
    input->next = input->end;
    input->exhausted = false;
    vlcd_input_fill(input);
}

static bool opens_with(const vlcd_input *input, const char *mark, size_t size)
{
    return (size_t)(input->end - input->next) >= size && !memcmp(input->next, mark, size);
}

static void detect_layers(vlcd_input *input)
{
    input->gzip = opens_with(input, "\x1F\x8B", 2);
    if (input->gzip)
        insert_layer(input, &input->packed);

    const char *b = input->next;
    bool long_enough = input->end - b >= 4;
    bool little = opens_with(input, "\xFF\xFE", 2) || (long_enough && b[0] && !b[1] && b[2] && !b[3]);
    bool big = opens_with(input, "\xFE\xFF", 2) || (long_enough && !b[0] && b[1] && !b[2] && b[3]);
    bool big32 = opens_with(input, "\0\0\xFE\xFF", 4);
    if (little || big || big32) {
        input->unit = big32 || opens_with(input, "\xFF\xFE\0\0", 4) ? 4 : 2;
        input->big_endian = !little;
        insert_layer(input, &input->encoded);
    }
    while (opens_with(input, "\xEF\xBB\xBF", 3))
        input->next += 3;
}

static void begin(vlcd_input *input)
{
    input->line = input->bytes_read = input->unpacked = 0;
    input->exhausted = input->cut = input->line_open = input->gzip = false;
    input->unit = 1;
    set_window(input, 0);
    vlcd_input_fill(input);
    detect_layers(input);
}

static vlcd_input *open_input(const char *path, bool rewindable, vlcd_error *error)
{
    bool piped = !strcmp(path, "-");
    vlcd_input *input = calloc(1, sizeof *input);
    char *memory = malloc(WINDOW + VLCD_INPUT_PADDING + 2 * CHUNK);
    if (!input || !memory) {
        free(input);
        free(memory);
        vlcd_set_error(error, "%s: out of memory", path);
        return NULL;
    }
    vlcd_format(input->name, sizeof input->name, "%s", piped ? "standard input" : path);
    input->window = memory;
    input->packed.storage = (unsigned char *)memory + WINDOW + VLCD_INPUT_PADDING;
    input->encoded.storage = input->packed.storage + CHUNK;
    input->fd = piped ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status)) {
        stop(input, strerror(errno));
    } else {
        input->file_size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
        input->origin = S_ISREG(status.st_mode) ? lseek(input->fd, 0, SEEK_CUR) : -1;
        input->copy = rewindable && input->origin < 0 ? tmpfile() : NULL;
        input->copying = input->copy;
        begin(input);
    }
    if (!input->failed)
        return input;
    vlcd_set_error(error, "%s", input->error.message);
    vlcd_input_close(input);
    return NULL;
}

vlcd_input *vlcd_input_open(const char *path, vlcd_error *error)
{
    return open_input(path, false, error);
}

vlcd_input *vlcd_input_open_rewindable(const char *path, vlcd_error *error)
{
    return open_input(path, true, error);
}

bool vlcd_input_rewind(vlcd_input *input, vlcd_error *error)
{
    if (input->origin < 0 ? !input->copying || fseek(input->copy, 0, SEEK_SET)
                          : lseek(input->fd, input->origin, SEEK_SET) < 0)
        return vlcd_fail(error, "%s: cannot keep a temporary copy to read it again; save it to a file",
                         input->name);
    input->rereading = input->copying;
    input->file_ended &= input->rereading;
    input->failed = false;
    vlcd_inflater_free(input->inflater);
    input->inflater = NULL;
    begin(input);
    return !input->failed || vlcd_fail(error, "%s", input->error.message);
}

void vlcd_input_commit(vlcd_input *input)
{
    input->copying = false;
}

void vlcd_input_close(vlcd_input *input)
{
    if (!input)
        return;
    if (input->file_size) /* standard input may be a file that is read again */
        lseek(input->fd, input->origin, SEEK_SET);
    if (input->fd >= 0)
        close(input->fd);
    if (input->copy)
        fclose(input->copy);
    vlcd_inflater_free(input->inflater);
    free(input->window);
    free(input);
}

FILE *vlcd_input_seekable(vlcd_input *input, const char *path)
{
    if (input->file_size && !input->gzip && strcmp(path, "-") != 0)
        return fopen(path, "rbe");
    FILE *copy = tmpfile();
    if (!copy)
        return NULL;
    do {
        fwrite(input->next, 1, (size_t)(input->end - input->next), copy);
        input->next = input->end;
    } while (!ferror(copy) && vlcd_input_fill(input));
    if (!fflush(copy) && !ferror(copy))
        return copy;
    fclose(copy);
    return NULL;
}

static char *refuse_line(vlcd_input *input, const char *cause)
{
    vlcd_set_error(&input->error, "%s:%" PRIu64 ": %s", input->name, input->line + 1, cause);
    input->failed = true;
    return NULL;
}

char *vlcd_input_line(vlcd_input *input)
{
    size_t length = strcspn(input->next, "\r\n");
    /* The byte after a CR must be in view too. */
    while (input->next + length + 1 >= input->end && length <= VLCD_MAX_LINE && vlcd_input_fill(input))
        length += strcspn(input->next + length, "\r\n");
    char *line = input->next, *end = line + length;
    if (input->failed || line == input->end)
        return NULL;
    if (length > VLCD_MAX_LINE)
        return refuse_line(input, "the line is longer than the limit of 1 MiB");
    if (!*end && end < input->end)
        return refuse_line(input, "a NUL byte: this is not a text file");
    input->line++;
    input->line_open = end == input->end;
    input->next = end + !input->line_open + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    return line;
}

char *vlcd_read_file(const char *path, size_t *size, vlcd_error *error)
{
    vlcd_input *input = vlcd_input_open(path, error);
    if (!input)
        return NULL;
    char *content = NULL;
    size_t used = 0;
    do {
        size_t more = (size_t)(input->end - input->next);
        char *larger = used + more <= VLCD_MAX_SMALL_FILE ? realloc(content, used + more + 1) : NULL;
        if (!larger) {
            stop(input, "larger than the limit of 32 MiB");
            break;
        }
        content = larger;
        memcpy(content + used, input->next, more + 1);
        used += more;
        input->next = input->end;
    } while (vlcd_input_fill(input));
    if (input->cut)
        stop(input, "the gzip data is cut short or damaged");
    if (size)
        *size = used;
    else if (content && strlen(content) != used)
        stop(input, "a NUL byte: this is not a text file");
    if (input->failed) {
        vlcd_set_error(error, "%s", input->error.message);
        free(content);
        content = NULL;
    }
    vlcd_input_close(input);
    return content;
}
