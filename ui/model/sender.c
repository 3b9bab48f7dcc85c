#include "model/sender.h"

#include "formats/scripts/script.h"
#include "model/changes.h"
#include "model/losses.h"
#include "model/properties.h"
#include "model/wording.h"
#include "model/write.h"

/* A write is shown as pending only after this delay. Most writes finish sooner, and drawing the
 * pending state would cost an extra frame. */
#define SHOW_PENDING_MS 10
#define MAX_NAMED_SETTINGS 3

struct _MuxSender {
    GObject parent;
    MuxConnection *connection;
    MuxMessages *messages;
    GPtrArray *devices; /* the bench's devices at the last update */
    MuxHistory history;
    GQueue waiting, unsent; /* of Job */
    GPtrArray *failed;
    char *script;
    int sequence_step;
    guint pending_source;
};

G_DEFINE_FINAL_TYPE(MuxSender, mux_sender, G_TYPE_OBJECT)

/* A job is reference-counted, because it can be in the job queue and in the list of unsent jobs at
 * once. */
typedef struct {
    MuxSender *self;
    MuxWrite write;
    MuxUndoStep *step; /* the step that the job undoes or redoes */
    bool started;
} Job;

static void free_job_members(void *data)
{
    Job *job = data;
    mux_write_clear(&job->write);
    g_clear_pointer(&job->step, mux_step_unref);
}

static void unref_job(void *job)
{
    g_rc_box_release_full(job, free_job_members);
}

static void emit_changed(void *data)
{
    MuxSender *self = data;
    g_clear_handle_id(&self->pending_source, g_source_remove);
    g_signal_emit_by_name(self, "changed");
}

static void replace_array(GPtrArray **member, GPtrArray *value)
{
    g_clear_pointer(member, g_ptr_array_unref);
    *member = value;
}

/* Chooses the step to undo or redo. That is done only when the job starts, so that it gets the
 * latest step. */
static bool choose_step_to_undo_or_redo(Job *job)
{
    MuxWrite *write = &job->write;
    MuxUndoStep *step = mux_history_peek(&job->self->history, write->direction, 0);
    if (!step)
        return false;
    g_clear_pointer(&job->step, mux_step_unref);
    job->step = mux_step_ref(step);
    const bool undoes = write->direction == MUX_UNDO;
    g_free(write->title);
    write->title = g_strdup_printf("%s “%s”", undoes ? "Undo" : "Redo", step->title);
    const GPtrArray *devices = job->self->devices;
    replace_array(&write->changes,
                  mux_changes_copy_for_current_devices(step->changes[write->direction], devices));
    replace_array(&write->expected, mux_changes_copy_for_current_devices(
                                        step->changes[undoes ? MUX_REDO : MUX_UNDO], devices));
    return true;
}

static bool prepare_write_job(void *data)
{
    Job *job = data;
    MuxSender *self = job->self;
    if (job != g_queue_peek_head(&self->waiting))
        return false;
    job->started = job->write.kind != MUX_WRITE_STEP || choose_step_to_undo_or_redo(job);
    if (!job->started)
        g_queue_pop_head(&self->waiting);
    self->sequence_step = -1;
    const bool is_sequence = job->write.kind == MUX_WRITE_SEQUENCE;
    if (is_sequence || (job->write.script && job->write.script->name))
        mux_property_set_string(self, "script", &self->script, job->write.title);
    return job->started;
}

static void run_write(void *data, MuxBench *bench, GError **error)
{
    Job *job = data;
    mux_write_run(&job->write, bench, error);
}

static void remove_devices_from_undo_history(MuxSender *self, const GPtrArray *changes)
{
    for (guint i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        mux_history_remove_device(&self->history, change->device);
    }
}

static void forget_all_writes(MuxSender *self)
{
    mux_history_clear(&self->history);
    g_ptr_array_set_size(self->failed, 0);
    g_queue_clear_full(&self->unsent, unref_job);
}

/* Whether the problem in the message bar must stay there after a successful write. The problem is
 * identified by its `remedy`. A write does not fix lost settings, a stopped recording or mistakes
 * in the board file. */
static bool should_keep_message_after_successful_write(MuxRemedy remedy)
{
    return remedy == MUX_REMEDY_RESEND || remedy == MUX_REMEDY_RECORD ||
           remedy == MUX_REMEDY_BOARD_FILE;
}

