/* Lists the writes that load a preset from any earlier state, and describes each byte. Pure. */
#pragma once

#include "i2c/txn.h"
#include "preset/preset.h"

typedef struct {
    char *heading;  /* the heading, if this is a device's first write; else NULL */
    MuxTxn *txn;    /* one message, a write */
    GStrv comments; /* a line for each of its bytes, which may be empty */
} MuxExportStep;

/* Returns the steps (of MuxExportStep). They select the channels that lead to each device. At the
 * end, each switch has the selection that the preset names, or none. Unref the result. */
GPtrArray *mux_export_list_steps(const MuxPreset *preset, GError **error);

/* Returns the switches (of const MuxPresetDevice) that have devices behind them, the deepest first.
 * That is the order in which to send their final selections. Unref the result. */
GPtrArray *mux_export_list_switches(const MuxPreset *preset);
/* Returns the final selection of a switch. */
MuxSetting mux_export_get_final_switch_setting(const MuxPresetDevice *device);
/* Returns the patch that loading applies to a device, without a switch's final selection. Free the
 * result. */
MuxPatch *mux_export_get_patch(const MuxPresetDevice *device);
