#include "actions.h"

#include "board-actions.h"
#include "check-actions.h"
#include "dialogs/add-device.h"
#include "dialogs/addresses.h"
#include "dialogs/doctor.h"
#include "dialogs/file-options.h"
#include "dialogs/labels.h"
#include "dialogs/listen-options.h"
#include "dialogs/save-preset.h"
#include "dialogs/scan.h"
#include "dialogs/shortcuts.h"
#include "model/commands.h"
#include "model/properties.h"
#include "pins/release-question.h"

typedef struct {
    GtkWidget *window;
    MuxModels *models;
} Context;

#define CONTEXT_KEY "action-context"

/* The conditions under which a GTK action of the window is enabled. */
typedef enum {
    OPEN = 1 << 0,   /* the adapter is open, and not listening */
    DEVICE = 1 << 1, /* a device is selected, and no preset is previewed */
    LISTED = 1 << 2, /* the selected device is on the bench's list, and no file is shown */
    EDITABLE = 1 << 3,
    SWITCH = 1 << 4, /* the selected device is a bus switch */
    PREVIEW = 1 << 5,
    STAGED = 1 << 6,
    SIMULATOR = 1 << 7,
    CAN_UNDO = 1 << 8,
    CAN_REDO = 1 << 9,
    CAN_LOAD = 1 << 10,
    CAN_LISTEN = 1 << 11,
    FILE_CHOICES = 1 << 12,
} Preconditions;

static MuxDevice *get_device(const Context *c)
{
    return mux_device_model_get_device(mux_shown_devices_get_selected_model(c->models->devices));
}

static void undo_or_redo(const Context *c, MuxDirection direction)
{
    mux_models_return_to_live_view(c->models);
    mux_editor_undo_or_redo(c->models->editor, direction);
}

static void undo(const Context *c)
{
    undo_or_redo(c, MUX_UNDO);
}

static void redo(const Context *c)
{
    undo_or_redo(c, MUX_REDO);
}

static void apply_staged(const Context *c)
{
    mux_editor_send_staged(c->models->editor);
}

static void discard_staged(const Context *c)
{
    mux_editor_discard_staged(c->models->editor);
}

static void retry_write(const Context *c)
{
    mux_editor_retry_failed_write(c->models->editor);
}

static void set_staging(MuxEditor *editor, bool staging)
{
    if (staging || mux_editor_check_nothing_staged(editor))
        g_object_set(editor, "staging", (gboolean)staging, NULL);
}

static void toggle_staging(const Context *c)
{
    set_staging(c->models->editor, !mux_editor_is_staging(c->models->editor));
}

static void resend_settings(const Context *c)
{
    mux_sender_resend_all_settings(c->models->sender);
}

static void mark_board_as_power_cycled(const Context *c)
{
    mux_sender_mark_board_power_cycled(c->models->sender);
}

static void stop_script(const Context *c)
{
    mux_sender_stop_script(c->models->sender);
}

static void reset_device(const Context *c)
{
    mux_editor_send_or_stage_device_reset(c->models->editor, get_device(c));
}

static void read_device_once(const Context *c)
{
    mux_poller_read(c->models->poller, get_device(c), MUX_READ_REGISTERS | MUX_READ_STATUS);
    mux_pin_poller_read(c->models->pin_poller);
}

static void acknowledge_alarms(const Context *c)
{
    mux_alarms_acknowledge(c->models->alarms);
}

/* If a sequence is running, tells the user and returns false. An action that releases the pins must
 * not start then: it would wait for the sequence to end, and then undo the pins that the sequence
 * has just set. */
static bool check_no_sequence_is_running(MuxModels *models)
{
    const char *name = mux_sender_get_sequence(models->sender, NULL);
    if (name)
        mux_messages_notify(models->messages,
                            "The sequence %s is running. Stop that sequence first", name);
    return !name;
}

/* Releases the adapter's pins, and then calls `func(window)`. If the adapter drives any pin, the
 * user is first asked to agree. `deed` is the text that says, in that question, what the user is
 * about to do. */
