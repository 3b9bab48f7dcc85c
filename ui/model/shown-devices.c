#include "model/shown-devices.h"

#include "bench/snapshot.h"
#include "log/format.h"
#include "model/changes.h"
#include "model/properties.h"
#include "model/wording.h"

struct _MuxShownDevices {
    GObject parent;
    MuxDeviceSources from;
    GPtrArray *models;
    MuxDeviceModel *selected;
    char *key, *previous_key;
    MuxBoard *board; /* or NULL */
    bool board_is_chosen, shows_board;
    bool key_is_new; /* true if a device was chosen by its key since the last refresh */
    /* true if the selected device is no longer on the bench, and is shown only because the user is
     * still working on its page */
    bool selected_has_left;
    GArray *failed_paths; /* a list of MuxPath: the devices whose latest write failed */
    uint64_t row;
    guint source;
};

static GType get_item_type(GListModel *list)
{
    return MUX_TYPE_DEVICE_MODEL;
}

static guint get_n_items(GListModel *list)
{
    return MUX_SHOWN_DEVICES(list)->models->len;
}

static void *get_item(GListModel *list, guint position)
{
    MuxDeviceModel *model = mux_shown_devices_get(MUX_SHOWN_DEVICES(list), position);
    return model ? g_object_ref(model) : NULL;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MuxShownDevices, mux_shown_devices, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static char *make_key(const MuxDevice *device)
{
    g_autofree char *path = mux_path_format(&device->path);
    return g_strconcat(device->chip->id, "@", path, NULL);
}

static MuxDeviceModel *find_model(const GPtrArray *models, const char *key)
{
    if (!key)
        return NULL;
    for (guint i = 0; i < models->len; i++) {
        g_autofree char *own = make_key(mux_device_model_get_device(models->pdata[i]));
        if (g_str_equal(own, key))
            return models->pdata[i];
    }
    return NULL;
}

/* Returns the changes of the previewed preset. If there is no preview, it returns the staged
 * changes. */
static const GPtrArray *get_previewed_or_staged_changes(const MuxShownDevices *self)
{
    return mux_preview_get_preset(self->from.preview) ? mux_preview_get_changes(self->from.preview)
                                                      : mux_editor_get_staged(self->from.editor);
}

static void copy_label(void *id, void *label, void *labels)
{
    g_hash_table_insert(labels, g_strdup(id), g_strdup(label));
}

/* Returns the device with the labels that the change would give it. Unref the result. */
static MuxDevice *copy_device_with_labels_of_change(const MuxChange *change)
{
    if (!change->labels || !g_hash_table_size(change->labels))
        return mux_device_ref(change->device);
    MuxDevice *device = mux_device_copy(change->device);
    g_hash_table_unref(device->labels);
    device->labels = mux_labels_new();
    g_hash_table_foreach(change->device->labels, copy_label, device->labels);
    g_hash_table_foreach(change->labels, copy_label, device->labels);
    return device;
}

/* Unref the result. */
static GPtrArray *list_devices(const MuxShownDevices *self, const GPtrArray *pending)
{
    const bool in_file = mux_open_file_get_path(self->from.file);
    const GPtrArray *bench = mux_connection_get_devices(self->from.connection);
    const GPtrArray *own = in_file ? mux_open_file_get_devices(self->from.file) : bench;
    GPtrArray *devices = mux_devices_new();
    for (guint i = 0; i < own->len; i++) {
        MuxDevice *live = mux_devices_find_same(bench, own->pdata[i]);
        if (in_file || !mux_changes_find(pending, own->pdata[i]))
            g_ptr_array_add(devices, mux_device_ref(live ? live : own->pdata[i]));
    }
    if (!in_file) {
        for (guint i = 0; i < pending->len; i++)
            g_ptr_array_add(devices, copy_device_with_labels_of_change(pending->pdata[i]));
    }
    mux_devices_sort(devices);
    return devices;
}

static void update_models(MuxShownDevices *self, const GPtrArray *devices)
{
    bool same = devices->len == self->models->len;
    for (guint i = 0; i < devices->len; i++) {
        if (!same)
            break;
        same = mux_device_is_same(devices->pdata[i],
                                  mux_device_model_get_device(self->models->pdata[i]));
    }
    if (same)
        return;
    g_autoptr(GPtrArray) old = self->models;
    self->models = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < devices->len; i++) {
        g_autofree char *key = make_key(devices->pdata[i]);
        MuxDeviceModel *model = find_model(old, key);
        g_ptr_array_add(self->models,
                        model ? g_object_ref(model) : mux_device_model_new(devices->pdata[i]));
        if (!model)
            g_signal_emit_by_name(self, "added", self->models->pdata[i]);
    }
    g_list_model_items_changed(G_LIST_MODEL(self), 0, old->len, devices->len);
}

