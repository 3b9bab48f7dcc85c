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

/* The models that the list is made from. They must outlive the list. */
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
    /* the device was removed from the bench, and is shown only while the user works in it */
    MUX_DEVICE_LEFT = 1 << 2,
    MUX_DEVICE_UNLISTED = MUX_DEVICE_PLANNED | MUX_DEVICE_LEFT,
} MuxDeviceFlags;

/* Unref it. */
MuxShownDevices *mux_shown_devices_new(const MuxDeviceSources *sources);
/* Brings it up to date now. */
void mux_shown_devices_refresh(MuxShownDevices *self);

/* These return a model, or NULL. The list owns the models. */
MuxDeviceModel *mux_shown_devices_get(MuxShownDevices *self, guint position);
MuxDeviceModel *mux_shown_devices_get_selected_model(MuxShownDevices *self);
/* The selected device as it is shown, or NULL. It is valid until "changed". */
MuxDevice *mux_shown_devices_get_selected_device(MuxShownDevices *self);
MuxDeviceFlags mux_shown_devices_get_flags(MuxShownDevices *self, MuxDeviceModel *model);
/* Selects that device, now or as soon as it is on the list. */
void mux_shown_devices_select(MuxShownDevices *self, const MuxDevice *device);
/* Selects a device by its key, which is "CHIP@PATH". The second function returns the key that was
 * last requested. That is "" for the board's page, and NULL if nothing was requested. */
void mux_shown_devices_select_key(MuxShownDevices *self, const char *key);
const char *mux_shown_devices_get_selected_key(MuxShownDevices *self);

/* Returns the board that these devices are on, or NULL if there is none to show. A board with no
 * name is shown only if it has a device and no file is open. The result is valid until
 * "changed". */
MuxBoard *mux_shown_devices_get_board(MuxShownDevices *self);
/* Shows the board's page, until a device is selected. Before the user has selected anything, the
 * board's page is shown if the board has connectors. */
void mux_shown_devices_select_board(MuxShownDevices *self);
bool mux_shown_devices_shows_board(MuxShownDevices *self);

/* The open file's log, or else the bench's. */
MuxLog *mux_shown_devices_get_log(MuxShownDevices *self);
/* Shows the devices as they were after that row of the log. MUX_LOG_NO_ROW returns to the end. */
void mux_shown_devices_show_state_at_log_row(MuxShownDevices *self, uint64_t row);
uint64_t mux_shown_devices_get_shown_log_row(MuxShownDevices *self);
/* Returns a clause that says why no device can be edited now; or NULL. */
const char *mux_shown_devices_explain_board_read_only(MuxShownDevices *self);
/* Why the selected device cannot be edited, as a clause; NULL if it can. */
const char *mux_shown_devices_explain_device_read_only(MuxShownDevices *self);

/* Returns a preset of the selected device, or of all devices, as they are shown but without pending
 * changes. `doubts` gets a text on what is assumed or was left out, or NULL. Free both. */
MuxPreset *mux_shown_devices_make_preset(MuxShownDevices *self, const char *name, const char *note,
                                         bool all, char **doubts, GError **error);
