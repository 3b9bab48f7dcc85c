#include "model/connection.h"

#include "model/entry-copy.h"
#include "model/properties.h"

/* The time between attempts to reconnect. Reconnecting can work even with no replug: the adapter
 * may have hung only briefly, or the program that held it may have ended. */
#define RETRY_MS 1000
#define NOTHING_WRITTEN " Nothing has been written to it since."

struct _MuxConnection {
    GObject parent;
    const MuxTransport *transport;
    MuxCatalog *catalog;
    MuxMessages *messages;
    MuxMailbox *mailbox;
    MuxJobQueue *queue;
    GCancellable *cancellable;

    MuxConnectionState state;
    MuxBenchInfo info;
    unsigned speed;
    bool stretch, simulated, is_fallback;
    MuxSimulator *simulator;
    GPtrArray *devices;
    MuxBoardView *view;
    /* counts the requests to open or close; only the result of the latest one sets the state */
    unsigned request;
    guint retry_source;
    bool listen_queued, listen_running, listen_interrupted;
    int glitch_ns; /* atomic: the bus thread reads it */

    /* Only the bus thread uses these members. */
    MuxBench *bench;
    MuxServer *server;
};

G_DEFINE_FINAL_TYPE(MuxConnection, mux_connection, G_TYPE_OBJECT)

/* The data of any job in this file. */
typedef struct {
    MuxConnection *self;
    unsigned request;
    char *adapter; /* the adapter to open; NULL only closes */
    bool may_simulate, is_retry, stretch;
    uint32_t hz;

    MuxBenchInfo info;
    GPtrArray *devices;
    MuxBoardView *view;
    bool is_fallback;
    /* the error with which the adapter was lost, if the window has not been told yet; or NULL */
    GError *loss;
} Job;

/* Marks what is known of the devices as only assumed, because the chips may change while no adapter
 * is connected. */
static void downgrade_device_states_to_assumed(MuxConnection *self)
{
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = mux_devices_new();
    for (guint i = 0; i < old->len; i++) {
        MuxDevice *device = mux_device_copy(old->pdata[i]);
        mux_state_limit_certainty(device->state, MUX_SOURCE_REMEMBERED);
        mux_state_forget_status(device->state);
        device->held_by = NULL;
        g_ptr_array_add(self->devices, device);
    }
    g_object_notify(G_OBJECT(self), "devices");
}

/* Forgets the levels of the adapter's pins, because a closed adapter neither drives nor reads
 * them. */
static void forget_pin_levels(MuxConnection *self)
{
    MuxBoardView *view = self->view;
    view->holds_pins = false;
    for (guint i = 0; i < view->pins->len; i++) {
        MuxPinState *pin = &g_array_index(view->pins, MuxPinState, i);
        pin->source = MIN(pin->source, MUX_SOURCE_REMEMBERED);
        if (pin->is_held || pin->is_input)
            *pin = (MuxPinState){ .name = pin->name,
                                  .place = pin->place,
                                  .value = g_intern_static_string(MUX_WORD_UNKNOWN),
                                  .level = MUX_PIN_UNKNOWN,
                                  .is_input = pin->is_input };
    }
    downgrade_device_states_to_assumed(self);
    g_signal_emit_by_name(self, "pins-changed");
}

static void set_state(MuxConnection *self, MuxConnectionState state)
{
    if (self->state == state)
        return;
    self->state = state;
    if (state == MUX_CONNECTION_ABSENT || state == MUX_CONNECTION_DISCONNECTED)
        forget_pin_levels(self);
    g_object_notify(G_OBJECT(self), "state");
}

/* Events of the bench, on their way to the main thread */

/* After a write, removes "nothing was written" from the warning about lost settings. The rest of
 * that warning stays, because one write does not restore the whole board. */
static void update_lost_settings_warning_after_write(MuxMessages *messages)
{
    const char *shown = mux_messages_get_problem(messages)->text;
    if (shown && g_str_has_suffix(shown, NOTHING_WRITTEN))
        mux_messages_warn(messages, MUX_REMEDY_RESEND, "%.*s",
                          (int)(strlen(shown) - strlen(NOTHING_WRITTEN)), shown);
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

static void handle_entry_in_main_thread(void *self, void *entry)
{
    if (mux_entry_is_write(entry))
        update_lost_settings_warning_after_write(MUX_CONNECTION(self)->messages);
    g_signal_emit_by_name(self, "entry", entry);
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_entry_in_main_thread, mux_entry_copy(entry),
                     mux_entry_free);
}

