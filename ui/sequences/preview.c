#include "sequences/preview.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "model/commands.h"
#include "model/properties.h"
#include "model/sequence-preview.h"

typedef struct {
    GtkWidget *parent;
    MuxConnection *connection;
    char *name;
    GtkGrid *grid;
    GtkLabel *summary;
} Preview;

static void free_preview_members(void *data)
{
    const Preview *preview = data;
    g_free(preview->name);
}

static void add_step(GtkGrid *grid, int row, const MuxSequenceStep *step, guint index)
{
    g_autofree char *number = g_strdup_printf("%u", index + 1);
    GtkWidget *labels[] = { mux_label_new(number, "dim-label numeric"),
                            mux_paragraph_new(step->text, "heading") };
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        g_object_set(labels[i], "margin-top", index ? 8 : 0, "yalign", 0.0, NULL);
    gtk_grid_attach(grid, labels[0], 0, row, 1, 1);
    gtk_grid_attach(grid, labels[1], 1, row, 2, 1);
}

static void add_operation(GtkGrid *grid, int row, const MuxSequenceRow *operation)
{
    GtkWidget *wire = mux_paragraph_new(operation->wire, "monospace");
    GtkWidget *meaning = mux_paragraph_new(operation->meaning, "dim-label");
    g_object_set(wire, "width-chars", 30, "hexpand", FALSE, "yalign", 0.0, NULL);
    g_object_set(meaning, "width-chars", 40, "yalign", 0.0, NULL);
    gtk_grid_attach(grid, wire, 1, row, 1, 1);
    gtk_grid_attach(grid, meaning, 2, row, 1, 1);
}

static void show_rows(GtkGrid *grid, const MuxSequence *sequence, const GArray *rows)
{
    mux_widget_clear(GTK_WIDGET(grid));
    int row = 0;
    guint next = 0;
    if (!sequence)
        return;
    for (guint i = 0; i < sequence->steps->len; i++) {
        add_step(grid, row++, sequence->steps->pdata[i], i);
        for (; rows && next < rows->len && g_array_index(rows, MuxSequenceRow, next).step == i;
             next++)
            add_operation(grid, row++, &g_array_index(rows, MuxSequenceRow, next));
    }
}

static void on_sequence_checked(void *dialog, void *operations, const GError *error)
{
    const Preview *preview = mux_dialog_get_data(dialog);
    const MuxBoard *board = mux_connection_get_board(preview->connection)->board;
    const GPtrArray *devices = mux_connection_get_devices(preview->connection);
    g_autoptr(GArray) rows = operations ? mux_sequence_preview(operations, board, devices) : NULL;
    show_rows(preview->grid, mux_board_find_sequence(board, preview->name, NULL), rows);
    mux_dialog_show_error(dialog, error ? error->message : NULL);
    mux_dialog_set_can_accept(dialog, !error);
    mux_label_set_text_or_hide(
        preview->summary,
        error ? "Nothing has been sent."
              : "Nothing has been sent. The writes of each step are listed below that step. A step "
                "with no list writes nothing. The sequence stops at the first step that fails.");
}

static void start_sequence_check(MuxDialog *dialog)
{
    const Preview *preview = mux_dialog_get_data(dialog);
    mux_dialog_set_can_accept(dialog, FALSE);
    mux_command_dry_run_sequence(preview->connection, preview->name, on_sequence_checked, dialog);
}

static void on_accepted(MuxDialog *dialog, const Preview *preview)
{
    gtk_widget_activate_action(preview->parent, "win.run-sequence", "s", preview->name);
    mux_dialog_close_unless_error(dialog, NULL);
}

void mux_sequence_preview_show(GtkWidget *parent, MuxConnection *connection, const char *name)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_CONNECTION(connection) && name);
    g_autofree char *title = g_strconcat("Sequence ", name, NULL);
    MuxDialog *dialog = mux_dialog_new(parent, title, "_Run", 760);
    Preview *preview = mux_dialog_new_data(dialog, sizeof *preview, free_preview_members);
    *preview = (Preview){
        .parent = parent,
        .connection = connection,
        .name = g_strdup(name),
        .grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 2, NULL),
        .summary = GTK_LABEL(mux_paragraph_new("Checking…", "dim-label note")),
    };
    gtk_widget_set_css_classes(GTK_WIDGET(preview->grid),
                               (const char *[]){ "card", "sequence-steps", NULL });
    mux_dialog_add(dialog, GTK_WIDGET(preview->grid));
    mux_dialog_add(dialog, GTK_WIDGET(preview->summary));
    const MuxBoard *board = mux_connection_get_board(connection)->board;
    show_rows(preview->grid, mux_board_find_sequence(board, name, NULL), NULL);
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), preview);
    /* The preview is made again if the board file changes, because Run must send exactly the steps
     * that are shown. */
    mux_signal_connect(dialog, connection, "board-changed", G_CALLBACK(start_sequence_check));
    start_sequence_check(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}
