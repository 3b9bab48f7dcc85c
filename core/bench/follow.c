#include "bench/follow.h"

#include "bench/track.h"
#include "chip/parameters.h"
#include "chip/pins.h"

/* What the log has shown so far about one device of the board. */
typedef enum {
    SEEN_NOTHING,
    SEEN_TRAFFIC,
    SEEN_HELD, /* a pin has reset the device, and the device has not answered since */
} DeviceActivity;

typedef struct {
    const MuxBoard *board; /* or NULL */
    DeviceActivity *seen;  /* for each of the board's devices */
    GPtrArray *devices;
    /* The number of devices that the caller passed in. They come first in `devices`. If a log row
     * names a different chip at the same path, the caller's device is kept. */
    size_t n_given;
    GPtrArray *given; /* the devices as the caller gave them, before any row changed them */
    MuxEntryFunc func;
    void *data;
} StateTracker;

static const MuxBoardDevice *find_on_board(const StateTracker *tracker, const MuxPath *path)
{
    return tracker->board ? mux_board_find_device_at_path(tracker->board, path) : NULL;
}

/* A log row may store the chip's parameters, such as a shunt resistance. This copies them to the
 * device, unless the caller has chosen other parameters or another description for it. */
static void apply_chip_parameters_from_log_row(const StateTracker *tracker, MuxDevice *device,
                                               const MuxChip *chip)
{
    if (device->chip == chip || g_strcmp0(device->chip->path, chip->path) != 0)
        return;
    const MuxDevice *given = mux_devices_find(tracker->given, &device->path);
    if (given && mux_chip_has_given_parameters(given->chip))
        return;
    g_autoptr(MuxState) old = device->state;
    device->chip = chip;
    device->state = mux_state_convert_to_description(old, chip);
}

/* Sets the device's state to the state that is stored in the log row. */
static void restore_device_state_from_entry(const StateTracker *tracker, const MuxEntry *entry)
{
    const MuxPath path = { .via = entry->via,
                           .address =
                               entry->chip ? entry->address : entry->txn->messages[0].address };
    MuxDevice *device = mux_devices_find(tracker->devices, &path);
    if (device && !(entry->chip && g_str_equal(device->chip->id, entry->chip->id))) {
        unsigned index = 0;
        if (g_ptr_array_find(tracker->devices, device, &index) && index < tracker->n_given)
            return;
        g_ptr_array_remove_index(tracker->devices, index);
        device = NULL;
    }
    if (!entry->chip)
        return;
    if (!device) {
        device = mux_device_new(NULL, entry->chip, &path);
        g_ptr_array_add(tracker->devices, device);
    }
    apply_chip_parameters_from_log_row(tracker, device, entry->chip);
    const MuxBoardDevice *on_board = find_on_board(tracker, &path);
    if (!on_board && entry->device && !g_str_equal(entry->device, device->name))
        mux_device_set_name(device, entry->device);
    /* The state that is stored in the log row is normally used. But if a pin has just reset the
     * chip, that state is ignored: the log may have been made without the board file, and so
     * without knowing of the reset. */
    const bool was_held = on_board && tracker->seen[on_board->index] == SEEN_HELD;
    if (entry->before && !was_held) {
        mux_state_free(device->state);
        device->state = mux_state_convert_to_description(entry->before, device->chip);
    }
}

static void reset_device_state(const StateTracker *tracker, const MuxBoardDevice *on_board,
                               MuxSource source)
{
    MuxDevice *device = mux_devices_find(tracker->devices, &on_board->device->path);
    mux_state_free(device->state);
    device->state = mux_state_new(device->chip, source);
}

/* Updates the states of the chips that the pin powers or resets. `is_change` is false if the pin
 * may have had this level since the start of the log. */
