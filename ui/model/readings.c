/* Collects the samples of each reading from the log. The list of readings is rebuilt whenever the
 * devices, the board, the log or the user's pinned fields change. A reading that stays in the list
 * keeps its samples. Each reading remembers the next log row that it needs, so a new reading starts
 * at the first row. The rows are processed a few at a time, from the main loop. */
#include "model/readings.h"

#include "board/limits.h"
#include "chip/explain.h"
#include "model/properties.h"

#include <math.h>

#define PREFERENCES_GROUP "readings"
#define ROWS_PER_SLICE 4000
/* A reading counts as stale after it has missed this many polls, but at the earliest after
 * MIN_STALE_S seconds. */
#define STALE_POLLS 3
#define MIN_STALE_S 1.5
#define STALE_CHECK_MS 500

typedef struct {
    MuxShownReading shown;
    uint64_t next_row;
} Reading;

struct _MuxReadings {
    GObject parent;
    MuxShownDevices *devices;
    MuxOpenFile *file;
    MuxPoller *poller;
    MuxPreferences *preferences;
    /* The devices, board and log from which the list of readings was last built. */
    GPtrArray *listed_devices;
    MuxBoard *board; /* or NULL */
    MuxLog *log;
    bool pins_all_measured;

    GPtrArray *readings; /* of Reading */
    GPtrArray *pinned;   /* a list of MuxShownReading: the items of `readings` that are pinned */
    guint fill_source, stale_source;
};

G_DEFINE_FINAL_TYPE(MuxReadings, mux_readings, G_TYPE_OBJECT)

/* Samples */

static void clear_samples(Reading *reading)
{
    MuxShownReading *shown = &reading->shown;
    mux_series_clear(shown->series);
    shown->doubt = MUX_READING_KNOWN;
    shown->latest = shown->minimum = shown->maximum = NAN;
    reading->next_row = 0;
}

static bool is_reading_of(const Reading *reading, const MuxPath *path, const MuxField *field)
{
    const MuxField *own = reading->shown.field;
    const bool is_same_field =
        own == field || (own->chip != field->chip && g_str_equal(own->id, field->id) &&
                         g_str_equal(own->chip->id, field->chip->id));
    return is_same_field && mux_path_equal(&reading->shown.device->path, path);
}

static Reading *find_reading(const MuxReadings *self, const MuxPath *path, const MuxField *field)
{
    for (guint i = 0; i < self->readings->len; i++) {
        if (is_reading_of(self->readings->pdata[i], path, field))
            return self->readings->pdata[i];
    }
    return NULL;
}

typedef struct {
    MuxReadings *self;
    uint64_t row;
    bool has_added;
} SeriesUpdate;

static void add_sample(const MuxReading *sample, void *data)
{
    SeriesUpdate *update = data;
    Reading *reading = find_reading(update->self, &sample->path, sample->field);
    if (!reading || update->row < reading->next_row)
        return;
    MuxShownReading *shown = &reading->shown;
    shown->latest = sample->number;
    shown->doubt = sample->doubt;
    shown->latest_ns = mux_log_get_info(update->self->log, update->row).start_ns;
    shown->minimum = fmin(shown->minimum, sample->number);
    shown->maximum = fmax(shown->maximum, sample->number);
    mux_series_append(shown->series, shown->latest_ns, sample->number);
    update->has_added = true;
}

/* Updates which readings are stale. Returns whether that has changed for any reading. */
static bool update_which_readings_are_stale(MuxReadings *self)
{
    double hz;
    g_object_get(self->poller, "rate", &hz, NULL);
    const int64_t oldest_ns =
        g_get_real_time() * 1000 - (int64_t)(MAX(MIN_STALE_S, STALE_POLLS / hz) * 1e9);
    bool has_changed = false;
    for (guint i = 0; i < self->readings->len; i++) {
        MuxShownReading *shown = self->readings->pdata[i];
        const bool is_stale =
            mux_readings_are_live(self) && !isnan(shown->latest) && shown->latest_ns < oldest_ns;
        has_changed |= is_stale != shown->is_stale;
        shown->is_stale = is_stale;
    }
    return has_changed;
}

