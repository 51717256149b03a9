/* vlcd-view: the SDL2 window and its loop. */
#include "command/command.h"
#include "view/window/keyboard.h"
#include "view/window/layout.h"
#include "view/window/mouse.h"

enum { FRAME_MS = 16, LONGEST_FRAME_MS = 100, SUMMARY_MS = 250, LAG_MS = 1000, FIRST_SPAN_TRANSFERS = 8 };

typedef struct {
    scene scene;
    const char *name;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    float density; /* pixels per window coordinate */
    scene_target held;
    bool arranged_alone, done;
    struct {
        Uint32 at;
        vlcd_time end;
    } summarised;
    struct {
        vlcd_time real, wanted, got;
    } pace;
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
    scene *shown = &self->scene;
    int width, height, window_width;
    SDL_GetWindowSize(self->window, &window_width, NULL);
    if (SDL_GetRendererOutputSize(self->renderer, &width, &height))
        return vlcd_fail(error, "cannot draw in the window: %s", SDL_GetError());
    if (self->texture && width == shown->canvas.width && height == shown->canvas.height &&
        shown->glass_alone == self->arranged_alone)
        return true;
    self->density = (float)width / (float)window_width;
    self->arranged_alone = shown->glass_alone;
    if (self->texture)
        SDL_DestroyTexture(self->texture);
    self->texture =
        SDL_CreateTexture(self->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING, width, height);
    if (!self->texture)
        return vlcd_fail(error, "cannot draw in the window: %s", SDL_GetError());
    return layout_arrange(shown, width, height,
                          desktop_unit() * (int)vlcd_max(1, (int)(self->density + 0.25f)), error);
}

static bool open_window(viewer *self, vlcd_error *error)
{
    SDL_Rect desktop = {0, 0, 1920, 1080};
    int least_width, least_height, unit = desktop_unit();
    SDL_GetDisplayUsableBounds(0, &desktop);
    layout_natural_size(&self->scene, unit, &desktop.w, &desktop.h);
    layout_least_size(unit, &least_width, &least_height);
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_EnableScreenSaver();
    self->window = SDL_CreateWindow("vlcd", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, desktop.w,
                                    desktop.h, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    self->renderer = self->window ? SDL_CreateRenderer(self->window, -1, 0) : NULL;
    if (!self->renderer)
        return vlcd_fail(error, "cannot open a window: %s; `vlcd run --png FILE` needs none", SDL_GetError());
    SDL_SetWindowMinimumSize(self->window, least_width, least_height);
    return true;
}

static void point(viewer *self, int x, int y)
{
    self->scene.pointer_x = (int)((float)x * self->density);
    self->scene.pointer_y = (int)((float)y * self->density);
}

static void take_event(viewer *self, const SDL_Event *event)
{
    scene *shown = &self->scene;
    if (event->type == SDL_QUIT) {
        self->done = true;
    } else if (event->type == SDL_KEYDOWN) {
        self->done |= !keyboard_press(shown, &event->key);
    } else if (event->type == SDL_KEYUP) {
        keyboard_release(shown, event->key.keysym.sym);
    } else if (event->type == SDL_TEXTINPUT) {
        keyboard_type(shown, event->text.text);
    } else if (event->type == SDL_MOUSEMOTION) {
        point(self, event->motion.x, event->motion.y);
        mouse_drag(shown, &self->held);
    } else if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT) {
        point(self, event->button.x, event->button.y);
        layout_draw(shown);
        mouse_press(shown, &self->held);
    } else if (event->type == SDL_MOUSEBUTTONUP && event->button.button == SDL_BUTTON_LEFT) {
        mouse_release(shown, &self->held);
    } else if (event->type == SDL_MOUSEWHEEL && event->wheel.y) {
        layout_draw(shown);
        mouse_wheel(shown, event->wheel.y);
    }
}

static void present(viewer *self)
{
    scene *shown = &self->scene;
    const tape *run = &shown->player.tape;
    char status[200], title[400];
    if (run->end != self->summarised.end &&
        (!shown->player.playing || SDL_GetTicks() - self->summarised.at >= SUMMARY_MS)) {
        summary_make(&shown->summary, run);
        self->summarised.at = SDL_GetTicks();
        self->summarised.end = run->end;
    }
    layout_draw(shown);
    SDL_UpdateTexture(self->texture, NULL, shown->canvas.pixels, shown->canvas.width * (int)sizeof(uint32_t));
    SDL_RenderCopy(self->renderer, self->texture, NULL, NULL);
    SDL_RenderPresent(self->renderer);
    scene_status(shown, status, sizeof status);
    vlcd_format(title, sizeof title, "%.200s - %s - vlcd", self->name,
                shown->player.playing ? "Playing" : status);
    if (strcmp(title, SDL_GetWindowTitle(self->window)) != 0)
        SDL_SetWindowTitle(self->window, title);
}

