/* Calls on the bench that write to no chip. Each is queued on the connection, and reports its own
 * failure. */
#pragma once

#include "bench/verify.h"
#include "model/connection.h"

/* Receives the result of a command, on the main thread. It is not called if `owner` has been
 * destroyed. Either `result` or `error` is set, and an error has already been shown to the user.
 * Both are valid only during the call. */
typedef void (*MuxResultFunc)(void *owner, void *result, const GError *error);

/* Adds the device that `text` means (see mux_bench_find_device). The result is that MuxDevice. */
void mux_command_add_device_from_text(MuxConnection *connection, const char *text,
                                      MuxResultFunc func, void *owner);
/* Adds the device, and replaces any other chip at its path. There is no result. A failure is
 * reported only if there is no `owner`. */
void mux_command_add_device(MuxConnection *connection, MuxDevice *device, MuxResultFunc func,
                            void *owner);
void mux_command_remove_device(MuxConnection *connection, MuxDevice *device);
/* Renames the device, unless `new_name` is NULL, and then sets its labels: see
 * mux_bench_set_labels. There is no result, and a failure is reported only if there is no `owner`
 * to hear of it. */
void mux_command_set_names(MuxConnection *connection, MuxDevice *device, const char *new_name,
                           GHashTable *labels, MuxResultFunc func, void *owner);
/* Scans the adapter's own segment or, if `walk` is not NULL, each channel of that bus switch. The
 * result is a GArray of MuxScan. */
void mux_command_scan(MuxConnection *connection, MuxDevice *walk, MuxResultFunc func, void *owner);
/* Makes a dry run of the open board's sequence. The result is a GPtrArray of MuxOperation. Its
 * failure goes only to `func`. */
void mux_command_dry_run_sequence(MuxConnection *connection, const char *name, MuxResultFunc func,
                                  void *owner);

typedef struct {
    const char *path;        /* the preset's file, which is read again for each check; or NULL */
    const MuxPreset *preset; /* used if there is no `path`; or NULL */
    MuxVerifyFlags flags;
} MuxVerifyChoices;

/* Runs mux_bench_verify. The result is a MuxVerification. A failure goes only to `func`. */
void mux_command_verify(MuxConnection *connection, const MuxVerifyChoices *choices,
                        MuxResultFunc func, void *owner);
/* Lets go of the adapter's pins. */
void mux_command_release_pins(MuxConnection *connection);

typedef struct {
    GPtrArray *checks; /* of MuxCheck */
    char *report;      /* the text of a file for a bug report */
} MuxWiringResult;

/* The result is a MuxWiringResult. It works with no open adapter too. */
void mux_command_check_wiring(MuxConnection *connection, MuxResultFunc func, void *owner);
