#include "dialogs/edit-board.h"

#include "common/interaction.h"
#include "common/widgets.h"
#include "dialogs/add-device.h"
#include "dialogs/dialog.h"
#include "dialogs/edit-device.h"
#include "dialogs/edit-pin.h"
#include "dialogs/labels.h"
#include "dialogs/question.h"
#include "model/pins.h"
#include "model/properties.h"

#define MAX_QUOTED_CHARS 400

typedef struct {
    MuxBoardEditor *editor;
    MuxConnection *connection;
    MuxBoard *board; /* the board that the rows were built from */
    GtkListBox *devices, *pins;
    GtkLabel *note;
} EditorDialog;

typedef void (*RowFunc)(GtkWidget *button, EditorDialog *lists);

static void free_lists_members(void *data)
{
    const EditorDialog *lists = data;
    mux_board_unref(lists->board);
}

static int get_index(GtkWidget *button)
{
    GtkWidget *row = gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW);
    return gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row));
}

static MuxDevice *get_device(GtkWidget *button, const EditorDialog *lists)
{
    const MuxBoardDevice *device = lists->board->devices->pdata[get_index(button)];
    return device->device;
}

static const MuxBoardPin *get_pin(GtkWidget *button, const EditorDialog *lists)
{
    return lists->board->pins->pdata[get_index(button)];
}

static void add_device(void *editor, MuxDevice *device, MuxResultFunc func, void *owner)
{
    mux_board_editor_add_device(editor, device, func, owner);
}

static void on_add_device(GtkWidget *button, EditorDialog *lists)
{
    mux_add_device_show(button, mux_connection_get_catalog(lists->connection),
                        mux_connection_get_devices(lists->connection), NULL, add_device,
                        lists->editor);
}

static void on_edit_device(GtkWidget *button, EditorDialog *lists)
{
    mux_edit_device_show(button, lists->editor, lists->board, get_device(button, lists));
}

static void on_edit_labels(GtkWidget *button, EditorDialog *lists)
{
    mux_labels_show(button, lists->editor, get_device(button, lists));
}

static void on_remove_device(GtkWidget *button, EditorDialog *lists)
{
    mux_board_editor_remove_device(lists->editor, get_device(button, lists)->name);
}

static void on_add_pin(GtkWidget *button, EditorDialog *lists)
{
    mux_edit_pin_show(button, lists->editor, lists->board, NULL);
}

static void on_edit_pin(GtkWidget *button, EditorDialog *lists)
{
    mux_edit_pin_show(button, lists->editor, lists->board, get_pin(button, lists));
}

static void on_remove_pin(GtkWidget *button, EditorDialog *lists)
{
    mux_board_editor_remove_pin(lists->editor, get_pin(button, lists)->name);
}

static void add_button(AdwActionRow *row, const char *icon, const char *verb, const char *subject,
                       RowFunc func, EditorDialog *lists)
{
    g_autofree char *name = g_strjoin(" ", verb, subject, NULL);
    GtkWidget *button = mux_icon_button_new(icon, name);
    g_signal_connect(button, "clicked", G_CALLBACK(func), lists);
    adw_action_row_add_suffix(row, button);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
}

static void add_labels_button(AdwActionRow *row, const MuxDevice *device, EditorDialog *lists)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", "Names…", "has-frame", FALSE,
                                     "valign", GTK_ALIGN_CENTER, NULL);
    g_autofree char *name = g_strconcat("Name the inputs and outputs of ", device->name, NULL);
    mux_widget_set_accessible_name(button, name);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_widget_set_tooltip_text(button, name);
    g_signal_connect(button, "clicked", G_CALLBACK(on_edit_labels), lists);
    adw_action_row_add_suffix(row, button);
}

static void add_device_row(EditorDialog *lists, const MuxDevice *device)
{
    const MuxChip *chip = device->chip;
    g_autofree char *path = mux_path_format(&device->path);
    g_autoptr(GString) about = g_string_new(NULL);
    g_string_printf(about, "%s at %s", chip->name, path);
    for (size_t i = 0; i < chip->n_parameters; i++) {
        const MuxParameter *parameter = &chip->parameters[i];
        g_string_append_printf(about, " · %s %g %s%s", parameter->id, parameter->value,
                               parameter->unit ? parameter->unit : "",
                               parameter->is_given ? "" : " (assumed)");
    }
    AdwActionRow *row = mux_dialog_add_row(lists->devices, device->name, about->str);
    if (chip->n_blocks)
        add_labels_button(row, device, lists);
    add_button(row, "document-edit-symbolic", "Edit device", device->name, on_edit_device, lists);
    add_button(row, "user-trash-symbolic", "Remove device", device->name, on_remove_device, lists);
}

static void add_pin_row(EditorDialog *lists, const MuxBoardPin *pin)
{
    g_autofree char *about = mux_pins_describe(pin);
    AdwActionRow *row = mux_dialog_add_row(lists->pins, pin->name, about);
    add_button(row, "document-edit-symbolic", "Edit pin", pin->name, on_edit_pin, lists);
    add_button(row, "user-trash-symbolic", "Remove pin", pin->name, on_remove_pin, lists);
}

