#include "view/window/keyboard.h"

#include "view/window/panes.h"

static const char OWN_LETTERS[] = "fghnpqsw+-=";

static bool is_taken(const scene *self, SDL_Keycode key)
{
    for (const scene_binding *each = self->bindings; each < self->bindings + ENGINE_INPUTS; each++)
        if (each->keys[0] == key)
            return true;
    return false;
}

static void bind(scene *self, size_t input, SDL_Keycode key, SDL_Keycode other, const char *label)
{
    scene_binding *binding = &self->bindings[input];
    if (binding->keys[0] || is_taken(self, key))
        return;
    *binding = (scene_binding){{key, other}, {""}};
    vlcd_format(binding->label.text, sizeof binding->label.text, "%s", label);
}

static void bind_by_name(scene *self, size_t input, const char *name)
{
    static const struct {
        const char *name;
        SDL_Keycode key;
        const char *label;
    } usual[] = {
        {"up", SDLK_UP, "↑"},         {"down", SDLK_DOWN, "↓"},         {"left", SDLK_LEFT, "←"},
        {"right", SDLK_RIGHT, "→"},   {"select", SDLK_RETURN, "Enter"}, {"enter", SDLK_RETURN, "Enter"},
        {"ok", SDLK_RETURN, "Enter"}, {"back", SDLK_BACKSPACE, "Bksp"}, {"*", SDLK_SLASH, "/"},
        {"#", SDLK_RETURN, "Enter"}};
    for (size_t i = 0; i < VLCD_COUNT(usual); i++)
        if (vlcd_same(name, usual[i].name))
            bind(self, input, usual[i].key, 0, usual[i].label);
    if (!name[1] && (vlcd_is_digit(*name) || vlcd_is_letter(*name)) &&
        !strchr(OWN_LETTERS, vlcd_lower(*name)))
        bind(self, input, vlcd_lower(*name), 0, "");
}

/* Keys that are called like one of the keyboard's get that; the others get what is left of the digits. */
void keyboard_bind(scene *self)
{
    const engine *run = &self->player.desk->engine;
    for (size_t i = 0; i < run->input_count; i++)
        if (run->inputs[i].kind == BOARD_KEY)
            bind_by_name(self, i, run->inputs[i].name.text);
    for (size_t i = 0; i < run->input_count; i++) {
        for (const char *key = "1234567890abcdeijklmortuvxyz"; *key && run->inputs[i].kind == BOARD_KEY;
             key++)
            bind(self, i, *key, 0, (char[]){*key, '\0'});
        if (run->inputs[i].kind == BOARD_ENCODER) {
            bind(self, i, SDLK_COMMA, SDLK_PERIOD, ", .");
            bind(self, i, SDLK_PAGEUP, SDLK_PAGEDOWN, "PgUp PgDn");
        }
    }
}

static bool work_input(scene *self, SDL_Keycode key, bool pressed)
{
    desk *board = self->player.desk;
    for (size_t i = 0; board && key && i < board->engine.input_count; i++) {
        const int32_t *keys = self->bindings[i].keys;
        if (key != keys[0] && key != keys[1])
            continue;
        if (pressed)
            player_go_live(&self->player);
        if (!keys[1])
            desk_set_key(board, i, pressed);
        else if (pressed)
            desk_turn(board, i, key == keys[0] ? -1 : 1);
        return true;
    }
    return false;
}

void keyboard_release(scene *self, SDL_Keycode key)
{
    work_input(self, key, false);
}

void keyboard_type(scene *self, const char *text)
{
    size_t length = strlen(self->typed);
    if (self->typing && length + strlen(text) < sizeof self->typed)
        memcpy(self->typed + length, text, strlen(text) + 1);
}

