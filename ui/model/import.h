/* The first release kept the window's devices and labels in window.ini. They now belong to the
 * bench's list. */
#pragma once

#include "model/connection.h"
#include "model/preferences.h"

/* Moves the devices for the open kind of adapter, real or simulated, from window.ini to the bench's
 * list. The file keeps the labels of a chip that is not on the list. Both arguments must outlive
 * the job. */
void mux_import_devices_from_window_ini(MuxConnection *connection, MuxPreferences *preferences);
