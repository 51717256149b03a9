/* New goldens and screenshots, kept until the run has proved usable. */
#include "run/session.h"

#include <stdlib.h>
#include <string.h>

bool cli_capture(cli_session *session, const char *path, cli_buffer *content)
{
    vlcd_still kind;
    FILE *out = open_memstream(&content->bytes, &content->size);
    bool captured = (out || vlcd_fail(session->error, "out of memory")) &&
                    vlcd_still_of_path(path, &kind, session->error) &&
                    vlcd_still_write(session->lcd, kind, session->options->scale, out, session->error);
    if (out)
        fclose(out);
    session->broken |= !captured;
    return captured;
}

void cli_saves_add(cli_session *session, const char *path)
{
    cli_save *save = calloc(1, sizeof *save + strlen(path) + 1);
    if (!save) {
        session->broken = !vlcd_fail(session->error, "out of memory");
        return;
    }
    memcpy(save->path, path, strlen(path) + 1);
    save->next = session->saves;
    session->saves = save;
    cli_capture(session, path, &save->content);
}

const cli_save *cli_saves_find(const cli_session *session, const char *path)
{
    const cli_save *save = session->saves;
    while (save && strcmp(save->path, path) != 0)
        save = save->next;
    return save;
}

bool cli_saves_commit(cli_session *session)
{
    for (const cli_save *save = session->saves; save; save = save->next)
        if (save == cli_saves_find(session, save->path) && /* the latest counts */
            !vlcd_output_save(save->path, save->content.bytes, save->content.size, session->error))
            return false;
    return true;
}