static void handle_notice_in_main_thread(void *self, void *text)
{
    mux_messages_notify(MUX_CONNECTION(self)->messages, "%s", (const char *)text);
}

static void on_notice(const char *text, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_notice_in_main_thread, g_strdup(text), g_free);
}

static void set_devices_and_notify(void *data, void *devices)
{
    MuxConnection *self = data;
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = g_ptr_array_ref(devices);
    g_object_notify(G_OBJECT(self), "devices");
}

static void on_devices_changed(GPtrArray *devices, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, set_devices_and_notify, g_ptr_array_ref(devices),
                     (GDestroyNotify)g_ptr_array_unref);
}

static void replace_view(MuxConnection *self, const MuxBoardView *view)
{
    g_autoptr(MuxBoardView) old = self->view;
    self->view = mux_board_view_copy(view);
    const bool is_other_board = !mux_board_view_has_same_board(old, view);
    if (is_other_board) {
        g_signal_emit_by_name(self, "board-changed");
    } else {
        /* If the board has not changed, the old MuxBoard object is kept. A holder sends a new copy
         * with each update, but the widgets have pointers into the old one. */
        mux_board_unref(self->view->board);
        self->view->board = mux_board_ref(old->board);
    }
    if (is_other_board || !mux_board_view_has_same_pins(old, view))
        g_signal_emit_by_name(self, "pins-changed");
}

