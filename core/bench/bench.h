/* The bench: the devices on one adapter, and every rule about them. muxctl, the window and Python
 * reach a chip only through this interface, even if another process holds the adapter. A MuxBench
 * is one client's handle: use it on one thread at a time. Calls block, and the calls of different
 * clients never interleave. A call returns copies of devices. If you pass a device to a call, only
 * its chip type and its path are used. */
#pragma once

#include "bench/board-view.h"
#include "bench/follow.h"
#include "bench/transport.h"
#include "board/device.h"
#include "formats/scripts/steps.h"
#include "i2c/scan.h"
#include "log/entry.h"
#include "preset/preset.h"

/* A report of what one call has changed. The client can pass it to mux_bench_undo. */
typedef struct {
    const char *author, *title;
    bool is_own; /* true if the client that gets this report made the change itself */
    /* Two arrays of MuxChange, for undoing and redoing this change. `redo` has the new values of
     * the changed fields. `undo` has their old values, where those are known. `undo` is empty if
     * the change set a pin, because that cannot be undone. */
    GPtrArray *undo, *redo;
} MuxApplied;

typedef enum {
    MUX_STAGE_READING,
    MUX_STAGE_WRITING,
    MUX_STAGE_VERIFYING,
} MuxStage;

/* The progress of dumping or programming a memory. Each stage counts its cells from 0. */
typedef struct {
    MuxStage stage;
    uint32_t done, total;
} MuxProgress;

/* A client's name, and the functions through which it gets events. Any function may be NULL. They
 * are called in order, on any thread. They must return soon, and must not call the bench. */
struct MuxBenchClient {
    const char *author; /* the name shown in the log: "window", "muxctl", or a script's name */
    /* Cancels a call between two transactions. Once the writes of a change have begun, they are
     * finished. */
    GCancellable *cancellable;
    /* if true, the client also gets the events that other clients' calls cause; notices are never
     * shared */
    bool hears_all;
    MuxEntryFunc entry; /* called for each new log row */
    /* called with a note or a warning; the call itself has not failed */
    void (*notice)(const char *text, void *data);
    /* Called with the whole list of devices, after a call has changed the list or a device's
     * state. */
    void (*devices)(GPtrArray *devices, void *data);
    void (*applied)(const MuxApplied *applied, void *data);
    /* Called with the board, after a call has changed the board or a pin's state. */
    void (*board)(const MuxBoardView *view, void *data);
    /* called before each step of this client's own sequence */
    void (*step)(size_t index, void *data);
    /* called with the progress of this client's own call */
    void (*progress)(MuxProgress progress, void *data);
    /* Called when the adapter was lost or its holder has ended. Every later call fails, so the
     * client should free the bench. */
    void (*closed)(const GError *why, void *data);
    void *data;
};

typedef struct {
    char *id, *label; /* the adapter's id, as in MuxBus */
    uint32_t clock_hz;
    char *holder; /* the other program that holds the adapter, or NULL if this one does */
} MuxBenchInfo;

/* Opening */

/* Returns a bench for `adapter`. If another program holds the adapter, this connects to that
 * program's bench. Otherwise it creates a new bench, which opens the adapter only when a call first
 * needs it. `catalog` must live as long as the bench. Free the result. */
MuxBench *mux_bench_open(const MuxTransport *transport, MuxCatalog *catalog, const char *adapter,
                         const MuxBenchClient *client, GError **error);
/* Returns a bench with no adapter and no devices. It can only look up chip names. Free the
 * result. */
MuxBench *mux_bench_new_offline(MuxCatalog *catalog, const MuxBenchClient *client);
/* Returns another client of the same bench, for another thread. Freeing the last client closes the
 * adapter. */
MuxBench *mux_bench_new_client_for_thread(MuxBench *bench, const MuxBenchClient *client);
void mux_bench_free(MuxBench *bench);
/* Returns the adapter's details, as they were after this client's last call. The bench owns the
 * result. */
