/* A write: one thing that the user has asked to send. This file also carries it out on the
 * bench. */
#pragma once

#include "bench/bench.h"
#include "formats/scripts/steps.h"
#include "model/history.h"

typedef enum {
    MUX_WRITE_CHANGES,
    /* makes routes through the board; `changes` only shows what the window expects the bench to
     * send */
    MUX_WRITE_ROUTES,
    MUX_WRITE_STEP,
    MUX_WRITE_RESET,
    MUX_WRITE_RESEND,
    MUX_WRITE_ACTION,
    MUX_WRITE_RAW,
    MUX_WRITE_POWER_CYCLED,
    MUX_WRITE_PINS,
    MUX_WRITE_SEQUENCE,
} MuxWriteKind;

/* A write owns everything that it points to, except `dragged`. */
typedef struct {
    MuxWriteKind kind;
    /* the write's title; for a chip action it is the action's id, and for a sequence its name */
    char *title;
    GPtrArray *changes; /* never NULL */
    const MuxField *dragged;
    bool may_replace, was_staged, is_click;

    GStrv pins; /* "NAME=VALUE" */

    MuxDirection direction;
    /* a list of MuxChange: the values that the devices must still have, or the undo is refused */
    GPtrArray *expected;

    MuxScript *script;
    MuxSegment via;
    MuxScriptFlags flags;

    GStrv routes; /* "OUTPUT=INPUT" */
    bool may_disturb;
} MuxWrite;

/* Carries out the write. Call it on the bus thread. */
bool mux_write_run(MuxWrite *write, MuxBench *bench, GError **error);
void mux_write_clear(MuxWrite *write);