static void handle_board_view_in_main_thread(void *self, void *view)
{
    replace_view(self, view);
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

static void handle_lost_adapter(MuxConnection *self, const GError *why, bool is_logged);

/* Called when the adapter has gone. A bench in this program logs that event itself. If the bench
 * was in another program, the window must add the log row. */
static void handle_bench_closed_in_main_thread(void *data, void *why)
{
    MuxConnection *self = data;
    handle_lost_adapter(self, why, !self->info.holder);
}

static void on_bench_closed(const GError *why, void *data)
{
    const MuxConnection *self = data;
    mux_mailbox_post(self->mailbox, handle_bench_closed_in_main_thread, g_error_copy(why),
                     (GDestroyNotify)g_error_free);
}

/* Opening and closing */

static void clear_info(MuxBenchInfo *info)
{
    g_free(info->id);
    g_free(info->label);
    g_free(info->holder);
}

static void free_job(void *data)
{
    g_autofree Job *job = data;
    g_free(job->adapter);
    g_clear_error(&job->loss);
    clear_info(&job->info);
    g_clear_pointer(&job->devices, g_ptr_array_unref);
    mux_board_view_free(job->view);
}

static Job *new_job(MuxConnection *self)
{
    const Job job = {
        .self = self, .request = self->request, .hz = self->speed, .stretch = self->stretch
    };
    return g_memdup2(&job, sizeof job);
}

static MuxBench *open_bench(const Job *job, const char *adapter, GError **error)
{
    MuxConnection *self = job->self;
    const MuxBenchClient client = { .author = "window",
                                    .cancellable = self->cancellable,
                                    .hears_all = true,
                                    .entry = on_log_entry,
                                    .notice = on_notice,
                                    .devices = on_devices_changed,
                                    .applied = on_changes_applied,
                                    .board = on_board_changed,
                                    .step = on_step_started,
                                    .progress = on_progress,
                                    .closed = on_bench_closed,
                                    .data = self };
    g_autoptr(MuxBench) bench =
        mux_bench_open(self->transport, self->catalog, adapter, &client, error);
    return bench && mux_bench_configure(bench, job->hz, job->stretch, error)
               ? g_steal_pointer(&bench)
               : NULL;
}

static void start_sharing_adapter(MuxConnection *self)
{
    g_autoptr(GError) error = NULL;
    if (self->transport->serve && !mux_bench_get_info(self->bench)->holder)
        self->server = self->transport->serve(self->bench, &error);
    if (!error)
        return;
    g_autofree char *text =
        g_strdup_printf("Other programs cannot share this adapter: %s", error->message);
    on_notice(text, self);
}

static void run_open(void *data, MuxBench *old, GError **error)
{
    Job *job = data;
    MuxConnection *self = job->self;
    if (self->server)
        self->transport->stop_serving(g_steal_pointer(&self->server), job->loss);
    g_clear_pointer(&self->bench, mux_bench_free);
    if (job->adapter)
        self->bench = open_bench(job, job->adapter, error);
    job->is_fallback =
        job->may_simulate && g_error_matches(*error, MUX_ERROR, MUX_ERROR_NO_ADAPTER);
    if (job->is_fallback) {
        g_clear_error(error);
        self->bench = open_bench(job, MUX_ADAPTER_SIMULATOR, error);
    }
    mux_job_queue_set_bench(self->queue, self->bench);
    if (!self->bench)
        return;
    const MuxBenchInfo *info = mux_bench_get_info(self->bench);
    job->info = (MuxBenchInfo){ .id = g_strdup(info->id),
                                .label = g_strdup(info->label),
                                .clock_hz = info->clock_hz,
                                .holder = g_strdup(info->holder) };
    job->view = mux_bench_get_board(self->bench, error);
    /* A faulty board file is not an error here, because the board view reports it. */
    if (job->view)
        job->devices = mux_bench_list_devices(self->bench, job->view->problem ? NULL : error);
    start_sharing_adapter(self);
}

static void store_adapter_info_from_job(MuxConnection *self, const Job *job)
{
    const char *id = job->info.id ? job->info.id : job->adapter;
    const bool is_other = g_strcmp0(id, self->info.id) != 0;
    if (is_other || job->info.id) {
        g_clear_pointer(&self->simulator, mux_simulator_free);
        self->simulator = job->info.id ? self->transport->open_simulator(id, self->catalog) : NULL;
    }
    self->is_fallback = job->is_fallback;
    mux_property_set_bool(self, "simulated", &self->simulated, self->simulator != NULL);
    mux_property_set_string(self, "adapter", &self->info.id, id);
    if (is_other || job->info.label)
        mux_property_set_string(self, "label", &self->info.label, job->info.label);
    mux_property_set_string(self, "holder", &self->info.holder, job->info.holder);
    self->info.clock_hz = job->info.clock_hz;
    g_object_notify(G_OBJECT(self), "clock-hz");
    g_autoptr(MuxBoardView) no_board = mux_board_view_new();
    if (is_other || job->view)
        replace_view(self, job->view ? job->view : no_board);
    g_autoptr(GPtrArray) none = mux_devices_new();
    if (is_other || job->devices)
        set_devices_and_notify(self, job->devices ? job->devices : none);
}

static void on_adapter_opened(void *data, const GError *error)
{
    const Job *job = data;
    MuxConnection *self = job->self;
    if (!job->adapter || job->request != self->request)
        return;
    const bool was_known = self->info.label != NULL;
    store_adapter_info_from_job(self, job);
    set_state(self, job->info.id ? MUX_CONNECTION_OPEN : MUX_CONNECTION_ABSENT);
    if (error && !(job->is_retry && g_error_matches(error, MUX_ERROR, MUX_ERROR_NO_ADAPTER)))
        mux_messages_report_error(self->messages, error);
    else if (!error && job->is_retry && was_known && self->devices->len)
        mux_messages_warn(self->messages, MUX_REMEDY_RESEND,
                          "The %s is connected again\n"
                          "The board may have lost its settings." NOTHING_WRITTEN,
                          self->info.label);
    else if (!error)
        mux_messages_dismiss_if_remedy_is(self->messages, MUX_REMEDY_CONNECT);
    if (job->info.id)
        g_signal_emit_by_name(self, "opened");
}

static void request_adapter(MuxConnection *self, MuxConnectionState state, const char *adapter,
                            bool may_simulate, const GError *loss)
{
    static const MuxJobClass class = { .prepare = NULL,
                                       .run = run_open,
                                       .done = on_adapter_opened,
                                       .free = free_job,
                                       .needs_no_bench = true };
    g_clear_handle_id(&self->retry_source, g_source_remove);
    self->request++;
    Job *job = new_job(self);
    job->adapter = g_strdup(adapter);
    job->may_simulate = may_simulate;
    job->loss = loss ? g_error_copy(loss) : NULL;
    job->is_retry = state == MUX_CONNECTION_ABSENT;
    set_state(self, state);
    mux_connection_queue(self, &class, job);
}

void mux_connection_open(MuxConnection *self, const char *adapter, bool may_simulate)
{
    g_return_if_fail(MUX_IS_CONNECTION(self) && adapter);
    request_adapter(self, MUX_CONNECTION_CONNECTING, adapter, may_simulate, NULL);
}

void mux_connection_retry(MuxConnection *self)
{
    g_return_if_fail(MUX_IS_CONNECTION(self));
    if (self->state == MUX_CONNECTION_ABSENT)
        request_adapter(self, MUX_CONNECTION_ABSENT, self->info.id, false, NULL);
}

static void on_retry_due(void *data)
{
    MuxConnection *self = data;
    self->retry_source = 0;
    mux_connection_retry(self);
}

static void handle_lost_adapter(MuxConnection *self, const GError *why, bool is_logged)
{
    if (self->state != MUX_CONNECTION_OPEN && self->state != MUX_CONNECTION_LISTENING)
        return;
    request_adapter(self, MUX_CONNECTION_ABSENT, NULL, false, is_logged ? NULL : why);
    self->retry_source = g_timeout_add_once(RETRY_MS, on_retry_due, self);
    g_autofree char *cause = g_strndup(why->message, strcspn(why->message, "\n"));
    if (!is_logged)
        handle_entry_in_main_thread(self, &(MuxEntry){ .kind = MUX_ENTRY_MARKER,
                                                       .time_ns = g_get_real_time() * 1000,
                                                       .note = cause });
    mux_messages_report_error(self->messages, why);
}

void mux_connection_close_after_fault(MuxConnection *self, const GError *why)
{
    g_return_if_fail(MUX_IS_CONNECTION(self) && why);
    handle_lost_adapter(self, why, false);
}

void mux_connection_disconnect(MuxConnection *self)
{
    g_return_if_fail(MUX_IS_CONNECTION(self));
    request_adapter(self, MUX_CONNECTION_DISCONNECTED, NULL, false, NULL);
}

/* Speed */

static void run_configure(void *data, MuxBench *bench, GError **error)
{
    Job *job = data;
    if (mux_bench_configure(bench, job->hz, job->stretch, error))
        job->devices = mux_bench_list_devices(bench, error);
    job->info.clock_hz = mux_bench_get_info(bench)->clock_hz;
    if (job->devices)
        on_devices_changed(job->devices, job->self);
}

static void on_configured(void *data, const GError *error)
{
    const Job *job = data;
    job->self->info.clock_hz = job->info.clock_hz;
    g_object_notify(G_OBJECT(job->self), "clock-hz");
    /* A faulty board file is already reported. */
    if (error && !job->self->view->problem)
        mux_messages_report_error(job->self->messages, error);
}

static bool is_open(void *data)
{
    const Job *job = data;
    return job->self->state == MUX_CONNECTION_OPEN;
}

void mux_connection_apply_bus_speed(MuxConnection *self)
{
    static const MuxJobClass class = {
        .prepare = is_open, .run = run_configure, .done = on_configured, .free = free_job
    };
    g_return_if_fail(MUX_IS_CONNECTION(self));
    if (self->state == MUX_CONNECTION_OPEN || self->state == MUX_CONNECTION_CONNECTING)
        mux_connection_queue(self, &class, new_job(self));
}

/* Listening */

static void queue_listen(MuxConnection *self);

static bool prepare_listen(void *data)
{
    MuxConnection *self = data;
    self->listen_queued = self->listen_running = self->state == MUX_CONNECTION_LISTENING;
    if (self->listen_running && self->listen_interrupted)
        g_cancellable_cancel(self->cancellable);
    return self->listen_running;
}

static void run_listen(void *data, MuxBench *bench, GError **error)
{
    MuxConnection *self = data;
    mux_bench_listen(bench, NULL, 0, mux_connection_get_spike_filter_ns(self), error);
}

static void on_listening_ended(void *data, const GError *error)
{
    MuxConnection *self = data;
    self->listen_queued = self->listen_running = false;
    g_cancellable_reset(self->cancellable);
    if (error && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        mux_connection_set_listening(self, false);
        mux_messages_report_error(self->messages, error);
    }
    queue_listen(self);
}

static void queue_listen(MuxConnection *self)
{
    static const MuxJobClass class = { .prepare = prepare_listen,
                                       .run = run_listen,
                                       .done = on_listening_ended };
    if (self->listen_queued || self->state != MUX_CONNECTION_LISTENING)
        return;
    self->listen_queued = true;
    self->listen_interrupted = false;
    mux_job_queue_push(self->queue, &class, self);
}

void mux_connection_set_listening(MuxConnection *self, bool listening)
{
    g_return_if_fail(MUX_IS_CONNECTION(self));
    if (self->state != (listening ? MUX_CONNECTION_OPEN : MUX_CONNECTION_LISTENING))
        return;
    set_state(self, listening ? MUX_CONNECTION_LISTENING : MUX_CONNECTION_OPEN);
    if (listening)
        queue_listen(self);
    else
        mux_connection_apply_bus_speed(self);
}

int mux_connection_get_spike_filter_ns(MuxConnection *self)
{
    return g_atomic_int_get(&self->glitch_ns);
}

void mux_connection_set_spike_filter_ns(MuxConnection *self, int glitch_ns)
{
    g_return_if_fail(MUX_IS_CONNECTION(self));
    if (glitch_ns == mux_connection_get_spike_filter_ns(self))
        return;
    g_atomic_int_set(&self->glitch_ns, glitch_ns);
    if (self->listen_running)
        g_cancellable_cancel(self->cancellable);
}

void mux_connection_queue(MuxConnection *self, const MuxJobClass *class, void *job)
{
    g_return_if_fail(MUX_IS_CONNECTION(self) && class);
    self->listen_interrupted = self->listen_interrupted || !class->is_background;
    if (self->listen_running && self->listen_interrupted)
        g_cancellable_cancel(self->cancellable);
    mux_job_queue_push(self->queue, class, job);
}

GCancellable *mux_connection_get_cancellable(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->cancellable;
}

bool mux_connection_is_idle(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), true);
    return mux_job_queue_is_idle(self->queue);
}