static void handle_success(MuxSender *self, const Job *job)
{
    const MuxWrite *write = &job->write;
    const MuxChange *first = write->changes->len ? write->changes->pdata[0] : NULL;
    for (guint i = 0; i < write->changes->len; i++) {
        const MuxChange *change = write->changes->pdata[i];
        mux_changes_remove(self->failed, change->device);
    }
    if (!should_keep_message_after_successful_write(
            mux_messages_get_problem(self->messages)->remedy))
        mux_messages_dismiss(self->messages);

    if (write->kind == MUX_WRITE_STEP) {
        g_autofree char *devices = mux_changes_name_devices(write->changes);
        mux_messages_notify(self->messages, "%s “%s” on %s",
                            write->direction == MUX_UNDO ? "Undid" : "Redid", job->step->title,
                            devices);
        mux_history_mark_undone_or_redone(&self->history, write->direction, job->step);
    } else if (write->kind == MUX_WRITE_POWER_CYCLED) {
        forget_all_writes(self);
    } else if (write->kind == MUX_WRITE_ACTION && first) {
        const MuxAction *action = mux_chip_find_action(first->device->chip, write->title, NULL);
        if (action && action->resets)
            remove_devices_from_undo_history(self, write->changes);
    } else if (write->kind == MUX_WRITE_SEQUENCE || (write->script && write->script->name)) {
        mux_messages_notify(self->messages, "Ran %s", write->title);
    }
}

/* Reports the result of a sequence. After a failure it offers no Retry button, because a retry
 * would repeat the steps that worked. */
static void report_sequence(MuxSender *self, const char *name, const GError *error)
{
    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mux_messages_report_error(self->messages, error);
    else if (self->sequence_step < 0)
        mux_messages_notify(self->messages, "Stopped %s before its first step", name);
    else
        mux_messages_warn(self->messages, MUX_REMEDY_NONE,
                          "Stopped %s at step %d\n"
                          "The changes of the earlier steps stay in force.",
                          name, self->sequence_step + 1);
}

/* Reports the failure, and drops the writes that wait behind the failed one, because they may
 * depend on it. */
static void handle_failure(MuxSender *self, Job *job, const GError *error)
{
    const MuxWrite *write = &job->write;
    const bool is_stale = g_error_matches(error, MUX_ERROR, MUX_ERROR_STALE);
    if (is_stale)
        mux_history_clear(&self->history);
    else if (!g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT))
        mux_changes_merge(self->failed, write->changes);

    g_autoptr(GString) text = g_string_new(error->message);
    if (self->waiting.length)
        g_string_append_printf(text, "\n%u later change%s not sent.", self->waiting.length,
                               self->waiting.length == 1 ? " was" : "s were");
    g_queue_clear_full(&self->unsent, unref_job);
    g_queue_push_head(&self->waiting, job);
    for (Job *later; (later = g_queue_pop_tail(&self->waiting));) {
        g_queue_push_head(&self->unsent, g_rc_box_acquire(later));
        if (later->write.was_staged)
            g_signal_emit_by_name(self, "returned", later->write.changes);
    }
    const GError whole = { .domain = error->domain, .code = error->code, .message = text->str };
    if (is_stale)
        mux_messages_fail(self->messages, MUX_REMEDY_RESEND, "%s", text->str);
    else if (write->kind == MUX_WRITE_SEQUENCE)
        report_sequence(self, write->title, &whole);
    else if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mux_messages_warn(self->messages, MUX_REMEDY_NONE,
                          "The script was stopped\n"
                          "The log shows which lines were sent.");
    /* offer no Retry button, because a retry would repeat the script's first transactions */
    else if (write->script && write->script->batch->len > 1)
        mux_messages_report_error(self->messages, &whole);
    else
        mux_messages_report_write_error(self->messages, &whole);
}

static void finish_job(void *data, const GError *error)
{
    Job *job = data;
    MuxSender *self = job->self;
    g_queue_pop_head(&self->waiting);
    if (self->script)
        g_cancellable_reset(mux_connection_get_cancellable(self->connection));
    mux_property_set_string(self, "script", &self->script, NULL);
    if (error)
        handle_failure(self, job, error);
    else
        handle_success(self, job);
    emit_changed(self);
}

