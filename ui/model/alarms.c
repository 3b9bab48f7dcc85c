#include "model/alarms.h"

#include "board/limits.h"
#include "log/readings.h"
#include "model/changes.h"
#include "model/properties.h"
#include "model/reading-text.h"

struct _MuxAlarms {
    GObject parent;
    MuxConnection *connection;
    GArray *alarms;
    guint changed_source;
};

G_DEFINE_FINAL_TYPE(MuxAlarms, mux_alarms, G_TYPE_OBJECT)

static void free_alarm_members(void *data)
{
    MuxAlarm *alarm = data;
    g_clear_pointer(&alarm->device, mux_device_unref);
    g_clear_pointer(&alarm->limit, g_free);
}

static MuxAlarm *find_alarm(const MuxAlarms *self, const MuxDevice *device, const MuxField *field,
                            bool is_limit)
{
    for (guint i = 0; i < self->alarms->len; i++) {
        MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->device && mux_device_is_same(alarm->device, device) &&
            g_str_equal(alarm->field->id, field->id) && (alarm->limit != NULL) == is_limit)
            return alarm;
    }
    return NULL;
}

static bool clears_on_read(const MuxField *field)
{
    return field->n_indexes > 0 && field->chip->registers[field->indexes[0]].clears_on_read;
}

static const MuxLimit *find_limit(const MuxAlarms *self, const MuxPath *path, const MuxField *field)
{
    return mux_board_find_limit(mux_connection_get_board(self->connection)->board, path, field);
}

/* Updates the alarm for one status field of the device. Returns whether the alarm has changed. */
static bool update_alarm_of_field(MuxAlarms *self, MuxDevice *device, const MuxField *field)
{
    const MuxValue *value = mux_state_get_value(device->state, field);
    MuxAlarm *known = find_alarm(self, device, field, false);
    if (!value) {
        if (known)
            known->was_cleared = clears_on_read(field);
        return false;
    }
    /* A value is not an alarm if the board file expects that value, even if the description calls
     * it an alarm. */
    const MuxLimit *limit = value->alarm ? find_limit(self, &device->path, field) : NULL;
    const bool is_asked_for = limit && limit->value && g_str_equal(limit->value->id, value->id);
    const bool is_active =
        value->alarm && !is_asked_for && mux_state_status_is_valid(device->state, field);
    /* If a flag is raised again after it was cleared, that is a new alarm. */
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

static void drop_finished_alarms(MuxAlarms *self)
{
    for (guint i = self->alarms->len; i-- > 0;) {
        const MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->is_acknowledged && !alarm->is_active)
            g_array_remove_index(self->alarms, i);
    }
    g_signal_emit_by_name(self, "changed");
}

/* Limits */

static void emit_changed(void *data)
{
    MuxAlarms *self = data;
    self->changed_source = 0;
    drop_finished_alarms(self);
}

/* Emits "changed" after a short delay, because a noisy reading can cross its limit a thousand times
 * a second. */
static void emit_changed_soon(MuxAlarms *self)
{
    if (!self->changed_source)
        self->changed_source = g_timeout_add_once(0, emit_changed, self);
}

static double measure_distance_beyond_limit(const MuxLimit *limit, double number)
{
    return limit->value ? 0 : MAX(limit->min - number, number - limit->max);
}

/* Whether the chip's description calls this value an alarm. Such a value is reported as an alarm,
 * and not a second time as a crossed limit. */
static bool is_alarm_in_chip_description(const MuxReading *reading)
{
    const MuxField *field = reading->field;
    const MuxValue *value =
        field->is_range ? NULL : mux_field_decode(field, (uint32_t)reading->number);
    return value && value->alarm;
}

static void check_reading(const MuxReading *reading, void *data)
{
    MuxAlarms *self = data;
    const MuxLimit *limit = find_limit(self, &reading->path, reading->field);
    if (!limit)
        return;
    MuxDevice *device = limit->device->device;
    const bool is_active = mux_readings_is_outside_limit(limit, reading->number) &&
                           !is_alarm_in_chip_description(reading);
    MuxAlarm *known = find_alarm(self, device, reading->field, true);
    if (!known && is_active) {
        const MuxAlarm alarm = { .device = mux_device_ref(device),
                                 .field = reading->field,
                                 .limit = mux_limit_describe(limit),
                                 .worst = reading->number,
                                 .time_us = g_get_real_time(),
                                 .is_active = true };
        g_array_append_val(self->alarms, alarm);
        emit_changed_soon(self);
    }
    if (!known)
        return;
    if (is_active && measure_distance_beyond_limit(limit, reading->number) >
                         measure_distance_beyond_limit(limit, known->worst)) {
        known->worst = reading->number;
        emit_changed_soon(self);
    }
    if (is_active != known->is_active) {
        known->is_active = is_active;
        known->is_acknowledged = known->is_acknowledged && !is_active;
        emit_changed_soon(self);
    }
}

/* Checks each reading in a new log row against its limit. The log also has other programs'
 * readings, which the window's own polls would miss. */
static void on_log_entry(MuxAlarms *self, const MuxEntry *entry)
{
    if (mux_connection_get_board(self->connection)->board->limits->len)
        mux_entry_find_readings(entry, check_reading, self);
}

/* The functions below update the alarms when devices or pins change */

static bool is_limit_or_device_gone(const MuxAlarms *self, const MuxAlarm *alarm)
{
    if (alarm->limit && !find_limit(self, &alarm->device->path, alarm->field))
        return true;
    return !mux_devices_find_same(mux_connection_get_devices(self->connection), alarm->device);
}

static void on_devices_changed(MuxAlarms *self)
{
    const GPtrArray *devices = mux_connection_get_devices(self->connection);
    bool changed = false;
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        for (size_t k = 0; k < device->chip->n_status_fields; k++)
            changed =
                update_alarm_of_field(self, device, &device->chip->status_fields[k]) || changed;
    }
    for (guint i = 0; i < self->alarms->len; i++) {
        MuxAlarm *alarm = &g_array_index(self->alarms, MuxAlarm, i);
        if (alarm->device && alarm->is_active && is_limit_or_device_gone(self, alarm)) {
            alarm->is_active = false;
            changed = true;
        }
    }
    if (changed)
        drop_finished_alarms(self);
}

static bool has_pin_alarm(const MuxAlarms *self, const char *pin)
{
    for (guint i = 0; i < self->alarms->len; i++) {
        if (g_strcmp0(g_array_index(self->alarms, MuxAlarm, i).pin, pin) == 0)
            return true;
    }
    return false;
}

/* Whether a pin's alarm is still active. If the pin cannot be read, the alarm stays active. */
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
        drop_finished_alarms(self);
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
    drop_finished_alarms(self);
}

static void finalize(GObject *object)
{
    g_clear_handle_id(&MUX_ALARMS(object)->changed_source, g_source_remove);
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
    g_array_set_clear_func(self->alarms, free_alarm_members);
}

MuxAlarms *mux_alarms_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxAlarms *self = g_object_new(MUX_TYPE_ALARMS, NULL);
    self->connection = connection;
    mux_signal_connect(self, connection, "entry", G_CALLBACK(on_log_entry));
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    mux_signal_connect(self, connection, "pins-changed", G_CALLBACK(on_pins_changed));
    return self;
}
