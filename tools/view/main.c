/* vlcd-view: the SDL2 window and its input. */
#include "command/command.h"
#include "scene.h"

#include <SDL.h>
#include <unistd.h>

enum { FRAME_MS = 16, LONGEST_FRAME_MS = 100 };

typedef struct {
    scene scene;
    const char *name;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    float density; /* pixels per window coordinate */
    bool dragging, done;
} viewer;

static bool has_display(vlcd_error *error)
{
    const char *asked = getenv("SDL_VIDEODRIVER");
    bool started = !SDL_Init(SDL_INIT_VIDEO);
    const char *driver = started ? SDL_GetCurrentVideoDriver() : "";
    if (started && ((asked && *asked) || (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0)))
        return true;
    return vlcd_fail(error, "there is no display to open a window on; `vlcd run TRACE -m MODULE --png FILE` "
                            "draws the screen without one");
}

/* X11 and Windows report a dense display only through its DPI, and leave the scaling to us. */
static int desktop_unit(void)
{
    const char *driver = SDL_GetCurrentVideoDriver();
    float dpi;
    bool scaled_for_us = !strcmp(driver, "wayland") || !strcmp(driver, "cocoa");
    const char *chosen = getenv("GDK_SCALE");
    int64_t unit;
    if (!scaled_for_us && chosen && vlcd_parse_integer(chosen, 1, 4, &unit))
        return (int)unit;
    return !scaled_for_us && !SDL_GetDisplayDPI(0, NULL, &dpi, NULL) && dpi >= 168 && dpi < 500 ? 2 : 1;
}

static bool fit(viewer *self, vlcd_error *error)
{
    int width, height, window_width;
    SDL_GetWindowSize(self->window, &window_width, NULL);
    if (SDL_GetRendererOutputSize(self->renderer, &width, &height) ||
        (self->texture && width == self->scene.canvas.width && height == self->scene.canvas.height))
        return true;
    self->density = (float)width / (float)window_width;
    if (self->texture)
        SDL_DestroyTexture(self->texture);
    self->texture =
        SDL_CreateTexture(self->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING, width, height);
    if (!self->texture)
        return vlcd_fail(error, "cannot draw in the window: %s", SDL_GetError());
    return scene_resize(&self->scene, width, height,
                        desktop_unit() * (int)vlcd_max(1, (int)(self->density + 0.25f)), error);
}

