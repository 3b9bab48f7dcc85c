/* The register values that a state keeps in memory, by index. Copying a set takes constant time.
 * Comparing it with a copy takes time only for the changed registers. Each copy may be on its own
 * thread. */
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
/* A change to the copy does not change `cells`, nor the other way round. Clear it after use. */
MuxCells mux_cells_copy(const MuxCells *cells);
/* Removes all cells. The set can be used again. */
void mux_cells_clear(MuxCells *cells);
/* Both sets must be for the same number of registers. */
bool mux_cells_equal(const MuxCells *a, const MuxCells *b);
/* Returns the indexes (of size_t, ascending) at which the two sets differ. Unref the result. */
GArray *mux_cells_list_differences(const MuxCells *a, const MuxCells *b);

/* NULL if there is no cell with this index. The result is valid until the set changes. */
const MuxRegisterCell *mux_cells_get(const MuxCells *cells, size_t index);
/* Copies to `cell` the first cell whose index is `from` or higher. Returns false if there is none.
 */
bool mux_cells_find_next(const MuxCells *cells, size_t from, MuxRegisterCell *cell);
void mux_cells_put(MuxCells *cells, MuxRegisterCell cell);
void mux_cells_remove(MuxCells *cells, size_t index);

/* A loop that declares `cell`, and gives it each cell by ascending index. The loop's body may
 * change the set. */
#define MUX_FOR_EACH_CELL(cell, cells)                                                 \
    for (MuxRegisterCell cell, *previous_##cell = NULL;                                \
         mux_cells_find_next(cells, previous_##cell ? (cell).index + 1U : 0, &(cell)); \
         previous_##cell = &(cell))
