/* One request while it is carried out, and the devices that it works with. A call starts from the
 * inventory and the knowledge, and keeps nothing for the next call. So a command does the same in a
 * program that has just started and in one that has held the adapter for hours. */
#pragma once

#include "bench/calls/host.h"

typedef struct {
    MuxHost *host;
    const MuxRequest *request;
    MuxReply *reply;
    /* the open board; with no board file, the device list in the form of a board */
    MuxBoard *board;
    MuxKnowledge *knowledge; /* the host's knowledge; a dry run has a copy */
    /* The devices (of MuxDevice) that this call works with: the listed devices, and those that the
     * request names. There is at most one for each path. `knowledge` owns them. */
    GPtrArray *devices;
    GPtrArray *named; /* the devices that the request refers to; a subset of `devices` */

    MuxAdapterPins *adapter_pins; /* the host's pins; in a dry run this points to `imagined_pins` */
    MuxAdapterPins imagined_pins;
    GArray *pins; /* of MuxPinState, one for each of the board's pins: see follow-pins.h */

    GArray *selections; /* of MuxSelection: the channel selections that this call is sure of */
    /* the selections that the call must restore, the oldest first; or NULL */
    GArray *old_selections;

    uint32_t group; /* the group of the call's rows in the log */
    const char *title;
    uint32_t hz;
    int64_t last_end_ns; /* when its latest transaction ended; or 0 */
    size_t step;         /* the current step, if the call runs a sequence */
    bool is_poll;
    /* the user asked to set a pin, and the call is now writing to that pin's port expander */
    bool is_setting_pin;
    bool is_dry_run;
    /* the dry run has skipped a write, so a real read would no longer match the planned state */
    bool has_pretended;
    bool must_finish; /* the call can no longer be cancelled */
} MuxCall;

/* Reads the files and starts a call, during the caller's turn. */
void mux_call_begin(MuxCall *call, MuxHost *host, const MuxRequest *request, MuxReply *reply);
/* Starts a call on `board`, whatever the host's files say. */
void mux_call_begin_with_board(MuxCall *call, MuxHost *host, const MuxRequest *request,
                               MuxReply *reply, MuxBoard *board);
void mux_call_clear(MuxCall *call);
/* Makes the call work on a copy of the knowledge, and only pretend to write. Call it first. */
void mux_call_start_dry_run(MuxCall *call);
/* Updates the call's list of pins, and marks the held devices. It changes no chip's state. */
void mux_call_refresh_pin_states(MuxCall *call);
/* Returns what may stop the call now, or NULL. */
GCancellable *mux_call_get_cancellable(const MuxCall *call);

/* Adds `wanted` to the call's devices, together with the bus switches that lead to it, unless the
 * call already has them. Returns the call's own object for that device. Returns NULL if the chip
 * cannot be at that path. */
MuxDevice *mux_call_find_or_add_device(MuxCall *call, const MuxDevice *wanted, GError **error);
/* Makes the switches that lead to `segment` devices of the call. */
bool mux_call_add_switches_to_its_devices(MuxCall *call, const MuxSegment *segment, GError **error);
/* Calls mux_call_find_or_add_device for each of `devices` (of MuxDevice). `devices` may be NULL. */
bool mux_call_find_or_add_devices(MuxCall *call, const GPtrArray *devices, GError **error);
/* Fails if `device` is a switch that leads to a device of the call. */
bool mux_call_check_no_device_behind_switch(const MuxCall *call, const MuxDevice *device,
                                            GError **error);
/* Returns the chip that was last added or written at the device's path, if that is another chip.
 * Otherwise NULL. Unref the result. */
MuxDevice *mux_call_find_other_chip_listed_at_path(MuxCall *call, const MuxDevice *device);
/* Adds a copy of `device` to the reply's devices. */
void mux_call_add_device_to_reply(MuxCall *call, const MuxDevice *device);
/* If the call runs a sequence, appends `operation` to the operations in the reply. This takes
 * ownership of the operation's `txn`. */
void mux_call_add_operation(MuxCall *call, MuxOperation operation);
/* Waits for at least that long, unless this is a dry run. */
bool mux_call_pause(MuxCall *call, uint32_t wait_us, GError **error);