/* Takes `job`. */
static void queue_job(Job *job)
{
    static const MuxJobClass class = {
        .prepare = prepare_write_job, .run = run_write, .done = finish_job, .free = unref_job
    };
    MuxSender *self = job->self;
    const MuxConnectionState state = mux_connection_get_state(self->connection);
    if (state != MUX_CONNECTION_OPEN) {
        mux_messages_notify(self->messages, "Nothing was sent: %s",
                            state == MUX_CONNECTION_LISTENING ? "the adapter is listening"
                                                              : "no adapter is connected");
        if (job->write.was_staged)
            g_signal_emit_by_name(self, "returned", job->write.changes);
        unref_job(job);
        return;
    }
    job->started = false;
    g_queue_push_tail(&self->waiting, job);
    if (!self->pending_source)
        self->pending_source = g_timeout_add_once(SHOW_PENDING_MS, emit_changed, self);
    mux_connection_queue(self->connection, &class, job);
}

/* Queues the write, and takes ownership of its members. `device` is the write's target, or NULL. */
static void queue_write(MuxSender *self, MuxWrite write, MuxDevice *device)
{
    g_return_if_fail(MUX_IS_SENDER(self));
    if (!write.changes)
        write.changes = mux_changes_new();
    if (device)
        mux_changes_add(write.changes, device, NULL);
    Job *job = g_rc_box_new(Job);
    *job = (Job){ .self = self, .write = write };
    queue_job(job);
}

static void queue_routes(MuxSender *self, const MuxEdit *edit)
{
    g_autoptr(GStrvBuilder) routes = g_strv_builder_new();
    for (size_t i = 0; edit->routes[i]; i++)
        g_strv_builder_add(routes, edit->routes[i]);
    queue_write(self,
                (MuxWrite){ .kind = MUX_WRITE_ROUTES,
                            .title = g_strdup(edit->title),
                            .changes = mux_changes_copy_for_current_devices(edit->changes, NULL),
                            .routes = g_strv_builder_end(routes),
                            .may_disturb = edit->may_disturb },
                NULL);
}

void mux_sender_send_edit(MuxSender *self, const MuxEdit *edit)
{
    g_return_if_fail(MUX_IS_SENDER(self) && edit && (edit->changes->len || edit->routes));
    if (edit->routes) {
        queue_routes(self, edit);
        return;
    }
    Job *last = g_queue_peek_tail(&self->waiting);
    const MuxChange *first = edit->changes->pdata[0];
    if (last && !last->started && edit->dragged && edit->dragged == last->write.dragged &&
        mux_changes_find(last->write.changes, first->device)) {
        mux_changes_merge(last->write.changes, edit->changes);
        g_free(last->write.title);
        last->write.title = g_strdup(edit->title);
        emit_changed(self);
        return;
    }
    queue_write(self,
                (MuxWrite){ .kind = MUX_WRITE_CHANGES,
                            .title = g_strdup(edit->title),
                            .changes = mux_changes_copy_for_current_devices(edit->changes, NULL),
                            .dragged = edit->dragged,
                            .may_replace = edit->may_replace,
                            .was_staged = edit->was_staged,
                            .is_click = edit->is_click },
                NULL);
}

void mux_sender_undo_or_redo(MuxSender *self, MuxDirection direction)
{
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_STEP, .direction = direction }, NULL);
}

void mux_sender_reset_device(MuxSender *self, MuxDevice *device)
{
    g_return_if_fail(device);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_RESET }, device);
}

void mux_sender_resend_all_settings(MuxSender *self)
{
    mux_messages_dismiss_if_remedy_is(self->messages, MUX_REMEDY_RESEND);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_RESEND }, NULL);
}

void mux_sender_run_action(MuxSender *self, MuxDevice *device, const char *action)
{
    g_return_if_fail(device && action);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_ACTION, .title = g_strdup(action) }, device);
}

void mux_sender_set_pins(MuxSender *self, GStrv settings)
{
    g_return_if_fail(settings);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_PINS, .pins = g_strdupv(settings) }, NULL);
}

void mux_sender_run_sequence(MuxSender *self, const char *name)
{
    g_return_if_fail(name);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_SEQUENCE, .title = g_strdup(name) }, NULL);
}

