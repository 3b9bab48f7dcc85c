/* The data of one call, which is one request while the bench carries it out. Each call starts from
 * the stored device list and the stored chip states, and keeps nothing else afterwards. So a
 * command behaves the same in a new program as in a program that has been running for hours. */
#pragma once

#include "bench/calls/host.h"

typedef struct {
    MuxHost *host;
    const MuxRequest *request;
    MuxReply *reply;
    /* the open board; with no board file, the device list in the form of a board */
    MuxBoard *board;
    MuxKnowledge *knowledge; /* the known states of the chips; a dry run works on a copy */
    /* The devices (a list of MuxDevice) that this call works with: the listed devices, and those
     * that the request names. There is at most one for each path. `knowledge` owns them. */
    GPtrArray *devices;
    GPtrArray *named; /* the devices that the request refers to; a subset of `devices` */

    /* the levels of the adapter's pins; in a dry run this points to the copy `imagined_pins` */
    MuxAdapterPins *adapter_pins;
    MuxAdapterPins imagined_pins;
    GArray *pins; /* a list of MuxPinState, one for each of the board's pins: see follow-pins.h */

    /* a list of MuxSelection: the bus switch channels that this call knows to be selected */
    GArray *selections;
    /* the selections that the call must restore, the oldest first; or NULL */
    GArray *old_selections;

    uint32_t group; /* the group number that the call's log rows get */
    const char *title;
    uint32_t hz;
    int64_t last_end_ns; /* the time at which the call's latest transaction ended; or 0 */
    size_t step;         /* the current step, if the call runs a sequence */
    bool is_poll;
    /* the user asked to set a pin, and the call is now writing to that pin's port expander */
    bool is_setting_pin;
    bool is_dry_run;
    /* true after a dry run has skipped its first write. From then on the chips are not read,
     * because they do not have the planned state. */
    bool has_pretended;
    bool must_finish; /* the call can no longer be cancelled */
} MuxCall;

/* Loads the stored device list and states, and starts a call. The client must have its turn on the
 * host. */
void mux_call_begin(MuxCall *call, MuxHost *host, const MuxRequest *request, MuxReply *reply);
/* Starts a call that uses `board`, and not the board that is open on the host. */
void mux_call_begin_with_board(MuxCall *call, MuxHost *host, const MuxRequest *request,
                               MuxReply *reply, MuxBoard *board);
void mux_call_clear(MuxCall *call);
/* Makes the call a dry run: it works on a copy of the knowledge, and sends no write. Call this
 * before any other work. */
void mux_call_start_dry_run(MuxCall *call);
/* Works out the states of the board's pins again. It also marks each device that is powered off or
 * in reset because of a pin. It changes no chip's registers. */
void mux_call_refresh_pin_states(MuxCall *call);
/* Returns the cancellable that may stop the call, or NULL if the call must now run to its end. */
GCancellable *mux_call_get_cancellable(const MuxCall *call);

/* Adds `wanted` to the call's devices, together with the bus switches that lead to it, unless the
 * call already has them. Returns the call's working copy of that device. Returns NULL if the chip
 * cannot be at that path. */
MuxDevice *mux_call_find_or_add_device(MuxCall *call, const MuxDevice *wanted, GError **error);
/* Adds the bus switches that lead to `segment` to the call's devices. */
bool mux_call_add_switches_to_its_devices(MuxCall *call, const MuxSegment *segment, GError **error);
/* Calls mux_call_find_or_add_device for each of `devices` (a list of MuxDevice). `devices` may be
 * NULL. */
bool mux_call_find_or_add_devices(MuxCall *call, const GPtrArray *devices, GError **error);
/* Fails if `device` is a bus switch and one of the call's devices is behind it. */
bool mux_call_check_no_device_behind_switch(const MuxCall *call, const MuxDevice *device,
                                            GError **error);
/* Returns the listed device at the same path as `device`, if that is a different chip. Otherwise it
 * returns NULL. Unref the result. */
MuxDevice *mux_call_find_other_chip_listed_at_path(MuxCall *call, const MuxDevice *device);
/* Adds a copy of `device` to the reply's devices. */
void mux_call_add_device_to_reply(MuxCall *call, const MuxDevice *device);
/* If the call runs a sequence, appends `operation` to the operations in the reply. This takes
 * ownership of the operation's `txn`. */
void mux_call_add_operation(MuxCall *call, MuxOperation operation);
/* Waits for at least `wait_us` microseconds. A dry run does not wait. */
bool mux_call_pause(MuxCall *call, uint32_t wait_us, GError **error);
