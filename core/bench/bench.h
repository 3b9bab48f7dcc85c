/* The bench: the devices on one adapter, and every rule about them. Both programs and Python use
 * this interface and no other way to a chip, whether this process holds the adapter or another.
 *
 * A MuxBench is one client's handle: use it on one thread at a time. Calls block, and those of
 * different clients never interleave. Devices that a call returns are copies; a device that it is
 * given counts by its chip type and path alone. */
#pragma once

#include "bench/connector.h"
#include "bench/follow.h"
#include "board/device.h"
#include "i2c/scan.h"
#include "log/entry.h"
#include "preset/preset.h"

/* What one call to mux_bench_apply or mux_bench_resend did, if it wrote anything. */
typedef struct {
    const char *author, *title;
    bool is_own; /* the client that is told asked for it */
    /* Of MuxChange, each with the device as it is now. `redo` has the fields that took a new value,
     * and `undo` those whose old value is known. */
    GPtrArray *undo, *redo;
} MuxApplied;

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
 * stretched clock at every address. Nothing goes on the wire. */
bool mux_bench_configure(MuxBench *bench, uint32_t hz, bool stretch, GError **error);

/* The list of devices: those that were added, and those that were written. None of these calls
 * uses the wire. */

/* Of MuxDevice, in the order of mux_path_compare. Unref it. */
GPtrArray *mux_bench_list(MuxBench *bench, GError **error);
/* The device that `text` means: a name, or CHIP[@ADDRESS] behind `via` ("SWITCH:CHANNEL", or NULL).
 * It need not be on the list, and nothing changes. Unref it. */
MuxDevice *mux_bench_resolve(MuxBench *bench, const char *text, const char *via, GError **error);
/* The same for each of `texts`, which ends with NULL and may be NULL. The result, of MuxDevice, has
 * each device once, and then `with_switches` those that lead to them. Unref it. */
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
/* Lays `labels` over the device's own; an empty name removes a label. */
bool mux_bench_set_labels(MuxBench *bench, MuxDevice *device, GHashTable *labels, GError **error);

/* Reading */

typedef enum {
    MUX_READ_REGISTERS = 1 << 0, /* all, if the chip can be read */
    MUX_READ_STATUS = 1 << 1,
    MUX_READ_CLEARING = 1 << 2, /* also status that clears when it is read: only if the user asks */
    /* The user did not ask for it. It also reads a few registers, each in its turn. It changes a
     * bus switch only once the user has made the bench do so, and puts it back. */
    MUX_READ_POLL = 1 << 3,
    MUX_READ_PROBE = 1 << 4, /* a chip that gives nothing to read must answer its address */
} MuxReadFlags;

/* Reads what `flags` asks for, and returns the device as it then is. With 0 it only returns what is
 * known. Unref the result. */
MuxDevice *mux_bench_read(MuxBench *bench, MuxDevice *device, MuxReadFlags flags, GError **error);
/* The same for `count` registers, from the index `first` on. */
MuxDevice *mux_bench_read_registers(MuxBench *bench, MuxDevice *device, size_t first, size_t count,
                                    GError **error);

/* Writing */

typedef enum {
    MUX_APPLY_DRY_RUN = 1 << 0,    /* it may read, but writes nothing and changes nothing */
    MUX_APPLY_EVERYTHING = 1 << 1, /* write even what the chip is known to hold */
    MUX_APPLY_UNBLOCK = 1 << 2,    /* also turn on what keeps a patched route from its output */
    MUX_APPLY_NEW_LABELS = 1 << 3, /* a change's labels replace those of earlier changes */
} MuxApplyFlags;

/* Plans all `changes` (of MuxChange) and sees that each chip answers, all before the first write;
 * then selects switch channels, writes and, where a chip allows, verifies. If it fails halfway, the
 * error says which chips and registers took it. Each change's `device` becomes the device as it now
 * is, even on failure. Returns the writes, as a batch. Unref it. */
GPtrArray *mux_bench_apply(MuxBench *bench, GPtrArray *changes, MuxApplyFlags flags,
                           const char *title, GError **error);
/* As mux_bench_apply, for the power-on state of `devices` (of MuxDevice). */
GPtrArray *mux_bench_reset(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                           GError **error);
/* Likewise for what each was last sent; NULL `devices` is all that were ever written. It refuses a
 * chip that it can neither read nor remember. */
GPtrArray *mux_bench_resend(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                            GError **error);
/* Likewise for one of the chip's actions, by its id. */
GPtrArray *mux_bench_act(MuxBench *bench, MuxDevice *device, const char *action,
                         MuxApplyFlags flags, GError **error);
/* The user says that the board was power-cycled: every device is assumed to be at power-on, and
 * those that were not added leave the list. Nothing goes on the wire. */
bool mux_bench_power_cycled(MuxBench *bench, GError **error);

/* Raw transactions */

typedef enum {
    MUX_SEND_DRY_RUN = 1 << 0,    /* only check that the adapter could send them */
    MUX_SEND_KEEP_GOING = 1 << 1, /* go on after a NACK */
    MUX_SEND_CHECKED = 1 << 2,    /* refuse if they would now make a prohibited state */
} MuxSendFlags;

/* Runs `batch` on `via` (NULL is the adapter's own segment). It is logged and observed like any
 * other traffic, with `devices` (of MuxDevice, or NULL) as well as those on the list. The error is
 * the fault, or else the first NACK; `batch` has the results either way. */
bool mux_bench_send(MuxBench *bench, GPtrArray *batch, const MuxSegment *via,
                    const GPtrArray *devices, MuxSendFlags flags, const char *title,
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
 * Other clients' calls that need the wire fail meanwhile. `devices` is as for mux_bench_send. */
bool mux_bench_listen(MuxBench *bench, const GPtrArray *devices, uint32_t limit_ms, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBench, mux_bench_free)
