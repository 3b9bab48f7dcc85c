#include "model/log-model.h"

/* Each line of the table has a 64-bit key. The high bits are the number of the first log row in the
 * line's group. The low bits are 0 for the group's summary line, 1 for its first row, 2 for its
 * second, and so on. */
#define KEY_SHIFT 16
#define FLAGS_MASK 0x7fff
#define NO_KEY G_MAXUINT64
/* After a change of the filter, this many of the newest rows are filtered first, so that they
 * appear within one frame. */
#define NEWEST_ROWS 20000

G_STATIC_ASSERT(MUX_LOG_GROUP_SPAN < 1 << KEY_SHIFT);

/* A compact form of MuxLogLine, in 16 bytes. A log can have a million lines. */
typedef struct {
    uint64_t key;
    uint16_t first, last; /* the line's first and last row, counted from the group's first row */
    uint16_t count;
    uint16_t flags : 15;
    bool is_open : 1;
} Line;

struct _MuxLogModel { /* NOLINT(bugprone-reserved-identifier) */
    GObject parent;
    MuxLog *log;
    MuxLogMatcher *matcher;
    GArray *lines;
    uint64_t low, high; /* the range of log rows that have been filtered into `lines` so far */
    uint64_t n_rows;
    uint64_t anchor, cursor; /* keys */
    guint completion;
};

G_DEFINE_FINAL_TYPE(MuxLogModel, mux_log_model, G_TYPE_OBJECT)

static guint changed_signal, selection_signal;

static Line *line_at(MuxLogModel *model, guint position)
{
    return &g_array_index(model->lines, Line, position);
}

static uint64_t get_group(const Line *line)
{
    return line->key >> KEY_SHIFT;
}

static bool is_inside_group(const Line *line)
{
    return line->key != get_group(line) << KEY_SHIFT;
}

static Line make_line(uint64_t row, const MuxRowInfo *info, bool child)
{
    const uint16_t offset = (uint16_t)(row - info->group);
    return (Line){ .key = info->group << KEY_SHIFT | (child ? offset + 1U : 0),
                   .first = offset,
                   .last = offset,
                   .count = 1,
                   .flags = info->flags & FLAGS_MASK };
}

