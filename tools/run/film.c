#include "run/film.h"

#include <stdlib.h>

/* Blinking stops being filmed after this much silence, so that the file follows the traffic, not the time. */
#define LONGEST_BLINKING (10 * VLCD_S)
#define TAIL (2 * VLCD_S)

struct cli_film {
    vlcd *lcd;
    vlcd_eye *eye;
    vlcd_painter *painter;
    vlcd_gif *gif;
    vlcd_time taken;
};

cli_film *cli_film_open(vlcd *lcd, const char *path, int scale, vlcd_error *error)
{
    cli_film *film = calloc(1, sizeof *film);
    vlcd_set_error(error, "%s: out of memory", path);
    if (!film)
        return NULL;
    *film = (cli_film){lcd, vlcd_eye_new(lcd), .taken = VLCD_NEVER};
    film->painter = film->eye ? vlcd_painter_new(lcd, scale, error) : NULL;
    film->gif = film->painter ? vlcd_gif_open(path, error) : NULL;
    if (film->gif)
        return film;
    cli_film_close(film);
    return NULL;
}

void cli_film_close(cli_film *film)
{
    if (!film)
        return;
    vlcd_gif_discard(film->gif);
    vlcd_painter_free(film->painter);
    vlcd_eye_free(film->eye);
    free(film);
}

static void take(cli_film *film, const uint8_t *shades, vlcd_time time)
{
    bool lit = vlcd_scan(film->lcd, vlcd_still_phase(film->lcd))->lit;
    vlcd_gif_add(film->gif, vlcd_paint_shades(film->painter, shades, lit), time);
    film->taken = time;
}

vlcd_time cli_film_look(cli_film *film)
{
    vlcd_time now = vlcd_now(film->lcd);
    if (now < film->taken + CLI_FILM_STEP)
        return film->taken + CLI_FILM_STEP;
    take(film, vlcd_eye_look(film->eye, now), now);
    bool recent = now - vlcd_totals_of(film->lcd).last_change < LONGEST_BLINKING;
    return recent && (vlcd_eye_moves(film->eye) || vlcd_eye_blinks(film->eye)) ? now + CLI_FILM_STEP
                                                                               : VLCD_FOREVER;
}

/* Unless something blinks, the last frame is the still. */
bool cli_film_commit(cli_film *film, vlcd_error *error)
{
    vlcd_time time = vlcd_max(vlcd_now(film->lcd), film->taken + CLI_FILM_STEP), end = time + TAIL;
    bool blinks = vlcd_eye_blinks(film->eye);
    for (; time < end - CLI_FILM_STEP && (blinks || vlcd_eye_moves(film->eye)); time += CLI_FILM_STEP)
        take(film, vlcd_eye_look(film->eye, time), time);
    take(film, blinks ? vlcd_eye_look(film->eye, time) : vlcd_eye_settle(film->eye), time);
    vlcd_gif *gif = film->gif;
    film->gif = NULL;
    return vlcd_gif_commit(gif, end, error);
}
