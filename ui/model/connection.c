/* Opens and closes the adapter, and sets its speed and its listening mode. connection-events.c
 * passes on the events of the open bench. */
#include "model/connection-private.h"

#include "model/properties.h"

/* The time between attempts to reconnect. An attempt can succeed even if nothing was replugged: the
 * adapter may have hung only briefly, or the program that held it may have ended. */
#define RETRY_MS 1000

G_DEFINE_FINAL_TYPE(MuxConnection, mux_connection, G_TYPE_OBJECT)

/* The data for one job on the bus thread. All kinds of job in this file use this struct. */
typedef struct {
    MuxConnection *self;
    unsigned request;
    char *adapter; /* the adapter to open; if NULL, the job only closes the current one */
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
        mux_state_lower_register_certainty(device->state, MUX_SOURCE_REMEMBERED);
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

/* The functions below open and close the adapter */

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
    const MuxBenchClient client = mux_connection_make_bench_client(self);
    g_autoptr(MuxBench) bench =
        mux_bench_open(self->transport, self->catalog, adapter, &client, error);
    return bench && mux_bench_set_speed_and_stretching(bench, job->hz, job->stretch, error)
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
    mux_connection_post_notice(text, self);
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
        mux_connection_set_board_view(self, job->view ? job->view : no_board);
    g_autoptr(GPtrArray) none = mux_devices_new();
    if (is_other || job->devices)
        mux_connection_set_devices(self, job->devices ? job->devices : none);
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
                          "The board may have lost its settings." MUX_NOTHING_WRITTEN_TEXT,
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

void mux_connection_handle_lost_adapter(MuxConnection *self, const GError *why, bool is_logged)
{
    if (self->state != MUX_CONNECTION_OPEN && self->state != MUX_CONNECTION_LISTENING)
        return;
    request_adapter(self, MUX_CONNECTION_ABSENT, NULL, false, is_logged ? NULL : why);
    self->retry_source = g_timeout_add_once(RETRY_MS, on_retry_due, self);
    g_autofree char *cause = g_strndup(why->message, strcspn(why->message, "\n"));
    if (!is_logged)
        mux_connection_emit_entry(self, &(MuxEntry){ .kind = MUX_ENTRY_MARKER,
                                                     .time_ns = g_get_real_time() * 1000,
                                                     .note = cause });
    mux_messages_report_error(self->messages, why);
}

void mux_connection_close_after_fault(MuxConnection *self, const GError *why)
{
    g_return_if_fail(MUX_IS_CONNECTION(self) && why);
    mux_connection_handle_lost_adapter(self, why, false);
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
    if (mux_bench_set_speed_and_stretching(bench, job->hz, job->stretch, error))
        job->devices = mux_bench_list_devices(bench, error);
    job->info.clock_hz = mux_bench_get_info(bench)->clock_hz;
    if (job->devices)
        mux_connection_post_devices(job->devices, job->self);
}

static void on_configured(void *data, const GError *error)
{
    const Job *job = data;
    job->self->info.clock_hz = job->info.clock_hz;
    g_object_notify(G_OBJECT(job->self), "clock-hz");
    /* Do not report the error if the board file has a mistake, because that is shown already. */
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
