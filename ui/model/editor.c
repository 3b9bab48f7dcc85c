#include "model/editor.h"

#include "model/changes.h"
#include "model/properties.h"

struct _MuxEditor {
    GObject parent;
    MuxConnection *connection;
    MuxSender *sender;
    GPtrArray *devices; /* the bench's devices at the last update */
    bool staging, may_replace;
    GPtrArray *staged;
    /* The undo history of staged mode. Each step stores the whole list of staged changes from
     * before and after one edit. */
    MuxHistory drafts;
    /* The number of sent changes that the user has undone while in staged mode. Those undos are
     * staged, and not sent yet. */
    guint n_undone;
};

G_DEFINE_FINAL_TYPE(MuxEditor, mux_editor, G_TYPE_OBJECT)

static void emit_changed(MuxEditor *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void set_staged_changes(MuxEditor *self, const GPtrArray *changes)
{
    g_autoptr(GPtrArray) old = self->staged;
    self->staged = mux_changes_copy_for_current_devices(changes, self->devices);
    emit_changed(self);
}

static bool change_has_field(const MuxChange *change, const MuxField *field)
{
    for (size_t i = 0; i < mux_patch_count(change->patch); i++) {
        const MuxSetting setting = mux_patch_nth(change->patch, i);
        if (setting.field == field &&
            mux_state_is_setting_in_force(change->device->state, setting) != MUX_YES)
            return false;
    }
    return true;
}

/* Returns the staged changes with the new edit `changes` merged in. If the edit sets a staged field
 * back to the chip's present value, that field is dropped from the result. But the present value
 * may be only assumed. A first request for such a value is staged anyway, so that it is really
 * sent. Unref the result. */
static GPtrArray *merge_edit_into_staged_changes(const MuxEditor *self, const GPtrArray *changes)
{
    GPtrArray *staged = mux_changes_copy_for_current_devices(self->staged, NULL);
    mux_changes_merge(staged, changes);
    for (guint i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        const MuxChange *earlier = mux_changes_find(self->staged, change->device);
        MuxChange *now = mux_changes_find(staged, change->device);
        if (earlier) {
            for (size_t k = 0; k < mux_patch_count(change->patch); k++) {
                const MuxField *field = mux_patch_nth(change->patch, k).field;
                if (field->chip == now->device->chip &&
                    mux_patch_sets_field(earlier->patch, field) && change_has_field(now, field))
                    mux_patch_remove(now->patch, field);
            }
        }
        if (earlier && !mux_patch_count(now->patch) && !now->labels)
            g_ptr_array_remove(staged, now);
    }
    return staged;
}

void mux_editor_send_or_stage_edit(MuxEditor *self, const MuxEdit *edit)
{
    g_return_if_fail(MUX_IS_EDITOR(self) && edit);
    if (!self->staging) {
        mux_sender_send_edit(self->sender, edit);
        return;
    }
    g_autoptr(GPtrArray) staged = merge_edit_into_staged_changes(self, edit->changes);
    self->may_replace = self->may_replace || edit->may_replace;
    mux_history_push(&self->drafts, edit->title, self->staged, staged, edit->dragged);
    set_staged_changes(self, staged);
}

void mux_editor_send_or_stage_device_reset(MuxEditor *self, MuxDevice *device)
{
    g_return_if_fail(MUX_IS_EDITOR(self) && device);
    if (!self->staging) {
        mux_sender_reset_device(self->sender, device);
        return;
    }
    g_autoptr(MuxPatch) patch = mux_patch_new_power_on(device->chip);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    mux_changes_add(changes, device, patch);
    mux_editor_send_or_stage_edit(self, &(MuxEdit){ .changes = changes, .title = "Reset" });
}

static const MuxUndoStep *peek_undo_or_redo_step(MuxEditor *self, MuxDirection direction)
{
    const MuxUndoStep *draft = mux_history_peek(&self->drafts, direction, 0);
    if (self->staging && (draft || direction == MUX_REDO))
        return draft;
    if (!self->staging && mux_connection_get_state(self->connection) != MUX_CONNECTION_OPEN)
        return NULL;
    return mux_history_peek(mux_sender_get_history(self->sender), direction, self->n_undone);
}

void mux_editor_undo_or_redo(MuxEditor *self, MuxDirection direction)
{
    g_return_if_fail(MUX_IS_EDITOR(self));
    if (!self->staging) {
        mux_sender_undo_or_redo(self->sender, direction);
        return;
    }
    const MuxUndoStep *step = peek_undo_or_redo_step(self, direction);
    if (!step)
        return;
    if (step != mux_history_peek(&self->drafts, direction, 0)) {
        /* In staged mode, an undo of a change that was already sent is not sent at once. It is
         * added to the staged changes. */
        g_autoptr(GPtrArray) undone = merge_edit_into_staged_changes(self, step->changes[MUX_UNDO]);
        GQueue later = self->drafts.steps[MUX_REDO];
        g_queue_init(&self->drafts.steps[MUX_REDO]);
        MuxUndoStep *draft =
            mux_history_push(&self->drafts, step->title, undone, self->staged, NULL);
        self->drafts.steps[MUX_REDO] = later;
        draft->is_undo = true;
        step = draft;
    }
    if (step->is_undo)
        self->n_undone = direction == MUX_UNDO ? self->n_undone + 1 : self->n_undone - 1;
    mux_messages_notify(mux_connection_get_messages(self->connection), "%s “%s”; nothing was sent",
                        direction == MUX_UNDO ? "Undid" : "Redid", step->title);
    mux_history_mark_undone_or_redone(&self->drafts, direction, step);
    set_staged_changes(self, step->changes[direction]);
}

const char *mux_editor_get_undo_or_redo_title(MuxEditor *self, MuxDirection direction)
{
    g_return_val_if_fail(MUX_IS_EDITOR(self), NULL);
    const MuxUndoStep *step = peek_undo_or_redo_step(self, direction);
    return step ? step->title : NULL;
}

void mux_editor_discard_staged(MuxEditor *self)
{
    g_return_if_fail(MUX_IS_EDITOR(self));
    mux_history_clear(&self->drafts);
    self->n_undone = 0;
    self->may_replace = false;
    g_ptr_array_set_size(self->staged, 0);
    emit_changed(self);
}

void mux_editor_send_staged(MuxEditor *self)
{
    g_return_if_fail(MUX_IS_EDITOR(self));
    if (!self->staged->len || mux_connection_get_state(self->connection) != MUX_CONNECTION_OPEN)
        return;
    mux_sender_send_edit(self->sender, &(MuxEdit){ .changes = self->staged,
                                                   .title = "Staged edits",
                                                   .dragged = NULL,
                                                   .may_replace = self->may_replace,
                                                   .was_staged = true });
    mux_editor_discard_staged(self);
}

void mux_editor_retry_failed_write(MuxEditor *self)
{
    g_return_if_fail(MUX_IS_EDITOR(self));
    if (mux_sender_was_failed_write_staged(self->sender))
        mux_editor_send_staged(self);
    mux_sender_retry_failed_write(self->sender);
}

bool mux_editor_is_staging(MuxEditor *self)
{
    g_return_val_if_fail(MUX_IS_EDITOR(self), false);
    return self->staging;
}

const GPtrArray *mux_editor_get_staged(MuxEditor *self)
{
    g_return_val_if_fail(MUX_IS_EDITOR(self), NULL);
    return self->staged;
}

size_t mux_editor_count_staged(MuxEditor *self)
{
    g_return_val_if_fail(MUX_IS_EDITOR(self), 0);
    /* A preset sets every field, so count only the fields whose value it changes. */
    const size_t changing = mux_changes_count_fields(self->staged);
    size_t all = 0;
    for (guint i = 0; i < self->staged->len; i++) {
        const MuxChange *change = self->staged->pdata[i];
        all += mux_patch_count(change->patch);
    }
    return changing ? changing : all;
}

bool mux_editor_check_nothing_staged(MuxEditor *self)
{
    g_return_val_if_fail(MUX_IS_EDITOR(self), false);
    if (self->staged->len)
        mux_messages_notify(mux_connection_get_messages(self->connection),
                            "Apply or discard the staged edits first");
    return !self->staged->len;
}

/* Puts changes that could not be sent back among the staged edits. If the user has meanwhile staged
 * a newer edit of the same field, the newer edit is kept. */
static void restage_unsent_changes(MuxEditor *self, const GPtrArray *changes)
{
    g_autoptr(GPtrArray) staged = mux_changes_copy_for_current_devices(changes, NULL);
    mux_changes_merge(staged, self->staged);
    mux_editor_discard_staged(self);
    mux_property_set_bool(self, "staging", &self->staging, true);
    set_staged_changes(self, staged);
}

static void on_devices_changed(MuxEditor *self)
{
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = g_ptr_array_ref(mux_connection_get_devices(self->connection));
    const guint count = self->staged->len;
    for (guint i = 0; i < old->len; i++) {
        if (mux_devices_find_same(self->devices, old->pdata[i]))
            continue;
        mux_changes_remove(self->staged, old->pdata[i]);
        mux_history_remove_device(&self->drafts, old->pdata[i]);
    }
    if (count)
        set_staged_changes(self, self->staged);
    if (self->staged->len < count)
        mux_messages_notify(
            mux_connection_get_messages(self->connection),
            "Staged edits were dropped, because their device or their fields no longer exist");
}

static void finalize(GObject *object)
{
    MuxEditor *self = MUX_EDITOR(object);
    mux_history_clear(&self->drafts);
    g_ptr_array_unref(self->staged);
    g_ptr_array_unref(self->devices);
    g_object_unref(self->sender);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_editor_parent_class)->finalize(object);
}

static void mux_editor_class_init(MuxEditorClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "staging",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxEditor, staging),
          .writable = true },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
}

static void mux_editor_init(MuxEditor *self)
{
    self->staged = mux_changes_new();
    self->devices = mux_devices_new();
    g_signal_connect(self, "notify::staging", G_CALLBACK(mux_editor_discard_staged), NULL);
}

MuxEditor *mux_editor_new(MuxConnection *connection, MuxSender *sender)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_SENDER(sender), NULL);
    MuxEditor *self = g_object_new(MUX_TYPE_EDITOR, NULL);
    self->connection = g_object_ref(connection);
    self->sender = g_object_ref(sender);
    mux_signal_connect(self, sender, "changed", G_CALLBACK(emit_changed));
    mux_signal_connect(self, sender, "returned", G_CALLBACK(restage_unsent_changes));
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "notify::adapter", G_CALLBACK(mux_editor_discard_staged));
    return self;
}