static bool open_window(viewer *self, int scale, vlcd_error *error)
{
    SDL_Rect desktop = {0, 0, 1920, 1080};
    int width, height, unit = desktop_unit();
    SDL_GetDisplayUsableBounds(0, &desktop);
    for (int tried = scale ? scale : unit * vlcd_default_scale(self->scene.player.tape.lcd);; tried--) {
        scene_natural_size(&self->scene, tried, unit, &width, &height);
        if (scale || tried == 1 || (width <= desktop.w && height <= desktop.h))
            break;
    }
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_EnableScreenSaver();
    self->window = SDL_CreateWindow("vlcd", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                                    SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    self->renderer = self->window ? SDL_CreateRenderer(self->window, -1, 0) : NULL;
    if (!self->renderer)
        return vlcd_fail(error, "cannot open a window: %s; `vlcd run --png FILE` needs none", SDL_GetError());
    scene_natural_size(&self->scene, 1, unit, &width, &height);
    SDL_SetWindowMinimumSize(self->window, width, height);
    return true;
}

static void save_screenshot(scene *shown)
{
    const player *now = &shown->player;
    char path[32];
    int number = 0;
    do
        snprintf(path, sizeof path, "vlcd-%04d.png", ++number);
    while (!access(path, F_OK));
    vlcd_error error;
    const vlcd_frame *frame = vlcd_scan(now->tape.lcd, VLCD_PHASE_PLAIN);
    vlcd_output *output = vlcd_output_open(path, &error);
    bool saved =
        output && vlcd_png_write(now->tape.lcd, vlcd_paint_shades(shown->painter, now->shades, now->lit),
                                 frame, vlcd_output_stream(output), &error);
    if (saved)
        saved = vlcd_output_commit(output, &error);
    else
        vlcd_output_discard(output);
    vlcd_format(shown->notice, sizeof shown->notice, "%s%s", saved ? "Saved " : "",
                saved ? path : error.message);
}

static void take_key(viewer *self, SDL_Keysym key)
{
    scene *shown = &self->scene;
    player *now = &shown->player;
    bool shift = key.mod & KMOD_SHIFT;
    shown->notice[0] = '\0';
    switch (key.sym) {
    case SDLK_SPACE:
        player_toggle(now);
        break;
    case SDLK_LEFT:
    case SDLK_RIGHT:
        player_step(now, (int64_t)(key.sym == SDLK_LEFT ? -1 : 1) * (shift ? 100 : 1));
        break;
    case SDLK_n:
    case SDLK_p:
        player_find(now, key.sym == SDLK_n && !shift ? 1 : -1);
        break;
    case SDLK_UP:
    case SDLK_DOWN:
        now->speed = vlcd_max(1, vlcd_min(100000000, key.sym == SDLK_UP ? now->speed * 10 : now->speed / 10));
        break;
    case SDLK_HOME:
    case SDLK_END:
        now->playing = false;
        player_jump(now, key.sym == SDLK_HOME ? now->tape.begin : now->tape.end);
        break;
    case SDLK_s:
        save_screenshot(shown);
        break;
    case SDLK_h:
    case SDLK_F1:
        shown->help = !shown->help;
        break;
    case SDLK_ESCAPE:
    case SDLK_q:
        self->done = key.sym == SDLK_q || !shown->help;
        shown->help = false;
        break;
    default:
        break;
    }
}

static void take_pointer(viewer *self, int x, int y, bool pressed)
{
    scene *shown = &self->scene;
    shown->pointer_x = (int)((float)x * self->density);
    shown->pointer_y = (int)((float)y * self->density);
    self->dragging |= pressed && scene_on_timeline(shown, shown->pointer_x, shown->pointer_y);
    if (self->dragging) {
        shown->player.playing = false;
        player_jump(&shown->player, scene_time_at(shown, shown->pointer_x));
    }
}

static void take_event(viewer *self, const SDL_Event *event)
{
    if (event->type == SDL_QUIT)
        self->done = true;
    else if (event->type == SDL_KEYDOWN)
        take_key(self, event->key.keysym);
    else if (event->type == SDL_MOUSEMOTION)
        take_pointer(self, event->motion.x, event->motion.y, false);
    else if (event->type == SDL_MOUSEBUTTONDOWN)
        take_pointer(self, event->button.x, event->button.y, event->button.button == SDL_BUTTON_LEFT);
    else if (event->type == SDL_MOUSEBUTTONUP)
        self->dragging = false;
    else if (event->type == SDL_MOUSEWHEEL && event->wheel.y)
        player_step(&self->scene.player, -event->wheel.y);
}

static void present(viewer *self)
{
    scene *shown = &self->scene;
    char status[200], title[400];
    scene_draw(shown);
    SDL_UpdateTexture(self->texture, NULL, shown->canvas.pixels, shown->canvas.width * (int)sizeof(uint32_t));
    SDL_RenderCopy(self->renderer, self->texture, NULL, NULL);
    SDL_RenderPresent(self->renderer);
    scene_status(shown, status, sizeof status);
    vlcd_format(title, sizeof title, "%.200s - %s - vlcd", self->name,
                shown->player.playing ? "Playing" : status);
    if (strcmp(title, SDL_GetWindowTitle(self->window)) != 0)
        SDL_SetWindowTitle(self->window, title);
}

static bool show(viewer *self, vlcd_error *error)
{
    player *now = &self->scene.player;
    while (!self->done) {
        Uint32 began = SDL_GetTicks();
        if (!fit(self, error))
            return false;
        present(self);
        /* Paused, it sleeps until there is input. */
        SDL_Event event;
        bool was_playing = now->playing;
        int left = FRAME_MS - (int)(SDL_GetTicks() - began);
        for (int got = was_playing ? SDL_WaitEventTimeout(&event, left > 0 ? left : 0)
                                   : SDL_WaitEvent(&event);
             got; got = SDL_PollEvent(&event))
            take_event(self, &event);
        if (was_playing && now->playing)
            player_play(now, vlcd_min(SDL_GetTicks() - began, LONGEST_FRAME_MS) * VLCD_MS);
    }
    return true;
}

static int view(cli_options *options)
{
    vlcd_error error;
    const char *slash = strrchr(options->operand, '/');
    viewer self = {.name = slash && slash[1] ? slash + 1 : options->operand, .scene.pointer_x = -1};
    bool shown = player_open(&self.scene.player, options, &error) &&
                 vlcd_lettering_load(&self.scene.canvas.lettering, &error) && has_display(&error) &&
                 open_window(&self, options->scale, &error);
    if (shown) {
        const vlcd_trace_facts *facts = &self.scene.player.tape.facts;
        printf("%s%s%s%s", facts->wiring[0] ? "Wiring: " : "", facts->wiring, facts->wiring[0] ? "\n" : "",
               facts->notes);
        fflush(stdout);
        shown = show(&self, &error);
    }
    if (self.renderer)
        SDL_DestroyRenderer(self.renderer);
    if (self.window)
        SDL_DestroyWindow(self.window);
    SDL_Quit();
    vlcd_painter_free(self.scene.painter);
    free(self.scene.canvas.pixels);
    player_close(&self.scene.player);
    return shown ? CLI_PASSED : cli_refuse(options, &error, &self.scene.player.tape.facts);
}

int main(int count, char **arguments)
{
    return cli_main(CLI_VIEW, count - 1, arguments + 1, view);
}
