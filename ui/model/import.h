/* Imports devices and labels from an old window.ini. The first release stored them there; they are
 * now stored in the bench's list of devices. */
#pragma once

#include "model/connection.h"
#include "model/preferences.h"

/* Moves devices from window.ini to the bench's list. It moves the simulator's devices if the
 * simulator is open, and otherwise those for real adapters. The labels of a chip that is not on the
 * list stay in the file. Both arguments must live until the job has ended. */
void mux_import_devices_from_window_ini(MuxConnection *connection, MuxPreferences *preferences);
