/* The file devices.ini of one adapter: which chips are where, their names and their labels. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

/* At most one chip at each path is WRITTEN or ADDED. */
typedef enum {
    MUX_PRESENCE_NONE,    /* only its labels are kept */
    MUX_PRESENCE_WRITTEN, /* the chip is on the list because it was written */
    MUX_PRESENCE_ADDED,   /* the user put it on the list */
    MUX_PRESENCE_REMOVED, /* the user said that it has gone */
} MuxPresence;

typedef struct {
    char *chip_id;
    char *description;      /* the path of the user's description, or NULL */
    GHashTable *parameters; /* Maps each parameter's id to the number that was last given. The
                               parameters apply only while the chip is on the list. */
    MuxPath path;
    MuxPresence presence;
    char *name; /* the user's name for an added chip; or NULL */
    /* `typed` has the labels that the user gave, which are permanent. `loaded` has the labels from
     * the presets that were loaded. If both have a label for an id, the preset's label is shown. */
    GHashTable *typed, *loaded;
    /* `typed` and `loaded` merged. Devices and log rows share this table, so it is replaced and
     * never changed. */
    GHashTable *labels;
} MuxListItem;

typedef struct {
    char *file, *adapter;
    GPtrArray *items;   /* of MuxListItem */
    GArray *stretchers; /* of MuxPath: the targets that were seen to stretch the clock */
    char *board;        /* the path of the open board's file, or NULL */
    bool loaded, damaged, newer;
    char *text; /* the file's text as last read or saved; NULL if there was no file */
} MuxDeviceList;

/* Starts an empty list. With a NULL `folder` it stays empty. */
void mux_device_list_init(MuxDeviceList *list, const char *folder, const char *adapter);
void mux_device_list_clear(MuxDeviceList *list);
/* Reads the file, which another program may have changed. Returns false the first time that it
 * finds the file damaged. */
bool mux_device_list_load(MuxDeviceList *list, GError **error);
/* If this fails, the next load undoes the changes. A damaged file is kept under another name. */
bool mux_device_list_save(MuxDeviceList *list, GError **error);

/* Rebuilds the item's `labels`, after a change of `typed` or `loaded`. */
void mux_list_item_merge_user_and_preset_labels(MuxListItem *item);

/* Whether the item is WRITTEN or ADDED. */
bool mux_list_item_is_added_or_written(const MuxListItem *item);

/* Returns the item for this chip at `path`, or NULL. */
MuxListItem *mux_device_list_find(const MuxDeviceList *list, const char *chip_id,
                                  const MuxPath *path);
/* Returns the item that is present at `path`, or NULL. */
MuxListItem *mux_device_list_find_chip_now_at_path(const MuxDeviceList *list, const MuxPath *path);
/* Returns the item for this chip at `path`, which it makes if there is none. */
MuxListItem *mux_device_list_find_or_add_item(MuxDeviceList *list, const char *chip_id,
                                              const MuxPath *path);
