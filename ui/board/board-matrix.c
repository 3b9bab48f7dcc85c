#include "board/board-matrix.h"

#include "board/route-cell.h"
#include "board/signal-text.h"
#include "common/widgets.h"
#include "matrix/matrix.h"

/* The text at the end of each row has a fixed width, so that no crosspoint moves when the text
 * changes. */
#define WIDE_END_CHARS 34
#define NARROW_END_CHARS 18
#define MAX_COLUMNS_WITH_WIDE_END 8
#define ROWS_KEY "board-rows"

typedef struct {
    /* one cell for each input, and then the cell for "none"; a cell is NULL if no route is
     * possible */
    GtkWidget **cells;
    GtkWidget *end;
    char *summary;
} Row;

static void free_row_members(void *data)
{
    Row *row = data;
    g_free(row->cells);
    g_free(row->summary);
}

static void free_rows(void *rows)
{
    g_array_unref(rows);
}

/* Returns the board input of `column`, or NULL for the column "None". */
static const MuxBoardInput *get_input(const MuxBoard *board, size_t column)
{
    return column < board->inputs->len ? board->inputs->pdata[column] : NULL;
}

/* Whether the row needs a cell in `column`. `sources` are the inputs that the wiring can connect to
 * the row's output. */
static bool has_cell(const MuxBoard *board, GPtrArray *sources, size_t column)
{
    const MuxBoardInput *input = get_input(board, column);
    return !input || g_ptr_array_find(sources, input, NULL);
}

char *mux_board_matrix_make_layout_cache_key(const MuxBoard *board)
{
    g_return_val_if_fail(board, NULL);
    GString *key = g_string_new(NULL);
    for (guint i = 0; i < board->inputs->len; i++)
        g_string_append_printf(key, "%s=%s\n", get_input(board, i)->name,
                               get_input(board, i)->label);
    for (guint i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        g_autoptr(GPtrArray) sources = mux_board_list_inputs_that_can_reach(board, output);
        g_string_append_printf(key, "\n%s=%s\n", output->name, output->label);
        for (size_t column = 0; column < board->inputs->len; column++)
            g_string_append_c(key, has_cell(board, sources, column) ? '+' : '-');
    }
    return g_string_free(key, FALSE);
}

/* Sets the text that a screen reader says for the row, such as "monitor: Blu-ray (read)". */
static void update_row_summary(Row *row, MuxBoardModel *model, size_t index)
{
    const MuxBoardOutput *output = mux_board_model_get_board(model)->outputs->pdata[index];
    const MuxOutputSignals *signals = mux_board_model_get_signals_at_output(model, index);
    g_autofree char *inputs = mux_signal_text_name_inputs(signals);
    g_autofree char *text = mux_board_model_describe_output(model, index);
    const char *known = inputs ? inputs : "none";
    g_autofree char *summary = g_strdup_printf(
        "%s: %s (%s)%s%s", output->label, signals->source == MUX_SOURCE_UNKNOWN ? "unknown" : known,
        mux_source_name(signals->source), *text ? "; " : "", text);
    if (g_strcmp0(summary, row->summary) == 0)
        return;
    gtk_label_set_label(GTK_LABEL(row->end), text);
    mux_widget_set_accessible_name(row->end, summary);
    mux_widget_set_tooltip(row->end, *text ? summary : NULL);
    g_free(row->summary);
    row->summary = g_steal_pointer(&summary);
}

void mux_board_matrix_update(GtkWidget *matrix, MuxBoardModel *model)
{
    g_return_if_fail(MUX_IS_MATRIX(matrix) && MUX_IS_BOARD_MODEL(model));
    const MuxBoard *board = mux_board_model_get_board(model);
    GArray *rows = g_object_get_data(G_OBJECT(matrix), ROWS_KEY);
    for (guint i = 0; i < rows->len; i++) {
        Row *row = &g_array_index(rows, Row, i);
        update_row_summary(row, model, i);
        for (size_t column = 0; column <= board->inputs->len; column++) {
            if (!row->cells[column])
                continue;
            const MuxCrosspointAppearance appearance =
                mux_board_model_get_crosspoint_appearance(model, i, get_input(board, column));
            mux_cell_set_appearance_and_test_changed(MUX_CELL(row->cells[column]), &appearance);
        }
    }
}

static GtkWidget *new_row_summary(size_t n_columns)
{
    const int chars = n_columns > MAX_COLUMNS_WITH_WIDE_END ? NARROW_END_CHARS : WIDE_END_CHARS;
    GtkWidget *label = mux_label_new(NULL, "row-end");
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", chars, "max-width-chars",
                 chars, NULL);
    return label;
}

GtkWidget *mux_board_matrix_new(MuxBoardModel *model, GCallback on_pointed, void *data)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(model) && on_pointed, NULL);
    const MuxBoard *board = mux_board_model_get_board(model);
    const size_t n_columns = board->inputs->len + 1;
    MuxMatrix *matrix = mux_matrix_new(NULL);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(rows, free_row_members);
    g_object_set_data_full(G_OBJECT(matrix), ROWS_KEY, rows, free_rows);
    for (guint i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        g_autoptr(GPtrArray) sources = mux_board_list_inputs_that_can_reach(board, output);
        const Row row = { .cells = g_new0(GtkWidget *, n_columns),
                          .end = new_row_summary(n_columns) };
        for (size_t column = 0; column < n_columns; column++) {
            if (!has_cell(board, sources, column))
                continue;
            const MuxBoardRoute route = { .output = output, .input = get_input(board, column) };
            row.cells[column] = mux_route_cell_new(model, route);
            mux_widget_on_hover_or_focus_changed(row.cells[column], on_pointed, data);
        }
        mux_matrix_add_row(matrix, output->label, row.cells, n_columns, row.end);
        g_array_append_val(rows, row);
    }
    MuxInputs *inputs = mux_inputs_new();
    for (guint i = 0; i < board->inputs->len; i++)
        mux_inputs_add(inputs, get_input(board, i)->label, NULL, NULL);
    mux_inputs_add(inputs, "None", NULL, NULL);
    mux_matrix_group_rows_under_headings(matrix, "", inputs);
    return GTK_WIDGET(matrix);
}
