/* ZIP archives, through libzip. Members are streamed, and inflated by base/inflate because that is faster. */
#ifndef VLCD_FORMATS_ARCHIVE_H
#define VLCD_FORMATS_ARCHIVE_H

#include "formats/trace.h"

/* An archive that is not a plain file is first copied to a temporary one. */
vlcd_archive *vlcd_archive_open(const char *path, vlcd_input *input, vlcd_error *error);
void vlcd_archive_close(vlcd_archive *archive);
bool vlcd_archive_has(vlcd_archive *archive, const char *member);
uint64_t vlcd_archive_size(const vlcd_archive *archive); /* unpacked */

typedef struct vlcd_member vlcd_member;
/* Reads the members `prefix``first`, `prefix``first + 1` and so on as one stream or, if `first` is
 * negative, the member `prefix`. */
vlcd_member *vlcd_member_open(vlcd_archive *archive, const char *prefix, int first, vlcd_error *error);
/* Fills `out` unless the stream ends first. */
bool vlcd_member_read(vlcd_member *member, void *out, size_t room, size_t *got, vlcd_error *error);
void vlcd_member_close(vlcd_member *member);

/* A whole member, NUL-terminated, for the caller to free. */
char *vlcd_archive_text(vlcd_archive *archive, const char *name, size_t limit, vlcd_error *error);
/* A member as an input of its own, through a temporary file. */
vlcd_input *vlcd_archive_extract(vlcd_archive *archive, const char *name, vlcd_error *error);

typedef bool vlcd_setting_visitor(void *context, const char *section, const char *key, const char *value);
/* Visits each KEY=VALUE of an INI member. A visitor returns false for a bad value. */
bool vlcd_archive_settings(vlcd_archive *archive, const char *name, vlcd_setting_visitor *visit,
                           void *context, vlcd_error *error);

#endif
