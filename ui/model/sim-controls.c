#include "model/sim-controls.h"

#include "model/properties.h"

#define REFRESH_MS 100

struct _MuxSimControls {
    GObject parent;
    MuxConnection *connection;
    MuxDevice *device;
    bool available, refusing;
    GArray *inputs, *pins;
    guint source;
};

G_DEFINE_FINAL_TYPE(MuxSimControls, mux_sim_controls, G_TYPE_OBJECT)

static bool are_same_inputs(const GArray *a, const GArray *b)
{
    if (a->len == b->len) {
        for (guint i = 0; i < a->len; i++)
            if (g_array_index(a, MuxSimInput, i).value != g_array_index(b, MuxSimInput, i).value)
                return false;
    }
    return a->len == b->len;
}

static bool are_same_pins(const GArray *a, const GArray *b)
{
    if (a->len == b->len) {
        for (guint i = 0; i < a->len; i++) {
            const MuxSimPin *first = &g_array_index(a, MuxSimPin, i);
            const MuxSimPin *second = &g_array_index(b, MuxSimPin, i);
            if (!g_str_equal(first->name, second->name) ||
                !g_str_equal(first->value, second->value))
                return false;
        }
    }
    return a->len == b->len;
}

/* Reads the simulated input pins again. There are none without a board file, because only a board
 * file says which pins are inputs. */
static void refresh_pins(MuxSimControls *self, MuxSimulator *simulator)
{
    const MuxBoard *board = mux_connection_get_board(self->connection)->board;
    g_autoptr(GArray) pins = simulator && board->name
                                 ? simulator->list_pins(simulator)
                                 : g_array_new(FALSE, FALSE, sizeof(MuxSimPin));
    if (are_same_pins(pins, self->pins))
        return;
    g_array_unref(self->pins);
    self->pins = g_steal_pointer(&pins);
    g_object_notify(G_OBJECT(self), "pins");
}

/* Reads the simulator's controls again. They can change without the window: other programs use the
 * same simulated board, and a requested NACK is used up by the next write. */
static void refresh_controls(MuxSimControls *self)
{
    MuxSimulator *simulator = mux_connection_get_simulator(self->connection);
    g_autoptr(GArray) inputs = simulator && self->device
                                   ? simulator->list_inputs(simulator, &self->device->path)
                                   : g_array_new(FALSE, FALSE, sizeof(MuxSimInput));
    if (!are_same_inputs(inputs, self->inputs)) {
        g_array_unref(self->inputs);
        self->inputs = g_steal_pointer(&inputs);
        g_object_notify(G_OBJECT(self), "inputs");
    }
    refresh_pins(self, simulator);
    mux_property_set_bool(self, "available", &self->available, simulator != NULL);
    mux_property_set_bool(self, "refusing", &self->refusing,
                          simulator && simulator->get_refusal(simulator));
}

static void on_refresh_due(void *data)
{
    MuxSimControls *self = data;
    self->source = 0;
    refresh_controls(self);
}

static void refresh_soon(MuxSimControls *self)
{
    if (self->available && !self->source)
        self->source = g_timeout_add_once(REFRESH_MS, on_refresh_due, self);
}

static void on_log_entry(MuxSimControls *self)
{
    if (self->refusing)
        refresh_soon(self);
}

static void finish_change(MuxSimControls *self, const GError *error)
{
    if (error)
        mux_messages_report_error(mux_connection_get_messages(self->connection), error);
    refresh_controls(self);
}

void mux_sim_controls_set_device(MuxSimControls *self, MuxDevice *device)
{
    g_return_if_fail(MUX_IS_SIM_CONTROLS(self));
    g_autoptr(MuxDevice) old = self->device;
    self->device = device ? mux_device_ref(device) : NULL;
    refresh_controls(self);
}

const GArray *mux_sim_controls_get_inputs(MuxSimControls *self)
{
    g_return_val_if_fail(MUX_IS_SIM_CONTROLS(self), NULL);
    return self->inputs;
}

