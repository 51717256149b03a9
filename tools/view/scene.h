/* What the window shows: the glass, the words beside and below it, and the timeline. */
#ifndef VLCD_VIEW_SCENE_H
#define VLCD_VIEW_SCENE_H

#include "canvas.h"
#include "player.h"

typedef struct {
    player player;
    canvas canvas;
    vlcd_painter *painter;
    int scale;
    vlcd_box glass, words, panel, timeline; /* in pixels */
    int pointer_x, pointer_y;
    bool help;
    char notice[VLCD_PATH_MAX];
} scene;

/* The window that suits a scale, in pixels. */
void scene_natural_size(const scene *self, int scale, int unit, int *width, int *height);
bool scene_resize(scene *self, int width, int height, int unit, vlcd_error *error);
void scene_draw(scene *self);
bool scene_on_timeline(const scene *self, int x, int y);
vlcd_time scene_time_at(const scene *self, int x);
/* The state in a line, for the title bar. */
void scene_status(const scene *self, char *out, size_t size);

#endif
