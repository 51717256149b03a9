/* A firmware image, from an ELF, Intel HEX or raw file: runs of bytes at their load addresses. */
#ifndef VLCD_FIRMWARE_IMAGE_H
#define VLCD_FIRMWARE_IMAGE_H

#include <libelf.h>
#include <vlcd/tooling/base.h>

typedef struct {
    uint64_t address;
    size_t offset, size; /* in the image's `content` */
} fw_segment;

typedef struct {
    char *file;
    size_t file_size;
    Elf *elf;    /* NULL for the others */
    bool raw;    /* one segment, at address 0 */
    int machine; /* an ELF file's EM_ value */
    uint8_t *content;
    size_t content_size, segment_count, segment_room;
    fw_segment *segments;
} fw_image;

typedef enum {
    FW_PROGRAM,
    FW_PROGRAM_OR_RAW,
    FW_DATA, /* may be raw, or empty */
} fw_content;

fw_image *fw_image_load(const char *path, fw_content content, vlcd_error *error);
void fw_image_free(fw_image *image);
/* The content of an ELF section; NULL if there is none. */
const void *fw_image_section(const fw_image *image, const char *name, size_t *size);

#endif