static void update_past_states(MuxShownDevices *self, MuxDeviceModel *model)
{
    const char *file = mux_open_file_get_path(self->from.file);
    MuxDevice *device = mux_device_model_get_device(model);
    if (file)
        device = mux_devices_find_same(mux_open_file_get_devices(self->from.file), device);
    if (self->row == MUX_LOG_NO_ROW) {
        g_autofree char *name = file ? g_filename_display_basename(file) : NULL;
        g_autofree char *when = file ? g_strconcat("at the end of ", name, NULL) : NULL;
        mux_device_model_show_past_state(model, file ? device : NULL, when);
        return;
    }
    MuxLog *log = mux_shown_devices_get_log(self);
    const MuxChip *chip = NULL;
    g_autoptr(MuxState) state = mux_log_get_state(log, self->row, &device->path, &chip);
    g_autoptr(MuxDevice) past = mux_device_copy(device);
    mux_state_free(past->state);
    past->state = state && g_str_equal(chip->id, device->chip->id)
                      ? mux_state_convert_to_description(state, device->chip)
                      : mux_state_new(device->chip, MUX_SOURCE_UNKNOWN);
    past->lost_state = past->may_have_lost_state = false;
    past->held_by = NULL;
    const MuxEntry *entry = mux_log_peek_without_state(log, self->row);
    g_autoptr(GString) when = g_string_new("after the selected row");
    if (entry && mux_log_has_times(log))
        mux_format_time(entry->time_ns, g_string_assign(when, "at "));
    mux_device_model_show_past_state(model, past, when->str);
}

static bool find_path_among_failed_writes(const MuxShownDevices *self, const MuxPath *path,
                                          guint *position)
{
    for (*position = 0; *position < self->failed_paths->len; ++*position) {
        if (mux_path_equal(&g_array_index(self->failed_paths, MuxPath, *position), path))
            return true;
    }
    return false;
}

static bool has_failed_write(MuxShownDevices *self, const MuxDevice *device)
{
    guint position;
    if (self->row == MUX_LOG_NO_ROW)
        return !mux_open_file_get_path(self->from.file) &&
               find_path_among_failed_writes(self, &device->path, &position);
    const MuxEntry *entry = mux_log_peek_without_state(mux_shown_devices_get_log(self), self->row);
    return entry && mux_entry_is_write(entry) && entry->txn->outcome != MUX_OUTCOME_DONE &&
           !(mux_log_get_info(mux_shown_devices_get_log(self), self->row).flags &
             MUX_ROW_WAITING) &&
           mux_path_equal(&device->path,
                          &(MuxPath){ .via = entry->via, .address = entry->address });
}

/* If the user is working on the selected device's page, this keeps that device in `devices`, with
 * its current layout, even if it was removed from the bench. Returns whether it did so. */
