/* Reloads a device's description when its file changes. If the new version has a mistake, that is
 * reported, and the last good version stays in use. */
#pragma once

#include "model/connection.h"

#define MUX_TYPE_DESCRIPTIONS (mux_descriptions_get_type())
G_DECLARE_FINAL_TYPE(MuxDescriptions, mux_descriptions, MUX, DESCRIPTIONS, GObject)

/* Unref it. */
MuxDescriptions *mux_descriptions_new(MuxConnection *connection);