static void ask_to_release_pins_then_call(const Context *c, const char *deed,
                                          void (*func)(GtkWidget *window))
{
    MuxConnection *connection = c->models->connection;
    if (!check_no_sequence_is_running(c->models))
        return;
    AdwMessageDialog *question = mux_ask_before_releasing_pins(GTK_WINDOW(c->window), connection,
                                                               MUX_RELEASE_ON_REQUEST, deed, NULL);
    if (!question) {
        func(c->window);
        return;
    }
    mux_signal_connect(connection, question, "response::agree",
                       G_CALLBACK(mux_command_release_pins));
    mux_signal_connect(c->window, question, "response::agree", G_CALLBACK(func));
}

static void start_listening(GtkWidget *window)
{
    const Context *c = g_object_get_data(G_OBJECT(window), CONTEXT_KEY);
    mux_models_return_to_live_view(c->models);
    mux_connection_set_listening(c->models->connection, true);
}

static void toggle_listening(const Context *c)
{
    MuxConnection *connection = c->models->connection;
    if (mux_connection_get_state(connection) == MUX_CONNECTION_LISTENING) {
        mux_models_return_to_live_view(c->models);
        mux_connection_set_listening(connection, false);
    } else if (mux_connection_get_simulator(connection)) {
        mux_messages_notify(c->models->messages,
                            "The simulated board has no other controller to listen to");
    } else {
        ask_to_release_pins_then_call(c, "Listening", start_listening);
    }
}

static void on_adapter_change_confirmed(GObject *question, const char *response, MuxModels *models)
{
    mux_models_connect(models, g_object_get_data(question, "adapter"));
}

static void connect_to(const Context *c, const char *adapter)
{
    MuxModels *models = c->models;
    const bool leaves = g_strcmp0(adapter, mux_connection_get_info(models->connection)->id) != 0;
    if (leaves &&
        !(check_no_sequence_is_running(models) && mux_editor_check_nothing_staged(models->editor)))
        return;
    AdwMessageDialog *question =
        leaves ? mux_ask_before_releasing_pins(GTK_WINDOW(c->window), models->connection,
                                               MUX_RELEASE_BY_DISCONNECTING, "Changing the adapter",
                                               NULL)
               : NULL;
    if (!question) {
        mux_models_connect(models, adapter);
        return;
    }
    g_object_set_data_full(G_OBJECT(question), "adapter", g_strdup(adapter), g_free);
    g_signal_connect(question, "response::agree", G_CALLBACK(on_adapter_change_confirmed), models);
}

static void reconnect(const Context *c)
{
    const char *id = mux_connection_get_info(c->models->connection)->id;
    connect_to(c, id ? id : MUX_ADAPTER_DEFAULT);
}

static void disconnect(const Context *c)
{
    if (!check_no_sequence_is_running(c->models))
        return;
    MuxConnection *connection = c->models->connection;
    AdwMessageDialog *question = mux_ask_before_releasing_pins(
        GTK_WINDOW(c->window), connection, MUX_RELEASE_BY_DISCONNECTING, "Disconnecting", NULL);
    if (question)
        mux_signal_connect(connection, question, "response::agree",
                           G_CALLBACK(mux_connection_disconnect));
    else
        mux_connection_disconnect(connection);
}

static void use_simulator(const Context *c)
{
    connect_to(c, MUX_ADAPTER_SIMULATOR);
}

static void use_adapter(const Context *c)
{
    connect_to(c, MUX_ADAPTER_DEFAULT);
}

static void allow_clock_stretching(const Context *c)
{
    g_object_set(c->models->connection, "stretch", TRUE, NULL);
    mux_messages_notify(c->models->messages,
                        "The adapter now waits for chips that stretch the clock");
    if (!mux_messages_get_problem(c->models->messages)->can_retry)
        mux_messages_dismiss(c->models->messages);
}

static bool simulator_will_nack(MuxSimControls *simulator)
{
    gboolean refusing;
    g_object_get(simulator, "refusing", &refusing, NULL);
    return refusing;
}

static void toggle_simulated_nack(const Context *c)
{
    mux_sim_controls_set_nack_next_byte(c->models->simulator,
                                        !simulator_will_nack(c->models->simulator));
}