const char *mux_sender_get_sequence(MuxSender *self, int *step)
{
    g_return_val_if_fail(MUX_IS_SENDER(self), NULL);
    const Job *job = g_queue_peek_head(&self->waiting);
    if (step)
        *step = self->sequence_step;
    return job && job->write.kind == MUX_WRITE_SEQUENCE ? self->script : NULL;
}

static void on_step_started(MuxSender *self, guint index)
{
    self->sequence_step = (int)index;
    g_object_notify(G_OBJECT(self), "script");
}

void mux_sender_mark_board_power_cycled(MuxSender *self)
{
    mux_messages_dismiss_if_remedy_is(self->messages, MUX_REMEDY_RESEND);
    queue_write(self, (MuxWrite){ .kind = MUX_WRITE_POWER_CYCLED }, NULL);
}

void mux_sender_send_line(MuxSender *self, const char *line)
{
    g_return_if_fail(MUX_IS_SENDER(self) && line);
    g_autoptr(GError) error = NULL;
    MuxScript *script = mux_script_parse_words((const char *const[]){ line, NULL }, &error);
    if (!script) {
        mux_messages_report_error(self->messages, error);
        return;
    }
    for (guint i = 0; i < script->notes->len; i++)
        mux_messages_notify(self->messages, "%s", (const char *)script->notes->pdata[i]);
    queue_write(
        self,
        (MuxWrite){ .kind = MUX_WRITE_RAW, .title = g_strdup("Raw transaction"), .script = script },
        NULL);
}

void mux_sender_repeat_logged_txn(MuxSender *self, const MuxTxn *txn, const MuxSegment *via)
{
    g_return_if_fail(txn);
    MuxScript *script = mux_script_new(NULL);
    g_ptr_array_add(script->batch, mux_txn_copy_without_results(txn));
    mux_sender_run_script(self, script, via);
}

void mux_sender_run_script(MuxSender *self, MuxScript *script, const MuxSegment *via)
{
    g_return_if_fail(script);
    char *title = script->name ? g_filename_display_basename(script->name) : g_strdup("Sent again");
    queue_write(self,
                (MuxWrite){ .kind = MUX_WRITE_RAW,
                            .title = title,
                            .script = script,
                            .via = via ? *via : (MuxSegment){ 0 },
                            .flags = MUX_SCRIPT_CHECKED },
                NULL);
}

void mux_sender_retry_failed_write(MuxSender *self)
{
    g_return_if_fail(MUX_IS_SENDER(self));
    mux_messages_dismiss(self->messages);
    for (Job *job; (job = g_queue_pop_head(&self->unsent));) {
        if (job->write.was_staged)
            unref_job(job);
        else
            queue_job(job);
    }
}

bool mux_sender_was_failed_write_staged(MuxSender *self)
{
    g_return_val_if_fail(MUX_IS_SENDER(self), false);
    const Job *job = g_queue_peek_head(&self->unsent);
    return job && job->write.was_staged;
}

void mux_sender_stop_script(MuxSender *self)
{
    g_return_if_fail(MUX_IS_SENDER(self));
    if (self->script)
        g_cancellable_cancel(mux_connection_get_cancellable(self->connection));
}

void mux_sender_collect_queued_changes(MuxSender *self, GPtrArray *changes)
{
    g_return_if_fail(MUX_IS_SENDER(self) && changes);
    for (const GList *link = self->waiting.head; link; link = link->next) {
        const Job *job = link->data;
        mux_changes_merge(changes, job->write.changes);
    }
}

const GPtrArray *mux_sender_get_failed_changes(MuxSender *self)
{
    g_return_val_if_fail(MUX_IS_SENDER(self), NULL);
    return self->failed;
}

MuxHistory *mux_sender_get_history(MuxSender *self)
{
    g_return_val_if_fail(MUX_IS_SENDER(self), NULL);
    return &self->history;
}

/* Appends "TV video: Encoder, TV mute: Off". */
static void append_settings(GString *out, const MuxChange *change)
{
    for (size_t i = 0; i < mux_patch_count(change->patch); i++) {
        g_string_append(out, i ? ", " : "");
        mux_wording_append_setting(out, mux_patch_nth(change->patch, i), change->device->labels);
    }
}

