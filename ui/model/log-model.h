/* The rows of a log that pass a filter, as the lines of a table, and which lines are selected. Each
 * group of rows is one line. While a group is open, a line for each of its rows follows. Signals
 * (no arguments): "changed" for the lines, and "selection-changed". */
#pragma once

#include "log/filter.h"

#define MUX_LOG_NO_LINE G_MAXUINT

typedef struct {
    /* Positions shift as lines come and go, but a line keeps its key. Keys rise with position. */
    uint64_t key;
    uint64_t first, last; /* the numbers of the line's first and last log row */
    guint count;
    MuxRowFlags flags; /* the flags of all rows in this line, combined */
    bool is_open, is_child;
} MuxLogLine;

#define MUX_TYPE_LOG_MODEL (mux_log_model_get_type())
G_DECLARE_FINAL_TYPE(MuxLogModel, mux_log_model, MUX, LOG_MODEL, GObject)

/* Creates a model of `log`, with all filter settings off. Unref it. */
MuxLogModel *mux_log_model_new(MuxLog *log);
/* Takes a reference to `log`, and clears the selection. */
void mux_log_model_set_log(MuxLogModel *model, MuxLog *log);
MuxLog *mux_log_model_get_log(MuxLogModel *model);

/* Applies a new filter, and collapses all groups. The selected line stays selected if it passes the
 * filter. With `newest_first`, only the newest lines of a long log are filtered at once, and the
 * older lines follow from the main loop. */
void mux_log_model_set_filter(MuxLogModel *model, const MuxLogFilter *filter, bool newest_first);
/* Whether no older lines are still to come. */
bool mux_log_model_has_loaded_all_lines(MuxLogModel *model);

guint mux_log_model_count_lines(MuxLogModel *model);
/* How many rows pass the filter. */
uint64_t mux_log_model_count_rows(MuxLogModel *model);
/* `position` must be that of a line. */
MuxLogLine mux_log_model_get_line(MuxLogModel *model, guint position);
/* The position of the line with `key`, or else of the next, or else the number of lines. */
guint mux_log_model_find_line_position(MuxLogModel *model, uint64_t key);
/* The rows of `count` lines from `position` on: ascending uint64_t, each once. Unref it. */
GArray *mux_log_model_list_rows(MuxLogModel *model, guint position, guint count);
/* Does nothing to a line of one row. */
void mux_log_model_set_line_expanded(MuxLogModel *model, guint position, bool open);

/* Moves the cursor, and with `extend` selects all from where the selection began. A position past
 * the last line clears the selection. */
void mux_log_model_select(MuxLogModel *model, guint position, bool extend);
/* Selects the line that holds `row`, or none if it is not shown. With `open`, its group is opened.
 */
void mux_log_model_select_row(MuxLogModel *model, uint64_t row, bool open);
/* The line that was selected last, or MUX_LOG_NO_LINE. */
guint mux_log_model_get_cursor(MuxLogModel *model);
/* How many lines are selected, from the position `first` on. */
guint mux_log_model_get_selection(MuxLogModel *model, guint *first);
