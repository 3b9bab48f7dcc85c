/* The bench: the devices on one adapter, and every rule about them. Both programs and Python use
 * this interface and no other way to a chip, whether this process holds the adapter or another.
 *
 * A MuxBench is one client's handle: use it on one thread at a time. Calls block, and those of
 * different clients never interleave. Devices that a call returns are copies; a device that it is
 * given counts by its chip type and path alone. */
#pragma once

#include "bench/board-view.h"
#include "bench/connector.h"
#include "bench/follow.h"
#include "board/device.h"
#include "formats/scripts/steps.h"
#include "i2c/scan.h"
#include "log/entry.h"
#include "preset/preset.h"

/* What one call changed, if it wrote anything. mux_bench_undo takes it back. */
typedef struct {
    const char *author, *title;
    bool is_own; /* the client that is told asked for it */
    /* Of MuxChange, each with the device as it is now. `redo` has the fields that took a new value,
     * and `undo` those whose old value is known. Setting a pin cannot be undone, so `undo` is then
     * empty. */
    GPtrArray *undo, *redo;
} MuxApplied;

typedef enum {
    MUX_STAGE_READING,
    MUX_STAGE_WRITING,
    MUX_STAGE_VERIFYING,
} MuxStage;

/* How far a dump or the programming of a memory has come. Each stage counts its own cells. */
typedef struct {
    MuxStage stage;
    uint32_t done, total;
} MuxProgress;

/* Who a client is, and how it hears of what happens. Any function may be NULL. They are called in
 * order, on any thread, and must return soon and not call the bench. */
struct MuxBenchClient {
    const char *author;        /* for the log: "window", "muxctl", a script's name */
    GCancellable *cancellable; /* stops a call between transactions, but never within a change */
    bool hears_all;            /* it hears of other clients' calls too, except their notices */
    MuxEntryFunc entry;        /* each log row */
    void (*notice)(const char *text, void *data); /* worth telling, though nothing failed */
    /* After a call that changed the list or what is known of a device: the whole list. */
    void (*devices)(GPtrArray *devices, void *data);
    void (*applied)(const MuxApplied *applied, void *data);
    /* After a call that changed the board, or what is known of a pin. */
    void (*board)(const MuxBoardView *view, void *data);
    void (*step)(size_t index, void *data); /* before each step of this client's own sequence */
    void (*progress)(MuxProgress progress, void *data); /* of this client's own call */
    /* The adapter or its holder has gone. Every later call fails; free the bench. */
    void (*closed)(const GError *why, void *data);
    void *data;
};

typedef struct {
    char *id, *label; /* of the adapter, as in MuxBus */
    uint32_t clock_hz;
    char *holder; /* the other program that holds the adapter, or NULL if this one does */
} MuxBenchInfo;

/* Opening */

/* Joins the program that holds `adapter`, or else makes a bench for it. The adapter is claimed only
 * by mux_bench_configure, or by the first call that needs it. `catalog` must outlive the bench.
 * Free the result. */
MuxBench *mux_bench_open(const MuxConnector *connector, MuxCatalog *catalog, const char *adapter,
                         const MuxBenchClient *client, GError **error);
/* A bench with no adapter and an empty list, for resolving alone. Free the result. */
MuxBench *mux_bench_new_offline(MuxCatalog *catalog, const MuxBenchClient *client);
/* Another client of the same bench, for another thread. The last to be freed closes the adapter. */
MuxBench *mux_bench_share(MuxBench *bench, const MuxBenchClient *client);
void mux_bench_free(MuxBench *bench);
/* As of this client's last call. The bench keeps it. */
const MuxBenchInfo *mux_bench_get_info(const MuxBench *bench);
/* Sets this client's speed, which is limited to the slowest device, and whether it waits for a
 * stretched clock at every address. A speed of 0, which is the default, is the board's speed, or
 * else 100 kHz. Nothing goes on the wire. */
bool mux_bench_configure(MuxBench *bench, uint32_t hz, bool stretch, GError **error);

/* The list of devices: those of the open board, or else those that were added or written. While a
 * board is open, only its file can change the list. None of these calls
 * uses the wire. */

/* Of MuxDevice, in the order of mux_path_compare. Unref it. */
GPtrArray *mux_bench_list(MuxBench *bench, GError **error);
/* The device that `text` means: a name, or CHIP[@ADDRESS] behind `via` ("SWITCH:CHANNEL", or NULL).
 * It need not be on the list, and nothing changes. Unref it. */
