/* The types and functions that the steps of a layout share. This header is private to its folder.
 * layout.c has the overview. */
#pragma once

#include "board/layout.h"

#define HEADER_ROWS 2 /* the number of rows above a chip's first port */

typedef enum { SIDE_LEFT, SIDE_RIGHT, N_SIDES } Side;

typedef struct Node Node;
typedef struct Terminal Terminal;

/* A terminal: the point where a signal meets the left or the right side of a node. */
struct Terminal {
    Node *node;
    Side side;
    MuxBoxPort *port; /* NULL if the node is a lane */
    /* An array of Terminal: this terminal, and all others that are wired to it across the same gap
     * between two columns. */
    GPtrArray *joint;
    int offset; /* the distance from the node's first row, in rows */
    int best_offset;
    guint rank;  /* the position of the terminal's port in the chip's description */
    double key;  /* for sorting */
    int trunk_x; /* the x of the terminal's vertical wire, from the gap's left edge */
    /* If the signal has two vertical trunks in this gap, the y position of the wire that joins
     * them. Otherwise 0. */
    int jog_y;
};

/* A node is an item in a column of the picture: a box, or a lane. A lane is an empty row that lets
 * a wire pass through the column. */
struct Node {
    MuxBox *box;               /* NULL for a lane */
    GPtrArray *sides[N_SIDES]; /* for each side, an array of Terminal, from the top down */
    int column;
    int row, n_rows;
    int best_row;
    bool is_lowered; /* true if the node's whole column is shifted down by half a row */
    double key;      /* for sorting */
};

typedef struct {
    GPtrArray *nodes; /* a list of Node, from the top down */
    /* For each signal that crosses the gap to the right of this column: an array of the terminals
     * that it connects. */
    GPtrArray *joints;
    int x, width;
} Column;

typedef struct {
    Column *columns;
    int n_columns;
    GPtrArray *nodes;     /* the nodes of all columns */
    GPtrArray *terminals; /* the terminals of all nodes */
} Graph;

static inline int terminal_get_row(const Terminal *terminal)
{
    return terminal->node->row + terminal->offset;
}

static inline int node_get_y(const Node *node)
{
    return node->row * MUX_LAYOUT_PITCH + (node->is_lowered ? MUX_LAYOUT_PITCH / 2 : 0);
}

static inline int terminal_get_y(const Terminal *terminal)
{
    return node_get_y(terminal->node) + terminal->offset * MUX_LAYOUT_PITCH + MUX_LAYOUT_PITCH / 2;
}

static inline bool node_is_chip(const Node *node)
{
    return node->box && node->box->kind == MUX_BOX_CHIP;
}

/* Fills the layout's `boxes` and `wires`. Each box gets its texts and its minimum width, but no
 * position yet. */
void mux_layout_add_boxes_and_wires(MuxLayout *layout);
/* Sorts each column's nodes and each node's terminals, so that few wires cross. */
void mux_layout_choose_order(Graph *graph);
/* Gives each node its row and each terminal its offset, so that many wires are straight. */
void mux_layout_choose_rows(Graph *graph);
/* Whether too many wires in the gap after `column` would need a jog, which is an extra bend (see
 * gaps.c). The caller then shifts the two columns by half a row against each other, which makes
 * jogs unnecessary. */
bool mux_layout_is_gap_crowded(const Column *column);
/* Routes the wires in the gap to the right of `column`, and returns the gap's width. Each terminal
 * gets the x position of its vertical wire. The points where wires branch are added to `dots` (a
 * list of MuxPoint). The column's `x` and `width` must be set already. */
int mux_layout_route_wires_between_columns(const Column *column, GArray *dots);

/* The searches for order and for rows both try many arrangements. These two functions save the best
 * arrangement, and restore it. */
void mux_layout_save_best_order(Graph *graph);
void mux_layout_restore_best_order(Graph *graph);
