/* The model of the log's table. It has one line for each group of rows that passes the filter. If
 * the user opens a group, a line for each of its rows follows. The model also keeps the selection.
 * It emits "changed" when the lines change, and "selection-changed". */
#pragma once

#include "log/filter.h"

#define MUX_LOG_NO_LINE G_MAXUINT

typedef struct {
    /* The line's key. A line's position changes when other lines are added or removed, but its key
     * does not. Keys are in the same order as positions. */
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
/* Switches the model to `log`, and clears the selection. The model keeps a reference to the log. */
void mux_log_model_set_log(MuxLogModel *model, MuxLog *log);
MuxLog *mux_log_model_get_log(MuxLogModel *model);

/* Applies a new filter, and collapses all groups. The selected line stays selected if it passes the
 * filter. If `newest_first` is true, only the newest lines of a long log are filtered at once. The
 * older lines are added later, from the main loop. */
void mux_log_model_set_filter(MuxLogModel *model, const MuxLogFilter *filter, bool newest_first);
/* Whether all lines are loaded. After a change of the filter, the older lines are added a moment
 * later than the newest. */
bool mux_log_model_has_loaded_all_lines(MuxLogModel *model);

guint mux_log_model_count_lines(MuxLogModel *model);
/* Returns the number of rows that pass the filter. */
uint64_t mux_log_model_count_rows(MuxLogModel *model);
/* Returns the line at `position`, which must exist. */
MuxLogLine mux_log_model_get_line(MuxLogModel *model, guint position);
/* Returns the position of the line with `key`. If there is no such line, it returns the position of
 * the next line, or the number of lines. */
guint mux_log_model_find_line_position(MuxLogModel *model, uint64_t key);
/* Returns the row numbers (a list of uint64_t) in `count` lines, starting at `position`. They are
 * in ascending order, with no duplicates. Unref it. */
GArray *mux_log_model_list_rows(MuxLogModel *model, guint position, guint count);
/* Opens or closes the group at `position`. It does nothing if that line has only one row. */
void mux_log_model_set_line_expanded(MuxLogModel *model, guint position, bool open);

/* Selects the line at `position`. With `extend`, it selects all lines from the start of the
 * selection to that line. A position after the last line clears the selection. */
void mux_log_model_select(MuxLogModel *model, guint position, bool extend);
/* Selects the line that contains `row`. If the filter hides that row, it clears the selection. With
 * `open`, it also opens the row's group. */
void mux_log_model_select_row(MuxLogModel *model, uint64_t row, bool open);
/* Returns the position of the line that was selected last, or MUX_LOG_NO_LINE. */
guint mux_log_model_get_cursor(MuxLogModel *model);
/* Returns the number of selected lines, and sets `first` to the position of the first one. */
guint mux_log_model_get_selection(MuxLogModel *model, guint *first);
