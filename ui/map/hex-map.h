/* The hex map: a table of numbered cells in hexadecimal, with 16 in each row. If the cells are
 * bytes, they are also shown as text. It draws only the rows in view, so it is quick with any
 * number of cells. One cell is always selected.
 *
 * Signals:
 *   "selected"                 another cell was selected
 *   "activated"                the user double-clicked a cell, or pressed Enter without typing
 *   "typed" (const char *hex)  the user typed digits for the selected cell, and pressed Enter */
#pragma once

#include "common/scrollable.h"
#include "model/device-model.h"

#define MUX_TYPE_HEX_MAP (mux_hex_map_get_type())
G_DECLARE_FINAL_TYPE(MuxHexMap, mux_hex_map, MUX, HEX_MAP, MuxScrollable)

typedef struct {
    uint32_t value; /* the cell's value; not valid if the mark is MUX_MARK_UNKNOWN */
    MuxMark mark;
    bool is_refused; /* the value is unknown because the chip answered NACK */
} MuxMapCell;

typedef struct {
    const char *name; /* the map's name for screen readers */
    size_t n_cells;
    int digits; /* the number of hex digits in one value: 2 or 4 */
    bool takes_typing;
    MuxMapCell (*get_cell)(void *data, size_t index);
    void *data; /* passed to the callbacks; it must live as long as the map is in its window */
} MuxMapSource;

/* Creates a hex map inside a scrolled window. It returns the scrolled window, and sets `map` to the
 * map. */
GtkWidget *mux_hex_map_new(const MuxMapSource *source, MuxHexMap **map);
/* Fetches the cells' values again. Each known cell whose value has changed is highlighted for a
 * moment, and then stays marked as changed. */
void mux_hex_map_update(MuxHexMap *map);
/* Removes the "changed" marks from all cells. */
void mux_hex_map_clear_changes(MuxHexMap *map);
size_t mux_hex_map_get_selected(MuxHexMap *map);
/* Selects the cell, and scrolls to it. */
void mux_hex_map_select(MuxHexMap *map, size_t index);
/* Returns a description of the selected cell, such as "0x10: 41, decimal 65, read back". Free the
 * result. */
char *mux_hex_map_describe_selected(MuxHexMap *map);