const MuxBenchInfo *mux_bench_get_info(const MuxBench *bench);
/* Sets this client's bus speed. With `stretch`, the adapter waits for clock stretching at every
 * address. If `hz` is 0, the speed is the board file's, or else 100 kHz. A device with a lower top
 * speed lowers the speed further. Nothing is sent on the bus. */
bool mux_bench_set_speed_and_stretching(MuxBench *bench, uint32_t hz, bool stretch, GError **error);

/* The list of devices. If a board file is open, the list has that board's devices, and only editing
 * the file changes it. Otherwise it has the devices that were added or written. None of the calls
 * below sends anything on the bus. */

/* Returns the devices (a list of MuxDevice), in the order of mux_path_compare. Unref the result. */
GPtrArray *mux_bench_list_devices(MuxBench *bench, GError **error);
/* Returns the device that `text` names. `text` is a device's name, or CHIP[@ADDRESS]. `via` is
 * "SWITCH:CHANNEL" for a chip behind a bus switch, or NULL. The device need not be on the list, and
 * it is not added. Unref it. */
MuxDevice *mux_bench_find_device(MuxBench *bench, const char *text, const char *via,
                                 GError **error);
/* Returns one MuxDevice for each of `texts`, followed by the bus switches that lead to those
 * devices. `texts` ends with NULL. Unref the result. */
GPtrArray *mux_bench_find_device_for_each_name(MuxBench *bench, const char *const *texts,
                                               const char *via, GError **error);
/* Returns the devices (a list of MuxDevice) that `texts` name, each only once. `texts` ends with
 * NULL, and may be NULL. With `with_switches`, the bus switches that lead to the devices are
 * appended. Unref it. */
GPtrArray *mux_bench_find_distinct_devices(MuxBench *bench, const char *const *texts,
                                           const char *via, bool with_switches, GError **error);
/* Finds the part of the bus that "SWITCH:CHANNEL" means. Commas join nested channels. NULL means
 * the adapter's own segment. */
bool mux_bench_find_segment(MuxBench *bench, const char *via, MuxSegment *segment, GError **error);
/* Returns a MuxChange for each of the preset's devices, in the preset's order. It writes nothing.
 * Unref the result. */
GPtrArray *mux_bench_make_changes_from_preset(MuxBench *bench, const MuxPreset *preset, bool merge,
                                              GError **error);
/* Adds `device` to the device list, and stores its name if it `is_named`. If the device is already
 * listed, its name and description are updated. If a different chip is listed at that path, that
 * chip is removed. Removing a chip that the user has named fails unless `replace` is true. */
bool mux_bench_add_device(MuxBench *bench, MuxDevice *device, bool replace, GError **error);
/* Removes the device from the list. Its labels and its sent settings are kept, in case it is added
 * again. */
bool mux_bench_remove_device(MuxBench *bench, MuxDevice *device, GError **error);
/* Clears the device list and all known chip states. It is used when the simulated board is reset.
 * Labels are kept. If `keeps_added` is true, the devices that the user added also stay on the
 * list. */
bool mux_bench_forget_devices_and_states(MuxBench *bench, bool keeps_added, GError **error);
/* Sets labels of the device. A label in `labels` replaces the old label of the same input or
 * output. An empty label removes the old one. */
bool mux_bench_set_labels(MuxBench *bench, MuxDevice *device, GHashTable *labels, GError **error);

/* Reading devices. Some registers clear their flags when they are read. Such a register is read
 * only if the caller names it or one of its fields, or sets `clear`. Each call returns the device
 * with its new state, which the caller must unref. */

/* Reads the control fields with these ids, and the fields that can block their routes. `ids` ends
 * with NULL. If it is empty, all fields are read, except those of a chip with plain registers. */
