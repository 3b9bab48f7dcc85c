#include "model/preview.h"

#include "model/changes.h"
#include "model/properties.h"

struct _MuxPreview {
    GObject parent;
    MuxConnection *connection;
    MuxEditor *editor;
    MuxPreset *preset;
    const char *name; /* the preset's */
    GPtrArray *changes;
    /* the number of the latest request; the answers to older requests are ignored */
    unsigned request;
};

G_DEFINE_FINAL_TYPE(MuxPreview, mux_preview, G_TYPE_OBJECT)

typedef struct {
    MuxPreview *self;
    unsigned request;
    MuxPreset *preset;
    GPtrArray *changes;
} ResolvePresetJob;

static void set_changes(MuxPreview *self, const GPtrArray *changes)
{
    g_autoptr(GPtrArray) old = self->changes;
    self->changes = changes ? mux_changes_copy_for_current_devices(
                                  changes, mux_connection_get_devices(self->connection))
                            : mux_changes_new();
    g_signal_emit_by_name(self, "changed");
}

static void run_preset_device_lookup(void *data, MuxBench *bench, GError **error)
{
    ResolvePresetJob *job = data;
    job->changes = mux_bench_make_changes_from_preset(bench, job->preset, false, error);
}

static void on_preset_devices_looked_up(void *data, const GError *error)
{
    const ResolvePresetJob *job = data;
    if (job->request != job->self->request)
        return;
    if (error)
        mux_messages_report_error(mux_connection_get_messages(job->self->connection), error);
    set_changes(job->self, job->changes);
    g_signal_emit_by_name(job->self, "resolved");
}

static void free_preset_device_lookup(void *data)
{
    g_autofree ResolvePresetJob *job = data;
    mux_preset_free(job->preset);
    g_clear_pointer(&job->changes, g_ptr_array_unref);
}

static void look_up_preset_devices(MuxPreview *self)
{
    static const MuxJobClass class = { .prepare = NULL,
                                       .run = run_preset_device_lookup,
                                       .done = on_preset_devices_looked_up,
                                       .free = free_preset_device_lookup };
    self->request++;
    set_changes(self, NULL);
    if (!self->preset)
        return;
    const ResolvePresetJob job = { .self = self,
                                   .request = self->request,
                                   .preset = mux_preset_copy(self->preset) };
    mux_connection_queue(self->connection, &class, g_memdup2(&job, sizeof job));
}

void mux_preview_show(MuxPreview *self, const MuxPreset *preset, const MuxDevice *selected)
{
    g_return_if_fail(MUX_IS_PREVIEW(self));
    if (!preset && !self->preset)
        return;
    g_autoptr(MuxPreset) old = self->preset;
    self->preset = preset ? mux_preset_copy(preset) : NULL;
    MuxPresetDevice *only =
        preset && preset->devices->len == 1 ? self->preset->devices->pdata[0] : NULL;
    if (only && selected && only->address < 0 && !only->name &&
        g_str_equal(only->chip->id, selected->chip->id)) {
        only->address = selected->path.address;
        mux_preset_move_to_segment(self->preset, &selected->path.via, NULL);
    }
    look_up_preset_devices(self);
    self->name = preset ? self->preset->name : NULL;
    g_object_notify(G_OBJECT(self), "name");
}

bool mux_preview_set_addresses(MuxPreview *self, const char *const *moves, GError **error)
{
    g_return_val_if_fail(MUX_IS_PREVIEW(self) && moves, false);
    if (self->preset && !mux_preset_set_addresses(self->preset, moves, error))
        return false;
    look_up_preset_devices(self);
    return true;
}

void mux_preview_send_or_stage_preset(MuxPreview *self)
{
    g_return_if_fail(MUX_IS_PREVIEW(self));
    if (!self->changes->len)
        return;
    g_autofree char *title = g_strdup_printf("Preset %s", self->name);
    mux_editor_send_or_stage_edit(
        self->editor, &(MuxEdit){ .changes = self->changes,
                                  .title = title,
                                  .may_replace = mux_preview_find_replaced_device(self) });
    mux_preview_show(self, NULL, NULL);
}

const MuxPreset *mux_preview_get_preset(MuxPreview *self)
{
    g_return_val_if_fail(MUX_IS_PREVIEW(self), NULL);
    return self->preset;
}

const GPtrArray *mux_preview_get_changes(MuxPreview *self)
{
    g_return_val_if_fail(MUX_IS_PREVIEW(self), NULL);
    return self->changes;
}

const MuxDevice *mux_preview_find_replaced_device(MuxPreview *self)
{
    g_return_val_if_fail(MUX_IS_PREVIEW(self), NULL);
    const MuxDevice *other = NULL;
    for (guint i = 0; i < self->changes->len; i++) {
        const MuxChange *change = self->changes->pdata[i];
        other = mux_devices_find_other_chip_at_path(mux_connection_get_devices(self->connection),
                                                    change->device);
        if (other)
            break;
    }
    return other;
}

size_t mux_change_count_settings_assumed_to_match(const MuxChange *change)
{
    g_return_val_if_fail(change, 0);
    const MuxState *state = change->device->state;
    size_t count = 0;
    for (size_t i = 0; i < mux_patch_count(change->patch); i++) {
        const MuxSetting setting = mux_patch_nth(change->patch, i);
        count += mux_state_is_setting_in_force(state, setting) == MUX_YES &&
                 mux_state_get_source(state, setting.field) < MUX_SOURCE_SENT;
    }
    return count;
}

static void on_devices_changed(MuxPreview *self)
{
    if (self->changes->len)
        set_changes(self, self->changes);
}

static void finalize(GObject *object)
{
    MuxPreview *self = MUX_PREVIEW(object);
    g_clear_pointer(&self->preset, mux_preset_free);
    g_ptr_array_unref(self->changes);
    g_object_unref(self->editor);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_preview_parent_class)->finalize(object);
}

static void mux_preview_class_init(MuxPreviewClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "name", .type = G_TYPE_STRING, .offset = offsetof(MuxPreview, name) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "resolved", G_TYPE_NONE);
}

static void mux_preview_init(MuxPreview *self)
{
    self->changes = mux_changes_new();
}

MuxPreview *mux_preview_new(MuxConnection *connection, MuxEditor *editor)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_EDITOR(editor), NULL);
    MuxPreview *self = g_object_new(MUX_TYPE_PREVIEW, NULL);
    self->connection = g_object_ref(connection);
    self->editor = g_object_ref(editor);
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "opened", G_CALLBACK(look_up_preset_devices));
    return self;
}