guint mux_log_model_find_line_position(MuxLogModel *model, uint64_t key)
{
    g_return_val_if_fail(model, 0);
    guint low = 0, high = model->lines->len;
    /* The end of the list is tried first, because most new rows belong there. */
    if (high && line_at(model, high - 1)->key <= key)
        low = high - 1;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (line_at(model, middle)->key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static guint find_line_with_key(MuxLogModel *model, uint64_t key)
{
    const guint position = mux_log_model_find_line_position(model, key);
    return position < model->lines->len && line_at(model, position)->key == key ? position
                                                                                : MUX_LOG_NO_LINE;
}

static void add_row(MuxLogModel *model, uint64_t row, const MuxRowInfo *info)
{
    const Line line = make_line(row, info, false);
    const guint position = mux_log_model_find_line_position(model, line.key);
    model->n_rows++;
    if (position == model->lines->len) {
        g_array_append_vals(model->lines, &line, 1);
    } else if (line_at(model, position)->key != line.key) {
        g_array_insert_vals(model->lines, position, &line, 1);
    } else {
        Line *group = line_at(model, position);
        group->last = line.last;
        group->flags = (group->flags | line.flags) & FLAGS_MASK;
        group->count++;
        const Line child = make_line(row, info, true);
        if (group->is_open)
            g_array_insert_vals(model->lines, position + group->count, &child, 1);
    }
}

/* Adds the log rows from `from` up to `to` that pass the filter. A row is added only if its group
 * starts before the row `groups_end`. */
static void add_rows(MuxLogModel *model, uint64_t from, uint64_t to, uint64_t groups_end)
{
    for (uint64_t row = from; row < to; row++) {
        const MuxRowInfo info = mux_log_get_info(model->log, row);
        if (info.group < groups_end &&
            mux_log_matcher_accepts(model->matcher, model->log, row, &info))
            add_row(model, row, &info);
    }
}

static void set_selection(MuxLogModel *model, uint64_t anchor, uint64_t cursor)
{
    if (anchor == model->anchor && cursor == model->cursor)
        return;
    model->anchor = anchor;
    model->cursor = cursor;
    g_signal_emit(model, selection_signal, 0);
}

/* Emits "changed". If the selected line has gone, its group's line is selected instead, if that
 * still exists. */
static void emit_changed(MuxLogModel *model)
{
    uint64_t cursor = model->cursor, anchor = model->anchor;
    if (find_line_with_key(model, cursor) == MUX_LOG_NO_LINE)
        cursor = cursor >> KEY_SHIFT << KEY_SHIFT;
    if (find_line_with_key(model, cursor) == MUX_LOG_NO_LINE)
        cursor = anchor = NO_KEY;
    set_selection(model, find_line_with_key(model, anchor) == MUX_LOG_NO_LINE ? cursor : anchor,
                  cursor);
    g_signal_emit(model, changed_signal, 0);
}

/* Removes the lines of the rows before `first`, which the log has dropped. If a group has lost only
 * some of its rows, its line is rebuilt from the remaining rows. */
static void drop_rows_before(MuxLogModel *model, uint64_t first)
{
    const guint count = mux_log_model_find_line_position(model, first << KEY_SHIFT);
    uint64_t end = first;
    for (guint i = 0; i < count; i++) {
        const Line *line = line_at(model, i);
        model->n_rows -= is_inside_group(line) ? 0 : line->count;
        end = MAX(end, get_group(line) + line->last + 1);
    }
    g_array_remove_range(model->lines, 0, count);
    model->low = first;
    model->high = MAX(model->high, first);
    add_rows(model, first, end, first);
}

/* Adds lines for the log's new rows. Returns whether any line has changed. */
static bool add_new_log_rows(MuxLogModel *model)
{
    const uint64_t first = mux_log_get_first(model->log), end = mux_log_get_end(model->log);
    const bool dropped = first > model->low;
    if (dropped)
        drop_rows_before(model, first);
    const uint64_t n_rows = model->n_rows;
    add_rows(model, model->high, end, end);
    model->high = end;
    return dropped || model->n_rows != n_rows;
}

static void on_log_changed(MuxLogModel *model)
{
    if (add_new_log_rows(model))
        emit_changed(model);
}

static void rebuild_lines(MuxLogModel *model, uint64_t from)
{
    g_clear_handle_id(&model->completion, g_source_remove);
    g_array_set_size(model->lines, 0);
    model->n_rows = 0;
    model->low = model->high = from;
    add_new_log_rows(model);
}

static gboolean add_older_lines(void *data)
{
    MuxLogModel *model = data;
    rebuild_lines(model, mux_log_get_first(model->log));
    emit_changed(model);
    return G_SOURCE_REMOVE;
}

static void dispose(GObject *object)
{
    MuxLogModel *model = MUX_LOG_MODEL(object);
    g_clear_handle_id(&model->completion, g_source_remove);
    g_clear_object(&model->log);
    g_clear_pointer(&model->matcher, mux_log_matcher_free);
    g_clear_pointer(&model->lines, g_array_unref);
    G_OBJECT_CLASS(mux_log_model_parent_class)->dispose(object);
}

static void mux_log_model_class_init(MuxLogModelClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = dispose;
    changed_signal = g_signal_new("changed", MUX_TYPE_LOG_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    selection_signal = g_signal_new("selection-changed", MUX_TYPE_LOG_MODEL, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void mux_log_model_init(MuxLogModel *model)
{
    model->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    model->matcher = mux_log_matcher_new(&(MuxLogFilter){ 0 });
    model->anchor = model->cursor = NO_KEY;
}

MuxLogModel *mux_log_model_new(MuxLog *log)
{
    g_return_val_if_fail(log, NULL);
    MuxLogModel *model = g_object_new(MUX_TYPE_LOG_MODEL, NULL);
    mux_log_model_set_log(model, log);
    return model;
}

void mux_log_model_set_log(MuxLogModel *model, MuxLog *log)
{
    g_return_if_fail(MUX_IS_LOG_MODEL(model) && MUX_IS_LOG(log));
    set_selection(model, NO_KEY, NO_KEY);
    if (model->log)
        g_signal_handlers_disconnect_by_data(model->log, model);
    g_set_object(&model->log, log);
    g_signal_connect_object(log, "changed", G_CALLBACK(on_log_changed), model, G_CONNECT_SWAPPED);
    add_older_lines(model);
}

MuxLog *mux_log_model_get_log(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), NULL);
    return model->log;
}

void mux_log_model_set_filter(MuxLogModel *model, const MuxLogFilter *filter, bool newest_first)
{
    g_return_if_fail(MUX_IS_LOG_MODEL(model) && filter);
    mux_log_matcher_free(model->matcher);
    model->matcher = mux_log_matcher_new(filter);
    const uint64_t first = mux_log_get_first(model->log), end = mux_log_get_end(model->log);
    const bool in_two_steps = newest_first && end - first > NEWEST_ROWS;
    rebuild_lines(model, in_two_steps ? end - NEWEST_ROWS : first);
    /* Add the older lines after a short delay, so that a frame with the newest lines is drawn
     * first. */
    if (in_two_steps)
        model->completion =
            g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, 20, add_older_lines, model, NULL);
    emit_changed(model);
}

bool mux_log_model_has_loaded_all_lines(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), true);
    return !model->completion;
}

