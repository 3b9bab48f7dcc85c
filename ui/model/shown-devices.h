/* The devices that the window shows, as a GListModel of MuxDeviceModel, in the order of the bus
 * tree. If a log file is open, they are that file's devices. Otherwise they are the bench's
 * devices, and any that a previewed preset would add. Each model is updated at most once per frame.
 *
 * Properties:
 *   "selected"      a MuxDeviceModel, or NULL if the list is empty
 *   "shows-board"   true if the board's page is shown instead of the selected device's page
 *
 * Signals:
 *   "added" (MuxDeviceModel *)
 *   "changed"                    the list, a model, or the shown log row has changed
 *   "hold-selected" -> gboolean  the selected device is about to be replaced or to change its
 *                                layout, and the user did not ask for that. Return TRUE to delay
 *                                that until the next refresh. Its values are still updated. */
#pragma once

#include "model/device-model.h"
#include "model/open-file.h"
#include "model/poller.h"
#include "model/preview.h"
#include "model/recorder.h"

#define MUX_TYPE_SHOWN_DEVICES (mux_shown_devices_get_type())
G_DECLARE_FINAL_TYPE(MuxShownDevices, mux_shown_devices, MUX, SHOWN_DEVICES, GObject)

/* The models from which the list of devices is made. They must live as long as the list. */
typedef struct {
    MuxConnection *connection;
    MuxSender *sender;
    MuxEditor *editor;
    MuxPoller *poller;
    MuxPreview *preview;
    MuxRecorder *recorder;
    MuxOpenFile *file;
} MuxDeviceSources;

typedef enum {
    MUX_DEVICE_PLANNED = 1 << 0,  /* the device is not on the bench yet: a preset would add it */
    MUX_DEVICE_CHANGING = 1 << 1, /* the device has staged or previewed changes */
    /* the device was removed from the bench, and is shown only while the user is working on its
     * page */
    MUX_DEVICE_LEFT = 1 << 2,
    MUX_DEVICE_UNLISTED = MUX_DEVICE_PLANNED | MUX_DEVICE_LEFT,
} MuxDeviceFlags;

/* Unref it. */
MuxShownDevices *mux_shown_devices_new(const MuxDeviceSources *sources);
/* Updates the list and its models now, without waiting for the next frame. */
void mux_shown_devices_refresh(MuxShownDevices *self);

/* These return a device's model, or NULL if there is none. The list owns the models. */
MuxDeviceModel *mux_shown_devices_get(MuxShownDevices *self, guint position);
MuxDeviceModel *mux_shown_devices_get_selected_model(MuxShownDevices *self);
/* Returns the selected device with its shown state, or NULL. It is valid until the next "changed"
 * signal. */
MuxDevice *mux_shown_devices_get_selected_device(MuxShownDevices *self);
MuxDeviceFlags mux_shown_devices_get_flags(MuxShownDevices *self, MuxDeviceModel *model);
/* Selects `device`. If it is not on the list yet, it is selected as soon as it appears. */
void mux_shown_devices_select(MuxShownDevices *self, const MuxDevice *device);
/* Selects a device by its key, which is "CHIP@PATH". mux_shown_devices_get_selected_key returns the
 * key that was last requested: "" for the board's page, or NULL if nothing was requested. */
void mux_shown_devices_select_key(MuxShownDevices *self, const char *key);
const char *mux_shown_devices_get_selected_key(MuxShownDevices *self);

/* Returns the board of the shown devices, or NULL if there is none to show. With no board file,
 * there is a board only if the bench has a device and no log file is open. The result is valid
 * until the next "changed" signal. */
MuxBoard *mux_shown_devices_get_board(MuxShownDevices *self);
/* Shows the board's page, until a device is selected. Before the user has selected anything, the
 * board's page is shown if the board has connectors. */
void mux_shown_devices_select_board(MuxShownDevices *self);
bool mux_shown_devices_shows_board(MuxShownDevices *self);

/* Returns the log of the open file. If no file is open, it returns the bench's log. */
MuxLog *mux_shown_devices_get_log(MuxShownDevices *self);
/* Shows the devices with the states that they had just after the log's `row`. Pass MUX_LOG_NO_ROW
 * to show the latest states again. */
void mux_shown_devices_show_state_at_log_row(MuxShownDevices *self, uint64_t row);
uint64_t mux_shown_devices_get_shown_log_row(MuxShownDevices *self);
/* Returns the reason why no device can be edited at the moment, as part of a sentence. Returns NULL
 * if editing is possible. */
const char *mux_shown_devices_explain_board_read_only(MuxShownDevices *self);
/* Returns the reason why the selected device cannot be edited, as part of a sentence. Returns NULL
 * if it can be edited. */
const char *mux_shown_devices_explain_device_read_only(MuxShownDevices *self);

/* Returns a preset with the shown settings of the selected device, or of `all` devices. Pending
 * changes are not included. It sets `doubts` to a note on the values that are assumed or left out,
 * or to NULL. Free both. */
MuxPreset *mux_shown_devices_make_preset(MuxShownDevices *self, const char *name, const char *note,
                                         bool all, char **doubts, GError **error);