static void remove_all_rows(GtkListBox *list, bool will_have_rows)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    gtk_widget_set_visible(GTK_WIDGET(list), will_have_rows);
}

static void update_dialog(MuxDialog *dialog)
{
    EditorDialog *lists = mux_dialog_get_data(dialog);
    MuxBoard *board = mux_connection_get_board(lists->connection)->board;
    if (!board->path) {
        gtk_window_close(GTK_WINDOW(dialog));
        return;
    }
    if (mux_interaction_defer_if_user_is_busy(GTK_WIDGET(dialog), G_CALLBACK(update_dialog),
                                              dialog))
        return;
    mux_board_unref(lists->board);
    lists->board = mux_board_ref(board);
    remove_all_rows(lists->devices, board->devices->len > 0);
    for (guint i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *device = board->devices->pdata[i];
        add_device_row(lists, device->device);
    }
    remove_all_rows(lists->pins, board->pins->len > 0);
    for (guint i = 0; i < board->pins->len; i++)
        add_pin_row(lists, board->pins->pdata[i]);
    g_autofree char *path = mux_path_shorten(board->path);
    g_autofree char *note =
        g_strdup_printf("Each edit is saved to %s at once. To change connectors, links, sequences "
                        "or limits, open that file in a text editor.",
                        path);
    mux_label_set_text_or_hide(lists->note, note);
}

/* Shows a new problem in the dialog too, because the dialog may cover the window's message bar. */
static void on_problem(MuxDialog *dialog, GParamSpec *spec, MuxMessages *messages)
{
    const MuxProblem *problem = mux_messages_get_problem(messages);
    const bool is_about_file =
        problem->remedy == MUX_REMEDY_NONE || problem->remedy == MUX_REMEDY_BOARD_FILE;
    mux_dialog_show_error(dialog, problem->is_error && is_about_file ? problem->text : NULL);
}

static GtkListBox *add_section(MuxDialog *dialog, const char *title, const char *add, RowFunc func)
{
    GtkWidget *heading = mux_label_new(title, "heading");
    gtk_widget_set_hexpand(heading, TRUE);
    GtkWidget *button = gtk_button_new_with_label(add);
    g_signal_connect(button, "clicked", G_CALLBACK(func), mux_dialog_get_data(dialog));
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, heading);
    gtk_box_append(box, button);
    mux_dialog_add(dialog, GTK_WIDGET(box));
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(list), title);
    return list;
}

void mux_edit_board_show(GtkWidget *parent, MuxBoardEditor *editor)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && mux_board_editor_has_file(editor));
    MuxDialog *dialog = mux_dialog_new(parent, "Edit Board", NULL, 620);
    EditorDialog *lists = mux_dialog_new_data(dialog, sizeof *lists, free_lists_members);
    lists->editor = editor;
    lists->connection = mux_board_editor_get_connection(editor);
    lists->note = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    mux_dialog_add(dialog, GTK_WIDGET(lists->note));
    lists->devices = add_section(dialog, "Devices", "Add a Device…", on_add_device);
    lists->pins = add_section(dialog, "Pins", "Add a Pin…", on_add_pin);
    mux_dialog_add_action(dialog, "Open in _Editor", "win.open-board-in-editor");
    mux_signal_connect(dialog, mux_connection_get_messages(lists->connection), "notify::problem",
                       G_CALLBACK(on_problem));
    mux_widget_update_now_and_on_signal(dialog, lists->connection, "board-changed",
                                        G_CALLBACK(update_dialog));
    gtk_window_present(GTK_WINDOW(dialog));
}

void mux_edit_board_ask_before_saving(GtkWindow *parent, const MuxBoardDraft *draft,
                                      MuxBoardEditor *editor)
{
    g_return_if_fail(GTK_IS_WINDOW(parent) && draft && MUX_IS_BOARD_EDITOR(editor));
    const char *removed = mux_board_draft_get_removed_item_name(draft);
    g_autofree char *comments = mux_board_draft_list_lost_comments(draft);
    g_autoptr(GString) body = g_string_new(NULL);
    if (removed)
        g_string_printf(body, "“%s” is taken out of the board file. ", removed);
    g_string_append(body, "This cannot be undone here.");
    if (comments) {
        const glong length = g_utf8_strlen(comments, -1);
        g_autofree char *quoted = g_utf8_substring(comments, 0, MIN(length, MAX_QUOTED_CHARS));
        g_string_append_printf(body, " Your comments would be lost%s%s%s", length ? ":\n\n" : ".",
                               quoted, length > MAX_QUOTED_CHARS ? "…" : "");
    }
    const char *heading = removed ? "Remove It from the Board?" : "Lose These Comments?";
    AdwMessageDialog *question =
        mux_question_show(parent, heading, body->str, removed ? "_Remove" : "_Save Anyway");
    mux_signal_connect(editor, question, "response::agree",
                       G_CALLBACK(mux_board_editor_save_confirmed_draft));
}