static void play(viewer *self, vlcd_time real)
{
    player *now = &self->scene.player;
    vlcd_time before = player_position(now);
    player_play(now, vlcd_min(real, LONGEST_FRAME_MS * VLCD_MS));
    self->pace.real += real;
    self->pace.wanted += real / 1000000 * now->speed;
    self->pace.got += player_position(now) - before;
    if (self->pace.real < LAG_MS * VLCD_MS)
        return;
    int percent = (int)(self->pace.got / vlcd_max(1, self->pace.wanted / 100));
    self->scene.lag = now->desk && percent < 90 ? (int)vlcd_max(1, percent) : 0;
    self->pace.real = self->pace.wanted = self->pace.got = 0;
}

static int left_of_frame(Uint32 began)
{
    return (int)vlcd_max(0, FRAME_MS - (int)(SDL_GetTicks() - began));
}

static bool show(viewer *self, vlcd_error *error)
{
    player *now = &self->scene.player;
    for (Uint32 began = SDL_GetTicks(); !self->done;) {
        if (!fit(self, error))
            return false;
        present(self);
        bool was_playing = now->playing, working = now->desk && desk_is_busy(now->desk);
        if (working) /* it gets its share even where drawing takes the whole frame */
            desk_work(now->desk, (int)vlcd_max(FRAME_MS / 2, left_of_frame(began)));
        /* Paused, it sleeps until there is input. */
        SDL_Event event;
        for (int got = was_playing || working ? SDL_WaitEventTimeout(&event, left_of_frame(began))
                                              : SDL_WaitEvent(&event);
             got; got = SDL_PollEvent(&event))
            take_event(self, &event);
        Uint32 elapsed = SDL_GetTicks() - began;
        began += elapsed;
        if (was_playing && now->playing)
            play(self, elapsed * VLCD_MS);
        if (now->desk)
            desk_work(now->desk, 0);
    }
    return true;
}

/* The waveform begins with room for a few of the run's middle transfers. */
static vlcd_time first_span(const tape *run)
{
    size_t middle = run->transfers.count / 2;
    if (middle < FIRST_SPAN_TRANSFERS)
        return VLCD_MS;
    vlcd_time span =
        list_time(&run->transfers, middle) - list_time(&run->transfers, middle - FIRST_SPAN_TRANSFERS);
    return vlcd_max(VLCD_US, vlcd_min(span, 10 * VLCD_MS));
}

static bool open_scene(scene *shown, const cli_options *options, vlcd_error *error)
{
    const vlcd_trace_facts *facts = &shown->player.tape.facts;
    shown->pointer_x = -1;
    shown->most_scale = options->scale;
    shown->wires.size = sizeof(vlcd_step);
    if (!player_open(&shown->player, options, error))
        return false;
    shown->span = first_span(&shown->player.tape);
    if (shown->player.desk)
        keyboard_bind(shown);
    printf("%s%s%s%s", facts->wiring[0] ? "Wiring: " : "", facts->wiring, facts->wiring[0] ? "\n" : "",
           facts->notes);
    fflush(stdout);
    return head_open(&shown->probe, &shown->player.tape) || vlcd_fail(error, "out of memory");
}

static int view(cli_options *options)
{
    static viewer self;
    self.summarised.end = VLCD_NEVER;
    scene *shown = &self.scene;
    vlcd_error error;
    const char *slash = strrchr(options->operand, '/');
    self.name = slash && slash[1] ? slash + 1 : options->operand;
    bool ran = open_scene(shown, options, &error) && has_display(&error) && open_window(&self, &error) &&
               show(&self, &error);
    if (ran && shown->player.desk) /* a script may still be waiting to be saved */
        desk_finish(shown->player.desk);
    bool explained = shown->player.desk && shown->player.desk->engine.refused;
    font_close(shown->canvas.font);
    if (self.renderer)
        SDL_DestroyRenderer(self.renderer);
    if (self.window)
        SDL_DestroyWindow(self.window);
    SDL_Quit();
    vlcd_painter_free(shown->painter);
    free(shown->canvas.pixels);
    free(shown->wires.items);
    head_close(&shown->probe);
    player_close(&shown->player);
    return ran         ? CLI_PASSED
           : explained ? CLI_UNUSABLE
                       : cli_refuse(options, &error, &shown->player.tape.facts);
}

int main(int count, char **arguments)
{
    return cli_main(CLI_VIEW, count - 1, arguments + 1, view);
}