static char *name_applied_changes(const MuxApplied *applied)
{
    GString *name = g_string_new(applied->title);
    const MuxChange *only = applied->redo->len == 1 ? applied->redo->pdata[0] : NULL;
    if (!name->len && only && mux_patch_count(only->patch) <= MAX_NAMED_SETTINGS)
        append_settings(name, only);
    if (!name->len)
        g_string_append(name, "A change");
    if (!applied->is_own)
        g_string_append_printf(name, ", by %s", applied->author);
    return g_string_free(name, FALSE);
}

static void on_changes_applied(MuxSender *self, const MuxApplied *applied)
{
    const Job *own = applied->is_own ? g_queue_peek_head(&self->waiting) : NULL;
    /* A change of a pin cannot be undone. Also drop the older undo steps of the pin's expander,
     * because undoing them would change the pin. */
    if (!applied->undo->len) {
        remove_devices_from_undo_history(self, applied->redo);
        return;
    }
    g_autoptr(GPtrArray) undo = mux_changes_new();
    for (guint i = 0; i < applied->undo->len; i++) {
        const MuxChange *change = applied->undo->pdata[i];
        if (mux_patch_count(change->patch))
            mux_changes_add(undo, change->device, change->patch);
    }
    if (!undo->len || (own && own->write.kind == MUX_WRITE_STEP))
        return;
    const bool has_title =
        own && (own->write.kind == MUX_WRITE_CHANGES || own->write.kind == MUX_WRITE_ROUTES);
    g_autofree char *title = has_title ? g_strdup(own->write.title) : name_applied_changes(applied);
    mux_history_push(&self->history, title, undo, applied->redo, own ? own->write.dragged : NULL);
    emit_changed(self);
}

/* Drops the undo steps of a device that was power-cycled or replaced. An undo must not bring back a
 * value from before that. */
static void on_devices_changed(MuxSender *self)
{
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = g_ptr_array_ref(mux_connection_get_devices(self->connection));
    for (guint i = 0; i < old->len; i++) {
        if (mux_devices_find_same(self->devices, old->pdata[i]))
            continue;
        mux_history_remove_device(&self->history, old->pdata[i]);
        mux_changes_remove(self->failed, old->pdata[i]);
        g_queue_clear_full(&self->unsent, unref_job);
    }
    for (guint i = 0; i < self->devices->len; i++) {
        const MuxDevice *device = self->devices->pdata[i];
        if (device->held_by)
            mux_history_remove_device(&self->history, device);
    }
    /* One chip has lost its settings, so clear the whole undo history. Other chips may have lost
     * power too without it being noticed, so no old undo step is safe. */
    if (mux_update_lost_settings_warning(self->messages, old, self->devices))
        forget_all_writes(self);
}

/* Drops the undo history when listening starts, because another controller will be writing. */
static void on_state_changed(MuxSender *self)
{
    if (mux_connection_get_state(self->connection) == MUX_CONNECTION_LISTENING)
        forget_all_writes(self);
}

static void finalize(GObject *object)
{
    MuxSender *self = MUX_SENDER(object);
    g_clear_handle_id(&self->pending_source, g_source_remove);
    forget_all_writes(self);
    g_ptr_array_unref(self->failed);
    g_ptr_array_unref(self->devices);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_sender_parent_class)->finalize(object);
}

static void mux_sender_class_init(MuxSenderClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "script", .type = G_TYPE_STRING, .offset = offsetof(MuxSender, script) },
        { NULL },
    };
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->finalize = finalize;
    mux_properties_install(object, properties);
    mux_signal_add(object, "changed", G_TYPE_NONE);
    mux_signal_add(object, "returned", G_TYPE_POINTER);
}

static void mux_sender_init(MuxSender *self)
{
    self->devices = mux_devices_new();
    self->failed = mux_changes_new();
}

MuxSender *mux_sender_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxSender *self = g_object_new(MUX_TYPE_SENDER, NULL);
    self->connection = g_object_ref(connection);
    self->messages = mux_connection_get_messages(connection);
    mux_signal_connect(self, connection, "applied", G_CALLBACK(on_changes_applied));
    mux_signal_connect(self, connection, "step", G_CALLBACK(on_step_started));
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "notify::state", G_CALLBACK(on_state_changed));
    mux_signal_connect(self, connection, "notify::adapter", G_CALLBACK(forget_all_writes));
    return self;
}
