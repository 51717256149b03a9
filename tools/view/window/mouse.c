#include "view/window/mouse.h"

#include "view/window/panes.h"

enum { LINES_PER_CLICK = 3, MILLIVOLTS_PER_CLICK = 10 };

static void go_to_writer(player *now, const scene_target *target)
{
    const tape_transfer *writer = tape_writer(&now->tape, player_position(now), (unsigned)target->index,
                                              target->addresses, target->address_count);
    if (writer)
        player_jump(now, writer->time);
    else
        vlcd_format(now->notice, sizeof now->notice, "Nothing has written there since %s",
                    vlcd_time_label(now->tape.begin).text);
}

/* What the replay does not find again is told in the notice. */
static void go_to_finding(player *now, const summary_row *row)
{
    player_jump(now, summary_place(row, &now->tape));
    if (!player_at_finding(now) || now->head.finding.rule != row->rule)
        vlcd_format(now->notice, sizeof now->notice, "%s: %s%s%s. Fix: %s", vlcd_rules[row->rule].name,
                    row->what, row->source[0] ? ", at " : "", row->source,
                    vlcd_rule_fix(row->rule, vlcd_info_of(now->head.lcd)->hdl));
}

void mouse_press(scene *self, scene_target *held)
{
    player *now = &self->player;
    *held = self->help ? (scene_target){.kind = AT_NOTHING} : self->target;
    self->help = false;
    self->typing = held->kind == AT_UART;
    now->notice[0] = '\0';
    if (held->kind == AT_KEY || held->kind == AT_ENCODER || held->kind == AT_SLIDER)
        player_go_live(now);
    if (held->kind == AT_TIME || held->kind == AT_WAVE)
        player_jump(now, held->value);
    else if (held->kind == AT_FINDING)
        go_to_finding(now, &self->summary.rows[held->index]);
    else if (held->kind == AT_RAM)
        go_to_writer(now, held);
    else if (held->kind == AT_KEY)
        desk_set_key(now->desk, held->index, true);
    else if (held->kind == AT_ENCODER && held->value)
        desk_turn(now->desk, held->index, (int)held->value);
    mouse_drag(self, held);
}

void mouse_drag(scene *self, const scene_target *held)
{
    desk *board = self->player.desk;
    if (held->kind == AT_TIMELINE)
        player_jump(&self->player, timeline_time_at(self, self->pointer_x));
    if (held->kind != AT_SLIDER)
        return;
    int millivolts =
        (self->pointer_x - held->box.x) * board->engine.inputs[held->index].supply / (held->box.width - 1);
    desk_set_level(board, held->index, millivolts / MILLIVOLTS_PER_CLICK * MILLIVOLTS_PER_CLICK);
}

void mouse_release(scene *self, scene_target *held)
{
    if (held->kind == AT_KEY)
        desk_set_key(self->player.desk, held->index, false);
    held->kind = AT_NOTHING;
}

void mouse_wheel(scene *self, int clicks)
{
    const scene_target *target = &self->target;
    desk *board = self->player.desk;
    pane_id pane = 0;
    while (pane < PANE_TIMELINE && !box_holds(self->panes[pane], self->pointer_x, self->pointer_y))
        pane++;
    if (target->kind == AT_ENCODER || target->kind == AT_SLIDER)
        player_go_live(&self->player);
    if (target->kind == AT_ENCODER) {
        desk_turn(board, target->index, clicks);
    } else if (target->kind == AT_SLIDER) {
        desk_set_level(board, target->index,
                       board->engine.inputs[target->index].millivolts + clicks * MILLIVOLTS_PER_CLICK);
    } else if (pane == PANE_WAVE) {
        wave_zoom(self, clicks);
    } else if (pane == PANE_GLASS || pane >= PANE_CAPTION) {
        player_step(&self->player, -clicks);
    } else {
        int *scroll = &self->scroll[pane];
        *scroll += LINES_PER_CLICK * (pane == PANE_UART ? clicks : -clicks);
        *scroll = pane == PANE_TRANSFERS ? *scroll : (int)vlcd_max(0, *scroll);
    }
}
