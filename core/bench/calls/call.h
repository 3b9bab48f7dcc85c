/* One request while it is carried out, and the devices that it works with. A call starts from the
 * inventory and the knowledge, and keeps nothing for the next call. So a command does the same in a
 * program that has just started and in one that has held the adapter for hours. */
#pragma once

#include "bench/calls/host.h"

typedef struct {
    MuxHost *host;
    const MuxRequest *request;
    MuxReply *reply;
    MuxBoard *board;         /* the open one, or the list as a board with no name */
    MuxKnowledge *knowledge; /* the host's, or in a dry run a copy */
    /* Of MuxDevice, from `knowledge`: for each path, the chip that traffic is taken to reach. These
     * are the chips on the list, and those that the request names. */
    GPtrArray *devices;
    GPtrArray *named; /* those of `devices` that the request names */

    MuxAdapterPins *adapter_pins; /* the host's, or in a dry run `imagined_pins` */
    MuxAdapterPins imagined_pins;
    GArray *pins; /* of MuxPinState, one for each of the board's: see follow-pins.h */

    GArray *selections;     /* of MuxSelection: those that this call is sure of */
    GArray *old_selections; /* those that it must put back, the oldest first; or NULL */

    uint32_t group; /* joins its rows in the log */
    const char *title;
    uint32_t hz;
    int64_t last_end_ns; /* when its latest transaction ended; or 0 */
    size_t step;         /* of the sequence that it runs */
    bool is_poll;
    bool is_setting_pin; /* the change that it applies is that of an expander's pin */
    bool is_dry_run;
    bool has_pretended; /* the dry run has gone past a write, so reads would not be true */
    bool must_finish;   /* it is no longer cancelled */
} MuxCall;

/* Reads the files and starts a call, during the caller's turn. */
void mux_call_begin(MuxCall *call, MuxHost *host, const MuxRequest *request, MuxReply *reply);
/* Starts a call on `board`, whatever the host's files say. */
void mux_call_begin_with_board(MuxCall *call, MuxHost *host, const MuxRequest *request,
                               MuxReply *reply, MuxBoard *board);
void mux_call_clear(MuxCall *call);
/* Makes the call work on a copy of the knowledge, and only pretend to write. Call it first. */
void mux_call_start_dry_run(MuxCall *call);
/* Takes the pins as they now are, with no effect on any chip's state, and marks the held devices.
 */
void mux_call_list_pins(MuxCall *call);
/* Returns what may stop the call now, or NULL. */
GCancellable *mux_call_get_cancellable(const MuxCall *call);

/* Makes the chip of `wanted` the one at its path for the rest of the call, with the switches that
 * lead to it. Returns the call's own device for it, or NULL if that chip cannot be there. */
MuxDevice *mux_call_use(MuxCall *call, const MuxDevice *wanted, GError **error);
/* Makes the switches that lead to `segment` devices of the call. */
bool mux_call_use_segment(MuxCall *call, const MuxSegment *segment, GError **error);
/* Uses each of `devices` (of MuxDevice), which may be NULL. */
bool mux_call_use_all(MuxCall *call, const GPtrArray *devices, GError **error);
/* Fails if `device` is a switch that leads to a device of the call. */
bool mux_call_check_nothing_behind(const MuxCall *call, const MuxDevice *device, GError **error);
/* Returns the chip that was last added or written at the device's path, if that is another chip.
 * Otherwise NULL. Unref the result. */
MuxDevice *mux_call_find_displaced(MuxCall *call, const MuxDevice *device);
/* Adds a copy of `device` to the reply's devices. */
void mux_call_reply_with(MuxCall *call, const MuxDevice *device);
/* Adds `operation` to the reply's, if the call runs a sequence. It takes the operation's `txn`. */
void mux_call_add_operation(MuxCall *call, MuxOperation operation);
/* Waits for at least that long, unless this is a dry run. */
bool mux_call_pause(MuxCall *call, uint32_t wait_us, GError **error);