MuxConnectionState mux_connection_get_state(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), MUX_CONNECTION_DISCONNECTED);
    return self->state;
}

const MuxBenchInfo *mux_connection_get_info(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return &self->info;
}

bool mux_connection_is_fallback_simulator(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), false);
    return self->is_fallback;
}

MuxSimulator *mux_connection_get_simulator(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->simulator;
}

GPtrArray *mux_connection_get_devices(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->devices;
}

const MuxBoardView *mux_connection_get_board(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->view;
}

const MuxTransport *mux_connection_get_transport(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->transport;
}

MuxCatalog *mux_connection_get_catalog(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->catalog;
}

MuxMessages *mux_connection_get_messages(MuxConnection *self)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(self), NULL);
    return self->messages;
}

static void finalize(GObject *object)
{
    MuxConnection *self = MUX_CONNECTION(object);
    mux_job_queue_free(self->queue);
    mux_mailbox_free(self->mailbox);
    g_clear_pointer(&self->simulator, mux_simulator_free);
    clear_info(&self->info);
    g_ptr_array_unref(self->devices);
    mux_board_view_free(self->view);
    g_object_unref(self->cancellable);
    g_object_unref(self->messages);
    G_OBJECT_CLASS(mux_connection_parent_class)->finalize(object);
}