MuxDevice *mux_bench_resolve(MuxBench *bench, const char *text, const char *via, GError **error);
/* Returns a MuxDevice for each of `texts`, which ends with NULL, and then the switches that lead to
 * each. Unref the result. */
GPtrArray *mux_bench_resolve_each(MuxBench *bench, const char *const *texts, const char *via,
                                  GError **error);
/* Resolves each of `texts`, which ends with NULL and may be NULL. The result, of MuxDevice, has
 * each device once, and then `with_switches` the switches that lead to them. Unref it. */
GPtrArray *mux_bench_resolve_all(MuxBench *bench, const char *const *texts, const char *via,
                                 bool with_switches, GError **error);
/* The part of the bus that "SWITCH:CHANNEL" means; commas join nested ones. NULL is the adapter's
 * own. */
bool mux_bench_resolve_segment(MuxBench *bench, const char *via, MuxSegment *segment,
                               GError **error);
/* A MuxChange for each of the preset's devices, in order. Nothing changes. Unref the result. */
GPtrArray *mux_bench_resolve_preset(MuxBench *bench, const MuxPreset *preset, bool merge,
                                    GError **error);
/* Puts `device` on the list, under its name if it `is_named`; one that is there is renamed and
 * takes this description. This declares that any other chip at its path was swapped for it; if the
 * user had named that one, it takes `replace`. */
bool mux_bench_add(MuxBench *bench, MuxDevice *device, bool replace, GError **error);
/* Declares that the chip has gone. Its labels and what it was sent are kept for its return. */
bool mux_bench_remove(MuxBench *bench, MuxDevice *device, GError **error);
/* Makes the list and the knowledge as they were before the adapter was first used, for a simulated
 * board that starts again. Labels stay, and with `keeps_added` the devices that the user added. */
bool mux_bench_forget(MuxBench *bench, bool keeps_added, GError **error);
/* Lays `labels` over the device's own; an empty name removes a label. */
bool mux_bench_set_labels(MuxBench *bench, MuxDevice *device, GHashTable *labels, GError **error);

/* Reading. A register that clears its flags when it is read is read only if the caller names it or
 * a field in it, or asks to `clear`. Each call returns the device as it then is; unref that. */

/* Reads the control fields with these ids, and what decides whether their routes are blocked. `ids`
 * ends with NULL. With none it reads all fields, but no plain register. */
MuxDevice *mux_bench_get_fields(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                GError **error);
/* Reads the status fields with these ids, or with none all of them, and the settings that give them
 * their meaning. */
MuxDevice *mux_bench_read_status(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                 bool clear, GError **error);
/* Reads `count` registers, from the index `first` on. A run of one names that register. */
MuxDevice *mux_bench_read_registers(MuxBench *bench, MuxDevice *device, size_t first, size_t count,
                                    GError **error);

typedef enum {
    MUX_SETTINGS_CLEAR = 1 << 0, /* also read the registers that clear their flags */
    MUX_SETTINGS_PROBE = 1 << 1, /* a chip that cannot be read must answer its address */
} MuxSettingsFlags;

/* Reads all settings of each change's device, to compare or to save them. Of plain registers it
 * reads those that the change's patch has. Bus switches are put back. Each change's `device`
 * becomes the device as it was read. */
bool mux_bench_read_settings(MuxBench *bench, GPtrArray *changes, MuxSettingsFlags flags,
                             GError **error);

typedef enum {
    MUX_READ_REGISTERS = 1 << 0, /* all, if the chip can be read */
    MUX_READ_STATUS = 1 << 1,
    MUX_READ_CLEARING = 1 << 2, /* also status that clears when it is read */
    /* The user did not ask for it. It also reads a few registers, each in its turn. It changes a
     * bus switch only once the user has made the bench do so, and puts it back. */
    MUX_READ_POLL = 1 << 3,
} MuxReadFlags;

/* Reads what `flags` asks for, to keep a view of the device up to date. */
MuxDevice *mux_bench_read(MuxBench *bench, MuxDevice *device, MuxReadFlags flags, GError **error);

/* Writing */

typedef enum {
    MUX_APPLY_DRY_RUN = 1 << 0,    /* it may read, but writes nothing and changes nothing */
    MUX_APPLY_EVERYTHING = 1 << 1, /* write even what the chip is known to hold */
    MUX_APPLY_UNBLOCK = 1 << 2,    /* also turn on what keeps a patched route from its output */
    MUX_APPLY_NEW_LABELS = 1 << 3, /* a change's labels replace those of earlier changes */
    MUX_APPLY_REPLACE = 1 << 4,    /* the user says that other chips at these paths were swapped */
    MUX_APPLY_SHOWS_BLOCKED = 1 << 5, /* the caller shows blocked routes, and needs no notice */
    MUX_APPLY_FORCE = 1 << 6,         /* a route through the board may disturb other outputs */
} MuxApplyFlags;