guint mux_log_model_count_lines(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), 0);
    return model->lines->len;
}

uint64_t mux_log_model_count_rows(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), 0);
    return model->n_rows;
}

MuxLogLine mux_log_model_get_line(MuxLogModel *model, guint position)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model) && position < model->lines->len,
                         (MuxLogLine){ 0 });
    const Line *line = line_at(model, position);
    const uint64_t group = get_group(line);
    return (MuxLogLine){ .key = line->key,
                         .first = group + line->first,
                         .last = group + line->last,
                         .count = line->count,
                         .flags = line->flags,
                         .is_open = line->is_open,
                         .is_child = is_inside_group(line) };
}

static void append_rows(MuxLogModel *model, const Line *line, GArray *rows)
{
    const uint64_t group = get_group(line);
    for (uint64_t row = group + line->first; row <= group + line->last; row++) {
        const MuxRowInfo info = mux_log_get_info(model->log, row);
        if (info.group == group && mux_log_matcher_accepts(model->matcher, model->log, row, &info))
            g_array_append_val(rows, row);
    }
}

static int compare_rows(const void *a, const void *b)
{
    const uint64_t *first = a, *second = b;
    return (*first > *second) - (*first < *second);
}

GArray *mux_log_model_list_rows(MuxLogModel *model, guint position, guint count)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model) && position + count <= model->lines->len, NULL);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (guint i = position; i < position + count; i++) {
        const Line *line = line_at(model, i);
        append_rows(model, line, rows);
        i += line->is_open ? line->count : 0;
    }
    /* Sort the rows. They can be out of order, because a repeated failure is listed in the line of
     * its first occurrence. */
    g_array_sort(rows, compare_rows);
    return rows;
}

void mux_log_model_set_line_expanded(MuxLogModel *model, guint position, bool open)
{
    g_return_if_fail(MUX_IS_LOG_MODEL(model) && position < model->lines->len);
    Line *line = line_at(model, position);
    if (line->count == 1 || line->is_open == open)
        return;
    line->is_open = open;
    if (open) {
        g_autoptr(GArray) rows = mux_log_model_list_rows(model, position, 1);
        g_autofree Line *children = g_new(Line, rows->len);
        for (guint i = 0; i < rows->len; i++) {
            const uint64_t row = g_array_index(rows, uint64_t, i);
            const MuxRowInfo info = mux_log_get_info(model->log, row);
            children[i] = make_line(row, &info, true);
        }
        g_array_insert_vals(model->lines, position + 1, children, rows->len);
    } else {
        g_array_remove_range(model->lines, position + 1, line->count);
    }
    emit_changed(model);
}

void mux_log_model_select(MuxLogModel *model, guint position, bool extend)
{
    g_return_if_fail(MUX_IS_LOG_MODEL(model));
    const uint64_t key = position < model->lines->len ? line_at(model, position)->key : NO_KEY;
    set_selection(model, extend && key != NO_KEY && model->anchor != NO_KEY ? model->anchor : key,
                  key);
}

void mux_log_model_select_row(MuxLogModel *model, uint64_t row, bool open)
{
    g_return_if_fail(MUX_IS_LOG_MODEL(model));
    guint position = MUX_LOG_NO_LINE;
    if (row >= model->low && row < model->high) {
        const MuxRowInfo info = mux_log_get_info(model->log, row);
        if (mux_log_matcher_accepts(model->matcher, model->log, row, &info))
            position = find_line_with_key(model, make_line(row, &info, false).key);
        if (position != MUX_LOG_NO_LINE && open)
            mux_log_model_set_line_expanded(model, position, true);
        if (position != MUX_LOG_NO_LINE && line_at(model, position)->is_open)
            position = find_line_with_key(model, make_line(row, &info, true).key);
    }
    mux_log_model_select(model, position, false);
}

guint mux_log_model_get_cursor(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), MUX_LOG_NO_LINE);
    return find_line_with_key(model, model->cursor);
}

guint mux_log_model_get_selection(MuxLogModel *model, guint *first)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model) && first, 0);
    *first = mux_log_model_find_line_position(model, MIN(model->anchor, model->cursor));
    if (model->cursor == NO_KEY)
        return 0;
    return mux_log_model_find_line_position(model, MAX(model->anchor, model->cursor) + 1) - *first;
}
