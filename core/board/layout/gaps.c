/* Routes the wires in the gap between two columns of the picture. Each signal gets one vertical
 * line, its trunk, with a horizontal branch to each of its terminals. The trunks are ordered from
 * left to right so that few wires cross. Trunks that do not overlap vertically can share one x
 * position, called a track. Sometimes two signals have branches on the same row, one to each side.
 * The trunk for the left branch must then be further left, or the branches would overlap. If no
 * order meets all such rules, one signal gets two trunks, joined by a short horizontal wire called
 * a jog. */
#include "board/layout/graph.h"

#define MARGIN 15 /* the space between a column of boxes and the nearest vertical wire */
#define TRACK_SPACING 9
#define CLOSE_TRACK_SPACING 7
#define MANY_TRACKS 12
#define MANY_JOGS 4

typedef struct {
    GPtrArray *terminals;
    /* for each side, an array of int: the y of each horizontal wire that leaves the trunk there */
    GArray *branches[N_SIDES];
    int top, bottom;
    /* if this vertical wire is split into two halves, the y position of the horizontal wire that
     * joins them; otherwise 0 */
    int jog_y;
    /* the number of trunks that must be left of this one, and have no position yet */
    int n_waiting;
    /* how many extra crossings there would be if this trunk were placed next, to the left of all
     * remaining trunks */
    int regret;
    bool is_placed;
    guint visit; /* the number of the last search that visited this trunk */
    int track;
} Trunk;

static void free_trunk(void *data)
{
    Trunk *trunk = data;
    g_ptr_array_unref(trunk->terminals);
    g_array_unref(trunk->branches[SIDE_LEFT]);
    g_array_unref(trunk->branches[SIDE_RIGHT]);
    g_free(trunk);
}

static Trunk *new_trunk(void)
{
    Trunk *trunk = g_new(Trunk, 1);
    *trunk = (Trunk){ .terminals = g_ptr_array_new(),
                      .branches = { g_array_new(FALSE, FALSE, sizeof(int)),
                                    g_array_new(FALSE, FALSE, sizeof(int)) },
                      .top = G_MAXINT,
                      .bottom = G_MININT };
    return trunk;
}

static void add_horizontal_branch(Trunk *trunk, Side side, int y)
{
    g_array_append_val(trunk->branches[side], y);
    trunk->top = MIN(trunk->top, y);
    trunk->bottom = MAX(trunk->bottom, y);
}

/* Returns whether the terminal is on the left or the right side of the gap between two columns. For
 * example, a terminal on the right edge of a box is on the left side of the gap. */
static Side get_side_of_gap(const Terminal *terminal)
{
    return terminal->side == SIDE_RIGHT ? SIDE_LEFT : SIDE_RIGHT;
}

static void add_terminal(Trunk *trunk, Terminal *terminal)
{
    g_ptr_array_add(trunk->terminals, terminal);
    add_horizontal_branch(trunk, get_side_of_gap(terminal), terminal_get_y(terminal));
}

static int count_branches(const Trunk *trunk, Side side, int top, int bottom)
{
    int count = 0;
    for (guint i = 0; i < trunk->branches[side]->len; i++) {
        const int y = g_array_index(trunk->branches[side], int, i);
        count += y >= top && y <= bottom;
    }
    return count;
}

static bool overlap_vertically(const Trunk *a, const Trunk *b)
{
    return a != b && a->top <= b->bottom && b->top <= a->bottom;
}

static int count_crossings(const Trunk *left, const Trunk *right)
{
    return count_branches(left, SIDE_RIGHT, right->top, right->bottom) +
           count_branches(right, SIDE_LEFT, left->top, left->bottom);
}

/* Whether the vertical wire `left` must be placed to the left of the vertical wire `right`. That is
 * needed if both have a horizontal branch on the same row, the first going left and the second
 * going right. In the other order, those two branches would overlap. It also holds for the two
 * halves of a split wire: the half with the left branches goes left. */
