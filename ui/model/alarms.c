#include "model/alarms.h"

#include "model/changes.h"
#include "model/properties.h"

struct _MuxAlarms {
    GObject parent;
    GArray *alarms;
};

G_DEFINE_FINAL_TYPE(MuxAlarms, mux_alarms, G_TYPE_OBJECT)

static void clear_alarm(void *data)
{
    MuxAlarm *alarm = data;
    g_clear_pointer(&alarm->device, mux_device_unref);
}

static MuxAlarm *find_alarm(const MuxAlarms *self, const MuxDevice *device, const MuxField *field)
{
    for (guint i = 0; i < self->alarms->len; i++) {
        MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->device && mux_device_is_same(alarm->device, device) &&
            g_str_equal(alarm->field->id, field->id))
            return alarm;
    }
    return NULL;
}

static bool clears_on_read(const MuxField *field)
{
    return field->n_indexes > 0 && field->chip->registers[field->indexes[0]].clears_on_read;
}

/* Returns whether there is news. */
static bool check_field(MuxAlarms *self, MuxDevice *device, const MuxField *field)
{
    const MuxValue *value = mux_state_get_value(device->state, field);
    MuxAlarm *known = find_alarm(self, device, field);
    if (!value) {
        if (known)
            known->was_cleared = clears_on_read(field);
        return false;
    }
    const bool is_active = value->alarm && mux_state_status_is_valid(device->state, field);
    /* A flag that is up again after it was cleared is a new event. */
    if (known && known->was_cleared && is_active) {
        known->was_cleared = known->is_acknowledged = false;
        known->is_active = true;
        return true;
    }
    if (known ? known->is_active == is_active : !is_active)
        return false;
    if (known) {
        known->is_active = is_active;
        return true;
    }
    const MuxAlarm alarm = { .device = mux_device_ref(device),
                             .field = field,
                             .value = value,
                             .time_us = g_get_real_time(),
                             .is_active = true };
    g_array_append_val(self->alarms, alarm);
    return true;
}

static void drop_finished(MuxAlarms *self)
{
    for (guint i = self->alarms->len; i-- > 0;) {
        const MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->is_acknowledged && !alarm->is_active)
            g_array_remove_index(self->alarms, i);
    }
    g_signal_emit_by_name(self, "changed");
}

static void on_devices_changed(MuxAlarms *self, GParamSpec *spec, MuxConnection *connection)
{
    const GPtrArray *devices = mux_connection_get_devices(connection);
    bool changed = false;
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        for (size_t k = 0; k < device->chip->n_status_fields; k++)
            changed = check_field(self, device, &device->chip->status_fields[k]) || changed;
    }
    for (guint i = 0; i < self->alarms->len; i++) {
        MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->device && alarm->is_active && !mux_devices_find_same(devices, alarm->device)) {
            alarm->is_active = false;
            changed = true;
        }
    }
    if (changed)
        drop_finished(self);
}

static bool has_pin_alarm(const MuxAlarms *self, const char *pin)
{
    for (guint i = 0; i < self->alarms->len; i++) {
        if (g_strcmp0(g_array_index(self->alarms, MuxAlarm, i).pin, pin) == 0)
            return true;
    }
    return false;
}

/* A pin that cannot be read has not shown that its alarm has passed. */
static bool is_still_active(const MuxAlarm *alarm, const GArray *pins)
{
    for (guint i = 0; i < pins->len; i++) {
        const MuxPinState *pin = &g_array_index(pins, MuxPinState, i);
        if (g_str_equal(pin->name, alarm->pin))
            return pin->level >= MUX_PIN_LOW ? pin->is_alarm : alarm->is_active;
    }
    return false;
}

static void on_pins_changed(MuxAlarms *self, MuxConnection *connection)
{
    const GArray *pins = mux_connection_get_board(connection)->pins;
    bool changed = false;
    for (guint i = 0; i < self->alarms->len; i++) {
        MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->pin && alarm->is_active != is_still_active(alarm, pins)) {
            alarm->is_active = !alarm->is_active;
            changed = true;
        }
    }
    for (guint i = 0; i < pins->len; i++) {
        const MuxPinState *pin = &g_array_index(pins, MuxPinState, i);
        if (!pin->is_alarm || has_pin_alarm(self, pin->name))
            continue;
        const MuxAlarm alarm = { .pin = pin->name,
                                 .time_us = g_get_real_time(),
                                 .is_active = true };
        g_array_append_val(self->alarms, alarm);
        changed = true;
    }
    if (changed)
        drop_finished(self);
}

const GArray *mux_alarms_get(MuxAlarms *self)
{
    g_return_val_if_fail(MUX_IS_ALARMS(self), NULL);
    return self->alarms;
}

void mux_alarms_acknowledge(MuxAlarms *self)
{
    g_return_if_fail(MUX_IS_ALARMS(self));
    for (guint i = 0; i < self->alarms->len; i++)
        g_array_index(self->alarms, MuxAlarm, i).is_acknowledged = true;
    drop_finished(self);
}

static void finalize(GObject *object)
{
    g_array_unref(MUX_ALARMS(object)->alarms);
    G_OBJECT_CLASS(mux_alarms_parent_class)->finalize(object);
}

static void mux_alarms_class_init(MuxAlarmsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
}

static void mux_alarms_init(MuxAlarms *self)
{
    self->alarms = g_array_new(FALSE, FALSE, sizeof(MuxAlarm));
    g_array_set_clear_func(self->alarms, clear_alarm);
}

MuxAlarms *mux_alarms_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxAlarms *self = g_object_new(MUX_TYPE_ALARMS, NULL);
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "pins-changed", G_CALLBACK(on_pins_changed));
    return self;
}
