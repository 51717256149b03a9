/* Where the panes go, and the drawing of them all. */
#ifndef VLCD_VIEW_WINDOW_LAYOUT_H
#define VLCD_VIEW_WINDOW_LAYOUT_H

#include "view/window/scene.h"

/* The window that suits a desktop, or that has room for the glass at `most_scale`; in pixels. */
void layout_natural_size(const scene *self, int unit, int *width, int *height);
void layout_least_size(int unit, int *width, int *height);
bool layout_arrange(scene *self, int width, int height, int unit, vlcd_error *error);
void layout_draw(scene *self);

#endif
