/* A widget for one line of the log's table, or for its headings. It draws its own cells, which is
 * several times faster than using a label for each cell. */
#pragma once

#include "model/log-model.h"

#include <gtk/gtk.h>

/* The width of the left margin. A click in it opens or closes a group. */
#define MUX_LOG_GUTTER_PX 40

typedef enum {
    MUX_COLUMN_TIME,
    MUX_COLUMN_GAP,
    MUX_COLUMN_DEVICE,
    MUX_COLUMN_BYTES,
    MUX_COLUMN_MEANING,
    MUX_COLUMN_RESULT,
    MUX_COLUMN_AUTHOR,
    MUX_N_COLUMNS,
} MuxLogColumn;

/* The widths of the columns, in pixels. A column with the width 0 is not shown. */
typedef struct {
    int widths[MUX_N_COLUMNS];
    int spacing;
} MuxLogColumns;

#define MUX_TYPE_LOG_ROW (mux_log_row_get_type())
G_DECLARE_FINAL_TYPE(MuxLogRow, mux_log_row, MUX, LOG_ROW, GtkWidget)

/* Creates a row widget. It is hidden until it is given a line to show. */
MuxLogRow *mux_log_row_new(bool is_heading);
/* Shows the model's line at `position`. It does nothing if it already shows that line and the line
 * has not changed. */
void mux_log_row_show(MuxLogRow *row, MuxLogModel *model, guint position);
void mux_log_row_show_headings(MuxLogRow *row);
void mux_log_row_hide(MuxLogRow *row);
void mux_log_row_set_selected(MuxLogRow *row, bool selected);
/* Widens each of `columns` that is too narrow for its text. */
void mux_log_row_widen_columns_to_fit(MuxLogRow *row, MuxLogColumns *columns);
void mux_log_row_set_columns(MuxLogRow *row, const MuxLogColumns *columns);
/* Returns the row's text for a screen reader. The row owns the text. */
const char *mux_log_row_get_accessible_name(MuxLogRow *row);
