/* All of the window's models, connected to each other. This is the window's logic, without GTK.
 * Only the window itself uses this struct; each widget gets just the models that it shows. */
#pragma once

#include "model/adapter-list.h"
#include "model/alarms.h"
#include "model/board-editor.h"
#include "model/board-model.h"
#include "model/descriptions.h"
#include "model/pin-poller.h"
#include "model/preferences.h"
#include "model/readings.h"
#include "model/shown-devices.h"
#include "model/sim-controls.h"

typedef struct {
    MuxMessages *messages;
    MuxPreferences *preferences;
    MuxConnection *connection;
    MuxAdapterList *adapters;
    MuxSender *sender;
    MuxEditor *editor;
    MuxPoller *poller;
    MuxPreview *preview;
    MuxRecorder *recorder;
    MuxOpenFile *file;
    MuxShownDevices *devices;
    MuxBoardModel *board;
    MuxReadings *readings;
    MuxAlarms *alarms;
    MuxSimControls *simulator;
    MuxDescriptions *descriptions;
    MuxBoardFile *board_file;
    MuxBoardEditor *board_editor;
    MuxPinPoller *pin_poller;
    GStrv first_devices; /* the devices to add once an adapter is open */
} MuxModels;

/* Creates the window's models, and starts to open `adapter`. If `adapter` is NULL, the last used
 * adapter is opened, or else the simulator. `devices` is a NULL-terminated list of names or
 * CHIP[@ADDRESS] texts. Those devices are added to the bench, and the first is selected. Nothing is
 * written to a chip. `catalog` must outlive the result. Free it. */
MuxModels *mux_models_new(const MuxTransport *transport, MuxCatalog *catalog, const char *adapter,
                          const char *const *devices);
/* Sends all that the user has asked for, releases the adapter and saves the preferences. */
void mux_models_free(MuxModels *models);
/* Runs the main loop until all work has ended, or for `timeout_ms`. Returns whether it has. */
bool mux_models_wait_until_idle(MuxModels *models, guint timeout_ms);

/* These functions allow only one mode at a time: a preview, an earlier moment, a file or
 * listening. */

/* See mux_preview_show. */
void mux_models_preview(MuxModels *models, const MuxPreset *preset);
void mux_models_open_recording(MuxModels *models, const char *path);
/* Closes a preview, an earlier moment and a file. */
void mux_models_return_to_live_view(MuxModels *models);

/* Adds a device to the open file, or else to the board file or the bench. It replaces any other
 * device at its path. If there is an `owner`, `func` gets the result. Otherwise a failure is
 * reported. */
void mux_models_add_device(MuxModels *models, MuxDevice *device, MuxResultFunc func, void *owner);
void mux_models_remove_device(MuxModels *models, MuxDevice *device);
/* Adds to the bench, and selects, the device that `text` means: see mux_bench_find_device. */
void mux_models_add_device_from_text(MuxModels *models, const char *text);
/* Opens another adapter, unless edits are staged for this one. */
void mux_models_connect(MuxModels *models, const char *adapter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxModels, mux_models_free)

/* Makes `models` the owner of `model`, so that the requests of its widgets are carried out. */
void mux_models_serve_requests(MuxModels *models, MuxDeviceModel *model);