static void cycle_power(const Context *c)
{
    mux_history_clear(mux_sender_get_history(c->models->sender));
    mux_sim_controls_cycle_power(c->models->simulator);
    mux_shown_devices_refresh(c->models->devices);
}

static void add_device(void *models, MuxDevice *device, MuxResultFunc func, void *owner)
{
    mux_models_add_device(models, device, func, owner);
}

void mux_actions_show_add_device(GtkWidget *window, MuxModels *models, const MuxPath *path)
{
    g_autoptr(GPtrArray) shown = mux_devices_new();
    MuxDeviceModel *model;
    for (guint i = 0; (model = mux_shown_devices_get(models->devices, i)); i++)
        g_ptr_array_add(shown, mux_device_ref(mux_device_model_get_device(model)));
    mux_add_device_show(window, mux_connection_get_catalog(models->connection), shown, path,
                        add_device, models);
}

static void show_add_device(const Context *c)
{
    mux_actions_show_add_device(c->window, c->models, NULL);
}

static void on_scan_finished(void *window, void *scans, const GError *error)
{
    const Context *c = g_object_get_data(window, CONTEXT_KEY);
    MuxConnection *connection = c->models->connection;
    if (scans)
        mux_scan_show(window, mux_connection_get_catalog(connection),
                      mux_connection_get_devices(connection), scans, add_device, c->models);
}

static void scan_bus(const Context *c)
{
    mux_messages_dismiss(c->models->messages);
    mux_models_return_to_live_view(c->models);
    mux_command_scan(c->models->connection, NULL, on_scan_finished, c->window);
}

static void scan_channels(const Context *c)
{
    mux_command_scan(c->models->connection, get_device(c), on_scan_finished, c->window);
}

static void remove_device(const Context *c)
{
    mux_models_remove_device(c->models, get_device(c));
}

static void select_next_or_previous_device(MuxShownDevices *devices, bool forward)
{
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(devices));
    for (guint i = 0; i < count; i++) {
        MuxDeviceModel *next =
            mux_shown_devices_get(devices, (i + (forward ? 1 : count - 1)) % count);
        if (mux_shown_devices_get(devices, i) == mux_shown_devices_get_selected_model(devices))
            mux_shown_devices_select(devices, mux_device_model_get_device(next));
    }
    mux_shown_devices_refresh(devices);
}

static void next_device(const Context *c)
{
    select_next_or_previous_device(c->models->devices, true);
}

static void previous_device(const Context *c)
{
    select_next_or_previous_device(c->models->devices, false);
}

static void load_previewed_preset(const Context *c)
{
    mux_preview_send_or_stage_preset(c->models->preview);
}

static void dismiss_message(const Context *c)
{
    mux_messages_dismiss(c->models->messages);
}

/* Handles the Escape key. Each press closes one thing, such as a preview or a selected log row,
 * until the live bench is shown. */
static void close_preview_or_selection_on_escape(const Context *c)
{
    if (mux_preview_get_preset(c->models->preview))
        mux_preview_show(c->models->preview, NULL, NULL);
    else if (mux_shown_devices_get_shown_log_row(c->models->devices) != MUX_LOG_NO_ROW)
        mux_shown_devices_show_state_at_log_row(c->models->devices, MUX_LOG_NO_ROW);
    else
        dismiss_message(c);
}

static void close_file(const Context *c)
{
    mux_open_file_close(c->models->file);
}

static void cancel_reading_file(const Context *c)
{
    mux_open_file_cancel(c->models->file);
}

static void show_listen_options(const Context *c)
{
    mux_listen_options_show(c->window, c->models->connection);
}

static void show_file_options(const Context *c)
{
    mux_file_options_show(c->window, c->models->file);
}

static void show_labels(const Context *c)
{
    mux_labels_show(c->window, c->models->board_editor, get_device(c));
}

static void show_save(const Context *c)
{
    mux_save_preset_show(c->window, c->models->devices, c->models->messages,
                         mux_editor_get_staged(c->models->editor)->len > 0);
}

static void show_preset_addresses_dialog(const Context *c)
{
    mux_preset_addresses_dialog_show(c->window, c->models->preview);
}

