/* Each draws one pane of the scene. */
#ifndef VLCD_VIEW_WINDOW_PANES_H
#define VLCD_VIEW_WINDOW_PANES_H

#include "view/window/scene.h"

void draw_glass(scene *self);
void draw_registers(scene *self);
void draw_caption(scene *self);
void draw_help(scene *self);

void draw_board(scene *self);
void draw_uart(scene *self);
/* What the board's inputs take at this width. */
int board_height(scene *self, int width);

void draw_ram(scene *self);
void draw_transfers(scene *self);
void draw_findings(scene *self);

void draw_wave(scene *self);
int wave_height(const scene *self);
/* Positive steps zoom in. */
void wave_zoom(scene *self, int steps);

void draw_timeline(scene *self);
vlcd_time timeline_time_at(const scene *self, int x);

#endif
