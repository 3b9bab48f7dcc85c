/* The window's bench calls that write to no chip. Each call is queued on the connection, and shows
 * its own failure to the user. */
#pragma once

#include "bench/verify.h"
#include "model/connection.h"

/* Receives the result of a command, on the main thread. It is not called if `owner` has been
 * destroyed. Either `result` or `error` is set, and an error has already been shown to the user.
 * Both are valid only during the call. */
typedef void (*MuxResultFunc)(void *owner, void *result, const GError *error);

/* Adds the device that `text` names to the bench; see mux_bench_find_device. `func` gets that
 * MuxDevice as its result. */
void mux_command_add_device_from_text(MuxConnection *connection, const char *text,
                                      MuxResultFunc func, void *owner);
/* Adds the device to the bench, and replaces any other chip at its path. If `owner` is not NULL,
 * `func` gets any failure. Otherwise the failure is shown to the user. */
void mux_command_add_device(MuxConnection *connection, MuxDevice *device, MuxResultFunc func,
                            void *owner);
void mux_command_remove_device(MuxConnection *connection, MuxDevice *device);
/* Renames the device, unless `new_name` is NULL, and then sets its labels with
 * mux_bench_set_labels. If `owner` is not NULL, `func` gets any failure. Otherwise the failure is
 * shown to the user. */
void mux_command_set_names(MuxConnection *connection, MuxDevice *device, const char *new_name,
                           GHashTable *labels, MuxResultFunc func, void *owner);
/* Scans the adapter's own segment. If `walk` is not NULL, it scans each channel of that bus switch
 * instead. `func` gets a GArray of MuxScan. */
void mux_command_scan(MuxConnection *connection, MuxDevice *walk, MuxResultFunc func, void *owner);
/* Makes a dry run of the open board's sequence `name`. `func` gets a GPtrArray of MuxOperation, or
 * the failure. The failure is not shown to the user. */
void mux_command_dry_run_sequence(MuxConnection *connection, const char *name, MuxResultFunc func,
                                  void *owner);

typedef struct {
    const char *path;        /* the preset's file, which is read again for each check; or NULL */
    const MuxPreset *preset; /* the preset to use if `path` is NULL; may be NULL too */
    MuxVerifyFlags flags;
} MuxVerifyChoices;

/* Runs mux_bench_verify. `func` gets a MuxVerification, or the failure. The failure is not shown to
 * the user. */
void mux_command_verify(MuxConnection *connection, const MuxVerifyChoices *choices,
                        MuxResultFunc func, void *owner);
/* Releases all pins of the adapter. */
void mux_command_release_pins(MuxConnection *connection);

typedef struct {
    GPtrArray *checks; /* of MuxCheck */
    char *report;      /* the text of a file for a bug report */
} MuxWiringResult;

/* Checks the adapter and its wiring. `func` gets a MuxWiringResult. It also works while no adapter
 * is open. */
void mux_command_check_wiring(MuxConnection *connection, MuxResultFunc func, void *owner);
