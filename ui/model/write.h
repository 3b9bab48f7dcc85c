/* One thing that the user asked to send, and how it is carried out on the bench. */
#pragma once

#include "bench/bench.h"
#include "formats/scripts/steps.h"
#include "model/history.h"

typedef enum {
    MUX_WRITE_CHANGES,
    /* routes through the board; `changes` are only the window's guess at what the bench will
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
    char *title;        /* the title; for an action its id, and for a sequence its name */
    GPtrArray *changes; /* never NULL */
    const MuxField *dragged;
    bool may_replace, was_staged, is_click;

    GStrv pins; /* "NAME=VALUE" */

    MuxDirection direction;
    /* of MuxChange: the values that the devices must have for the undo step to be valid */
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