/* Opens the wiring check, unless a sequence is running on a real adapter. A sequence on the
 * simulator may continue, because the check does not use the simulator. */
static void show_doctor(const Context *c)
{
    if (mux_connection_get_simulator(c->models->connection) ||
        check_no_sequence_is_running(c->models))
        mux_doctor_show(c->window, c->models->connection);
}

static void show_about(const Context *c)
{
    adw_show_about_window(
        GTK_WINDOW(c->window), "application-name", "muxbench", "application-icon", MUX_APP_ID,
        "version", MUX_VERSION, "license-type", GTK_LICENSE_MIT_X11, "comments",
        "A bench tool for signal switch chips on an I²C bus. It sets their routes, and records and "
        "decodes the bus. It has been tested against a model of the hardware only.",
        NULL);
}

static void show_shortcuts(const Context *c)
{
    mux_shortcuts_show(GTK_WINDOW(c->window));
}

/* The table of simple menu actions: those that take no parameter. */
static const struct {
    const char *name;
    void (*run)(const Context *c);
    Preconditions needs;
    bool toggles;
} plain[] = {
    { "undo", undo, CAN_UNDO },
    { "redo", redo, CAN_REDO },
    { "apply", apply_staged, STAGED | OPEN },
    { "discard", discard_staged, STAGED },
    { "retry", retry_write, OPEN },
    { "toggle-staging", toggle_staging },
    { "resend", resend_settings, OPEN },
    { "power-cycled", mark_board_as_power_cycled, OPEN },
    { "stop-script", stop_script },
    { "reset", reset_device, DEVICE | EDITABLE },
    { "read", read_device_once, LISTED | OPEN },
    { "acknowledge", acknowledge_alarms },
    { "listen", toggle_listening, CAN_LISTEN, true },
    { "listen-options", show_listen_options },
    { "reconnect", reconnect },
    { "disconnect", disconnect },
    { "simulate", use_simulator },
    { "use-adapter", use_adapter },
    { "use-stretch", allow_clock_stretching },
    { "refuse-byte", toggle_simulated_nack, SIMULATOR, true },
    { "cycle-power", cycle_power, SIMULATOR },
    { "add-chip", show_add_device },
    { "scan", scan_bus, OPEN },
    { "scan-channels", scan_channels, LISTED | SWITCH | OPEN },
    { "remove-chip", remove_device, DEVICE },
    { "next-chip", next_device },
    { "previous-chip", previous_device },
    { "load", load_previewed_preset, CAN_LOAD },
    { "dismiss", dismiss_message },
    { "back", close_preview_or_selection_on_escape },
    { "close-file", close_file },
    { "cancel-reading", cancel_reading_file },
    { "file-options", show_file_options, FILE_CHOICES },
    { "labels", show_labels, DEVICE | LISTED },
    { "save", show_save, DEVICE },
    { "addresses", show_preset_addresses_dialog, PREVIEW },
    { "doctor", show_doctor },
    { "about", show_about },
    { "shortcuts", show_shortcuts },
};

static Preconditions find_which_action_conditions_hold(MuxModels *models)
{
    const MuxConnectionState state = mux_connection_get_state(models->connection);
    const MuxDevice *device = mux_shown_devices_get_selected_device(models->devices);
    const bool is_open = state == MUX_CONNECTION_OPEN;
    const bool previewing = mux_preview_get_preset(models->preview);
    const bool listed =
        device && !mux_open_file_get_path(models->file) &&
        !(mux_shown_devices_get_flags(models->devices,
                                      mux_shown_devices_get_selected_model(models->devices)) &
          MUX_DEVICE_UNLISTED);
    const struct {
        Preconditions need;
        bool is_met;
    } facts[] = {
        { OPEN, is_open },
        { DEVICE, device && !previewing },
        { LISTED, listed },
        { EDITABLE, !mux_shown_devices_explain_device_read_only(models->devices) },
        { SWITCH, device && device->chip->channels },
        { PREVIEW, previewing },
        { STAGED, mux_editor_get_staged(models->editor)->len > 0 },
        { SIMULATOR, mux_connection_get_simulator(models->connection) },
        { CAN_UNDO, mux_editor_get_undo_or_redo_title(models->editor, MUX_UNDO) },
        { CAN_REDO, mux_editor_get_undo_or_redo_title(models->editor, MUX_REDO) },
        { CAN_LOAD, mux_preview_get_changes(models->preview)->len &&
                        (is_open || mux_editor_is_staging(models->editor)) },
        { CAN_LISTEN, is_open || state == MUX_CONNECTION_LISTENING },
        { FILE_CHOICES, mux_open_file_has_read_options(models->file) },
    };
    Preconditions met = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(facts); i++)
        met |= facts[i].is_met ? facts[i].need : 0;
    return met;
}

