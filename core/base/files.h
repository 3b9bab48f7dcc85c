/* Finds muxbench's folders, and saves files atomically, so that a failure never leaves half a
 * file. */
#pragma once

#include "base/error.h"

typedef enum {
    MUX_DIR_SHIPPED, /* the folder with the installed chips/ and presets/ */
    MUX_DIR_DATA,    /* $XDG_DATA_HOME/muxbench: the user's chips/, presets/ and placements/ */
    /* $XDG_STATE_HOME/muxbench: the state of the chips, the simulator and the window */
    MUX_DIR_STATE,
} MuxDir;

typedef enum {
    /* waits until the data is on the disk; fails with MUX_ERROR_EXISTS if the file exists */
    MUX_SAVE_NEW,
    MUX_SAVE_REPLACE, /* durable */
    MUX_SAVE_QUICK, /* replace any old file, create missing folders, and do not wait for the disk */
} MuxSaveMode;

/* Returns the path of the file `relative` inside the folder `dir`. The file need not exist. Free
 * the result. */
char *mux_dir_get_path(MuxDir dir, const char *relative);

/* Creates `folder` if needed, and locks it against other programs. The lock lasts until `*fd` is
 * closed. Returns false if another program keeps the lock for two seconds. If the folder cannot be
 * created, there is nothing to lock: the result is true, and `*fd` is -1. */
bool mux_folder_lock(const char *folder, int *fd);

/* Saves the file atomically: after any failure, the old file is unchanged. */
bool mux_file_save(const char *path, const char *text, MuxSaveMode mode, GError **error);

/* An atomic save in several steps, for a file that is too large to hold in memory. */
typedef struct MuxFileDraft MuxFileDraft;

/* Starts saving a file in steps. It fails now if it is already clear that the file cannot be saved.
 * Free the result. */
MuxFileDraft *mux_file_draft_open(const char *path, MuxSaveMode mode, GError **error);
/* Appends bytes to the draft. After one failure, all later writes and mux_file_draft_finish fail
 * too. */
bool mux_file_draft_write(MuxFileDraft *draft, const char *bytes, size_t length, GError **error);
/* Replaces the old file with the finished draft. */
bool mux_file_draft_finish(MuxFileDraft *draft, GError **error);
/* Frees the draft. If it was not finished, the old file stays and no temporary file remains. */
void mux_file_draft_free(MuxFileDraft *draft);

/* Writes all the bytes. Returns 0 or an errno. */
int mux_write_all(int fd, const char *bytes, size_t length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxFileDraft, mux_file_draft_free)
