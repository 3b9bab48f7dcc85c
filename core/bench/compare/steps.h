/* Converts the rows of two recordings to steps. A step describes what was on the bus, in a form
 * that does not depend on the file format. */
#pragma once

#include "bench/compare/recording.h"

typedef enum {
    MUX_STEP_NOTE, /* nothing on the wire: a marker, a gap, or a transaction that was not sent */
    MUX_STEP_PIN,
    MUX_STEP_WRITE,
    MUX_STEP_READ,       /* the step reads, and writes nothing except perhaps a register number */
    MUX_STEP_POINTER,    /* the step writes only a register number */
    MUX_STEP_PAGE,       /* the step only selects a page */
    MUX_STEP_CHANNEL,    /* the step selects a bus switch's channels */
    MUX_STEP_UNANSWERED, /* no chip acknowledged the step's address */
} MuxStepRole;

typedef enum {
    MUX_ENDING_UNKNOWN, /* the file has no acknowledges */
    MUX_ENDING_TAKEN,
    MUX_ENDING_REFUSED,
    MUX_ENDING_BROKEN, /* a bus fault ended the step, or the recording cuts it off */
} MuxEnding;

typedef enum {
    MUX_USE_COMPARED,
    MUX_USE_NOTE,
    MUX_USE_POLL,
    MUX_USE_RETRY,
} MuxStepUse;

/* One step: normally a whole row. If either recording has no STOPs, each message of a row is a
 * step. */
typedef struct {
    /* The value by which steps are aligned: a hash of everything that the controller sent. Its low
     * bits are the I²C address, so that only steps with the same address can be paired. */
    uint64_t symbol;
    uint64_t answer; /* a hash of the bytes that were read */
    /* For a read: a hash of the address and the register number. Unlike `symbol`, it includes the
     * register number even if an earlier transaction sent it. */
    uint64_t request;
    uint32_t selection; /* a hash of the last write to each bus switch */
    uint32_t row;
    uint8_t address; /* the I²C address; pins are numbered from MUX_N_ADDRESSES upwards */
    /* the addresses of the bus switches that lead to the chip; unused items are 0 */
    uint8_t switches[MUX_MAX_DEPTH];
    MuxStepRole role : 8;
    MuxEnding ending : 8;
    MuxStepUse use : 8;
    bool is_marked_poll : 1, has_chip : 1, reads_status : 1, reads_measured : 1;
} MuxComparedStep;

/* Returns the steps (a list of MuxComparedStep) of one recording. Polls and retries are not marked
 * yet. If the work is cancelled, the list is incomplete. Unref it. */
GArray *mux_steps_list(MuxRecording *const recordings[MUX_N_SIDES], MuxSide side,
                       GCancellable *cancellable);

/* Returns `hash` with `value` mixed into it. */
uint64_t mux_hash_mix(uint64_t hash, uint64_t value);