static bool keep_selected_device_while_user_is_busy(MuxShownDevices *self, GPtrArray *devices)
{
    self->selected_has_left = false;
    if (!self->selected || self->key_is_new || mux_open_file_get_path(self->from.file))
        return false;
    MuxDevice *shown = mux_device_model_get_device(self->selected);
    MuxDevice *latest = mux_devices_find_same(devices, shown);
    /* The device that the user chose earlier may be missing from the list. If the list grows, that
     * device may be back, and would then replace the selected one. */
    const bool list_grows = devices->len > self->models->len;
    gboolean holds = FALSE;
    if (!latest || !mux_devices_can_share_widgets(shown, latest) || list_grows)
        g_signal_emit_by_name(self, "hold-selected", &holds);
    if (!holds)
        return false;
    self->selected_has_left = !latest;
    MuxDevice *held = mux_device_copy_with_description(latest ? latest : shown, shown->chip);
    mux_device_set_name(held, shown->is_named ? shown->name : NULL);
    g_hash_table_unref(held->labels);
    held->labels = g_hash_table_ref(shown->labels);
    g_ptr_array_remove(devices, latest);
    g_ptr_array_add(devices, held);
    mux_devices_sort(devices);
    return true;
}

/* Returns the device to select. If the user has not chosen one, it prefers a device that has routes
 * and can be read back. */
static MuxDeviceModel *choose_device_to_select(const MuxShownDevices *self)
{
    MuxDeviceModel *model = find_model(self->models, self->key);
    model = model ? model : find_model(self->models, self->previous_key);
    if (!model && g_ptr_array_find(self->models, self->selected, NULL))
        return self->selected;
    for (guint i = 0; i < self->models->len; i++) {
        if (model)
            break;
        const MuxChip *chip = mux_device_model_get_device(self->models->pdata[i])->chip;
        if (chip->readable && chip->n_blocks && !chip->channels)
            model = self->models->pdata[i];
    }
    return model || !self->models->len ? model : self->models->pdata[0];
}

static void update_board(MuxShownDevices *self)
{
    MuxBoard *board = mux_connection_get_board(self->from.connection)->board;
    const bool is_shown =
        board->name || (self->models->len && !mux_open_file_get_path(self->from.file));
    g_autoptr(MuxBoard) old = self->board;
    self->board = is_shown ? mux_board_ref(board) : NULL;
}

static bool should_show_board(const MuxShownDevices *self)
{
    if (!self->board || self->board_is_chosen)
        return self->board != NULL;
    const bool has_connectors = self->board->inputs->len && self->board->outputs->len;
    const bool device_is_chosen =
        find_model(self->models, self->key) || find_model(self->models, self->previous_key);
    return has_connectors && !device_is_chosen;
}

/* Updates the properties "selected" and "shows-board". Both are set before either is notified.
 * Otherwise the window would build a page and then hide it at once. */
static void update_selection(MuxShownDevices *self)
{
    g_object_freeze_notify(G_OBJECT(self));
    if (g_set_object(&self->selected, choose_device_to_select(self)))
        g_object_notify(G_OBJECT(self), "selected");
    mux_property_set_bool(self, "shows-board", &self->shows_board, should_show_board(self));
    g_object_thaw_notify(G_OBJECT(self));
}

void mux_shown_devices_refresh(MuxShownDevices *self)
{
    g_return_if_fail(MUX_IS_SHOWN_DEVICES(self));
    g_clear_handle_id(&self->source, g_source_remove);
    const GPtrArray *bench = mux_connection_get_devices(self->from.connection);
    g_autoptr(GPtrArray) asked = mux_changes_new();
    if (!mux_preview_get_preset(self->from.preview))
        mux_sender_collect_queued_changes(self->from.sender, asked);
    mux_changes_merge(asked, get_previewed_or_staged_changes(self));
    g_autoptr(GPtrArray) pending = mux_changes_copy_for_current_devices(asked, bench);
    g_autoptr(GPtrArray) failed = mux_changes_copy_for_current_devices(
        mux_sender_get_failed_changes(self->from.sender), bench);
    g_autoptr(GPtrArray) devices = list_devices(self, pending);
    const bool is_held = keep_selected_device_while_user_is_busy(self, devices);
    self->key_is_new = false;
    update_models(self, devices);
    update_board(self);

    const bool editable =
        !mux_shown_devices_explain_board_read_only(self) && !self->selected_has_left;
    for (guint i = 0; i < devices->len; i++) {
        MuxDeviceModel *model = self->models->pdata[i];
        MuxDevice *device = devices->pdata[i];
        const MuxChange *asks = mux_changes_find(pending, device);
        const MuxChange *lost = mux_changes_find(failed, device);
        mux_device_model_set_device(model, device);
        mux_device_model_set_patches(model, asks ? asks->patch : NULL, lost ? lost->patch : NULL);
        mux_device_model_set_editable(model, editable && !device->held_by);
        if (!is_held || model != self->selected)
            mux_device_model_set_wired_neighbours(
                model,
                self->board ? mux_neighbours_new_from_board_wiring(self->board, device) : NULL);
        mux_device_model_set_problem(model, mux_poller_get_problem(self->from.poller, device));
        mux_device_model_set_write_failed(model, has_failed_write(self, device));
        update_past_states(self, model);
    }
    if (!is_held)
        update_selection(self);
    g_signal_emit_by_name(self, "changed");
}