static gboolean on_stale_check(void *data)
{
    if (update_which_readings_are_stale(data))
        g_signal_emit_by_name(data, "changed");
    return G_SOURCE_CONTINUE;
}

static gboolean add_next_log_rows_to_plot_series(void *data)
{
    MuxReadings *self = data;
    const uint64_t log_end = mux_log_get_end(self->log);
    SeriesUpdate update = { .self = self, .row = log_end };
    for (guint i = 0; i < self->readings->len; i++) {
        const Reading *reading = self->readings->pdata[i];
        update.row = MIN(update.row, reading->next_row);
    }
    update.row = MAX(update.row, mux_log_get_first(self->log));
    const uint64_t end = MIN(update.row + ROWS_PER_SLICE, log_end);
    for (; update.row < end; update.row++)
        mux_entry_find_readings_including_invalid(mux_log_peek(self->log, update.row), add_sample,
                                                  &update);
    for (guint i = 0; i < self->readings->len; i++) {
        Reading *reading = self->readings->pdata[i];
        reading->next_row = MAX(reading->next_row, end);
    }
    const bool is_done = end == log_end;
    if (is_done)
        self->fill_source = 0;
    if (update.has_added) {
        update_which_readings_are_stale(self);
        g_signal_emit_by_name(self, "changed");
    }
    return is_done ? G_SOURCE_REMOVE : G_SOURCE_CONTINUE;
}

/* Adds the samples from new log rows to the series. Some rows are processed at once, so that new
 * samples appear even while the main loop is busy. The remaining rows are processed when the main
 * loop is idle. */
static void add_samples_from_new_log_rows(MuxReadings *self)
{
    g_clear_handle_id(&self->fill_source, g_source_remove);
    if (add_next_log_rows_to_plot_series(self) == G_SOURCE_CONTINUE)
        self->fill_source = g_idle_add(add_next_log_rows_to_plot_series, self);
}

static void on_log_changed(MuxReadings *self)
{
    const bool was_cleared = mux_log_get_first(self->log) == mux_log_get_end(self->log);
    if (!was_cleared) {
        add_samples_from_new_log_rows(self);
        return;
    }
    for (guint i = 0; i < self->readings->len; i++)
        clear_samples(self->readings->pdata[i]);
    g_signal_emit_by_name(self, "changed");
}

/* The list */

/* Returns the key that identifies a reading, such as "ina226@0x40.current". Free the result. */
static char *make_key(const MuxDevice *device, const MuxField *field)
{
    g_autofree char *path = mux_path_format(&device->path);
    return g_strdup_printf("%s@%s.%s", device->chip->id, path, field->id);
}

const MuxLimit *mux_readings_find_limit(const MuxReadings *self, const MuxDevice *device,
                                        const MuxField *field)
{
    return self->board ? mux_board_find_limit(self->board, &device->path, field) : NULL;
}

static bool should_field_be_pinned(const MuxReadings *self, const MuxDevice *device,
                                   const MuxField *field)
{
    if (!field->placed)
        return false;
    GKeyFile *file = mux_preferences_get_file(self->preferences);
    g_autofree char *key = make_key(device, field);
    if (g_key_file_has_key(file, PREFERENCES_GROUP, key, NULL))
        return g_key_file_get_boolean(file, PREFERENCES_GROUP, key, NULL);
    return mux_readings_find_limit(self, device, field) ||
           (self->pins_all_measured && mux_field_is_measured(field));
}

static bool is_any_field_pinned(const MuxReadings *self)
{
    for (guint i = 0; i < self->listed_devices->len; i++) {
        const MuxDevice *device = self->listed_devices->pdata[i];
        for (size_t k = 0; k < device->chip->n_status_fields; k++) {
            if (should_field_be_pinned(self, device, &device->chip->status_fields[k]))
                return true;
        }
    }
    return false;
}

static void free_reading(void *data)
{
    g_autofree Reading *reading = data;
    mux_device_unref(reading->shown.device);
    mux_series_free(reading->shown.series);
    g_free(reading->shown.title);
}

