/* The present screen as a file. */
#include "render/render.h"

bool vlcd_still_of_path(const char *path, vlcd_still *kind, vlcd_error *error)
{
    static const char *const endings[] = {
        [VLCD_AS_TEXT] = ".txt", [VLCD_AS_DOTS] = ".pbm", [VLCD_AS_PNG] = ".png"};
    for (*kind = 0; *kind < VLCD_COUNT(endings); ++*kind)
        if (vlcd_ends_with(path, endings[*kind]))
            return true;
    return vlcd_fail(error, "%s: the name must end in .txt, .pbm or .png", path);
}

bool vlcd_still_suits(const vlcd *lcd, vlcd_still kind, const char *path, vlcd_error *error)
{
    return kind != VLCD_AS_TEXT || lcd->info.rows ||
           vlcd_fail(error, "%s: the %s has no text; use a .pbm or .png golden", path, lcd->info.controller);
}

bool vlcd_still_write(vlcd *lcd, vlcd_still kind, int scale, FILE *out, vlcd_error *error)
{
    if (kind == VLCD_AS_TEXT)
        fputs(vlcd_text(lcd), out);
    if (kind == VLCD_AS_DOTS)
        vlcd_pbm_write(lcd, out);
    if (kind != VLCD_AS_PNG)
        return true;
    vlcd_preview(lcd);
    const vlcd_frame *frame = vlcd_scan(lcd, vlcd_still_phase(lcd));
    vlcd_painter *painter = vlcd_painter_new(lcd, scale, error);
    bool written = painter && vlcd_png_write(lcd, vlcd_paint(painter, frame), frame, out, error);
    vlcd_painter_free(painter);
    return written;
}

bool vlcd_still_save(vlcd *lcd, vlcd_still kind, int scale, const char *path, vlcd_error *error)
{
    vlcd_output *output = vlcd_output_open(path, error);
    if (output && vlcd_still_write(lcd, kind, scale, vlcd_output_stream(output), error))
        return vlcd_output_commit(output, error);
    vlcd_output_discard(output);
    return false;
}

bool vlcd_save(vlcd *lcd, const char *path, vlcd_error *error)
{
    vlcd_still kind;
    return vlcd_still_of_path(path, &kind, error) && vlcd_still_suits(lcd, kind, path, error) &&
           vlcd_still_save(lcd, kind, 0, path, error);
}