static void update_chips_of_pin(const StateTracker *tracker, const MuxBoardPin *pin,
                                MuxPinLevel level, bool is_change)
{
    for (size_t i = 0; i < tracker->board->devices->len; i++) {
        const MuxBoardDevice *device = tracker->board->devices->pdata[i];
        if (level == MUX_PIN_UNSET || !mux_pin_controls(pin, device))
            continue;
        const bool holds = mux_pin_holds_device_off(pin, level, device);
        /* If the chip has answered since its last reset, it was already running. Its state is then
         * kept, and not set to power-on. */
        if (level == MUX_PIN_UNKNOWN)
            reset_device_state(tracker, device, MUX_SOURCE_UNKNOWN);
        else if (holds || (is_change && tracker->seen[i] != SEEN_TRAFFIC))
            reset_device_state(tracker, device, MUX_SOURCE_POWER_ON);
        if (holds)
            tracker->seen[i] = SEEN_HELD;
    }
}

/* Handles a log row about a pin. If the board has that pin, the row gets the pin's name and meaning
 * from the board. */
static void apply_pin_row(const StateTracker *tracker, MuxEntry *entry)
{
    for (size_t i = 0; i < tracker->board->pins->len; i++) {
        const MuxBoardPin *pin = tracker->board->pins->pdata[i];
        if (g_ascii_strcasecmp(pin->place, entry->pin.place) != 0)
            continue;
        entry->pin = mux_pin_make_state_from_level(pin, entry->pin.level, entry->pin.source);
        update_chips_of_pin(tracker, pin, entry->pin.level, true);
    }
}

/* Works out a port expander's pins from the writes to it, because a capture has no rows for
 * pins. */
static void update_expander_pins(const StateTracker *tracker, const MuxBoardDevice *expander,
                                 const MuxState *state)
{
    for (size_t i = 0; i < tracker->board->pins->len; i++) {
        const MuxBoardPin *pin = tracker->board->pins->pdata[i];
        MuxDrive drive = MUX_DRIVE_INPUT;
        MuxSource source;
        if (pin->expander == expander &&
            mux_chip_pin_get_drive(state, pin->expander_pin, &drive, &source) &&
            drive != MUX_DRIVE_INPUT)
            update_chips_of_pin(tracker, pin, drive == MUX_DRIVE_HIGH ? MUX_PIN_HIGH : MUX_PIN_LOW,
                                false);
    }
}

static void on_txn_reached_device(MuxDevice *device, const MuxState *before, const MuxEntry *entry,
                                  void *data)
{
    const StateTracker *tracker = data;
    const MuxBoardDevice *on_board = find_on_board(tracker, &device->path);
    if (!on_board || entry->txn->messages[0].address_ack == MUX_ACK_NO)
        return;
    tracker->seen[on_board->index] = SEEN_TRAFFIC;
    if (device->chip == on_board->device->chip)
        update_expander_pins(tracker, on_board, device->state);
}

static void pass_entry_to_callback(const MuxEntry *entry, void *data)
{
    const StateTracker *tracker = data;
    tracker->func(entry, tracker->data);
}

static void update_states_from_row(const MuxEntry *row, void *data)
{
    StateTracker *tracker = data;
    MuxEntry explained = *row, *entry = &explained;
    if (tracker->board && entry->kind == MUX_ENTRY_PIN)
        apply_pin_row(tracker, entry);
    if (entry->txn && (entry->chip || !entry->txn->messages[0].headless))
        restore_device_state_from_entry(tracker, entry);
    if (entry->txn) {
        for (size_t i = 1; i < mux_entry_count_chips(entry); i++) {
            const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
            restore_device_state_from_entry(tracker, &single);
        }
    }
    mux_track_entry_and_update_devices(tracker->devices, entry,
                                       tracker->board ? on_txn_reached_device : NULL,
                                       tracker->func ? pass_entry_to_callback : NULL, tracker);
}

static StateTracker new_state_tracker(const MuxBoard *board, const GPtrArray *devices,
                                      MuxSource start, MuxEntryFunc func, void *data)
{
    const size_t n_on_board = board ? board->devices->len : 0;
    StateTracker tracker = { .board = board,
                             .seen = g_new0(DeviceActivity, n_on_board),
                             .devices = mux_devices_copy(devices),
                             .func = func,
                             .data = data };
    for (size_t i = 0; i < n_on_board; i++) {
        const MuxBoardDevice *on_board = board->devices->pdata[i];
        if (!mux_devices_find(tracker.devices, &on_board->device->path))
            g_ptr_array_add(tracker.devices, mux_device_copy(on_board->device));
    }
    tracker.n_given = tracker.devices->len;
    tracker.given = mux_devices_copy(tracker.devices);
    for (size_t i = 0; i < tracker.n_given; i++) {
        MuxDevice *device = tracker.devices->pdata[i];
        mux_state_free(device->state);
        device->state = mux_state_new(device->chip, start);
        device->lost_state = false;
    }
    return tracker;
}