MuxDevice *mux_bench_read_fields(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                 GError **error);
/* Reads the status fields with these ids, or all of them if there are no ids. It also reads the
 * settings that they depend on. */
MuxDevice *mux_bench_read_status(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                 bool clear, GError **error);
/* Reads `count` registers, starting at the index `first`. If `count` is 1, the register is read
 * even if reading clears its flags. */
MuxDevice *mux_bench_read_registers(MuxBench *bench, MuxDevice *device, size_t first, size_t count,
                                    GError **error);

typedef enum {
    MUX_SETTINGS_CLEAR = 1 << 0, /* also read the registers whose flags are cleared by a read */
    MUX_SETTINGS_PROBE = 1 << 1, /* for a write-only chip, check that it answers at its address */
} MuxSettingsFlags;

/* Reads the present settings of several devices, so that the caller can compare or save them. Each
 * item of `changes` names one device. Its member `device` is replaced by a copy with the state that
 * was read. For a chip with plain registers, only the registers in the item's patch are read. Bus
 * switches are restored afterwards. */
bool mux_bench_read_settings(MuxBench *bench, GPtrArray *changes, MuxSettingsFlags flags,
                             GError **error);

typedef enum {
    MUX_READ_REGISTERS = 1 << 0, /* read all control registers, if the chip can be read */
    MUX_READ_STATUS = 1 << 1,
    MUX_READ_CLEARING = 1 << 2, /* also read the status flags that a read clears */
    /* The read is a poll: the window makes it by itself. Each poll also reads a few control
     * registers, different ones each time. A poll may select a channel of a bus switch only after
     * the user has changed some bus switch. It restores the old selection afterwards. */
    MUX_READ_POLL = 1 << 3,
} MuxReadFlags;

/* Reads what `flags` asks for, to keep a view of the device up to date. */
MuxDevice *mux_bench_refresh_device_state(MuxBench *bench, MuxDevice *device, MuxReadFlags flags,
                                          GError **error);

/* Writing */

typedef enum {
    MUX_APPLY_DRY_RUN = 1 << 0, /* the call may read, but writes nothing and changes nothing */
    /* write registers even if the chip is known to have the right values */
    MUX_APPLY_EVERYTHING = 1 << 1,
    /* if a blocker, such as a mute, would stop a route that the patch makes, clear that blocker
     * too */
    MUX_APPLY_UNBLOCK = 1 << 2,
    /* forget the labels from earlier changes, and use only the labels in this change */
    MUX_APPLY_NEW_LABELS = 1 << 3,
    /* the list has a different chip at this path, and the user agrees to replace it */
    MUX_APPLY_REPLACE = 1 << 4,
    /* send no warning about blocked routes, because the caller shows them itself */
    MUX_APPLY_SHOWS_BLOCKED = 1 << 5,
    /* make a route through the board even if that changes the signal on other outputs */
    MUX_APPLY_FORCE = 1 << 6,
} MuxApplyFlags;

/* Applies `changes` (a list of MuxChange). Before the first write, it plans all changes and checks
 * that each chip answers. It then selects switch channels, writes, and verifies where a chip can be
 * read. If it fails halfway, the error says which chips and registers were changed. Each change's
 * `device` becomes the device as it now is, even on failure. Returns the writes, as a batch. Unref
 * it. */
GPtrArray *mux_bench_apply_changes(MuxBench *bench, GPtrArray *changes, MuxApplyFlags flags,
                                   const char *title, GError **error);
/* Applies a preset. `changes` are from mux_bench_make_changes_from_preset. If a route of the preset
 * is still blocked afterwards, the client gets a warning. Returns the writes. Unref them. */
GPtrArray *mux_bench_apply_preset(MuxBench *bench, const MuxPreset *preset, GPtrArray *changes,
                                  bool merge, bool dry_run, GError **error);
