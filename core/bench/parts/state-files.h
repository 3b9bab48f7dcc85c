/* The state files, which keep the known state of one adapter's chips between runs. There is one
 * file for each path.
 *
 * A file is overwritten in place, because that is several times faster than replacing it. Each file
 * ends with a checksum. So a damaged or incomplete file gives an unknown state, and never a wrong
 * one. */
#pragma once

#include "chip/patch.h"
#include "i2c/path.h"

/* One state file. It never changes, and is valid until the next load, save or delete. */
typedef struct {
    MuxPath path;
    /* the id of the chip that was written; NULL if that is unknown or the file is unreadable */
    char *chip_id;
    char *description; /* the path of the user's description, or NULL */
    bool removed; /* the user removed the chip; only earlier releases stored that in this file */
    bool damaged; /* true if the file is incomplete, or its checksum is wrong */
    uint64_t version; /* a number that changes whenever the file's text changes; never 0 */
    char *text;
} MuxStateFile;

typedef struct MuxStateFiles MuxStateFiles;

/* Returns an empty set of state files, for `folder`. If `folder` is NULL, the files exist only in
 * memory. Free it. */
MuxStateFiles *mux_state_files_new(const char *folder);
/* Returns a copy that keeps the files in memory only. Free it. */
MuxStateFiles *mux_state_files_copy(const MuxStateFiles *files);
void mux_state_files_free(MuxStateFiles *files);

/* Loads the files again, because another program may have changed them. */
void mux_state_files_load(MuxStateFiles *files);
/* Returns the state file for `path`. Returns NULL if nothing was written there since the last power
 * cycle. */
const MuxStateFile *mux_state_files_find(const MuxStateFiles *files, const MuxPath *path);
/* Returns every MuxStateFile, in no order. Unref the array. */
GPtrArray *mux_state_files_list(const MuxStateFiles *files);

/* Saves the state file for `path`. Pass NULL as `state` if an unknown chip was written there.
 * `sent` may be NULL. */
bool mux_state_files_save(MuxStateFiles *files, const MuxPath *path, const MuxState *state,
                          const MuxPatch *sent, GError **error);
bool mux_state_files_delete(MuxStateFiles *files, const MuxPath *path, GError **error);
/* Moves the state files of one folder to another, which is made if it is missing. */
bool mux_state_files_move(const char *from_folder, const char *to_folder, GError **error);

/* Returns the state of `chip` that `file` records. If `file` is NULL, the result is the power-on
 * state. If the file is damaged or belongs to another chip, the result is unknown. `*sent` receives
 * the settings that were last sent to the chip, or NULL. Free both. */
MuxState *mux_state_file_parse(const MuxStateFile *file, const MuxChip *chip, MuxPatch **sent);