/* Returns the reading for this device and field. It moves the reading out of the array `old` if it
 * is there, and otherwise creates a new one. */
static Reading *reuse_or_make_reading(GPtrArray *old, MuxDevice *device, const MuxField *field)
{
    for (guint i = 0; i < old->len; i++) {
        const Reading *reading = old->pdata[i];
        if (reading->shown.field == field && is_reading_of(reading, &device->path, field))
            return g_ptr_array_steal_index(old, i);
    }
    Reading *reading = g_new0(Reading, 1);
    reading->shown.field = field;
    reading->shown.series = mux_series_new(MUX_LOG_MAX_ROWS);
    clear_samples(reading);
    return reading;
}

static void add_reading_for_field(MuxReadings *self, GPtrArray *old, MuxDevice *device,
                                  const MuxField *field)
{
    const bool is_pinned = should_field_be_pinned(self, device, field);
    if (!is_pinned && !mux_field_is_measured(field))
        return;
    Reading *reading = reuse_or_make_reading(old, device, field);
    MuxShownReading *shown = &reading->shown;
    g_clear_pointer(&shown->device, mux_device_unref);
    shown->device = mux_device_ref(device);
    const char *name = mux_get_field_label(field, device->labels);
    g_free(shown->title);
    shown->title =
        g_strdup_printf("%s · %s", device->is_named ? device->name : device->chip->name, name);
    shown->limit = mux_readings_find_limit(self, device, field);
    shown->is_pinned = is_pinned;
    g_ptr_array_add(self->readings, reading);
    if (is_pinned)
        g_ptr_array_add(self->pinned, shown);
}

static void rebuild_list_of_readings(MuxReadings *self)
{
    g_autoptr(GPtrArray) old = self->readings;
    self->readings = g_ptr_array_new_with_free_func(free_reading);
    g_ptr_array_set_size(self->pinned, 0);
    for (guint i = 0; i < self->listed_devices->len; i++) {
        MuxDevice *device = self->listed_devices->pdata[i];
        for (size_t k = 0; k < device->chip->n_status_fields; k++)
            add_reading_for_field(self, old, device, &device->chip->status_fields[k]);
    }
    g_clear_handle_id(&self->stale_source, g_source_remove);
    if (self->readings->len)
        self->stale_source = g_timeout_add(STALE_CHECK_MS, on_stale_check, self);
    g_signal_emit_by_name(self, "list-changed");
    add_samples_from_new_log_rows(self);
    g_signal_emit_by_name(self, "changed");
}

/* Returns the shown devices that have status fields. Unref the result. */
static GPtrArray *list_devices(const MuxReadings *self)
{
    GPtrArray *devices = mux_devices_new();
    MuxDeviceModel *model;
    for (guint i = 0; (model = mux_shown_devices_get(self->devices, i)); i++) {
        MuxDevice *device = mux_device_model_get_shown_device(model);
        if (device->chip->n_status_fields)
            g_ptr_array_add(devices, mux_device_ref(device));
    }
    return devices;
}

static bool are_same_devices(const GPtrArray *a, const GPtrArray *b)
{
    bool are_same = a->len == b->len;
    for (guint i = 0; i < a->len; i++) {
        if (!are_same)
            break;
        are_same = mux_device_is_same(a->pdata[i], b->pdata[i]) &&
                   mux_devices_can_share_widgets(a->pdata[i], b->pdata[i]);
    }
    return are_same;
}

static void use_shown_log(MuxReadings *self, MuxLog *log)
{
    if (self->log)
        g_signal_handlers_disconnect_by_data(self->log, self);
    g_set_object(&self->log, log);
    mux_signal_connect(self, log, "changed", G_CALLBACK(on_log_changed));
    for (guint i = 0; i < self->readings->len; i++)
        clear_samples(self->readings->pdata[i]);
}

