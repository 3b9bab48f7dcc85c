/* Lists the writes that load a preset into chips in any state, with a comment on each byte. The
 * exports are made from this list. */
#pragma once

#include "i2c/txn.h"
#include "preset/preset.h"

typedef struct {
    char *heading;  /* a heading for the first write to each device; otherwise NULL */
    MuxTxn *txn;    /* the write; it has exactly one message */
    GStrv comments; /* a comment for each byte of the write; a comment may be empty */
} MuxExportStep;

/* Returns the steps (a list of MuxExportStep) that load the preset. They include the writes that
 * select each device's channels. At the end, each bus switch has the channels that the preset
 * names, or is off. Unref the result. */
GPtrArray *mux_export_list_steps(const MuxPreset *preset, GError **error);

/* Returns the switches (a list of const MuxPresetDevice) that have devices behind them, the deepest
 * first. That is the order in which to send their final selections. Unref the result. */
GPtrArray *mux_export_list_switches(const MuxPreset *preset);
/* Returns the setting that a bus switch must have at the end of the export. */
MuxSetting mux_export_get_final_switch_setting(const MuxPresetDevice *device);
/* Returns the patch that loading the preset applies to this device. For a bus switch, it leaves out
 * the channels, which are written last. Free the result. */
MuxPatch *mux_export_get_patch(const MuxPresetDevice *device);
