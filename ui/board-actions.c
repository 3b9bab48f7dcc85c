#include "board-actions.h"

#include "common/widgets.h"
#include "dialogs/board-mistakes.h"
#include "dialogs/edit-board.h"
#include "dialogs/files.h"
#include "model/commands.h"
#include "model/pins.h"
#include "model/properties.h"
#include "pins/release-question.h"
#include "sequences/preview.h"

#define CONTEXT_KEY "board-context"

typedef struct {
    GtkWidget *window;
    MuxModels *models;
    GMenu *recent; /* the menu of recent boards; NULL until the main menu is first opened */
} Context;

static Context *get_context(void *window)
{
    return g_object_get_data(window, CONTEXT_KEY);
}

/* The file */

static void open_board(const char *path, void *data)
{
    const Context *c = data;
    if (!mux_editor_check_nothing_staged(c->models->editor))
        return;
    mux_messages_dismiss(c->models->messages);
    mux_models_return_to_live_view(c->models);
    mux_board_file_open(c->models->board_file, path);
}

void mux_board_actions_open(GtkApplicationWindow *window, const char *path)
{
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && path);
    open_board(path, get_context(window));
}

static void on_open_board(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    mux_file_chooser_show_open(c->window, open_board, c);
}

static void on_open_recent(GSimpleAction *action, GVariant *path, void *data)
{
    open_board(g_variant_get_bytestring(path), data);
}

static void on_close_board(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    if (mux_editor_check_nothing_staged(c->models->editor))
        mux_board_file_close(c->models->board_file);
}

static void save_devices(const char *path, void *board_file)
{
    mux_board_file_save_devices(board_file, path);
}

static void on_save_board(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    mux_file_chooser_show_save(c->window, "Save Devices as a Board", "board.yaml", save_devices,
                               c->models->board_file);
}

/* Opens the dialog that edits the board file. If there is no board file yet, it first asks the user
 * to save one. */
static void on_edit_board(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    if (mux_board_file_get_mistakes(c->models->board_file))
        mux_board_mistakes_show(c->window, c->models->board_file);
    else if (mux_board_editor_has_file(c->models->board_editor))
        mux_edit_board_show(c->window, c->models->board_editor);
    else
        on_save_board(action, target, data);
}

static void on_show_mistakes(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    mux_board_mistakes_show(c->window, c->models->board_file);
}

/* Opens the board file in the user's editor for plain text, if there is one. The default program
 * for YAML files may be a web browser. */
static void on_open_in_editor(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    const char *path = mux_board_file_get_path(c->models->board_file);
    g_autoptr(GAppInfo) editor = g_app_info_get_default_for_type("text/plain", FALSE);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    if (editor && g_app_info_launch(editor, &(GList){ .data = file }, NULL, &error))
        return;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(c->window), path);
    mux_messages_notify(c->models->messages,
                        "%s\nOpen %s in any editor. Its path is on the clipboard.",
                        error ? error->message : "No text editor is set up on this desktop", path);
}

static void fill_recent_boards_menu(GtkWidget *window)
{
    const Context *c = get_context(window);
    g_auto(GStrv) paths = mux_board_file_list_recent(c->models->board_file);
    g_menu_remove_all(c->recent);
    for (size_t i = 0; paths[i]; i++) {
        g_autofree char *label = mux_path_shorten(paths[i]);
        mux_menu_append_choice(c->recent, label, "win.open-recent-board",
                               g_variant_new_bytestring(paths[i]));
    }
}

GMenuModel *mux_board_actions_get_recent(GtkApplicationWindow *window)
{
    g_return_val_if_fail(GTK_IS_APPLICATION_WINDOW(window), NULL);
    Context *c = get_context(window);
    if (!c->recent) {
        c->recent = g_menu_new();
        mux_widget_update_now_and_on_signal(window, c->models->board_file, "recent-changed",
                                            G_CALLBACK(fill_recent_boards_menu));
    }
    return G_MENU_MODEL(c->recent);
}

/* The GTK actions for pins and sequences */

/* Returns whether a pin change or a sequence may be sent now. Those cannot be staged, so they are
 * refused in staged mode, and whenever the board is read-only. The user is told the reason. */
static bool check_may_send_now(MuxModels *models, const char *what)
{
    const char *lock = mux_connection_get_board(models->connection)->problem
                           ? "the board file has mistakes"
                           : mux_shown_devices_explain_board_read_only(models->devices);
    const bool is_staging = mux_editor_is_staging(models->editor);
    if (lock)
        mux_messages_notify(models->messages, "Nothing was sent: %s", lock);
    else if (is_staging)
        mux_messages_notify(
            models->messages,
            "Nothing was sent: %s cannot be staged. Switch from Staged to Live first", what);
    return !lock && !is_staging;
}

