/* What the window shows, and what its panes share. As a pane is drawn, it notes what lies under the pointer.
 */
#ifndef VLCD_VIEW_WINDOW_SCENE_H
#define VLCD_VIEW_WINDOW_SCENE_H

#include "view/model/player.h"
#include "view/model/summary.h"
#include "view/window/canvas.h"

enum { SCENE_GAP = 6, SCENE_PAD = 4 }; /* in units */

typedef enum {
    PANE_GLASS,
    PANE_BOARD,
    PANE_REGISTERS,
    PANE_UART,
    PANE_RAM,
    PANE_TRANSFERS,
    PANE_FINDINGS,
    PANE_WAVE,
    PANE_CAPTION,
    PANE_TIMELINE,
    PANE_COUNT
} pane_id;

typedef enum {
    AT_NOTHING,
    AT_TIME,    /* `value` */
    AT_FINDING, /* the summary's row `index` */
    AT_RAM,     /* `addresses` of chip `index` */
    AT_KEY,     /* this and the next two are of the input `index` */
    AT_ENCODER, /* `value` is a direction */
    AT_SLIDER,  /* `box` is its track */
    AT_UART,
    AT_WAVE,
    AT_TIMELINE,
} target_kind;

typedef struct {
    target_kind kind;
    size_t index;
    int64_t value;
    vlcd_box box;
    uint32_t addresses[11];
    size_t address_count;
    char words[120];
} scene_target;

/* A board's input on the keyboard, as an SDL key code; 0 for none. An encoder has one for each way. */
typedef struct {
    int32_t keys[2];
    vlcd_label label;
} scene_binding;

typedef struct {
    player player;
    canvas canvas;
    vlcd_painter *painter;
    int most_scale;
    bool glass_alone, help;
    vlcd_box panes[PANE_COUNT], picture;
    int scroll[PANE_COUNT]; /* in lines */
    int pointer_x, pointer_y;
    scene_target target;

    summary summary;
    const tape_transfer *listed; /* the present transfer when the list was last drawn; only compared */
    tape_head probe;
    timed_list wires;
    vlcd_time span;      /* of the waveform */
    uint64_t zoomed_for; /* the player's arrivals */

    scene_binding bindings[ENGINE_INPUTS];
    bool typing;
    char typed[DESK_TEXT];
    int lag; /* the percentage of the wanted speed that live firmware reaches, if it falls short; else 0 */
} scene;

static inline bool scene_points_at(const scene *self, vlcd_box box)
{
    return box_holds(box, self->pointer_x, self->pointer_y) &&
           box_holds(self->canvas.clip, self->pointer_x, self->pointer_y);
}

/* Draws a pane's ground and title, and gives the room within, to which it clips. */
vlcd_box scene_begin_pane(scene *self, pane_id pane, const char *title);
uint32_t scene_colour_of(vlcd_severity severity);
/* The state in a line, for the title bar too. */
void scene_status(const scene *self, char *out, size_t size);

#endif