static void edit(scene *self, SDL_Keysym key)
{
    size_t length = strlen(self->typed);
    if (key.sym == SDLK_RETURN || key.sym == SDLK_KP_ENTER) {
        char line[sizeof self->typed + 2];
        snprintf(line, sizeof line, "%s%s", self->typed,
                 key.mod & KMOD_CTRL    ? ""
                 : key.mod & KMOD_SHIFT ? "\r\n"
                                        : "\n");
        player_go_live(&self->player);
        desk_send(self->player.desk, line);
        self->typed[0] = '\0';
    } else if (key.sym == SDLK_BACKSPACE && length) {
        while (--length && (self->typed[length] & 0xC0) == 0x80)
            continue;
        self->typed[length] = '\0';
    }
    self->typing = key.sym != SDLK_ESCAPE && key.sym != SDLK_TAB;
}

static void save_screenshot(scene *self)
{
    player *now = &self->player;
    vlcd_label path = desk_file_name(desk_free_number(), "png");
    vlcd_error error;
    const vlcd_frame *frame = vlcd_scan(now->head.lcd, VLCD_PHASE_PLAIN);
    vlcd_output *output = vlcd_output_open(path.text, &error);
    bool saved =
        output && vlcd_png_write(now->head.lcd, vlcd_paint_shades(self->painter, now->shades, frame->lit),
                                 frame, vlcd_output_stream(output), &error);
    if (saved)
        saved = vlcd_output_commit(output, &error);
    else
        vlcd_output_discard(output);
    vlcd_format(now->notice, sizeof now->notice, "%s%s", saved ? "Saved " : "",
                saved ? path.text : error.message);
}

/* The golden is of the run's end, so that is what the window should show. */
static void save_script(player *now)
{
    if (!now->playing)
        player_jump(now, now->tape.end);
    desk_save(now->desk);
}

static void move(player *now, SDL_Keycode key, bool shift)
{
    if (key == SDLK_SPACE)
        player_toggle(now);
    else if (key == SDLK_LEFT || key == SDLK_RIGHT)
        player_step(now, (int64_t)(key == SDLK_LEFT ? -1 : 1) * (shift ? 100 : 1));
    else if (key == SDLK_n || key == SDLK_p)
        player_find(now, key == SDLK_n && !shift ? 1 : -1);
    else if (key == SDLK_UP || key == SDLK_DOWN)
        now->speed = vlcd_max(1, vlcd_min(100000000, key == SDLK_UP ? now->speed * 10 : now->speed / 10));
    else if (key == SDLK_HOME || key == SDLK_END)
        player_jump(now, key == SDLK_HOME ? now->tape.begin : now->tape.end);
    else if (key == SDLK_f)
        now->pause_on = now->pause_on == VLCD_WARNING ? VLCD_ERROR + 1 : now->pause_on - 1;
}

static void command(scene *self, SDL_Keycode key)
{
    desk *board = self->player.desk;
    if (key == SDLK_PLUS || key == SDLK_EQUALS || key == SDLK_KP_PLUS)
        wave_zoom(self, 1);
    else if (key == SDLK_MINUS || key == SDLK_KP_MINUS)
        wave_zoom(self, -1);
    else if (key == SDLK_g)
        self->glass_alone = !self->glass_alone;
    else if (key == SDLK_s)
        save_screenshot(self);
    else if (key == SDLK_h || key == SDLK_F1)
        self->help = !self->help;
    else if (key == SDLK_w && board)
        save_script(&self->player);
    else if (key == SDLK_TAB)
        self->typing = board && board->engine.has_uart && !self->glass_alone;
}

/* While it is paused, the arrows are the debugger's even if the board has them. */
bool keyboard_press(scene *self, const SDL_KeyboardEvent *event)
{
    SDL_Keycode key = event->keysym.sym;
    bool arrow = key >= SDLK_RIGHT && key <= SDLK_UP;
    self->player.notice[0] = '\0';
    if (self->typing) {
        edit(self, event->keysym);
    } else if (key == SDLK_ESCAPE && (self->help || self->glass_alone)) {
        *(self->help ? &self->help : &self->glass_alone) = false;
    } else if (key == SDLK_ESCAPE || key == SDLK_q) {
        return false;
    } else if ((arrow && !self->player.playing) || !work_input(self, key, true)) {
        move(&self->player, key, event->keysym.mod & KMOD_SHIFT);
        command(self, key);
    }
    return true;
}
