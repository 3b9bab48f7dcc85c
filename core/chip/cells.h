/* A set of register values, by register index. A MuxState stores its registers in such a set.
 * Copying a set takes constant time, and comparing it with its copy looks only at the changed
 * registers. Different copies may be used on different threads. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t value;
    uint16_t index;
    uint8_t source; /* a MuxSource */
    bool has_status;
} MuxRegisterCell;

/* Opaque: only cells.c knows its members. */
typedef struct {
    struct MuxCellNode *root;
    unsigned height;
} MuxCells;

/* Returns an empty set, for indexes below `n_registers`. Clear it after use. */
MuxCells mux_cells_new(size_t n_registers);
/* Returns an independent copy of the set. Clear it after use. */
MuxCells mux_cells_copy(const MuxCells *cells);
/* Removes all cells. The set can be used again. */
void mux_cells_clear(MuxCells *cells);
/* Whether two sets have the same cells. Both must be for the same number of registers. */
bool mux_cells_equal(const MuxCells *a, const MuxCells *b);
/* Returns the indexes (a list of size_t, ascending) at which the two sets differ. Unref the
 * result. */
GArray *mux_cells_list_differences(const MuxCells *a, const MuxCells *b);

/* Returns the cell with this index, or NULL if there is none. The result is valid until the set
 * changes. */
const MuxRegisterCell *mux_cells_get(const MuxCells *cells, size_t index);
/* Copies to `cell` the first cell whose index is `from` or higher. Returns false if there is none.
 */
bool mux_cells_find_next(const MuxCells *cells, size_t from, MuxRegisterCell *cell);
void mux_cells_set(MuxCells *cells, MuxRegisterCell cell);
void mux_cells_remove(MuxCells *cells, size_t index);

/* Loops over all cells in the order of their indexes. The macro declares the variable `cell`. The
 * loop's body may change the set. */
#define MUX_FOR_EACH_CELL(cell, cells)                                                 \
    for (MuxRegisterCell cell, *previous_##cell = NULL;                                \
         mux_cells_find_next(cells, previous_##cell ? (cell).index + 1U : 0, &(cell)); \
         previous_##cell = &(cell))