static gboolean on_refresh_due(void *data)
{
    MuxShownDevices *self = data;
    self->source = 0;
    mux_shown_devices_refresh(self);
    return G_SOURCE_REMOVE;
}

/* Refreshes after all events of this main loop iteration, and before the next frame is drawn. */
static void refresh_soon(MuxShownDevices *self)
{
    if (!self->source)
        self->source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_refresh_due, self, NULL);
}

MuxDeviceModel *mux_shown_devices_get(MuxShownDevices *self, guint position)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    return position < self->models->len ? self->models->pdata[position] : NULL;
}

MuxDeviceModel *mux_shown_devices_get_selected_model(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    return self->selected;
}

MuxDevice *mux_shown_devices_get_selected_device(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    return self->selected ? mux_device_model_get_shown_device(self->selected) : NULL;
}

MuxDeviceFlags mux_shown_devices_get_flags(MuxShownDevices *self, MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self) && MUX_IS_DEVICE_MODEL(model), 0);
    const MuxDevice *device = mux_device_model_get_device(model);
    if (model == self->selected && self->selected_has_left)
        return MUX_DEVICE_LEFT;
    const MuxChange *change = mux_changes_find(get_previewed_or_staged_changes(self), device);
    if (!change || mux_open_file_get_path(self->from.file))
        return 0;
    g_autoptr(GArray) fields = mux_change_list_fields(change);
    const GPtrArray *bench = mux_connection_get_devices(self->from.connection);
    return (fields->len ? MUX_DEVICE_CHANGING : 0) |
           (mux_devices_find_same(bench, device) ? 0 : MUX_DEVICE_PLANNED);
}

void mux_shown_devices_select_key(MuxShownDevices *self, const char *key)
{
    g_return_if_fail(MUX_IS_SHOWN_DEVICES(self) && key);
    if (g_strcmp0(key, self->key) == 0)
        return;
    self->board_is_chosen = false;
    g_free(self->previous_key);
    self->previous_key = self->selected && !self->shows_board
                             ? make_key(mux_device_model_get_device(self->selected))
                             : NULL;
    g_free(self->key);
    self->key = g_strdup(key);
    self->key_is_new = true;
    refresh_soon(self);
}

void mux_shown_devices_select(MuxShownDevices *self, const MuxDevice *device)
{
    g_return_if_fail(device);
    g_autofree char *key = make_key(device);
    mux_shown_devices_select_key(self, key);
}

const char *mux_shown_devices_get_selected_key(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    return self->key;
}

MuxBoard *mux_shown_devices_get_board(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    return self->board;
}

void mux_shown_devices_select_board(MuxShownDevices *self)
{
    g_return_if_fail(MUX_IS_SHOWN_DEVICES(self));
    mux_shown_devices_select_key(self, "");
    g_clear_pointer(&self->previous_key, g_free);
    self->board_is_chosen = true;
    refresh_soon(self);
}

bool mux_shown_devices_shows_board(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), false);
    return self->shows_board;
}

MuxLog *mux_shown_devices_get_log(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    MuxLog *log = mux_open_file_get_log(self->from.file);
    return log ? log : mux_recorder_get_log(self->from.recorder);
}

