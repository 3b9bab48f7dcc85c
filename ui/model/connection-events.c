/* The bench reports its events on the bus thread. This file copies each event, and passes it to the
 * main thread, where the connection emits a signal for it. */
#include "model/connection-private.h"
#include "model/entry-copy.h"

/* The warning about lost settings ends with the words "nothing was written". After a write, this
 * removes those words. The rest of the warning stays, because one write does not restore the whole
 * board. */
static void update_lost_settings_warning_after_write(MuxMessages *messages)
{
    const char *shown = mux_messages_get_problem(messages)->text;
    if (shown && g_str_has_suffix(shown, MUX_NOTHING_WRITTEN_TEXT))
        mux_messages_warn(messages, MUX_REMEDY_RESEND, "%.*s",
                          (int)(strlen(shown) - strlen(MUX_NOTHING_WRITTEN_TEXT)), shown);
}

bool mux_entry_is_write(const MuxEntry *entry)
{
    g_return_val_if_fail(entry, false);
    const MuxTxn *txn = entry->txn;
    if (!txn || !txn->n_messages)
        return false;
    const MuxMessage *last = &txn->messages[txn->n_messages - 1];
    return !last->read && last->length > 0;
}

void mux_connection_emit_entry(void *self, void *entry)
{
    if (mux_entry_is_write(entry))
        update_lost_settings_warning_after_write(MUX_CONNECTION(self)->messages);
    g_signal_emit_by_name(self, "entry", entry);
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, mux_connection_emit_entry, mux_entry_copy(entry),
                     mux_entry_free);
}

static void handle_notice_in_main_thread(void *self, void *text)
{
    mux_messages_notify(MUX_CONNECTION(self)->messages, "%s", (const char *)text);
}

void mux_connection_post_notice(const char *text, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_notice_in_main_thread, g_strdup(text), g_free);
}

void mux_connection_set_devices(void *data, void *devices)
{
    MuxConnection *self = data;
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = g_ptr_array_ref(devices);
    g_object_notify(G_OBJECT(self), "devices");
}

void mux_connection_post_devices(GPtrArray *devices, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, mux_connection_set_devices, g_ptr_array_ref(devices),
                     (GDestroyNotify)g_ptr_array_unref);
}

void mux_connection_set_board_view(MuxConnection *self, const MuxBoardView *view)
{
    g_autoptr(MuxBoardView) old = self->view;
    self->view = mux_board_view_copy(view);
    const bool is_other_board = !mux_board_view_has_same_board(old, view);
    if (is_other_board) {
        g_signal_emit_by_name(self, "board-changed");
    } else {
        /* If the board has not changed, keep the old MuxBoard object, because widgets have pointers
         * into it. A holder sends a new copy with every update. */
        mux_board_unref(self->view->board);
        self->view->board = mux_board_ref(old->board);
    }
    if (is_other_board || !mux_board_view_has_same_pins(old, view))
        g_signal_emit_by_name(self, "pins-changed");
}

static void handle_board_view_in_main_thread(void *self, void *view)
{
    mux_connection_set_board_view(self, view);
}

static void free_view(void *view)
{
    mux_board_view_free(view);
}

static void on_board_changed(const MuxBoardView *view, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_board_view_in_main_thread, mux_board_view_copy(view),
                     free_view);
}

static void emit_step_signal(void *self, void *index)
{
    g_signal_emit_by_name(self, "step", *(const guint *)index);
}

static void on_step_started(size_t index, void *data)
{
    const MuxConnection *self = data;
    const guint number = (guint)index;
    mux_mailbox_post(self->mailbox, emit_step_signal, g_memdup2(&number, sizeof number), g_free);
}

static void emit_progress_signal(void *self, void *progress)
{
    g_signal_emit_by_name(self, "progress", progress);
}

static void on_progress(MuxProgress progress, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, emit_progress_signal, g_memdup2(&progress, sizeof progress),
                     g_free);
}

typedef struct {
    MuxApplied applied;
    char *author, *title;
} AppliedCopy;

static void free_applied(void *data)
{
    g_autofree AppliedCopy *copy = data;
    g_free(copy->author);
    g_free(copy->title);
    g_ptr_array_unref(copy->applied.undo);
    g_ptr_array_unref(copy->applied.redo);
}

static void emit_applied_signal(void *self, void *data)
{
    const AppliedCopy *copy = data;
    g_signal_emit_by_name(self, "applied", &copy->applied);
}

static void on_changes_applied(const MuxApplied *applied, void *data)
{
    const MuxConnection *self = data;
    AppliedCopy *copy = g_new(AppliedCopy, 1);
    copy->author = g_strdup(applied->author);
    copy->title = g_strdup(applied->title);
    copy->applied = (MuxApplied){ .author = copy->author,
                                  .title = copy->title,
                                  .is_own = applied->is_own,
                                  .undo = g_ptr_array_ref(applied->undo),
                                  .redo = g_ptr_array_ref(applied->redo) };
    mux_mailbox_post(self->mailbox, emit_applied_signal, copy, free_applied);
}

/* Called when the adapter has gone. The loss must appear in the log. A bench in this program adds
 * that row itself. If the bench was in another program, this function adds it. */
static void handle_bench_closed_in_main_thread(void *data, void *why)
{
    MuxConnection *self = data;
    mux_connection_handle_lost_adapter(self, why, !self->info.holder);
}

static void on_bench_closed(const GError *why, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_bench_closed_in_main_thread, g_error_copy(why),
                     (GDestroyNotify)g_error_free);
}

MuxBenchClient mux_connection_make_bench_client(MuxConnection *self)
{
    return (MuxBenchClient){ .author = "window",
                             .cancellable = self->cancellable,
                             .hears_all = true,
                             .entry = on_log_entry,
                             .notice = mux_connection_post_notice,
                             .devices = mux_connection_post_devices,
                             .applied = on_changes_applied,
                             .board = on_board_changed,
                             .step = on_step_started,
                             .progress = on_progress,
                             .closed = on_bench_closed,
                             .data = self };
}