static void on_action_without_argument(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    size_t i = 0;
    while (!g_str_equal(plain[i].name, g_action_get_name(G_ACTION(action))))
        i++;
    /* Check the action's conditions again, because the models may have changed since it was
     * enabled. */
    if (!(plain[i].needs & ~find_which_action_conditions_hold(c->models)))
        plain[i].run(c);
}

static void on_adapter_chosen(GSimpleAction *action, GVariant *id, void *data)
{
    const Context *c = data;
    connect_to(c, g_variant_get_string(id, NULL));
}

static void on_staging_toggled(GSimpleAction *action, GVariant *on, void *data)
{
    const Context *c = data;
    set_staging(c->models->editor, g_variant_get_boolean(on));
}

static void add_action_for_property(GActionMap *map, const char *name, void *object,
                                    const char *property)
{
    g_autoptr(GPropertyAction) action = g_property_action_new(name, object, property);
    g_action_map_add_action(map, G_ACTION(action));
}

void mux_actions_add(GtkApplicationWindow *window, MuxModels *models)
{
    static const GActionEntry choices[] = {
        { "adapter", on_adapter_chosen, "s", "''" },
        { "staging", on_staging_toggled, "b", "false" },
    };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models);
    Context *c = g_memdup2(&(Context){ .window = GTK_WIDGET(window), .models = models }, sizeof *c);
    g_object_set_data_full(G_OBJECT(window), CONTEXT_KEY, c, g_free);
    GActionMap *map = G_ACTION_MAP(window);
    g_action_map_add_action_entries(map, choices, G_N_ELEMENTS(choices), c);
    for (size_t i = 0; i < G_N_ELEMENTS(plain); i++) {
        const GActionEntry entry = { .name = plain[i].name,
                                     .activate = on_action_without_argument,
                                     .parameter_type = NULL,
                                     .state = plain[i].toggles ? "false" : NULL };
        g_action_map_add_action_entries(map, &entry, 1, c);
    }
    add_action_for_property(map, "speed", models->connection, "speed");
    add_action_for_property(map, "stretch", models->connection, "stretch");
    add_action_for_property(map, "pause-polls", models->poller, "paused");
    mux_board_actions_add(window, models);
    mux_check_actions_add(window, models);
    mux_shortcuts_install(GTK_WINDOW(window));
}

static GSimpleAction *find_window_action(GtkApplicationWindow *window, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
}

void mux_actions_update(GtkApplicationWindow *window, MuxModels *models)
{
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models);
    const Preconditions met = find_which_action_conditions_hold(models);
    for (size_t i = 0; i < G_N_ELEMENTS(plain); i++)
        g_simple_action_set_enabled(find_window_action(window, plain[i].name),
                                    !(plain[i].needs & ~met));
    const char *id = mux_connection_get_info(models->connection)->id;
    const MuxConnectionState state = mux_connection_get_state(models->connection);
    g_simple_action_set_state(find_window_action(window, "adapter"),
                              g_variant_new_string(met & CAN_LISTEN ? id : ""));
    g_simple_action_set_state(find_window_action(window, "staging"),
                              g_variant_new_boolean(mux_editor_is_staging(models->editor)));
    g_simple_action_set_state(find_window_action(window, "listen"),
                              g_variant_new_boolean(state == MUX_CONNECTION_LISTENING));
    g_simple_action_set_state(find_window_action(window, "refuse-byte"),
                              g_variant_new_boolean(simulator_will_nack(models->simulator)));
}