static bool trunk_must_be_left_of(const Trunk *left, const Trunk *right)
{
    if (!overlap_vertically(left, right))
        return false;
    const Terminal *of_left = left->terminals->pdata[0], *of_right = right->terminals->pdata[0];
    if (of_left->joint == of_right->joint)
        return get_side_of_gap(of_left) == SIDE_LEFT;
    for (guint i = 0; i < left->branches[SIDE_LEFT]->len; i++) {
        const int y = g_array_index(left->branches[SIDE_LEFT], int, i);
        if (count_branches(right, SIDE_RIGHT, y, y) > 0)
            return true;
    }
    return false;
}

/* Whether the trunk `from` must come before the trunk `to`, directly or through other trunks.
 * `visit` marks the visited trunks, so each search must use a new number. */
static bool trunk_must_be_left_of_through_others(const GPtrArray *trunks, const Trunk *from,
                                                 const Trunk *to, guint visit)
{
    for (guint i = 0; i < trunks->len; i++) {
        Trunk *next = trunks->pdata[i];
        if (next->visit == visit || !trunk_must_be_left_of(from, next))
            continue;
        next->visit = visit;
        if (next == to || trunk_must_be_left_of_through_others(trunks, next, to, visit))
            return true;
    }
    return false;
}

/* A vertical wire is split into two halves, which a short horizontal wire joins. This returns the y
 * position for that horizontal wire: a free line between two rows, as near to the middle as
 * possible. */
static int choose_y_to_split_vertical_wire(const GPtrArray *trunks, const Trunk *trunk)
{
    const int middle = (trunk->bottom - trunk->top) / 2 / MUX_LAYOUT_PITCH;
    for (int attempt = 0;; attempt++) {
        const int distance = attempt % 2 == 0 ? -attempt / 2 : (attempt + 1) / 2;
        const int y = trunk->top + (middle + distance) * MUX_LAYOUT_PITCH + MUX_LAYOUT_PITCH / 2;
        bool is_free = y > 0;
        for (guint i = 0; i < trunks->len; i++) {
            if (!is_free)
                break;
            is_free = count_branches(trunks->pdata[i], SIDE_LEFT, y, y) == 0;
        }
        if (is_free)
            return y;
    }
}

static void split_trunk(GPtrArray *trunks, guint index)
{
    Trunk *whole = trunks->pdata[index];
    const int jog_y = choose_y_to_split_vertical_wire(trunks, whole);
    Trunk *halves[N_SIDES] = { new_trunk(), new_trunk() };
    for (guint i = 0; i < whole->terminals->len; i++) {
        Terminal *terminal = whole->terminals->pdata[i];
        add_terminal(halves[get_side_of_gap(terminal)], terminal);
    }
    halves[SIDE_LEFT]->jog_y = halves[SIDE_RIGHT]->jog_y = jog_y;
    add_horizontal_branch(halves[SIDE_LEFT], SIDE_RIGHT, jog_y);
    add_horizontal_branch(halves[SIDE_RIGHT], SIDE_LEFT, jog_y);
    free_trunk(whole);
    trunks->pdata[index] = halves[SIDE_LEFT];
    g_ptr_array_add(trunks, halves[SIDE_RIGHT]);
}

static int compare_trunks_by_top_y(const void *a, const void *b)
{
    return (*(const Trunk *const *)a)->top - (*(const Trunk *const *)b)->top;
}

/* Lists the trunks (vertical wires) in the gap to the right of `column`. Each signal needs one,
 * unless its wire is straight. */
static GPtrArray *list_trunks(const Column *column)
{
    GPtrArray *trunks = g_ptr_array_new_with_free_func(free_trunk);
    for (guint j = 0; j < column->joints->len; j++) {
        const GPtrArray *joint = column->joints->pdata[j];
        Trunk *trunk = new_trunk();
        for (guint t = 0; t < joint->len; t++)
            add_terminal(trunk, joint->pdata[t]);
        if (trunk->top < trunk->bottom)
            g_ptr_array_add(trunks, trunk);
        else
            free_trunk(trunk);
    }
    g_ptr_array_sort(trunks, compare_trunks_by_top_y);
    const guint n_whole = trunks->len;
    for (guint i = 0; i < n_whole; i++) {
        if (trunk_must_be_left_of_through_others(trunks, trunks->pdata[i], trunks->pdata[i], i + 1))
            split_trunk(trunks, i);
    }
    return trunks;
}

