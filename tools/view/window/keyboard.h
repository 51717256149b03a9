/* The keys: the debugger's, the board's, and typing to the UART. */
#ifndef VLCD_VIEW_WINDOW_KEYBOARD_H
#define VLCD_VIEW_WINDOW_KEYBOARD_H

#include "view/window/scene.h"

#include <SDL.h>

/* Gives the board's inputs their keys. */
void keyboard_bind(scene *self);
/* False to quit. */
bool keyboard_press(scene *self, const SDL_KeyboardEvent *event);
void keyboard_release(scene *self, SDL_Keycode key);
void keyboard_type(scene *self, const char *text);

#endif
