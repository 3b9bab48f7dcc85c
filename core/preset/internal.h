/* What the files of this folder share. */
#pragma once

#include "preset/preset.h"

/* The ids that can be labelled, inputs before routes, ending with NULL. Unref the result. */
GPtrArray *mux_preset_list_label_ids(const MuxChip *chip);
/* What loading gives a field: NULL if it is left alone. */
const MuxValue *mux_preset_get_value(const MuxPresetDevice *device, const MuxField *field,
                                     bool merge);
/* The first prohibited combination that loading would make, or NULL. */
const MuxProhibition *mux_preset_find_prohibition(const MuxPresetDevice *device);
/* Fails if a device before the one at `index` has its address. */
bool mux_preset_check_address(const MuxPreset *preset, size_t index, GError **error);

/* The chip's id, or its absolute path if the catalog does not find it by id. Free the result. */
char *mux_preset_refer_to_chip(const MuxChip *chip);
/* The absolute folder that a preset's relative paths start from. Free the result. */
char *mux_preset_find_folder(const char *path);
/* `name` in lower-case ASCII letters and digits, and never empty. Free the result. */
char *mux_preset_make_slug(const char *name, char separator);

/* The writes that load a device, whatever the chip held before. Unref the result. */
GPtrArray *mux_export_plan(const MuxPresetDevice *device, GError **error);
char *mux_export_describe_device(const MuxPresetDevice *device);
/* For each byte of a write, a line on what it sets; `state` follows it. Free the result. */
GStrv mux_export_describe(const MuxPresetDevice *device, MuxState *state, MuxTxn *txn);
char *mux_export_c(const MuxPreset *preset, GError **error);