static void mux_connection_class_init(MuxConnectionClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "speed",
          .type = G_TYPE_UINT,
          .offset = offsetof(MuxConnection, speed),
          .writable = true },
        { .name = "stretch",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxConnection, stretch),
          .writable = true },
        { .name = "state", .type = G_TYPE_UINT, .offset = offsetof(MuxConnection, state) },
        { .name = "adapter", .type = G_TYPE_STRING, .offset = offsetof(MuxConnection, info.id) },
        { .name = "label", .type = G_TYPE_STRING, .offset = offsetof(MuxConnection, info.label) },
        { .name = "holder", .type = G_TYPE_STRING, .offset = offsetof(MuxConnection, info.holder) },
        { .name = "clock-hz",
          .type = G_TYPE_UINT,
          .offset = offsetof(MuxConnection, info.clock_hz) },
        { .name = "simulated",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxConnection, simulated) },
        { .name = "devices", .type = G_TYPE_POINTER, .offset = offsetof(MuxConnection, devices) },
        { NULL },
    };
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->finalize = finalize;
    mux_properties_install(object, properties);
    mux_signal_add(object, "opened", G_TYPE_NONE);
    mux_signal_add(object, "entry", G_TYPE_POINTER);
    mux_signal_add(object, "applied", G_TYPE_POINTER);
    mux_signal_add(object, "board-changed", G_TYPE_NONE);
    mux_signal_add(object, "pins-changed", G_TYPE_NONE);
    mux_signal_add(object, "step", G_TYPE_UINT);
    mux_signal_add(object, "progress", G_TYPE_POINTER);
}

static void mux_connection_init(MuxConnection *self)
{
    self->devices = mux_devices_new();
    self->view = mux_board_view_new();
    self->cancellable = g_cancellable_new();
    self->mailbox = mux_mailbox_new(self);
    self->queue = mux_job_queue_new(self->mailbox);
    g_signal_connect(self, "notify::speed", G_CALLBACK(mux_connection_apply_bus_speed), NULL);
    g_signal_connect(self, "notify::stretch", G_CALLBACK(mux_connection_apply_bus_speed), NULL);
}

MuxConnection *mux_connection_new(const MuxTransport *transport, MuxCatalog *catalog,
                                  MuxMessages *messages)
{
    g_return_val_if_fail(transport && catalog && MUX_IS_MESSAGES(messages), NULL);
    MuxConnection *self = g_object_new(MUX_TYPE_CONNECTION, NULL);
    self->transport = transport;
    self->catalog = catalog;
    self->messages = g_object_ref(messages);
    return self;
}
