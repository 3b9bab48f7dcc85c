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
/* Frees the models. Before that, it sends all queued writes, releases the adapter and saves the
 * preferences. */
void mux_models_free(MuxModels *models);
/* Runs the main loop until all work has ended, or for at most `timeout_ms`. Returns whether the
 * work has ended. */
bool mux_models_wait_until_idle(MuxModels *models, guint timeout_ms);

/* Instead of the live bench, the window can show one of three things: a preview of a preset, an
 * earlier moment, or a file. Each of the next three functions first ends whichever of them is
 * shown. Starting a preview also stops listening; the other two functions do not. */

/* See mux_preview_show. */
void mux_models_preview_preset(MuxModels *models, const MuxPreset *preset);
void mux_models_open_recording(MuxModels *models, const char *path);
/* Returns to the live view: it ends any preview, stops showing an earlier moment, and closes any
 * file. */
void mux_models_return_to_live_view(MuxModels *models);

/* Adds a device, and replaces any other device at its path. If a log file is open, the device is
 * added to that file's devices. Otherwise it is added to the board file or the bench. If `owner` is
 * not NULL, `func` gets the result; otherwise a failure is shown to the user. */
void mux_models_add_device(MuxModels *models, MuxDevice *device, MuxResultFunc func, void *owner);
void mux_models_remove_device(MuxModels *models, MuxDevice *device);
/* Adds the device that `text` names to the bench, and selects it. mux_bench_find_device describes
 * the text. */
void mux_models_add_device_from_text(MuxModels *models, const char *text);
/* Opens another adapter. It refuses while edits are staged for the current adapter. */
void mux_models_connect(MuxModels *models, const char *adapter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxModels, mux_models_free)

/* Connects `model` to the other models, so that the requests from its widgets are carried out. */
void mux_models_serve_requests(MuxModels *models, MuxDeviceModel *model);
