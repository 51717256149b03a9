#include "formats/archive.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { PACKED_CHUNK = 1 << 15, MAX_SETTINGS = 1 << 20 };

struct vlcd_archive {
    zip_t *zip;
    const char *name;
    uint64_t size;
};

struct vlcd_member {
    vlcd_archive *archive;
    char prefix[256], name[280];
    int number;
    zip_file_t *file;        /* NULL at the end */
    vlcd_inflater *inflater; /* NULL if libzip unpacks and checks the member */
    uint64_t left;
    uint32_t crc, wanted_crc;
    vlcd_span packed;
    unsigned char storage[PACKED_CHUNK];
};

static zip_t *open_zip(const char *path, vlcd_input *input, vlcd_error *error)
{
    FILE *file = vlcd_input_seekable(input, path);
    if (!file) {
        vlcd_set_error(error, "%s: cannot make a temporary copy of the archive", input->name);
        return NULL;
    }
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_filep_create(file, 0, -1, &cause);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!zip) {
        vlcd_set_error(error, "%s: the ZIP archive is broken or cut off: %s", input->name,
                       zip_error_strerror(&cause));
        if (source)
            zip_source_free(source);
        else
            fclose(file);
    }
    zip_error_fini(&cause);
    return zip;
}

vlcd_archive *vlcd_archive_open(const char *path, vlcd_input *input, vlcd_error *error)
{
    vlcd_archive *archive = calloc(1, sizeof *archive);
    vlcd_set_error(error, "%s: out of memory", input->name);
    if (archive)
        *archive = (vlcd_archive){open_zip(path, input, error), input->name, 0};
    bool usable = archive && archive->zip;
    for (zip_int64_t i = usable ? zip_get_num_entries(archive->zip, 0) : 0; usable && i-- > 0;) {
        zip_stat_t status;
        if (zip_stat_index(archive->zip, (zip_uint64_t)i, 0, &status))
            continue;
        usable = status.size <= VLCD_MAX_UNPACKED - archive->size ||
                 vlcd_fail(error, "%s: unpacks to more than the limit of 256 GiB", input->name);
        archive->size += status.size;
    }
    if (usable)
        return archive;
    vlcd_archive_close(archive);
    return NULL;
}

void vlcd_archive_close(vlcd_archive *archive)
{
    if (archive && archive->zip)
        zip_discard(archive->zip);
    free(archive);
}

bool vlcd_archive_has(vlcd_archive *archive, const char *member)
{
    return zip_name_locate(archive->zip, member, 0) >= 0;
}

uint64_t vlcd_archive_size(const vlcd_archive *archive)
{
    return archive->size;
}

static bool broken(const vlcd_member *member, const char *cause, vlcd_error *error)
{
    return vlcd_fail(error, "%s: member %s: %s", member->archive->name, member->name, cause);
}

static void end_file(vlcd_member *member)
{
    if (member->file)
        zip_fclose(member->file);
    vlcd_inflater_free(member->inflater);
    member->file = NULL;
    member->inflater = NULL;
}

static bool has_later(const vlcd_member *member)
{
    zip_t *zip = member->archive->zip;
    size_t length = strlen(member->prefix);
    int64_t number;
    for (zip_int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        const char *name = zip_get_name(zip, (zip_uint64_t)i, 0);
        if (name && !strncmp(name, member->prefix, length) &&
            vlcd_parse_integer(name + length, member->number, INT32_MAX, &number))
            return true;
    }
    return false;
}

static bool begin_file(vlcd_member *member, bool required, vlcd_error *error)
{
    zip_t *zip = member->archive->zip;
    zip_stat_t status;
    vlcd_format(member->name, sizeof member->name, "%s", member->prefix);
    if (member->number >= 0)
        vlcd_append(member->name, sizeof member->name, "%d", member->number++);
    if (zip_stat(zip, member->name, 0, &status))
        return (!required && !has_later(member)) || broken(member, "is missing", error);
    bool deflated = status.comp_method == ZIP_CM_DEFLATE && status.encryption_method == ZIP_EM_NONE;
    member->file = zip_fopen_index(zip, status.index, deflated ? ZIP_FL_COMPRESSED : 0);
    member->inflater = deflated ? vlcd_inflater_new(false) : NULL;
    member->left = status.size;
    member->crc = 0;
    member->wanted_crc = status.crc;
    member->packed.left = 0;
    return (member->file && (!deflated || member->inflater)) || broken(member, zip_strerror(zip), error);
}

vlcd_member *vlcd_member_open(vlcd_archive *archive, const char *prefix, int first, vlcd_error *error)
{
    vlcd_member *member = calloc(1, sizeof *member);
    if (!member) {
        vlcd_set_error(error, "%s: out of memory", archive->name);
        return NULL;
    }
    member->archive = archive;
    member->number = first;
    vlcd_format(member->prefix, sizeof member->prefix, "%s", prefix);
    if (begin_file(member, true, error))
        return member;
    vlcd_member_close(member);
    return NULL;
}