/* Frees the tracker, and returns its devices. Unref them. */
static GPtrArray *free_tracker_and_take_devices(StateTracker *tracker)
{
    g_free(tracker->seen);
    g_ptr_array_unref(tracker->given);
    mux_devices_sort(tracker->devices);
    return tracker->devices;
}

static GPtrArray *decode_recording(const char *path, const MuxReadOptions *options,
                                   const MuxBoard *board, const GPtrArray *devices, MuxSource start,
                                   MuxEntryFunc func, void *data, GError **error)
{
    g_return_val_if_fail(path, NULL);
    StateTracker tracker = new_state_tracker(board, devices, start, func, data);
    g_autofree MuxNamedChip *chips = g_new(MuxNamedChip, tracker.n_given);
    for (size_t i = 0; i < tracker.n_given; i++) {
        const MuxDevice *device = tracker.devices->pdata[i];
        chips[i] = (MuxNamedChip){ .chip = device->chip, .address = device->path.address };
    }
    MuxReadOptions with_chips = options ? *options : (MuxReadOptions){ 0 };
    with_chips.chips = chips;
    with_chips.n_chips = tracker.n_given;
    mux_log_read(path, &with_chips, update_states_from_row, &tracker, error);
    return free_tracker_and_take_devices(&tracker);
}

GPtrArray *mux_decode_entries_with_devices(MuxNextEntryFunc next, void *source,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data)
{
    g_return_val_if_fail(next, NULL);
    StateTracker tracker = new_state_tracker(board, devices, MUX_SOURCE_UNKNOWN, func, data);
    for (const MuxEntry *entry; (entry = next(source));)
        update_states_from_row(entry, &tracker);
    return free_tracker_and_take_devices(&tracker);
}

GPtrArray *mux_decode_recording_with_devices(const char *path, const MuxReadOptions *options,
                                             const GPtrArray *devices, MuxEntryFunc func,
                                             void *data, GError **error)
{
    return decode_recording(path, options, NULL, devices, MUX_SOURCE_UNKNOWN, func, data, error);
}

GPtrArray *mux_decode_recording_with_board(const char *path, const MuxReadOptions *options,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data, GError **error)
{
    return decode_recording(path, options, board, devices, MUX_SOURCE_UNKNOWN, func, data, error);
}

GPtrArray *mux_decode_recording_from_power_on(const char *path, const MuxReadOptions *options,
                                              const GPtrArray *devices, MuxEntryFunc func,
                                              void *data, GError **error)
{
    return decode_recording(path, options, NULL, devices, MUX_SOURCE_POWER_ON, func, data, error);
}

GPtrArray *mux_predict_states_after_batch(const GPtrArray *batch, const MuxSegment *via,
                                          const GPtrArray *devices, MuxEntryFunc func, void *data)
{
    g_return_val_if_fail(batch, NULL);
    GPtrArray *copies = mux_devices_copy(devices);
    for (size_t i = 0; i < batch->len; i++) {
        g_autoptr(MuxTxn) txn = mux_txn_copy(batch->pdata[i]);
        /* The batch was never sent, so its reads have no real answers. Shorten them to zero bytes,
         * so that they change no state. */
        txn->outcome = MUX_OUTCOME_DONE;
        for (size_t m = 0; m < txn->n_messages; m++) {
            MuxMessage *message = &txn->messages[m];
            message->address_ack = MUX_ACK_YES;
            if (message->read)
                mux_message_resize(message, 0);
            memset(message->acks, MUX_ACK_YES, message->length);
        }
        const MuxEntry entry = { .kind = MUX_ENTRY_RAW,
                                 .txn = txn,
                                 .via = via ? *via : (MuxSegment){ 0 } };
        mux_track_entry_and_update_devices(copies, &entry, NULL, func, data);
    }
    return copies;
}
