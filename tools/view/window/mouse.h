/* What the mouse does to what it points at. The scene must have been drawn since the pointer moved. */
#ifndef VLCD_VIEW_WINDOW_MOUSE_H
#define VLCD_VIEW_WINDOW_MOUSE_H

#include "view/window/scene.h"

/* `held` is what the button went down on, until it comes up. */
void mouse_press(scene *self, scene_target *held);
void mouse_drag(scene *self, const scene_target *held);
void mouse_release(scene *self, scene_target *held);
/* Positive is away from the user. */
void mouse_wheel(scene *self, int clicks);

#endif