void vlcd_member_close(vlcd_member *member)
{
    if (member)
        end_file(member);
    free(member);
}

static vlcd_inflate_state unpack(vlcd_member *member, vlcd_span *out)
{
    if (!member->inflater) {
        zip_int64_t got = zip_fread(member->file, out->next, out->left);
        if (got <= 0)
            return got ? VLCD_INFLATE_BROKEN : VLCD_INFLATE_END;
        *out = (vlcd_span){out->next + got, out->left - (size_t)got};
        return VLCD_INFLATE_MORE;
    }
    if (!member->packed.left)
        member->packed = (vlcd_span){
            member->storage, (size_t)vlcd_max(0, zip_fread(member->file, member->storage, PACKED_CHUNK))};
    size_t before = member->packed.left + out->left;
    vlcd_inflate_state state = vlcd_inflate(member->inflater, &member->packed, out);
    return state == VLCD_INFLATE_MORE && before == member->packed.left + out->left ? VLCD_INFLATE_BROKEN
                                                                                   : state;
}

bool vlcd_member_read(vlcd_member *member, void *out, size_t room, size_t *got, vlcd_error *error)
{
    vlcd_span space = {out, room};
    while (space.left && member->file) {
        const unsigned char *from = space.next;
        vlcd_inflate_state state = unpack(member, &space);
        size_t size = (size_t)(space.next - from);
        if (state == VLCD_INFLATE_BROKEN || size > member->left)
            return broken(member, "its data is damaged", error);
        member->left -= size;
        member->crc = vlcd_crc32(member->crc, from, size);
        if (state != VLCD_INFLATE_END)
            continue;
        if (member->left || member->crc != member->wanted_crc)
            return broken(member, "its data is damaged: the size or the checksum is wrong", error);
        end_file(member);
        if (member->number >= 0 && !begin_file(member, false, error))
            return false;
    }
    *got = room - space.left;
    return true;
}

char *vlcd_archive_text(vlcd_archive *archive, const char *name, size_t limit, vlcd_error *error)
{
    vlcd_member *member = vlcd_member_open(archive, name, -1, error);
    if (!member)
        return NULL;
    size_t size = (size_t)member->left;
    char *text = member->left <= limit ? calloc(size + 2, 1) : NULL;
    if (!text)
        vlcd_set_error(error, "%s: member %s: larger than the limit of %zu MiB", archive->name, name,
                       limit >> 20);
    if (text && !vlcd_member_read(member, text, size + 1, &size, error)) {
        free(text);
        text = NULL;
    }
    vlcd_member_close(member);
    return text;
}

bool vlcd_archive_settings(vlcd_archive *archive, const char *name, vlcd_setting_visitor *visit,
                           void *context, vlcd_error *error)
{
    char *text = vlcd_archive_text(archive, name, MAX_SETTINGS, error), *rest = text;
    const char *section = "";
    bool valid = text;
    size_t number = 1;
    for (char *line; valid && (line = vlcd_take_line(&rest)); number++) {
        line = vlcd_trim(line);
        char *equals = strchr(line, '=');
        if (*line == '[') {
            section = line;
        } else if (equals && *line != '#') {
            *equals = '\0';
            const char *key = vlcd_trim(line), *value = vlcd_trim(equals + 1);
            valid = visit(context, section, key, value) ||
                    vlcd_fail(error, "%s: member %s, line %zu: %.40s cannot be \"%.40s\"", archive->name,
                              name, number, key, value);
        }
    }
    free(text);
    return valid;
}

vlcd_input *vlcd_archive_extract(vlcd_archive *archive, const char *name, vlcd_error *error)
{
    vlcd_member *member = vlcd_member_open(archive, name, -1, error);
    FILE *copy = member ? tmpfile() : NULL;
    char bytes[PACKED_CHUNK];
    size_t got = sizeof bytes;
    bool copied = member && (copy || broken(member, "cannot make a temporary copy", error));
    while (copied && got == sizeof bytes)
        copied = vlcd_member_read(member, bytes, sizeof bytes, &got, error) &&
                 ((fwrite(bytes, 1, got, copy) == got && !fflush(copy)) ||
                  broken(member, "cannot make a temporary copy", error));
    vlcd_label path;
    vlcd_format(path.text, sizeof path.text, "/proc/self/fd/%d", copy ? fileno(copy) : -1);
    vlcd_input *input = copied ? vlcd_input_open(path.text, error) : NULL;
    if (input)
        vlcd_format(input->name, sizeof input->name, "%s", archive->name);
    if (copy)
        fclose(copy);
    vlcd_member_close(member);
    return input;
}