void mux_sim_controls_set_input(MuxSimControls *self, const char *id, const MuxValue *value)
{
    g_return_if_fail(MUX_IS_SIM_CONTROLS(self) && self->available && self->device && id && value);
    MuxSimulator *simulator = mux_connection_get_simulator(self->connection);
    g_autofree char *setting = g_strconcat(id, "=", value->id, NULL);
    g_autoptr(GError) error = NULL;
    simulator->set_inputs(simulator, &self->device->path, (const char *const[]){ setting, NULL },
                          &error);
    finish_change(self, error);
}

const GArray *mux_sim_controls_get_pins(MuxSimControls *self)
{
    g_return_val_if_fail(MUX_IS_SIM_CONTROLS(self), NULL);
    return self->pins;
}

void mux_sim_controls_set_pin(MuxSimControls *self, const char *name, bool is_on)
{
    g_return_if_fail(MUX_IS_SIM_CONTROLS(self) && self->available && name);
    MuxSimulator *simulator = mux_connection_get_simulator(self->connection);
    g_autofree char *setting = g_strconcat(name, is_on ? "=on" : "=off", NULL);
    g_autoptr(GError) error = NULL;
    simulator->set_pins(simulator, (const char *const[]){ setting, NULL }, &error);
    finish_change(self, error);
}

void mux_sim_controls_set_nack_next_byte(MuxSimControls *self, bool refusing)
{
    g_return_if_fail(MUX_IS_SIM_CONTROLS(self) && self->available);
    MuxSimulator *simulator = mux_connection_get_simulator(self->connection);
    g_autoptr(GError) error = NULL;
    simulator->refuse(simulator, refusing ? 1 : 0, &error);
    finish_change(self, error);
}

/* Power-cycles the simulated board. The bench is not told, just as it would not be with a real
 * board. */
void mux_sim_controls_cycle_power(MuxSimControls *self)
{
    g_return_if_fail(MUX_IS_SIM_CONTROLS(self) && self->available);
    MuxSimulator *simulator = mux_connection_get_simulator(self->connection);
    g_autoptr(GError) error = NULL;
    if (simulator->cycle_power(simulator, &error))
        mux_messages_warn(
            mux_connection_get_messages(self->connection), MUX_REMEDY_RESEND,
            "The simulated board is back at power-on\n"
            "As with a real board, the window notices this only for chips that can be read back.");
    finish_change(self, error);
}

static void finalize(GObject *object)
{
    MuxSimControls *self = MUX_SIM_CONTROLS(object);
    g_clear_handle_id(&self->source, g_source_remove);
    g_clear_pointer(&self->device, mux_device_unref);
    g_array_unref(self->inputs);
    g_array_unref(self->pins);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_sim_controls_parent_class)->finalize(object);
}

static void mux_sim_controls_class_init(MuxSimControlsClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "available",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxSimControls, available) },
        { .name = "refusing",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxSimControls, refusing) },
        { .name = "inputs", .type = G_TYPE_POINTER, .offset = offsetof(MuxSimControls, inputs) },
        { .name = "pins", .type = G_TYPE_POINTER, .offset = offsetof(MuxSimControls, pins) },
        { NULL },
    };
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
}

static void mux_sim_controls_init(MuxSimControls *self)
{
    self->inputs = g_array_new(FALSE, FALSE, sizeof(MuxSimInput));
    self->pins = g_array_new(FALSE, FALSE, sizeof(MuxSimPin));
}

MuxSimControls *mux_sim_controls_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxSimControls *self = g_object_new(MUX_TYPE_SIM_CONTROLS, NULL);
    self->connection = g_object_ref(connection);
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, connection, "pins-changed", G_CALLBACK(refresh_soon));
    mux_signal_connect(self, connection, "entry", G_CALLBACK(on_log_entry));
    mux_signal_connect(self, connection, "opened", G_CALLBACK(refresh_controls));
    mux_signal_connect(self, connection, "notify::simulated", G_CALLBACK(refresh_controls));
    return self;
}
