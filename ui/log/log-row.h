/* One line of the log's table, or its headings. It draws its own cells, which is several times
 * faster than a label for each. */
#pragma once

#include "model/log-model.h"

#include <gtk/gtk.h>

/* A click left of this opens or closes a group. */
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

/* In pixels. A column of width 0 is not shown. */
typedef struct {
    int widths[MUX_N_COLUMNS];
    int spacing;
} MuxLogColumns;

#define MUX_TYPE_LOG_ROW (mux_log_row_get_type())
G_DECLARE_FINAL_TYPE(MuxLogRow, mux_log_row, MUX, LOG_ROW, GtkWidget)

/* It is hidden until it shows something. */
MuxLogRow *mux_log_row_new(bool is_heading);
/* Does nothing if it shows that line already, unchanged. */
void mux_log_row_show(MuxLogRow *row, MuxLogModel *model, guint position);
void mux_log_row_show_headings(MuxLogRow *row);
void mux_log_row_hide(MuxLogRow *row);
void mux_log_row_set_selected(MuxLogRow *row, bool selected);
/* Widens each of `columns` that is too narrow for its text. */
void mux_log_row_widen_columns_to_fit(MuxLogRow *row, MuxLogColumns *columns);
void mux_log_row_set_columns(MuxLogRow *row, const MuxLogColumns *columns);
/* Its text, for a screen reader. The row owns it. */
const char *mux_log_row_get_accessible_name(MuxLogRow *row);