static void on_devices_changed(MuxReadings *self)
{
    g_autoptr(GPtrArray) devices = list_devices(self);
    MuxLog *log = mux_shown_devices_get_log(self->devices);
    MuxBoard *board = mux_shown_devices_get_board(self->devices);
    if (board && !board->limits->len)
        board = NULL;
    if (log == self->log && board == self->board && are_same_devices(devices, self->listed_devices))
        return;
    if (log != self->log)
        use_shown_log(self, log);
    g_ptr_array_unref(self->listed_devices);
    self->listed_devices = g_steal_pointer(&devices);
    g_autoptr(MuxBoard) old_board = self->board;
    self->board = board ? mux_board_ref(board) : NULL;
    /* If the user has pinned no field, a log file shows all its measured fields as if they were
     * pinned. Make that choice only when the devices change. Otherwise all other plots would
     * disappear as soon as the user pins one field. */
    self->pins_all_measured = false;
    self->pins_all_measured = !mux_readings_are_live(self) && !is_any_field_pinned(self);
    rebuild_list_of_readings(self);
}

const GPtrArray *mux_readings_get_pinned(MuxReadings *self)
{
    g_return_val_if_fail(MUX_IS_READINGS(self), NULL);
    return self->pinned;
}

const MuxShownReading *mux_readings_find(MuxReadings *self, const MuxPath *path,
                                         const MuxField *field)
{
    g_return_val_if_fail(MUX_IS_READINGS(self) && path && field, NULL);
    const Reading *reading = find_reading(self, path, field);
    return reading ? &reading->shown : NULL;
}

bool mux_readings_are_live(MuxReadings *self)
{
    g_return_val_if_fail(MUX_IS_READINGS(self), false);
    return !mux_open_file_get_path(self->file);
}

void mux_readings_set_pinned(MuxReadings *self, const MuxDevice *device, const MuxField *field,
                             bool is_pinned)
{
    g_return_if_fail(MUX_IS_READINGS(self) && device && field && field->is_status);
    g_autofree char *key = make_key(device, field);
    mux_preferences_set(self->preferences, PREFERENCES_GROUP, key, is_pinned ? "true" : "false");
    rebuild_list_of_readings(self);
}

void mux_readings_read_device_now(MuxReadings *self, const MuxShownReading *reading)
{
    g_return_if_fail(MUX_IS_READINGS(self) && reading);
    mux_poller_read(self->poller, reading->device, MUX_READ_REGISTERS | MUX_READ_STATUS);
}

void mux_readings_reset_extremes(MuxReadings *self)
{
    g_return_if_fail(MUX_IS_READINGS(self));
    for (guint i = 0; i < self->readings->len; i++) {
        MuxShownReading *shown = self->readings->pdata[i];
        shown->minimum = shown->maximum = shown->latest;
    }
    g_signal_emit_by_name(self, "changed");
}

static void finalize(GObject *object)
{
    MuxReadings *self = MUX_READINGS(object);
    g_clear_handle_id(&self->fill_source, g_source_remove);
    g_clear_handle_id(&self->stale_source, g_source_remove);
    g_ptr_array_unref(self->pinned);
    g_ptr_array_unref(self->readings);
    g_ptr_array_unref(self->listed_devices);
    mux_board_unref(self->board);
    g_clear_object(&self->log);
    G_OBJECT_CLASS(mux_readings_parent_class)->finalize(object);
}

static void mux_readings_class_init(MuxReadingsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_signal_add(G_OBJECT_CLASS(class), "list-changed", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
}

static void mux_readings_init(MuxReadings *self)
{
    self->listed_devices = mux_devices_new();
    self->readings = g_ptr_array_new_with_free_func(free_reading);
    self->pinned = g_ptr_array_new();
}

MuxReadings *mux_readings_new(MuxShownDevices *devices, MuxOpenFile *file, MuxPoller *poller,
                              MuxPreferences *preferences)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(devices) && file && poller && preferences, NULL);
    MuxReadings *self = g_object_new(MUX_TYPE_READINGS, NULL);
    self->devices = devices;
    self->file = file;
    self->poller = poller;
    self->preferences = preferences;
    mux_signal_connect(self, devices, "changed", G_CALLBACK(on_devices_changed));
    on_devices_changed(self);
    return self;
}