static void on_set_pin(GSimpleAction *action, GVariant *setting, void *data)
{
    const Context *c = data;
    if (!check_may_send_now(c->models, "a pin"))
        return;
    const MuxBoard *board = mux_connection_get_board(c->models->connection)->board;
    g_auto(GStrv) settings =
        mux_pins_list_settings_needed_to_set_pin(board, g_variant_get_string(setting, NULL));
    mux_sender_set_pins(c->models->sender, settings);
}

static void on_release_pins(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    MuxConnection *connection = c->models->connection;
    AdwMessageDialog *question = mux_ask_before_releasing_pins(
        GTK_WINDOW(c->window), connection, MUX_RELEASE_ON_REQUEST, "This", NULL);
    if (question)
        mux_signal_connect(connection, question, "response::agree",
                           G_CALLBACK(mux_command_release_pins));
}

static void on_run_sequence(GSimpleAction *action, GVariant *name, void *data)
{
    const Context *c = data;
    if (check_may_send_now(c->models, "a sequence"))
        mux_sender_run_sequence(c->models->sender, g_variant_get_string(name, NULL));
}

static void on_preview_sequence(GSimpleAction *action, GVariant *name, void *data)
{
    const Context *c = data;
    mux_sequence_preview_show(c->window, c->models->connection, g_variant_get_string(name, NULL));
}

static void enable_action(GtkWidget *window, const char *name, bool enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(window), name);
    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

static void update_actions(GtkWidget *window)
{
    MuxModels *models = get_context(window)->models;
    const MuxBoard *board = mux_connection_get_board(models->connection)->board;
    const bool has_file = mux_board_file_get_path(models->board_file) != NULL;
    const bool has_mistakes = mux_board_file_get_mistakes(models->board_file) != NULL;
    const bool is_open = mux_connection_get_state(models->connection) == MUX_CONNECTION_OPEN;
    const bool can_run = is_open && !mux_sender_get_sequence(models->sender, NULL);
    enable_action(window, "close-board", has_file || has_mistakes);
    enable_action(window, "open-board-in-editor", has_file);
    enable_action(window, "save-board", !board->name && board->devices->len > 0);
    enable_action(window, "edit-board", has_file || board->devices->len > 0);
    enable_action(window, "release-pins",
                  can_run && mux_connection_get_board(models->connection)->holds_pins);
    enable_action(window, "run-sequence", can_run);
    enable_action(window, "preview-sequence", can_run);
}

static void free_context(void *data)
{
    g_autofree Context *c = data;
    g_clear_object(&c->recent);
}

void mux_board_actions_add(GtkApplicationWindow *window, MuxModels *models)
{
    static const GActionEntry entries[] = {
        { .name = "open-board", .activate = on_open_board },
        { .name = "open-recent-board", .activate = on_open_recent, .parameter_type = "ay" },
        { .name = "close-board", .activate = on_close_board },
        { .name = "save-board", .activate = on_save_board },
        { .name = "edit-board", .activate = on_edit_board },
        { .name = "board-mistakes", .activate = on_show_mistakes },
        { .name = "open-board-in-editor", .activate = on_open_in_editor },
        { .name = "set-pin", .activate = on_set_pin, .parameter_type = "s" },
        { .name = "release-pins", .activate = on_release_pins },
        { .name = "run-sequence", .activate = on_run_sequence, .parameter_type = "s" },
        { .name = "preview-sequence", .activate = on_preview_sequence, .parameter_type = "s" },
    };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models);
    Context *c = g_new(Context, 1);
    *c = (Context){ .window = GTK_WIDGET(window), .models = models };
    g_object_set_data_full(G_OBJECT(window), CONTEXT_KEY, c, free_context);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), c);
    mux_signal_connect(window, models->board_editor, "question",
                       G_CALLBACK(mux_edit_board_ask_before_saving));
    mux_signal_connect(window, models->board_file, "changed", G_CALLBACK(update_actions));
    mux_signal_connect(window, models->sender, "notify::script", G_CALLBACK(update_actions));
    mux_signal_connect(window, models->connection, "notify::state", G_CALLBACK(update_actions));
    mux_widget_update_now_and_on_signal(window, models->connection, "pins-changed",
                                        G_CALLBACK(update_actions));
}
