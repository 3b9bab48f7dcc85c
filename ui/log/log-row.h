/* One line of the log. It draws its own text: labels would lay the window out again for each row
 * that comes. */
#pragma once

#include "log/store.h"

#include <gtk/gtk.h>

/* What the rows share so that they line up. The widths are in monospaced characters. */
typedef struct {
    int char_px;
    int time, bytes, chip;
} MuxLogColumns;

#define MUX_TYPE_LOG_ROW (mux_log_row_get_type())
G_DECLARE_FINAL_TYPE(MuxLogRow, mux_log_row, MUX, LOG_ROW, GtkWidget)

GtkWidget *mux_log_row_new(void);
/* `previous` is the row shown before it, or MUX_LOG_NO_ROW. Hide it before changing `log`. */
void mux_log_row_show(MuxLogRow *row, MuxLog *log, uint64_t number, uint64_t previous);
/* In place of a row, says how many have left the log. */
void mux_log_row_show_dropped(MuxLogRow *row, uint64_t count);
/* As it is at first. Unlike gtk_widget_hide(), it may be called during an allocation. */
void mux_log_row_hide(MuxLogRow *row);
void mux_log_row_set_selected(MuxLogRow *row, bool selected);

/* Makes each column wide enough for this row. */
void mux_log_row_widen(MuxLogRow *row, MuxLogColumns *columns);
void mux_log_row_set_columns(MuxLogRow *row, const MuxLogColumns *columns);

/* A row as it is read out: time, bytes, chip and meaning. Free the result. */
char *mux_log_row_describe(const MuxEntry *entry);