void mux_shown_devices_show_state_at_log_row(MuxShownDevices *self, uint64_t row)
{
    g_return_if_fail(MUX_IS_SHOWN_DEVICES(self));
    if (row == self->row)
        return;
    self->row = row;
    if (row != MUX_LOG_NO_ROW)
        mux_preview_show(self->from.preview, NULL, NULL);
    const MuxEntry *entry = mux_log_peek_without_state(mux_shown_devices_get_log(self), row);
    if (entry && entry->chip && !self->shows_board)
        mux_shown_devices_select(
            self, &(MuxDevice){ .chip = entry->chip,
                                .path = { .via = entry->via, .address = entry->address } });
    refresh_soon(self);
}

uint64_t mux_shown_devices_get_shown_log_row(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), MUX_LOG_NO_ROW);
    return self->row;
}

const char *mux_shown_devices_explain_board_read_only(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    const MuxConnectionState state = mux_connection_get_state(self->from.connection);
    if (mux_open_file_get_path(self->from.file))
        return "the window is showing a file";
    if (self->row != MUX_LOG_NO_ROW)
        return "the window is showing an earlier moment from the log";
    if (mux_preview_get_preset(self->from.preview))
        return "a preset is being previewed";
    if (state == MUX_CONNECTION_LISTENING)
        return "the adapter is listening";
    if (state != MUX_CONNECTION_OPEN && !mux_editor_is_staging(self->from.editor))
        return "no adapter is connected";
    return NULL;
}

const char *mux_shown_devices_explain_device_read_only(MuxShownDevices *self)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self), NULL);
    const char *lock = mux_shown_devices_explain_board_read_only(self);
    if (lock || !self->selected)
        return lock;
    if (self->selected_has_left)
        return "the device was removed from the bench";
    const MuxDevice *device = mux_device_model_get_device(self->selected);
    if (!device->held_by)
        return NULL;
    return device->is_unpowered ? "a pin keeps the device without power"
                                : "a pin keeps the device in reset";
}

/* Returns a text with the lines of `notes`, and one more line for each of the preset's devices
 * whose values were not read back. Returns NULL if the text would be empty. Free the result. */
static char *describe_values_not_read_back(const MuxPreset *preset, const GPtrArray *devices,
                                           const GPtrArray *notes)
{
    g_autofree char *left_out = g_strjoinv("\n", (GStrv)notes->pdata);
    GString *text = g_string_new(left_out);
    for (guint i = 0; i < preset->devices->len; i++) {
        const MuxPath path = mux_preset_get_path(preset->devices->pdata[i]);
        MuxDevice *device = mux_devices_find(devices, &path);
        if (!device)
            continue;
        g_autofree char *with_ids =
            mux_preset_describe_assumed(preset->devices->pdata[i], device->state);
        g_autofree char *doubt =
            with_ids ? mux_reword_device_message_for_window(with_ids, device) : NULL;
        if (doubt)
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "", doubt);
    }
    return g_string_free(text, !text->len);
}

MuxPreset *mux_shown_devices_make_preset(MuxShownDevices *self, const char *name, const char *note,
                                         bool all, char **doubts, GError **error)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(self) && name && doubts, NULL);
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; i < self->models->len; i++) {
        MuxDeviceModel *model = self->models->pdata[i];
        MuxDevice *device = mux_device_model_get_shown_device(model);
        if (mux_shown_devices_get_flags(self, model) & MUX_DEVICE_UNLISTED)
            continue;
        g_ptr_array_add(shown, device);
        if (all ? device->chip->n_fields > 0 && mux_device_has_settings(device, notes)
                : model == self->selected)
            g_ptr_array_add(chosen, device);
    }
    g_autoptr(MuxPreset) preset = mux_preset_new(name, note);
    if (!chosen->len)
        mux_fail(error, MUX_ERROR_INPUT,
                 "There is no device to save\n"
                 "Add a device first.");
    if (!chosen->len || !mux_devices_add_to_preset(chosen, shown, preset, error))
        return NULL;
    *doubts = describe_values_not_read_back(preset, chosen, notes);
    return g_steal_pointer(&preset);
}

