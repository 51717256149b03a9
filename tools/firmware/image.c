#include "firmware/image.h"

#include "firmware/hex.h"

#include <gelf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The content is never longer than the file, and has that much room. */
static const char *store(void *context, uint64_t address, const uint8_t *bytes, size_t size)
{
    fw_image *image = context;
    if (!size)
        return NULL;
    if (size > image->file_size - image->content_size)
        return "the segments overlap";
    fw_segment *last = image->segment_count ? &image->segments[image->segment_count - 1] : NULL;
    if (!last || last->address + last->size != address) {
        if (!image->segments || image->segment_count == image->segment_room) {
            image->segment_room = 2 * image->segment_room + 8;
            fw_segment *larger = realloc(image->segments, image->segment_room * sizeof *larger);
            if (!larger)
                return "out of memory";
            image->segments = larger;
        }
        last = &image->segments[image->segment_count++];
        *last = (fw_segment){address, image->content_size, 0};
    }
    memcpy(image->content + image->content_size, bytes, size);
    image->content_size += size;
    last->size += size;
    return NULL;
}

static bool read_elf(fw_image *image, const char *path, vlcd_error *error)
{
    GElf_Ehdr header;
    size_t count, size = image->file_size;
    elf_version(EV_CURRENT);
    image->elf = elf_memory(image->file, size);
    if (!image->elf || !gelf_getehdr(image->elf, &header) || elf_getphdrnum(image->elf, &count))
        return vlcd_fail(error, "%s: the ELF header is broken or cut off", path);
    if (header.e_type != ET_EXEC)
        return vlcd_fail(error, "%s: this ELF file is not a linked program", path);
    image->machine = header.e_machine;
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(image->elf, (int)i, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset || segment.p_paddr > UINT32_MAX)
            return vlcd_fail(error, "%s: segment %zu is broken or cut off", path, i);
        const char *fault =
            segment.p_type == PT_LOAD
                ? store(image, segment.p_paddr, (uint8_t *)image->file + segment.p_offset, segment.p_filesz)
                : NULL;
        if (fault)
            return vlcd_fail(error, "%s: segment %zu: %s", path, i, fault);
    }
    return true;
}

/* Raw bytes must not be unpacked or recoded, as text is. */
static char *read_raw(const char *path, size_t *size)
{
    enum { LARGEST = 32 << 20 };
    struct stat status;
    FILE *file = !stat(path, &status) && S_ISREG(status.st_mode) && status.st_size <= LARGEST
                     ? fopen(path, "re")
                     : NULL;
    char *bytes = file ? calloc((size_t)status.st_size + 1, 1) : NULL;
    *size = bytes ? fread(bytes, 1, (size_t)status.st_size, file) : 0;
    if (file)
        fclose(file);
    return bytes;
}

static bool looks_like_hex(const char *text)
{
    text += strspn(text, " \t\r\n");
    return *text == ':' && strspn(text + 1, "0123456789abcdefABCDEF") >= 10;
}

static bool read_content(fw_image *image, const char *path, fw_content content, vlcd_error *error)
{
    image->file = vlcd_read_file(path, &image->file_size, error);
    bool elf = image->file && !strncmp(image->file, ELFMAG, SELFMAG);
    image->raw = content != FW_PROGRAM && !elf && !vlcd_ends_with(path, ".hex") &&
                 !(image->file && looks_like_hex(image->file));
    size_t size;
    char *bytes = image->raw ? read_raw(path, &size) : NULL;
    if (bytes) {
        free(image->file);
        image->file = bytes;
        image->file_size = size;
    }
    image->content = image->file ? malloc(image->file_size + 1) : NULL;
    if (!image->content)
        return false;
    return elf          ? read_elf(image, path, error)
           : image->raw ? !store(image, 0, (uint8_t *)image->file, image->file_size)
                        : fw_hex_read(image->file, path, store, image, error);
}

fw_image *fw_image_load(const char *path, fw_content content, vlcd_error *error)
{
    fw_image *image = calloc(1, sizeof *image);
    vlcd_set_error(error, "%s: out of memory", path);
    if (!image)
        return NULL;
    if (read_content(image, path, content, error) &&
        (image->segment_count || content == FW_DATA ||
         vlcd_fail(error, "%s: the file holds no program", path)))
        return image;
    fw_image_free(image);
    return NULL;
}

void fw_image_free(fw_image *image)
{
    if (!image)
        return;
    elf_end(image->elf);
    free(image->file);
    free(image->content);
    free(image->segments);
    free(image);
}

const void *fw_image_section(const fw_image *image, const char *name, size_t *size)
{
    size_t names;
    GElf_Shdr header;
    for (Elf_Scn *section = NULL; image->elf && !elf_getshdrstrndx(image->elf, &names) &&
                                  (section = elf_nextscn(image->elf, section));) {
        const char *own =
            gelf_getshdr(section, &header) ? elf_strptr(image->elf, names, header.sh_name) : NULL;
        const Elf_Data *data = own && !strcmp(own, name) ? elf_rawdata(section, NULL) : NULL;
        if (data && data->d_buf) {
            *size = data->d_size;
            return data->d_buf;
        }
    }
    *size = 0;
    return NULL;
}