/* Undoes or redoes a change. `changes` is the `undo` array or the `redo` array of a MuxApplied.
 * `expected` is the other array, and describes the state that the chips should be in now. If a chip
 * has lost its settings meanwhile, the call fails with MUX_ERROR_STALE. Otherwise the chip would
 * get a mix of old values and power-on values. */
bool mux_bench_undo(MuxBench *bench, const GPtrArray *changes, const GPtrArray *expected,
                    const char *title, GError **error);
/* Writes the power-on state of `devices` (a list of MuxDevice). Returns the writes. Unref them. */
GPtrArray *mux_bench_reset_to_power_on(MuxBench *bench, const GPtrArray *devices,
                                       MuxApplyFlags flags, GError **error);
/* Writes the last sent settings of each of `devices` again. If `devices` is empty, it does this for
 * every device that was written. It refuses a chip whose settings are neither stored nor readable.
 * Returns the writes. Unref them. */
GPtrArray *mux_bench_resend_settings(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                                     GError **error);
/* Runs the chip action with this id. Returns the writes. Unref them. */
GPtrArray *mux_bench_run_action(MuxBench *bench, MuxDevice *device, const char *action,
                                MuxApplyFlags flags, GError **error);
/* Tells the bench that the user has power-cycled the board. Every device is then assumed to be in
 * its power-on state. The list of devices is not changed, and nothing is sent. */
bool mux_bench_mark_all_power_cycled(MuxBench *bench, GError **error);

/* Raw transactions */

typedef enum {
    /* send nothing; only check that the adapter could send the script */
    MUX_SCRIPT_DRY_RUN = 1 << 0,
    MUX_SCRIPT_KEEP_GOING = 1 << 1, /* go on after a NACK */
    /* refuse the script if it would put a chip into a prohibited state */
    MUX_SCRIPT_CHECKED = 1 << 2,
} MuxScriptFlags;

/* Runs a script on the segment `via`, with the script's pauses and speed limit. NULL means the
 * adapter's own segment. Other clients wait until the script has ended. The traffic is logged, and
 * updates the states of the listed devices and of `devices` (a list of MuxDevice, or NULL). The
 * client gets a warning for each prohibited write, and for each write that reaches two chips. On
 * failure, the error is an adapter or wiring fault, or else the first NACK with its line. The
 * script's batch has the results in any case. */
bool mux_bench_run_script(MuxBench *bench, MuxScript *script, const MuxSegment *via,
                          const GPtrArray *devices, MuxScriptFlags flags, const char *title,
                          GError **error);

typedef struct {
    MuxSegment via;
    MuxScanResult results[MUX_N_ADDRESSES];
} MuxScan;

/* Probes each address on the segment `via`, or on the adapter's own segment if `via` is NULL. If
 * `walk` is a bus switch, there are several scans: one with all its channels off, and then one for
 * each channel. A channel's scan lists only the addresses that did not answer with all channels
 * off. The switches are restored afterwards. Returns a list of MuxScan. Unref it. */
GArray *mux_bench_scan(MuxBench *bench, const MuxSegment *via, MuxDevice *walk, GError **error);
/* Checks the adapter and its wiring, as MuxTransport's `doctor` does. Returns an array of MuxCheck.
 * Unref it. */
GPtrArray *mux_bench_check_wiring(MuxBench *bench, GError **error);

/* Other controllers' traffic */

/* Listens to another controller's traffic, without driving any line. It returns true when it is
 * cancelled, or after `limit_ms`; 0 means no limit. The heard writes update the states of the
 * listed devices and of `devices` (a list of MuxDevice, or NULL). After a gap or a crash, those
 * states are unknown. While it listens, other clients cannot use the bus. Spikes up to `glitch_ns`
 * are ignored; 0 means one sample, and MUX_GLITCH_OFF turns the filter off. */
bool mux_bench_listen(MuxBench *bench, const GPtrArray *devices, uint32_t limit_ms,
                      int64_t glitch_ns, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBench, mux_bench_free)
