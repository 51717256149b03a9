/* Looks at the screen while the run goes on, for timed goldens, --frames and --gif. It looks only while
 * there is traffic, so a long silence costs nothing. */
#include "run/session.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* An NT7108's start line acts up to a frame after the last transfer. */
#define AFTERGLOW (25 * VLCD_MS)

uint64_t cli_picture_hash(vlcd *lcd)
{
    const vlcd_info *info = vlcd_info_of(lcd);
    const vlcd_frame *frame = vlcd_scan(lcd, vlcd_still_phase(lcd));
    uint64_t hash = 1 + frame->lit;
    for (int i = 0; i < info->width * info->height; i++)
        hash = (hash ^ frame->dots[i]) * UINT64_C(0x100000001B3);
    for (int i = 0; i < info->columns * info->rows; i++)
        hash = (hash ^ frame->cells[i]) * UINT64_C(0x100000001B3);
    return hash;
}

static void write_frame(cli_session *session)
{
    char path[VLCD_PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/%04zu.png", session->options->outputs[CLI_FRAMES],
             ++session->watch.frames);
    session->watch.framed = session->watch.picture;
    session->broken = session->broken || !vlcd_still_save(session->lcd, VLCD_AS_PNG, session->options->scale,
                                                          path, session->error);
}

/* Returns when it wants another look. */
static vlcd_time serve_frames(cli_session *session, bool at_end)
{
    cli_watch *watch = &session->watch;
    vlcd_time due = watch->picture_since + session->options->settle;
    if (!session->options->outputs[CLI_FRAMES] || watch->picture == watch->framed)
        return VLCD_FOREVER;
    if (!at_end && vlcd_now(session->lcd) < due)
        return due;
    write_frame(session);
    return VLCD_FOREVER;
}

/* A character screen is small enough to look at after every transfer. No glass shows a graphic screen that
 * lasts less than a millisecond. */
static vlcd_time period_needed(const cli_session *session)
{
    const cli_options *options = session->options;
    vlcd_time period = options->outputs[CLI_GIF] ? CLI_FILM_STEP / 2 : VLCD_FOREVER;
    if (options->outputs[CLI_FRAMES])
        period = vlcd_min(period, options->settle / 4);
    for (size_t i = 0; i < options->expectation_count; i++)
        if (options->expectations[i].when == CLI_BY_TIME && session->checks[i].outcome == CLI_OPEN)
            period = vlcd_min(period, vlcd_info_of(session->lcd)->character ? 0 : VLCD_MS);
    return period == VLCD_FOREVER ? -1 : period;
}

static void look(cli_session *session, bool at_end)
{
    cli_watch *watch = &session->watch;
    vlcd_time now = vlcd_now(session->lcd), change = vlcd_totals_of(session->lcd).last_change;
    uint64_t before = watch->picture;
    if (watch->period > 0 || (!watch->period && (change != watch->seen_change || !before)))
        watch->picture = cli_picture_hash(session->lcd);
    if (watch->picture != before)
        watch->picture_since = change != watch->seen_change ? change : now;
    watch->seen_change = change;
    watch->look_at = VLCD_FOREVER;
    watch->alarm = vlcd_min(cli_checks_look(session, watch->picture != before, at_end),
                            vlcd_min(serve_frames(session, at_end),
                                     watch->film && !at_end ? cli_film_look(watch->film) : VLCD_FOREVER));
    watch->period = period_needed(session);
    if (watch->period >= 0 && now < change + AFTERGLOW)
        watch->alarm = vlcd_min(watch->alarm, change + AFTERGLOW);
    vlcd_set_alarm(session->lcd, at_end ? VLCD_FOREVER : watch->alarm);
}

static void on_alarm(void *context)
{
    look(context, false);
}

static void on_step(void *context, const vlcd_step *step)
{
    cli_session *session = context;
    cli_watch *watch = &session->watch;
    if (watch->period < 0 || watch->look_at != VLCD_FOREVER)
        return;
    watch->look_at = step->time + (watch->picture ? watch->period : 0);
    vlcd_set_alarm(session->lcd, vlcd_min(watch->alarm, watch->look_at));
}

bool cli_watch_open(cli_session *session)
{
    const cli_options *options = session->options;
    cli_watch *watch = &session->watch;
    *watch = (cli_watch){.period = period_needed(session),
                         .look_at = VLCD_FOREVER,
                         .alarm = VLCD_FOREVER,
                         .seen_change = VLCD_NEVER};
    for (size_t i = 0; i < options->expectation_count; i++)
        watch->alarm = vlcd_min(watch->alarm, options->expectations[i].time);
    vlcd_hooks *hooks = vlcd_hooks_of(session->lcd);
    hooks->context = session;
    hooks->alarm = on_alarm;
    hooks->step = watch->period >= 0 ? on_step : NULL;
    vlcd_set_alarm(session->lcd, watch->alarm);
    if (options->outputs[CLI_FRAMES] && mkdir(options->outputs[CLI_FRAMES], 0777) && errno != EEXIST)
        return vlcd_fail(session->error, "%s: cannot make the folder: %s", options->outputs[CLI_FRAMES],
                         strerror(errno));
    if (options->exposure && !(watch->exposure = vlcd_exposure_new(session->lcd, options->exposure)))
        return vlcd_fail(session->error, "out of memory");
    return !options->outputs[CLI_GIF] || (watch->film = cli_film_open(session->lcd, options->outputs[CLI_GIF],
                                                                      options->scale, session->error));
}

void cli_watch_end(cli_session *session)
{
    look(session, true);
    if (session->watch.film && !session->broken)
        session->broken = !cli_film_commit(session->watch.film, session->error);
}

bool cli_watch_write_picture(cli_session *session, FILE *out)
{
    int scale = session->options->scale;
    return session->watch.exposure ? vlcd_exposure_write(session->watch.exposure, scale, out, session->error)
                                   : vlcd_still_write(session->lcd, VLCD_AS_PNG, scale, out, session->error);
}
