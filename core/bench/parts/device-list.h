/* The file devices.ini of one adapter: which chips are where, their names and their labels. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

/* Whether a chip is on the device list, and why. A path may have several items, but only one of
 * them can be WRITTEN or ADDED. */
typedef enum {
    MUX_PRESENCE_NONE,    /* the chip is not on the list; the item only keeps its labels */
    MUX_PRESENCE_WRITTEN, /* the chip is on the list because it was written */
    MUX_PRESENCE_ADDED,   /* the user added the chip to the list */
    MUX_PRESENCE_REMOVED, /* the user removed the chip from the list */
} MuxPresence;

typedef struct {
    char *chip_id;
    char *description;      /* the path of the user's description, or NULL */
    GHashTable *parameters; /* Maps each parameter's id to the number that was last given. The
                               parameters apply only while the chip is on the list. */
    MuxPath path;
    MuxPresence presence;
    char *name; /* the user's name for an added chip; or NULL */
    /* Two tables of labels. `typed` has those that the user entered; they are permanent. `loaded`
     * has those that came from presets. If both tables have a label for the same id, the preset's
     * label is shown. */
    GHashTable *typed, *loaded;
    /* The labels of `typed` and `loaded` together. Devices and log rows share this table, so it is
     * never changed; a new table replaces it. */
    GHashTable *labels;
} MuxListItem;

typedef struct {
    char *file, *adapter;
    GPtrArray *items;   /* of MuxListItem */
    GArray *stretchers; /* a list of MuxPath: the targets that were seen to stretch the clock */
    char *board;        /* the path of the open board's file, or NULL */
    bool loaded, damaged, newer;
    char *text; /* the file's text as last read or saved; NULL if there was no file */
} MuxDeviceList;

/* Initialises an empty list that is stored in `folder`. If `folder` is NULL, nothing is ever
 * loaded. */
void mux_device_list_init(MuxDeviceList *list, const char *folder, const char *adapter);
void mux_device_list_clear(MuxDeviceList *list);
/* Loads the file again, because another program may have changed it. If the file is damaged, only
 * the first such load returns false, so that the user is warned once. */
bool mux_device_list_load(MuxDeviceList *list, GError **error);
/* Saves the list. If that fails, the next load discards the unsaved changes. A damaged old file is
 * renamed, and not overwritten. */
bool mux_device_list_save(MuxDeviceList *list, GError **error);

/* Rebuilds the item's `labels`, after a change of `typed` or `loaded`. */
void mux_list_item_merge_user_and_preset_labels(MuxListItem *item);

/* Whether the item is WRITTEN or ADDED. */
bool mux_list_item_is_added_or_written(const MuxListItem *item);

/* Returns the item for this chip at `path`, or NULL. */
MuxListItem *mux_device_list_find(const MuxDeviceList *list, const char *chip_id,
                                  const MuxPath *path);
/* Returns the item of the chip that is now at `path` (WRITTEN or ADDED), or NULL. */
MuxListItem *mux_device_list_find_chip_now_at_path(const MuxDeviceList *list, const MuxPath *path);
/* Returns the item for this chip at `path`. It creates the item if there is none. */
MuxListItem *mux_device_list_find_or_add_item(MuxDeviceList *list, const char *chip_id,
                                              const MuxPath *path);