/* Plans all `changes` (of MuxChange) and sees that each chip answers, all before the first write;
 * then selects switch channels, writes and, where a chip allows, verifies. If it fails halfway, the
 * error says which chips and registers took it. Each change's `device` becomes the device as it now
 * is, even on failure. Returns the writes, as a batch. Unref it. */
GPtrArray *mux_bench_apply(MuxBench *bench, GPtrArray *changes, MuxApplyFlags flags,
                           const char *title, GError **error);
/* Applies a preset, whose resolved `changes` are from mux_bench_resolve_preset, and tells the
 * client of each route that the preset names and leaves blocked. Returns the writes. Unref them. */
GPtrArray *mux_bench_load_preset(MuxBench *bench, const MuxPreset *preset, GPtrArray *changes,
                                 bool merge, bool dry_run, GError **error);
/* Applies one side of a MuxApplied: `changes`. `expected` is its other side, with the devices as
 * the caller last saw them. If a chip has lost its state since then, old values would be mixed with
 * power-on ones, so it fails with MUX_ERROR_STALE. */
bool mux_bench_undo(MuxBench *bench, const GPtrArray *changes, const GPtrArray *expected,
                    const char *title, GError **error);
/* Writes the power-on state of `devices` (of MuxDevice). Returns the writes. Unref them. */
GPtrArray *mux_bench_reset(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                           GError **error);
/* Writes again what each of `devices` was last sent; with none, every device that was written. It
 * refuses a chip that it can neither read nor remember. Returns the writes. Unref them. */
GPtrArray *mux_bench_resend(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                            GError **error);
/* Runs the chip action with this id. Returns the writes. Unref them. */
GPtrArray *mux_bench_act(MuxBench *bench, MuxDevice *device, const char *action,
                         MuxApplyFlags flags, GError **error);
/* The user says that the board was power-cycled: every device is assumed to be at power-on. The
 * list stays as it is, and nothing goes on the wire. */
bool mux_bench_power_cycled(MuxBench *bench, GError **error);

/* Raw transactions */

typedef enum {
    MUX_SCRIPT_DRY_RUN = 1 << 0,    /* only check that the adapter could send it */
    MUX_SCRIPT_KEEP_GOING = 1 << 1, /* go on after a NACK */
    MUX_SCRIPT_CHECKED = 1 << 2,    /* refuse it if it would now make a prohibited state */
} MuxScriptFlags;

/* Runs a script on `via` (NULL is the adapter's own segment), with its pauses and at no more than
 * its speed. No other client or program gets in until its last pause has ended. It is logged and
 * observed like any other traffic, with `devices` (of MuxDevice, or NULL) as well as those on the
 * list. The client is warned of each prohibited write, and of each that two chips take. The error
 * is the fault, or else the first NACK, with its line; the script's batch has the results either
 * way. */
bool mux_bench_run_script(MuxBench *bench, MuxScript *script, const MuxSegment *via,
                          const GPtrArray *devices, MuxScriptFlags flags, const char *title,
                          GError **error);

typedef struct {
    MuxSegment via;
    MuxScanResult results[MUX_N_ADDRESSES];
} MuxScan;

/* Probes each address on `via` (which may be NULL) and, if `walk` is a bus switch, on its own
 * segment with its channels off, and then on each channel, less what answered before. Switches are
 * put back afterwards. Of MuxScan. Unref it. */
GArray *mux_bench_scan(MuxBench *bench, const MuxSegment *via, MuxDevice *walk, GError **error);
/* Puts a marker in the log. */
bool mux_bench_mark(MuxBench *bench, const char *note, GError **error);
/* Checks the adapter and its wiring, as MuxConnector's `doctor` does. Of MuxCheck. Unref it. */
GPtrArray *mux_bench_check_wiring(MuxBench *bench, GError **error);

/* Other controllers' traffic */

/* Drives no line, and follows what it hears until it is cancelled or `limit_ms` (unless 0) have
 * passed, which is success. What was heard is kept; after a gap or a crash, states are unknown.
 * Other clients' calls that need the wire fail meanwhile. `devices` is as for a script.
 * Spikes up to `glitch_ns` are ignored: 0 means one sample, and MUX_GLITCH_OFF means none. */
bool mux_bench_listen(MuxBench *bench, const GPtrArray *devices, uint32_t limit_ms,
                      int64_t glitch_ns, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBench, mux_bench_free)
