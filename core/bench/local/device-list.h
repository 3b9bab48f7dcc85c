/* What the user said of one adapter's devices: which were added, their names and their labels. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

typedef struct {
    char *chip_id;
    char *description; /* the path of the user's description, or NULL */
    MuxPath path;
    bool added; /* otherwise only its labels are kept */
    char *name; /* or NULL */
    /* The user's own labels stay for good. Those that presets brought are laid over them. */
    GHashTable *typed, *loaded;
    GHashTable *labels; /* both together. Replaced, never changed: devices and log rows share it. */
} MuxListItem;

typedef struct {
    char *file, *adapter;
    GPtrArray *items;                /* of MuxListItem */
    bool stretches[MUX_N_ADDRESSES]; /* a target there was seen to stretch the clock */
    bool loaded, damaged, newer;
    char *text; /* of the file as last read or saved; NULL if there was none */
} MuxDeviceList;

/* It starts empty. With a NULL `folder` it stays so. */
void mux_device_list_init(MuxDeviceList *list, const char *folder, const char *adapter);
void mux_device_list_clear(MuxDeviceList *list);
/* Reads the file, which another program may have changed. Returns false, once, if it is damaged. */
bool mux_device_list_load(MuxDeviceList *list, GError **error);
/* If this fails, the next load undoes the changes. A damaged file is kept under another name. */
bool mux_device_list_save(MuxDeviceList *list, GError **error);

/* Makes its `labels` again, after a change of `typed` or `loaded`. */
void mux_list_item_join_labels(MuxListItem *item);

/* The item for a chip at `path`; with a NULL `chip_id`, the one that was added there. Or NULL. */
MuxListItem *mux_device_list_find(const MuxDeviceList *list, const char *chip_id,
                                  const MuxPath *path);
/* The same, but it makes the item if there is none. */
MuxListItem *mux_device_list_get(MuxDeviceList *list, const char *chip_id, const MuxPath *path);
