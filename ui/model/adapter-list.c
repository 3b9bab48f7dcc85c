#include "model/adapter-list.h"

/* When an adapter appears, the list is refreshed once more after this delay, because udev needs a
 * moment to set the new device's permissions. */
#define RECHECK_MS 1000

struct _MuxAdapterList {
    GObject parent;
    MuxConnection *connection;
    const MuxTransport *transport;
    GPtrArray *adapters;
    MuxMailbox *mailbox;
    GThread *thread;
    GCancellable *cancellable;
    guint recheck_source;
};

G_DEFINE_FINAL_TYPE(MuxAdapterList, mux_adapter_list, G_TYPE_OBJECT)

typedef struct {
    MuxAdapterList *self;
    GPtrArray *found;
} Listing;

/* Returns the adapter with this id. If `id` is NULL, it returns the adapter that would be chosen by
 * default. */
static const MuxAdapter *find_adapter(const GPtrArray *adapters, const char *id)
{
    for (guint i = 0; i < adapters->len; i++) {
        const MuxAdapter *adapter = adapters->pdata[i];
        if (id ? g_str_equal(adapter->id, id) : adapter->automatic)
            return adapter;
    }
    return NULL;
}

static void run_adapter_listing(void *data, MuxBench *bench, GError **error)
{
    Listing *listing = data;
    listing->found = listing->self->transport->list();
}

static void on_adapters_listed(void *data, const GError *error)
{
    const Listing *listing = data;
    MuxAdapterList *self = listing->self;
    MuxMessages *messages = mux_connection_get_messages(self->connection);
    const MuxBenchInfo *info = mux_connection_get_info(self->connection);
    g_autoptr(GPtrArray) old = self->adapters;
    self->adapters = listing->found;

    if (info->id && find_adapter(old, info->id) && !find_adapter(self->adapters, info->id)) {
        g_autoptr(GError) why = NULL;
        mux_fail(&why, MUX_ERROR_GONE,
                 "The %s was unplugged\n"
                 "Plug the adapter in again; the window will reconnect.",
                 find_adapter(old, info->id)->label);
        mux_connection_close_after_fault(self->connection, why);
    }
    const MuxAdapter *usable = find_adapter(self->adapters, NULL);
    const bool is_new = !find_adapter(old, NULL) &&
                        (old->len || mux_connection_is_fallback_simulator(self->connection));
    if (!usable)
        mux_messages_dismiss_if_remedy_is(messages, MUX_REMEDY_USE_ADAPTER);
    else if (is_new && mux_connection_get_simulator(self->connection))
        mux_messages_warn(messages, MUX_REMEDY_USE_ADAPTER,
                          "An %s is plugged in\nThe window is still on the simulator.",
                          usable->label);
}

static void queue_adapter_listing(MuxAdapterList *self)
{
    static const MuxJobClass class = { .prepare = NULL,
                                       .run = run_adapter_listing,
                                       .done = on_adapters_listed,
                                       .free = g_free,
                                       .is_background = true,
                                       .needs_no_bench = true };
    mux_connection_queue(self->connection, &class,
                         g_memdup2(&(Listing){ .self = self }, sizeof(Listing)));
}

static void on_recheck_due(void *data)
{
    MuxAdapterList *self = data;
    self->recheck_source = 0;
    queue_adapter_listing(self);
    mux_connection_retry(self->connection);
}

static void handle_hotplug_in_main_thread(void *target, void *data)
{
    MuxAdapterList *self = target;
    g_clear_handle_id(&self->recheck_source, g_source_remove);
    on_recheck_due(self);
    self->recheck_source = g_timeout_add_once(RECHECK_MS, on_recheck_due, self);
}

static void on_hotplug(void *mailbox)
{
    mux_mailbox_post(mailbox, handle_hotplug_in_main_thread, NULL, NULL);
}

static void *watch_for_hotplug(void *data)
{
    const MuxAdapterList *self = data;
    self->transport->watch(on_hotplug, self->mailbox, self->cancellable);
    return NULL;
}

void mux_adapter_list_stop(MuxAdapterList *self)
{
    g_return_if_fail(MUX_IS_ADAPTER_LIST(self));
    g_cancellable_cancel(self->cancellable);
    g_clear_pointer(&self->thread, g_thread_join);
    g_clear_pointer(&self->mailbox, mux_mailbox_free);
    g_clear_handle_id(&self->recheck_source, g_source_remove);
}

const GPtrArray *mux_adapter_list_get(MuxAdapterList *self)
{
    g_return_val_if_fail(MUX_IS_ADAPTER_LIST(self), NULL);
    return self->adapters;
}

static void finalize(GObject *object)
{
    MuxAdapterList *self = MUX_ADAPTER_LIST(object);
    g_object_unref(self->cancellable);
    g_ptr_array_unref(self->adapters);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_adapter_list_parent_class)->finalize(object);
}

static void mux_adapter_list_class_init(MuxAdapterListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_adapter_list_init(MuxAdapterList *self)
{
    self->adapters = g_ptr_array_new();
    self->mailbox = mux_mailbox_new(self);
    self->cancellable = g_cancellable_new();
}

MuxAdapterList *mux_adapter_list_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxAdapterList *self = g_object_new(MUX_TYPE_ADAPTER_LIST, NULL);
    self->connection = g_object_ref(connection);
    self->transport = mux_connection_get_transport(connection);
    self->thread = g_thread_new("hotplug", watch_for_hotplug, self);
    queue_adapter_listing(self);
    return self;
}
