/* A VCD's words and identifiers. */
#include "formats/vcd/vcd.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool vlcd_vcd_fail(const vcd_reader *reader, vlcd_error *error, const char *format, ...)
{
    const vlcd_input *input = reader->trace->input;
    if (input->failed)
        return vlcd_fail(error, "%s", input->error.message);
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    vlcd_vformat(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return vlcd_fail(error, "%s:%" PRIu64 ": %s", input->name, reader->line, cause);
}

char *vlcd_vcd_token(vcd_reader *reader, size_t *length)
{
    vlcd_input *input = reader->trace->input;
    vcd_put_back(reader);
    for (;; input->next++) {
        if (input->end - input->next < 2)
            vlcd_input_fill(input);
        if (input->next == input->end || !vcd_is_blank(*input->next))
            break;
        reader->line += *input->next == '\n' || (*input->next == '\r' && input->next[1] != '\n');
    }
    size_t size = 0;
    do {
        while (!vcd_is_blank(input->next[size]))
            size++;
    } while (input->next + size == input->end && size <= VLCD_MAX_LINE && vlcd_input_fill(input));
    if (size > VLCD_MAX_LINE) {
        vlcd_vcd_fail(reader, &input->error, "a word is longer than the limit of 1 MiB");
        input->failed = true;
    }
    if (!size || input->failed)
        return NULL;
    char *token = input->next;
    input->next += size;
    reader->last_token_open = input->next == input->end;
    reader->overwritten = *input->next;
    *input->next = '\0';
    *length = size;
    return token;
}

static vcd_slot *slot_for(vcd_slot *slots, size_t room, const char *id, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash + (unsigned char)id[i]) * UINT64_C(0x9E3779B97F4A7C15);
    size_t at = (size_t)(hash >> 32) & (room - 1);
    while (slots[at].id && (strncmp(slots[at].id, id, length) != 0 || slots[at].id[length]))
        at = (at + 1) & (room - 1);
    return &slots[at];
}

static size_t direct_index(const char *id, size_t length)
{
    return (unsigned char)id[0] | (length == 2 ? (size_t)(unsigned char)id[1] << 8 : 0);
}

uint32_t vlcd_vcd_find(const vcd_reader *reader, const char *id, size_t length)
{
    if (length <= 2)
        return length ? reader->direct[direct_index(id, length)] : 0;
    return reader->slots ? slot_for(reader->slots, reader->slot_room, id, length)->source : 0;
}

bool vlcd_vcd_add_identifier(vcd_reader *reader, const char *id, uint32_t source)
{
    size_t length = strlen(id);
    if (length <= 2) {
        reader->direct[direct_index(id, length)] = source + 1;
        return true;
    }
    if (reader->slot_count * 2 >= reader->slot_room) {
        size_t room = reader->slot_room ? reader->slot_room * 2 : 256;
        vcd_slot *slots = calloc(room, sizeof *slots);
        if (!slots)
            return false;
        for (const vcd_slot *old = reader->slots; old && old < reader->slots + reader->slot_room; old++)
            if (old->id)
                *slot_for(slots, room, old->id, strlen(old->id)) = *old;
        free(reader->slots);
        reader->slots = slots;
        reader->slot_room = room;
    }
    vcd_slot *slot = slot_for(reader->slots, reader->slot_room, id, length);
    *slot = (vcd_slot){strdup(id), source + 1};
    reader->slot_count++;
    return slot->id;
}
