#include "model/pin-poller.h"

#include "model/pins.h"
#include "model/properties.h"

/* The delay before a failed read is tried again. */
#define RETRY_US (5 * (int64_t)G_USEC_PER_SEC)

struct _MuxPinPoller {
    GObject parent;
    MuxConnection *connection;
    bool reads_spare, is_reading;
    char *problem;
    int64_t next_poll_us;
};

G_DEFINE_FINAL_TYPE(MuxPinPoller, mux_pin_poller, G_TYPE_OBJECT)

static bool has_pins_to_read(void *data)
{
    const MuxPinPoller *self = data;
    const MuxBoardView *view = mux_connection_get_board(self->connection);
    if (mux_connection_get_state(self->connection) != MUX_CONNECTION_OPEN || view->problem)
        return false;
    return view->board->name ? mux_pins_has_inputs(view->board)
                             : self->reads_spare && view->pins->len > 0;
}

/* Reads the pins. The result is ignored here, because the bench also reports it to the
 * connection. */
static void run_read(void *data, MuxBench *bench, GError **error)
{
    g_autoptr(MuxBoardView) view = mux_bench_read_pins(bench, true, error);
}

static void on_pins_read(void *data, const GError *error)
{
    MuxPinPoller *self = data;
    if (!has_pins_to_read(self) || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    self->next_poll_us = error ? g_get_monotonic_time() + RETRY_US : 0;
    mux_property_set_string(self, "problem", &self->problem, error ? error->message : NULL);
}

static void end_read(void *data)
{
    MuxPinPoller *self = data;
    self->is_reading = false;
}

void mux_pin_poller_read(MuxPinPoller *self)
{
    static const MuxJobClass class = { .prepare = has_pins_to_read,
                                       .run = run_read,
                                       .done = on_pins_read,
                                       .free = end_read,
                                       .is_background = true };
    g_return_if_fail(MUX_IS_PIN_POLLER(self));
    if (!has_pins_to_read(self)) {
        mux_property_set_string(self, "problem", &self->problem, NULL);
    } else if (!self->is_reading) {
        self->is_reading = true;
        mux_connection_queue(self->connection, &class, self);
    }
}

static void on_poll_due(MuxPinPoller *self)
{
    if (self->next_poll_us <= g_get_monotonic_time())
        mux_pin_poller_read(self);
}

static void finalize(GObject *object)
{
    MuxPinPoller *self = MUX_PIN_POLLER(object);
    g_free(self->problem);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_pin_poller_parent_class)->finalize(object);
}

static void mux_pin_poller_class_init(MuxPinPollerClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "reads-spare",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxPinPoller, reads_spare),
          .writable = true },
        { .name = "problem", .type = G_TYPE_STRING, .offset = offsetof(MuxPinPoller, problem) },
        { .name = NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
}

static void mux_pin_poller_init(MuxPinPoller *self)
{
    g_signal_connect(self, "notify::reads-spare", G_CALLBACK(mux_pin_poller_read), NULL);
}

MuxPinPoller *mux_pin_poller_new(MuxConnection *connection, MuxPoller *poller)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_POLLER(poller), NULL);
    MuxPinPoller *self = g_object_new(MUX_TYPE_PIN_POLLER, NULL);
    self->connection = g_object_ref(connection);
    mux_signal_connect(self, poller, "tick", G_CALLBACK(on_poll_due));
    mux_signal_connect(self, connection, "board-changed", G_CALLBACK(mux_pin_poller_read));
    mux_signal_connect(self, connection, "notify::state", G_CALLBACK(mux_pin_poller_read));
    return self;
}