/* Each vertical wire keeps counts of its conflicts with the wires that have no position yet. This
 * adds the conflicts with `other` to the counts of `trunk` if `sign` is 1, and subtracts them if
 * `sign` is -1. */
static void update_count_of_overlapping_trunks(Trunk *trunk, const Trunk *other, int sign)
{
    if (!overlap_vertically(trunk, other))
        return;
    const int extra = count_crossings(trunk, other) - count_crossings(other, trunk);
    trunk->n_waiting += sign * trunk_must_be_left_of(other, trunk);
    trunk->regret += trunk_must_be_left_of(trunk, other) ? 0 : sign * MAX(extra, 0);
}

static Trunk *choose_next_trunk_to_place(const GPtrArray *trunks)
{
    Trunk *best = NULL;
    for (guint i = 0; i < trunks->len; i++) {
        Trunk *trunk = trunks->pdata[i];
        const bool is_ready = !trunk->is_placed && trunk->n_waiting == 0;
        if (is_ready && (!best || trunk->regret < best->regret))
            best = trunk;
    }
    return best;
}

/* Gives each trunk a track, which is its x position in the gap. Returns the number of tracks
 * used. */
static int assign_trunks_to_vertical_tracks(const GPtrArray *trunks)
{
    for (guint a = 0; a < trunks->len; a++) {
        for (guint b = 0; b < trunks->len; b++)
            update_count_of_overlapping_trunks(trunks->pdata[a], trunks->pdata[b], 1);
    }
    int n_tracks = 0;
    for (Trunk *next = choose_next_trunk_to_place(trunks); next;
         next = choose_next_trunk_to_place(trunks)) {
        next->is_placed = true;
        n_tracks = MAX(n_tracks, next->track + 1);
        for (guint i = 0; i < trunks->len; i++) {
            Trunk *other = trunks->pdata[i];
            if (other->is_placed || !overlap_vertically(other, next))
                continue;
            update_count_of_overlapping_trunks(other, next, -1);
            other->track = MAX(other->track, next->track + 1);
        }
    }
    return n_tracks;
}

static void add_junction_dots(const Trunk *trunk, int x, GArray *dots)
{
    for (Side side = 0; side < N_SIDES; side++) {
        for (guint i = 0; i < trunk->branches[side]->len; i++) {
            const MuxPoint dot = { .x = x, .y = g_array_index(trunk->branches[side], int, i) };
            const bool has_left = count_branches(trunk, SIDE_LEFT, dot.y, dot.y) > 0;
            const bool has_right = count_branches(trunk, SIDE_RIGHT, dot.y, dot.y) > 0;
            const int n_ways =
                has_left + has_right + (dot.y > trunk->top) + (dot.y < trunk->bottom);
            const bool is_added = side == SIDE_RIGHT && has_left;
            if (n_ways >= 3 && !is_added)
                g_array_append_val(dots, dot);
        }
    }
}

bool mux_layout_is_gap_crowded(const Column *column)
{
    g_autoptr(GPtrArray) trunks = list_trunks(column);
    int n_halves = 0;
    for (guint i = 0; i < trunks->len; i++) {
        const Trunk *trunk = trunks->pdata[i];
        n_halves += trunk->jog_y != 0;
    }
    return n_halves / 2 > MANY_JOGS;
}

int mux_layout_route_wires_between_columns(const Column *column, GArray *dots)
{
    if (column->joints->len == 0)
        return 0;
    g_autoptr(GPtrArray) trunks = list_trunks(column);
    const int n_tracks = assign_trunks_to_vertical_tracks(trunks);
    const int spacing = n_tracks > MANY_TRACKS ? CLOSE_TRACK_SPACING : TRACK_SPACING;
    for (guint i = 0; i < trunks->len; i++) {
        const Trunk *trunk = trunks->pdata[i];
        const int x = MARGIN + trunk->track * spacing;
        for (guint t = 0; t < trunk->terminals->len; t++) {
            Terminal *terminal = trunk->terminals->pdata[t];
            terminal->trunk_x = x;
            terminal->jog_y = trunk->jog_y;
        }
        add_junction_dots(trunk, column->x + column->width + x, dots);
    }
    return 2 * MARGIN + MAX(n_tracks - 1, 0) * spacing;
}