static void on_log_entry(MuxShownDevices *self, const MuxEntry *entry)
{
    if (!entry->chip || !mux_entry_is_write(entry) || mux_entry_is_busy_memory_nack(entry))
        return;
    const MuxPath path = { .via = entry->via, .address = entry->address };
    const bool failed = entry->txn->outcome != MUX_OUTCOME_DONE;
    guint position;
    if (failed == find_path_among_failed_writes(self, &path, &position))
        return;
    if (failed)
        g_array_append_val(self->failed_paths, path);
    else
        g_array_remove_index(self->failed_paths, position);
    refresh_soon(self);
}

static void on_adapter_changed(MuxShownDevices *self)
{
    g_array_set_size(self->failed_paths, 0);
}

static void on_file_changed(MuxShownDevices *self)
{
    self->row = MUX_LOG_NO_ROW;
    refresh_soon(self);
}

/* Selects one of the preset's devices when a preview starts. A bus switch that only leads to the
 * others is not chosen. If the preset has several devices and the board's page is shown, that page
 * stays. */
static void on_preview_devices_looked_up(MuxShownDevices *self)
{
    const GPtrArray *changes = mux_preview_get_changes(self->from.preview);
    const MuxChange *first = NULL;
    size_t n_set = 0;
    for (guint i = changes->len; i-- > 0;) {
        const MuxChange *change = changes->pdata[i];
        first = mux_patch_count(change->patch) ? change : first;
        n_set += mux_patch_count(change->patch) > 0;
    }
    const MuxDevice *shown = mux_shown_devices_get_selected_device(self);
    const bool is_in_view =
        self->shows_board ? n_set > 1 : shown && mux_changes_find(changes, shown);
    if (first && !is_in_view)
        mux_shown_devices_select(self, first->device);
    refresh_soon(self);
}

static void finalize(GObject *object)
{
    MuxShownDevices *self = MUX_SHOWN_DEVICES(object);
    g_clear_handle_id(&self->source, g_source_remove);
    g_clear_object(&self->selected);
    mux_board_unref(self->board);
    g_ptr_array_unref(self->models);
    g_array_unref(self->failed_paths);
    g_free(self->key);
    g_free(self->previous_key);
    G_OBJECT_CLASS(mux_shown_devices_parent_class)->finalize(object);
}

static void mux_shown_devices_class_init(MuxShownDevicesClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "selected",
          .type = G_TYPE_OBJECT,
          .offset = offsetof(MuxShownDevices, selected) },
        { .name = "shows-board",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxShownDevices, shows_board) },
        { NULL },
    };
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->finalize = finalize;
    mux_properties_install(object, properties);
    mux_signal_add(object, "added", MUX_TYPE_DEVICE_MODEL);
    mux_signal_add(object, "changed", G_TYPE_NONE);
    g_signal_new("hold-selected", MUX_TYPE_SHOWN_DEVICES, G_SIGNAL_RUN_LAST, 0,
                 g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 0);
}

static void mux_shown_devices_init(MuxShownDevices *self)
{
    self->models = g_ptr_array_new_with_free_func(g_object_unref);
    self->failed_paths = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    self->row = MUX_LOG_NO_ROW;
}

MuxShownDevices *mux_shown_devices_new(const MuxDeviceSources *sources)
{
    g_return_val_if_fail(sources, NULL);
    MuxShownDevices *self = g_object_new(MUX_TYPE_SHOWN_DEVICES, NULL);
    self->from = *sources;
    mux_signal_connect(self, sources->connection, "notify", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, sources->connection, "board-changed", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, sources->connection, "entry", G_CALLBACK(on_log_entry));
    mux_signal_connect(self, sources->connection, "notify::adapter",
                       G_CALLBACK(on_adapter_changed));
    mux_signal_connect(self, sources->editor, "changed", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, sources->poller, "problems-changed", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, sources->preview, "changed", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, sources->preview, "resolved",
                       G_CALLBACK(on_preview_devices_looked_up));
    mux_signal_connect(self, sources->file, "changed", G_CALLBACK(on_file_changed));
    return self;
}
